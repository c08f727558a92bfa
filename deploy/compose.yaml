# PostgreSQL, three silos and the Aspire dashboard. See docs/cluster.md.
name: chaosopt

x-chaosopt: &chaosopt
  build:
    context: ..
    dockerfile: deploy/Dockerfile
  networks: [cluster]
  cap_drop: [ALL]
  environment:
    CHAOSOPT_HTTP_TOKEN: ${CHAOSOPT_HTTP_TOKEN:?Set CHAOSOPT_HTTP_TOKEN to a token for the page and the API}
    CHAOSOPT_DATABASE: postgres://chaosopt@postgres/chaosopt
    PGPASSWORD: &password ${CHAOSOPT_PASSWORD:?Set CHAOSOPT_PASSWORD to a password for the database}
    # No TLS: the network is internal and no silo's port is published, so only this machine reaches them.
    CHAOSOPT_INSECURE: "true"
    # The three silos share this machine, and each would otherwise compute on all its processors.
    CHAOSOPT_THREADS: ${CHAOSOPT_THREADS:-1}
    OTEL_EXPORTER_OTLP_ENDPOINT: http://dashboard:18889
    OTEL_METRIC_EXPORT_INTERVAL: "5000"
    CHAOSOPT_TRACE_URL: http://127.0.0.1:18888

services:
  postgres:
    image: postgres:17
    environment:
      POSTGRES_USER: chaosopt
      POSTGRES_PASSWORD: *password
    volumes: ["database:/var/lib/postgresql/data"]
    networks: [cluster]
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, chaosopt]
      interval: 2s
      retries: 30
    restart: unless-stopped

  silo:
    <<: *chaosopt
    command: [silo, --listen, 0.0.0.0, --database-wait, 1m]
    deploy:
      replicas: 3
    depends_on:
      postgres:
        condition: service_healthy
    stop_grace_period: 20s
    # A silo that the cluster has declared dead exits, and rejoins by starting again.
    restart: unless-stopped

  # Offers the silos' page and API, and nothing else of their network.
  site:
    image: caddy:2
    command: [caddy, reverse-proxy, --from, ":8080", --to, "silo:8080"]
    ports: ["127.0.0.1:8080:8080"]
    networks: [cluster, default]
    restart: unless-stopped

  dashboard:
    image: mcr.microsoft.com/dotnet/aspire-dashboard:13
    environment:
      ASPIRE_DASHBOARD_UNSECURED_ALLOW_ANONYMOUS: "true"
      ASPIRE_DASHBOARD_TELEMETRY_OPTOUT: "true"
    ports: ["127.0.0.1:18888:18888"]
    networks: [cluster, default]
    restart: unless-stopped

  # docker compose run --rm client submit parking.toml --wait
  client:
    <<: *chaosopt
    profiles: [client]
    command: [list]
    working_dir: /studies
    volumes: ["${CHAOSOPT_STUDIES:-../examples}:/studies:ro"]
    healthcheck:
      disable: true

networks:
  cluster:
    internal: true

volumes:
  database:
