{{- if .Values.dashboards.enabled }}
apiVersion: v1
kind: ConfigMap
metadata:
  name: weibel-dashboards
  labels:
    {{- include "weibel.labels" . | nindent 4 }}
    {{- with .Values.dashboards.labels }}{{ toYaml . | nindent 4 }}{{ end }}
  {{- with .Values.dashboards.annotations }}
  annotations: {{ toJson . }}
  {{- end }}
data:
  {{- range $path, $_ := .Files.Glob "dashboards/*.json" }}
  weibel-{{ base $path }}: {{ $.Files.Get $path | mustFromJson | toRawJson | quote }}
  {{- end }}
{{- end }}
