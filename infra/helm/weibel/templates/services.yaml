apiVersion: v1
kind: Service
metadata:
  name: weibel-api
  labels: {{- include "weibel.labels" . | nindent 4 }}
spec:
  selector: {{- include "weibel.selector" "api" | nindent 4 }}
  ports: [{ name: http, port: 8080, targetPort: http }]
