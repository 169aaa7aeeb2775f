# Generated from infra/helm/weibel by `npm run manifests`.
apiVersion: kustomize.config.k8s.io/v1alpha1
kind: Component
resources:
  - rules.yaml
  - scraping.yaml
vars:
  - name: WEIBEL_MONITORING_NAMESPACE
    objref:
      apiVersion: v1
      kind: Service
      name: weibel-api
    fieldref:
      fieldPath: metadata.namespace
  - name: WEIBEL_RUNBOOK
    objref:
      apiVersion: monitoring.coreos.com/v1
      kind: PrometheusRule
      name: weibel
    fieldref:
      fieldPath: metadata.annotations.runbook
configurations:
  - variables.yaml
