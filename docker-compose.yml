# docs/deployment.md has the first start, backups and upgrades.

x-nozzle: &nozzle
  build: .
  init: true
  security_opt: ["no-new-privileges:true"]
  cap_drop: [ALL]
  environment:
    NOZZLE_DATABASE_URL: postgresql://nozzle@postgres:5432/nozzle
    PGPASSWORD: ${POSTGRES_PASSWORD:?put a password in .env}
    NOZZLE_BROKER_URL: redis://:${REDIS_PASSWORD:?put a password of letters and digits in .env}@redis:6379/0
    NOZZLE_REQUIRE_KEYS: "true"
    NOZZLE_ALLOWED_HOSTS: ${NOZZLE_ALLOWED_HOSTS:-}
    NOZZLE_ROOT_PATH: ${NOZZLE_ROOT_PATH:-}

x-after-migration: &after-migration
  migrate: {condition: service_completed_successfully}
  redis: {condition: service_healthy}

services:
  migrate:
    <<: *nozzle
    command: [nozzle, migrate]
    depends_on:
      postgres: {condition: service_healthy}

  api:
    <<: *nozzle
    command: [nozzle, serve, --host, 0.0.0.0, --port, "8000"]
    depends_on: *after-migration
    restart: unless-stopped
    ports: ["${API_ADDRESS:-127.0.0.1:8000}:8000"]
    healthcheck:
      test: [CMD, python, -c, "import httpx; httpx.get('http://127.0.0.1:8000/api/v1/health', trust_env=False).raise_for_status()"]
      interval: 15s
      timeout: 10s
      start_period: 30s

  worker:
    <<: *nozzle
    command: [nozzle, worker, --concurrency, "${WORKER_CONCURRENCY:-2}"]
    depends_on: *after-migration
    restart: unless-stopped
    healthcheck:
      test: [CMD, python, -m, worker.health]
      interval: 30s
      timeout: 10s
      start_period: 3m

  postgres:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_USER: nozzle
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?put a password in .env}
    volumes: ["database:/var/lib/postgresql/data"]
    healthcheck:
      # Over TCP, because the server that sets up a new volume listens only on its socket.
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, nozzle]
      interval: 5s
      retries: 12

  # It has no volume: it carries only wake-up calls, and those that are lost are sent again.
  redis:
    image: redis:7
    restart: unless-stopped
    command: [redis-server, --save, "", --requirepass, "${REDIS_PASSWORD:?put a password of letters and digits in .env}"]
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD:?put a password of letters and digits in .env}
    healthcheck:
      test: [CMD-SHELL, "redis-cli ping | grep -q PONG"]
      interval: 5s
      retries: 12

volumes:
  database:
