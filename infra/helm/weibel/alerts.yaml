# The chart makes Prometheus rules of these, with the release's namespace for $namespace, and links
# each to its section of docs/runbook.md. Every worker reports the ledger's figures, hence max.
# Every aggregation keeps the namespace, or a sound installation would hide a dead one.
alerts:
  # Rules for all namespaces know of an installation only because they have seen it.
  - alert: WeibelDown
    expr: >-
      group by (namespace) (last_over_time(weibel_worker_info{namespace="$namespace"}[7d]))
      unless group by (namespace) (weibel_worker_info{namespace="$namespace"})
      or on () absent(weibel_worker_info{namespace="$namespace"})
    for: 5m
    severity: critical
    summary: No Weibel worker answers

  - alert: WeibelSourceDown
    expr: min by (namespace, source) (weibel_source_up{namespace="$namespace"}) == 0
    for: 5m
    severity: critical
    summary: Weibel cannot read its {{ $labels.source }}

  - alert: WeibelIngestMissing
    expr: >-
      group by (namespace) (weibel_worker_info{namespace="$namespace"})
      unless group by (namespace) (weibel_worker_info{namespace="$namespace",worker="ingest"})
    for: 5m
    severity: critical
    summary: No ingest worker is running

  - alert: WeibelWorkerMissing
    # One rule for each.
    workers:
      - validate
      - deliver
      - route-misaddressed
      - dispatch
      - process-rp
      - batch-rp-daily
      - respond-within-14-days
      - api
    expr: >-
      group by (namespace) (weibel_worker_info{namespace="$namespace"})
      unless group by (namespace) (weibel_worker_info{namespace="$namespace",worker="$worker"})
      unless group by (namespace) (weibel:worker_resting{namespace="$namespace",worker="$worker"})
    for: 5m
    severity: critical
    summary: No $worker worker is running

  - alert: WeibelLedgerWentBack
    expr: max by (namespace) (weibel_ledger_went_back{namespace="$namespace"}) > 0
    for: 1m
    severity: critical
    summary: The ledger has gone back to an older state

  - alert: WeibelRedisDown
    expr: min by (namespace) (weibel_redis_up{namespace="$namespace"}) == 0
    for: 5m
    severity: critical
    summary: A worker cannot reach Redis

  - alert: WeibelDiskLow
    expr: >-
      min by (namespace, folder)
      (weibel_disk_free_bytes{namespace="$namespace"} / weibel_disk_size_bytes{namespace="$namespace"}) < 0.1
    for: 15m
    severity: warning
    summary: The volume of {{ $labels.folder }} has under a tenth free

  - alert: WeibelDiskFull
    expr: min by (namespace, folder) (weibel_disk_free_bytes{namespace="$namespace"}) < 500e6
    for: 5m
    severity: critical
    summary: The volume of {{ $labels.folder }} has under 500 MB free

  - alert: WeibelAdapterFault
    expr: min by (namespace, check) (weibel_adapter_check_ok{namespace="$namespace"}) == 0
    for: 15m
    severity: critical
    summary: The sedex adapter fails its check {{ $labels.check }}

  - alert: WeibelAdapterSilent
    expr: max by (namespace) (weibel_adapter_report_age_seconds{namespace="$namespace"}) > 900
    for: 5m
    severity: critical
    summary: The sedex adapter has not reported for over 15 minutes

  - alert: WeibelCertificateExpiring
    expr: min by (namespace) (weibel_adapter_certificate_days{namespace="$namespace"}) < 30
    for: 1h
    severity: warning
    summary: The sedex adapter's certificate has under 30 days left

  - alert: WeibelCertificateExpiring
    expr: min by (namespace) (weibel_adapter_certificate_days{namespace="$namespace"}) < 7
    for: 1h
    severity: critical
    summary: The sedex adapter's certificate has under 7 days left

  - alert: WeibelWorkStuck
    expr: max by (namespace, queue) (weibel_work_oldest_age_seconds{namespace="$namespace"}) > 900
    for: 5m
    severity: critical
    summary: Work in {{ $labels.queue }} has waited for over 15 minutes

  - alert: WeibelInboxStuck
    expr: max by (namespace) (weibel_inbox_oldest_age_seconds{namespace="$namespace"}) > 900
    for: 5m
    severity: critical
    summary: A file has lain in the inbox for over 15 minutes

  - alert: WeibelOutboxStuck
    expr: max by (namespace) (weibel_outbox_oldest_age_seconds{namespace="$namespace"}) > 1800
    for: 5m
    severity: critical
    summary: The sedex adapter has left a file in the outbox for over 30 minutes

  - alert: WeibelSilent
    expr: time() - max by (namespace) (weibel_last_arrival_timestamp_seconds{namespace="$namespace"}) > 4 * 86400
    for: 15m
    severity: warning
    summary: Nothing has arrived for four days

  - alert: WeibelReceiptMissing
    expr: max by (namespace) (weibel_attention{namespace="$namespace",kind="unconfirmed"}) > 0
    for: 15m
    severity: warning
    summary: A sending has no final receipt

  - alert: WeibelSendingFailed
    expr: max by (namespace) (weibel_attention{namespace="$namespace",kind="failed"}) > 0
    for: 5m
    severity: critical
    summary: A sending has failed

  - alert: WeibelNeedsPerson
    expr: max by (namespace, kind) (weibel_attention{namespace="$namespace",kind=~"quarantined|rejected|held|webhook"}) > 0
    for: 1h
    severity: warning
    summary: Items of the kind {{ $labels.kind }} have waited for a person for an hour

  - alert: WeibelAnswerOverdue
    expr: max by (namespace, direction) (weibel_rp_deadlines{namespace="$namespace",state="overdue"}) > 0
    for: 15m
    severity: warning
    summary: An {{ $labels.direction }} premium-reduction answer is overdue

  - alert: WeibelBatchMissed
    expr: max by (namespace) (weibel_rp_batch_late_seconds{namespace="$namespace"}) > 3600
    for: 5m
    severity: critical
    summary: The daily premium-reduction batch is over an hour late

  - alert: WeibelDropStuck
    expr: max by (namespace) (weibel_drops_oldest_age_seconds{namespace="$namespace"}) > 900
    for: 5m
    severity: critical
    summary: A drop has lain in the watched folder for over 15 minutes

  - alert: WeibelMailLeft
    expr: max by (namespace, recipient, reason) (weibel_inbox_left{namespace="$namespace"}) > 0
    for: 1h
    severity: warning
    summary: Mail for {{ $labels.recipient }} has been left in the inbox for an hour
