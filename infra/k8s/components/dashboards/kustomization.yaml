# Generated from infra/helm/weibel by `npm run manifests`.
apiVersion: kustomize.config.k8s.io/v1alpha1
kind: Component
resources:
  - dashboards.yaml
