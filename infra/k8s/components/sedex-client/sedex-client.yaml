apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: sedex-client
spec:
  # sedex forbids two clients for one participant, even for a moment. During a drain a Deployment
  # starts the next pod while the last is still stopping. A StatefulSet waits until that has gone.
  replicas: 1
  serviceName: sedex-client
  selector: { matchLabels: { app.kubernetes.io/name: sedex-client } }
  template:
    metadata:
      labels: { app.kubernetes.io/name: sedex-client, app.kubernetes.io/part-of: weibel }
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      # The client's documentation allows 65 s for a stop.
      terminationGracePeriodSeconds: 70
      securityContext:
        runAsNonRoot: true
        runAsUser: 1000
        runAsGroup: 1000
        fsGroup: 1000
        fsGroupChangePolicy: OnRootMismatch
        seccompProfile: { type: RuntimeDefault }
      containers:
        - name: sedex-client
          # Pin the release that you have tested under `images` in your overlay.
          image: sedexch/sedex-client:latest
          readinessProbe:
            exec: { command: [/opt/sedex-client/scripts/check-health.sh] }
            periodSeconds: 30
            timeoutSeconds: 10
          resources: { requests: { cpu: 100m, memory: 1Gi }, limits: { memory: 2Gi } }
          securityContext:
            allowPrivilegeEscalation: false
            capabilities: { drop: [ALL] }
          volumeMounts:
            - { name: sedex-data, mountPath: /sedex-data }
            - { name: sedex-monitoring, mountPath: /sedex-data/monitoring }
            - { name: sedex-interface, mountPath: /sedex-interface }
      volumes:
        - { name: sedex-data, persistentVolumeClaim: { claimName: sedex-data } }
        - { name: sedex-monitoring, persistentVolumeClaim: { claimName: sedex-monitoring } }
        - { name: sedex-interface, persistentVolumeClaim: { claimName: sedex-interface } }
---
# The client's config, certificate and state. Its own init step fills it.
apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: sedex-data
spec:
  # No second pod can mount it, whoever starts one.
  accessModes: [ReadWriteOncePod]
  resources: { requests: { storage: 20Gi } }
---
# What the client writes about itself, which the workers read.
apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: sedex-monitoring
spec:
  accessModes: [ReadWriteMany]
  resources: { requests: { storage: 1Gi } }
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: sedex-client
spec:
  podSelector: { matchLabels: { app.kubernetes.io/name: sedex-client } }
  policyTypes: [Egress]
  egress:
    - ports: [{ port: 443 }]
