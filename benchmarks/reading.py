"""Time and memory of each reader, on a file and on one four times as large."""

from collections.abc import Callable
from functools import partial

import sfs_core as sfs

from .report import Table, best_seconds, peak_megabytes

_VCF = "#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\tFORMAT\t"
_SITE = "1\t1\t.\tC\tT\t.\tPASS\t.\t"

# name: its text, with about 2 MB for each unit
FILES: dict[str, Callable[[int], str]] = {
    "Newick ladder": lambda n: (
        "(" * 100_000 * n + "a:1" + ",cell_name:100):100" * 100_000 * n + ";"
    ),
    "genotype matrix": lambda n: ("0,1,0,0," * 125 + "1\n") * 2000 * n,
    "VAF list": lambda n: "0.123456789\n" * 170_000 * n,
    "read counts": lambda n: "gene,t_alt_count,t_ref_count\n" + "TP53,12,345\n" * 170_000 * n,
    "somatic VCF": lambda n: f"{_VCF}TUMOR\n" + f"{_SITE}GT:AD\t0/1:70,30\n" * 60_000 * n,
    "VCF of cells": lambda n: (
        _VCF + "\t".join(["c"] * 500) + ("\n" + _SITE + "GT" + "\t0/1" * 500) * 1000 * n
    ),
}


def main() -> bool:
    table = Table("format", "MB a second", "memory ÷ file", "4× the file: time", "memory")
    for name, text in FILES.items():
        contents = [text(units).encode() for units in (1, 4)]
        reads = [partial(sfs.read, content) for content in contents]
        seconds, memory = [best_seconds(read, 3) for read in reads], [*map(peak_megabytes, reads)]
        megabytes, growth = len(contents[1]) / 1e6, (seconds[1] / seconds[0], memory[1] / memory[0])
        cells = megabytes / seconds[1], memory[1] / megabytes, *growth
        table.row(name, *(f"{cell:.1f}" for cell in cells), ok=max(growth) < 6)
    return table.missed


if __name__ == "__main__":
    raise SystemExit(main())
