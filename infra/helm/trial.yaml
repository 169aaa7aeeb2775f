# Everything in one namespace of a one-node cluster, such as kind or minikube. Not for real mail.
trialStores: { enabled: true }
networkPolicy: { egress: [] }
volumes:
  accessMode: ReadWriteOnce
  data: { size: 2Gi }
  sedexInterface: { size: 2Gi }
  exchange: { size: 2Gi }
