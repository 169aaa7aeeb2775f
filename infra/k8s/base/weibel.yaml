# Generated from infra/helm/weibel by `npm run manifests`.
dataDir: /data
delivery:
  folder: /exchange/delivered
http:
  host: 0.0.0.0
  port: 8080
participants:
- contact:
    email: sedex@example.ch
    name: Team Datenaustausch
    phone: "0441234567"
  id: T6-001000-1
  roles:
  - compensation-fund
sedex:
  inbox: /sedex-interface/inbox
  outbox: /sedex-interface/outbox
  receipts: /sedex-interface/receipts
sending:
  folder: /exchange/to-send
