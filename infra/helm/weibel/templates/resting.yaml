{{- /* A worker that is meant to be at zero is not missing, as long as no work waits for it. */}}
{{- $resting := list }}
{{- range $name, $worker := .Values.workers }}
{{- $least := $worker.replicas }}
{{- if and $.Values.keda.enabled $worker.scaling }}{{ $least = $worker.scaling.min }}{{ end }}
{{- if and (eq (int $least) 0) (has $name (list "route-misaddressed" "process-rp")) }}
{{- $resting = append $resting $name }}
{{- end }}
{{- end }}
{{- if and .Values.monitoring.enabled $resting }}
apiVersion: monitoring.coreos.com/v1
kind: PrometheusRule
metadata:
  name: weibel-resting
  labels: {{- include "weibel.monitoringLabels" . | nindent 4 }}
spec:
  groups:
    - name: weibel-resting
      rules:
        {{- range $resting }}
        - record: weibel:worker_resting
          expr: max by (namespace) (weibel_work_waiting{namespace="{{ $.Release.Namespace }}",queue="{{ . }}"}) == 0
          labels: { worker: {{ . }} }
        {{- end }}
{{- end }}
