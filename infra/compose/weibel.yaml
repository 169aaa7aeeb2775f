# The paths are the volumes in compose.yaml.
dataDir: /data
sedex:
  inbox: /sedex-interface/inbox
  outbox: /sedex-interface/outbox
  receipts: /sedex-interface/receipts
delivery: { folder: /exchange/delivered }
sending: { folder: /exchange/to-send }
# schemas: { folder: /schemas } # with SCHEMAS_FOLDER in .env
http: { host: 0.0.0.0, port: 8080 }

participants:
  - id: T6-001000-1
    roles: [compensation-fund]
    contact: { name: Team Datenaustausch, phone: "0441234567", email: sedex@example.ch }
