"""CSV files, as spreadsheets save them and open them."""

import codecs
import csv
import io
import re
from collections.abc import Callable, Iterable
from pathlib import Path

DELIMITERS = ",;\t"
NOT_TEXT = re.compile(
    r"""
      [=+@] | -(?![\d.,]+$)                     # a spreadsheet would run it as a formula,
    | (0\d+ | \d{12,} | \d+(e|[-/])[\d/-]+)$    # or change it into a number or a date
    """,
    re.VERBOSE,
)


def decode(content: bytes) -> str:
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return content.decode("utf-16", errors="replace")
    try:
        return content.decode("utf-8-sig")
    except UnicodeDecodeError:
        return content.decode("cp1252", errors="replace")


def protected(cell: str) -> str:
    """An apostrophe makes a spreadsheet take a cell as text."""
    return f"'{cell}" if NOT_TEXT.match(cell) else cell


def unprotected(cell: str) -> str:
    cell = re.sub(r'^="(.*)"$', r"\1", cell.strip())  # the other way to keep leading zeros
    return cell[1:] if cell.startswith("'") and NOT_TEXT.match(cell[1:]) else cell


def read_table(path: Path, is_key: Callable[[str], bool]) -> tuple[list[list[str]], str]:
    """The rows from the headings on, and the delimiter. No rows, if no heading `is_key`."""
    text = decode(path.read_bytes())
    if "\0" in text:
        raise ValueError(f"{path} is not a CSV file: save it as CSV from your spreadsheet")
    readings = []
    for delimiter in DELIMITERS:
        try:
            lines = list(csv.reader(io.StringIO(text, newline=""), delimiter=delimiter))
        except csv.Error as error:
            raise ValueError(f"{path} cannot be read as CSV: {error}") from None
        rows = [[unprotected(cell) for cell in line] for line in lines if "".join(line).strip()]
        for start, row in enumerate(rows):
            if any(map(is_key, row)):
                readings.append((start, rows[start:], delimiter))
                break
    if not readings:
        return [], ","
    _, rows, delimiter = min(readings, key=lambda found: (found[0], -len(found[1][0])))
    return rows, delimiter


def as_csv(rows: Iterable[Iterable[str]], delimiter: str) -> bytes:
    """With the byte order mark, without which Excel garbles accents."""
    file = io.StringIO()
    csv.writer(file, delimiter=delimiter).writerows(map(protected, row) for row in rows)
    return file.getvalue().encode("utf-8-sig")
