{{- range $key, $name := include "weibel.claims" . | fromYaml }}
{{- $volume := get $.Values.volumes $key }}
{{- if not $volume.existingClaim }}
---
apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: {{ $name }}
  labels: {{- include "weibel.labels" $ | nindent 4 }}
  annotations: { helm.sh/resource-policy: keep }
spec:
  {{- /* No second sedex client can mount its data, whoever starts one. */}}
  accessModes: [{{ eq $key "sedexData" | ternary "ReadWriteOncePod" $.Values.volumes.accessMode }}]
  resources: { requests: { storage: {{ quote $volume.size }} } }
  {{- with $volume.storageClass | default $.Values.volumes.storageClass }}
  storageClassName: {{ quote . }}
  {{- end }}
{{- end }}
{{- end }}
