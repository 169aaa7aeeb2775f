{{- if .Values.monitoring.enabled }}
apiVersion: v1
kind: Service
metadata:
  name: weibel
  labels:
    app.kubernetes.io/name: weibel
    {{- include "weibel.labels" . | nindent 4 }}
spec:
  clusterIP: None
  # A worker that is not ready is the one to hear from.
  publishNotReadyAddresses: true
  selector: { app.kubernetes.io/name: weibel }
  ports: [{ name: http, port: 8080, targetPort: http }]
---
apiVersion: monitoring.coreos.com/v1
kind: ServiceMonitor
metadata:
  name: weibel
  labels: {{- include "weibel.monitoringLabels" . | nindent 4 }}
spec:
  selector: { matchLabels: { app.kubernetes.io/name: weibel } }
  endpoints:
    - port: http
      path: /metrics
      interval: 30s
    {{- if .Values.tls.secretName }}
    {{- if not .Values.monitoring.tlsConfig }}
    {{- fail "With tls.secretName, monitoring.tlsConfig must give Prometheus the ca and the serverName." }}
    {{- end }}
    {{- $worker := "__meta_kubernetes_pod_label_app_kubernetes_io_component" }}
      relabelings: [{ action: drop, sourceLabels: [{{ $worker }}], regex: api }]
    - port: http
      path: /metrics
      interval: 30s
      scheme: https
      tlsConfig: {{ toJson .Values.monitoring.tlsConfig }}
      relabelings: [{ action: keep, sourceLabels: [{{ $worker }}], regex: api }]
    {{- end }}
{{- if .Values.networkPolicy.enabled }}
{{- $peer := dict "matchLabels" (dict "kubernetes.io/metadata.name" .Values.monitoring.namespace) }}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: weibel-monitoring
  labels: {{- include "weibel.labels" . | nindent 4 }}
spec:
  podSelector: { matchLabels: { app.kubernetes.io/name: weibel } }
  policyTypes: [Ingress, Egress]
  ingress:
    - from: [{ namespaceSelector: {{ toJson $peer }} }]
      ports: [{ port: 8080 }]
  # Traces, to a collector there.
  egress:
    - to: [{ namespaceSelector: {{ toJson $peer }} }]
      ports: [{ port: 4318 }]
{{- end }}
{{- end }}
