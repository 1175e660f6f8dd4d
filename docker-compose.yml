# One campus on one host, delivering to a stand-in drop. Run deploy/prepare.sh first; see docs/deployment.md.
name: fsa

x-fsa: &fsa
  build: .
  user: ${WORKER_UID:?run deploy/prepare.sh}
  init: true
  read_only: true
  cap_drop: [ALL]
  environment:
    DATABASE_URL: postgres://fsa:${POSTGRES_PASSWORD:?run deploy/prepare.sh}@postgres/fsa
    TEMPORAL_ADDRESS: temporal:7233
    FSA_CAMPUS_ID: '1'
    FSA_SFTP_HOST: drop
    FSA_SFTP_USER: campus
    FSA_SFTP_KEY_FILE: /keys/client
    FSA_SFTP_HOST_KEY: ${FSA_SFTP_HOST_KEY:?run deploy/prepare.sh}
  volumes:
    - ./deploy/keys/client:/keys/client:ro
    - ./example:/example:ro

services:
  postgres:
    image: postgres:17.6-bookworm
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

  temporal:
    image: temporalio/auto-setup:1.29.1
    restart: unless-stopped
    depends_on:
      postgres: { condition: service_healthy }
    environment:
      DB: postgres12
      DB_PORT: '5432'
      POSTGRES_SEEDS: postgres
      POSTGRES_USER: fsa
      POSTGRES_PWD: ${POSTGRES_PASSWORD:?run deploy/prepare.sh}
      DEFAULT_NAMESPACE_RETENTION: 2160h
    ports: ['127.0.0.1:7233:7233']
    healthcheck:
      test: [CMD, temporal, operator, namespace, describe, --namespace, default, --address, 'temporal:7233']
      interval: 5s
      retries: 36

  temporal-ui:
    image: temporalio/ui:2.49.1
    restart: unless-stopped
    depends_on:
      temporal: { condition: service_healthy }
    environment:
      TEMPORAL_ADDRESS: temporal:7233
      TEMPORAL_CSRF_COOKIE_INSECURE: 'true'
    ports: ['127.0.0.1:8233:8080']
    healthcheck:
      test: [CMD, wget, -q, -O, /dev/null, 'http://127.0.0.1:8080/']
      interval: 5s
      retries: 12

  drop:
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

  # Its health check is in the Dockerfile.
  worker:
    <<: *fsa
    restart: unless-stopped
    stop_grace_period: 60s
    ports: ['127.0.0.1:9464:9464']
    depends_on:
      migrate: { condition: service_completed_successfully }
      temporal: { condition: service_healthy }
      drop: { condition: service_healthy }

volumes:
  postgres:
  drop:
