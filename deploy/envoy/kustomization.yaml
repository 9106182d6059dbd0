apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
configMapGenerator:
  - name: k2ga-envoy
    files:
      - envoy.yaml
