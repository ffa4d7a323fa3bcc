"""The HTTP API, under /api/v1."""

from flask import Blueprint, request
from flask.typing import ResponseReturnValue

import sfs_core as sfs
from sfs_core.checks import choice
from sfs_core.parsing import FIELDS, parse_classes, parse_model

from . import cache

MOST_CLASSES = 10_000

routes = Blueprint("api", __name__)


@routes.get("/spectrum")
def spectrum() -> ResponseReturnValue:
    return cache.spectrum(*_arguments()).as_dict()


@routes.get("/cumulative")
def cumulative() -> ResponseReturnValue:
    return cache.cumulative(*_arguments()).as_dict()


@routes.errorhandler(sfs.ParameterError)
def refuse(error: sfs.ParameterError) -> ResponseReturnValue:
    return {"error": str(error)}, 400


def _arguments() -> tuple[sfs.Model, list[int]]:
    # A misspelt or repeated field must not pass as a request for the default.
    for field, texts in request.args.lists():
        choice("a field's name", field, (*FIELDS, "j"))
        if len(texts) > 1:
            raise sfs.ParameterError(field, texts, "given once")
    fields = request.args.to_dict()
    j = fields.pop("j", None)
    model = parse_model(fields)
    return model, sfs.j_grid(model.N).tolist() if j is None else parse_classes(j, MOST_CLASSES)
