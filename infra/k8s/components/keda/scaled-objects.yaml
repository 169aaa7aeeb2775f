# Generated from infra/helm/weibel by `npm run manifests`.
apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata:
  name: weibel-deliver
  labels:
    app.kubernetes.io/part-of: weibel
spec:
  scaleTargetRef:
    name: weibel-deliver
  minReplicaCount: 1
  maxReplicaCount: 3
  fallback:
    failureThreshold: 3
    replicas: 1
  triggers:
    - type: prometheus
      metricType: AverageValue
      metadata:
        serverAddress: http://prometheus-operated.monitoring.svc:9090
        query: max(weibel_work_waiting{namespace="$(WEIBEL_KEDA_NAMESPACE)",queue="deliver"})
        threshold: "20"
        ignoreNullValues: "false"
---
apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata:
  name: weibel-dispatch
  labels:
    app.kubernetes.io/part-of: weibel
spec:
  scaleTargetRef:
    name: weibel-dispatch
  minReplicaCount: 1
  maxReplicaCount: 2
  fallback:
    failureThreshold: 3
    replicas: 1
  triggers:
    - type: prometheus
      metricType: AverageValue
      metadata:
        serverAddress: http://prometheus-operated.monitoring.svc:9090
        query: max(weibel_work_waiting{namespace="$(WEIBEL_KEDA_NAMESPACE)",queue="dispatch"})
        threshold: "20"
        ignoreNullValues: "false"
---
apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata:
  name: weibel-process-rp
  labels:
    app.kubernetes.io/part-of: weibel
spec:
  scaleTargetRef:
    name: weibel-process-rp
  minReplicaCount: 0
  maxReplicaCount: 2
  fallback:
    failureThreshold: 3
    replicas: 1
  triggers:
    - type: prometheus
      metricType: AverageValue
      metadata:
        serverAddress: http://prometheus-operated.monitoring.svc:9090
        query: max(weibel_work_waiting{namespace="$(WEIBEL_KEDA_NAMESPACE)",queue="process-rp"})
        threshold: "20"
        ignoreNullValues: "false"
---
apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata:
  name: weibel-route-misaddressed
  labels:
    app.kubernetes.io/part-of: weibel
spec:
  scaleTargetRef:
    name: weibel-route-misaddressed
  minReplicaCount: 0
  maxReplicaCount: 2
  fallback:
    failureThreshold: 3
    replicas: 1
  triggers:
    - type: prometheus
      metricType: AverageValue
      metadata:
        serverAddress: http://prometheus-operated.monitoring.svc:9090
        query: max(weibel_work_waiting{namespace="$(WEIBEL_KEDA_NAMESPACE)",queue="route-misaddressed"})
        threshold: "20"
        ignoreNullValues: "false"
---
apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata:
  name: weibel-validate
  labels:
    app.kubernetes.io/part-of: weibel
spec:
  scaleTargetRef:
    name: weibel-validate
  minReplicaCount: 1
  maxReplicaCount: 4
  fallback:
    failureThreshold: 3
    replicas: 1
  triggers:
    - type: prometheus
      metricType: AverageValue
      metadata:
        serverAddress: http://prometheus-operated.monitoring.svc:9090
        query: max(weibel_work_waiting{namespace="$(WEIBEL_KEDA_NAMESPACE)",queue="validate"})
        threshold: "20"
        ignoreNullValues: "false"
