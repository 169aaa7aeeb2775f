{{- if .Values.monitoring.enabled }}
apiVersion: monitoring.coreos.com/v1
kind: PrometheusRule
metadata:
  name: weibel
  labels: {{- include "weibel.monitoringLabels" . | nindent 4 }}
spec:
  groups:
    - name: weibel
      rules:
        {{- range $rule := (.Files.Get "alerts.yaml" | fromYaml).alerts }}
        {{- $url := printf "%s#%s" $.Values.monitoring.runbookUrl (lower $rule.alert) }}
        {{- range $worker := $rule.workers | default (list "") }}
        - alert: {{ $rule.alert }}
          expr: {{ $rule.expr | replace "$namespace" $.Release.Namespace | replace "$worker" $worker | quote }}
          for: {{ $rule.for }}
          labels:
            severity: {{ $rule.severity }}
            {{- with $worker }}
            worker: {{ . }}
            {{- end }}
          annotations:
            summary: {{ $rule.summary | replace "$worker" $worker | quote }}
            runbook_url: {{ quote $url }}
            runbook: {{ quote $url }}
        {{- end }}
        {{- end }}
{{- end }}
