"""Passes a request to a heavy worker over a private socket, and brings the response back."""

import json
import socket
import time
from dataclasses import dataclass
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any

from flask import Flask, Request, Response
from werkzeug.exceptions import ServiceUnavailable, UnprocessableEntity
from werkzeug.test import create_environ

from ..heavy import ADMITTED

_QUEUE_SECONDS = 4


class WorkerLost(ServiceUnavailable):
    """Says so in a header, since a request that keeps ending its worker should be given up."""

    def get_headers(self, *arguments: Any, **options: Any) -> list[tuple[str, str]]:
        return [*super().get_headers(*arguments, **options), ("X-SFS-Worker-Lost", "1")]


@dataclass(frozen=True)
class Parcel:
    """A request or a response, as it crosses between processes."""

    head: dict[str, object]
    body: bytes

    def send(self, line: Connection) -> None:
        line.send_bytes(json.dumps(self.head).encode())
        line.send_bytes(self.body)

    @classmethod
    def receive(cls, line: Connection) -> "Parcel":
        return cls(json.loads(line.recv_bytes()), line.recv_bytes())

    @classmethod
    def of(cls, request: Request) -> "Parcel":
        head: dict[str, object] = {
            "method": request.method,
            "path": request.path,
            "query_string": request.query_string.decode("utf-8", "replace"),
            "content_type": request.content_type,
        }
        return cls(head, request.get_data())


def run(server: Flask, request: Parcel) -> Parcel:
    """Answer a request that has been admitted."""
    environ = create_environ(**request.head, data=request.body, environ_overrides={ADMITTED: True})
    response = Response.from_app(server.wsgi_app, environ, buffered=True)
    head = {"status": response.status_code, "headers": list(response.headers)}
    return Parcel(head, response.get_data())


def hand_over(address: Path, request: Parcel, most_seconds: float) -> Parcel:
    """Queue for a heavy worker, which says when it is ready. gunicorn ends one that overruns."""
    started = None
    try:
        with socket.socket(socket.AF_UNIX) as plug:
            plug.connect(str(address))
            line = Connection(plug.detach())
        with line:
            if not line.poll(_QUEUE_SECONDS):
                raise ServiceUnavailable("the server is busy with heavy work", retry_after=2)
            line.recv_bytes()
            started = time.monotonic()
            request.send(line)
            if line.poll(most_seconds):
                return Parcel.receive(line)
    except (OSError, EOFError):
        if started is None or time.monotonic() - started < 0.9 * most_seconds:
            raise WorkerLost("the worker stopped before it had answered", retry_after=1) from None
    raise UnprocessableEntity(
        f"this takes longer than the {most_seconds:g} seconds that this server allows. "
        "The sfs command has no such limit"
    )


def serve_one(server: Flask, plug: socket.socket) -> None:
    plug.setblocking(True)
    with Connection(plug.detach()) as line:
        try:
            line.send_bytes(b"ready")
            run(server, Parcel.receive(line)).send(line)
        except (OSError, EOFError):
            pass  # whoever asked has given up
