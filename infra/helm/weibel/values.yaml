# The objects have fixed names, so a namespace holds one installation. Alerts go by the namespace too.

image:
  repository: weibel
  # By default, the chart's appVersion.
  tag: ""
  pullPolicy: IfNotPresent
imagePullSecrets: []

# Leaves user and group ids to the cluster, and makes a Route in place of an Ingress.
openshift: false

# weibel.yaml, as in docs/configuration.md. The chart adds the folders and the port.
config:
  participants:
    - id: T6-001000-1
      roles: [compensation-fund]
      contact: { name: Team Datenaustausch, phone: "0441234567", email: sedex@example.ch }

# Variables of every worker, such as OTEL_EXPORTER_OTLP_ENDPOINT.
env:
  LOG_LEVEL: info
  # The chart adds service.namespace and k8s.pod.name.
  OTEL_RESOURCE_ATTRIBUTES: k8s.container.name=weibel

# Secrets that you make. Their keys are mounted as files.
secrets:
  # With DATABASE_URL, REDIS_URL, WEIBEL_API_TOKEN and, for a webhook, WEIBEL_WEBHOOK_SECRET.
  # With access.oidc, also WEIBEL_OIDC_CLIENT_SECRET.
  name: weibel
  # If it exists, it appears in /etc/weibel-tls, for the certificates that the two URLs name.
  certificates: weibel-tls

# With a secret of the type kubernetes.io/tls, `api` speaks TLS itself. Tell your ingress controller.
tls:
  secretName: ""

# docs/deployment.md has the measurements. There is no CPU limit, since work comes in bursts.
# `scaling` takes the place of `replicas` with KEDA. Only a worker without timers may go to zero.
workers:
  ingest:
    replicas: 1
    resources: { requests: { cpu: 100m, memory: 256Mi }, limits: { memory: 512Mi } }
  validate:
    replicas: 1
    scaling: { min: 1, max: 4 }
    resources: { requests: { cpu: 250m, memory: 384Mi }, limits: { memory: 1024Mi } }
  deliver:
    replicas: 1
    scaling: { min: 1, max: 3 }
    resources: { requests: { cpu: 100m, memory: 256Mi }, limits: { memory: 768Mi } }
  route-misaddressed:
    replicas: 1
    scaling: { min: 0, max: 2 }
    resources: { requests: { cpu: 50m, memory: 192Mi }, limits: { memory: 512Mi } }
  dispatch:
    replicas: 1
    scaling: { min: 1, max: 2 }
    resources: { requests: { cpu: 50m, memory: 192Mi }, limits: { memory: 512Mi } }
  process-rp:
    replicas: 1
    scaling: { min: 0, max: 2 }
    resources: { requests: { cpu: 100m, memory: 256Mi }, limits: { memory: 768Mi } }
  batch-rp-daily:
    replicas: 1
    resources: { requests: { cpu: 50m, memory: 384Mi }, limits: { memory: 1024Mi } }
  respond-within-14-days:
    replicas: 1
    resources: { requests: { cpu: 50m, memory: 192Mi }, limits: { memory: 512Mi } }
  api:
    replicas: 1
    # Two child processes open scans and PDFs, each in up to `printing.memory`.
    resources: { requests: { cpu: 100m, memory: 256Mi }, limits: { memory: 2048Mi } }

pods:
  # The adapter and your application must be in this group. Both ids are left out on OpenShift.
  user: 1000
  group: 1000
  # At least 20 s more than jobs.shutdownGrace.
  terminationGracePeriodSeconds: 40
  labels: {}
  annotations: {}
  nodeSelector: {}
  tolerations: []
  affinity: {}
  priorityClassName: ""
  # Further ones for every worker, such as the monitoring folder of an adapter outside the cluster.
  volumes: []
  volumeMounts: []

# Each claim also takes a `storageClass` of its own, or an `existingClaim`. Uninstalling keeps them.
volumes:
  storageClass: ""
  # ReadWriteOnce does on a cluster of one node.
  accessMode: ReadWriteMany
  # The archive of originals.
  data: { size: 100Gi }
  # Shared with the sedex adapter: inbox, outbox and receipts.
  sedexInterface: { size: 50Gi }
  # Shared with your application: delivered and to-send.
  exchange: { size: 50Gi }
  schemas: { size: 1Gi }
  # The sedex client's config, certificate and state. It needs a CSI driver.
  sedexData: { size: 20Gi }
  sedexMonitoring: { size: 1Gi }

# Mounts a claim for the publishers' XSDs, which are too large for a ConfigMap.
schemas:
  enabled: false

# The API and the console. /metrics stays inside.
ingress:
  enabled: false
  host: ""
  className: ""
  annotations: {}
  # Without it, the controller's default certificate is used. A Route always uses the router's.
  tlsSecretName: ""

# All is closed but DNS and what stands here.
networkPolicy:
  enabled: true
  # Who may call the API, such as your ingress controller. OpenShift's router is added for a Route.
  apiClients:
    - podSelector: { matchLabels: { weibel-api-client: "true" } }
    - namespaceSelector: { matchLabels: { weibel-api-client: "true" } }
  # To PostgreSQL, Redis, your webhook and your OpenID provider.
  egress:
    - ports: [{ port: 5432 }, { port: 6379 }, { port: 26379 }]

# The official client, for an office that does not run one yet.
sedexClient:
  enabled: false
  # Pin the release that you have tested.
  image: sedexch/sedex-client:latest
  # The variables of the client's scripted initial configuration. It is read while sedexData is empty.
  initSecretName: sedex-client-init
  resources: { requests: { cpu: 100m, memory: 1Gi }, limits: { memory: 2Gi } }

# A ServiceMonitor and the alerts, for the Prometheus Operator.
monitoring:
  enabled: false
  # Where Prometheus and the collector of traces run.
  namespace: monitoring
  # Those by which your Prometheus selects ServiceMonitors and PrometheusRules.
  labels: {}
  # Where you publish docs/runbook.md. Each alert links to its section.
  runbookUrl: https://git.example.ch/weibel/blob/main/docs/runbook.md
  # How Prometheus checks the certificate of `api`, with tls.secretName.
  tlsConfig: {}

# A ConfigMap for Grafana's sidecar. The dashboards show any namespace, so one installation is enough.
dashboards:
  enabled: false
  labels: { grafana_dashboard: "1" }
  annotations: {}

# Scales workers by the work that waits for them. It needs `monitoring`.
keda:
  enabled: false
  prometheusUrl: http://prometheus-operated.monitoring.svc:9090
  # Waiting jobs for each replica.
  threshold: 20

# PostgreSQL and Redis beside the workers, with no backup. The secret also needs POSTGRES_PASSWORD
# and REDIS_PASSWORD. Not for real mail.
trialStores:
  enabled: false
