# Generated from infra/helm/weibel by `npm run manifests`.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: weibel-api
  labels:
    app.kubernetes.io/name: weibel
    app.kubernetes.io/part-of: weibel
spec:
  strategy:
    type: RollingUpdate
    rollingUpdate:
      maxSurge: 1
      maxUnavailable: 0
  selector:
    matchLabels:
      app.kubernetes.io/name: weibel
      app.kubernetes.io/component: api
  template:
    metadata:
      labels:
        app.kubernetes.io/name: weibel
        app.kubernetes.io/component: api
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
      terminationGracePeriodSeconds: 40
      containers:
        - name: weibel
          image: weibel:0.2.0
          imagePullPolicy: IfNotPresent
          args:
            - run
            - api
          ports:
            - name: http
              containerPort: 8080
          envFrom:
            - configMapRef:
                name: weibel-env
          env:
            - name: DATABASE_URL_FILE
              value: /etc/weibel-secrets/DATABASE_URL
            - name: REDIS_URL_FILE
              value: /etc/weibel-secrets/REDIS_URL
            - name: WEIBEL_API_TOKEN_FILE
              value: /etc/weibel-secrets/WEIBEL_API_TOKEN
            - name: WEIBEL_OIDC_CLIENT_SECRET_FILE
              value: /etc/weibel-secrets/WEIBEL_OIDC_CLIENT_SECRET
            - name: POD_NAME
              valueFrom:
                fieldRef:
                  fieldPath: metadata.name
            - name: POD_NAMESPACE
              valueFrom:
                fieldRef:
                  fieldPath: metadata.namespace
            - name: OTEL_RESOURCE_ATTRIBUTES
              value: service.namespace=$(POD_NAMESPACE),k8s.pod.name=$(POD_NAME),$(OTEL_RESOURCE_ATTRIBUTES)
          resources:
            limits:
              memory: 2048Mi
            requests:
              cpu: 100m
              memory: 256Mi
          startupProbe:
            httpGet:
              path: /healthz
              port: http
              scheme: HTTP
            periodSeconds: 3
            timeoutSeconds: 3
            failureThreshold: 200
          livenessProbe:
            httpGet:
              path: /healthz
              port: http
              scheme: HTTP
            periodSeconds: 15
            timeoutSeconds: 10
            failureThreshold: 4
          readinessProbe:
            httpGet:
              path: /readyz?waiting=ok
              port: http
              scheme: HTTP
            periodSeconds: 5
            timeoutSeconds: 5
          lifecycle:
            preStop:
              exec:
                command:
                  - sleep
                  - "5"
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop:
                - ALL
          volumeMounts:
            - name: config
              mountPath: /etc/weibel
              readOnly: true
            - name: secrets
              mountPath: /etc/weibel-secrets
              readOnly: true
            - name: tls
              mountPath: /etc/weibel-tls
              readOnly: true
            - name: data
              mountPath: /data
            - name: sedex-interface
              mountPath: /sedex-interface
            - name: exchange
              mountPath: /exchange
            - name: tmp
              mountPath: /tmp
      volumes:
        - name: config
          configMap:
            name: weibel-config
        - name: secrets
          projected:
            defaultMode: 288
            sources:
              - secret:
                  name: weibel
                  items:
                    - key: DATABASE_URL
                      path: DATABASE_URL
              - secret:
                  name: weibel
                  items:
                    - key: REDIS_URL
                      path: REDIS_URL
              - secret:
                  name: weibel
                  items:
                    - key: WEIBEL_API_TOKEN
                      path: WEIBEL_API_TOKEN
              - secret:
                  name: weibel
                  items:
                    - key: WEIBEL_OIDC_CLIENT_SECRET
                      path: WEIBEL_OIDC_CLIENT_SECRET
                  optional: true
        - name: tls
          secret:
            secretName: weibel-tls
            optional: true
        - name: data
          persistentVolumeClaim:
            claimName: weibel-data
        - name: exchange
          persistentVolumeClaim:
            claimName: weibel-exchange
        - name: sedex-interface
          persistentVolumeClaim:
            claimName: sedex-interface
        - name: tmp
          emptyDir: {}
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: weibel-batch-rp-daily
  labels:
    app.kubernetes.io/name: weibel
    app.kubernetes.io/part-of: weibel
