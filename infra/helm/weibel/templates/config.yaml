apiVersion: v1
kind: ConfigMap
metadata:
  name: weibel-config
  labels: {{- include "weibel.labels" . | nindent 4 }}
data:
  weibel.yaml: |
    {{- include "weibel.config" . | nindent 4 }}
---
apiVersion: v1
kind: ConfigMap
metadata:
  name: weibel-env
  labels: {{- include "weibel.labels" . | nindent 4 }}
data: {{- toYaml .Values.env | nindent 2 }}
