{{- if .Values.sedexClient.enabled }}
{{- $claims := include "weibel.claims" . | fromYaml }}
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: sedex-client
  labels: {{- include "weibel.labels" . | nindent 4 }}
spec:
  # sedex forbids two clients for one participant, even for a moment. During a drain a Deployment
  # starts the next pod while the last is still stopping. A StatefulSet waits until that has gone.
  replicas: 1
  serviceName: sedex-client
  selector: { matchLabels: { app.kubernetes.io/name: sedex-client } }
  template:
    metadata:
      labels: { app.kubernetes.io/name: sedex-client, app.kubernetes.io/part-of: weibel }
    spec:
      {{- include "weibel.pod" (dict "root" .) | nindent 6 }}
      # The client's documentation allows 65 s for a stop.
      terminationGracePeriodSeconds: 70
      initContainers:
        - name: init
          {{- include "weibel.sedexContainer" . | nindent 10 }}
          workingDir: /sedex-data
          command:
            - sh
            - -c
            - |
              {{- .Files.Get "sedex-client-init.sh" | trim | nindent 14 }}
          envFrom:
            - secretRef: { name: {{ quote .Values.sedexClient.initSecretName }}, optional: true }
      containers:
        - name: sedex-client
          {{- include "weibel.sedexContainer" . | nindent 10 }}
          readinessProbe:
            exec: { command: [/opt/sedex-client/scripts/check-health.sh] }
            periodSeconds: 30
            timeoutSeconds: 10
      volumes:
        {{- range $key, $claim := pick $claims "sedexData" "sedexMonitoring" "sedexInterface" }}
        - { name: {{ kebabcase $key }}, persistentVolumeClaim: { claimName: {{ quote $claim }} } }
        {{- end }}
{{- if .Values.networkPolicy.enabled }}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: sedex-client
  labels: {{- include "weibel.labels" . | nindent 4 }}
spec:
  podSelector: { matchLabels: { app.kubernetes.io/name: sedex-client } }
  policyTypes: [Egress]
  egress:
    - ports: [{ port: 443 }]
{{- end }}
{{- end }}

{{- define "weibel.sedexContainer" -}}
image: {{ quote .Values.sedexClient.image }}
resources: {{ toJson .Values.sedexClient.resources }}
securityContext:
  allowPrivilegeEscalation: false
  capabilities: { drop: [ALL] }
volumeMounts:
  - { name: sedex-data, mountPath: /sedex-data }
  {{- /* A claim of its own, since the workers read it and the client's data holds the key. */}}
  - { name: sedex-monitoring, mountPath: /sedex-data/monitoring }
  - { name: sedex-interface, mountPath: /sedex-interface }
{{- end }}
