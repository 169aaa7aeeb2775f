{{- if .Values.ingress.enabled }}
{{- $ingress := .Values.ingress }}
{{- $host := required "ingress.host must name the host of the API and the console." $ingress.host }}
{{- /* /metrics needs no token, and shows partners and traffic. So it leads to a Service without pods. */}}
{{- $paths := dict "weibel-api" "/" "weibel-nowhere" "/metrics" }}
apiVersion: v1
kind: Service
metadata:
  name: weibel-nowhere
  labels: {{- include "weibel.labels" . | nindent 4 }}
spec:
  selector: { app.kubernetes.io/name: weibel-nowhere }
  ports: [{ name: http, port: 8080 }]
{{- if .Values.openshift }}
{{- range $service, $path := $paths }}
---
apiVersion: route.openshift.io/v1
kind: Route
metadata:
  name: {{ $service }}
  labels: {{- include "weibel.labels" $ | nindent 4 }}
  {{- with $ingress.annotations }}
  annotations: {{ toJson . }}
  {{- end }}
spec:
  host: {{ quote $host }}
  path: {{ $path }}
  to: { kind: Service, name: {{ $service }} }
  port: { targetPort: http }
  tls:
    termination: {{ empty $.Values.tls.secretName | ternary "edge" "reencrypt" }}
    insecureEdgeTerminationPolicy: Redirect
{{- end }}
{{- else }}
---
apiVersion: networking.k8s.io/v1
kind: Ingress
metadata:
  name: weibel-api
  labels: {{- include "weibel.labels" . | nindent 4 }}
  {{- with $ingress.annotations }}
  annotations: {{ toJson . }}
  {{- end }}
spec:
  {{- with $ingress.className }}
  ingressClassName: {{ quote . }}
  {{- end }}
  tls:
    - hosts: [{{ quote $host }}]
      {{- with $ingress.tlsSecretName }}
      secretName: {{ quote . }}
      {{- end }}
  rules:
    - host: {{ quote $host }}
      http:
        paths:
          {{- range $service, $path := $paths }}
          - path: {{ $path }}
            pathType: Prefix
            backend: { service: { name: {{ $service }}, port: { name: http } } }
          {{- end }}
{{- end }}
{{- end }}
