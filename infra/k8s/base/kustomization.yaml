# Generated from infra/helm/weibel by `npm run manifests`.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - disruption-budgets.yaml
  - network-policies.yaml
  - services.yaml
  - volumes.yaml
  - workers.yaml
configMapGenerator:
  - name: weibel-config
    files:
      - weibel.yaml
  - name: weibel-env
    literals:
      - LOG_LEVEL=info
      - OTEL_RESOURCE_ATTRIBUTES=k8s.container.name=weibel
