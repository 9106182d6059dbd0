global:
  scrape_interval: 15s
rule_files:
  - alerts.yml
scrape_configs:
  - job_name: k2ga
    dns_sd_configs:
      - names: [k2ga-replicas]
        type: A
        port: 9464
