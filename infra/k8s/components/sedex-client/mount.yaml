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
            - name: sedex-monitoring
              mountPath: /sedex-monitoring
              readOnly: true
      volumes:
        - name: sedex-monitoring
          persistentVolumeClaim:
            claimName: sedex-monitoring
