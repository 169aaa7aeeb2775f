# Generated from infra/helm/weibel by `npm run manifests`.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: every-worker
spec:
  template:
    spec:
      containers:
        - name: weibel
          volumeMounts:
            - name: schemas
              mountPath: /schemas
              readOnly: true
      volumes:
        - name: schemas
          persistentVolumeClaim:
            claimName: weibel-schemas
