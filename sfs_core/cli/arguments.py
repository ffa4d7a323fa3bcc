"""What the subcommands share: one-line errors, the model's flags, and flags for numbers."""

import argparse
from collections.abc import Mapping
from typing import Any, NoReturn, TypeAlias

from ..checks import Range
from ..model import CHOICES, MEANINGS, RANGES, Model
from ..parsing import FIELDS, parse_model, parse_number


class Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: {' '.join(message.split())}\n")


Commands: TypeAlias = "argparse._SubParsersAction[Parser]"


def add_model_flags(parser: Parser) -> None:
    default = Model()
    for field in FIELDS:
        allowed = RANGES.get(field) or " or ".join(CHOICES[field])
        meaning = f"{MEANINGS[field]}: {allowed} (default {getattr(default, field)})"
        parser.add_argument(f"--{field}", help=meaning)


def model_from(args: argparse.Namespace) -> Model:
    return parse_model({f: getattr(args, f) for f in FIELDS if getattr(args, f) is not None})


def add_number_flags(parser: Parser, meanings: Mapping[Range, str]) -> None:
    for allowed, meaning in meanings.items():
        parser.add_argument(f"--{allowed.field.replace('_', '-')}", help=meaning)


def numbers_from(args: argparse.Namespace, meanings: Mapping[Range, str]) -> dict[str, Any]:
    """Those that were given, by field."""
    return {
        allowed.field: (int if allowed.whole else float)(parse_number(text, allowed))
        for allowed in meanings
        if (text := getattr(args, allowed.field)) is not None
    }
