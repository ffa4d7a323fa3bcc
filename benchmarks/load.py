"""A lecture hall on loopback: arriving, sliding while others simulate, losing Redis, and memory.

The users run in this process, on the same cores as the server.
"""

import argparse
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
import psutil

from tests.serving import Redis, frozen, served

from .report import Table
from .traffic import Recording, User, record

CLASS, SIMULATING, CROWD = 30, 3, 40
TARGET_SECONDS = 0.3
SECONDS = 30
USERS = (30, 40, 50, 60, 70, 80, 100, 120, 150, 200)
REQUESTS, MOST_GROWTH = 10_000, 1.05


def arriving(recording: Recording) -> bool:
    table = Table("users at once", "MB each", "median s to load", "slowest s", "errors")
    with served() as server:
        users = [User(server.address, recording, seed) for seed in range(CLASS)]
        _together([user.arrive for user in users])
    seconds, errors = [user.seconds[0] for user in users], sum(user.errors for user in users)
    figures = (users[0].received / 1e6, np.median(seconds), max(seconds))
    table.row(str(CLASS), *(f"{figure:.2f}" for figure in figures), str(errors), ok=not errors)
    return table.missed


def sliding(recording: Recording) -> bool:
    headings = "sliding", "simulating", "p50 ms", "p95 ms", "not cached", "batches a second"
    table = Table(*headings, "turned away", "errors", "stolen")
    _hall(table, recording, CLASS, CROWD)
    for count in USERS:
        if not _hall(table, recording, count, SIMULATING):
            break
    return table.missed


def _hall(table: Table, recording: Recording, sliders: int, simulators: int) -> bool:
    with served() as server:
        users = [User(server.address, recording, seed) for seed in range(sliders + simulators)]
        end = time.perf_counter() + SECONDS
        plans = [User.slide] * sliders + [User.simulate] * simulators
        stolen = _together(
            [partial(plan, user, end) for plan, user in zip(plans, users, strict=True)]
        )
    p50, p95 = np.quantile([s for user in users for s in user.seconds], [0.5, 0.95])
    errors = sum(user.errors for user in users) + sum(u.turned_away for u in users[:sliders])
    holds = bool(p95 < TARGET_SECONDS) and not errors
    table.row(
        str(sliders),
        str(simulators),
        f"{1000 * p50:.0f}",
        f"{1000 * p95:.0f}",
        f"{np.mean([missed for user in users for missed in user.computed]):.0%}",
        f"{sum(user.batches for user in users) / SECONDS:.1f}",
        str(sum(user.turned_away for user in users)),
        str(errors),
        stolen,
        ok=holds or sliders > CLASS,
    )
    return holds


def without_redis(recording: Recording) -> bool:
    """One server throughout, so that each row includes the moment at which Redis failed."""
    table = Table("Redis", "p50 ms", "p95 ms", "slowest ms", "errors", "stolen")
    with ExitStack() as stack:
        redis = Redis(stack, stack.enter_context(TemporaryDirectory()))
        server = stack.enter_context(served(REDIS_URL=redis.url))

        def measure(state: str, first_seed: int) -> None:
            users = [User(server.address, recording, first_seed + n) for n in range(CLASS)]
            end = time.perf_counter() + SECONDS / 2
            stolen = _together([partial(user.slide, end) for user in users])
            times = np.quantile([s for user in users for s in user.seconds], [0.5, 0.95, 1])
            errors = sum(user.errors for user in users)
            ok = times[1] < TARGET_SECONDS and not errors
            table.row(state, *(f"{1000 * t:.0f}" for t in times), str(errors), stolen, ok=ok)

        measure("running", 0)
        with frozen([psutil.Process(redis.process.pid)]):
            measure("hanging", CLASS)
        measure("running again", 2 * CLASS)
        redis.stop()
        measure("stopped", 3 * CLASS)
    return table.missed


def memory(recording: Recording) -> bool:
    """Every request is for another tumor. The cache is full well before the last."""
    table = Table("distinct requests", "memory MB", "over the first row", "cache files MB")
    with served() as server:
        users = [User(server.address, recording, seed) for seed in range(4)]
        first, step = 0.0, REQUESTS // 5

        def ask(user: User) -> None:
            for _ in range(step // len(users)):
                user.move(f"p0={0.9999 * user.random.random()}&N={user.random.randint(500, 10**4)}")

        for done in range(step, REQUESTS + 1, step):
            _together([partial(ask, user) for user in users])
            used, files = _megabytes(server)
            first = first or used
            ok = used / first < MOST_GROWTH and not any(user.errors for user in users)
            table.row(str(done), f"{used:.0f}", f"{used / first:.3f}", f"{files:.1f}", ok=ok)
    return table.missed


def _megabytes(server: Any) -> tuple[float, float]:
    """Pages that the processes share are counted once."""
    master = psutil.Process(server.process.pid)
    family = [master, *master.children()]
    paths = {
        file.path for member in family for file in member.open_files() if "cache.db" in file.path
    }
    files = sum(Path(path).stat().st_size for path in paths)
    return sum(member.memory_full_info().pss for member in family) / 1e6, files / 1e6


def _together(tasks: Sequence[Callable[[], None]]) -> str:
    """Gives the share of the cores' time that a virtual machine's host took away meanwhile."""
    psutil.cpu_times_percent()
    with ThreadPoolExecutor(len(tasks)) as pool:
        for future in [pool.submit(task) for task in tasks]:
            future.result()
    return f"{getattr(psutil.cpu_times_percent(), 'steal', 0):.0f}%"


def main() -> bool:
    parts = {part.__name__: part for part in (arriving, sliding, without_redis, memory)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", nargs="?", choices=parts, help="by default, all")
    chosen = parser.parse_args().part
    with served() as server:
        recording = record(server.address)
    missed = [parts[name](recording) for name in ([chosen] if chosen else parts)]
    return any(missed)


if __name__ == "__main__":
    raise SystemExit(main())
