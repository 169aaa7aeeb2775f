# Each alert has a section in docs/runbook.md. Every worker reports the ledger's figures, hence max.
# With several installations in one Prometheus, add the label that tells them apart to each "by".
groups:
  - name: weibel
    rules:
      - alert: WeibelDown
        expr: absent(weibel_worker_info)
        for: 5m
        labels: { severity: critical }
        annotations:
          summary: No Weibel worker answers
          runbook: docs/runbook.md#weibeldown

      - alert: WeibelSourceDown
        expr: min by (source) (weibel_source_up) == 0
        for: 5m
        labels: { severity: critical }
        annotations:
          summary: Weibel cannot read its {{ $labels.source }}
          runbook: docs/runbook.md#weibelsourcedown

      - alert: WeibelIngestMissing
        expr: count(weibel_worker_info) unless count(weibel_worker_info{worker="ingest"})
        for: 5m
        labels: { severity: critical }
        annotations:
          summary: No ingest worker is running
          runbook: docs/runbook.md#weibelingestmissing

      - alert: WeibelWorkStuck
        expr: max by (queue) (weibel_work_oldest_age_seconds) > 900
        for: 5m
        labels: { severity: critical }
        annotations:
          summary: Work in {{ $labels.queue }} has waited for over 15 minutes
          runbook: docs/runbook.md#weibelworkstuck

      - alert: WeibelInboxStuck
        expr: max(weibel_inbox_oldest_age_seconds) > 900
        for: 5m
        labels: { severity: critical }
        annotations:
          summary: A file has lain in the inbox for over 15 minutes
          runbook: docs/runbook.md#weibelinboxstuck

      - alert: WeibelOutboxStuck
        expr: max(weibel_outbox_oldest_age_seconds) > 1800
        for: 5m
        labels: { severity: critical }
        annotations:
          summary: The sedex adapter has left a file in the outbox for over 30 minutes
          runbook: docs/runbook.md#weibeloutboxstuck

      - alert: WeibelSilent
        expr: time() - max(weibel_last_arrival_timestamp_seconds) > 4 * 86400
        for: 15m
        labels: { severity: warning }
        annotations:
          summary: Nothing has arrived for four days
          runbook: docs/runbook.md#weibelsilent

      - alert: WeibelReceiptMissing
        expr: max(weibel_attention{kind="unconfirmed"}) > 0
        for: 15m
        labels: { severity: warning }
        annotations:
          summary: A sending has no final receipt
          runbook: docs/runbook.md#weibelreceiptmissing

      - alert: WeibelSendingFailed
        expr: max(weibel_attention{kind="failed"}) > 0
        for: 5m
        labels: { severity: critical }
        annotations:
          summary: A sending has failed
          runbook: docs/runbook.md#weibelsendingfailed

      - alert: WeibelNeedsPerson
        expr: max by (kind) (weibel_attention{kind=~"quarantined|rejected|held|webhook"}) > 0
        for: 1h
        labels: { severity: warning }
        annotations:
          summary: Items of the kind {{ $labels.kind }} have waited for a person for an hour
          runbook: docs/runbook.md#weibelneedsperson

      - alert: WeibelAnswerOverdue
        expr: max by (direction) (weibel_rp_deadlines{state="overdue"}) > 0
        for: 15m
        labels: { severity: warning }
        annotations:
          summary: An {{ $labels.direction }} premium-reduction answer is overdue
          runbook: docs/runbook.md#weibelansweroverdue

      - alert: WeibelBatchMissed
        expr: max(weibel_rp_batch_late_seconds) > 3600
        for: 5m
        labels: { severity: critical }
        annotations:
          summary: The daily premium-reduction batch is over an hour late
          runbook: docs/runbook.md#weibelbatchmissed

      - alert: WeibelDropStuck
        expr: max(weibel_drops_oldest_age_seconds) > 900
        for: 5m
        labels: { severity: critical }
        annotations:
          summary: A drop has lain in the watched folder for over 15 minutes
          runbook: docs/runbook.md#weibeldropstuck

      - alert: WeibelMailLeft
        expr: max by (recipient, reason) (weibel_inbox_left) > 0
        for: 1h
        labels: { severity: warning }
        annotations:
          summary: Mail for {{ $labels.recipient }} has been left in the inbox for an hour
          runbook: docs/runbook.md#weibelmailleft
