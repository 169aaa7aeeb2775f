# Generated from infra/helm/weibel by `npm run manifests`.
apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: weibel-data
  labels:
    app.kubernetes.io/part-of: weibel
spec:
  accessModes:
    - ReadWriteMany
  resources:
    requests:
      storage: 100Gi
---
apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: weibel-exchange
  labels:
    app.kubernetes.io/part-of: weibel
spec:
  accessModes:
    - ReadWriteMany
  resources:
    requests:
      storage: 50Gi
---
apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: sedex-interface
  labels:
    app.kubernetes.io/part-of: weibel
spec:
  accessModes:
    - ReadWriteMany
  resources:
    requests:
      storage: 50Gi