spec:
  strategy:
    type: RollingUpdate
    rollingUpdate:
      maxSurge: 1
      maxUnavailable: 0
  selector:
    matchLabels:
      app.kubernetes.io/name: weibel
      app.kubernetes.io/component: batch-rp-daily
  template:
    metadata:
      labels:
        app.kubernetes.io/name: weibel
        app.kubernetes.io/component: batch-rp-daily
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
      terminationGracePeriodSeconds: 40
      containers:
        - name: weibel
          image: weibel:0.2.0
          imagePullPolicy: IfNotPresent
          args:
            - run
            - batch-rp-daily
          ports:
            - name: http
              containerPort: 8080
          envFrom:
            - configMapRef:
                name: weibel-env
          env:
            - name: DATABASE_URL_FILE
              value: /etc/weibel-secrets/DATABASE_URL
            - name: REDIS_URL_FILE
              value: /etc/weibel-secrets/REDIS_URL
            - name: POD_NAME
              valueFrom:
                fieldRef:
                  fieldPath: metadata.name
            - name: POD_NAMESPACE
              valueFrom:
                fieldRef:
                  fieldPath: metadata.namespace
            - name: OTEL_RESOURCE_ATTRIBUTES
              value: service.namespace=$(POD_NAMESPACE),k8s.pod.name=$(POD_NAME),$(OTEL_RESOURCE_ATTRIBUTES)
          resources:
            limits:
              memory: 1024Mi
            requests:
              cpu: 50m
              memory: 384Mi
          startupProbe:
            httpGet:
              path: /healthz
              port: http
              scheme: HTTP
            periodSeconds: 3
            timeoutSeconds: 3
            failureThreshold: 200
          livenessProbe:
            httpGet:
              path: /healthz
              port: http
              scheme: HTTP
            periodSeconds: 15
            timeoutSeconds: 10
            failureThreshold: 4
          readinessProbe:
            httpGet:
              path: /readyz?waiting=ok
              port: http
              scheme: HTTP
            periodSeconds: 5
            timeoutSeconds: 5
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop:
                - ALL
          volumeMounts:
            - name: config
              mountPath: /etc/weibel
              readOnly: true
            - name: secrets
              mountPath: /etc/weibel-secrets
              readOnly: true
            - name: tls
              mountPath: /etc/weibel-tls
              readOnly: true
            - name: data
              mountPath: /data
            - name: sedex-interface
              mountPath: /sedex-interface
            - name: exchange
              mountPath: /exchange
            - name: tmp
              mountPath: /tmp
      volumes:
        - name: config
          configMap:
            name: weibel-config
        - name: secrets
          projected:
            defaultMode: 288
            sources:
              - secret:
                  name: weibel
                  items:
                    - key: DATABASE_URL
                      path: DATABASE_URL
              - secret:
                  name: weibel
                  items:
                    - key: REDIS_URL
                      path: REDIS_URL
        - name: tls
          secret:
            secretName: weibel-tls
            optional: true
        - name: data
          persistentVolumeClaim:
            claimName: weibel-data
        - name: exchange
          persistentVolumeClaim:
            claimName: weibel-exchange
        - name: sedex-interface
          persistentVolumeClaim:
            claimName: sedex-interface
        - name: tmp
          emptyDir: {}
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: weibel-deliver
  labels:
    app.kubernetes.io/name: weibel
    app.kubernetes.io/part-of: weibel
