"""What the browser sends down any lane, checked."""

import base64
from dataclasses import dataclass
from typing import Any, TypeVar

from werkzeug.exceptions import BadRequest

from ..charts.figure import Look

T = TypeVar("T")

File = tuple[str, bytes]  # its name and content

_MOST_EDITS = 50
_LONGEST_TEXT, _LONGEST_LIST = 4000, 100
MOST_FILES = 20


@dataclass(frozen=True)
class Request:
    page: str
    query: str
    look: Look
    edits: list[tuple[str, Any]]
    carried: dict[str, object]  # the progress of the page's job
    files: list[File]
    ask: str
    graph: str


def parse_request(sent: object, with_files: bool) -> Request:
    if not isinstance(sent, dict):
        raise BadRequest("request must be an object")
    edits = _field(sent, "edits", list, [])
    pairs = all(isinstance(e, list) and len(e) == 2 and isinstance(e[0], str) for e in edits)
    if not pairs or len(edits) > _MOST_EDITS:
        raise BadRequest(f"edits must be at most {_MOST_EDITS} pairs of a source and a value")
    if not all(_is_flat(value) for _, value in edits):
        raise BadRequest("an edit's value must be a short text, a number, or a short list of those")
    if sent.get("files") and not with_files:
        raise BadRequest("files must be announced by ?files in the address")
    return Request(
        page=_field(sent, "page", str, ""),
        query=_field(sent, "query", str, ""),
        look=Look(*(_field(sent, name, bool, False) for name in ("dark", "narrow", "large"))),
        edits=[(source, value) for source, value in edits],
        carried=_field(sent, "carried", dict, {}),
        files=_files(_field(sent, "files", list, [])),
        ask=_field(sent, "ask", str, ""),
        graph=_field(sent, "graph", str, ""),
    )


def _is_flat(value: object) -> bool:
    items = value if isinstance(value, list) else [value]
    return len(items) <= _LONGEST_LIST and all(
        len(item) <= _LONGEST_TEXT if isinstance(item, str) else not isinstance(item, list | dict)
        for item in items
    )


def _files(sent: list[Any]) -> list[File]:
    try:
        if len(sent) <= MOST_FILES:
            return [(str.strip(name)[:200], base64.b64decode(content)) for name, content in sent]
    except (TypeError, ValueError):
        pass
    raise BadRequest(f"files must be at most {MOST_FILES} pairs of a name and base64")


def _field(sent: dict[str, Any], name: str, kind: type[T], default: T) -> T:
    value = sent.get(name, default)
    if not isinstance(value, kind):
        raise BadRequest(f"{name} must be of type {kind.__name__}")
    return value
