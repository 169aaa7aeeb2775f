# Workers migrate too, under the same lock. The Job gives a rollout one thing to wait for.
apiVersion: batch/v1
kind: Job
metadata:
  name: weibel-migrate
spec:
  # A Job cannot be changed, so it must be gone before the next version is applied.
  ttlSecondsAfterFinished: 300
  backoffLimit: 10
  template:
    metadata:
      labels: { app.kubernetes.io/name: weibel-migrate }
    spec:
      restartPolicy: OnFailure
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 1000
        runAsGroup: 1000
        seccompProfile: { type: RuntimeDefault }
      containers:
        - name: weibel
          image: weibel:0.2.0
          args: [migrate]
          env:
            - name: DATABASE_URL
              valueFrom: { secretKeyRef: { name: weibel, key: DATABASE_URL } }
          resources: { requests: { cpu: 100m, memory: 160Mi }, limits: { memory: 384Mi } }
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          volumeMounts:
            - { name: tls, mountPath: /etc/weibel-tls, readOnly: true }
      volumes:
        - { name: tls, secret: { secretName: weibel-tls, optional: true } }
