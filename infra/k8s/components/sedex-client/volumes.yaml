# Generated from infra/helm/weibel by `npm run manifests`.
apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: sedex-data
  labels:
    app.kubernetes.io/part-of: weibel
spec:
  accessModes:
    - ReadWriteOncePod
  resources:
    requests:
      storage: 20Gi
---
apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: sedex-monitoring
  labels:
    app.kubernetes.io/part-of: weibel
spec:
  accessModes:
    - ReadWriteMany
  resources:
    requests:
      storage: 1Gi
