rule_files: [rules.yml]

scrape_configs:
  - job_name: cyberinvest
    static_configs:
      - targets: ["127.0.0.1:9464"]
    # With a token:
    # authorization: { credentials_file: /etc/prometheus/cyberinvest-token }
