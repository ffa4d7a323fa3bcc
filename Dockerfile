FROM python:3.11-slim AS build
COPY requirements.txt /opt/sfs/
RUN python -m venv /opt/sfs/venv \
 && /opt/sfs/venv/bin/pip install --no-cache-dir --only-binary=:all: -r /opt/sfs/requirements.txt \
 && /opt/sfs/venv/bin/pip uninstall --yes pip \
 && find /opt/sfs/venv -type d -name tests -prune -exec rm -r {} + \
 && rm -r /opt/sfs/venv/share

FROM python:3.11-slim
COPY --from=build /opt/sfs/venv /opt/sfs/venv
WORKDIR /srv/sfs
COPY app.py gunicorn.conf.py deploy/healthcheck.py ./
COPY assets assets
COPY components components
COPY sfs_core sfs_core

# Only /tmp is written to: the cache, and the simulator, which is compiled before the port opens.
ENV PORT=8050 PYTHONDONTWRITEBYTECODE=1 PYTHONUNBUFFERED=1
USER 65534:65534
EXPOSE 8050
HEALTHCHECK --interval=30s --timeout=6s --start-period=60s \
  CMD ["/opt/sfs/venv/bin/python", "healthcheck.py"]
CMD ["/opt/sfs/venv/bin/gunicorn", "app:server"]
