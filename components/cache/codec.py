"""Results as bytes: a checksum, a line of JSON, then raw arrays. Reading them runs no code."""

import hashlib
import json
import math
import zlib
from collections.abc import Mapping
from typing import Any

import numpy as np

Fields = Mapping[str, Any]  # arrays of numbers, and whatever JSON holds

_TYPES = {"f": "<f8", "i": "<i8"}
_CHECKSUM = 16  # bytes
_MIN_COMPRESSED_BYTES = 20_000  # larger arrays are histograms, which are mostly zeros
_MAX_BYTES = 20_000_000


def encode(key: str, fields: Fields) -> bytes:
    arrays = {name: value for name, value in fields.items() if isinstance(value, np.ndarray)}
    plain = {name: value for name, value in fields.items() if name not in arrays}
    layout = [(name, array.dtype.kind, array.shape) for name, array in arrays.items()]
    parts = [array.astype(_TYPES[array.dtype.kind]).tobytes() for array in arrays.values()]
    raw = b"".join([json.dumps([plain, layout]).encode(), b"\n", *parts])
    body = zlib.compress(raw, level=int(sum(map(len, parts)) > _MIN_COMPRESSED_BYTES))
    return _checksum(key, body) + body


def decode(key: str, stored: bytes | None) -> Fields | None:
    """The stored fields, or None if the bytes are damaged or belong to another key."""
    if not stored or stored[:_CHECKSUM] != _checksum(key, body := stored[_CHECKSUM:]):
        return None
    try:
        head, _, rest = zlib.decompressobj().decompress(body, _MAX_BYTES).partition(b"\n")
        plain, layout = json.loads(head)
        fields, offset = dict(plain), 0
        for name, kind, shape in layout:
            array = np.frombuffer(rest, _TYPES[kind], math.prod(shape), offset)
            fields[name], offset = array.reshape(shape), offset + array.nbytes
    except (ValueError, TypeError, KeyError, zlib.error):
        return None
    return fields


def _checksum(key: str, body: bytes) -> bytes:
    return hashlib.sha256(key.encode() + body).digest()[:_CHECKSUM]
