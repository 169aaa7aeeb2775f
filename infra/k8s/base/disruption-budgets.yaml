# Generated from infra/helm/weibel by `npm run manifests`.
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: weibel-api
  labels:
    app.kubernetes.io/part-of: weibel
spec:
  maxUnavailable: 1
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels:
      app.kubernetes.io/name: weibel
      app.kubernetes.io/component: api
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: weibel-batch-rp-daily
  labels:
    app.kubernetes.io/part-of: weibel
spec:
  maxUnavailable: 1
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels:
      app.kubernetes.io/name: weibel
      app.kubernetes.io/component: batch-rp-daily
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: weibel-deliver
  labels:
    app.kubernetes.io/part-of: weibel
spec:
  maxUnavailable: 1
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels:
      app.kubernetes.io/name: weibel
      app.kubernetes.io/component: deliver
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: weibel-dispatch
  labels:
    app.kubernetes.io/part-of: weibel
spec:
  maxUnavailable: 1
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels:
      app.kubernetes.io/name: weibel
      app.kubernetes.io/component: dispatch
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: weibel-ingest
  labels:
    app.kubernetes.io/part-of: weibel
spec:
  maxUnavailable: 1
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels:
      app.kubernetes.io/name: weibel
      app.kubernetes.io/component: ingest
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: weibel-process-rp
  labels:
    app.kubernetes.io/part-of: weibel
spec:
  maxUnavailable: 1
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels:
      app.kubernetes.io/name: weibel
      app.kubernetes.io/component: process-rp
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: weibel-respond-within-14-days
  labels:
    app.kubernetes.io/part-of: weibel
spec:
  maxUnavailable: 1
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels:
      app.kubernetes.io/name: weibel
      app.kubernetes.io/component: respond-within-14-days
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: weibel-route-misaddressed
  labels:
    app.kubernetes.io/part-of: weibel
spec:
  maxUnavailable: 1
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels:
      app.kubernetes.io/name: weibel
      app.kubernetes.io/component: route-misaddressed
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: weibel-validate
  labels:
    app.kubernetes.io/part-of: weibel
spec:
  maxUnavailable: 1
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels:
      app.kubernetes.io/name: weibel
      app.kubernetes.io/component: validate
