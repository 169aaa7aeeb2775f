{{- if .Values.networkPolicy.enabled }}
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: weibel-default
  labels: {{- include "weibel.labels" . | nindent 4 }}
spec:
  podSelector: { matchLabels: { app.kubernetes.io/part-of: weibel } }
  policyTypes: [Ingress, Egress]
  egress:
    {{- /* A policy sees the port of the DNS pods, which is 5353 on OpenShift. */}}
    {{- $dns := ternary 5353 53 .Values.openshift }}
    - ports: [{ protocol: UDP, port: {{ $dns }} }, { protocol: TCP, port: {{ $dns }} }]
{{- $clients := .Values.networkPolicy.apiClients }}
{{- if and .Values.openshift .Values.ingress.enabled }}
{{- $router := dict "policy-group.network.openshift.io/ingress" "" }}
{{- $clients = append $clients (dict "namespaceSelector" (dict "matchLabels" $router)) }}
{{- end }}
{{- /* An empty `from` would let everyone in. */}}
{{- with $clients }}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: weibel-api
  labels: {{- include "weibel.labels" $ | nindent 4 }}
spec:
  podSelector:
    matchLabels: {{- include "weibel.selector" "api" | nindent 6 }}
  policyTypes: [Ingress]
  ingress:
    - from: {{ toJson . }}
      ports: [{ port: 8080 }]
{{- end }}
{{- with .Values.networkPolicy.egress }}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: weibel-stores
  labels: {{- include "weibel.labels" $ | nindent 4 }}
spec:
  podSelector:
    matchExpressions:
      - { key: app.kubernetes.io/name, operator: In, values: [weibel, weibel-migrate] }
  policyTypes: [Egress]
  egress: {{ toJson . }}
{{- end }}
{{- end }}
