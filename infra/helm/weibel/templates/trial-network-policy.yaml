{{- if and .Values.trialStores.enabled .Values.networkPolicy.enabled }}
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: weibel-trial-stores
  labels: {{- include "weibel.labels" . | nindent 4 }}
spec:
  podSelector: { matchLabels: { app.kubernetes.io/part-of: weibel } }
  policyTypes: [Ingress, Egress]
  ingress:
    - from: [{ podSelector: { matchLabels: { app.kubernetes.io/part-of: weibel } } }]
      ports: [{ port: 5432 }, { port: 6379 }]
  egress:
    - to: [{ podSelector: { matchLabels: { app.kubernetes.io/part-of: weibel } } }]
      ports: [{ port: 5432 }, { port: 6379 }]
{{- end }}
