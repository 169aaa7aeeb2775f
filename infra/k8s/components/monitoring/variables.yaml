# Generated from infra/helm/weibel by `npm run manifests`.
varReference:
  - kind: PrometheusRule
    path: spec/groups/rules/expr
  - kind: PrometheusRule
    path: spec/groups/rules/annotations
  - kind: ScaledObject
    path: spec/triggers/metadata/query
