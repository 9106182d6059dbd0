apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: k2ga
spec:
  scaleTargetRef: {apiVersion: apps/v1, kind: Deployment, name: k2ga}
  minReplicas: 2
  maxReplicas: 10
  metrics:
    - type: Resource
      resource:
        name: cpu
        target: {type: Utilization, averageUtilization: 70}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: k2ga
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app: k2ga}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: k2ga-envoy
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app: k2ga-envoy}
