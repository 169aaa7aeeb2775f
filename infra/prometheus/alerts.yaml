# Generated from infra/helm/weibel by `npm run manifests`.
groups:
  - name: weibel
    rules:
      - alert: WeibelDown
        expr: group by (namespace) (last_over_time(weibel_worker_info[7d])) unless group by (namespace) (weibel_worker_info) or on () absent(weibel_worker_info)
        for: 5m
        labels:
          severity: critical
        annotations:
          summary: No Weibel worker answers
          runbook_url: https://git.example.ch/weibel/blob/main/docs/runbook.md#weibeldown
          runbook: https://git.example.ch/weibel/blob/main/docs/runbook.md#weibeldown
      - alert: WeibelSourceDown
        expr: min by (namespace, source) (weibel_source_up) == 0
        for: 5m
        labels:
          severity: critical
        annotations:
          summary: Weibel cannot read its {{ $labels.source }}
          runbook_url: https://git.example.ch/weibel/blob/main/docs/runbook.md#weibelsourcedown
          runbook: https://git.example.ch/weibel/blob/main/docs/runbook.md#weibelsourcedown
      - alert: WeibelIngestMissing
        expr: group by (namespace) (weibel_worker_info) unless group by (namespace) (weibel_worker_info{worker="ingest"})
        for: 5m
        labels:
          severity: critical
        annotations:
          summary: No ingest worker is running
          runbook_url: https://git.example.ch/weibel/blob/main/docs/runbook.md#weibelingestmissing
          runbook: https://git.example.ch/weibel/blob/main/docs/runbook.md#weibelingestmissing
      - alert: WeibelWorkerMissing
        expr: group by (namespace) (weibel_worker_info) unless group by (namespace) (weibel_worker_info{worker="validate"}) unless group by (namespace) (weibel:worker_resting{worker="validate"})
        for: 5m
        labels:
          severity: critical
          worker: validate
        annotations:
          summary: No validate worker is running
          runbook_url: https://git.example.ch/weibel/blob/main/docs/runbook.md#weibelworkermissing
          runbook: https://git.example.ch/weibel/blob/main/docs/runbook.md#weibelworkermissing
      - alert: WeibelWorkerMissing
        expr: group by (namespace) (weibel_worker_info) unless group by (namespace) (weibel_worker_info{worker="deliver"}) unless group by (namespace) (weibel:worker_resting{worker="deliver"})
        for: 5m
        labels:
          severity: critical
          worker: deliver
        annotations:
          summary: No deliver worker is running
          runbook_url: https://git.example.ch/weibel/blob/main/docs/runbook.md#weibelworkermissing
          runbook: https://git.example.ch/weibel/blob/main/docs/runbook.md#weibelworkermissing
      - alert: WeibelWorkerMissing
        expr: group by (namespace) (weibel_worker_info) unless group by (namespace) (weibel_worker_info{worker="route-misaddressed"}) unless group by (namespace) (weibel:worker_resting{worker="route-misaddressed"})
        for: 5m
        labels:
          severity: critical
          worker: route-misaddressed
        annotations:
          summary: No route-misaddressed worker is running
          runbook_url: https://git.example.ch/weibel/blob/main/docs/runbook.md#weibelworkermissing
          runbook: https://git.example.ch/weibel/blob/main/docs/runbook.md#weibelworkermissing
      - alert: WeibelWorkerMissing
        expr: group by (namespace) (weibel_worker_info) unless group by (namespace) (weibel_worker_info{worker="dispatch"}) unless group by (namespace) (weibel:worker_resting{worker="dispatch"})
        for: 5m
        labels:
          severity: critical
          worker: dispatch
        annotations:
          summary: No dispatch worker is running
          runbook_url: https://git.example.ch/weibel/blob/main/docs/runbook.md#weibelworkermissing
          runbook: https://git.example.ch/weibel/blob/main/docs/runbook.md#weibelworkermissing
      - alert: WeibelWorkerMissing
        expr: group by (namespace) (weibel_worker_info) unless group by (namespace) (weibel_worker_info{worker="process-rp"}) unless group by (namespace) (weibel:worker_resting{worker="process-rp"})
        for: 5m
        labels:
          severity: critical
          worker: process-rp
        annotations:
          summary: No process-rp worker is running
          runbook_url: https://git.example.ch/weibel/blob/main/docs/runbook.md#weibelworkermissing
          runbook: https://git.example.ch/weibel/blob/main/docs/runbook.md#weibelworkermissing
      - alert: WeibelWorkerMissing
        expr: group by (namespace) (weibel_worker_info) unless group by (namespace) (weibel_worker_info{worker="batch-rp-daily"}) unless group by (namespace) (weibel:worker_resting{worker="batch-rp-daily"})
        for: 5m
        labels:
          severity: critical
          worker: batch-rp-daily
        annotations:
          summary: No batch-rp-daily worker is running
          runbook_url: https://git.example.ch/weibel/blob/main/docs/runbook.md#weibelworkermissing
          runbook: https://git.example.ch/weibel/blob/main/docs/runbook.md#weibelworkermissing
      - alert: WeibelWorkerMissing
        expr: group by (namespace) (weibel_worker_info) unless group by (namespace) (weibel_worker_info{worker="respond-within-14-days"}) unless group by (namespace) (weibel:worker_resting{worker="respond-within-14-days"})
        for: 5m
        labels:
          severity: critical
          worker: respond-within-14-days
        annotations:
          summary: No respond-within-14-days worker is running
          runbook_url: https://git.example.ch/weibel/blob/main/docs/runbook.md#weibelworkermissing
          runbook: https://git.example.ch/weibel/blob/main/docs/runbook.md#weibelworkermissing
      - alert: WeibelWorkerMissing
        expr: group by (namespace) (weibel_worker_info) unless group by (namespace) (weibel_worker_info{worker="api"}) unless group by (namespace) (weibel:worker_resting{worker="api"})
        for: 5m
        labels:
          severity: critical
          worker: api
        annotations:
          summary: No api worker is running
          runbook_url: https://git.example.ch/weibel/blob/main/docs/runbook.md#weibelworkermissing
          runbook: https://git.example.ch/weibel/blob/main/docs/runbook.md#weibelworkermissing
      - alert: WeibelLedgerWentBack
        expr: max by (namespace) (weibel_ledger_went_back) > 0
        for: 1m
        labels:
          severity: critical
        annotations:
          summary: The ledger has gone back to an older state
          runbook_url: https://git.example.ch/weibel/blob/main/docs/runbook.md#weibelledgerwentback
          runbook: https://git.example.ch/weibel/blob/main/docs/runbook.md#weibelledgerwentback
      - alert: WeibelRedisDown
        expr: min by (namespace) (weibel_redis_up) == 0
        for: 5m
        labels:
          severity: critical
        annotations:
          summary: A worker cannot reach Redis
          runbook_url: https://git.example.ch/weibel/blob/main/docs/runbook.md#weibelredisdown
          runbook: https://git.example.ch/weibel/blob/main/docs/runbook.md#weibelredisdown
      - alert: WeibelDiskLow
        expr: min by (namespace, folder) (weibel_disk_free_bytes / weibel_disk_size_bytes) < 0.1
        for: 15m
        labels:
          severity: warning
        annotations:
          summary: The volume of {{ $labels.folder }} has under a tenth free
          runbook_url: https://git.example.ch/weibel/blob/main/docs/runbook.md#weibeldisklow
          runbook: https://git.example.ch/weibel/blob/main/docs/runbook.md#weibeldisklow
      - alert: WeibelDiskFull
        expr: min by (namespace, folder) (weibel_disk_free_bytes) < 500e6
        for: 5m
        labels:
          severity: critical
        annotations:
          summary: The volume of {{ $labels.folder }} has under 500 MB free
          runbook_url: https://git.example.ch/weibel/blob/main/docs/runbook.md#weibeldiskfull
          runbook: https://git.example.ch/weibel/blob/main/docs/runbook.md#weibeldiskfull
      - alert: WeibelAdapterFault
        expr: min by (namespace, check) (weibel_adapter_check_ok) == 0
        for: 15m
        labels:
          severity: critical
        annotations:
          summary: The sedex adapter fails its check {{ $labels.check }}
          runbook_url: https://git.example.ch/weibel/blob/main/docs/runbook.md#weibeladapterfault
          runbook: https://git.example.ch/weibel/blob/main/docs/runbook.md#weibeladapterfault
      - alert: WeibelAdapterSilent
        expr: max by (namespace) (weibel_adapter_report_age_seconds) > 900
        for: 5m
        labels:
          severity: critical
        annotations:
          summary: The sedex adapter has not reported for over 15 minutes
          runbook_url: https://git.example.ch/weibel/blob/main/docs/runbook.md#weibeladaptersilent
          runbook: https://git.example.ch/weibel/blob/main/docs/runbook.md#weibeladaptersilent
      - alert: WeibelCertificateExpiring
        expr: min by (namespace) (weibel_adapter_certificate_days) < 30
        for: 1h
        labels:
          severity: warning
        annotations:
          summary: The sedex adapter's certificate has under 30 days left
          runbook_url: https://git.example.ch/weibel/blob/main/docs/runbook.md#weibelcertificateexpiring
          runbook: https://git.example.ch/weibel/blob/main/docs/runbook.md#weibelcertificateexpiring
      - alert: WeibelCertificateExpiring
        expr: min by (namespace) (weibel_adapter_certificate_days) < 7
        for: 1h
        labels:
          severity: critical
        annotations:
          summary: The sedex adapter's certificate has under 7 days left
          runbook_url: https://git.example.ch/weibel/blob/main/docs/runbook.md#weibelcertificateexpiring
          runbook: https://git.example.ch/weibel/blob/main/docs/runbook.md#weibelcertificateexpiring
      - alert: WeibelWorkStuck
        expr: max by (namespace, queue) (weibel_work_oldest_age_seconds) > 900
        for: 5m
        labels:
          severity: critical
        annotations:
          summary: Work in {{ $labels.queue }} has waited for over 15 minutes
          runbook_url: https://git.example.ch/weibel/blob/main/docs/runbook.md#weibelworkstuck
          runbook: https://git.example.ch/weibel/blob/main/docs/runbook.md#weibelworkstuck
      - alert: WeibelInboxStuck
        expr: max by (namespace) (weibel_inbox_oldest_age_seconds) > 900
        for: 5m
        labels:
          severity: critical
        annotations:
          summary: A file has lain in the inbox for over 15 minutes
          runbook_url: https://git.example.ch/weibel/blob/main/docs/runbook.md#weibelinboxstuck
          runbook: https://git.example.ch/weibel/blob/main/docs/runbook.md#weibelinboxstuck
      - alert: WeibelOutboxStuck
        expr: max by (namespace) (weibel_outbox_oldest_age_seconds) > 1800
        for: 5m
        labels:
          severity: critical
        annotations:
          summary: The sedex adapter has left a file in the outbox for over 30 minutes
          runbook_url: https://git.example.ch/weibel/blob/main/docs/runbook.md#weibeloutboxstuck
          runbook: https://git.example.ch/weibel/blob/main/docs/runbook.md#weibeloutboxstuck
      - alert: WeibelSilent
        expr: time() - max by (namespace) (weibel_last_arrival_timestamp_seconds) > 4 * 86400
        for: 15m
        labels:
          severity: warning
        annotations:
          summary: Nothing has arrived for four days
          runbook_url: https://git.example.ch/weibel/blob/main/docs/runbook.md#weibelsilent
          runbook: https://git.example.ch/weibel/blob/main/docs/runbook.md#weibelsilent
      - alert: WeibelReceiptMissing
        expr: max by (namespace) (weibel_attention{kind="unconfirmed"}) > 0
        for: 15m
        labels:
          severity: warning
        annotations:
          summary: A sending has no final receipt
          runbook_url: https://git.example.ch/weibel/blob/main/docs/runbook.md#weibelreceiptmissing
          runbook: https://git.example.ch/weibel/blob/main/docs/runbook.md#weibelreceiptmissing
      - alert: WeibelSendingFailed
        expr: max by (namespace) (weibel_attention{kind="failed"}) > 0
        for: 5m
        labels:
          severity: critical
        annotations:
          summary: A sending has failed
          runbook_url: https://git.example.ch/weibel/blob/main/docs/runbook.md#weibelsendingfailed
          runbook: https://git.example.ch/weibel/blob/main/docs/runbook.md#weibelsendingfailed
      - alert: WeibelNeedsPerson
        expr: max by (namespace, kind) (weibel_attention{kind=~"quarantined|rejected|held|webhook"}) > 0
        for: 1h
        labels:
          severity: warning
        annotations:
          summary: Items of the kind {{ $labels.kind }} have waited for a person for an hour
          runbook_url: https://git.example.ch/weibel/blob/main/docs/runbook.md#weibelneedsperson
          runbook: https://git.example.ch/weibel/blob/main/docs/runbook.md#weibelneedsperson
      - alert: WeibelAnswerOverdue
        expr: max by (namespace, direction) (weibel_rp_deadlines{state="overdue"}) > 0
        for: 15m
        labels:
          severity: warning
        annotations:
          summary: An {{ $labels.direction }} premium-reduction answer is overdue
          runbook_url: https://git.example.ch/weibel/blob/main/docs/runbook.md#weibelansweroverdue
          runbook: https://git.example.ch/weibel/blob/main/docs/runbook.md#weibelansweroverdue
      - alert: WeibelBatchMissed
        expr: max by (namespace) (weibel_rp_batch_late_seconds) > 3600
        for: 5m
        labels:
          severity: critical
        annotations:
          summary: The daily premium-reduction batch is over an hour late
          runbook_url: https://git.example.ch/weibel/blob/main/docs/runbook.md#weibelbatchmissed
          runbook: https://git.example.ch/weibel/blob/main/docs/runbook.md#weibelbatchmissed
      - alert: WeibelDropStuck
        expr: max by (namespace) (weibel_drops_oldest_age_seconds) > 900
        for: 5m
        labels:
          severity: critical
        annotations:
          summary: A drop has lain in the watched folder for over 15 minutes
          runbook_url: https://git.example.ch/weibel/blob/main/docs/runbook.md#weibeldropstuck
          runbook: https://git.example.ch/weibel/blob/main/docs/runbook.md#weibeldropstuck
      - alert: WeibelMailLeft
        expr: max by (namespace, recipient, reason) (weibel_inbox_left) > 0
        for: 1h
        labels:
          severity: warning
        annotations:
          summary: Mail for {{ $labels.recipient }} has been left in the inbox for an hour
          runbook_url: https://git.example.ch/weibel/blob/main/docs/runbook.md#weibelmailleft
          runbook: https://git.example.ch/weibel/blob/main/docs/runbook.md#weibelmailleft
