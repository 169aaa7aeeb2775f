{{- if .Values.trialStores.enabled }}
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: postgres
  labels: {{- include "weibel.labels" . | nindent 4 }}
spec:
  serviceName: postgres
  selector: { matchLabels: { app.kubernetes.io/name: postgres } }
  template:
    metadata:
      labels: { app.kubernetes.io/name: postgres, app.kubernetes.io/part-of: weibel }
    spec:
      {{- include "weibel.pod" (dict "root" . "id" 999) | nindent 6 }}
      containers:
        - name: postgres
          image: postgres:18
          # Details and statements quote rows, and rows hold personal data.
          args:
            [--max_connections=200, --log_error_verbosity=terse, --log_min_error_statement=panic]
          env:
            - { name: POSTGRES_USER, value: weibel }
            - name: POSTGRES_PASSWORD
              valueFrom: { secretKeyRef: { name: {{ quote .Values.secrets.name }}, key: POSTGRES_PASSWORD } }
          ports: [{ containerPort: 5432 }]
          readinessProbe:
            exec: { command: [pg_isready, --host=127.0.0.1, --username=weibel] }
          resources: { requests: { cpu: 100m, memory: 256Mi }, limits: { memory: 1Gi } }
          securityContext: {{- include "weibel.containerSecurity" . | nindent 12 }}
          volumeMounts:
            - { name: data, mountPath: /var/lib/postgresql }
            - { name: socket, mountPath: /var/run/postgresql }
            - { name: tmp, mountPath: /tmp }
      volumes:
        - { name: socket, emptyDir: {} }
        - { name: tmp, emptyDir: {} }
  volumeClaimTemplates:
    - metadata: { name: data }
      spec:
        accessModes: [ReadWriteOnce]
        resources: { requests: { storage: 2Gi } }
---
apiVersion: v1
kind: Service
metadata:
  name: postgres
  labels: {{- include "weibel.labels" . | nindent 4 }}
spec:
  selector: { app.kubernetes.io/name: postgres }
  ports: [{ port: 5432 }]
{{- end }}
