apiVersion: apps/v1
kind: Deployment
metadata:
  name: k2ga-envoy
spec:
  replicas: 2
  selector:
    matchLabels: {app: k2ga-envoy}
  template:
    metadata:
      labels: {app: k2ga-envoy}
    spec:
      automountServiceAccountToken: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 101
        seccompProfile: {type: RuntimeDefault}
      containers:
        - name: envoy
          image: envoyproxy/envoy:v1.40.0
          command: [envoy, -c, /etc/envoy/envoy.yaml, --concurrency, "2", --disable-hot-restart]
          ports:
            - {name: grpc, containerPort: 8080}
          resources:
            requests: {cpu: 250m, memory: 256Mi}
            limits: {memory: 1Gi}
          readinessProbe:
            tcpSocket: {port: 8080}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: config, mountPath: /etc/envoy, readOnly: true}
      volumes:
        - name: config
          configMap: {name: k2ga-envoy}
---
# What callers connect to.
apiVersion: v1
kind: Service
metadata:
  name: k2ga
spec:
  selector: {app: k2ga-envoy}
  ports:
    - {name: grpc, port: 8080}
