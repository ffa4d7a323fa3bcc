"""What a host can set, read from the environment. docs/deployment.md explains each."""

import math
import os
import re
import sys
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path

from flask import current_app

from sfs_core import ParameterError
from sfs_core.checks import Range
from sfs_core.parsing import parse_number
from sfs_core.reading.detect import DEFAULT_MEGABYTES
from sfs_core.simulation.batches import thread_count

_PREFIX = re.compile(r"(/[\w~-][\w.~-]*)*", re.ASCII)
_ORIGIN = re.compile(r"\*|https?://(\*\.)?[a-z\d.-]+(:\d+)?", re.ASCII | re.IGNORECASE)


@dataclass(frozen=True)
class Settings:
    workers: int
    heavy_workers: int
    heavy_cap: int
    heavy_seconds: int
    heavy_megabytes: int
    cache_megabytes: int
    upload_megabytes: int
    redis_url: str = field(repr=False)  # it may hold a password
    path_prefix: str  # empty, or as in "/sfs"
    embed_in: tuple[str, ...]


def read_settings(environment: Mapping[str, str] = os.environ) -> Settings:
    """A variable that is empty counts as not set."""

    def text(name: str) -> str:
        return environment.get(name, "").strip()

    def whole(name: str, default: int, low: int, high: int) -> int:
        allowed = Range(name, low, high, whole=True)
        return int(parse_number(text(name), allowed)) if text(name) else default

    workers = whole("WEB_CONCURRENCY", min(usable_cpus(), 16), 1, 256)
    heavy_workers = whole("SFS_HEAVY_WORKERS", max(workers // 2, 2), 1, 256)
    return Settings(
        workers=workers,
        heavy_workers=heavy_workers,
        heavy_cap=whole("SFS_HEAVY_CAP", 8 * heavy_workers, 1, 2048),
        heavy_seconds=whole("SFS_HEAVY_SECONDS", 60, 2, 600),
        heavy_megabytes=whole("SFS_HEAVY_MB", 2000, 500, 10**6),
        cache_megabytes=whole("SFS_CACHE_MB", 32, 1, 10**5),
        upload_megabytes=whole("SFS_UPLOAD_MB", DEFAULT_MEGABYTES, 1, 300),
        redis_url=text("REDIS_URL"),
        path_prefix=_path_prefix(text("SFS_PATH_PREFIX")),
        embed_in=_origins(text("SFS_EMBED_IN")),
    )


@contextmanager
def exiting_on_bad_settings() -> Iterator[None]:
    """As a command does on a bad flag: one line, and status 2."""
    try:
        yield
    except ParameterError as error:
        print(f"sfs-explorer: {error}", file=sys.stderr)
        raise SystemExit(2) from None


def current_settings() -> Settings:
    settings: Settings = current_app.config["SETTINGS"]
    return settings


def usable_cpus(cgroup: Path = Path("/sys/fs/cgroup")) -> int:
    """A container sees all its host's cores, but may be allowed the time of only a few."""
    for files in (["cpu.max"], ["cpu/cpu.cfs_quota_us", "cpu/cpu.cfs_period_us"]):
        try:
            quota, period = map(int, " ".join((cgroup / f).read_text() for f in files).split())
        except (OSError, ValueError):
            continue
        if quota > 0:
            return min(math.ceil(quota / period), thread_count(None))
    return thread_count(None)


def _path_prefix(text: str) -> str:
    prefix = f"/{text.strip('/')}".removesuffix("/")
    if not _PREFIX.fullmatch(prefix):
        raise ParameterError("SFS_PATH_PREFIX", text, "a plain path such as /tools/sfs")
    return prefix


def _origins(text: str) -> tuple[str, ...]:
    origins = tuple(origin.removesuffix("/") for origin in text.replace(",", " ").split())
    for origin in origins:
        if not _ORIGIN.fullmatch(origin):
            raise ParameterError("SFS_EMBED_IN", origin, "origins like https://example.edu, or *")
    return origins
