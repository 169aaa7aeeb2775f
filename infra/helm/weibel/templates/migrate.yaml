{{- /* The workers migrate by themselves. This hook makes Helm wait for that, and fail with it. */}}
{{- $secrets := dict "root" . "keys" (list "DATABASE_URL") }}
apiVersion: batch/v1
kind: Job
metadata:
  name: weibel-migrate
  labels: {{- include "weibel.labels" . | nindent 4 }}
  annotations:
    helm.sh/hook: post-install,post-upgrade
    helm.sh/hook-delete-policy: before-hook-creation,hook-succeeded
spec:
  backoffLimit: 6
  template:
    metadata:
      labels:
        app.kubernetes.io/name: weibel-migrate
        app.kubernetes.io/part-of: weibel
        {{- with .Values.pods.labels }}{{ toYaml . | nindent 8 }}{{ end }}
      {{- with .Values.pods.annotations }}
      annotations: {{ toJson . }}
      {{- end }}
    spec:
      {{- include "weibel.pod" (dict "root" .) | nindent 6 }}
      restartPolicy: Never
      containers:
        - name: weibel
          {{- include "weibel.image" . | nindent 10 }}
          args: [migrate, --wait]
          envFrom: [{ configMapRef: { name: weibel-env } }]
          env: {{- include "weibel.secretEnv" $secrets | trim | nindent 12 }}
          resources: { requests: { cpu: 100m, memory: 160Mi }, limits: { memory: 384Mi } }
          securityContext: {{- include "weibel.containerSecurity" . | nindent 12 }}
          volumeMounts: {{- include "weibel.mounts" . | trim | nindent 12 }}
      volumes: {{- include "weibel.volumes" $secrets | trim | nindent 8 }}
