# In every worker: all that check or write a message read the XSDs, and any command may run in any pod.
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
            - { name: schemas, mountPath: /schemas, readOnly: true }
      volumes:
        - { name: schemas, persistentVolumeClaim: { claimName: weibel-schemas } }