spec:
  strategy:
    type: RollingUpdate
    rollingUpdate:
      maxSurge: 1
      maxUnavailable: 0
  selector:
    matchLabels:
      app.kubernetes.io/name: weibel
      app.kubernetes.io/component: deliver
  template:
    metadata:
      labels:
        app.kubernetes.io/name: weibel
        app.kubernetes.io/component: deliver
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
      terminationGracePeriodSeconds: 40
      containers:
        - name: weibel
          image: weibel:0.2.0
          imagePullPolicy: IfNotPresent
          args:
            - run
            - deliver
          ports:
            - name: http
              containerPort: 8080
          envFrom:
            - configMapRef:
                name: weibel-env
          env:
            - name: DATABASE_URL_FILE
              value: /etc/weibel-secrets/DATABASE_URL
            - name: REDIS_URL_FILE
              value: /etc/weibel-secrets/REDIS_URL
            - name: WEIBEL_WEBHOOK_SECRET_FILE
              value: /etc/weibel-secrets/WEIBEL_WEBHOOK_SECRET
            - name: POD_NAME
              valueFrom:
                fieldRef:
                  fieldPath: metadata.name
            - name: POD_NAMESPACE
              valueFrom:
                fieldRef:
                  fieldPath: metadata.namespace
            - name: OTEL_RESOURCE_ATTRIBUTES
              value: service.namespace=$(POD_NAMESPACE),k8s.pod.name=$(POD_NAME),$(OTEL_RESOURCE_ATTRIBUTES)
          resources:
            limits:
              memory: 768Mi
            requests:
              cpu: 100m
              memory: 256Mi
          startupProbe:
            httpGet:
              path: /healthz
              port: http
              scheme: HTTP
            periodSeconds: 3
            timeoutSeconds: 3
            failureThreshold: 200
          livenessProbe:
            httpGet:
              path: /healthz
              port: http
              scheme: HTTP
            periodSeconds: 15
            timeoutSeconds: 10
            failureThreshold: 4
          readinessProbe:
            httpGet:
              path: /readyz?waiting=ok
              port: http
              scheme: HTTP
            periodSeconds: 5
            timeoutSeconds: 5
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop:
                - ALL
          volumeMounts:
            - name: config
              mountPath: /etc/weibel
              readOnly: true
            - name: secrets
              mountPath: /etc/weibel-secrets
              readOnly: true
            - name: tls
              mountPath: /etc/weibel-tls
              readOnly: true
            - name: data
              mountPath: /data
            - name: sedex-interface
              mountPath: /sedex-interface
            - name: exchange
              mountPath: /exchange
            - name: tmp
              mountPath: /tmp
      volumes:
        - name: config
          configMap:
            name: weibel-config
        - name: secrets
          projected:
            defaultMode: 288
            sources:
              - secret:
                  name: weibel
                  items:
                    - key: DATABASE_URL
                      path: DATABASE_URL
              - secret:
                  name: weibel
                  items:
                    - key: REDIS_URL
                      path: REDIS_URL
              - secret:
                  name: weibel
                  items:
                    - key: WEIBEL_WEBHOOK_SECRET
                      path: WEIBEL_WEBHOOK_SECRET
                  optional: true
        - name: tls
          secret:
            secretName: weibel-tls
            optional: true
        - name: data
          persistentVolumeClaim:
            claimName: weibel-data
        - name: exchange
          persistentVolumeClaim:
            claimName: weibel-exchange
        - name: sedex-interface
          persistentVolumeClaim:
            claimName: sedex-interface
        - name: tmp
          emptyDir: {}
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: weibel-dispatch
  labels:
    app.kubernetes.io/name: weibel
    app.kubernetes.io/part-of: weibel
