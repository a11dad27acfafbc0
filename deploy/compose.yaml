# Foyer on PostgreSQL. docs/operators/hosting/installing.md says how to run it.

services:
  foyer:
    build: ..
    restart: unless-stopped
    # Every FOYER_… setting in this file reaches the server.
    env_file: .env
    environment:
      FOYER_DATABASE_URL: postgres://foyer:${POSTGRES_PASSWORD:?Set it in deploy/.env}@postgres/foyer
      FOYER_MASTER_KEY: ${FOYER_MASTER_KEY:?Set it in deploy/.env}
    # For a proxy on this machine, which adds HTTPS.
    ports: ["127.0.0.1:4000:4000"]
    # Without an SMTP server, mail is written here.
    volumes: [foyer:/data]
    read_only: true
    cap_drop: [ALL]
    depends_on:
      postgres: { condition: service_healthy }

  postgres:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_USER: foyer
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD}
    volumes: [postgres:/var/lib/postgresql/data]
    healthcheck:
      test: [CMD, pg_isready, --host=127.0.0.1, --username=foyer]
      interval: 2s
      retries: 30

volumes:
  foyer:
  postgres:
