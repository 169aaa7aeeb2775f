# Generated from infra/helm/weibel by `npm run manifests`.
apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: weibel-schemas
  labels:
    app.kubernetes.io/part-of: weibel
spec:
  accessModes:
    - ReadWriteMany
  resources:
    requests:
      storage: 1Gi
