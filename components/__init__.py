"""The web side of SFS Explorer: pages, controls, charts, links, the cache and the HTTP API."""

import os

# The matrices are small. BLAS threads would only spin on cores that other requests need.
for _variable in ("OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"):
    os.environ.setdefault(_variable, "1")
