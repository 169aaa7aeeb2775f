# Generated from infra/helm/weibel by `npm run manifests`.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: weibel-trial-stores
  labels:
    app.kubernetes.io/part-of: weibel
spec:
  podSelector:
    matchLabels:
      app.kubernetes.io/part-of: weibel
  policyTypes:
    - Ingress
    - Egress
  ingress:
    - from:
        - podSelector:
            matchLabels:
              app.kubernetes.io/part-of: weibel
      ports:
        - port: 5432
        - port: 6379
  egress:
    - to:
        - podSelector:
            matchLabels:
              app.kubernetes.io/part-of: weibel
      ports:
        - port: 5432
        - port: 6379