spec:
  strategy:
    type: RollingUpdate
    rollingUpdate:
      maxSurge: 1
      maxUnavailable: 0
  selector:
    matchLabels:
      app.kubernetes.io/name: weibel
      app.kubernetes.io/component: dispatch
  template:
    metadata:
      labels:
        app.kubernetes.io/name: weibel
        app.kubernetes.io/component: dispatch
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
      terminationGracePeriodSeconds: 40
      containers:
        - name: weibel
          image: weibel:0.2.0
          imagePullPolicy: IfNotPresent
          args:
            - run
            - dispatch
          ports:
            - name: http
              containerPort: 8080
          envFrom:
            - configMapRef:
                name: weibel-env
          env:
            - name: DATABASE_URL_FILE
              value: /etc/weibel-secrets/DATABASE_URL
            - name: REDIS_URL_FILE
              value: /etc/weibel-secrets/REDIS_URL
            - name: POD_NAME
              valueFrom:
                fieldRef:
                  fieldPath: metadata.name
            - name: POD_NAMESPACE
              valueFrom:
                fieldRef:
                  fieldPath: metadata.namespace
            - name: OTEL_RESOURCE_ATTRIBUTES
              value: service.namespace=$(POD_NAMESPACE),k8s.pod.name=$(POD_NAME),$(OTEL_RESOURCE_ATTRIBUTES)
          resources:
            limits:
              memory: 512Mi
            requests:
              cpu: 50m
              memory: 192Mi
          startupProbe:
            httpGet:
              path: /healthz
              port: http
              scheme: HTTP
            periodSeconds: 3
            timeoutSeconds: 3
            failureThreshold: 200
          livenessProbe:
            httpGet:
              path: /healthz
              port: http
              scheme: HTTP
            periodSeconds: 15
            timeoutSeconds: 10
            failureThreshold: 4
          readinessProbe:
            httpGet:
              path: /readyz?waiting=ok
              port: http
              scheme: HTTP
            periodSeconds: 5
            timeoutSeconds: 5
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop:
                - ALL
          volumeMounts:
            - name: config
              mountPath: /etc/weibel
              readOnly: true
            - name: secrets
              mountPath: /etc/weibel-secrets
              readOnly: true
            - name: tls
              mountPath: /etc/weibel-tls
              readOnly: true
            - name: data
              mountPath: /data
            - name: sedex-interface
              mountPath: /sedex-interface
            - name: exchange
              mountPath: /exchange
            - name: tmp
              mountPath: /tmp
      volumes:
        - name: config
          configMap:
            name: weibel-config
        - name: secrets
          projected:
            defaultMode: 288
            sources:
              - secret:
                  name: weibel
                  items:
                    - key: DATABASE_URL
                      path: DATABASE_URL
              - secret:
                  name: weibel
                  items:
                    - key: REDIS_URL
                      path: REDIS_URL
        - name: tls
          secret:
            secretName: weibel-tls
            optional: true
        - name: data
          persistentVolumeClaim:
            claimName: weibel-data
        - name: exchange
          persistentVolumeClaim:
            claimName: weibel-exchange
        - name: sedex-interface
          persistentVolumeClaim:
            claimName: sedex-interface
        - name: tmp
          emptyDir: {}
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: weibel-ingest
  labels:
    app.kubernetes.io/name: weibel
    app.kubernetes.io/part-of: weibel
