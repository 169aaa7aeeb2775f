apiVersion: apps/v1
kind: Deployment
metadata:
  name: every-worker
  labels: { app.kubernetes.io/name: weibel }
spec:
  selector: { matchLabels: { app.kubernetes.io/name: weibel } }
  template:
    metadata: { labels: { app.kubernetes.io/name: weibel } }
    spec:
      automountServiceAccountToken: false
      # They would set WEIBEL_… variables of their own.
      enableServiceLinks: false
      # 5 s of preStop, 20 s of jobs.shutdownGrace, 7 s to close connections, and some to spare.
      terminationGracePeriodSeconds: 40
      securityContext:
        runAsNonRoot: true
        runAsUser: 1000
        runAsGroup: 1000
        # By default this does not change a ReadWriteMany volume. See ../storage for its ownership.
        fsGroup: 1000
        # Otherwise every start would walk the whole archive.
        fsGroupChangePolicy: OnRootMismatch
        seccompProfile: { type: RuntimeDefault }
      containers:
        - name: weibel
          image: weibel:0.2.0
          ports: [{ name: http, containerPort: 8080 }]
          envFrom: [{ configMapRef: { name: weibel-env } }]
          env:
            - name: DATABASE_URL
              valueFrom: { secretKeyRef: { name: weibel, key: DATABASE_URL } }
            - name: REDIS_URL
              valueFrom: { secretKeyRef: { name: weibel, key: REDIS_URL } }
          # A worker listens only once the ledger is migrated, which may take minutes.
          startupProbe:
            httpGet: { path: /healthz, port: http }
            periodSeconds: 3
            timeoutSeconds: 3
            failureThreshold: 200
          # /healthz stays up while a store is away, since a restart would not bring it back.
          livenessProbe:
            httpGet: { path: /healthz, port: http }
            periodSeconds: 15
            timeoutSeconds: 10
            failureThreshold: 4
          readinessProbe:
            httpGet: { path: /readyz, port: http }
            periodSeconds: 5
            timeoutSeconds: 5
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          # The same in every pod: the ledger records paths, and any command may run in any pod.
          volumeMounts:
            - { name: config, mountPath: /etc/weibel, readOnly: true }
            - { name: tls, mountPath: /etc/weibel-tls, readOnly: true }
            - { name: data, mountPath: /data }
            - { name: sedex-interface, mountPath: /sedex-interface }
            - { name: exchange, mountPath: /exchange }
            - { name: tmp, mountPath: /tmp }
      volumes:
        - { name: config, configMap: { name: weibel-config } }
        - { name: tls, secret: { secretName: weibel-tls, optional: true } }
        - { name: data, persistentVolumeClaim: { claimName: weibel-data } }
        - { name: sedex-interface, persistentVolumeClaim: { claimName: sedex-interface } }
        - { name: exchange, persistentVolumeClaim: { claimName: weibel-exchange } }
        - { name: tmp, emptyDir: {} }
