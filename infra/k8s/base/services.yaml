# Generated from infra/helm/weibel by `npm run manifests`.
apiVersion: v1
kind: Service
metadata:
  name: weibel-api
  labels:
    app.kubernetes.io/part-of: weibel
spec:
  selector:
    app.kubernetes.io/name: weibel
    app.kubernetes.io/component: api
  ports:
    - name: http
      port: 8080
      targetPort: http
