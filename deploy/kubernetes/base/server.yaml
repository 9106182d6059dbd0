apiVersion: apps/v1
kind: Deployment
metadata:
  name: k2ga
spec:
  selector:
    matchLabels: {app: k2ga}
  template:
    metadata:
      labels: {app: k2ga}
      annotations:
        prometheus.io/scrape: "true"
        prometheus.io/port: "9464"
    spec:
      # Longer than the server's own --grace-period of 20 s.
      terminationGracePeriodSeconds: 30
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 10001
        runAsGroup: 10001
        seccompProfile: {type: RuntimeDefault}
      containers:
        - name: server
          image: k2ga:0.2.0
          env:
            - name: POD_IP
              valueFrom:
                fieldRef: {fieldPath: status.podIP}
            - name: K2GA_SERVER_ADVERTISE
              value: $(POD_IP):50051
          ports:
            - {name: grpc, containerPort: 50051}
            - {name: health, containerPort: 50052}
            - {name: metrics, containerPort: 9464}
          # The pool's size and the memory for admission follow these limits.
          resources:
            requests: {cpu: "4", memory: 8Gi}
            limits: {cpu: "4", memory: 8Gi}
          # Kubernetes cannot probe through TLS, so health has a plain port of its own.
          startupProbe:
            grpc: {port: 50052}
            periodSeconds: 1
            failureThreshold: 120
          readinessProbe:
            grpc: {port: 50052}
            periodSeconds: 2
          livenessProbe:
            grpc: {port: 50052}
            periodSeconds: 10
            timeoutSeconds: 5
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
---
# Headless, so that Envoy sees each replica.
apiVersion: v1
kind: Service
metadata:
  name: k2ga-replicas
spec:
  clusterIP: None
  selector: {app: k2ga}
  ports:
    - {name: grpc, port: 50051}
    - {name: metrics, port: 9464}
