"""JSON to and from the browser. orjson writes a figure's arrays many times faster than Plotly."""

from typing import Any

import numpy as np
import orjson
from dash.development.base_component import Component
from flask import Response, request
from werkzeug.exceptions import BadRequest, UnsupportedMediaType


def received() -> object:
    # Another site's form cannot send this type.
    if not request.is_json:
        raise UnsupportedMediaType("Content-Type must be application/json")
    try:
        return orjson.loads(request.get_data())
    except orjson.JSONDecodeError:
        raise BadRequest("the request's body must be JSON") from None


def response(reply: object) -> Response:
    """NaN becomes null, where Plotly leaves a gap."""
    body = orjson.dumps(reply, _plain, orjson.OPT_SERIALIZE_NUMPY | orjson.OPT_NON_STR_KEYS)
    return Response(body, mimetype="application/json", headers={"Cache-Control": "no-store"})


def _plain(value: Any) -> object:
    if isinstance(value, Component):
        return value.to_plotly_json()
    if isinstance(value, np.ndarray | np.generic):  # those that are not contiguous
        return value.tolist()
    raise TypeError