spec:
  strategy:
    type: RollingUpdate
    rollingUpdate:
      maxSurge: 1
      maxUnavailable: 0
  selector:
    matchLabels:
      app.kubernetes.io/name: weibel
      app.kubernetes.io/component: ingest
  template:
    metadata:
      labels:
        app.kubernetes.io/name: weibel
        app.kubernetes.io/component: ingest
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
      terminationGracePeriodSeconds: 40
      containers:
        - name: weibel
          image: weibel:0.2.0
          imagePullPolicy: IfNotPresent
          args:
            - run
            - ingest
          ports:
            - name: http
              containerPort: 8080
          envFrom:
            - configMapRef:
                name: weibel-env
          env:
            - name: DATABASE_URL_FILE
              value: /etc/weibel-secrets/DATABASE_URL
            - name: REDIS_URL_FILE
              value: /etc/weibel-secrets/REDIS_URL
            - name: POD_NAME
              valueFrom:
                fieldRef:
                  fieldPath: metadata.name
            - name: POD_NAMESPACE
              valueFrom:
                fieldRef:
                  fieldPath: metadata.namespace
            - name: OTEL_RESOURCE_ATTRIBUTES
              value: service.namespace=$(POD_NAMESPACE),k8s.pod.name=$(POD_NAME),$(OTEL_RESOURCE_ATTRIBUTES)
          resources:
            limits:
              memory: 512Mi
            requests:
              cpu: 100m
              memory: 256Mi
          startupProbe:
            httpGet:
              path: /healthz
              port: http
              scheme: HTTP
            periodSeconds: 3
            timeoutSeconds: 3
            failureThreshold: 200
          livenessProbe:
            httpGet:
              path: /healthz
              port: http
              scheme: HTTP
            periodSeconds: 15
            timeoutSeconds: 10
            failureThreshold: 4
          readinessProbe:
            httpGet:
              path: /readyz?waiting=ok
              port: http
              scheme: HTTP
            periodSeconds: 5
            timeoutSeconds: 5
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop:
                - ALL
          volumeMounts:
            - name: config
              mountPath: /etc/weibel
              readOnly: true
            - name: secrets
              mountPath: /etc/weibel-secrets
              readOnly: true
            - name: tls
              mountPath: /etc/weibel-tls
              readOnly: true
            - name: data
              mountPath: /data
            - name: sedex-interface
              mountPath: /sedex-interface
            - name: exchange
              mountPath: /exchange
            - name: tmp
              mountPath: /tmp
      volumes:
        - name: config
          configMap:
            name: weibel-config
        - name: secrets
          projected:
            defaultMode: 288
            sources:
              - secret:
                  name: weibel
                  items:
                    - key: DATABASE_URL
                      path: DATABASE_URL
              - secret:
                  name: weibel
                  items:
                    - key: REDIS_URL
                      path: REDIS_URL
        - name: tls
          secret:
            secretName: weibel-tls
            optional: true
        - name: data
          persistentVolumeClaim:
            claimName: weibel-data
        - name: exchange
          persistentVolumeClaim:
            claimName: weibel-exchange
        - name: sedex-interface
          persistentVolumeClaim:
            claimName: sedex-interface
        - name: tmp
          emptyDir: {}
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: weibel-process-rp
  labels:
    app.kubernetes.io/name: weibel
    app.kubernetes.io/part-of: weibel
spec:
  strategy:
    type: RollingUpdate
    rollingUpdate:
      maxSurge: 1
      maxUnavailable: 0
  selector:
    matchLabels:
      app.kubernetes.io/name: weibel
      app.kubernetes.io/component: process-rp
  template:
    metadata:
      labels:
        app.kubernetes.io/name: weibel
        app.kubernetes.io/component: process-rp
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
      terminationGracePeriodSeconds: 40
      containers:
        - name: weibel
          image: weibel:0.2.0
          imagePullPolicy: IfNotPresent
          args:
            - run
            - process-rp
          ports:
            - name: http
              containerPort: 8080
          envFrom:
            - configMapRef:
                name: weibel-env
          env:
            - name: DATABASE_URL_FILE
              value: /etc/weibel-secrets/DATABASE_URL
            - name: REDIS_URL_FILE
              value: /etc/weibel-secrets/REDIS_URL
            - name: POD_NAME
              valueFrom:
                fieldRef:
                  fieldPath: metadata.name
            - name: POD_NAMESPACE
              valueFrom:
                fieldRef:
                  fieldPath: metadata.namespace
            - name: OTEL_RESOURCE_ATTRIBUTES
              value: service.namespace=$(POD_NAMESPACE),k8s.pod.name=$(POD_NAME),$(OTEL_RESOURCE_ATTRIBUTES)
          resources:
            limits:
              memory: 768Mi
            requests:
              cpu: 100m
              memory: 256Mi
          startupProbe:
            httpGet:
              path: /healthz
              port: http
              scheme: HTTP
            periodSeconds: 3
            timeoutSeconds: 3
            failureThreshold: 200
          livenessProbe:
            httpGet:
              path: /healthz
              port: http
              scheme: HTTP
            periodSeconds: 15
            timeoutSeconds: 10
            failureThreshold: 4
          readinessProbe:
            httpGet:
              path: /readyz?waiting=ok
              port: http
              scheme: HTTP
            periodSeconds: 5
            timeoutSeconds: 5
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop:
                - ALL
          volumeMounts:
            - name: config
              mountPath: /etc/weibel
              readOnly: true
            - name: secrets
              mountPath: /etc/weibel-secrets
              readOnly: true
            - name: tls
              mountPath: /etc/weibel-tls
              readOnly: true
            - name: data
              mountPath: /data
            - name: sedex-interface
              mountPath: /sedex-interface
            - name: exchange
              mountPath: /exchange
            - name: tmp
              mountPath: /tmp
      volumes:
        - name: config
          configMap:
            name: weibel-config
        - name: secrets
          projected:
            defaultMode: 288
            sources:
              - secret:
                  name: weibel
                  items:
                    - key: DATABASE_URL
                      path: DATABASE_URL
              - secret:
                  name: weibel
                  items:
                    - key: REDIS_URL
                      path: REDIS_URL
        - name: tls
          secret:
            secretName: weibel-tls
            optional: true
        - name: data
          persistentVolumeClaim:
            claimName: weibel-data
        - name: exchange
          persistentVolumeClaim:
            claimName: weibel-exchange
        - name: sedex-interface
          persistentVolumeClaim:
            claimName: sedex-interface
        - name: tmp
          emptyDir: {}
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: weibel-respond-within-14-days
  labels:
    app.kubernetes.io/name: weibel
    app.kubernetes.io/part-of: weibel
spec:
  strategy:
    type: RollingUpdate
    rollingUpdate:
      maxSurge: 1
      maxUnavailable: 0
  selector:
    matchLabels:
      app.kubernetes.io/name: weibel
      app.kubernetes.io/component: respond-within-14-days
  template:
    metadata:
      labels:
        app.kubernetes.io/name: weibel
        app.kubernetes.io/component: respond-within-14-days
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
      terminationGracePeriodSeconds: 40
      containers:
        - name: weibel
          image: weibel:0.2.0
          imagePullPolicy: IfNotPresent
          args:
            - run
            - respond-within-14-days
          ports:
            - name: http
              containerPort: 8080
          envFrom:
            - configMapRef:
                name: weibel-env
          env:
            - name: DATABASE_URL_FILE
              value: /etc/weibel-secrets/DATABASE_URL
            - name: REDIS_URL_FILE
              value: /etc/weibel-secrets/REDIS_URL
            - name: POD_NAME
              valueFrom:
                fieldRef:
                  fieldPath: metadata.name
            - name: POD_NAMESPACE
              valueFrom:
                fieldRef:
                  fieldPath: metadata.namespace
            - name: OTEL_RESOURCE_ATTRIBUTES
              value: service.namespace=$(POD_NAMESPACE),k8s.pod.name=$(POD_NAME),$(OTEL_RESOURCE_ATTRIBUTES)
          resources:
            limits:
              memory: 512Mi
            requests:
              cpu: 50m
              memory: 192Mi
          startupProbe:
            httpGet:
              path: /healthz
              port: http
              scheme: HTTP
            periodSeconds: 3
            timeoutSeconds: 3
            failureThreshold: 200
          livenessProbe:
            httpGet:
              path: /healthz
              port: http
              scheme: HTTP
            periodSeconds: 15
            timeoutSeconds: 10
            failureThreshold: 4
          readinessProbe:
            httpGet:
              path: /readyz?waiting=ok
              port: http
              scheme: HTTP
            periodSeconds: 5
            timeoutSeconds: 5
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop:
                - ALL
          volumeMounts:
            - name: config
              mountPath: /etc/weibel
              readOnly: true
            - name: secrets
              mountPath: /etc/weibel-secrets
              readOnly: true
            - name: tls
              mountPath: /etc/weibel-tls
              readOnly: true
            - name: data
              mountPath: /data
            - name: sedex-interface
              mountPath: /sedex-interface
            - name: exchange
              mountPath: /exchange
            - name: tmp
              mountPath: /tmp
      volumes:
        - name: config
          configMap:
            name: weibel-config
        - name: secrets
          projected:
            defaultMode: 288
            sources:
              - secret:
                  name: weibel
                  items:
                    - key: DATABASE_URL
                      path: DATABASE_URL
              - secret:
                  name: weibel
                  items:
                    - key: REDIS_URL
                      path: REDIS_URL
        - name: tls
          secret:
            secretName: weibel-tls
            optional: true
        - name: data
          persistentVolumeClaim:
            claimName: weibel-data
        - name: exchange
          persistentVolumeClaim:
            claimName: weibel-exchange
        - name: sedex-interface
          persistentVolumeClaim:
            claimName: sedex-interface
        - name: tmp
          emptyDir: {}
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: weibel-route-misaddressed
  labels:
    app.kubernetes.io/name: weibel
    app.kubernetes.io/part-of: weibel
