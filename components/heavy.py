"""Marks the point where a request turns out to be too much work to run beside the sliders."""

from flask import request

ADMITTED = "sfs.admitted"  # in a request's WSGI environment


class HeavyWork(Exception):
    """hosting/admission.py catches it, and has the whole request run again where it may."""


def heavy_work() -> None:
    if not request.environ.get(ADMITTED):
        raise HeavyWork
