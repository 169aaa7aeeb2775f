# Generated from infra/helm/weibel by `npm run manifests`.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: weibel-monitoring
  labels:
    app.kubernetes.io/part-of: weibel
spec:
  podSelector:
    matchLabels:
      app.kubernetes.io/name: weibel
  policyTypes:
    - Ingress
    - Egress
  ingress:
    - from:
        - namespaceSelector:
            matchLabels:
              kubernetes.io/metadata.name: monitoring
      ports:
        - port: 8080
  egress:
    - to:
        - namespaceSelector:
            matchLabels:
              kubernetes.io/metadata.name: monitoring
      ports:
        - port: 4318
---
apiVersion: v1
kind: Service
metadata:
  name: weibel
  labels:
    app.kubernetes.io/name: weibel
    app.kubernetes.io/part-of: weibel
spec:
  clusterIP: None
  publishNotReadyAddresses: true
  selector:
    app.kubernetes.io/name: weibel
  ports:
    - name: http
      port: 8080
      targetPort: http
---
apiVersion: monitoring.coreos.com/v1
kind: ServiceMonitor
metadata:
  name: weibel
  labels:
    app.kubernetes.io/part-of: weibel
spec:
  selector:
    matchLabels:
      app.kubernetes.io/name: weibel
  endpoints:
    - port: http
      path: /metrics
      interval: 30s
