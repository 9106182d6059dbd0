# Two replicas behind Envoy, and Prometheus: docker compose -f deploy/compose.yaml up --build
services:
  k2ga-replicas:
    build: ..
    image: k2ga
    entrypoint: [sh, -c, 'exec k2ga-server --advertise "$$(hostname -i):50051"']
    deploy:
      replicas: 2
      resources:
        limits: {cpus: "2", memory: 4g}
    read_only: true
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    stop_grace_period: 30s
  envoy:
    image: envoyproxy/envoy:v1.40.0
    volumes: ["./envoy/envoy.yaml:/etc/envoy/envoy.yaml:ro"]
    ports: ["127.0.0.1:8080:8080"]
  prometheus:
    image: prom/prometheus:v3.5.0
    volumes: ["./prometheus:/etc/prometheus:ro"]
    ports: ["127.0.0.1:9090:9090"]
