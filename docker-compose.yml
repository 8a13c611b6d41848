# Copy .env.example to .env and set API_KEYS, the providers and POSTGRES_PASSWORD.
# Then: mkdir config && docker compose up --build
# Compose reads $ in .env as a variable, so put a value that has one in single quotes. docs/deployment.md has the rest.
name: order-gateway

services:
  gateway:
    build: .
    init: true
    restart: unless-stopped
    env_file: .env
    environment:
      HOST: 0.0.0.0
      PORT: '3000'
      DATABASE_URL: postgres://gateway:${POSTGRES_PASSWORD}@postgres:5432/gateway
      REDIS_URL: redis://redis:6379
    ports:
      # Docker publishes past the host's firewall, and the gateway speaks plain HTTP. It is for the proxy in front.
      - '${PUBLISH_ADDRESS:-127.0.0.1}:${PORT:-3000}:3000'
    volumes:
      # The catalogue, certificates, adjustments and secret files. CATALOG_FILE=config/catalog.yaml holds on both sides.
      - ./config:/app/config:ro
    depends_on:
      postgres:
        condition: service_healthy
      redis:
        condition: service_healthy
    # The default driver never rotates, and the gateway logs every request.
    logging:
      driver: local
    # A request to a provider that is cut short has an unknown outcome, so let those in flight finish.
    stop_grace_period: 90s
    healthcheck:
      test:
        - CMD
        - node
        - -e
        - "fetch('http://127.0.0.1:3000/health/ready').then((reply) => process.exit(reply.ok ? 0 : 1))"
      interval: 10s
      timeout: 5s
      retries: 3
      start_period: 60s

  postgres:
    image: postgres:18
    restart: unless-stopped
    command: postgres -c max_connections=200
    shm_size: 256mb
    environment:
      POSTGRES_USER: gateway
      POSTGRES_DB: gateway
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env, in letters and digits because it goes into a URL}
    volumes:
      - postgres:/var/lib/postgresql
    stop_grace_period: 60s
    healthcheck:
      # Over TCP, because the image's first-run setup server already answers on the socket.
      test: [CMD, pg_isready, --host=127.0.0.1, --username=gateway, --dbname=gateway]
      interval: 5s
      timeout: 5s
      retries: 12

  redis:
    image: redis:7
    restart: unless-stopped
    # BullMQ cannot work with evicted keys.
    command: redis-server --maxmemory-policy noeviction --appendonly yes
    volumes:
      - redis:/data
    healthcheck:
      test: [CMD-SHELL, redis-cli ping | grep -q PONG]
      interval: 5s
      timeout: 5s
      retries: 12

volumes:
  postgres:
  redis:
