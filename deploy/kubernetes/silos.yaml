# Silos find one another through the database, by their pods' addresses, so only HTTP needs a Service.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: silo
spec:
  replicas: 3
  selector:
    matchLabels: { app: silo }
  strategy:
    rollingUpdate: { maxSurge: 1, maxUnavailable: 0 }
  template:
    metadata:
      labels: { app: silo }
    spec:
      automountServiceAccountToken: false
      # A Service named chaosopt-silo would set CHAOSOPT_SILO_PORT to a URL.
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        fsGroup: 1654
        seccompProfile: { type: RuntimeDefault }
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: { app: silo }
      containers:
        - name: silo
          image: chaosopt
          args: [silo, --listen, 0.0.0.0, --advertise, $(POD_IP), --database-wait, 2m]
          env:
            - name: POD_IP
              valueFrom:
                fieldRef: { fieldPath: status.podIP }
            - name: CHAOSOPT_THREADS
              valueFrom:
                resourceFieldRef: { resource: requests.cpu }
            - name: PGPASSWORD
              valueFrom:
                secretKeyRef: { name: chaosopt-database, key: password }
            - name: CHAOSOPT_HTTP_TOKEN
              valueFrom:
                secretKeyRef: { name: chaosopt-http, key: token }
            - { name: CHAOSOPT_DATABASE, value: "postgres://chaosopt@postgres/chaosopt" }
            - { name: CHAOSOPT_CERTIFICATE, value: /tls/tls.crt }
            - { name: CHAOSOPT_KEY, value: /tls/tls.key }
            - { name: CHAOSOPT_CA, value: /tls/ca.crt }
            - { name: OTEL_EXPORTER_OTLP_ENDPOINT, value: "http://dashboard:4317" }
          ports:
            - { name: silo, containerPort: 11111 }
            - { name: gateway, containerPort: 30000 }
            - { name: http, containerPort: 8080 }
          # It outlasts --database-wait, during which nothing listens.
          startupProbe:
            httpGet: { path: /health/live, port: http }
            periodSeconds: 2
            failureThreshold: 90
          livenessProbe:
            httpGet: { path: /health/live, port: http }
            timeoutSeconds: 5
          readinessProbe:
            httpGet: { path: /health/ready, port: http }
            periodSeconds: 5
            timeoutSeconds: 5
          # No limit on the CPU: a throttled silo misses its peers' probes.
          resources:
            requests: { cpu: "2", memory: 512Mi }
            limits: { memory: 2Gi }
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          volumeMounts:
            - { name: tls, mountPath: /tls, readOnly: true }
            - { name: tmp, mountPath: /tmp }
      volumes:
        - name: tls
          secret: { secretName: chaosopt-tls, defaultMode: 288 } # 0440
        - name: tmp
          emptyDir: {}
---
apiVersion: v1
kind: Service
metadata:
  name: site
spec:
  selector: { app: silo }
  ports:
    - { name: http, port: 8080, targetPort: http }
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: silo
spec:
  maxUnavailable: 1
  selector:
    matchLabels: { app: silo }
