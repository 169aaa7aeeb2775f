# Generated from infra/helm/weibel by `npm run manifests`.
apiVersion: monitoring.coreos.com/v1
kind: PrometheusRule
metadata:
  name: weibel-resting
  labels:
    app.kubernetes.io/part-of: weibel
spec:
  groups:
    - name: weibel-resting
      rules:
        - record: weibel:worker_resting
          expr: max by (namespace) (weibel_work_waiting{namespace="$(WEIBEL_KEDA_NAMESPACE)",queue="process-rp"}) == 0
          labels:
            worker: process-rp
        - record: weibel:worker_resting
          expr: max by (namespace) (weibel_work_waiting{namespace="$(WEIBEL_KEDA_NAMESPACE)",queue="route-misaddressed"}) == 0
          labels:
            worker: route-misaddressed
