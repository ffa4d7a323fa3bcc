"""`sfs read`: say what a file was understood to hold."""

import argparse
import json
import sys
from typing import Any

from ..parsing import parse_number, parse_whole
from ..reading import detect
from ..reading.data import Data, DataError
from ..reading.summary import summary
from .arguments import Commands, Parser


def add_to(commands: Commands) -> None:
    text = "say what a data file is understood to hold"
    parser = commands.add_parser("read", help=text, description=text)
    parser.add_argument(
        "file", help="a spectrum, tree, genotype matrix, VCF, MAF or VAFs; - is stdin"
    )
    add_reading_flags(parser)
    parser.set_defaults(run=run)


def add_reading_flags(parser: Parser) -> None:
    parser.add_argument("--format", help="what a table holds: spectrum, matrix or vaf")
    parser.add_argument("--sheet", help="of a workbook")
    parser.add_argument("--column", help="the one with the counts or VAFs")
    parser.add_argument("--sample", help="the patient, or a VCF's tumor column")
    parser.add_argument(
        "--exclude", action="append", default=[], help="a cell or tip; may be repeated"
    )
    parser.add_argument("--rows", help="a matrix's rows: mutations or cells")
    parser.add_argument("--cells", help="how many there were, if a spectrum stops short")
    parser.add_argument("--first-class", help="the j of the first in a bare list of counts")
    limit = f"largest file (default {detect.DEFAULT_MEGABYTES}); unpacked, ten times that"
    parser.add_argument("--max-mb", default=str(detect.DEFAULT_MEGABYTES), help=limit)
    parser.add_argument("--json", action="store_true", help="print JSON instead")


def data_from(path: str, args: argparse.Namespace) -> Data:
    options: dict[str, Any] = {
        name: getattr(args, name)
        for name in ("format", "sheet", "column", "sample", "exclude", "rows")
    }
    options["cells"] = parse_whole(args.cells, detect.CELLS)
    options["first_class"] = parse_whole(args.first_class, detect.FIRST_CLASS)
    limit = parse_number(args.max_mb, detect.MEGABYTES)
    try:
        file = sys.stdin.buffer.read(int(1e6 * limit) + 1) if path == "-" else path
        return detect.read(file, max_mb=limit, **options)
    except DataError as error:
        flags = ", ".join(f"--{name}" for name in error.choices if name in str(error))
        raise DataError(f"{path}: {error}" + f" (See {flags}.)" * bool(flags)) from None


def run(args: argparse.Namespace) -> None:
    data = data_from(args.file, args)
    if args.json:
        print(json.dumps(data.as_dict()))
    else:
        warnings = (f"Warning: {warning}" for warning in data.report.warnings)
        print(summary(data), *data.report.notes, *warnings, sep="\n")