spec:
  strategy:
    type: RollingUpdate
    rollingUpdate:
      maxSurge: 1
      maxUnavailable: 0
  selector:
    matchLabels:
      app.kubernetes.io/name: weibel
      app.kubernetes.io/component: route-misaddressed
  template:
    metadata:
      labels:
        app.kubernetes.io/name: weibel
        app.kubernetes.io/component: route-misaddressed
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
      terminationGracePeriodSeconds: 40
      containers:
        - name: weibel
          image: weibel:0.2.0
          imagePullPolicy: IfNotPresent
          args:
            - run
            - route-misaddressed
          ports:
            - name: http
              containerPort: 8080
          envFrom:
            - configMapRef:
                name: weibel-env
          env:
            - name: DATABASE_URL_FILE
              value: /etc/weibel-secrets/DATABASE_URL
            - name: REDIS_URL_FILE
              value: /etc/weibel-secrets/REDIS_URL
            - name: POD_NAME
              valueFrom:
                fieldRef:
                  fieldPath: metadata.name
            - name: POD_NAMESPACE
              valueFrom:
                fieldRef:
                  fieldPath: metadata.namespace
            - name: OTEL_RESOURCE_ATTRIBUTES
              value: service.namespace=$(POD_NAMESPACE),k8s.pod.name=$(POD_NAME),$(OTEL_RESOURCE_ATTRIBUTES)
          resources:
            limits:
              memory: 512Mi
            requests:
              cpu: 50m
              memory: 192Mi
          startupProbe:
            httpGet:
              path: /healthz
              port: http
              scheme: HTTP
            periodSeconds: 3
            timeoutSeconds: 3
            failureThreshold: 200
          livenessProbe:
            httpGet:
              path: /healthz
              port: http
              scheme: HTTP
            periodSeconds: 15
            timeoutSeconds: 10
            failureThreshold: 4
          readinessProbe:
            httpGet:
              path: /readyz?waiting=ok
              port: http
              scheme: HTTP
            periodSeconds: 5
            timeoutSeconds: 5
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop:
                - ALL
          volumeMounts:
            - name: config
              mountPath: /etc/weibel
              readOnly: true
            - name: secrets
              mountPath: /etc/weibel-secrets
              readOnly: true
            - name: tls
              mountPath: /etc/weibel-tls
              readOnly: true
            - name: data
              mountPath: /data
            - name: sedex-interface
              mountPath: /sedex-interface
            - name: exchange
              mountPath: /exchange
            - name: tmp
              mountPath: /tmp
      volumes:
        - name: config
          configMap:
            name: weibel-config
        - name: secrets
          projected:
            defaultMode: 288
            sources:
              - secret:
                  name: weibel
                  items:
                    - key: DATABASE_URL
                      path: DATABASE_URL
              - secret:
                  name: weibel
                  items:
                    - key: REDIS_URL
                      path: REDIS_URL
        - name: tls
          secret:
            secretName: weibel-tls
            optional: true
        - name: data
          persistentVolumeClaim:
            claimName: weibel-data
        - name: exchange
          persistentVolumeClaim:
            claimName: weibel-exchange
        - name: sedex-interface
          persistentVolumeClaim:
            claimName: sedex-interface
        - name: tmp
          emptyDir: {}
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: weibel-validate
  labels:
    app.kubernetes.io/name: weibel
    app.kubernetes.io/part-of: weibel
