apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: weibel-schemas
spec:
  accessModes: [ReadWriteMany]
  resources: { requests: { storage: 1Gi } }
