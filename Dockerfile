FROM python:3.11-slim

WORKDIR /srv
COPY requirements.txt .
RUN pip install --no-cache-dir -r requirements.txt
COPY app.py .
COPY assets assets
COPY components components
COPY sfs_core sfs_core

USER 65534:65534
EXPOSE 8050
CMD ["gunicorn", "app:server", "--bind=0.0.0.0:8050", "--workers=2", "--threads=4", \
     "--worker-tmp-dir=/dev/shm", "--no-control-socket"]
