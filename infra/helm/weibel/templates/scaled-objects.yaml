{{- if .Values.keda.enabled }}
{{- if not .Values.monitoring.enabled }}
{{- fail "keda.enabled needs monitoring.enabled, since KEDA asks Prometheus." }}
{{- end }}
{{- range $name, $worker := .Values.workers }}
{{- with $worker.scaling }}
---
apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata:
  name: weibel-{{ $name }}
  labels: {{- include "weibel.labels" $ | nindent 4 }}
spec:
  scaleTargetRef: { name: weibel-{{ $name }} }
  minReplicaCount: {{ .min }}
  maxReplicaCount: {{ .max }}
  # When Prometheus or the metric is away, one keeps running.
  fallback: { failureThreshold: 3, replicas: 1 }
  triggers:
    - type: prometheus
      metricType: AverageValue
      metadata:
        serverAddress: {{ quote $.Values.keda.prometheusUrl }}
        query: max(weibel_work_waiting{namespace="{{ $.Release.Namespace }}",queue="{{ $name }}"})
        threshold: {{ quote $.Values.keda.threshold }}
        ignoreNullValues: "false"
{{- end }}
{{- end }}
{{- end }}
