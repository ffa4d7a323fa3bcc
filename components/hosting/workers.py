"""gunicorn's workers come in two kinds here: web workers, and heavy ones at a low priority.

Heavy work needs processes of its own. In a thread it would hold the interpreter's lock against
the sliders, and could not be stopped when it overran.
"""

import gc
import os
import resource
import select
import socket
import struct
from contextlib import suppress
from typing import Any

from gunicorn.workers.gthread import ThreadWorker

from sfs_core.simulation.warm import warm_up

from ..settings import Settings
from .handover import serve_one

_NICENESS = 10
_STALLED_SECONDS = 20


class Worker(ThreadWorker):  # type: ignore[misc]
    queue: socket.socket | None = None  # of heavy requests, if this worker is to take them

    def run(self) -> None:
        if self.queue:
            self._do_heavy_work(self.queue)
            return
        # Connections inherit these, so a client that goes silent does not keep its thread.
        patience = struct.pack("ll", _STALLED_SECONDS, 0)
        for listener in self.sockets:
            for option in (socket.SO_RCVTIMEO, socket.SO_SNDTIMEO):
                listener.setsockopt(socket.SOL_SOCKET, option, patience)
        super().run()

    def _do_heavy_work(self, queue: socket.socket) -> None:
        for listener in self.sockets:
            listener.sock.close()
        os.nice(_NICENESS)
        with suppress(ValueError, OSError):  # a lower limit is in force, or macOS has none
            resource.setrlimit(resource.RLIMIT_DATA, (10**6 * _settings(self).heavy_megabytes,) * 2)
        while self.alive and self.ppid == os.getppid():
            self.notify()
            if select.select([queue], [], [], 0.5)[0]:
                with suppress(BlockingIOError, ConnectionAbortedError):  # another worker was first
                    plug, _ = queue.accept()
                    self.notify()  # gunicorn's timeout counts from here
                    serve_one(self.wsgi, plug)


def on_starting(arbiter: Any) -> None:
    """Do once, before listening, what the first visitors would otherwise wait for."""
    if not issubclass(arbiter.worker_class, Worker):
        raise SystemExit("SFS Explorer brings its own kind of worker: leave --worker-class out.")
    server = arbiter.app.wsgi()
    arbiter.log.info("Preparing the simulator and the static files")
    warm_up()
    server.extensions["static"].prepare()
    gc.freeze()  # or collecting would copy the memory that workers share

    address = server.extensions["admission"].expect_heavy_workers()
    arbiter.queue = socket.create_server(str(address), family=socket.AF_UNIX, backlog=1024)
    arbiter.queue.setblocking(False)
    on_reload(arbiter)


def on_reload(arbiter: Any) -> None:
    arbiter.cfg.set("workers", arbiter.cfg.workers + _settings(arbiter).heavy_workers)
    arbiter.num_workers = arbiter.cfg.workers


def pre_fork(arbiter: Any, worker: Worker) -> None:
    """A new worker is of the kind that is missing among those that will stay."""
    by_age = sorted(arbiter.WORKERS.values(), key=lambda other: -other.age)
    heavy = sum(other.queue is not None for other in by_age[: arbiter.num_workers - 1])
    if heavy < _settings(arbiter).heavy_workers:
        worker.queue = arbiter.queue


def _settings(process: Any) -> Settings:
    settings: Settings = process.app.wsgi().config["SETTINGS"]
    return settings
