# For csi-driver-nfs. Change what is marked "yours", and apply it once for the cluster.
apiVersion: storage.k8s.io/v1
kind: StorageClass
metadata:
  name: shared-files
provisioner: nfs.csi.k8s.io
reclaimPolicy: Retain
parameters:
  server: nfs.example.ch # yours
  # Kubernetes may not apply fsGroup here. Give this folder group 1000 and mode 2770 on the server,
  # and each volume inherits the group.
  share: /weibel # yours
  mountPermissions: "0770"
mountOptions: [nfsvers=4.1, hard, actimeo=1, lookupcache=positive]
