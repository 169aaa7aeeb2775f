# For the compose stack, whose service names these are.
global:
  scrape_interval: 15s
  evaluation_interval: 15s

rule_files: [alerts.yaml]

scrape_configs:
  - job_name: weibel
    static_configs:
      - labels: { namespace: weibel }
        targets:
          - ingest:8080
          - validate:8080
          - deliver:8080
          - route-misaddressed:8080
          - dispatch:8080
          - process-rp:8080
          - batch-rp-daily:8080
          - respond-within-14-days:8080
          - api:8080
