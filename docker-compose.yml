# One campus on one host, delivering to a stand-in drop. Run deploy/prepare.sh first; see docs/deployment.md.
# docker-compose.real.yml turns it into a real deployment.
name: fsa

x-every-service: &every-service # A core dump would hold SSNs or passwords.
  ulimits: { core: 0 }
  logging: { driver: json-file, options: { max-size: 10m, max-file: '5' } }

x-fsa: &fsa
  <<: *every-service
  build: .
  # With no group, it would be root's.
  user: ${WORKER_UID:?run deploy/prepare.sh}:${WORKER_GID:-${WORKER_UID}}
  init: true
  read_only: true
  cap_drop: [ALL]
  environment:
    DATABASE_URL: postgres://fsa:${POSTGRES_PASSWORD:?run deploy/prepare.sh}@postgres/fsa
    TEMPORAL_ADDRESS: temporal:7233
    # Compose copies the host's proxy settings into every container, and no proxy knows our names.
    no_proxy: temporal,${no_proxy:-}
    FSA_CAMPUS_ID: '1'
    FSA_SFTP_HOST: drop
    FSA_SFTP_USER: campus
    FSA_SFTP_KEY_FILE: /keys/client
    FSA_SFTP_HOST_KEY: ${FSA_SFTP_HOST_KEY:?run deploy/prepare.sh}
  volumes:
    - ./deploy/keys/client:/keys/client:ro

# Temporal's containers need nothing outside. They call each other by address, and wget ignores no_proxy.
x-no-proxy: &no-proxy { http_proxy: '', https_proxy: '', HTTP_PROXY: '', HTTPS_PROXY: '' }

x-temporal-job: &temporal-job
  <<: *every-service
  image: temporalio/admin-tools:1.29.7-tctl-1.18.4-cli-1.7.2
  entrypoint: [/bin/sh, -euc]

services:
  postgres:
    <<: *every-service
    # A volume needs the same major version, and the same Debian release for its indexes' sort order.
    image: postgres:17-bookworm
    # These keep SSNs out of its log, whoever connects.
    command: [postgres, -c, log_parameter_max_length=0, -c, log_error_verbosity=terse]
    restart: unless-stopped
    shm_size: 256mb
    environment:
      POSTGRES_USER: fsa
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?run deploy/prepare.sh}
    ports: ['127.0.0.1:5432:5432']
    volumes: ['postgres:/var/lib/postgresql/data']
    healthcheck:
      test: [CMD, pg_isready, -h, 127.0.0.1, -U, fsa]
      interval: 5s
      retries: 12

  # The jobs run at every start, and are safe to repeat. Their scripts are here, not mounted, so no umask can hide them.
  temporal-schema:
    <<: *temporal-job
    depends_on:
      postgres: { condition: service_healthy }
    environment:
      SQL_USER: fsa
      SQL_PASSWORD: ${POSTGRES_PASSWORD:?run deploy/prepare.sh}
    command:
      - |
        tool() { temporal-sql-tool --plugin postgres12 --ep postgres -p 5432 -u "$$SQL_USER" "$$@"; }
        prepare() {
          # Only the superuser may. For Temporal's own role, the roles job has done it.
          [ "$$SQL_USER" != fsa ] || tool --db "$$1" create
          tool --db "$$1" setup-schema -v 0.0
          tool --db "$$1" update-schema -d "/etc/temporal/schema/postgresql/v12/$$2/versioned"
        }
        prepare temporal temporal
        prepare temporal_visibility visibility

  temporal:
    <<: *every-service
    image: temporalio/server:1.29.7
    restart: unless-stopped
    depends_on:
      temporal-schema: { condition: service_completed_successfully }
    environment:
      <<: *no-proxy
      DB: postgres12
      DB_PORT: '5432'
      POSTGRES_SEEDS: postgres
      POSTGRES_USER: fsa
      POSTGRES_PWD: ${POSTGRES_PASSWORD:?run deploy/prepare.sh}
    ports: ['127.0.0.1:7233:7233']
    healthcheck:
      test: [CMD, nc, -z, temporal, '7233']
      interval: 5s
      retries: 36

  temporal-namespace:
    <<: *temporal-job
    depends_on:
      temporal: { condition: service_healthy }
    environment:
      <<: *no-proxy
      TEMPORAL_ADDRESS: temporal:7233
      TEMPORAL_NAMESPACE: default
    command:
      - |
        # A new namespace takes some seconds to become usable, and only then does this succeed.
        for attempt in $$(seq 60); do
          temporal task-queue describe --task-queue probe >/dev/null && exit 0
          temporal operator namespace create --namespace "$$TEMPORAL_NAMESPACE" --retention 2160h || true
          sleep 2
        done
        exit 1

  temporal-ui:
    <<: *every-service
    image: temporalio/ui:2.49.1
    restart: unless-stopped
    depends_on:
      temporal: { condition: service_healthy }
    environment:
      <<: *no-proxy
      TEMPORAL_ADDRESS: temporal:7233
      TEMPORAL_CSRF_COOKIE_INSECURE: 'true'
    ports: ['127.0.0.1:8233:8080']
    healthcheck:
      test: [CMD, wget, -q, -O, /dev/null, 'http://127.0.0.1:8080/']
      interval: 5s
      retries: 12

  drop:
    <<: *every-service
    build: { context: deploy, dockerfile: drop.Dockerfile }
    restart: unless-stopped
    ports: ['127.0.0.1:2222:22']
    volumes:
      - ./deploy/keys/host:/keys/host:ro
      - ./deploy/keys/client.pub:/keys/client.pub:ro
      - drop:/srv/drop
    healthcheck:
      test: [CMD, nc, -z, 127.0.0.1, '22']
      interval: 5s
      retries: 12

  migrate:
    <<: *fsa
    command: [migrate]
    healthcheck: { disable: true }
    depends_on:
      postgres: { condition: service_healthy }
      # For the commands that are run through this service before the first start, such as doctor.
      temporal-namespace: { condition: service_completed_successfully }

  # It leaves a paused Schedule paused.
  schedule:
    <<: *fsa
    command: [schedule, apply]
    healthcheck: { disable: true }
    depends_on:
      temporal-namespace: { condition: service_completed_successfully }

  # Its health check is in the Dockerfile.
  worker:
    <<: *fsa
    restart: unless-stopped
    stop_grace_period: 60s
    ports: ['127.0.0.1:9464:9464']
    depends_on:
      migrate: { condition: service_completed_successfully }
      schedule: { condition: service_completed_successfully }

volumes:
  postgres:
  drop:
