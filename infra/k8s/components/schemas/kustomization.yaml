# Generated from infra/helm/weibel by `npm run manifests`.
apiVersion: kustomize.config.k8s.io/v1alpha1
kind: Component
resources:
  - volumes.yaml
patches:
  - path: mount.yaml
    target:
      kind: Deployment
      labelSelector: app.kubernetes.io/name=weibel
