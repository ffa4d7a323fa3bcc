"""The HTTP API, under /api/v1."""

from .routes import routes

__all__ = ["routes"]
