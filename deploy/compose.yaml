# Two replicas behind nginx, sharing Redis: docker compose -f deploy/compose.yaml up --build
name: sfs-explorer

x-confined: &confined
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  restart: unless-stopped

services:
  proxy:
    <<: *confined
    image: nginxinc/nginx-unprivileged:1.28-alpine
    ports: ["${PORT:-8050}:8080"]
    volumes: ["./nginx.conf:/etc/nginx/conf.d/default.conf:ro"]
    # Uploads wait here on their way in, and so never reach a disk.
    tmpfs: ["/tmp:size=512m,mode=1777"]
    depends_on:
      app: {condition: service_healthy, restart: true}

  app:
    <<: *confined
    build: ..
    image: sfs-explorer
    deploy: {replicas: 2}
    environment:
      REDIS_URL: redis://redis:6379
      SFS_PATH_PREFIX: ${SFS_PATH_PREFIX:-}
      SFS_EMBED_IN: ${SFS_EMBED_IN:-}
    tmpfs: ["/tmp:size=128m,mode=1777"]

  redis:
    <<: *confined
    image: redis:7-alpine
    user: "65534:65534"
    command: [redis-server, --save, "", --maxmemory, 256mb, --maxmemory-policy, allkeys-lru]
