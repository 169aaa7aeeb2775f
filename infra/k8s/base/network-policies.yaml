# Generated from infra/helm/weibel by `npm run manifests`.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: weibel-default
  labels:
    app.kubernetes.io/part-of: weibel
spec:
  podSelector:
    matchLabels:
      app.kubernetes.io/part-of: weibel
  policyTypes:
    - Ingress
    - Egress
  egress:
    - ports:
        - protocol: UDP
          port: 53
        - protocol: TCP
          port: 53
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: weibel-api
  labels:
    app.kubernetes.io/part-of: weibel
spec:
  podSelector:
    matchLabels:
      app.kubernetes.io/name: weibel
      app.kubernetes.io/component: api
  policyTypes:
    - Ingress
  ingress:
    - from:
        - podSelector:
            matchLabels:
              weibel-api-client: "true"
        - namespaceSelector:
            matchLabels:
              weibel-api-client: "true"
      ports:
        - port: 8080
