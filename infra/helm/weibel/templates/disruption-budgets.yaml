{{- /* One at a time. A lone replica may go: its work waits in the ledger, and a drain must not hang. */}}
{{- range $name, $_ := .Values.workers }}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: weibel-{{ $name }}
  labels: {{- include "weibel.labels" $ | nindent 4 }}
spec:
  maxUnavailable: 1
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels: {{- include "weibel.selector" $name | nindent 6 }}
{{- end }}