spec:
  strategy:
    type: RollingUpdate
    rollingUpdate:
      maxSurge: 1
      maxUnavailable: 0
  selector:
    matchLabels:
      app.kubernetes.io/name: weibel
      app.kubernetes.io/component: validate
  template:
    metadata:
      labels:
        app.kubernetes.io/name: weibel
        app.kubernetes.io/component: validate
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
      terminationGracePeriodSeconds: 40
      containers:
        - name: weibel
          image: weibel:0.2.0
          imagePullPolicy: IfNotPresent
          args:
            - run
            - validate
          ports:
            - name: http
              containerPort: 8080
          envFrom:
            - configMapRef:
                name: weibel-env
          env:
            - name: DATABASE_URL_FILE
              value: /etc/weibel-secrets/DATABASE_URL
            - name: REDIS_URL_FILE
              value: /etc/weibel-secrets/REDIS_URL
            - name: POD_NAME
              valueFrom:
                fieldRef:
                  fieldPath: metadata.name
            - name: POD_NAMESPACE
              valueFrom:
                fieldRef:
                  fieldPath: metadata.namespace
            - name: OTEL_RESOURCE_ATTRIBUTES
              value: service.namespace=$(POD_NAMESPACE),k8s.pod.name=$(POD_NAME),$(OTEL_RESOURCE_ATTRIBUTES)
          resources:
            limits:
              memory: 1024Mi
            requests:
              cpu: 250m
              memory: 384Mi
          startupProbe:
            httpGet:
              path: /healthz
              port: http
              scheme: HTTP
            periodSeconds: 3
            timeoutSeconds: 3
            failureThreshold: 200
          livenessProbe:
            httpGet:
              path: /healthz
              port: http
              scheme: HTTP
            periodSeconds: 15
            timeoutSeconds: 10
            failureThreshold: 4
          readinessProbe:
            httpGet:
              path: /readyz?waiting=ok
              port: http
              scheme: HTTP
            periodSeconds: 5
            timeoutSeconds: 5
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop:
                - ALL
          volumeMounts:
            - name: config
              mountPath: /etc/weibel
              readOnly: true
            - name: secrets
              mountPath: /etc/weibel-secrets
              readOnly: true
            - name: tls
              mountPath: /etc/weibel-tls
              readOnly: true
            - name: data
              mountPath: /data
            - name: sedex-interface
              mountPath: /sedex-interface
            - name: exchange
              mountPath: /exchange
            - name: tmp
              mountPath: /tmp
      volumes:
        - name: config
          configMap:
            name: weibel-config
        - name: secrets
          projected:
            defaultMode: 288
            sources:
              - secret:
                  name: weibel
                  items:
                    - key: DATABASE_URL
                      path: DATABASE_URL
              - secret:
                  name: weibel
                  items:
                    - key: REDIS_URL
                      path: REDIS_URL
        - name: tls
          secret:
            secretName: weibel-tls
            optional: true
        - name: data
          persistentVolumeClaim:
            claimName: weibel-data
        - name: exchange
          persistentVolumeClaim:
            claimName: weibel-exchange
        - name: sedex-interface
          persistentVolumeClaim:
            claimName: sedex-interface
        - name: tmp
          emptyDir: {}
