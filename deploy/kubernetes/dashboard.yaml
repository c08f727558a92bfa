# It keeps telemetry in memory, and takes it from any pod. Its page asks for the token that its log shows.
apiVersion: v1
kind: Service
metadata:
  name: dashboard
spec:
  selector: { app: dashboard }
  ports:
    - { name: otlp, port: 4317, targetPort: otlp }
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: dashboard
spec:
  selector:
    matchLabels: { app: dashboard }
  template:
    metadata:
      labels: { app: dashboard }
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      containers:
        - name: dashboard
          image: mcr.microsoft.com/dotnet/aspire-dashboard:13
          env:
            - { name: ASPIRE_DASHBOARD_TELEMETRY_OPTOUT, value: "true" }
          ports:
            - { name: page, containerPort: 18888 }
            - { name: otlp, containerPort: 18889 }
          readinessProbe:
            tcpSocket: { port: otlp }
          resources:
            requests: { cpu: 100m, memory: 256Mi }
