# Generated from infra/helm/weibel by `npm run manifests`.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: sedex-client
  labels:
    app.kubernetes.io/part-of: weibel
spec:
  podSelector:
    matchLabels:
      app.kubernetes.io/name: sedex-client
  policyTypes:
    - Egress
  egress:
    - ports:
        - port: 443
---
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: sedex-client
  labels:
    app.kubernetes.io/part-of: weibel
spec:
  replicas: 1
  serviceName: sedex-client
  selector:
    matchLabels:
      app.kubernetes.io/name: sedex-client
  template:
    metadata:
      labels:
        app.kubernetes.io/name: sedex-client
        app.kubernetes.io/part-of: weibel
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 1000
        runAsGroup: 1000
        fsGroup: 1000
        fsGroupChangePolicy: OnRootMismatch
        seccompProfile:
          type: RuntimeDefault
      terminationGracePeriodSeconds: 70
      initContainers:
        - name: init
          image: sedexch/sedex-client:latest
          resources:
            limits:
              memory: 2Gi
            requests:
              cpu: 100m
              memory: 1Gi
          securityContext:
            allowPrivilegeEscalation: false
            capabilities:
              drop:
                - ALL
          volumeMounts:
            - name: sedex-data
              mountPath: /sedex-data
            - name: sedex-monitoring
              mountPath: /sedex-data/monitoring
            - name: sedex-interface
              mountPath: /sedex-interface
          workingDir: /sedex-data
          command:
            - sh
            - -c
            - |
              # Runs in /sedex-data before every start of the client. A second initial configuration can cost the
              # keystore and messages, so it happens only on a volume that holds nothing but a mount point.
              set -eu
              files=$(ls -A)
              if echo "$files" | grep -q -v -x -e '' -e monitoring -e lost+found -e .snapshot; then
                echo "The volume is in use, and stays as it is."
              elif [ -z "${SEDEX_ID:-}" ]; then
                echo "The volume is empty, and the client's init secret is missing or has no SEDEX_ID." >&2
                exit 1
              elif [ -n "${SEDEX_OTP:-${OTP:-}}" ]; then
                exec init-container-new-cert.sh
              else
                exec init-container-existing-cert.sh
              fi
          envFrom:
            - secretRef:
                name: sedex-client-init
                optional: true
      containers:
        - name: sedex-client
          image: sedexch/sedex-client:latest
          resources:
            limits:
              memory: 2Gi
            requests:
              cpu: 100m
              memory: 1Gi
          securityContext:
            allowPrivilegeEscalation: false
            capabilities:
              drop:
                - ALL
          volumeMounts:
            - name: sedex-data
              mountPath: /sedex-data
            - name: sedex-monitoring
              mountPath: /sedex-data/monitoring
            - name: sedex-interface
              mountPath: /sedex-interface
          readinessProbe:
            exec:
              command:
                - /opt/sedex-client/scripts/check-health.sh
            periodSeconds: 30
            timeoutSeconds: 10
      volumes:
        - name: sedex-data
          persistentVolumeClaim:
            claimName: sedex-data
        - name: sedex-interface
          persistentVolumeClaim:
            claimName: sedex-interface
        - name: sedex-monitoring
          persistentVolumeClaim:
            claimName: sedex-monitoring
