# For csi-driver-smb. Change what is marked "yours", and apply it once for the cluster.
apiVersion: storage.k8s.io/v1
kind: StorageClass
metadata:
  name: shared-files
provisioner: smb.csi.k8s.io
reclaimPolicy: Retain
parameters:
  source: //files.example.ch/weibel # yours
  csi.storage.k8s.io/provisioner-secret-name: smb-login # yours, with username and password
  csi.storage.k8s.io/provisioner-secret-namespace: weibel
  csi.storage.k8s.io/node-stage-secret-name: smb-login
  csi.storage.k8s.io/node-stage-secret-namespace: weibel
# Owner and modes come from these options, and not from fsGroup or chmod.
mountOptions:
  [uid=1000, gid=1000, dir_mode=0770, file_mode=0664, cache=strict, actimeo=1, serverino]
