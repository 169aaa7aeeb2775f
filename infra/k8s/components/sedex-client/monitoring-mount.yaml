# For `sedex.monitoring: /sedex-monitoring/monitoring.txt`. It is a claim of its own: the client's
# data holds the key, and a subPath that does not exist yet would keep every worker from starting.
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
            - { name: sedex-monitoring, mountPath: /sedex-monitoring, readOnly: true }
      volumes:
        - { name: sedex-monitoring, persistentVolumeClaim: { claimName: sedex-monitoring } }
