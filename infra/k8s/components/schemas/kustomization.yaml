# The publishers' XSDs, for `schemas.folder: /schemas`. They are too large for a ConfigMap.
apiVersion: kustomize.config.k8s.io/v1alpha1
kind: Component

resources:
  - volume.yaml

patches:
  - path: mount.yaml
    target: { kind: Deployment, labelSelector: app.kubernetes.io/name=weibel }
