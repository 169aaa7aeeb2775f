dataDir: /data
sedex:
  inbox: /sedex-interface/inbox
  outbox: /sedex-interface/outbox
  receipts: /sedex-interface/receipts
  # monitoring: /sedex-monitoring/monitoring.txt # with the sedex-client component
delivery: { folder: /exchange/delivered }
sending: { folder: /exchange/to-send }
# schemas: { folder: /schemas } # with the schemas component
http: { host: 0.0.0.0, port: 8080 }

participants: # yours
  - id: T6-001000-1
    roles: [compensation-fund]
    language: de
    contact: { name: Team Datenaustausch, phone: "0441234567", email: sedex@example.ch }
