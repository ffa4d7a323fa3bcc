"""What the subcommands share: one-line errors, and the model's flags."""

import argparse
from typing import NoReturn, TypeAlias

from ..model import CHOICES, RANGES, Model
from ..parsing import FIELDS, parse_model

_MEANINGS = {
    "p0": "death rate over division rate",
    "w": "mean new mutations per division",
    "N": "tumor size in cells",
}


class Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: {' '.join(message.split())}\n")


Commands: TypeAlias = "argparse._SubParsersAction[Parser]"


def add_model_flags(parser: Parser) -> None:
    default = Model()
    for field in FIELDS:
        if field in RANGES:
            allowed = f"{_MEANINGS[field]}: {RANGES[field]}"
        else:
            allowed = " or ".join(CHOICES[field])
        parser.add_argument(f"--{field}", help=f"{allowed} (default {getattr(default, field)})")


def model_from(args: argparse.Namespace) -> Model:
    return parse_model({f: getattr(args, f) for f in FIELDS if getattr(args, f) is not None})
