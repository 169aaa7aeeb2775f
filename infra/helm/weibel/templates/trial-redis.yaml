{{- if .Values.trialStores.enabled }}
# It keeps nothing on disk: the ledger fills it again.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: redis
  labels: {{- include "weibel.labels" . | nindent 4 }}
spec:
  strategy: { type: Recreate }
  selector: { matchLabels: { app.kubernetes.io/name: redis } }
  template:
    metadata:
      labels: { app.kubernetes.io/name: redis, app.kubernetes.io/part-of: weibel }
    spec:
      {{- include "weibel.pod" (dict "root" . "id" 999) | nindent 6 }}
      containers:
        - name: redis
          image: redis:7-alpine
          args: [--save, "", --maxmemory-policy, noeviction, --requirepass, $(REDIS_PASSWORD)]
          env:
            - name: REDIS_PASSWORD
              valueFrom: { secretKeyRef: { name: {{ quote .Values.secrets.name }}, key: REDIS_PASSWORD } }
          ports: [{ containerPort: 6379 }]
          readinessProbe: { tcpSocket: { port: 6379 } }
          resources: { requests: { cpu: 50m, memory: 64Mi }, limits: { memory: 256Mi } }
          securityContext: {{- include "weibel.containerSecurity" . | nindent 12 }}
---
apiVersion: v1
kind: Service
metadata:
  name: redis
  labels: {{- include "weibel.labels" . | nindent 4 }}
spec:
  selector: { app.kubernetes.io/name: redis }
  ports: [{ port: 6379 }]
{{- end }}
