# PostgreSQL and Redis are managed elsewhere. Copy this folder and change what is marked "yours".
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: weibel

resources:
  - namespace.yaml
  - ../../base
  - network-policy.yaml

# components:
#   - ../../components/sedex-client
#   - ../../components/schemas
#   - ../../components/monitoring
#   - ../../components/dashboards
#   - ../../components/keda

images:
  - name: weibel
    newName: registry.example.ch/weibel # yours
    newTag: 0.2.0

configMapGenerator:
  - name: weibel-config
    behavior: replace
    files: [weibel.yaml]
  # - name: weibel-env
  #   behavior: merge
  #   literals: [OTEL_EXPORTER_OTLP_ENDPOINT=http://otel-collector.monitoring.svc:4318]
# These two face the outside. The others' work can wait in the ledger while a pod moves.
replicas:
  - { name: weibel-api, count: 2 }
  - { name: weibel-ingest, count: 2 }

patches:
  - target: { kind: PersistentVolumeClaim }
    patch: |-
      - { op: add, path: /spec/storageClassName, value: shared-files } # yours; see ../../storage
  - target: { kind: Deployment, name: weibel-(api|ingest) }
    patch: |-
      - op: add
        path: /spec/template/spec/topologySpreadConstraints
        value:
          - maxSkew: 1
            topologyKey: kubernetes.io/hostname
            whenUnsatisfiable: ScheduleAnyway
            labelSelector: { matchLabels: { app.kubernetes.io/name: weibel } }
            matchLabelKeys: [app.kubernetes.io/component]
