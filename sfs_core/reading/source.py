"""From a file's bytes to text with plain line ends, however it was packed and encoded."""

import codecs
import csv
import gzip
import io
import re
import zipfile
import zlib
from collections.abc import Iterator

from .data import DataError, Report

UNPACKED_OVER_PACKED = 10

_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
_OTHER_FORMATS = {
    b"\xd0\xcf\x11\xe0": "an old Excel file: save it as xlsx or CSV",
    b"BZh": "packed with bzip2: unpack it, or use gzip",
    b"\xfd7zXZ": "packed with xz: unpack it, or use gzip",
    b"BAM\x01": "a BAM file of reads: call mutations first",
    b"BCF": "a BCF file: convert it to VCF",
    b"%PDF": "a PDF: save the table as CSV",
}
_WINDOWS_1252 = {0xDC00 + b: bytes([b]).decode("cp1252", "replace") for b in range(128, 256)}
_CELL_REFERENCE = re.compile(rb"""\br=["']([A-Za-z]{1,3})(\d{1,9})["']""")
_BYTES_A_SHEET_CELL = 32


def too_large(megabytes: float) -> DataError:
    return DataError(
        f"The file is over the limit of {megabytes:g} MB, or {UNPACKED_OVER_PACKED * megabytes:g} "
        "MB unpacked. In the shell, --max-mb raises it."
    )


def text_of(content: bytes, megabytes: float, sheet: str | None, report: Report) -> str:
    if len(content) > 1e6 * megabytes:
        raise too_large(megabytes)
    if content.startswith(b"\x1f\x8b"):
        content = _gunzipped(content, megabytes)
    for mark, what in _OTHER_FORMATS.items():
        if content.startswith(mark):
            raise DataError(f"This is {what}.")
    text = (
        _sheet_text(content, megabytes, sheet, report)
        if content.startswith(b"PK\x03\x04")
        else _decoded(content, report)
    )
    if "\0" in text:
        raise DataError("This is not a text file. Save the data as CSV, Newick, VCF or xlsx.")
    text = text.replace("\r\n", "\n").replace("\r", "\n").replace("\ufeff", "").rstrip("\x1a")
    if not text or text.isspace():
        raise DataError("The file is empty.")
    return text


def lines(text: str) -> Iterator[tuple[int, str]]:
    """Each line that is not blank, with its number, one at a time."""
    start = number = 0
    while start < len(text):
        # In blocks: a list of all the lines would take many times the text's own memory.
        stop = text.find("\n", start + 1_000_000)
        stop = len(text) if stop < 0 else stop
        for line in text[start:stop].split("\n"):
            number += 1
            if line and not line.isspace():
                yield number, line
        start = stop + 1


def _gunzipped(content: bytes, megabytes: float) -> bytes:
    left, blocks = 1e6 * UNPACKED_OVER_PACKED * megabytes, []
    try:
        with gzip.GzipFile(fileobj=io.BytesIO(content)) as file:
            while block := file.read(2**22):
                blocks.append(block)
                if (left := left - len(block)) < 0:
                    raise too_large(megabytes)
    except (OSError, EOFError, zlib.error):
        raise DataError("The gzip file is damaged or cut short. Try to get it again.") from None
    return b"".join(blocks)


def _decoded(content: bytes, report: Report) -> str:
    encoding = next((name for mark, name in _MARKS if content.startswith(mark)), "utf-8")
    start = content[:400]
    if encoding == "utf-8" and start.count(0) > len(start) / 4:  # UTF-16 without its mark
        encoding = "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    try:
        return content.decode(encoding)
    except UnicodeDecodeError:
        if not encoding.startswith("utf-8"):
            raise DataError("This is not a text file, or it is cut short.") from None
    # Numbers are the same in every code page, and a few names are too little to tell them apart.
    report.notes.append("Not UTF-8: names were read as Windows-1252.")
    return content.decode("utf-8", "surrogateescape").translate(_WINDOWS_1252)


def _sheet_text(content: bytes, megabytes: float, sheet: str | None, report: Report) -> str:
    """One sheet of a workbook, as tab-separated text."""
    from python_calamine import CalamineWorkbook

    try:
        _check_workbook(content, megabytes)
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        sheets = {name: book.get_sheet_by_name(name) for name in book.sheet_names}
        names = [name for name, cells in sheets.items() if cells.height]
        chosen = report.pick("sheet", names, sheet, "sheet") or 0
        rows = sheets[names[chosen]].to_python() if names else []
    except (DataError, KeyboardInterrupt):
        raise
    except BaseException:  # the reader is in Rust, and its panics are no Exception
        raise DataError(
            "This is a zip file, but no xlsx workbook that can be read. Unpack it, or save it as "
            "CSV."
        ) from None
    if len(names) > 1:
        where = report.notes if sheet else report.warnings
        where.append(f"Read sheet {chosen + 1} of {len(names)}; sheet picks another.")
    text = io.StringIO()
    csv.writer(text, "excel-tab").writerows([_cell_text(cell) for cell in row] for row in rows)
    return text.getvalue()


def _check_workbook(content: bytes, megabytes: float) -> None:
    """A sheet is held as a full rectangle, so one far-off cell can ask for any amount of memory."""
    most = 1e6 * UNPACKED_OVER_PACKED * megabytes
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if "xl/workbook.xml" not in archive.namelist():
            raise ValueError
        if sum(member.file_size for member in archive.infolist()) > most:
            raise too_large(megabytes)
        area = 0
        for member in archive.infolist():
            columns, height = {b"A"}, 0
            for found in _CELL_REFERENCE.finditer(archive.read(member)):
                columns.add(found[1])
                height = max(height, int(found[2]))
            area += height * max(map(_column_number, columns))
        if area * _BYTES_A_SHEET_CELL > most:
            raise too_large(megabytes)


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(letters.upper()[::-1]))


def _cell_text(cell: object) -> str:
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    return " ".join(str(cell).split())
