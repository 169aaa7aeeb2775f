# Generated from infra/helm/weibel by `npm run manifests`.
apiVersion: monitoring.coreos.com/v1
kind: PrometheusRule
metadata:
  name: weibel
  labels:
    app.kubernetes.io/part-of: weibel
  annotations:
    runbook: https://git.example.ch/weibel/blob/main/docs/runbook.md
spec:
  groups:
    - name: weibel
      rules:
        - alert: WeibelDown
          expr: group by (namespace) (last_over_time(weibel_worker_info{namespace="$(WEIBEL_MONITORING_NAMESPACE)"}[7d])) unless group by (namespace) (weibel_worker_info{namespace="$(WEIBEL_MONITORING_NAMESPACE)"}) or on () absent(weibel_worker_info{namespace="$(WEIBEL_MONITORING_NAMESPACE)"})
          for: 5m
          labels:
            severity: critical
          annotations:
            summary: No Weibel worker answers
            runbook_url: $(WEIBEL_RUNBOOK)#weibeldown
            runbook: $(WEIBEL_RUNBOOK)#weibeldown
        - alert: WeibelSourceDown
          expr: min by (namespace, source) (weibel_source_up{namespace="$(WEIBEL_MONITORING_NAMESPACE)"}) == 0
          for: 5m
          labels:
            severity: critical
          annotations:
            summary: Weibel cannot read its {{ $labels.source }}
            runbook_url: $(WEIBEL_RUNBOOK)#weibelsourcedown
            runbook: $(WEIBEL_RUNBOOK)#weibelsourcedown
        - alert: WeibelIngestMissing
          expr: group by (namespace) (weibel_worker_info{namespace="$(WEIBEL_MONITORING_NAMESPACE)"}) unless group by (namespace) (weibel_worker_info{namespace="$(WEIBEL_MONITORING_NAMESPACE)",worker="ingest"})
          for: 5m
          labels:
            severity: critical
          annotations:
            summary: No ingest worker is running
            runbook_url: $(WEIBEL_RUNBOOK)#weibelingestmissing
            runbook: $(WEIBEL_RUNBOOK)#weibelingestmissing
        - alert: WeibelWorkerMissing
          expr: group by (namespace) (weibel_worker_info{namespace="$(WEIBEL_MONITORING_NAMESPACE)"}) unless group by (namespace) (weibel_worker_info{namespace="$(WEIBEL_MONITORING_NAMESPACE)",worker="validate"}) unless group by (namespace) (weibel:worker_resting{namespace="$(WEIBEL_MONITORING_NAMESPACE)",worker="validate"})
          for: 5m
          labels:
            severity: critical
            worker: validate
          annotations:
            summary: No validate worker is running
            runbook_url: $(WEIBEL_RUNBOOK)#weibelworkermissing
            runbook: $(WEIBEL_RUNBOOK)#weibelworkermissing
        - alert: WeibelWorkerMissing
          expr: group by (namespace) (weibel_worker_info{namespace="$(WEIBEL_MONITORING_NAMESPACE)"}) unless group by (namespace) (weibel_worker_info{namespace="$(WEIBEL_MONITORING_NAMESPACE)",worker="deliver"}) unless group by (namespace) (weibel:worker_resting{namespace="$(WEIBEL_MONITORING_NAMESPACE)",worker="deliver"})
          for: 5m
          labels:
            severity: critical
            worker: deliver
          annotations:
            summary: No deliver worker is running
            runbook_url: $(WEIBEL_RUNBOOK)#weibelworkermissing
            runbook: $(WEIBEL_RUNBOOK)#weibelworkermissing
        - alert: WeibelWorkerMissing
          expr: group by (namespace) (weibel_worker_info{namespace="$(WEIBEL_MONITORING_NAMESPACE)"}) unless group by (namespace) (weibel_worker_info{namespace="$(WEIBEL_MONITORING_NAMESPACE)",worker="route-misaddressed"}) unless group by (namespace) (weibel:worker_resting{namespace="$(WEIBEL_MONITORING_NAMESPACE)",worker="route-misaddressed"})
          for: 5m
          labels:
            severity: critical
            worker: route-misaddressed
          annotations:
            summary: No route-misaddressed worker is running
            runbook_url: $(WEIBEL_RUNBOOK)#weibelworkermissing
            runbook: $(WEIBEL_RUNBOOK)#weibelworkermissing
        - alert: WeibelWorkerMissing
          expr: group by (namespace) (weibel_worker_info{namespace="$(WEIBEL_MONITORING_NAMESPACE)"}) unless group by (namespace) (weibel_worker_info{namespace="$(WEIBEL_MONITORING_NAMESPACE)",worker="dispatch"}) unless group by (namespace) (weibel:worker_resting{namespace="$(WEIBEL_MONITORING_NAMESPACE)",worker="dispatch"})
          for: 5m
          labels:
            severity: critical
            worker: dispatch
          annotations:
            summary: No dispatch worker is running
            runbook_url: $(WEIBEL_RUNBOOK)#weibelworkermissing
            runbook: $(WEIBEL_RUNBOOK)#weibelworkermissing
        - alert: WeibelWorkerMissing
          expr: group by (namespace) (weibel_worker_info{namespace="$(WEIBEL_MONITORING_NAMESPACE)"}) unless group by (namespace) (weibel_worker_info{namespace="$(WEIBEL_MONITORING_NAMESPACE)",worker="process-rp"}) unless group by (namespace) (weibel:worker_resting{namespace="$(WEIBEL_MONITORING_NAMESPACE)",worker="process-rp"})
          for: 5m
          labels:
            severity: critical
            worker: process-rp
          annotations:
            summary: No process-rp worker is running
            runbook_url: $(WEIBEL_RUNBOOK)#weibelworkermissing
            runbook: $(WEIBEL_RUNBOOK)#weibelworkermissing
        - alert: WeibelWorkerMissing
          expr: group by (namespace) (weibel_worker_info{namespace="$(WEIBEL_MONITORING_NAMESPACE)"}) unless group by (namespace) (weibel_worker_info{namespace="$(WEIBEL_MONITORING_NAMESPACE)",worker="batch-rp-daily"}) unless group by (namespace) (weibel:worker_resting{namespace="$(WEIBEL_MONITORING_NAMESPACE)",worker="batch-rp-daily"})
          for: 5m
          labels:
            severity: critical
            worker: batch-rp-daily
          annotations:
            summary: No batch-rp-daily worker is running
            runbook_url: $(WEIBEL_RUNBOOK)#weibelworkermissing
            runbook: $(WEIBEL_RUNBOOK)#weibelworkermissing
        - alert: WeibelWorkerMissing
          expr: group by (namespace) (weibel_worker_info{namespace="$(WEIBEL_MONITORING_NAMESPACE)"}) unless group by (namespace) (weibel_worker_info{namespace="$(WEIBEL_MONITORING_NAMESPACE)",worker="respond-within-14-days"}) unless group by (namespace) (weibel:worker_resting{namespace="$(WEIBEL_MONITORING_NAMESPACE)",worker="respond-within-14-days"})
          for: 5m
          labels:
            severity: critical
            worker: respond-within-14-days
          annotations:
            summary: No respond-within-14-days worker is running
            runbook_url: $(WEIBEL_RUNBOOK)#weibelworkermissing
            runbook: $(WEIBEL_RUNBOOK)#weibelworkermissing
        - alert: WeibelWorkerMissing
          expr: group by (namespace) (weibel_worker_info{namespace="$(WEIBEL_MONITORING_NAMESPACE)"}) unless group by (namespace) (weibel_worker_info{namespace="$(WEIBEL_MONITORING_NAMESPACE)",worker="api"}) unless group by (namespace) (weibel:worker_resting{namespace="$(WEIBEL_MONITORING_NAMESPACE)",worker="api"})
          for: 5m
          labels:
            severity: critical
            worker: api
          annotations:
            summary: No api worker is running
            runbook_url: $(WEIBEL_RUNBOOK)#weibelworkermissing
            runbook: $(WEIBEL_RUNBOOK)#weibelworkermissing
        - alert: WeibelLedgerWentBack
          expr: max by (namespace) (weibel_ledger_went_back{namespace="$(WEIBEL_MONITORING_NAMESPACE)"}) > 0
          for: 1m
          labels:
            severity: critical
          annotations:
            summary: The ledger has gone back to an older state
            runbook_url: $(WEIBEL_RUNBOOK)#weibelledgerwentback
            runbook: $(WEIBEL_RUNBOOK)#weibelledgerwentback
        - alert: WeibelRedisDown
          expr: min by (namespace) (weibel_redis_up{namespace="$(WEIBEL_MONITORING_NAMESPACE)"}) == 0
          for: 5m
          labels:
            severity: critical
          annotations:
            summary: A worker cannot reach Redis
            runbook_url: $(WEIBEL_RUNBOOK)#weibelredisdown
            runbook: $(WEIBEL_RUNBOOK)#weibelredisdown
        - alert: WeibelDiskLow
          expr: min by (namespace, folder) (weibel_disk_free_bytes{namespace="$(WEIBEL_MONITORING_NAMESPACE)"} / weibel_disk_size_bytes{namespace="$(WEIBEL_MONITORING_NAMESPACE)"}) < 0.1
          for: 15m
          labels:
            severity: warning
          annotations:
            summary: The volume of {{ $labels.folder }} has under a tenth free
            runbook_url: $(WEIBEL_RUNBOOK)#weibeldisklow
            runbook: $(WEIBEL_RUNBOOK)#weibeldisklow
        - alert: WeibelDiskFull
          expr: min by (namespace, folder) (weibel_disk_free_bytes{namespace="$(WEIBEL_MONITORING_NAMESPACE)"}) < 500e6
          for: 5m
          labels:
            severity: critical
          annotations:
            summary: The volume of {{ $labels.folder }} has under 500 MB free
            runbook_url: $(WEIBEL_RUNBOOK)#weibeldiskfull
            runbook: $(WEIBEL_RUNBOOK)#weibeldiskfull
        - alert: WeibelAdapterFault
          expr: min by (namespace, check) (weibel_adapter_check_ok{namespace="$(WEIBEL_MONITORING_NAMESPACE)"}) == 0
          for: 15m
          labels:
            severity: critical
          annotations:
            summary: The sedex adapter fails its check {{ $labels.check }}
            runbook_url: $(WEIBEL_RUNBOOK)#weibeladapterfault
            runbook: $(WEIBEL_RUNBOOK)#weibeladapterfault
        - alert: WeibelAdapterSilent
          expr: max by (namespace) (weibel_adapter_report_age_seconds{namespace="$(WEIBEL_MONITORING_NAMESPACE)"}) > 900
          for: 5m
          labels:
            severity: critical
          annotations:
            summary: The sedex adapter has not reported for over 15 minutes
            runbook_url: $(WEIBEL_RUNBOOK)#weibeladaptersilent
            runbook: $(WEIBEL_RUNBOOK)#weibeladaptersilent
        - alert: WeibelCertificateExpiring
          expr: min by (namespace) (weibel_adapter_certificate_days{namespace="$(WEIBEL_MONITORING_NAMESPACE)"}) < 30
          for: 1h
          labels:
            severity: warning
          annotations:
            summary: The sedex adapter's certificate has under 30 days left
            runbook_url: $(WEIBEL_RUNBOOK)#weibelcertificateexpiring
            runbook: $(WEIBEL_RUNBOOK)#weibelcertificateexpiring
        - alert: WeibelCertificateExpiring
          expr: min by (namespace) (weibel_adapter_certificate_days{namespace="$(WEIBEL_MONITORING_NAMESPACE)"}) < 7
          for: 1h
          labels:
            severity: critical
          annotations:
            summary: The sedex adapter's certificate has under 7 days left
            runbook_url: $(WEIBEL_RUNBOOK)#weibelcertificateexpiring
            runbook: $(WEIBEL_RUNBOOK)#weibelcertificateexpiring
        - alert: WeibelWorkStuck
          expr: max by (namespace, queue) (weibel_work_oldest_age_seconds{namespace="$(WEIBEL_MONITORING_NAMESPACE)"}) > 900
          for: 5m
          labels:
            severity: critical
          annotations:
            summary: Work in {{ $labels.queue }} has waited for over 15 minutes
            runbook_url: $(WEIBEL_RUNBOOK)#weibelworkstuck
            runbook: $(WEIBEL_RUNBOOK)#weibelworkstuck
        - alert: WeibelInboxStuck
          expr: max by (namespace) (weibel_inbox_oldest_age_seconds{namespace="$(WEIBEL_MONITORING_NAMESPACE)"}) > 900
          for: 5m
          labels:
            severity: critical
          annotations:
            summary: A file has lain in the inbox for over 15 minutes
            runbook_url: $(WEIBEL_RUNBOOK)#weibelinboxstuck
            runbook: $(WEIBEL_RUNBOOK)#weibelinboxstuck
        - alert: WeibelOutboxStuck
          expr: max by (namespace) (weibel_outbox_oldest_age_seconds{namespace="$(WEIBEL_MONITORING_NAMESPACE)"}) > 1800
          for: 5m
          labels:
            severity: critical
          annotations:
            summary: The sedex adapter has left a file in the outbox for over 30 minutes
            runbook_url: $(WEIBEL_RUNBOOK)#weibeloutboxstuck
            runbook: $(WEIBEL_RUNBOOK)#weibeloutboxstuck
        - alert: WeibelSilent
          expr: time() - max by (namespace) (weibel_last_arrival_timestamp_seconds{namespace="$(WEIBEL_MONITORING_NAMESPACE)"}) > 4 * 86400
          for: 15m
          labels:
            severity: warning
          annotations:
            summary: Nothing has arrived for four days
            runbook_url: $(WEIBEL_RUNBOOK)#weibelsilent
            runbook: $(WEIBEL_RUNBOOK)#weibelsilent
        - alert: WeibelReceiptMissing
          expr: max by (namespace) (weibel_attention{namespace="$(WEIBEL_MONITORING_NAMESPACE)",kind="unconfirmed"}) > 0
          for: 15m
          labels:
            severity: warning
          annotations:
            summary: A sending has no final receipt
            runbook_url: $(WEIBEL_RUNBOOK)#weibelreceiptmissing
            runbook: $(WEIBEL_RUNBOOK)#weibelreceiptmissing
        - alert: WeibelSendingFailed
          expr: max by (namespace) (weibel_attention{namespace="$(WEIBEL_MONITORING_NAMESPACE)",kind="failed"}) > 0
          for: 5m
          labels:
            severity: critical
          annotations:
            summary: A sending has failed
            runbook_url: $(WEIBEL_RUNBOOK)#weibelsendingfailed
            runbook: $(WEIBEL_RUNBOOK)#weibelsendingfailed
        - alert: WeibelNeedsPerson
          expr: max by (namespace, kind) (weibel_attention{namespace="$(WEIBEL_MONITORING_NAMESPACE)",kind=~"quarantined|rejected|held|webhook"}) > 0
          for: 1h
          labels:
            severity: warning
          annotations:
            summary: Items of the kind {{ $labels.kind }} have waited for a person for an hour
            runbook_url: $(WEIBEL_RUNBOOK)#weibelneedsperson
            runbook: $(WEIBEL_RUNBOOK)#weibelneedsperson
        - alert: WeibelAnswerOverdue
          expr: max by (namespace, direction) (weibel_rp_deadlines{namespace="$(WEIBEL_MONITORING_NAMESPACE)",state="overdue"}) > 0
          for: 15m
          labels:
            severity: warning
          annotations:
            summary: An {{ $labels.direction }} premium-reduction answer is overdue
            runbook_url: $(WEIBEL_RUNBOOK)#weibelansweroverdue
            runbook: $(WEIBEL_RUNBOOK)#weibelansweroverdue
        - alert: WeibelBatchMissed
          expr: max by (namespace) (weibel_rp_batch_late_seconds{namespace="$(WEIBEL_MONITORING_NAMESPACE)"}) > 3600
          for: 5m
          labels:
            severity: critical
          annotations:
            summary: The daily premium-reduction batch is over an hour late
            runbook_url: $(WEIBEL_RUNBOOK)#weibelbatchmissed
            runbook: $(WEIBEL_RUNBOOK)#weibelbatchmissed
        - alert: WeibelDropStuck
          expr: max by (namespace) (weibel_drops_oldest_age_seconds{namespace="$(WEIBEL_MONITORING_NAMESPACE)"}) > 900
          for: 5m
          labels:
            severity: critical
          annotations:
            summary: A drop has lain in the watched folder for over 15 minutes
            runbook_url: $(WEIBEL_RUNBOOK)#weibeldropstuck
            runbook: $(WEIBEL_RUNBOOK)#weibeldropstuck
        - alert: WeibelMailLeft
          expr: max by (namespace, recipient, reason) (weibel_inbox_left{namespace="$(WEIBEL_MONITORING_NAMESPACE)"}) > 0
          for: 1h
          labels:
            severity: warning
          annotations:
            summary: Mail for {{ $labels.recipient }} has been left in the inbox for an hour
            runbook_url: $(WEIBEL_RUNBOOK)#weibelmailleft
            runbook: $(WEIBEL_RUNBOOK)#weibelmailleft
