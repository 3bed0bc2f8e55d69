# Scrapes a monitor that was started with --http 8080, and evaluates the sample rules.
global:
  scrape_interval: 2s
  evaluation_interval: 2s

rule_files:
  - alerts.yml

scrape_configs:
  - job_name: open-hif
    static_configs:
      - targets: ["127.0.0.1:8080"]
