# promtool test rules infra/prometheus/alerts.test.yaml
rule_files: [alerts.yaml]
evaluation_interval: 1m

tests:
  - interval: 1m
    input_series:
      - { series: 'weibel_worker_info{worker="api"}', values: 1x9 stale }
    alert_rule_test:
      - { alertname: WeibelDown, eval_time: 14m, exp_alerts: [] }
      - alertname: WeibelDown
        eval_time: 16m
        exp_alerts:
          - exp_labels: { severity: critical }
            exp_annotations:
              summary: No Weibel worker answers
              runbook: docs/runbook.md#weibeldown

  - interval: 1m
    input_series:
      - { series: 'weibel_source_up{source="ledger"}', values: 1x9 0x90 }
      - { series: 'weibel_source_up{source="inbox"}', values: 1x100 }
    alert_rule_test:
      - { alertname: WeibelSourceDown, eval_time: 14m, exp_alerts: [] }
      - alertname: WeibelSourceDown
        eval_time: 16m
        exp_alerts:
          - exp_labels: { severity: critical, source: ledger }
            exp_annotations:
              summary: Weibel cannot read its ledger
              runbook: docs/runbook.md#weibelsourcedown

  - interval: 1m
    input_series:
      - { series: 'weibel_worker_info{worker="api"}', values: 1x90 }
      - { series: 'weibel_worker_info{worker="ingest"}', values: 1x9 stale }
    alert_rule_test:
      - { alertname: WeibelIngestMissing, eval_time: 14m, exp_alerts: [] }
      - alertname: WeibelIngestMissing
        eval_time: 16m
        exp_alerts:
          - exp_labels: { severity: critical }
            exp_annotations:
              summary: No ingest worker is running
              runbook: docs/runbook.md#weibelingestmissing

  - interval: 1m
    input_series:
      - { series: 'weibel_work_oldest_age_seconds{queue="deliver"}', values: 900x9 901x90 }
      - { series: 'weibel_work_oldest_age_seconds{queue="validate"}', values: 900x100 }
    alert_rule_test:
      - { alertname: WeibelWorkStuck, eval_time: 14m, exp_alerts: [] }
      - alertname: WeibelWorkStuck
        eval_time: 16m
        exp_alerts:
          - exp_labels: { severity: critical, queue: deliver }
            exp_annotations:
              summary: Work in deliver has waited for over 15 minutes
              runbook: docs/runbook.md#weibelworkstuck

  - interval: 1m
    input_series:
      - { series: "weibel_inbox_oldest_age_seconds", values: 900x9 901x90 }
    alert_rule_test:
      - { alertname: WeibelInboxStuck, eval_time: 14m, exp_alerts: [] }
      - alertname: WeibelInboxStuck
        eval_time: 16m
        exp_alerts:
          - exp_labels: { severity: critical }
            exp_annotations:
              summary: A file has lain in the inbox for over 15 minutes
              runbook: docs/runbook.md#weibelinboxstuck

  - interval: 1m
    input_series:
      - { series: "weibel_outbox_oldest_age_seconds", values: 1800x9 1801x90 }
    alert_rule_test:
      - { alertname: WeibelOutboxStuck, eval_time: 14m, exp_alerts: [] }
      - alertname: WeibelOutboxStuck
        eval_time: 16m
        exp_alerts:
          - exp_labels: { severity: critical }
            exp_annotations:
              summary: The sedex adapter has left a file in the outbox for over 30 minutes
              runbook: docs/runbook.md#weibeloutboxstuck

  - interval: 1m
    input_series:
      - { series: "weibel_last_arrival_timestamp_seconds", values: 0x6000 }
    alert_rule_test:
      - { alertname: WeibelSilent, eval_time: 95h, exp_alerts: [] }
      - alertname: WeibelSilent
        eval_time: 97h
        exp_alerts:
          - exp_labels: { severity: warning }
            exp_annotations:
              summary: Nothing has arrived for four days
              runbook: docs/runbook.md#weibelsilent

  - interval: 1m
    input_series:
      - { series: 'weibel_attention{kind="unconfirmed"}', values: 0x9 1x90 }
    alert_rule_test:
      - { alertname: WeibelReceiptMissing, eval_time: 24m, exp_alerts: [] }
      - alertname: WeibelReceiptMissing
        eval_time: 26m
        exp_alerts:
          - exp_labels: { severity: warning }
            exp_annotations:
              summary: A sending has no final receipt
              runbook: docs/runbook.md#weibelreceiptmissing

  - interval: 1m
    input_series:
      - { series: 'weibel_attention{kind="failed"}', values: 0x9 1x90 }
    alert_rule_test:
      - { alertname: WeibelSendingFailed, eval_time: 14m, exp_alerts: [] }
      - alertname: WeibelSendingFailed
        eval_time: 16m
        exp_alerts:
          - exp_labels: { severity: critical }
            exp_annotations:
              summary: A sending has failed
              runbook: docs/runbook.md#weibelsendingfailed

  - interval: 1m
    input_series:
      - { series: 'weibel_attention{kind="quarantined"}', values: 0x9 2x90 }
      - { series: 'weibel_attention{kind="held"}', values: 0x100 }
    alert_rule_test:
      - { alertname: WeibelNeedsPerson, eval_time: 69m, exp_alerts: [] }
      - alertname: WeibelNeedsPerson
        eval_time: 71m
        exp_alerts:
          - exp_labels: { severity: warning, kind: quarantined }
            exp_annotations:
              summary: Items of the kind quarantined have waited for a person for an hour
              runbook: docs/runbook.md#weibelneedsperson

  - interval: 1m
    input_series:
      - { series: 'weibel_rp_deadlines{state="overdue",direction="owed"}', values: 0x9 3x90 }
      - { series: 'weibel_rp_deadlines{state="overdue",direction="awaited"}', values: 0x100 }
    alert_rule_test:
      - { alertname: WeibelAnswerOverdue, eval_time: 24m, exp_alerts: [] }
      - alertname: WeibelAnswerOverdue
        eval_time: 26m
        exp_alerts:
          - exp_labels: { severity: warning, direction: owed }
            exp_annotations:
              summary: An owed premium-reduction answer is overdue
              runbook: docs/runbook.md#weibelansweroverdue

  - interval: 1m
    input_series:
      - { series: "weibel_rp_batch_late_seconds", values: 3600x9 3601x90 }
    alert_rule_test:
      - { alertname: WeibelBatchMissed, eval_time: 14m, exp_alerts: [] }
      - alertname: WeibelBatchMissed
        eval_time: 16m
        exp_alerts:
          - exp_labels: { severity: critical }
            exp_annotations:
              summary: The daily premium-reduction batch is over an hour late
              runbook: docs/runbook.md#weibelbatchmissed

  - interval: 1m
    input_series:
      - { series: weibel_drops_oldest_age_seconds, values: 0+60x60 }
    alert_rule_test:
      - { alertname: WeibelDropStuck, eval_time: 20m, exp_alerts: [] }
      - alertname: WeibelDropStuck
        eval_time: 22m
        exp_alerts:
          - exp_labels: { severity: critical }
            exp_annotations:
              summary: A drop has lain in the watched folder for over 15 minutes
              runbook: docs/runbook.md#weibeldropstuck

  - interval: 1m
    input_series:
      - { series: 'weibel_inbox_left{recipient="6-099000-1",reason="other-id"}', values: 2x90 }
      # Another program takes this one in time.
      - { series: 'weibel_inbox_left{recipient="1-2-3",reason="not-taken"}', values: 1x30 stale }
    alert_rule_test:
      - { alertname: WeibelMailLeft, eval_time: 59m, exp_alerts: [] }
      - alertname: WeibelMailLeft
        eval_time: 61m
        exp_alerts:
          - exp_labels: { severity: warning, recipient: 6-099000-1, reason: other-id }
            exp_annotations:
              summary: Mail for 6-099000-1 has been left in the inbox for an hour
              runbook: docs/runbook.md#weibelmailleft
