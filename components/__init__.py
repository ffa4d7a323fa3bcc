"""The web side of SFS Explorer: pages, controls, charts, links, the cache and the HTTP API."""

import os

# Each core has its worker already. A library's own threads would only take turns from requests.
for _library in ("OPENBLAS", "MKL", "OMP", "NUMBA"):
    os.environ.setdefault(f"{_library}_NUM_THREADS", "1")
