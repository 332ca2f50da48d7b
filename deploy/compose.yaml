# docs/operations.md says how to fill .env, secrets/ and platforms/ first.
name: jacketwatch

x-common: &common
  restart: unless-stopped
  logging:
    driver: local  # it rotates

services:
  jacketwatch:
    <<: *common
    build: {context: .., dockerfile: deploy/Dockerfile}
    init: true
    stop_grace_period: 2m
    entrypoint: [sh, -c]
    command:
      - exec jacketwatch serve /platforms/*.yaml --data /data --host 0.0.0.0 --port 8000
        --broker mqtts://mosquitto:8883 --keep-days 30 --log-json
    environment:
      JACKETWATCH_ADMIN_TOKEN: ${ADMIN_TOKEN:?}
      JACKETWATCH_DATABASE_URL: postgresql://jacketwatch:${POSTGRES_PASSWORD:?}@postgresql:5432/jacketwatch
      JACKETWATCH_INFLUXDB_URL: http://jacketwatch:${INFLUXDB_PASSWORD:?}@influxdb:8086/jacketwatch
      JACKETWATCH_MQTT_USERNAME: jacketwatch/service
      JACKETWATCH_MQTT_PASSWORD: ${MQTT_PASSWORD:?}
      JACKETWATCH_MQTT_CA_FILE: /ca.crt
      JACKETWATCH_WEBHOOK_URL: ${WEBHOOK_URL:-}
      JACKETWATCH_WEBHOOK_SECRET: ${WEBHOOK_SECRET:-}
      JACKETWATCH_SMTP_URL: ${SMTP_URL:-}
      JACKETWATCH_MAIL_FROM: ${MAIL_FROM:-}
      JACKETWATCH_MAIL_TO: ${MAIL_TO:-}
    ports: ["127.0.0.1:8000:8000"]  # put a TLS proxy in front
    volumes:
      - service:/data
      - ./platforms:/platforms:ro
      - ./secrets/ca.crt:/ca.crt:ro
    depends_on:
      postgresql: {condition: service_healthy}
      influxdb: {condition: service_started}
      mosquitto: {condition: service_started}

  mosquitto:
    <<: *common
    image: eclipse-mosquitto:2.0.22
    ports: ["8883:8883"]
    volumes:
      - mosquitto:/mosquitto/data
      - ./mosquitto:/mosquitto/config:ro
      - ./secrets:/mosquitto/secrets:ro

  influxdb:
    <<: *common
    image: influxdb:1.11.8
    environment:
      INFLUXDB_DB: jacketwatch
      INFLUXDB_HTTP_AUTH_ENABLED: "true"
      INFLUXDB_ADMIN_USER: admin
      INFLUXDB_ADMIN_PASSWORD: ${INFLUXDB_ADMIN_PASSWORD:?}
      INFLUXDB_USER: jacketwatch
      INFLUXDB_USER_PASSWORD: ${INFLUXDB_PASSWORD:?}
    volumes:
      - influxdb:/var/lib/influxdb
      - ./influxdb/influxdb.conf:/etc/influxdb/influxdb.conf:ro

  postgresql:
    <<: *common
    image: postgres:15.14-bookworm
    command: [postgres, -c, config_file=/etc/postgresql/postgresql.conf]
    environment:
      POSTGRES_USER: postgres
      POSTGRES_PASSWORD: ${POSTGRES_ADMIN_PASSWORD:?}
      JACKETWATCH_PASSWORD: ${POSTGRES_PASSWORD:?}
    healthcheck:
      test: [CMD, pg_isready, -h, 127.0.0.1]
      interval: 5s
      start_period: 1m
    volumes:
      - postgresql:/var/lib/postgresql/data
      - ./postgresql/postgresql.conf:/etc/postgresql/postgresql.conf:ro
      - ./postgresql/pg_hba.conf:/etc/postgresql/pg_hba.conf:ro
      - ./postgresql/create.sql:/docker-entrypoint-initdb.d/create.sql:ro

volumes:
  service:
  mosquitto:
  influxdb:
  postgresql:
