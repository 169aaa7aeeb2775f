# PostgreSQL and Redis are managed elsewhere. Copy this file and change what is marked "yours".
image:
  repository: registry.example.ch/weibel # yours

config:
  participants: # yours
    - id: T6-001000-1
      roles: [compensation-fund]
      language: de
      contact: { name: Team Datenaustausch, phone: "0441234567", email: sedex@example.ch }

# These two face the outside. The others' work can wait in the ledger while a pod moves.
workers:
  api: { replicas: 2 }
  ingest: { replicas: 2 }

volumes:
  storageClass: shared-files # yours; see ../k8s/storage

networkPolicy:
  egress:
    - to: [{ ipBlock: { cidr: 10.0.0.0/8 } }] # yours: where PostgreSQL and Redis are
      ports: [{ port: 5432 }, { port: 6379 }, { port: 26379 }]
