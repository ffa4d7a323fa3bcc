"""gunicorn's settings. `gunicorn app:server` finds this file; docs/deployment.md explains them."""

from pathlib import Path

from components.hosting import workers as _workers
from components.settings import exiting_on_bad_settings, read_settings

with exiting_on_bad_settings():
    _settings = read_settings()

# gunicorn listens on 0.0.0.0:$PORT, or on 127.0.0.1:8000 if that is not set.
workers = _settings.workers  # the heavy workers come on top
worker_class = _workers.Worker
# Threads are for waiting: on a heavy worker, or on a slow network.
threads = _settings.heavy_cap + 48
worker_connections = threads + 1000
preload_app = True

timeout = _settings.heavy_seconds
graceful_timeout = 8  # Docker waits 10 seconds
keepalive = 75  # longer than proxies keep theirs, so that none reuses a closing connection

worker_tmp_dir = "/dev/shm" if Path("/dev/shm").is_dir() else None
control_socket_disable = True

on_starting, on_reload, pre_fork = _workers.on_starting, _workers.on_reload, _workers.pre_fork
