# What sets each worker apart. worker-pod.yaml adds all that they share.
# The measurements behind the figures are in docs/deployment.md. No CPU limit: work comes in bursts.
apiVersion: apps/v1
kind: Deployment
metadata: { name: weibel-ingest }
spec:
  selector: { matchLabels: { app.kubernetes.io/component: ingest } }
  template:
    metadata: { labels: { app.kubernetes.io/component: ingest } }
    spec:
      containers:
        - name: weibel
          args: [run, ingest]
          resources: { requests: { cpu: 100m, memory: 256Mi }, limits: { memory: 512Mi } }
---
apiVersion: apps/v1
kind: Deployment
metadata: { name: weibel-validate }
spec:
  selector: { matchLabels: { app.kubernetes.io/component: validate } }
  template:
    metadata: { labels: { app.kubernetes.io/component: validate } }
    spec:
      containers:
        - name: weibel
          args: [run, validate]
          resources: { requests: { cpu: 250m, memory: 384Mi }, limits: { memory: 1024Mi } }
---
apiVersion: apps/v1
kind: Deployment
metadata: { name: weibel-deliver }
spec:
  selector: { matchLabels: { app.kubernetes.io/component: deliver } }
  template:
    metadata: { labels: { app.kubernetes.io/component: deliver } }
    spec:
      containers:
        - name: weibel
          args: [run, deliver]
          resources: { requests: { cpu: 100m, memory: 256Mi }, limits: { memory: 768Mi } }
          env:
            - name: WEIBEL_WEBHOOK_SECRET
              valueFrom:
                { secretKeyRef: { name: weibel, key: WEIBEL_WEBHOOK_SECRET, optional: true } }
---
apiVersion: apps/v1
kind: Deployment
metadata: { name: weibel-route-misaddressed }
spec:
  selector: { matchLabels: { app.kubernetes.io/component: route-misaddressed } }
  template:
    metadata: { labels: { app.kubernetes.io/component: route-misaddressed } }
    spec:
      containers:
        - name: weibel
          args: [run, route-misaddressed]
          resources: { requests: { cpu: 50m, memory: 192Mi }, limits: { memory: 512Mi } }
---
apiVersion: apps/v1
kind: Deployment
metadata: { name: weibel-dispatch }
spec:
  selector: { matchLabels: { app.kubernetes.io/component: dispatch } }
  template:
    metadata: { labels: { app.kubernetes.io/component: dispatch } }
    spec:
      containers:
        - name: weibel
          args: [run, dispatch]
          resources: { requests: { cpu: 50m, memory: 192Mi }, limits: { memory: 512Mi } }
---
apiVersion: apps/v1
kind: Deployment
metadata: { name: weibel-process-rp }
spec:
  selector: { matchLabels: { app.kubernetes.io/component: process-rp } }
  template:
    metadata: { labels: { app.kubernetes.io/component: process-rp } }
    spec:
      containers:
        - name: weibel
          args: [run, process-rp]
          resources: { requests: { cpu: 100m, memory: 192Mi }, limits: { memory: 768Mi } }
---
apiVersion: apps/v1
kind: Deployment
metadata: { name: weibel-batch-rp-daily }
spec:
  selector: { matchLabels: { app.kubernetes.io/component: batch-rp-daily } }
  template:
    metadata: { labels: { app.kubernetes.io/component: batch-rp-daily } }
    spec:
      containers:
        - name: weibel
          args: [run, batch-rp-daily]
          resources: { requests: { cpu: 50m, memory: 384Mi }, limits: { memory: 1024Mi } }
---
apiVersion: apps/v1
kind: Deployment
metadata: { name: weibel-respond-within-14-days }
spec:
  selector: { matchLabels: { app.kubernetes.io/component: respond-within-14-days } }
  template:
    metadata: { labels: { app.kubernetes.io/component: respond-within-14-days } }
    spec:
      containers:
        - name: weibel
          args: [run, respond-within-14-days]
          resources: { requests: { cpu: 50m, memory: 192Mi }, limits: { memory: 512Mi } }
---
apiVersion: apps/v1
kind: Deployment
metadata: { name: weibel-api }
spec:
  selector: { matchLabels: { app.kubernetes.io/component: api } }
  template:
    metadata: { labels: { app.kubernetes.io/component: api } }
    spec:
      containers:
        - name: weibel
          args: [run, api]
          # Two child processes open scans and PDFs, each in up to `printing.memory`.
          resources: { requests: { cpu: 100m, memory: 192Mi }, limits: { memory: 2048Mi } }
          env:
            - name: WEIBEL_API_TOKEN
              valueFrom: { secretKeyRef: { name: weibel, key: WEIBEL_API_TOKEN } }
          # Requests keep coming for a moment after the pod has been told to stop.
          lifecycle: { preStop: { exec: { command: [sleep, "5"] } } }
